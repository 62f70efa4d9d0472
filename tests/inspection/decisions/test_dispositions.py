import numpy as np
import pandas as pd
import pytest

from spcaccept import Database, InputError
from spcaccept.stats.switching import level_after
from tests.helpers import CALLOUT, codes, dump, lot, lots_at, only

LOTS = {
    "good": {},
    "near": {"mean": 10.0066},
    "over": {"mean": 10.0072},
    "bad": {"mean": 10.01},
    "loose": {"part": "Q"},
}


def stocked(db):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(pd.concat([lot(lot=name, serial=range(30), **how) for name, how in LOTS.items()]))
    return db


def test_each_lot_is_released_only_in_the_ways_that_its_verdict_allows():
    db = stocked(Database())
    db.import_data(lot(lot="open"), open=True)
    db.import_data(lot(lot="single").head(1))
    db.set_spec("R", "bore", CALLOUT)
    db.set_spec("R", "depth", "5 ±1")
    db.import_data(lot(part="R", lot="unmeasured"))

    def allowed(name, kind):
        try:
            return db.dispose(name, kind, reason="why").lots[0].disposition == kind
        except InputError as error:
            return "does not apply" not in str(error)

    names = (*LOTS, "open", "single", "unmeasured")
    found = {name: [kind for kind in ("accept", "on-estimate", "concession") if allowed(name, kind)] for name in names}
    assert found == {name: ["concession"] for name in names} | {
        "good": ["accept"],
        "near": ["on-estimate", "concession"],
    }
    assert [one.verdict for one in db.lots(part="P").lots][:4] == ["accept", "undecided", "undecided", "reject"]


def test_a_later_disposition_supersedes_and_new_readings_reopen(db):
    stocked(db).dispose("near", "sort", reason="look again")
    assert codes(db.dispose("near", "on-estimate", reason="line down")) == ["superseded"]
    assert codes(db.dispose("near", "on-estimate", reason="line down")) == ["already-disposed"]
    assert "back-in-queue" in codes(db.import_data(lot(5, 10.0066, seed=5, lot="near", serial=range(30, 35))).judged)
    (near,) = db.show("near").lots
    assert [(d.kind, d.by, d.reason, d.state) for d in near.dispositions] == [
        ("sort", "Inspector", "look again", "superseded"),
        ("on-estimate", "Inspector", "line down", "lapsed"),
    ]
    assert (near.disposition, len(db.lots(disposition="none").lots)) == (None, 5)


def test_a_new_revision_reopens_only_the_lots_whose_verdict_it_changes():
    db = stocked(Database())
    db.dispose("good", "accept")
    db.dispose("bad", "scrap", reason="off")
    assert "good (was accept)" in db.set_spec("P", "bore", "10 <ST> I<=0.001", rejudge=True).judged.warnings[-1].message
    db.set_spec("P", "bore", CALLOUT, rejudge=True)
    assert [db.show(name).lots[0].disposition for name in ("good", "bad")] == [None, "scrap"]


def test_releasing_many_takes_only_accepted_lots_that_nobody_held_back(run):
    db = stocked(Database())
    db.import_data(lots_at([0, 0, 0]))
    before = dump("spcaccept.db")
    assert "bad is rejected" in run("dispose", "L1", "bad", "accept", code=2).stderr
    assert "--reason" in run("dispose", "bad", "concession", "--reason", " ", code=2).stderr
    assert dump("spcaccept.db") == before
    run("dispose", "L2", "return", "--reason", "rust")
    run("dispose", "L3", "sort", "--reason", "burrs")
    db.import_data(lot(5, seed=9, lot="L3"), append=True)
    released = run("dispose", "--all", "accept", "--by", "Ana", "--json")
    assert [(one["lot"], one["disposition"]) for one in released["lots"]] == [("good", "accept"), ("L1", "accept")]
    assert [warning["code"] for warning in released["warnings"]] == ["held-before"]


def slipped(**columns):
    table = lot(**columns)
    return table.assign(value=table["value"].mask(table.index == 4, 100.02))


def test_an_amended_reading_keeps_its_place_and_its_original(db):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(slipped(serial=range(30)))
    db.dispose("L1", "return", reason="off")
    report = db.amend("L1", "10,002", serial="4", reason="slip")
    assert (only(report).verdict, only(report).n, report.lots[0].disposition) == ("accept", 30, None)
    assert db.readings()["value"][4] == 10.002
    rows = db.dossier("L1").readings.iloc[4:6]
    assert rows[["value", "state", "why"]].to_numpy().tolist() == [[100.02, "amended", "slip"], [10.002, "counts", ""]]
    assert codes(db.amend("L1", 10.002, reading=int(rows["reading"].iloc[1]), reason="slip")) == ["already-amended"]
    assert db.verify().ok


@pytest.mark.parametrize("serials", [{}, {"serial": range(30)}])
@pytest.mark.parametrize("fix", [{"value": 10.002}, {}])
def test_a_growing_log_does_not_bring_back_what_was_corrected_by_hand(serials, fix):
    db, log = Database(), slipped(**serials)
    db.import_data(log.head(20))
    (db.amend if fix else db.void_reading)("L1", reading=5, reason="slip", **fix)
    result = only(db.import_data(log).judged)
    assert (result.n, result.maximum < 11) == (29 + bool(fix), True)
    result = only(db.import_data(lot(**serials), amend=True, reason="the gauge's own correction").judged)
    assert (db.readings()["value"].tolist(), db.verify().ok) == (lot()["value"].tolist(), True)


def test_a_voided_import_leaves_the_queue_and_can_come_again_rightly(db, write):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(write(lot(mean=10.01, measured_at="2001-01-01", unit="in")))
    (voided,) = db.void_import(file="lot.csv", reason="wrong file").lots
    assert (voided.disposition, voided.verdict, db.readings().empty, db.suppliers()) == ("void", "undecided", True, [])
    with pytest.raises(InputError, match="no readings"):
        db.dispose("L1", "concession", reason="x")
    (again,) = db.import_data(write(lot(measured_at="2026-01-01", unit="mm"))).judged.lots
    assert (again.verdict, again.disposition, again.measured_at[:4], db.suppliers()[0].first_pass) == (
        "accept",
        None,
        "2026",
        1,
    )
    assert [source.void for source in db.show("L1").lots[0].sources] == [True, False]
    db.void_import(lot="L1", reason="by mistake")
    assert (only(db.import_data("lot.csv").judged).n, db.verify().ok) == (30, True)


def test_voiding_an_amendment_brings_the_bad_piece_back(write):
    db = Database()
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(slipped(serial=range(30)))
    db.import_data(write(lot(serial=range(30))), amend=True, reason="supplier's word")
    result = only(db.void_import(file="lot.csv", reason="not true"))
    assert (result.verdict, result.n, result.maximum, db.verify().ok) == ("reject", 30, 100.02, True)


def test_a_whole_lot_less_a_reading_is_a_sample():
    db = Database()
    db.import_data(lot(), whole_lot=True)
    assert only(db.amend("L1", 10, reading=1, reason="x")).whole_lot
    assert not only(db.void_reading("L1", reading=2, reason="x")).whole_lot


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("amend good --reading 31 --value 10 --reason x", "no such reading"),
        ("amend good --reading 1 --value nan --reason x", "not a number"),
        ("amend good --value 10 --reason x", "Say which reading"),
        ("void good --reason x", "--reading, --serial or --all"),
        ("void --file other.csv --reason x", "No readings that still count"),
        ("void --event 2 --part P --reason x", "need a lot"),
        ("dispose good near scrap --reason x", "Only accepted lots"),
        ("dispose --all scrap --reason x", "Name the lot"),
    ],
)
def test_a_slip_is_refused(run, command, message):
    stocked(Database())
    assert message in run(*command.split(), code=2).stderr


@pytest.mark.parametrize(
    ("story", "level"),
    [
        ("raaaar", "normal"),
        ("raaar", "tightened"),
        ("rraaaa", "tightened"),
        ("rraaaaa", "normal"),
        ("rraaauaaaa", "tightened"),
        ("rr" + "ra" * 4, "tightened"),
        ("rr" + "ra" * 5, "stop"),
        ("rr" + "r" * 5 + "a" * 5, "tightened"),
        ("a" * 9, "normal"),
        ("a" * 10, "reduced"),
        ("a" * 10 + "u", "normal"),
        ("rr" + "a" * 14, "normal"),
        ("rr" + "a" * 15, "reduced"),
    ],
)
def test_the_inspection_level(story, level):
    assert level_after({"a": "accept", "r": "reject", "u": "undecided"}[letter] for letter in story)[0] == level


def test_a_scorecard_counts_first_presentations_and_releases_apart(db):
    db.set_spec("P", "bore", CALLOUT)
    table = lots_at([0.03, 0.01, 0, 0.0066, 0.0066, 0.005, 0.004], supplier="S")
    db.import_data(table.assign(value=table["value"].mask(table.index == 60, 100.0)))
    db.amend("L3", 10, reading=61, reason="our slip")
    assert db.import_data(lot(2000, 10.0066, lot="L4", supplier="S"), append=True).judged.verdict == "accept"
    db.dispose("L2", "concession", reason="x")
    db.dispose("L5", "on-estimate", reason="x")
    (card,) = db.suppliers()
    assert (card.lots, card.accepted_first, card.rejected_first, card.first_pass) == (7, 3, 2, 3 / 7)
    assert (card.concessions, card.on_estimate, card.waiting, card.out_of_limits, card.level) == (
        1,
        1,
        5,
        30,
        "tightened",
    )
    (late,) = db.suppliers(start="2026-02-05", end="2026-02-12")
    inertias = np.sqrt(np.array([0.005, 0.004]) ** 2 + 0.002**2 * 29 / 30)
    assert (late.lots, late.level, late.cpi.values) == (2, "tightened", pytest.approx(0.0071 / inertias, rel=1e-4))


def test_a_falling_cpi_and_the_sample_that_the_next_lot_needs():
    db = Database()
    db.set_spec("P", "bore", "10 <ST> σ<=0.005 / I<=0.02")
    db.import_data(lots_at(np.zeros(8), s=np.linspace(0.0015, 0.005, 8)))
    (card,) = db.suppliers()
    # For σ = 0.004, χ²(0.9, n − 1)/χ²(0.05, n − 1) falls under 1.25² at n = 90.
    assert (card.cpi.trend, card.next_sample_size, card.sample_size_for) == ("falling", 90, "bore")


# The same ratio of χ² quantiles falls under 2.5² at n = 8, and under 1.25² at 90.
@pytest.mark.parametrize(
    ("sigmas", "asked", "hardest"),
    [
        ((2, 4, 2), None, ("b", 90)),
        ((4, 4, 2), None, ("a", 90)),
        ((2, 2, 2), 9, ("c", 9)),
        ((2, 4, 2), 95, ("c", 95)),
        ((2, 2, 4), 11, ("c", 90)),
        ((4, 6, 6), None, ("b", None)),
    ],
)
def test_the_next_sample_is_that_of_the_hardest_characteristic(sigmas, asked, hardest):
    db = Database()
    for name in "abc":
        db.set_spec("P", name, "10 <ST> σ<=0.005", sample_size=asked if name == "c" else None)
    db.import_data(pd.concat(lot(s=s / 1000, characteristic=name) for name, s in zip("abc", sigmas, strict=True)))
    (card,) = db.suppliers()
    assert (card.sample_size_for, card.next_sample_size) == hardest
