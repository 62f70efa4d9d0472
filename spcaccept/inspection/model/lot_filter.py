"""Which stored lots a call is about. Every query goes through here, so all take a name in the same way."""

from dataclasses import dataclass, replace

from spcaccept.errors import InputError
from spcaccept.formats.cells.names import normal_form
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.disposition_kinds import KINDS
from spcaccept.inspection.model.frames import Lots
from spcaccept.inspection.model.periods import Day, Period, times_of
from spcaccept.messages import Message, Option
from spcaccept.stats.verdict import VERDICTS
from spcaccept.store import queries
from spcaccept.store.engine import Transaction

NOTHING_STORED = Message(" Import a file, or correct {db}.", db=Option("db"))


@dataclass(frozen=True, kw_only=True)
class LotFilter:
    """None lets every lot through."""

    part: str | None = None
    supplier: str | None = None  # The empty text asks for lots without a supplier.
    lot: str | None = None
    characteristic: str | None = None  # Lots that have a verdict on it.
    verdict: str | None = None
    disposition: str | None = None  # "none" asks for lots that wait for one.
    on_hold: bool = False  # Only lots that have a hold still open.
    start: Day = None  # The day of measuring, or else of arrival.
    end: Day = None
    search: str = ""  # Each word must be in the lot's number, its part or its supplier.
    newest: int | None = None  # Look only at so many of the last to be stored, before the days are considered.

    def __post_init__(self) -> None:
        if self.disposition not in (None, "none", "void", *KINDS):
            message = f"The disposition {self.disposition!r} is unknown; use none, void, {', '.join(KINDS)}."
            raise InputError(message, code="unknown-choice")
        if self.verdict not in (None, *VERDICTS):
            message = f"The verdict {self.verdict!r} is unknown; use one of {', '.join(VERDICTS)}."
            raise InputError(message, code="unknown-choice")
        Period.of(self.start, self.end)

    @property
    def period(self) -> Period:
        return Period.of(self.start, self.end)

    def resolved(self, catalogue: Catalogue) -> "LotFilter":
        """With each name as the record has it."""
        part = self.part and catalogue.resolve("part", self.part)
        return replace(
            self,
            part=part,
            supplier=self.supplier and catalogue.resolve("supplier", self.supplier),
            lot=self.lot and catalogue.resolve("lot", self.lot, part),
            characteristic=self.characteristic and catalogue.resolve("characteristic", self.characteristic, part),
        )

    def lots(self, tx: Transaction, catalogue: Catalogue | None = None) -> Lots:
        """Those that pass, in the order that they were stored."""
        wanted = self.resolved(catalogue or Catalogue.read(tx))
        lots = queries.lots(
            tx,
            part=wanted.part,
            supplier=wanted.supplier,
            lot=wanted.lot,
            verdict=self.verdict,
            disposition=self.disposition,
            on_hold=self.on_hold,
            search=normal_form(self.search),
            newest=self.newest,
        )
        if wanted.characteristic is not None:
            lots = lots[lots.index.isin(queries.lots_with(tx, lots.index, wanted.characteristic))]
        return lots[self.period.holds(times_of(lots))]
