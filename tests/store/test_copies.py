import sqlite3
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing

import pytest

from spcaccept import Database, InputError
from tests.helpers import dump, lot
from tests.store.dumps import restored
from tests.store.importers import PROCESSES, opened_on_a_full_disk


@pytest.mark.parametrize(
    ("version", "url"), [("0001", "sqlite"), ("0003", "sqlite"), ("0003", "postgres")], indirect=["url"]
)
def test_a_released_record_opens_whole_and_verifies(version, url):
    db = restored(version, url)
    before = dump(url)
    del before["alembic_version"]
    assert db.verify(expect=before["events"][-1]["hash"]).ok
    after = dump(url)
    for table, rows in before.items():
        assert [{name: row[name] for name in rows[0]} for row in after[table]] == rows
    assert [one.lot for one in db.lots().lots] == [row["lot"] for row in before["lots"]]


def test_a_record_moves_there_and_back_with_its_head(url, run):
    head = restored("0003").head()
    assert run("backup", url, "--json")["head"] == run("backup", "back.db", "--db", url, "--json")["head"] == head
    assert dump("back.db") == dump(url) == dump("spcaccept.db")
    Database(url).import_data(lot(lot="later"))
    assert Database(url).verify(expect=head).ok
    assert "none is overwritten" in run("backup", url, code=2).stderr


def test_a_copy_is_of_one_moment_while_others_write(db):
    db.import_data(lot())
    head, steps = db.head(), []

    def meanwhile(step):
        if step.startswith(("Copying events", "Copying lots")):
            steps.append(db.import_data(lot(lot=step)))

    copy = db.backup("copy.db", progress=meanwhile)
    assert (copy.ok, copy.head, len(steps), len(db.lots().lots)) == (True, head, 2, 3)


def test_a_copy_is_one_whole_file_until_it_is_written_to(tmp_path):
    def journal():
        with closing(sqlite3.connect("copy.db")) as connection:
            return connection.execute("PRAGMA journal_mode").fetchone()[0]

    beside = []
    restored("0003").backup("copy.db", progress=lambda _: beside.extend(tmp_path.glob("copy*-wal")))
    assert (beside, journal()) == ([], "delete")
    Database("copy.db").import_data(lot(lot="later"))
    assert journal() == "wal"


def test_a_copy_that_fails_leaves_no_file(tmp_path):
    def interrupt(step):
        if "readings" in step:
            raise KeyboardInterrupt

    with pytest.raises(InputError, match="no record"):
        Database().backup("copy.db")
    with pytest.raises(KeyboardInterrupt):
        restored("0003").backup("copy.db", progress=interrupt)
    assert list(tmp_path.glob("copy*")) == []


def test_no_room_for_the_copy_before_an_upgrade_leaves_no_copy_and_no_upgrade(tmp_path):
    restored("0001", file := str(tmp_path / "old.db"))
    before = dump(file)
    with ProcessPoolExecutor(1, PROCESSES) as pool:
        assert "disk" in pool.submit(opened_on_a_full_disk, file).result()
    assert (dump(file), list(tmp_path.glob("*.bak*"))) == (before, [])
