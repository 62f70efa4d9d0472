"""Calls on series."""

from spcaccept.drift.options import ChartOptions
from spcaccept.inspection.calls.base import Calls
from spcaccept.inspection.control.interventions import (
    InterventionKind,
    acknowledge,
    store_baselines,
    store_interventions,
)
from spcaccept.inspection.control.overview import Overview, overview
from spcaccept.inspection.control.series import select_series
from spcaccept.inspection.control.status import screen
from spcaccept.inspection.model.drift_results import Drift
from spcaccept.inspection.model.lot_results import Alarm


class DriftCalls(Calls):
    def drift(
        self,
        part: str | None = None,
        characteristic: str | None = None,
        *,
        supplier: str | None = None,
        baseline: int | None = None,
        options: ChartOptions | None = None,
        charts: bool = True,
    ) -> Drift:
        """Charts, alarms and the forecast of each series, the most urgent first.

        `baseline` tries the first so many lots in place of the stored baselines, and stores nothing.
        """
        with self._store.reading() as tx:
            chosen = select_series(tx, part, characteristic, supplier)
        return screen(chosen, baseline, (options or ChartOptions()) if charts else None, self._absence())

    def overview(self, earlier: Overview | None = None) -> Overview:
        """Every series, without charts, and the queue. Given an `earlier` one, only what has changed is read."""
        with self._store.reading() as tx:
            return overview(tx, earlier)

    def set_baseline(
        self,
        part: str,
        characteristic: str | None = None,
        *,
        supplier: str | None = None,
        first_lot: str | None = None,
        last_lot: str | None = None,
        reason: str,
    ) -> Drift:
        """Take new limits from these lots, by default the newest 25. They govern from the first of them on."""
        with self._writing_on_lots("set-baseline") as tx:
            chosen = select_series(tx, part, characteristic, supplier)
            notices = store_baselines(tx, chosen, first_lot, last_lot, by=self._by, reason=reason)
            return screen(select_series(tx, part, characteristic, supplier), None, None, notices, warn_of_few=False)

    def record(
        self,
        kind: InterventionKind,
        part: str,
        characteristic: str | None = None,
        *,
        supplier: str | None = None,
        first_lot: str | None = None,
        reason: str,
    ) -> Drift:
        """Put a tool change or an adjustment on record: before `first_lot`, or by default after the newest lot."""
        with self._writing_on_lots("record-intervention") as tx:
            chosen = select_series(tx, part, characteristic, supplier)
            notices = store_interventions(tx, chosen, kind, first_lot, by=self._by, reason=reason)
            return screen(select_series(tx, part, characteristic, supplier), None, None, notices, warn_of_few=False)

    def acknowledge(
        self,
        part: str,
        characteristic: str | None = None,
        *,
        supplier: str | None = None,
        lot: str | None = None,
        reason: str | None = None,
    ) -> tuple[Alarm, ...]:
        """Sign the alarms that nobody has signed yet, or those of one lot. Gives them."""
        with self._writing_on_lots("acknowledge") as tx:
            return acknowledge(tx, (part, characteristic, supplier), lot, by=self._by, reason=reason)
