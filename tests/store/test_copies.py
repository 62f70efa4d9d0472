import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from spcaccept import Database, InputError
from tests.helpers import dump, lot


def restored(version):
    with closing(sqlite3.connect("spcaccept.db")) as connection:
        connection.executescript(Path(__file__).with_name(f"format-{version}.sql").read_text(encoding="utf-8"))
    return Database()


@pytest.mark.parametrize("version", ["0001", "0003"])
def test_a_released_record_opens_whole_and_verifies(version):
    db = restored(version)
    before = dump("spcaccept.db")
    del before["alembic_version"]
    assert db.verify(expect=before["events"][-1]["hash"]).ok
    after = dump("spcaccept.db")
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


def test_a_copy_that_fails_leaves_no_file(tmp_path):
    def interrupt(step):
        if "readings" in step:
            raise KeyboardInterrupt

    with pytest.raises(InputError, match="no record"):
        Database().backup("copy.db")
    with pytest.raises(KeyboardInterrupt):
        restored("0003").backup("copy.db", progress=interrupt)
    assert list(tmp_path.glob("copy*")) == []
