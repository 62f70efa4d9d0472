"""What all calls share: the store, the name for the record, and finding a lot."""

from contextlib import AbstractContextManager

import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.cells.names import name_of
from spcaccept.formats.readers import File
from spcaccept.store import queries
from spcaccept.store.engine import Store, Transaction
from spcaccept.store.location import Location


class Calls:
    def __init__(self, where: File | None = None, *, by: str | None = None, read_only: bool = False) -> None:
        self._store = Store(Location.of(where), read_only=read_only)
        self._by = None if by is None else name_of(by, "name")

    def __str__(self) -> str:
        return str(self._store.location)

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

    def _one(self, tx: Transaction, lot: str, part: str | None, supplier: str | None) -> pd.DataFrame:
        lots = self._named(tx, lot, part, supplier)
        if len(lots) > 1:
            names = some(f"{p} from {s or 'no supplier'}" for p, s in zip(lots["part"], lots["supplier"], strict=True))
            raise InputError(f"Several lots are numbered {lot!r}: {names}. Say which with --part or --supplier.")
        return lots
