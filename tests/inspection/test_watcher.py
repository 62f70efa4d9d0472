import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from spcaccept import Database, ReadOptions
from spcaccept.inspection.watcher import Watcher
from spcaccept.store.engine import Store
from spcaccept.store.location import Location
from tests.formats.samples import AQDEF, VALUES, calypso
from tests.helpers import CALLOUT, lot, only, said
from tests.postgres import Cluster

PIECES = lot().round(4)
NAMES = ReadOptions(part="P", characteristic="bore")


class Clocked:
    """A watcher of ./drop whose clock the test turns."""

    def __init__(self, url, **how):
        Path("drop").mkdir(exist_ok=True)
        self.watcher = Watcher(Store(Location.of(url)), Path("drop"), wait=2, settle=600, **how)
        self.ahead = 0

    def after(self, seconds):
        """Look now and again later; what happened."""
        news = list(self.watcher.poll(time.time() + self.ahead))
        self.ahead += seconds
        self.news = news + list(self.watcher.poll(time.time() + self.ahead))
        return [item.kind for item in self.news]


@pytest.fixture
def db(db):
    db.set_spec("P", "bore", CALLOUT)
    return db


def sizes(db):
    return [(each.characteristics[0].n, each.open) for each in db.lots().lots]


def test_a_growing_file_fills_one_open_lot_that_is_judged_once_when_quiet(db, url, write):
    watch = Clocked(url)
    for n in (1, 2, 10, 30):
        write(PIECES[:n], "drop/gauge.csv")
        assert (watch.after(0), watch.after(3)) == ([], ["imported"])
        assert (sizes(db), db.lots().verdict) == ([(n, True)], "undecided")
    assert (watch.after(500), watch.after(200), watch.after(700)) == ([], ["closed"], [])
    assert (only(db.lots()).verdict, only(db.lots()).looks) == ("accept", 1)
    assert [(path.name, path.read_text()) for path in Path("drop").iterdir()] == [
        ("gauge.csv", PIECES.to_csv(index=False))
    ]


def test_a_file_that_pauses_in_the_middle_of_a_number_is_not_taken(db, url, write):
    watch = Clocked(url, options=NAMES)
    write("value\n10.001\n10.0", "drop/gauge.csv")
    assert watch.after(10) == []
    write("value\n10.001\n10.035", "drop/gauge.csv")
    assert (watch.after(10), watch.after(25)) == ([], ["imported"])
    assert db.readings()["value"].tolist() == [10.001, 10.035]


@pytest.mark.parametrize("columns", [["value"], ["serial", "value"]])
def test_a_reused_file_name_is_a_new_lot_and_a_grown_file_is_not(db, url, write, columns):
    watch = Clocked(url, options=NAMES)
    for rows in (PIECES[:10], PIECES[:15], PIECES[15:], PIECES[15:]):
        write(rows.assign(serial=range(len(rows)))[columns], "drop/gauge.csv")
        assert "refused" not in watch.after(3)
    assert sizes(db) == [(15, True), (15, True)]
    assert all(each.lot.startswith("gauge 20") for each in db.lots().lots)


def test_bad_files_are_told_once_and_taken_when_mended(db, url, write):
    watch = Clocked(url)
    write("part,characteristic,value\nP,bore,1O\n", "drop/a.csv")
    write(b"\x89PNG\0\0\n", "drop/photo.png")
    for name in ("b.csv", "~$b.csv", "c.csv.tmp"):
        write(PIECES.assign(lot=name), f"drop/{name}")
    assert sorted(watch.after(3)) == ["imported", "refused", "refused"]
    assert any("a.csv, line 2: '1O'" in item.message for item in watch.news)
    assert watch.after(200) == []
    write(PIECES, "drop/a.csv")
    assert watch.after(3) == ["imported"]
    assert [each.lot for each in db.lots().lots] == ["b.csv", "L1"]


def test_a_restart_catches_up_and_closes_only_what_the_folder_fed(db, url, write):
    write(PIECES[:10], "drop/a.csv")
    write(PIECES.assign(lot="L2"), "drop/b.csv")
    Clocked(url).after(3)
    db.import_data(lot(lot="by hand"), open=True)
    write(PIECES, "drop/a.csv")
    write(PIECES.assign(lot="L3"), "drop/c.csv")
    again = Clocked(url)
    assert (again.after(3), again.after(700)) == (["imported", "imported"], ["closed"])
    assert sizes(db) == [(30, False), (30, False), (30, True), (30, False)]


def test_calypso_pieces_wait_for_their_header_and_fill_a_lot_until_it_is_quiet(db, url, write):
    watch = Clocked(url, adopt_specs=True)
    for piece in (1, 2, 3):
        (first, characteristics), (second, header) = calypso(piece, 10.001).items()
        write(characteristics, f"drop/{first}")
        assert watch.after(5) == []
        write(header, f"drop/{second}")
        assert watch.after(3) == ["imported"]
        if piece == 2:
            assert watch.after(700) == ["closed"]
            watch = Clocked(url)
            watch.after(3)
    assert sizes(db) == [(2, False), (1, True)]


def test_aqdef_values_are_taken_once_their_description_comes(db, url, write):
    watch = Clocked(url)
    write(VALUES, "drop/2.dfx")
    assert watch.after(3) == ["refused"]
    write(AQDEF, "drop/1.dfd")
    assert watch.after(3) + watch.after(1) == ["imported"]


def test_nothing_is_lost_while_postgres_is_away(write):
    cluster = Cluster()
    try:
        watch = Clocked(cluster.url("postgres"))
        cluster.stop()
        write(PIECES, "drop/a.csv")
        assert (watch.after(3), watch.after(60)) == (["waiting"], [])
        cluster.start()
        assert watch.after(1) == ["imported", "resumed"]
        assert sizes(Database(cluster.url("postgres"))) == [(30, True)]
    finally:
        cluster.remove()


def test_a_folder_that_is_away_is_waited_for(write):
    watch = Clocked("plant.db")
    Path("drop").rmdir()
    assert watch.after(3) == ["waiting"]
    write(PIECES, "drop/a.csv")
    assert watch.after(3) == ["resumed", "imported"]


def test_the_command_runs_until_it_is_stopped(write):
    Database().set_spec("P", "bore", CALLOUT)
    Path("drop").mkdir()
    options = ["--wait", "0.2", "--settle", "0.5", "--interval", "0.1", "--json"]
    with subprocess.Popen(
        [sys.executable, "-m", "spcaccept", "watch", "drop", *options], stdout=subprocess.PIPE
    ) as process:
        try:
            write(PIECES, "drop/a.csv")
            news = [json.loads(process.stdout.readline()) for _ in range(2)]
        finally:
            process.send_signal(signal.SIGTERM)
        assert process.wait(30) == 0
    assert [(item["event"], item["lots"][0]["verdict"]) for item in news] == [
        ("imported", "undecided"),
        ("closed", "accept"),
    ]


def test_once_takes_what_is_there(run, write):
    write(PIECES, "drop/a.csv")
    assert "stored 30 readings" in run("watch", "drop", "--once", "--wait", 0).stdout
    assert "folder does not exist" in run("watch", "drop", "--once", "--db", "no/x.db", code=2).stderr


@pytest.mark.parametrize(("append", "n"), [(True, 3), (False, 2)])
def test_a_gauge_that_rewrites_one_piece_may_repeat_a_value(db, url, write, append, n):
    watch = Clocked(url, append=append)
    for minute, value in enumerate([10.001, 10.002, 10.001]):
        os.utime(write(PIECES[:1].assign(value=value), "drop/gauge.csv"), (1e9 + 60 * minute,) * 2)
        assert watch.after(3) == ["imported"]
    assert bool(said(watch.news[0].imported.judged, "already-imported")) != append
    Clocked(url, append=append).after(3)
    assert sizes(db) == [(n, True)]


def test_with_no_time_to_settle_a_lot_closes_however_long_its_import_took(write):
    write(PIECES, "drop/a.csv")
    watcher = Watcher(Store(Location.of("plant.db")), Path("drop"), wait=0, settle=0)
    assert [news.kind for news in watcher.poll(time.time() - 5)] == ["imported", "closed"]
