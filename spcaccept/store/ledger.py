"""The only way to write: rows go in with the event that vouches for them, at the end of the hash chain."""

import getpass
import hashlib
import json
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sqlalchemy import Column, Double, LargeBinary, Table, Text, func, insert, select

from spcaccept.store import schema
from spcaccept.store.engine import Transaction

GENESIS = "0" * 64
_BATCH = 100_000


class Entry:
    """One event in the making. Nothing reaches the database before `write`."""

    def __init__(self, tx: Transaction, kind: str, *, by: str | None = None, reason: str | None = None) -> None:
        last = tx.execute(select(*schema.events.c["id", "hash"]).order_by(schema.events.c.id.desc()).limit(1)).first()
        self._tx = tx
        self._rows: dict[str, pd.DataFrame] = {}
        self.id: int = last.id + 1 if last else 1
        self.at = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        self.actor, self.kind = by or _user(), kind
        self._event = {
            "id": self.id,
            "at": self.at,
            "actor": self.actor,
            "kind": kind,
            "reason": (reason or "").replace("\0", "\\x00").encode(errors="backslashreplace").decode() or None,
            "previous": last.hash if last else GENESIS,
        }

    def add(self, table: str, rows: pd.DataFrame) -> pd.Index:
        """Give a table its rows, once, and learn their ids. Columns that it does not have are ignored."""
        last = self._tx.scalar(select(func.max(schema.metadata.tables[table].c.id))) or 0
        ids = pd.RangeIndex(last + 1, last + 1 + len(rows))
        if len(rows):
            self._rows[table] = rows.assign(id=ids, event_id=self.id)
        return ids

    def rows(self, table: str) -> pd.DataFrame:
        """Those that it has been given."""
        return self._rows[table]

    def add_sources(self, contents: Mapping[str, bytes]) -> dict[str, int]:
        """Keep files' bytes, given by their SHA-256, unless we have them already. Gives the id of each."""
        sources = schema.sources
        ids = {key: self._tx.scalar(select(sources.c.id).where(sources.c.sha256 == key)) for key in contents}
        new = [key for key, known in ids.items() if known is None]
        rows = [{"sha256": key, "size": len(contents[key]), "content": zlib.compress(contents[key], 3)} for key in new]
        added = dict(zip(new, self.add("sources", pd.DataFrame(rows)), strict=True))
        return {key: int(known or added[key]) for key, known in ids.items()}

    def write(self, details: Mapping[str, Any], progress: Callable[[str], None] = lambda _: None) -> None:
        """Append the event and its rows. An entry without rows leaves no trace."""
        tables = [table for table in schema.metadata.sorted_tables if table.name in self._rows]
        if not tables:
            return
        columns = {table.name: _columns(table, self._rows[table.name]) for table in tables}
        rows = {
            table.name: {
                "first": int(self._rows[table.name]["id"].iloc[0]),
                "count": len(self._rows[table.name]),
                "digest": _joined({name: each.hash() for name, each in columns[table.name].items() if each.is_hashed}),
            }
            for table in tables
        }
        event = {**self._event, "payload": _canonical({**details, "rows": rows})}
        self._tx.execute(insert(schema.events), {**event, "hash": event_hash(event)})
        for table in tables:
            count = len(self._rows[table.name])
            for start in range(0, count, _BATCH):
                if count > _BATCH:
                    progress(f"Storing {table.name}: {start:,} of {count:,}")
                insert_columns(self._tx, table, {name: each.batch(start) for name, each in columns[table.name].items()})


def event_hash(event: Mapping[str, Any]) -> str:
    """SHA-256 of an event's columns, other than its hash."""
    return hashlib.sha256(_canonical({k: v for k, v in event.items() if k != "hash"}).encode()).hexdigest()


def digest(table: Table, values: Mapping[str, list[Any]]) -> str:
    """SHA-256 of rows in id order, taken column by column, and the same on every database.

    Columns of NULLs are left out, so that a migration may add one. Bytes are left out: their sha256 is not.
    """
    hashes = {}
    for name, column in values.items():
        kind = table.c[name].type
        if isinstance(kind, LargeBinary) or column.count(None) == len(column):
            continue
        data = _canonical(column).encode() if isinstance(kind, Text) else np.array(column, dtype="<f8").tobytes()
        hashes[name] = hashlib.sha256(data).hexdigest()
    return _joined(hashes)


def _joined(hashes: Mapping[str, str]) -> str:
    return hashlib.sha256(_canonical(hashes).encode()).hexdigest()


def _canonical(value: object) -> str:
    return json.dumps(value, sort_keys=True, separators=(",", ":"), allow_nan=False)


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"


@dataclass(frozen=True)
class _Values:
    """A column that is to be stored. It becomes Python objects a batch at a time, which bounds their memory."""

    kind: object
    series: "pd.Series[Any]"
    null: NDArray[np.bool_]

    @property
    def is_hashed(self) -> bool:
        return not isinstance(self.kind, LargeBinary)

    def batch(self, start: int) -> list[Any]:
        """Exactly as the database will give them back."""
        values = self.series.iloc[start : start + _BATCH].to_numpy(dtype=object, copy=True)
        values[self.null[start : start + _BATCH]] = None
        return list(values.tolist())

    def hash(self) -> str:
        """As `digest` takes it."""
        if not isinstance(self.kind, Text):
            return hashlib.sha256(np.where(self.null, np.nan, self.series.to_numpy()).astype("<f8").data).hexdigest()
        total = hashlib.sha256()
        for start in range(0, len(self.null), _BATCH):
            total.update((("," if start else "[") + _canonical(self.batch(start))[1:-1]).encode())
        total.update(b"]")
        return total.hexdigest()


def _columns(table: Table, rows: pd.DataFrame) -> dict[str, _Values]:
    """Columns of NULLs are left out."""
    columns = ((column.name, _values(column, rows[column.name])) for column in table.columns)
    return {name: values for name, values in columns if values is not None}


def _values(column: Column[Any], series: "pd.Series[Any]") -> _Values | None:
    null = series.isna()
    if isinstance(column.type, Text) and column.nullable:
        null |= series == ""
    if null.all():
        return None
    if isinstance(column.type, Double):
        # SQLite drops the sign of −0.
        series = series.astype(float) + 0.0
    elif column.type.python_type in (int, bool):
        series = (series.mask(null, 0) if null.any() else series).astype(column.type.python_type)
    return _Values(column.type, series, null.to_numpy())


def insert_columns(tx: Transaction, table: Table, values: Mapping[str, list[Any]]) -> None:
    target = f"{table.name} ({', '.join(map(tx.dialect.identifier_preparer.quote, values))})"
    rows = zip(*values.values(), strict=True)
    cursor: Any = tx.connection.cursor()
    if tx.dialect.name == "sqlite":
        # Many rows to a statement are quicker. The oldest SQLite allows 999 parameters.
        width, cells = len(values), list(chain.from_iterable(rows))
        marks, most = f"({','.join('?' * width)})", 999 // width * width
        for start in range(0, len(cells), most):
            some = cells[start : start + most]
            cursor.execute(f"INSERT INTO {target} VALUES {','.join([marks] * (len(some) // width))}", some)
    else:
        with cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
    cursor.close()
