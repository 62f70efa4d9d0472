"""What all calls share: the store, the name for the record, and finding a lot."""

from contextlib import AbstractContextManager

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.cells.names import name_of
from spcaccept.formats.readers import File
from spcaccept.inspection.model.frames import Lots
from spcaccept.inspection.model.lot_filter import NOTHING_STORED, LotFilter
from spcaccept.messages import Command, Message, Option
from spcaccept.roles import Action, Role, require
from spcaccept.store.engine import Store, Transaction
from spcaccept.store.location import Location


class Calls:
    def __init__(
        self,
        where: File | None = None,
        *,
        by: str | None = None,
        read_only: bool = False,
        role: Role | str | None = None,
    ) -> None:
        self._store = Store(Location.of(where), read_only=read_only)
        self._by = None if by is None else name_of(by, "name")
        self._role = None if role is None else Role.of(role)

    def __str__(self) -> str:
        return str(self._store.location)

    def _require(self, action: Action) -> None:
        if self._role is not None:
            require(self._role, action)

    def _writing(self, action: Action, *, keep: bool = True) -> AbstractContextManager[Transaction]:
        """The only way in which a call writes, so that none escapes the permissions. Without `keep` it is a trial."""
        self._require(action)
        return self._store.writing(keep=keep)

    def _writing_on_lots(self, action: Action) -> AbstractContextManager[Transaction]:
        """A database that is not there has no lots, and a slip in its name must not create one."""
        return self._writing(action, keep=not self._store.is_absent)

    def _absence(self) -> list[Notice]:
        if not self._store.is_absent:
            return []
        return [Notice("no-database", f"There is no database at {self} yet." + NOTHING_STORED)]

    def _named(self, tx: Transaction, lot: str, part: str | None, supplier: str | None) -> Lots:
        """The lots with this number, of which there must be some."""
        lots = LotFilter(lot=name_of(lot, "lot"), part=part, supplier=supplier).lots(tx)
        if lots.empty:
            of = "".join(f" {word} {name}" for word, name in (("of", part), ("from", supplier)) if name)
            remedy = Message(" List the lots with: {lots}", lots=Command("lots"))
            raise InputError(f"There is no lot {lot!r}{of} in {self}." + remedy, code="no-such-lot")
        return lots

    def _one(self, tx: Transaction, lot: str, part: str | None, supplier: str | None) -> Lots:
        """The only lot with this number."""
        lots = self._named(tx, lot, part, supplier)
        if len(lots) > 1:
            names = some(f"{p} from {s or 'no supplier'}" for p, s in zip(lots["part"], lots["supplier"], strict=True))
            remedy = Message(" Say which with {part} or {supplier}.", part=Option("part"), supplier=Option("supplier"))
            raise InputError(f"Several lots are numbered {lot!r}: {names}." + remedy, code="several-lots")
        return lots
