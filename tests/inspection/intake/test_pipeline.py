import numpy as np
import pandas as pd
import pytest

from spcaccept import Database, InputError, ReadOptions, check
from tests.helpers import CALLOUT, codes, dump, lot, only, said

NAMES = ReadOptions(part="P", characteristic="bore")


@pytest.fixture
def db(db):
    db.set_spec("P", "bore", CALLOUT, unit="mm")
    return db


def test_what_is_stored_is_what_check_says(db):
    table = pd.concat([lot(), lot(5, s=0.006, lot="L2"), lot(mean=10.012, lot="L3"), lot(4, s=0, lot="L4")])
    db.import_data(table.assign(unit="mm"))
    stored, checked = db.lots().to_dict(), check(table.assign(unit="mm"), CALLOUT).to_dict()
    for each in stored["lots"]:
        each["received_at"] = each["characteristics"][0]["revision"] = None
    assert stored == checked
    assert [each["verdict"] for each in stored["lots"]][:3] == ["accept", "undecided", "reject"]


@pytest.mark.parametrize("again", [{}, {"append": True}, {"open": True}, {"whole_lot": True}])
def test_the_same_file_twice_changes_nothing(db, url, write, again):
    db.import_data(write(lot()))
    before = dump(url)
    report = db.import_data("lot.csv", **again).judged
    assert (codes(report), only(report).n) == (["already-imported"], 30)
    assert dump(url) == before


def test_the_same_file_with_another_mapping_is_not_counted_twice(db, url, write):
    db.import_data(write(lot(number=range(30))))
    before = dump(url)
    db.import_data("lot.csv", options=ReadOptions(columns={"serial": "number"}), append=True)
    assert dump(url) == before


def test_one_file_can_give_two_characteristics(db, write):
    write("a,b\n10.001,5\n10.002,6\n")
    for name, column in (("bore", "a"), ("depth", "b")):
        db.import_data("lot.csv", options=ReadOptions(part="P", characteristic=name, columns={"value": column}))
    assert [(c.name, c.mean) for c in db.lots().lots[0].characteristics] == [("bore", 10.0015), ("depth", 5.5)]


def test_one_bad_file_among_several_stores_none(db, url, write):
    before = dump(url)
    with pytest.raises(InputError, match="cannot be compared"):
        db.import_data([write(lot(), "good.csv"), write(lot(lot="L2", unit="kg"), "bad.csv")])
    assert dump(url) == before


def test_a_dry_run_judges_and_stores_nothing(db, url):
    before = dump(url)
    assert db.import_data(lot(), dry_run=True).judged.verdict == "accept"
    assert dump(url) == before


def test_two_suppliers_may_use_one_lot_number(db):
    db.import_data(pd.concat([lot(supplier="A"), lot(mean=10.012, supplier="B")]), open=True)
    with pytest.raises(InputError, match="--supplier"):
        db.close("L1")
    assert db.close("L1", supplier="B").verdict == "reject"
    assert [(each.supplier, each.open) for each in db.show("L1").lots] == [("A", True), ("B", False)]


def test_a_second_sample_is_a_second_look(db):
    assert db.import_data(lot(6, s=0.004)).judged.verdict == "undecided"
    report = db.import_data(lot(30, s=0.004, seed=2)).judged
    assert (only(report).verdict, only(report).n, only(report).looks, codes(report)) == ("accept", 36, 2, [])
    assert "look 2 at the lot, so the risk of accepting a bad lot is at most 10%" in only(report).reason
    assert [(past.n, past.verdict) for past in db.show("L1").lots[0].history] == [(6, "undecided"), (36, "accept")]


@pytest.mark.parametrize("second", [lot(mean=10.005, seed=1), lot(s=0.005, seed=1)])
def test_a_second_sample_that_disagrees_is_warned_of(db, second):
    db.import_data(lot())
    assert "samples-disagree" in codes(db.import_data(second).judged)


def test_a_reused_file_name_never_joins_a_lot_unasked(db, write):
    db.import_data(write(lot()[["value"]], "gauge.csv"), options=NAMES)
    write(lot(seed=1)[["value"]], "gauge.csv")
    with pytest.raises(InputError, match="--append"):
        db.import_data("gauge.csv", options=NAMES)
    report = db.import_data("gauge.csv", options=NAMES, append=True).judged
    assert (report.lots[0].lot, only(report).n) == ("gauge", 60)


def test_an_open_lot_shows_its_figures_and_is_judged_once(db):
    for seed in range(3):
        result = only(db.import_data(lot(10, seed=seed), open=True).judged)
        assert (result.verdict, result.clauses[0].verdict, result.looks) == ("undecided", "undecided", 0)
        assert result.statistics["inertia"].upper < 0.0071
    closed = db.close("L1")
    assert (closed.lots[0].open, only(closed).verdict, only(closed).n, only(closed).looks) == (False, "accept", 30, 1)
    assert codes(db.close("L1")) == ["already-closed"]


def test_a_piece_outside_rejects_an_open_lot_and_a_bad_clause_waits(db):
    assert db.import_data(lot(10, mean=10.015, s=0.001), open=True).judged.verdict == "undecided"
    assert db.import_data(lot(2, mean=10.03), open=True).judged.verdict == "reject"


def test_an_open_lot_is_judged_on_reaching_its_sample_size(db):
    db.set_spec("P", "bore", CALLOUT, sample_size=20)
    assert db.import_data(lot(10), open=True).judged.verdict == "undecided"
    assert db.import_data(lot(10, seed=1), open=True).judged.verdict == "accept"
    assert only(db.close("L1")).looks == 1


def test_a_plain_import_closes_the_lot_for_all_its_characteristics(db):
    db.import_data(lot(), open=True)
    report = db.import_data(lot(characteristic="depth")).judged
    assert [(c.name, c.verdict) for c in report.lots[0].characteristics] == [("bore", "accept"), ("depth", "no-spec")]
    assert report.verdict == "accept"


def test_whole_lot_can_be_said_later_and_lapses_with_more_readings(db):
    db.import_data(lot(10, s=0.007))
    assert db.close("L1", whole_lot=True).verdict == "accept"
    assert db.import_data(lot(5, s=0.007, seed=1)).judged.verdict == "undecided"


def test_a_lot_is_undecided_until_every_specified_characteristic_is_measured(db):
    db.set_spec("P", "depth", "5 ±1")
    report = db.import_data(lot()).judged
    assert (report.verdict, report.lots[0].characteristics[1].n) == ("undecided", 0)
    assert db.import_data(lot(mean=5, characteristic="depth")).judged.verdict == "accept"


def test_a_lot_whose_readings_are_all_missing_does_not_vanish(db):
    db.import_data(pd.concat([lot(), lot(lot="L2").assign(value=np.nan)]))
    assert [(each.lot, each.verdict) for each in db.lots().lots] == [("L1", "accept"), ("L2", "undecided")]


def test_readings_are_stored_as_given_and_judged_in_the_specifications_unit(db, url):
    result = only(db.import_data(lot(2, unit="µm").assign(value=[10021, 9979])).judged)
    assert (result.unit, result.maximum, result.out_of_limits, result.resolution) == ("mm", 10.021, 0, 0.001)
    assert [row["value"] for row in dump(url)["readings"]] == [10021, 9979]


def test_a_lot_that_comes_again_without_its_supplier_is_pointed_out():
    db = Database()
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(lot(mean=10.01, supplier="Acme"))
    assert "L1 from Acme (reject)" in said(db.import_data(lot()).judged, "same-number")
