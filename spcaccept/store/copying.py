"""Copy a whole record, row for row, so that its hash chain holds in the new place."""

from collections.abc import Callable
from contextlib import suppress

from sqlalchemy import select

from spcaccept.errors import InputError
from spcaccept.messages import Message, Option
from spcaccept.store import audit_queries, schema
from spcaccept.store.bulk import insert_columns
from spcaccept.store.engine import Store, Transaction

_ROWS_AT_ONCE = 50_000


def copy_record(source: Store, target: Store, progress: Callable[[str], None]) -> None:
    """The source as it is at one moment, while others go on writing to it. The target gets all of it or nothing."""
    was_absent = target.is_absent
    with source.reading() as old:
        if audit_queries.head(old) is None:
            raise InputError(
                f"There is no record in {source.location} to copy." + Message(" Correct {db}.", db=Option("db")),
                code="no-record",
            )
        # Looked at first, so that an earlier backup is not even upgraded.
        if not target.is_blank():
            raise _taken(target)
        try:
            with target.writing(one_file=True) as new:
                if audit_queries.head(new) is not None:
                    raise _taken(target)
                _copy_tables(old, new, progress)
        except BaseException:
            # An empty file must not pass for a backup.
            with suppress(Exception):
                if was_absent and target.location.path and target.is_blank():
                    target.location.path.unlink()
            raise


def _taken(target: Store) -> InputError:
    return InputError(
        f"{target.location} holds a record already, and none is overwritten. Give a new database.", code="target-taken"
    )


def _copy_tables(old: Transaction, new: Transaction, progress: Callable[[str], None]) -> None:
    for table in schema.metadata.sorted_tables:
        size, done = 1 if table is schema.sources else _ROWS_AT_ONCE, 0
        for rows in old.execute(select(table).order_by(table.c.id).execution_options(yield_per=size)).partitions():
            progress(f"Copying {table.name}: {done:,} rows")
            columns = map(list, zip(*rows, strict=True))
            insert_columns(new, table, dict(zip(table.c.keys(), columns, strict=True)))
            done += len(rows)
