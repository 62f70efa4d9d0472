"""Calls by which a person decides about a lot, or corrects it."""

from collections.abc import Sequence

import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.inspection.calls.base import Calls
from spcaccept.inspection.decisions import corrections, dispositions
from spcaccept.inspection.decisions.holds import clear_holds
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.disposition_kinds import Kind
from spcaccept.inspection.model.frames import Lots
from spcaccept.inspection.model.lot_filter import LotFilter
from spcaccept.inspection.model.report import Report
from spcaccept.messages import Message, Option
from spcaccept.store.engine import Transaction


class DecisionCalls(Calls):
    def dispose(
        self,
        lot: str | Sequence[str],
        kind: Kind,
        *,
        part: str | None = None,
        supplier: str | None = None,
        reason: str | None = None,
    ) -> Report:
        """Decide about a lot. Only `accept` takes several, and only it needs no reason."""
        if not (names := [lot] if isinstance(lot, str) else list(lot)):
            raise InputError("Name the lot to decide about.", code="lot-required")
        with self._writing_on_lots("concede" if kind == "concession" else "dispose") as tx:
            lots = pd.concat([self._one(tx, name, part, supplier) for name in names])
            return dispositions.dispose(tx, lots[~lots.index.duplicated()], kind, by=self._by, reason=reason)

    def release_accepted(
        self, *, part: str | None = None, supplier: str | None = None, reason: str | None = None
    ) -> Report:
        """Give `accept` to every accepted lot that waits, and that nobody has ever held back."""
        with self._writing_on_lots("dispose") as tx:
            lots = LotFilter(part=part, supplier=supplier, verdict="accept", disposition="none").lots(tx)
            report = dispositions.release(tx, lots, by=self._by, reason=reason)
            held = LotFilter(part=part, supplier=supplier, verdict="undecided", disposition="none", on_hold=True).lots(
                tx
            )
        if len(held):
            report.warnings += (Notice("on-hold", f"Lot {some(held['lot'])} is on hold, and is not released."),)
        return report

    def clear(
        self,
        lot: str,
        *,
        hold: int | Sequence[int] | None = None,
        all: bool = False,
        always: bool = False,
        part: str | None = None,
        supplier: str | None = None,
        reason: str,
    ) -> Report:
        """Clear a lot's `hold`, known by its id, or `all` its holds.

        With `always`, also declare that the hold's name is no characteristic of the part, for later lots too.
        """
        ids = [hold] if isinstance(hold, int) else list(hold or ())
        if all == bool(ids):
            message = Message(
                "Say which hold to clear, with either {hold} or {all}.", hold=Option("hold", "ID"), all=Option("all")
            )
            raise InputError(message, code="hold-required")
        with self._writing_on_lots("clear") as tx:
            return clear_holds(
                tx, self._one(tx, lot, part, supplier), ids or None, always=always, by=self._by, reason=reason
            )

    def amend(
        self,
        lot: str,
        value: float | str,
        *,
        reading: int | None = None,
        serial: str | None = None,
        characteristic: str | None = None,
        part: str | None = None,
        supplier: str | None = None,
        reason: str,
    ) -> Report:
        """Put a value in place of one reading, known by its number or its serial. A check takes pass or fail."""
        with self._writing_on_lots("correct") as tx:
            entry, lots = corrections.entry_for(tx, "amend", self._by, reason), self._one(tx, lot, part, supplier)
            return corrections.amend_reading(
                entry, lots, value, corrections.WhichReading(reading, serial, _characteristic(tx, characteristic, lots))
            )

    def void_reading(
        self,
        lot: str,
        *,
        reading: int | None = None,
        serial: str | None = None,
        characteristic: str | None = None,
        part: str | None = None,
        supplier: str | None = None,
        reason: str,
    ) -> Report:
        """Strike out one reading, or all of one serial."""
        with self._writing_on_lots("correct") as tx:
            entry, lots = corrections.entry_for(tx, "void", self._by, reason), self._one(tx, lot, part, supplier)
            return corrections.void_readings(
                entry, lots, corrections.WhichReading(reading, serial, _characteristic(tx, characteristic, lots))
            )

    def void_import(
        self,
        *,
        file: str | None = None,
        event: int | None = None,
        lot: str | None = None,
        characteristic: str | None = None,
        part: str | None = None,
        supplier: str | None = None,
        reason: str,
    ) -> Report:
        """Strike out what a file, or an import's event, brought; or all of a lot. Together they narrow it down."""
        if lot is None and ((file, event) == (None, None) or (part, supplier) != (None, None)):
            raise InputError(
                Message(
                    "Say what to void: a lot, {file} or {event}. {part} and {supplier} need a lot.",
                    file=Option("file", "NAME"),
                    event=Option("event", "NUMBER"),
                    part=Option("part"),
                    supplier=Option("supplier"),
                ),
                code="lot-required",
            )
        with self._writing_on_lots("correct") as tx:
            entry = corrections.entry_for(tx, "void", self._by, reason)
            lots = None if lot is None else self._one(tx, lot, part, supplier)
            lot_id, characteristic = (
                None if lots is None else int(lots.index[0]),
                _characteristic(tx, characteristic, lots),
            )
            return corrections.void_samples(entry, lot_id=lot_id, characteristic=characteristic, file=file, event=event)


def _characteristic(tx: Transaction, name: str | None, lot: Lots | None) -> str | None:
    """A characteristic of this lot, as the record names it."""
    return name and Catalogue.read(tx).resolve("characteristic", name, None if lot is None else lot["part"].iloc[0])
