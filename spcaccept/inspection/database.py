"""The stored record, as the command line, the dashboard and Python programs all use it."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.grid import name_of
from spcaccept.formats.intake import Data, File, read_data
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.specifications import read_changes
from spcaccept.inspection.catalogue import Catalogue
from spcaccept.inspection.receiving import Receipt, Terms, receive, require_names
from spcaccept.inspection.recording import record_verdicts
from spcaccept.inspection.results import Report
from spcaccept.inspection.specifying import Specified, add_revisions, judge_by
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Change, Revision, Rule
from spcaccept.stats.verdict import VERDICTS
from spcaccept.store import queries
from spcaccept.store.engine import Store, Transaction
from spcaccept.store.ledger import Entry
from spcaccept.store.location import Location


@dataclass(frozen=True)
class Imported:
    """What became of each file, and the lots that they name, as they now stand."""

    files: tuple[Receipt, ...]
    judged: Report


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
        return self._specify([change], (), reason, rejudge)

    def add_specs(
        self, file: File, *, reason: str | None = None, rejudge: bool = False, revise: bool = True
    ) -> Specified:
        """Add a revision for each row that differs from what is stored; without `revise`, only first ones."""
        changes, notices = read_changes(Path(file))
        if not revise:
            known = {(revision.part, revision.characteristic) for revision in self.specs()}
            changes = [change for change in changes if (change.part, change.characteristic) not in known]
        return self._specify(changes, notices, reason, rejudge)

    def _specify(
        self, changes: Sequence[Change], read: Iterable[Notice], reason: str | None, rejudge: bool
    ) -> Specified:
        with self._store.writing() as tx:
            new = add_revisions(tx, changes, by=self._by, reason=reason)
            stored = {revision.id: revision for revision in queries.revisions(tx)}
            catalogue = Catalogue.stored(stored.values())
            revisions = [stored[catalogue.current[change.part, change.characteristic]] for change in changes]
            added = tuple(revision for revision in revisions if revision.id in new)
            entry = Entry(tx, "judge", by=self._by, reason=reason)
            lot_ids, notices = judge_by(entry, tx, revisions if rejudge else added, catalogue, rejudge=rejudge)
            entry.write({"rejudge": rejudge})
            report = _report(tx, queries.lots_among(tx, "id", lot_ids), [*read, *notices])
        return Specified(added, tuple(revision for revision in revisions if revision.id not in new), report)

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
        dry_run: bool = False,
    ) -> Imported:
        """Store and judge files, a DataFrame or an array: all of it, or on any error nothing."""
        terms = Terms(open=open, whole_lot=whole_lot, append=append, by=self._by)
        deliveries = read_data(data, options or ReadOptions())
        for delivery in deliveries:
            require_names(delivery)
        with self._store.writing(keep=not dry_run) as tx:
            catalogue = Catalogue.stored(queries.revisions(tx))
            receipts = tuple(receive(tx, delivery, catalogue, terms) for delivery in deliveries)
            lots = queries.lots_among(tx, "id", {key for receipt in receipts for key in receipt.lot_ids})
            return Imported(receipts, _report(tx, lots, [notice for r in receipts for notice in r.notices]))

    def close(
        self, lot: str, *, part: str | None = None, supplier: str | None = None, whole_lot: bool = False
    ) -> Report:
        """Say that a lot has all its readings, or with `whole_lot` that every piece was measured, and judge it."""
        with self._store.writing(keep=not self._store.is_absent) as tx:
            lots = self._named(tx, lot, part, supplier)
            if len(lots) > 1:
                names = some(
                    f"{p} from {s or 'no supplier'}" for p, s in zip(lots["part"], lots["supplier"], strict=True)
                )
                raise InputError(f"Several lots are numbered {lot!r}: {names}. Say which with --part or --supplier.")
            standing = queries.findings(tx, lots.index)
            due = standing[~standing["whole"] & whole_lot].assign(whole=True)
            notices = [Notice("already-closed", f"Lot {lot} was closed already, so nothing changed.")]
            if lots["is_open"].any() or len(due):
                entry = Entry(tx, "close", by=self._by)
                readings, catalogue = (
                    queries.readings(tx, lots.index),
                    Catalogue.stored(queries.revisions(tx)),
                )
                notices = record_verdicts(entry, lots.assign(is_open=False), due, readings, standing, catalogue)
                entry.write({"whole_lot": whole_lot})
            return _report(tx, queries.lots_among(tx, "id", lots.index), notices)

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
        absent = Notice("no-database", f"There is no database at {self} yet. Import a file, or correct --db.")
        with self._store.reading() as tx:
            lots = queries.lots(tx, part=part, supplier=supplier, lot=lot, verdict=verdict)
            return _report(tx, lots, [absent] if self._store.is_absent else [], characteristic=characteristic)

    def show(self, lot: str, *, part: str | None = None, supplier: str | None = None) -> Report:
        """The lots with this number, each with its history."""
        with self._store.reading() as tx:
            lots = self._named(tx, lot, part, supplier)
            return _report(tx, lots, history=queries.history(tx, lots.index))

    def series(self) -> list[tuple[str, str]]:
        """Each part and characteristic that has lots."""
        with self._store.reading() as tx:
            return queries.series(tx)

    def _named(self, tx: Transaction, lot: str, part: str | None, supplier: str | None) -> pd.DataFrame:
        lots = queries.lots(tx, lot=name_of(lot, "lot"), part=part, supplier=supplier)
        if lots.empty:
            of = "".join(f" {word} {name}" for word, name in (("of", part), ("from", supplier)) if name)
            raise InputError(f"There is no lot {lot!r}{of} in {self}. List the lots with: spcaccept lots")
        return lots


def _report(
    tx: Transaction,
    lots: pd.DataFrame,
    notices: Collection[Notice] = (),
    *,
    characteristic: str | None = None,
    history: pd.DataFrame | None = None,
) -> Report:
    findings = queries.findings(tx, lots.index, characteristic)
    catalogue = Catalogue.stored(queries.revisions(tx))
    return Report(lots[lots.index.isin(findings["lot_id"])], findings, catalogue, notices, history)
