"""Imports in processes of their own, to which things happen."""

import multiprocessing
import os
import resource
import signal
from itertools import count
from pathlib import Path

import pytest
from sqlalchemy import Connection, Engine, event

from spcaccept import Database, StoreError
from spcaccept.store import ledger

PROCESSES = multiprocessing.get_context("forkserver")
PROCESSES.set_forkserver_preload([__name__])


def killed_at(step, url, file):
    """The steps are each table's insert, and the moment before the commit."""
    steps, insert = count(1), ledger.insert_columns

    def die_if_due(*_):
        if next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    ledger.insert_columns = lambda *arguments: die_if_due(insert(*arguments))
    event.listen(Engine, "commit", die_if_due)
    Database(url).import_data(file)


def killed_after(word, url, file):
    """Just after the first statement with this word, or after the commit."""

    def die_if_due(statement):
        if word in statement:
            os.kill(os.getpid(), signal.SIGKILL)

    event.listen(Engine, "after_cursor_execute", lambda _tx, _cursor, statement, *_: die_if_due(statement))
    commit = Connection.commit
    Connection.commit = lambda tx: commit(tx) or die_if_due("COMMIT")
    Database(url).import_data(file)


def together(barrier, url, file):
    barrier.wait()
    Database(url).import_data(file)


def fill_the_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))


def opened_on_a_full_disk(url):
    fill_the_disk()
    with pytest.raises(StoreError) as refusal:
        Database(url).lots()
    return str(refusal.value)


def hindered(how, url, table):
    """Gives the refusal."""
    # Loads all that an import needs, while that can still be read.
    Database(url).import_data(table, dry_run=True)
    if how == "full":
        fill_the_disk()
    elif os.geteuid() == 0:
        os.setuid(65534)
    else:
        Path(url).chmod(0o444)
    try:
        Database(url).import_data(table)
    except StoreError as error:
        return str(error)
    return "It was stored."


def start_together(url, files):
    barrier = PROCESSES.Barrier(len(files))
    importers = [PROCESSES.Process(target=together, args=(barrier, url, Path(file).resolve())) for file in files]
    for importer in importers:
        importer.start()
    # The barrier must outlive the start of the last.
    return importers, barrier
