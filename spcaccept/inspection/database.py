"""The stored record, as the command line, the dashboard and Python programs all use it."""

from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, overload

import pandas as pd

from spcaccept.errors import Notice
from spcaccept.formats.cells.names import name_of
from spcaccept.formats.delivery import LOT, TEXTS
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.plant.specification_table import read_changes
from spcaccept.formats.readers import Data, File, Progress, read_data
from spcaccept.formats.source import Source
from spcaccept.inspection.audit.dossiers import with_results
from spcaccept.inspection.calls.audit import AuditCalls
from spcaccept.inspection.calls.chains import ChainCalls
from spcaccept.inspection.calls.decisions import DecisionCalls
from spcaccept.inspection.calls.drift import DriftCalls
from spcaccept.inspection.decisions.closure import close_lots
from spcaccept.inspection.decisions.revisions import Specified, specify
from spcaccept.inspection.intake.part_names import require_names
from spcaccept.inspection.intake.pipeline import Imported, import_deliveries
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.import_options import ImportOptions
from spcaccept.inspection.model.lot_filter import LotFilter
from spcaccept.inspection.model.periods import Day, times_of
from spcaccept.inspection.model.report import Report
from spcaccept.inspection.verdicts.lot_reports import report_on
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Change, Revision, Rule
from spcaccept.store import intake_queries, queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


class Database(DecisionCalls, AuditCalls, DriftCalls, ChainCalls):
    """An SQLite file or a Postgres URL; by default SPCACCEPT_DB, else ./spcaccept.db.

    Each call is one transaction. `by` is the name that goes on the record; by default the login name.
    With a `role` (viewer, inspector or engineer), each write is checked against `roles.PERMISSIONS`.
    """

    def set_spec(
        self,
        part: str,
        characteristic: str,
        callout: str,
        *,
        unit: str | None = None,
        rule: Rule | None = None,
        confidence: float | None = None,
        sample_size: int | None = None,
        resolution: float | None = None,
        reason: str | None = None,
        rejudge: bool = False,
    ) -> Specified:
        """Add a revision. A setting left at None carries over; an empty unit, or a size or step of 0, clears it."""
        clearable = {
            "unit": unit and name_of(unit, "unit"),
            "sample_size": sample_size,
            "resolution": resolution,
        }
        settings: dict[str, Any] = {name: value or None for name, value in clearable.items() if value is not None}
        settings |= {
            name: value for name, value in {"rule": rule, "confidence": confidence}.items() if value is not None
        }
        change = Change(
            name_of(part, "part"), name_of(characteristic, "characteristic"), parse_callout(callout), settings
        )
        change.applied_to(None)
        with self._writing("specify") as tx:
            return specify(tx, [change], by=self._by, reason=reason, rejudge=rejudge)

    def add_specs(
        self,
        file: File | Source,
        *,
        options: ReadOptions | None = None,
        reason: str | None = None,
        rejudge: bool = False,
        revise: bool = True,
        dry_run: bool = False,
    ) -> Specified:
        """Add a revision for each row that differs from what is stored; without `revise`, only first ones."""
        changes, notices = read_changes(file if isinstance(file, Source) else Path(file), options)
        with self._writing("specify", keep=not dry_run) as tx:
            known = {} if revise else Catalogue.read(tx).current
            changes = [change for change in changes if (change.part, change.characteristic) not in known]
            done = specify(tx, changes, by=self._by, reason=reason, rejudge=rejudge)
        done.judged.warnings = (*notices, *done.judged.warnings)
        return done

    def specs(self, part: str | None = None, *, history: bool = False) -> list[Revision]:
        """The revisions in force, or with `history` all of them."""
        with self._store.reading() as tx:
            revisions = queries.revisions(tx)
        catalogue = Catalogue.stored(revisions)
        part, current = LotFilter(part=part).resolved(catalogue).part, set(catalogue.current.values())
        chosen = (r for r in revisions if part in (None, r.part) and (history or r.id in current))
        return sorted(chosen, key=lambda r: (r.part, r.characteristic, r.number))

    def import_data(
        self,
        data: Data,
        *,
        options: ReadOptions | None = None,
        open: bool = False,
        whole_lot: bool = False,
        append: bool = False,
        amend: bool = False,
        reason: str | None = None,
        adopt_specs: bool = False,
        save_mapping: str | None = None,
        dry_run: bool = False,
        progress: Progress = lambda _: None,
    ) -> Imported:
        """Store and judge files, a DataFrame or an array: all of it, or on any error nothing."""
        if adopt_specs:
            self._require("specify")
        said = ImportOptions(
            open=open, whole_lot=whole_lot, append=append, amend=amend, reason=reason, adopt_specs=adopt_specs
        )
        deliveries = read_data(data, options or ReadOptions(), progress)
        require_names(deliveries)
        with self._writing("import", keep=not dry_run) as tx:
            if save_mapping is not None:
                self._save_mapping(tx, save_mapping, options or ReadOptions())
            return import_deliveries(tx, deliveries, said, self._by, progress)

    def save_mapping(self, name: str, options: ReadOptions) -> None:
        """Keep how to read a supplier's files, all but the lot and its size."""
        with self._writing("save-mapping") as tx:
            self._save_mapping(tx, name, options)

    def _save_mapping(self, tx: Transaction, name: str, options: ReadOptions) -> None:
        self._require("save-mapping")
        name = name_of(name, "mapping")
        if intake_queries.mappings(tx).get(name) != options.to_json():
            entry = Entry(tx, "mapping", by=self._by)
            entry.add("mappings", pd.DataFrame([{"name": name, "options": options.to_json()}]))
            entry.write({})

    def mappings(self) -> dict[str, ReadOptions]:
        with self._store.reading() as tx:
            return {name: ReadOptions.from_json(text) for name, text in intake_queries.mappings(tx).items()}

    def close(
        self, lot: str, *, part: str | None = None, supplier: str | None = None, whole_lot: bool = False
    ) -> Report:
        """Say that a lot has all its readings, or with `whole_lot` that every piece was measured, and judge it."""
        with self._writing_on_lots("close") as tx:
            lots = self._one(tx, lot, part, supplier)
            report = close_lots(tx, lots, by=self._by, whole_lot=whole_lot)
            if report is None:
                notice = Notice("already-closed", f"Lot {lot} was closed already, so nothing changed.")
                report = report_on(tx, lots, [notice])
                report.alarms = ()
            return report

    def lots(
        self,
        *,
        part: str | None = None,
        supplier: str | None = None,
        lot: str | None = None,
        verdict: str | None = None,
        characteristic: str | None = None,
        disposition: str | None = None,
        on_hold: bool = False,
        start: Day = None,
        end: Day = None,
        newest: int | None = None,
    ) -> Report:
        """Stored lots, oldest first. With `characteristic`, only that one of each is reported.

        The `disposition` "none" gives those that wait for one. Days are those of measuring, or else of arrival.
        `newest` looks only at so many of the last to be stored.
        """
        which = LotFilter(
            part=part,
            supplier=supplier,
            lot=lot,
            characteristic=characteristic,
            verdict=verdict,
            disposition=disposition,
            on_hold=on_hold,
            start=start,
            end=end,
            newest=newest,
        )
        with self._store.reading() as tx:
            catalogue = Catalogue.read(tx)
            characteristic = which.resolved(catalogue).characteristic
            return report_on(
                tx, which.lots(tx, catalogue), self._absence(), characteristic=characteristic, catalogue=catalogue
            )

    def show(self, lot: str, *, part: str | None = None, supplier: str | None = None) -> Report:
        """The lots with this number, each with its history."""
        with self._store.reading() as tx:
            lots = self._named(tx, lot, part, supplier)
            return report_on(tx, lots, history=True)

    def readings(self, *, part: str | None = None, supplier: str | None = None, lot: str | None = None) -> pd.DataFrame:
        """The readings that count, in the long layout and in their files' units, lot by lot.

        A pass-or-fail check has no `value`, and has its `result`.
        """
        with self._store.reading() as tx:
            lots = LotFilter(part=part, supplier=supplier, lot=lot).lots(tx)
            rows = queries.readings(tx, lots.index).dropna(subset="value").join(lots[LOT], on="lot_id")
        rows = with_results(rows).sort_values("lot_id", kind="stable")
        return rows[[*TEXTS, "value", "resolution", "result", "lowest", "highest"]].reset_index(drop=True)

    def find_lots(self, search: str = "", *, most: int = 200, **which: Any) -> pd.DataFrame:
        """A row per lot, the last to be stored first, without their results. `which` is as for `lots`.

        Each word of `search` must be in the lot's number, its part or its supplier.
        """
        wanted = LotFilter(search=search, **which)
        if wanted.newest is None and (wanted.start, wanted.end, wanted.characteristic) == (None, None, None):
            wanted = replace(wanted, newest=most)
        with self._store.reading() as tx:
            lots = wanted.lots(tx).tail(most)
        return lots.assign(time=times_of(lots)).iloc[::-1].reset_index(drop=True)

    def parts_and_suppliers(self) -> list[tuple[str, str]]:
        """Each part and supplier that has lots."""
        with self._store.reading() as tx:
            return queries.parts_and_suppliers(tx)

    @overload
    def series(self, *, by_supplier: Literal[False] = False) -> list[tuple[str, str]]: ...
    @overload
    def series(self, *, by_supplier: Literal[True]) -> list[tuple[str, str, str]]: ...
    def series(self, *, by_supplier: bool = False) -> list[tuple[str, str]] | list[tuple[str, str, str]]:
        """Each part and characteristic that has lots, and with `by_supplier` each supplier of them."""
        with self._store.reading() as tx:
            found = queries.series(tx)
        return (
            found if by_supplier else list(dict.fromkeys((part, characteristic) for part, characteristic, _ in found))
        )
