"""Transactions on a database that is known to be ours and up to date."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

from sqlalchemy import Connection, Engine, NullPool, create_engine, event, func, select
from sqlalchemy.exc import DBAPIError

from spcaccept.errors import StoreError
from spcaccept.messages import Message, Option
from spcaccept.store import migrate, schema
from spcaccept.store.location import Location

Transaction: TypeAlias = Connection

BUSY_SECONDS = 60.0
_WRITE_LOCK = int.from_bytes(b"spcaccpt")
_FILE_REMEDIES: dict[str, str | Message] = {
    "not a database": "That file is not an spcaccept database" + Message("; give another {db}", db=Option("db")) + ".",
    "malformed": "The file is damaged; restore it from a backup.",
    "locked": "Another program is holding it; close that, or try again.",
    "readonly": "Check that you may write to the file and to its folder.",
    "unable to open": "Check that it is a file, and that you may write to it and to its folder.",
    "full": "Free some disk space and try again.",
    "disk I/O": "The disk may be full. Check it, and try again.",
    "": "Check the file and its disk.",
}
# By SQLSTATE, since a server has several wordings for one fault, in many languages.
_SERVER_REMEDIES = {
    "53100": "Free some disk space on the server and try again.",
    "25006": "The server or this database takes no writes; give the primary's URL.",
    "42501": "Ask for the right to read and write its tables.",
    "55P03": "Another program is holding it; close that, or try again.",
    "": "Check that the server is running, and the host, port, database, user and password in the URL.",
}


class Store:
    """Holds no connection between transactions, so a server that restarts costs nothing."""

    def __init__(self, location: Location, *, read_only: bool = False) -> None:
        self.location = location
        self.read_only = read_only
        self._engine = _engine(location)

    @property
    def is_absent(self) -> bool:
        """An SQLite file that nobody has written to yet."""
        return self.location.path is not None and not self.location.path.exists()

    def is_blank(self) -> bool:
        """It has none of our tables. Asking changes nothing."""
        with self._explained():
            if self.is_absent:
                return True
            with self._begin(write=False) as tx:
                return migrate.version(tx, self.location) is None

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        """One consistent view. It never creates a database: one that is not there reads as empty."""
        with self._explained():
            if not self.is_absent:
                with self._begin(write=False) as tx:
                    version = migrate.version(tx, self.location)
                    if version == schema.HEAD:
                        yield tx
                        return
                if version is not None:
                    with self.writing():
                        pass
                    with self._begin(write=False) as tx:
                        yield tx
                    return
            with _scratch() as tx:
                yield tx

    @contextmanager
    def writing(self, *, keep: bool = True, one_file: bool = False) -> Iterator[Transaction]:
        """All or nothing, one writer at a time. Without `keep`, nothing.

        With `one_file`, a new SQLite database is written without a WAL, where a full disk could strand the rows.
        """
        if self.read_only:
            raise StoreError(
                f"{self.location} is open read-only. Open it for writing to change or upgrade it.", code="read-only"
            )
        with self._explained():
            if self.is_absent and not keep:
                with _scratch() as tx:
                    yield tx
                return
            with self._begin(write=True, one_file=one_file) as tx:
                migrate.bring_up_to_date(tx, self.location)
                yield tx
                if keep:
                    tx.commit()

    @contextmanager
    def _begin(self, *, write: bool, one_file: bool = False) -> Iterator[Transaction]:
        with self._engine.connect() as tx:
            if self.location.path is not None:
                if write:
                    # The journal mode is stored in the file, so this refuses someone else's first.
                    is_new = migrate.version(tx, self.location) is None
                    _use_journal(tx, "DELETE" if is_new and one_file else "WAL")
                tx.exec_driver_sql(f"PRAGMA query_only = {not write}")
                tx.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
            elif write:
                # Each statement after the lock must see what the last writer committed.
                tx.execution_options(isolation_level="READ COMMITTED")
                # Long enough for another's large import, and yet a forgotten lock ends in a message.
                tx.execute(select(func.set_config("lock_timeout", f"{10_000 * BUSY_SECONDS:.0f}", True)))
                tx.execute(select(func.pg_advisory_xact_lock(_WRITE_LOCK)))
            else:
                tx.execution_options(isolation_level="REPEATABLE READ", postgresql_readonly=True)
            yield tx

    @contextmanager
    def _explained(self) -> Iterator[None]:
        path = self.location.path
        if path is not None and not path.parent.is_dir():
            raise StoreError(
                f"Cannot use the database {path}: its folder does not exist."
                + Message(" Create it, or correct {db}.", db=Option("db")),
                code="no-such-folder",
            )
        try:
            yield
        # COPY and backups use the driver directly, so its own errors arrive unwrapped.
        except (DBAPIError, self._engine.dialect.loaded_dbapi.Error) as error:
            original = getattr(error, "orig", error)
            cause = self.location.scrub(str(original).partition("\n")[0])
            remedy: str | Message
            if path is None:
                remedy = _SERVER_REMEDIES.get(getattr(original, "sqlstate", ""), _SERVER_REMEDIES[""])
            else:
                remedy = next(text for key, text in _FILE_REMEDIES.items() if key in cause)
            # The original error may hold the password.
            raise StoreError(
                f"Cannot use the database {self.location}: {cause}. " + remedy, code="database-unusable"
            ) from None


def _engine(location: Location) -> Engine:
    if location.path is None:
        timeout = {} if "connect_timeout" in location.url.query else {"connect_timeout": 10}
        try:
            return create_engine(location.url, poolclass=NullPool, connect_args=timeout)
        except ImportError:
            raise StoreError(
                'Postgres needs a driver. In the project\'s folder, run: pip install ".[postgres]"',
                code="driver-missing",
            ) from None
    # With no isolation level the driver leaves BEGIN to us, and schema changes roll back like any other.
    arguments = {"timeout": BUSY_SECONDS, "isolation_level": None}
    engine = create_engine(location.url, poolclass=NullPool, connect_args=arguments)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _record: object) -> None:
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA synchronous = FULL")

    return engine


def _use_journal(tx: Transaction, mode: str) -> None:
    # SQLite does not wait for this lock as it does for others.
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            tx.exec_driver_sql(f"PRAGMA journal_mode = {mode}")
            return
        except DBAPIError as error:
            if "locked" not in str(error.orig) or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


@contextmanager
def _scratch() -> Iterator[Transaction]:
    """An empty database in memory."""
    with create_engine("sqlite://", poolclass=NullPool).connect() as tx:
        migrate.upgrade(tx)
        yield tx
