"""The stored record, as the command line, the dashboard and Python programs all use it."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import pandas as pd

from spcaccept.chains.chain import Chain
from spcaccept.chains.results import ChainResult
from spcaccept.drift.options import ChartOptions
from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.intake import Data, File, Progress, read_data
from spcaccept.formats.names import name_of
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.readings import LOT, TEXTS
from spcaccept.formats.specifications import read_changes
from spcaccept.inspection.assembling import Assembly, Matching, assemble, match
from spcaccept.inspection.blending import Blend, blend
from spcaccept.inspection.catalogue import Catalogue
from spcaccept.inspection.chain_specs import changes_of, provenance, with_stored
from spcaccept.inspection.drift_results import Drift
from spcaccept.inspection.importing import Imported, import_deliveries
from spcaccept.inspection.intervening import InterventionKind, acknowledge, store_baselines, store_interventions
from spcaccept.inspection.lookup import report_on
from spcaccept.inspection.pooling import Terms
from spcaccept.inspection.receiving import require_names
from spcaccept.inspection.recording import close_lots
from spcaccept.inspection.results import Alarm, Report
from spcaccept.inspection.screening import screen
from spcaccept.inspection.series import select_series
from spcaccept.inspection.shelf import Shelf
from spcaccept.inspection.specifying import Specified, specify
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Change, Revision, Rule
from spcaccept.stats.verdict import VERDICTS
from spcaccept.store import queries
from spcaccept.store.engine import Store, Transaction
from spcaccept.store.ledger import Entry
from spcaccept.store.location import Location


class Database:
    """An SQLite file or a Postgres URL; by default SPCACCEPT_DB, else ./spcaccept.db.

    Each call is one transaction. `by` is the name that goes on the record; by default the login name.
    """

    def __init__(self, where: File | None = None, *, by: str | None = None, read_only: bool = False) -> None:
        self._store = Store(Location.of(where), read_only=read_only)
        self._by = None if by is None else name_of(by, "name")

    def __str__(self) -> str:
        return str(self._store.location)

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
        with self._store.writing() as tx:
            return specify(tx, [change], by=self._by, reason=reason, rejudge=rejudge)

    def add_specs(
        self,
        file: File,
        *,
        options: ReadOptions | None = None,
        reason: str | None = None,
        rejudge: bool = False,
        revise: bool = True,
    ) -> Specified:
        """Add a revision for each row that differs from what is stored; without `revise`, only first ones."""
        changes, notices = read_changes(Path(file), options)
        with self._store.writing() as tx:
            known = {} if revise else Catalogue.stored(queries.revisions(tx)).current
            changes = [change for change in changes if (change.part, change.characteristic) not in known]
            done = specify(tx, changes, by=self._by, reason=reason, rejudge=rejudge)
        done.judged.warnings = (*notices, *done.judged.warnings)
        return done

    def specs(self, part: str | None = None, *, history: bool = False) -> list[Revision]:
        """The revisions in force, or with `history` all of them."""
        with self._store.reading() as tx:
            revisions = queries.revisions(tx)
        current = set(Catalogue.stored(revisions).current.values())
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
        terms = Terms(
            open=open, whole_lot=whole_lot, append=append, amend=amend, reason=reason, adopt_specs=adopt_specs
        )
        deliveries = read_data(data, options or ReadOptions(), progress)
        require_names(deliveries)
        with self._store.writing(keep=not dry_run) as tx:
            if save_mapping is not None:
                self._save_mapping(tx, save_mapping, options or ReadOptions())
            return import_deliveries(tx, deliveries, terms, self._by, progress)

    def save_mapping(self, name: str, options: ReadOptions) -> None:
        """Keep how to read a supplier's files, all but the lot and its size."""
        with self._store.writing() as tx:
            self._save_mapping(tx, name, options)

    def _save_mapping(self, tx: Transaction, name: str, options: ReadOptions) -> None:
        name = name_of(name, "mapping")
        if queries.mappings(tx).get(name) != options.to_json():
            entry = Entry(tx, "mapping", by=self._by)
            entry.add("mappings", pd.DataFrame([{"name": name, "options": options.to_json()}]))
            entry.write({})

    def mappings(self) -> dict[str, ReadOptions]:
        with self._store.reading() as tx:
            return {name: ReadOptions.from_json(text) for name, text in queries.mappings(tx).items()}

    def close(
        self, lot: str, *, part: str | None = None, supplier: str | None = None, whole_lot: bool = False
    ) -> Report:
        """Say that a lot has all its readings, or with `whole_lot` that every piece was measured, and judge it."""
        with self._writing_on_lots() as tx:
            lots = self._named(tx, lot, part, supplier)
            if len(lots) > 1:
                names = some(
                    f"{p} from {s or 'no supplier'}" for p, s in zip(lots["part"], lots["supplier"], strict=True)
                )
                raise InputError(f"Several lots are numbered {lot!r}: {names}. Say which with --part or --supplier.")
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
    ) -> Report:
        """Stored lots, oldest first. With `characteristic`, only that one of each is reported."""
        if verdict not in (None, *VERDICTS):
            raise InputError(f"The verdict {verdict!r} is unknown; use one of {', '.join(VERDICTS)}.")
        with self._store.reading() as tx:
            lots = queries.lots(tx, part=part, supplier=supplier, lot=lot, verdict=verdict)
            return report_on(tx, lots, self._absence(), characteristic=characteristic)

    def show(self, lot: str, *, part: str | None = None, supplier: str | None = None) -> Report:
        """The lots with this number, each with its history."""
        with self._store.reading() as tx:
            lots = self._named(tx, lot, part, supplier)
            return report_on(tx, lots, history=True)

    def readings(self, *, part: str | None = None, supplier: str | None = None, lot: str | None = None) -> pd.DataFrame:
        """The readings that count, in the long layout and in their files' units, lot by lot."""
        with self._store.reading() as tx:
            lots = queries.lots(tx, part=part, supplier=supplier, lot=lot)
            rows = queries.readings(tx, lots.index).dropna(subset="value").join(lots[LOT], on="lot_id")
        return rows.sort_values("lot_id", kind="stable")[[*TEXTS, "value", "resolution"]].reset_index(drop=True)

    def series(self) -> list[tuple[str, str]]:
        """Each part and characteristic that has lots."""
        with self._store.reading() as tx:
            return queries.series(tx)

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
        with self._writing_on_lots() as tx:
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
        with self._writing_on_lots() as tx:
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
        with self._writing_on_lots() as tx:
            return acknowledge(tx, (part, characteristic, supplier), lot, by=self._by, reason=reason)

    def with_specs(self, chain: Chain, *, allocating: bool = False) -> tuple[Chain, list[Notice]]:
        """The chain with the stored callout for each dimension that has none, and warnings where they differ."""
        with self._store.reading() as tx:
            return with_stored(chain, Catalogue.stored(queries.revisions(tx)), allocating=allocating)

    def save_callouts(self, result: ChainResult, *, reason: str | None = None, rejudge: bool = False) -> Specified:
        """Store the callouts that `allocate` or `optimize` gave, for the dimensions that name a characteristic."""
        if not any(one.stored_as and result.dimensions[one.name].changed for one in result.chain.dimensions.values()):
            raise InputError("Nothing can be saved: no dimension with a new callout names a part and a characteristic.")
        with self._store.writing() as tx:
            changes, notices = changes_of(result, Catalogue.stored(queries.revisions(tx)))
            done = specify(tx, changes, by=self._by, reason=reason or provenance(result), rejudge=rejudge)
        done.judged.warnings = (*notices, *done.judged.warnings)
        return done

    def assemble(
        self,
        chain: Chain,
        lots: Mapping[str, str],
        *,
        suppliers: Mapping[str, str] | None = None,
        confidence: float = 0.95,
    ) -> Assembly:
        """What these stored lots, given by dimension, do to the chain's requirements."""
        with self._store.reading() as tx:
            return assemble(Shelf(tx, chain, suppliers or {}), lots, confidence)

    def match(
        self,
        chain: Chain,
        lots: Mapping[str, Sequence[str]] | None = None,
        *,
        suppliers: Mapping[str, str] | None = None,
        newest: int | None = None,
        confidence: float = 0.95,
    ) -> Matching:
        """Put the stored lots together so that the worst assembly is as good as it can be.

        `lots` limits a dimension to those named, and `newest` limits the others to so many.
        """
        with self._store.reading() as tx:
            return match(Shelf(tx, chain, suppliers or {}), lots or {}, newest, confidence)

    def blend(
        self, part: str, characteristic: str, lots: Mapping[str, float | None], *, supplier: str | None = None
    ) -> Blend:
        """Judge a mixture of stored lots. Each comes with its quantity, or with None for its lot size."""
        with self._store.reading() as tx:
            return blend(tx, name_of(part, "part"), name_of(characteristic, "characteristic"), lots, supplier)

    def _writing_on_lots(self) -> AbstractContextManager[Transaction]:
        """A database that is not there has no lots, and a slip in --db must not create one."""
        return self._store.writing(keep=not self._store.is_absent)

    def _absence(self) -> list[Notice]:
        message = f"There is no database at {self} yet. Import a file, or correct --db."
        return [Notice("no-database", message)] if self._store.is_absent else []

    def _named(self, tx: Transaction, lot: str, part: str | None, supplier: str | None) -> pd.DataFrame:
        lots = queries.lots(tx, lot=name_of(lot, "lot"), part=part, supplier=supplier)
        if lots.empty:
            of = "".join(f" {word} {name}" for word, name in (("of", part), ("from", supplier)) if name)
            raise InputError(f"There is no lot {lot!r}{of} in {self}. List the lots with: spcaccept lots")
        return lots
