import signal
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import count
from pathlib import Path

import pytest
import sqlalchemy as sa

from spcaccept import Database, StoreError
from spcaccept.store import engine
from tests.helpers import CALLOUT, connect, dump, lot, lots_at, wobble
from tests.store.importers import PROCESSES, hindered, killed_after, killed_at, start_together


def test_an_import_that_is_killed_leaves_nothing_and_can_be_run_again(db, url, write):
    db.set_spec("P", "bore", CALLOUT)
    file, before = Path(write(lots_at([*wobble(25), 0.008], n=8))).resolve(), dump(url)
    for step in count(1):
        importer = PROCESSES.Process(target=killed_at, args=(step, url, file))
        importer.start()
        importer.join()
        if importer.exitcode != -signal.SIGKILL:
            break
        assert dump(url) == before
    # Seven tables of the import, two of its alarm, and the commit.
    assert (step, importer.exitcode, len(db.readings()), db.verify().ok) == (11, 0, 26 * 8, True)


@pytest.mark.parametrize(("word", "stored"), [("CREATE TABLE verdicts", 0), ("COMMIT", 30)])
def test_a_kill_while_the_tables_are_made_or_just_after_the_commit_leaves_none_or_all(db, url, write, word, stored):
    file = Path(write(lot())).resolve()
    importer = PROCESSES.Process(target=killed_after, args=(word, url, file))
    importer.start()
    importer.join()
    assert (importer.exitcode, len(db.readings())) == (-signal.SIGKILL, stored)
    assert (db.import_data(file).files[0].readings_stored, db.verify().ok) == (30 - stored, True)


def test_eight_importers_into_a_new_database_store_each_reading_once_while_it_is_read(url, write):
    files = [write(lot(lot=f"L{i % 5}", seed=i % 5), f"{i % 5}.csv") for i in range(8)]
    (importers, _barrier), reader, seen = start_together(url, files), Database(url, read_only=True), None
    while any(importer.is_alive() for importer in importers):
        seen = reader.overview(seen)
        assert all(size == 30 for series in seen.series for size in series.n)
        importers[0].join(0.05)
    tables = dump(url)
    assert ([importer.exitcode for importer in importers], len(tables["readings"])) == ([0] * 8, 150)
    assert [e["previous"] for e in tables["events"][1:]] == [e["hash"] for e in tables["events"][:-1]]
    assert reader.verify().ok


@pytest.mark.parametrize(("how", "words"), [("full", "disk"), ("read-only", "you may write")])
def test_a_file_that_cannot_be_written_is_unharmed(how, words):
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, PROCESSES) as pool:
        Path(folder).chmod(0o755)
        db = Database(file := f"{folder}/plant.db")
        db.import_data(lot())
        before = dump(file)
        assert words in pool.submit(hindered, how, file, lot(5000, lot="L2")).result()
        assert (dump(file), db.verify().ok) == (before, True)


# An error that a full disk gave, raised by a trigger.
FULL = """CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS
$$BEGIN RAISE disk_full USING MESSAGE = 'could not extend file: wrote only 4096 of 8192 bytes'; END$$;
CREATE TRIGGER no_room BEFORE INSERT ON readings EXECUTE FUNCTION no_room()"""


@pytest.mark.parametrize("url", ["postgres"], indirect=True)
def test_a_server_that_cannot_be_written_to_says_why(db, url, monkeypatch):
    monkeypatch.setattr(engine, "BUSY_SECONDS", 0.01)
    db.import_data(lot())
    before = dump(url)
    with connect(url) as other:
        other.execute(sa.text("LOCK TABLE readings IN SHARE MODE"))
        with pytest.raises(StoreError, match="Another program"):
            db.import_data(lot(lot="L2"))
    read_only = f"ALTER DATABASE {url.rpartition('/')[2]} SET default_transaction_read_only = on"
    for statement, words in ((FULL, "Free some disk space"), (read_only, "takes no writes")):
        with connect(url) as other:
            other.exec_driver_sql(statement)
        with pytest.raises(StoreError, match=words):
            db.import_data(lot(lot="L2"))
    assert (dump(url), db.verify().ok) == (before, True)
