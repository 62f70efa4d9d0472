"""Calls that answer an auditor, or a supplier-quality engineer."""

import hashlib
import os

from spcaccept.errors import InputError, StoreError
from spcaccept.formats.cells.names import name_of
from spcaccept.formats.readers import File, Progress
from spcaccept.inspection.audit.dossiers import Dossier, dossier
from spcaccept.inspection.audit.log import LogEntry, log
from spcaccept.inspection.audit.recheck import Recheck, recheck
from spcaccept.inspection.audit.scorecards import Scorecard, scorecards
from spcaccept.inspection.audit.verification import Verification, verify
from spcaccept.inspection.calls.base import Calls
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.lot_filter import LotFilter
from spcaccept.inspection.model.periods import Day, Period, times_of
from spcaccept.messages import Message, Option
from spcaccept.store import audit_queries
from spcaccept.store.copying import copy_record
from spcaccept.store.engine import Store
from spcaccept.store.location import Location


class AuditCalls(Calls):
    def verify(self, *, expect: str | None = None, progress: Progress = lambda _: None) -> Verification:
        """Check the whole record. `expect` is a head noted earlier, which the chain must still hold."""
        with self._store.reading() as tx:
            verification = verify(tx, expect, progress)
        if verification.ok and not verification.checked["events"]:
            raise InputError(
                f"There is no record in {self} to verify." + Message(" Correct {db}.", db=Option("db")),
                code="no-record",
            )
        return verification

    def recheck(
        self, *, part: str | None = None, supplier: str | None = None, progress: Progress = lambda _: None
    ) -> Recheck:
        """Read the kept files again, and give the accepted or released lots that would be held today."""
        with self._store.reading() as tx:
            return recheck(tx, LotFilter(part=part, supplier=supplier).lots(tx), progress)

    def backup(self, target: File, *, progress: Progress = lambda _: None) -> Verification:
        """Copy the whole record to a new SQLite file or an empty Postgres database, and verify the copy."""
        self._require("back-up")
        if not os.fspath(target):
            raise InputError("Give the copy's path or URL.", code="target-required")
        copy = Store(Location.of(target))
        copy_record(self._store, copy, progress)
        with copy.reading() as tx:
            return verify(tx, None, progress)

    def head(self) -> str | None:
        """The newest event's hash, unverified. It changes with every write."""
        with self._store.reading() as tx:
            newest = audit_queries.head(tx)
        return newest[1] if newest else None

    def log(
        self,
        *,
        lot: str | None = None,
        part: str | None = None,
        supplier: str | None = None,
        by: str | None = None,
        start: Day = None,
        end: Day = None,
        last: int | None = None,
    ) -> list[LogEntry]:
        """Events, oldest first. Days are in UTC. A lot's include the revisions that it was judged by."""
        period, lot_ids = Period.of(start, end), None
        with self._store.reading() as tx:
            which = LotFilter(part=part, supplier=supplier).resolved(Catalogue.read(tx))
            if lot is not None:
                lot_ids = self._named(tx, lot, part, supplier).index
            elif (part, supplier) != (None, None):
                lot_ids = which.lots(tx).index
            return log(tx, lot_ids, None if lot else which.part, by and name_of(by, "name"), period, last)

    def dossier(
        self,
        lot: str | None = None,
        *,
        part: str | None = None,
        supplier: str | None = None,
        start: Day = None,
        end: Day = None,
        one: bool = False,
    ) -> Dossier:
        """These lots with their histories and readings. With `one`, a lot number must name just one."""
        period = Period.of(start, end)
        with self._store.reading() as tx:
            if lot is None:
                lots = LotFilter(part=part, supplier=supplier).lots(tx)
            else:
                lots = (self._one if one else self._named)(tx, lot, part, supplier)
            return dossier(tx, lots[period.holds(times_of(lots))], check=one)

    def log_of(self, dossier: Dossier) -> list[LogEntry]:
        """The events about a dossier's lots, up to when it was made."""
        with self._store.reading() as tx:
            entries = log(tx, dossier.lot_ids, None, None, Period(), None)
        return [entry for entry in entries if entry.event <= dossier.event]

    def source(self, sha256: str) -> bytes:
        """A file as it came, byte for byte. `show` gives the hashes of a lot's."""
        with self._store.reading() as tx:
            content = audit_queries.content(tx, sha256)
        if hashlib.sha256(content).hexdigest() != sha256:
            raise StoreError(
                f"The stored file {sha256} has been changed." + audit_queries.VERIFY, code="record-changed"
            )
        return content

    def suppliers(
        self, *, part: str | None = None, supplier: str | None = None, start: Day = None, end: Day = None
    ) -> list[Scorecard]:
        """A scorecard per supplier and part, the worst first."""
        with self._store.reading() as tx:
            return scorecards(tx, LotFilter(part=part, supplier=supplier, start=start, end=end))
