import io
import zipfile

import pandas as pd
import pypdfium2
import pytest

from spcaccept import Database, InputError, ReadOptions, certificate
from spcaccept.figures import floor_tiles
from spcaccept.inspection.watcher import Watcher
from spcaccept.store.engine import Store
from spcaccept.store.location import Location
from tests.helpers import codes, connect

SHEET = "Part,Lot,Piece,Bore,{name}\nP,{lot},1,10.01,{0}\nP,{lot},2,10.00,{1}\nP,{lot},3,9.99,{0}\n"


@pytest.fixture
def receive(db, write):
    db.set_spec("P", "Bore", "10 ±0.05")

    def lot(name="Visual", cells=("OK", "NG"), lot="A", file=None, **how):
        (found,) = db.import_data(
            write(SHEET.format(*cells, name=name, lot=lot), file or f"{lot}.csv"), **how
        ).judged.lots
        return found

    return lot


def pdf_text(content):
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(content)).split())


def test_a_held_lot_is_released_only_once_an_engineer_has_cleared_it(db, url, receive):
    (hold,) = receive().holds
    assert (hold.code, hold.file, hold.where, hold.cleared) == ("failed-check", "A.csv", "line 3", None)
    for kind in ("accept", "on-estimate"):
        with pytest.raises(InputError, match=r"on hold \(Visual failed"):
            db.dispose("A", kind, reason="Looks fine")
    released = db.release_accepted()
    assert (released.lots, codes(released)) == ((), ["on-hold"])
    assert [lot.lot for lot in db.lots(on_hold=True).lots] == ["A"]
    assert db.suppliers()[0].accepted_first == 0
    board = floor_tiles.board(db.overview(), db.overview().series, stale=False)
    assert ("Whole lot: on hold" in board, "P, on hold" in board) == (True, True)
    assert all(words in pdf_text(certificate(db.dossier("A"))) for words in ("On hold", "Visual failed", "fail *"))

    for wrong, code in (
        ({"all": True, "reason": " "}, "reason-required"),
        ({"hold": 9, "reason": "x"}, "no-such-hold"),
    ):
        with pytest.raises(InputError) as refusal:
            db.clear("A", **wrong)
        assert refusal.value.code == code
    (lot,) = Database(url, by="Eve").clear("A", hold=hold.id, reason="Only oil").lots
    assert (lot.verdict, lot.holds[0].cleared.by, lot.holds[0].cleared.reason) == ("accept", "Eve", "Only oil")
    assert codes(db.clear("A", all=True, reason="Again")) == ["already-cleared"]
    assert db.dispose("A", "accept").lots[0].disposition == "accept"
    assert "Cleared by Eve" in pdf_text(certificate(db.dossier("A")))
    assert [entry.kind for entry in db.log(lot="A")] == ["specify", "import", "clear", "dispose"]
    assert db.verify().ok


def test_a_cleared_hold_stays_cleared_until_there_is_more_to_it(db, receive, write):
    receive()
    db.clear("A", all=True, reason="Only oil")
    assert receive().verdict == db.set_spec("P", "Bore", "10 ±0.06", rejudge=True).judged.verdict == "accept"
    db.dispose("A", "accept")
    report = db.import_data(write("Part,Lot,Piece,Bore,Visual\nP,A,4,10.02,NG\n", "more.csv")).judged
    assert (report.verdict, report.lots[0].disposition, len(report.lots[0].open_holds)) == ("undecided", None, 1)


@pytest.mark.parametrize(("name", "cells"), [("Boer", (4.1, 4.2)), ("Oiled", ("yes", "no")), ("Oven", (0, 1))])
def test_a_name_is_declared_once(db, receive, name, cells):
    assert receive(name, cells).verdict == "undecided"
    db.clear("A", all=True, always=True, reason="Not on the drawing")
    later = receive(name, cells, "B")
    assert (later.verdict, later.holds, later.not_judged) == ("accept", (), (name,))


def test_no_declaration_covers_a_failure(db, receive):
    receive("Boer", (4.1, 4.2))
    db.clear("A", all=True, always=True, reason="Not on the drawing")
    for lot, cells in (("B", ("OK", "NG")), ("C", ("OK", "NG")), ("D", ("OK", "dent")), ("E", ("OK", "dent"))):
        assert receive("Boer", cells, lot).verdict == "undecided"
        assert "not-declared" in codes(db.clear(lot, all=True, always=True, reason="Checked"))


def test_the_missing_specification_resolves_a_hold(db, receive, write):
    receive()
    (lot,) = db.set_spec("P", "Visual", "pass").judged.lots
    assert (lot.verdict, lot.open_holds, lot.not_judged) == ("reject", (), ())
    assert db.amend("A", "OK", serial="2", characteristic="Visual", reason="Wrong key").verdict == "accept"

    db.set_spec("Q", "Bore", "10 ±0.05")
    db.import_data(write("Part,Lot,Feature,USL,Value\nQ,B,Bore,,10.0\nQ,B,Depth,4.1,4.2\n"))
    assert [hold.code for hold in db.show("B").lots[0].open_holds] == ["outside-file-limits"]
    assert db.set_spec("Q", "Depth", "4 ±0.3").judged.verdict == "accept"
    assert db.verify().ok


def test_a_specification_that_comes_later_finds_the_misspelt_name(db, write):
    db.import_data(write(SHEET.format(10.3, 10.4, name="Boer", lot="A")))
    (lot,) = db.set_spec("P", "Bore", "10 ±0.05").judged.lots
    assert (lot.verdict, [hold.code for hold in lot.holds]) == ("undecided", ["near-name"])


@pytest.mark.parametrize(("cells", "good"), [(("no", "no"), "no"), ((1, 1), "1")])
def test_the_missing_mapping_resolves_a_hold(db, receive, cells, good):
    assert receive("Burrs", cells).verdict == "undecided"
    lot = receive("Burrs", cells, options=ReadOptions(good={"Burrs": good}))
    assert (lot.verdict, [(one.kind, one.n) for one in lot.characteristics]) == (
        "accept",
        [("variable", 3), ("attribute", 3)],
    )
    assert db.verify().ok


def test_a_copy_that_adds_only_a_failure_holds_the_released_lot(db, receive):
    assert receive("Result", ("OK", "OK")).verdict == "accept"
    db.dispose("A", "accept")
    for _ in range(2):
        lot = receive("Result", ("OK", "NG"), file="again.csv")
        assert (lot.verdict, lot.disposition, len(lot.holds), lot.characteristics[0].n) == ("undecided", None, 1, 3)
    assert [source.name for source in db.show("A").lots[0].sources] == ["A.csv", "again.csv"]
    assert db.void_import(file="again.csv", reason="Another lot's").verdict == "accept"
    assert db.verify().ok


def test_results_count_once_and_a_changed_one_is_never_skipped(db, receive, write):
    db.set_spec("P", "Visual", "pass")
    receive(cells=("OK", "OK"))
    with pytest.raises(InputError, match="another result of Visual"):
        receive(file="again.csv")
    assert receive(file="again.csv", amend=True, reason="Looked again").verdict == "reject"

    def visual(rows, name):
        content = "Part,Lot,Bore,Visual\n" + "".join(f"P,B,{row}\n" for row in rows)
        result = db.import_data(write(content, name)).judged.lots[0].characteristics[1]
        return result.n, result.out_of_limits

    first = ["10.011,OK", "10.002,OK", "9.993,OK"]
    assert visual(first, "1.csv") == (3, 0)
    assert visual([*first, "10.024,OK"], "grown.csv") == (4, 0)
    assert visual(["9.981,OK", "10.033,NG"], "second.csv") == (6, 1)


def test_a_hold_that_is_taken_off_the_record_is_noticed(db, url, receive):
    receive()
    with connect(url) as connection:
        connection.exec_driver_sql("DELETE FROM holds")
    assert {difference.table for difference in db.verify().differences} == {"holds", "lot_states"}


def test_a_watched_file_is_held(db, url, write, tmp_path):
    db.set_spec("P", "Bore", "10 ±0.05")
    write(SHEET.format("OK", "NG", name="Visual", lot="A"), "drop/a.csv")
    news = list(Watcher(Store(Location.of(url)), tmp_path / "drop", wait=0, settle=0).poll())
    assert (news[-1].closed.verdict, news[-1].closed.on_hold) == ("undecided", 1)


def test_the_commands_and_exports_show_a_hold(run, write):
    file = write(SHEET.format("OK", "NG", name="Visual", lot="A"))
    assert "Visual failed" in run("check", file, "--spec", "10 ±0.05", "--csv", code=3).stdout
    run("spec", "set", "P", "Bore", "10 ±0.05")
    for command in (["import", file], ["show", "A"], ["lots", "--on-hold"]):
        printed = run(*command).stdout
        assert all(words in printed for words in ("Visual failed", "callout pass", "spcaccept clear A --hold 1"))
    assert "on hold" in run("export", "--out", "a.xlsx").stderr
    sheets = pd.read_excel("a.xlsx", None, engine="calamine")
    assert sheets["Holds"][["lot", "code", "where"]].to_numpy().tolist() == [["A", "failed-check", "line 3"]]
    assert sheets["Readings"]["value"].tolist()[3:] == ["pass", "fail", "pass"]
    run("report", "--out", "a.zip")
    assert "failed-check" in pd.read_csv(io.BytesIO(zipfile.ZipFile("a.zip").read("holds.csv")))["code"].tolist()
    run("export", "--out", "a.csv")
    (again,) = run("check", "a.csv", "--spec", "10 ±0.05", "--json", code=3)["lots"]
    assert [(one["n"], one["out_of_limits"]) for one in again["characteristics"]] == [(3, 0), (3, 1)]

    run("clear", "A", "--reason", "Only oil", code=2)
    (lot,) = run("clear", "A", "--hold", 1, "--reason", "Only oil", "--by", "Eve", "--json")["lots"]
    assert (lot["verdict"], lot["not_judged"], set(lot["holds"][0]["cleared"])) == (
        "accept",
        ["Visual"],
        {"by", "at", "reason"},
    )
