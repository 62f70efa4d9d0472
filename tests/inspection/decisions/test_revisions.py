import pandas as pd
import pytest

from spcaccept import InputError
from tests.helpers import CALLOUT, codes, dump, lot, only

TIGHTER = "10 ±0.021 <ST> I<=0.001"


@pytest.mark.parametrize("placeholder", [None, "10"])
def test_a_lot_is_judged_when_its_specification_arrives(db, placeholder):
    if placeholder:
        db.set_spec("P", "bore", placeholder)
    assert db.import_data(lot()).judged.verdict == "no-spec"
    assert db.set_spec("P", "bore", CALLOUT).judged.verdict == "accept"
    result = only(db.lots(verdict="accept"))
    assert (result.rule, result.confidence, result.method_version, result.looks) == ("guarded", 0.95, 3, 1)


def test_a_late_specification_can_reject_a_lot_that_its_other_characteristics_accepted(db):
    db.set_spec("P", "bore", CALLOUT)
    assert db.import_data(pd.concat([lot(), lot(characteristic="depth")])).judged.verdict == "accept"
    db.set_spec("P", "depth", "5 ±1")
    assert db.lots().verdict == "reject"


def test_a_first_specification_that_names_something_unmeasured_leaves_the_lot_undecided(db):
    db.import_data(lot(characteristic="Bore"))
    assert db.set_spec("P", "bore", CALLOUT).judged.verdict == "undecided"


@pytest.mark.parametrize(("name", "callout", "verdict"), [("bore", TIGHTER, "reject"), ("depth", "5 ±1", "undecided")])
def test_a_revision_leaves_verdicts_standing_until_asked(db, name, callout, verdict):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(lot())
    assert codes(db.set_spec("P", name, callout).judged) == ["verdicts-stand"]
    assert (db.lots().verdict, only(db.lots()).callout, only(db.lots()).revision) == ("accept", CALLOUT, 1)

    done = db.set_spec("P", name, callout, rejudge=True, reason="drawing B")
    assert (done.added, done.judged.verdict) == ((), verdict)
    history = db.show("L1").lots[0].history
    assert [(past.verdict, past.reason) for past in history] == [("accept", None), (verdict, "drawing B")]


def test_new_readings_are_judged_by_the_revision_in_force_and_say_so(db):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(lot())
    db.set_spec("P", "bore", TIGHTER)
    report = db.import_data(lot(seed=1)).judged
    assert (report.verdict, only(report).revision, codes(report)) == ("reject", 2, ["newer-revision"])


def test_an_unchanged_specification_adds_nothing(db, url):
    db.set_spec("P", "bore", CALLOUT, sample_size=30, resolution=0.001)
    db.import_data(lot())
    before = dump(url)
    assert db.set_spec("P", "bore", "10 +/-0,021 (ST) i<0,00710", rejudge=True).added == ()
    assert dump(url) == before


def test_settings_carry_over_until_cleared(db):
    db.set_spec("P", "bore", CALLOUT, unit="mm", sample_size=30, confidence=0.99)
    db.set_spec("P", "bore", TIGHTER)
    db.set_spec("P", "bore", TIGHTER, unit="", sample_size=0)
    specs = [revision.specification for revision in db.specs(history=True)]
    assert [(s.unit, s.sample_size, s.confidence) for s in specs] == [("mm", 30, 0.99)] * 2 + [(None, None, 0.99)]
    assert [revision.number for revision in db.specs()] == [3]


def test_a_table_with_one_bad_row_stores_none(db, write):
    with pytest.raises(InputError, match=r"specs.csv, line 3: Bad callout at column 9"):
        db.add_specs(write(f"part,characteristic,callout\nP,bore,{CALLOUT}\nP,depth,10 <ST> X<1\n", "specs.csv"))
    assert db.specs() == []
