"""Tables of rows as the database is to hold them, and the quickest way in."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sqlalchemy import Column, Double, LargeBinary, Table, Text

from spcaccept.store.digests import Digest
from spcaccept.store.engine import Transaction

# Values become Python objects only so many at a time, which bounds their memory.
_CELLS_AT_ONCE = 400_000


class Rows:
    """New rows of a table, numbered from `first`. In an optional column, NaN and the empty text are NULL.

    So is an optional column that the rows do not have.
    """

    def __init__(self, table: Table, rows: pd.DataFrame, first: int, event_id: int) -> None:
        self.table, self.ids, self._event_id = table, range(first, first + len(rows)), event_id
        self._given = rows[
            [c.name for c in table.columns if c.name not in ("id", "event_id") and (c.name in rows or not c.nullable)]
        ]
        own = ((table.c[str(name)], cells) for name, cells in self._given.items())
        self._columns = {column: cells for column, cells in own if not _is_null(column, cells).all()}

    def followed_by(self, more: pd.DataFrame) -> "Rows":
        """One range of ids for both, since an event vouches for one range in each table."""
        both = pd.concat([self._given, more.filter(self.table.c.keys())], ignore_index=True)
        return Rows(self.table, both, self.ids.start, self._event_id)

    def digest(self) -> str:
        digest = Digest(self.table)
        for batch in self._arrays():
            for name, values in batch.items():
                is_text = isinstance(self.table.c[name].type, Text | LargeBinary)
                digest.add(name, values.tolist() if is_text else values)
        return str(digest)

    def batches(self) -> Iterator[dict[str, list[Any]]]:
        """Exactly as the database will give them back."""
        for batch in self._arrays():
            yield {name: _listed(self.table.c[name], values) for name, values in batch.items()}

    def _arrays(self) -> Iterator[dict[str, NDArray[Any]]]:
        size = _CELLS_AT_ONCE // (len(self._columns) + 1)
        for start in range(0, len(self.ids), size):
            ids = self.ids[start : start + size]
            batch = {"id": np.arange(ids.start, ids.stop)}
            if "event_id" in self.table.c:
                batch["event_id"] = np.full(len(ids), self._event_id)
            yield batch | {
                column.name: _array(column, cells.iloc[start : start + size]) for column, cells in self._columns.items()
            }


def _is_null(column: Column[Any], cells: "pd.Series[Any]") -> NDArray[np.bool_]:
    null = np.asarray(pd.isna(cells.array))
    return null | np.asarray(cells.array == "") if isinstance(column.type, Text) and column.nullable else null


def _array(column: Column[Any], cells: "pd.Series[Any]") -> NDArray[Any]:
    """Objects with None for NULL, or else floats with NaN, which hold every id and count exactly."""
    if isinstance(column.type, Text | LargeBinary):
        values = cells.to_numpy(dtype=object, copy=True)
        values[_is_null(column, cells)] = None
        return values
    numbers = cells.to_numpy(dtype=float, na_value=np.nan)
    # SQLite drops the sign of −0, and a NaN's sign would change the digest.
    return np.where(np.isnan(numbers), np.nan, numbers + 0.0)


def _listed(column: Column[Any], values: NDArray[Any]) -> list[Any]:
    if values.dtype == float:
        null = np.isnan(values)
        if not isinstance(column.type, Double):
            values = np.where(null, 0, values).astype(column.type.python_type)
        if null.any():
            values = np.where(null, np.array(None), values)
    listed: list[Any] = values.tolist()
    return listed


def insert_columns(tx: Transaction, table: Table, values: Mapping[str, list[Any]]) -> None:
    target = f"{table.name} ({', '.join(map(tx.dialect.identifier_preparer.quote, values))})"
    cursor: Any = tx.connection.cursor()
    if tx.dialect.name == "sqlite":
        width = len(values)
        cells = [None] * (width * len(values["id"]))
        for position, column in enumerate(values.values()):
            cells[position::width] = column
        # Many rows to a statement are quicker. The oldest SQLite allows 999 parameters.
        marks, most = f"({','.join('?' * width)})", 999 // width * width
        for start in range(0, len(cells), most):
            some = cells[start : start + most]
            cursor.execute(f"INSERT INTO {target} VALUES {','.join([marks] * (len(some) // width))}", some)
    else:
        with cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in zip(*values.values(), strict=True):
                copy.write_row(row)
    cursor.close()
