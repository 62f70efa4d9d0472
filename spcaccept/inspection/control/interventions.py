"""What people put on record about a series: a new baseline, a tool change or adjustment, an alarm seen."""

from collections.abc import Sequence
from typing import Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spcaccept.drift.baseline import USUAL_LOTS
from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.cells.names import name_of
from spcaccept.inspection.control.alarms import alarms_of, baseline_rows, put_on_record
from spcaccept.inspection.control.series import Series, select_series
from spcaccept.inspection.model.lot_results import Alarm
from spcaccept.inspection.model.periods import SWAP_ENDS
from spcaccept.messages import Command, Message, Option
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry

InterventionKind = Literal["tool-change", "adjustment"]
# Stored limits raise alarms, and from fewer lots than this they would hardly ever do so.
_FEWEST_STORED = 5


def _entry(tx: Transaction, kind: str, chosen: Sequence[Series], by: str | None, reason: str) -> Entry:
    if not (reason or "").strip():
        raise InputError(
            Message("Say why, with {reason}; it goes on the record.", reason=Option("reason")), code="reason-required"
        )
    if len(suppliers := {series.supplier for series in chosen}) > 1:
        names = some(map(repr, sorted(suppliers)))
        raise InputError(
            f"{chosen[0].part} comes from several suppliers: {names}."
            + Message(" Say which with {supplier}.", supplier=Option("supplier")),
            code="supplier-required",
        )
    return Entry(tx, kind, by=by, reason=reason)


def _place(series: Series, lot: str, among: NDArray[np.object_]) -> int:
    found = np.flatnonzero(among == name_of(lot, "lot"))
    if not len(found):
        newest = f" The newest are {some(among[::-1])}." if len(among) else ""
        raise InputError(f"{series} has no lot {lot!r} to chart.{newest}", code="no-such-lot")
    return int(found[0])


def _look_again(tx: Transaction, chosen: Sequence[Series], by: str | None) -> None:
    names = {series.characteristic for series in chosen}
    again = select_series(tx, chosen[0].part, None, chosen[0].supplier)
    put_on_record(tx, (series for series in again if series.characteristic in names), by=by)


def store_baselines(
    tx: Transaction, chosen: Sequence[Series], first: str | None, last: str | None, *, by: str | None, reason: str
) -> list[Notice]:
    """Without `first`, the 25 lots up to `last`; without `last`, the 25 from `first`, or as many as there are."""
    # Lots before the new baseline keep the limits that they had, even if those were never stored.
    put_on_record(tx, chosen, by=by)
    entry, rows, notices = _entry(tx, "baseline", chosen, by, reason), [], []
    for series in chosen:
        ends = [None if lot is None else _place(series, lot, series.lots["lot"]) for lot in (first, last)]
        stop = len(series) if ends[1] is None else ends[1] + 1
        start = max(stop - USUAL_LOTS, 0) if ends[0] is None else ends[0]
        members = np.arange(start, min(stop, start + USUAL_LOTS) if last is None else stop)
        if start >= stop > 0:
            raise InputError(f"{series}: lot {first} comes after lot {last}." + SWAP_ENDS, code="ends-swapped")
        if len(members) < _FEWEST_STORED:
            raise InputError(
                f"{series}: a baseline of {counted(len(members), 'lot')} is too short; it takes at least "
                f"{_FEWEST_STORED}, and better {USUAL_LOTS}.",
                code="baseline-too-short",
            )
        if series.notes["baselines"] and np.array_equal(series.baselines[-1][0], members):
            notices.append(Notice("already-recorded", f"{series} has that baseline already, so nothing changed."))
            continue
        rows += baseline_rows(series, members)
    entry.add("baselines", pd.DataFrame(rows))
    entry.write({})
    _look_again(tx, chosen, by)
    return notices


def store_interventions(
    tx: Transaction, chosen: Sequence[Series], kind: str, first_lot: str | None, *, by: str | None, reason: str
) -> list[Notice]:
    if kind not in get_args(InterventionKind):
        raise InputError(f"{kind!r} cannot be recorded; use tool-change or adjustment.", code="unknown-choice")
    entry, rows, notices = _entry(tx, kind, chosen, by, reason), [], []
    for series in chosen:
        names = series.all_lots["lot"]
        before = (len(names) if first_lot is None else _place(series, first_lot, names)) - 1
        if before < 0:
            raise InputError(
                f"{series}: lot {first_lot} is the first of all, so it begins a run already.", code="first-lot"
            )
        row = {"lot_id": series.all_lots["lot_id"][before], "characteristic": series.characteristic, "kind": kind}
        if any(row.items() | {("reason", reason)} <= earlier.items() for earlier in series.notes["interventions"]):
            notices.append(Notice("already-recorded", f"{series} has that on record already, so nothing changed."))
        else:
            rows.append(row)
    entry.add("interventions", pd.DataFrame(rows))
    entry.write({})
    _look_again(tx, chosen, by)
    return notices


def acknowledge(
    tx: Transaction, which: tuple[str, str | None, str | None], lot: str | None, *, by: str | None, reason: str | None
) -> tuple[Alarm, ...]:
    def alarms() -> list[Alarm]:
        chosen = select_series(tx, *which)
        found = (alarm for one in chosen for alarm in alarms_of(one, one.onsets(one.stages()), trial=False))
        return [alarm for alarm in found if lot is None or alarm.lot == name_of(lot, "lot")]

    put_on_record(tx, select_series(tx, *which), by=by)
    known = alarms()
    if lot is not None and not known:
        raise InputError(
            f"No alarm was raised at lot {lot!r}."
            + Message(" List the alarms with: {drift}", drift=Command("drift", which[0])),
            code="no-such-alarm",
        )
    ids = {alarm.id for alarm in known if alarm.acknowledged is None}
    entry = Entry(tx, "acknowledge", by=by, reason=reason)
    entry.add("acknowledgements", pd.DataFrame({"alarm_id": sorted(filter(None, ids))}))
    entry.write({})
    return tuple(alarm for alarm in alarms() if alarm.id in ids)
