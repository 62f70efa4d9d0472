"""What follows from amending and voiding, and from a lot that changes after it was judged."""

import pandas as pd
import pypdfium2
import pytest
import sqlalchemy as sa

from spcaccept import Database, InputError, ReadOptions
from spcaccept.text.record import history_table
from tests.helpers import CALLOUT, codes, connect, lot, only, said


@pytest.fixture
def plant():
    db = Database()
    db.set_spec("P", "bore", CALLOUT)
    return db


def with_value(table, row, value):
    return table.assign(value=table["value"].mask(table.index == row, value))


GOOD = lot(40, serial=range(40))
BAD = with_value(GOOD, 4, 10.05)


def test_a_file_that_a_later_one_repeats_is_not_voided_alone(db, write):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(write(BAD.head(20), "a.csv"))
    db.import_data(write(BAD, "b.csv"))
    with pytest.raises(InputError, match=r"later b\.csv"):
        db.void_import(file="a.csv", reason="superseded")
    assert only(db.void_import(file="b.csv", reason="first")).n == 20
    db.void_import(file="a.csv", reason="then")
    again = db.import_data("b.csv").judged
    assert (only(again).n, again.verdict, "L1 (first)" in said(again, "voided-before")) == (40, "reject", True)


def test_a_log_gives_again_the_lot_that_it_had_only_repeated(plant, write):
    plant.import_data(write(BAD, "a.csv"))
    plant.import_data(write(pd.concat([BAD, lot(lot="L2", serial=range(30))]), "b.csv"))
    plant.void_import(file="a.csv", reason="superseded")
    assert [one.verdict for one in plant.import_data("b.csv").judged.lots] == ["reject", "accept"]


@pytest.mark.parametrize(("pieces", "size"), [(10, 1000), (40, None)])
def test_a_whole_lot_is_a_sample_once_the_lot_proves_larger(plant, pieces, size):
    assert plant.import_data(lot(10, 10.0066), whole_lot=True).judged.verdict == "accept"
    report = plant.import_data(lot(pieces, characteristic="depth"), options=ReadOptions(lot_size=size)).judged
    bore = report.lots[0].characteristics[0]
    assert (bore.verdict, bore.whole_lot, "not-whole-lot" in codes(report)) == ("undecided", False, True)
    assert plant.verify().ok


def test_a_release_lapses_with_its_grounds(db):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(pd.concat([lot(mean=10.0066, lot="near"), lot(mean=10.01), lot(characteristic="depth")]))
    db.dispose("L1", "concession", reason="the bore is a little high")
    db.set_spec("P", "depth", "10 ±1")
    assert db.show("L1").lots[0].disposition == "concession"
    assert "L1 (was concession)" in said(db.set_spec("P", "depth", "5 ±1", rejudge=True).judged, "back-in-queue")
    db.import_data(lot(mean=5, lot="near", characteristic="depth"))
    db.dispose("near", "on-estimate", reason="line down")
    db.set_spec("P", "bore", "10 ±0.021 <ST> I<=0.0068", rejudge=True)
    assert [(one.verdict, one.disposition) for one in db.lots().lots] == [("undecided", None), ("reject", None)]


def test_voiding_a_scrapped_lot_does_not_clear_it_for_release_with_others(plant):
    plant.import_data(GOOD)
    plant.dispose("L1", "scrap", reason="cracked")
    assert "back-in-queue" not in codes(plant.void_import(lot="L1", reason="x"))
    plant.dispose("L1", "return", reason="x")
    assert plant.suppliers() == []
    plant.import_data(GOOD)
    assert (codes(report := plant.release_accepted()), report.lots) == (["held-before"], ())


@pytest.mark.parametrize(("void_first", "n", "states"), [(False, 40, "amended void counts"), (True, 39, "void void")])
def test_voiding_an_amendment_leaves_the_lot_as_it_was_before(plant, write, void_first, n, states):
    plant.import_data(BAD)
    if void_first:
        plant.void_reading("L1", serial="004", reason="other lot")
    plant.import_data(write(GOOD), amend=True, reason="wrong file")
    if not void_first:
        plant.void_reading("L1", serial="4", reason="odd")
    result = only(plant.void_import(file="lot.csv", reason="wrong file"))
    assert (result.n, result.verdict) == (n, "accept" if void_first else "reject")
    rows = plant.dossier("L1").readings.query("serial == '4'")
    assert (" ".join(rows["state"]), "Restored" in rows["why"].iloc[-1]) == (states, not void_first)


def test_voiding_an_import_undoes_its_lot_size_and_its_closing(db, write):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(GOOD.head(20), options=ReadOptions(lot_size=1000), open=True)
    wrong = db.import_data(write(GOOD.tail(20)), options=ReadOptions(lot_size=40)).judged
    assert (wrong.verdict, "L1 from 1000 to 40" in said(wrong, "lot-size-changed")) == ("accept", True)
    (after,) = db.void_import(file="lot.csv", reason="wrong file").lots
    assert (after.lot_size, after.open, after.verdict, db.verify().ok) == (1000, True, "undecided", True)


@pytest.mark.parametrize("serials", [{}, {"serial": range(8)}])
def test_a_corrected_lot_is_known_again_with_or_without_its_corrections(plant, serials):
    plant.import_data(first := lot(8, **serials))
    for number in (1, 3, 5, 7):
        plant.amend("L1", 10 + number / 9973, reading=number, reason="measured again")
    plant.void_reading("L1", reading=4, reason="other lot")
    exported = plant.readings()[["part", "lot", "characteristic", *serials, "value"]]
    assert (only(report := plant.import_data(exported).judged).n, codes(report)) == (7, ["repeated-readings"])
    report = plant.import_data(first, amend=True, reason="the file was right").judged
    assert (only(report).n, "corrections-stand" in codes(report)) == (7, True)


def test_a_correction_is_judged_by_the_lots_own_revision(plant):
    plant.import_data(BAD)
    plant.set_spec("P", "bore", "10 ±1")
    assert (only(report := plant.amend("L1", 10, reading=1, reason="x")).revision, report.verdict) == (1, "reject")
    assert only(plant.import_data(with_value(BAD, 9, 10), amend=True, reason="x").judged).revision == 1


def test_a_lot_in_two_files_has_two_lines_of_history_and_one_first_presentation(plant):
    plant.set_spec("P", "depth", CALLOUT)
    plant.import_data(lot())
    plant.import_data(lot(mean=10.01, characteristic="depth"))
    assert [row[5] for row in history_table(plant.show("L1").lots[0])[1]] == ["undecided", "reject"]
    assert plant.suppliers()[0].rejected_first == 1


def test_first_pass_is_not_charged_with_our_own_mistakes(plant, write):
    plant.import_data(BAD, open=True)
    plant.amend("L1", 10, serial="4", reason="slip")
    plant.close("L1")
    plant.import_data(write(lot(mean=10.02, lot="L2")))
    plant.import_data(lot(seed=3, lot="L2"), append=True)
    plant.void_import(file="lot.csv", reason="another part")
    plant.set_spec("P", "depth", "5 ±1", rejudge=True)
    assert [(card.judged, card.first_pass) for card in plant.suppliers()] == [(2, 1)]


def test_a_certificate_warns_of_a_changed_reading(plant, run):
    plant.import_data(GOOD)
    assert run("report", "L1", "--out", "a.pdf", "--json")["warnings"] == []
    with connect("spcaccept.db") as connection:
        connection.execute(sa.text("UPDATE readings SET value = 10.3 WHERE id = 2"))
    assert "its readings give 1" in run("report", "L1", "--out", "b.pdf").stderr
    assert "Do not rely on this" in pypdfium2.PdfDocument("b.pdf")[0].get_textpage().get_text_range()
