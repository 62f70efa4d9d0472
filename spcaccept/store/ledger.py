"""The only way to write: rows go in with the event that vouches for them, at the end of the hash chain."""

import getpass
import zlib
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from typing import Any

import pandas as pd
from sqlalchemy import func, insert, select

from spcaccept.store import audit_queries, schema
from spcaccept.store.bulk import Rows, insert_columns
from spcaccept.store.digests import GENESIS, canonical, event_hash
from spcaccept.store.engine import Transaction


class Entry:
    """One event in the making. Nothing reaches the database before `write`."""

    def __init__(self, tx: Transaction, kind: str, *, by: str | None = None, reason: str | None = None) -> None:
        last, previous = audit_queries.head(tx) or (0, GENESIS)
        self.tx = tx
        self._rows: dict[str, Rows] = {}
        self._source_ids: dict[str, int] = {}
        self.id, self.at = last + 1, now()
        self.actor, self.kind = by or _user(), kind
        self._event = {
            "id": self.id,
            "at": self.at,
            "actor": self.actor,
            "kind": kind,
            "reason": (reason or "").replace("\0", "\\x00").encode(errors="backslashreplace").decode() or None,
            "previous": previous,
        }

    def add(self, table: str, rows: pd.DataFrame) -> pd.Index:
        """Add rows to a table, after any that were added before, and learn their ids.

        Columns that the table does not have are ignored.
        """
        stored, earlier = schema.metadata.tables[table], self._rows.get(table)
        first = (self.tx.scalar(select(func.max(stored.c.id))) or 0) + 1 if earlier is None else earlier.ids.stop
        if len(rows):
            self._rows[table] = Rows(stored, rows, first, self.id) if earlier is None else earlier.followed_by(rows)
        return pd.RangeIndex(first, first + len(rows))

    def add_sources(self, contents: Mapping[str, bytes]) -> dict[str, int]:
        """Keep files' bytes, given by their SHA-256, unless we have them already. Gives the id of each."""
        sources = schema.sources
        ids = {key: self.tx.scalar(select(sources.c.id).where(sources.c.sha256 == key)) for key in contents}
        new = [key for key, known in ids.items() if known is None and key not in self._source_ids]
        rows = [{"sha256": key, "size": len(contents[key]), "content": zlib.compress(contents[key], 1)} for key in new]
        self._source_ids.update(zip(new, self.add("sources", pd.DataFrame(rows)), strict=True))
        return {key: int(known or self._source_ids[key]) for key, known in ids.items()}

    def write(self, details: Mapping[str, Any], progress: Callable[[str], None] = lambda _: None) -> None:
        """Append the event and its rows. An entry without rows leaves no trace."""
        tables = [self._rows[table.name] for table in schema.metadata.sorted_tables if table.name in self._rows]
        if not tables:
            return
        claims = {
            rows.table.name: {"first": rows.ids[0], "count": len(rows.ids), "digest": rows.digest()} for rows in tables
        }
        event = {**self._event, "payload": canonical({**details, "rows": claims})}
        self.tx.execute(insert(schema.events), {**event, "hash": event_hash(event)})
        for rows in tables:
            for batch in rows.batches():
                if done := batch["id"][0] - rows.ids[0]:
                    progress(f"Storing {rows.table.name}: {done:,} of {len(rows.ids):,}")
                insert_columns(self.tx, rows.table, batch)
        self._rows.clear()


def now() -> str:
    """As the record writes a time."""
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"
