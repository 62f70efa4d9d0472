"""A record as format 0003 stored it, in which lots were released on part of what their files say."""

from spcaccept import Database
from tests.helpers import dump, only
from tests.store.dumps import restored


def test_old_verdicts_stand_and_verify_by_their_own_counting():
    db = restored("0003-unjudged")
    verification = db.verify()
    assert (verification.ok, verification.warnings) == (True, ())
    assert {(lot.verdict, lot.disposition, lot.holds) for lot in db.lots().lots} == {("accept", "accept", ())}
    assert (only(db.show("REPEATS")).n, only(db.show("REPEATS")).method_version) == (27, 2)
    again = db.set_spec("RING", "Bore", "10 <ST> I<=0.0065", rejudge=True).judged
    assert (only(again).n, again.verdict, db.verify().ok) == (3, "undecided", True)


def test_recheck_lists_the_lots_that_would_be_held_and_changes_nothing(run, write):
    restored("0003-unjudged").lots()
    before = dump("spcaccept.db")
    found = run("audit", "recheck", "--json", code=1)
    reasons = {lot["lot"]: " ".join(lot["reasons"]) for lot in found["lots"]}
    assert (found["checked"], list(reasons)) == (5, ["visual", "M2", "REPEATS"])
    assert "Visual failed on 1 piece (serial 2)" in reasons["visual"]
    assert "(two.csv, line 4)" in reasons["M2"]
    assert "Bore would be undecided" in reasons["REPEATS"]
    assert "Of 5 accepted or released lots, 3 would be held today." in run("audit", "recheck", code=1).stdout
    assert dump("spcaccept.db") == before

    db = Database()
    file = write(db.source(db.show("visual").lots[0].sources[0].sha256), "visual.csv")
    (lot,) = run("import", file, "--part", "PIN", "--supplier", "Acme", "--json")["lots"]
    assert (lot["verdict"], lot["disposition"], [one["n"] for one in lot["characteristics"]]) == (
        "undecided",
        None,
        [3, 3],
    )
    assert [one.lot for one in db.recheck().lots] == ["M2", "REPEATS"]


def test_the_demo_has_no_hold_and_none_to_find(run):
    run("demo", "--no-dashboard", "--db", "spcaccept.db")
    assert Database().lots(on_hold=True).lots == ()
    assert run("audit", "recheck", "--json") == {"checked": 117, "lots": [], "warnings": []}
