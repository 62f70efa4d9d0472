"""Alembic alone creates and changes the schema."""

import sqlite3
import threading
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from sqlalchemy import Connection, inspect, text

from spcaccept import resources
from spcaccept.errors import StoreError, some
from spcaccept.messages import Message, Option
from spcaccept.store import schema
from spcaccept.store.location import Location

# Alembic keeps its context in module globals.
_ALEMBIC = threading.Lock()


def version(tx: Connection, location: Location) -> str | None:
    """The schema's revision, or None for an empty database. Refuses one that is newer or not ours."""
    tables = set(inspect(tx).get_table_names())
    if not {"alembic_version", "events", "lot_states"} <= tables:
        # A Postgres database may be shared, so long as no name clashes.
        foreign = tables if location.path else tables & {"alembic_version", *schema.metadata.tables}
        if foreign:
            raise StoreError(
                f"{location} is not an spcaccept database: it has the tables {some(sorted(foreign))}."
                + Message(" Give {db} a new or empty one.", db=Option("db")),
                code="foreign-database",
            )
        return None
    found = str(tx.scalar(text("SELECT version_num FROM alembic_version")))
    if found != schema.HEAD and not (found.isdigit() and len(found) == 4 and found < schema.HEAD):
        raise StoreError(
            f"{location} was written by a newer spcaccept (format {found}; this one knows up to {schema.HEAD}). "
            "Upgrade spcaccept to open it.",
            code="newer-format",
        )
    return found


def bring_up_to_date(tx: Connection, location: Location) -> None:
    """Call with the write lock held."""
    found = version(tx, location)
    if found == schema.HEAD:
        return
    if found is not None and location.path is not None:
        _back_up(location.path, found)
    upgrade(tx)


def upgrade(tx: Connection) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": tx})
    config.set_main_option("script_location", str(resources.folder("migrations")).replace("%", "%%"))
    with _ALEMBIC:
        command.upgrade(config, "head")


def _back_up(path: Path, found: str) -> None:
    copy = path.with_name(f"{path.name}.format-{found}.{datetime.now(UTC):%Y%m%dT%H%M%S}.bak")
    try:
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(copy)) as target:
            source.backup(target)
    except BaseException:
        copy.unlink(missing_ok=True)
        raise
