import pandas as pd
import pytest

from spcaccept import InputError, ReadOptions, check
from tests.helpers import codes, dump, lot, only, said

REPORT = "part,lot,characteristic,unit,LSL,USL,1,2\nP,{lot},bore,µm,9900,{upper},10010,10050\n"


@pytest.fixture
def report(write):
    return lambda lot="L1", upper=10100: write(REPORT.format(lot=lot, upper=upper), f"{lot}.csv")


def test_check_uses_the_files_limits_unless_it_is_given_others(report):
    assert (only(check(report())).callout, only(check(report())).verdict) == ("9900..10100", "accept")
    ours = check(report(), "10 ±0.02", spec_unit="mm")
    assert ours.verdict == "reject"
    assert "the file has 9900..10100 µm, the specification 10 ±0.02 mm" in said(ours, "limits-differ")


def test_files_that_disagree_on_limits_are_not_judged_by_either(report):
    with pytest.raises(InputError, match=r"L2.csv, line 2: the limits of bore are 9900..10200 here"):
        check([report(), report("L2", 10200)])


def test_a_stored_specification_wins_even_when_asked_to_adopt(db, report):
    db.set_spec("P", "bore", "10 ±0.02", unit="mm")
    judged = db.import_data(report(), adopt_specs=True).judged
    assert (judged.verdict, len(db.specs(history=True))) == ("reject", 1)
    assert "limits-differ" in codes(judged)


def test_equal_limits_in_another_unit_are_no_difference(db, report):
    db.set_spec("P", "bore", "10 ±0.1 <ST> I<=1", unit="mm")
    assert "limits-differ" not in codes(db.import_data(report()).judged)


def test_a_files_limits_are_stored_only_when_asked_and_then_judge_what_waited(db, report):
    first = db.import_data(report()).judged
    assert (first.verdict, db.specs()) == ("no-spec", [])
    assert "--adopt-specs" in said(first, "limits-unused")
    assert db.import_data(report(), adopt_specs=True).judged.verdict == "accept"
    (revision,) = db.specs()
    assert (revision.specification.unit, revision.reason, only(db.lots()).n) == ("µm", "Adopted from L1.csv", 2)


def test_a_callout_without_a_unit_never_judges_two(db, url):
    db.set_spec("P", "bore", ">=9.9")
    db.import_data(lot(unit="mm"))
    before = dump(url)
    # 9,000 µm would pass a bare >=9.9.
    microns = lot(mean=9000, lot="L2", unit="µm")
    for judge in (lambda: db.import_data(microns), lambda: check(pd.concat([lot(unit="mm"), microns]), ">=9.9")):
        with pytest.raises(InputError, match="in 'mm' and in 'µm'"):
            judge()
    assert dump(url) == before


def test_names_match_in_any_letter_case_unless_the_case_tells_them_apart(db):
    db.set_spec("Hub", "bore", "10 ±1")
    assert db.import_data(lot(part="HUB", characteristic="Bore")).judged.verdict == "accept"
    both = pd.concat([lot(part="Hub", lot="L2", characteristic=name, seed=1) for name in ("bore", "BORE")])
    assert [c.verdict for c in db.import_data(both).judged.lots[0].characteristics] == ["accept", "no-spec"]


def test_a_mapping_is_saved_by_name_and_used_again(run, write, url):
    write("Heat;D;Temp\n7;10,01;20\n", "a.csv")
    write("Heat;D;Temp\n8;10,02;21\n", "b.csv")
    how = (
        "--column",
        "lot=Heat",
        "--column",
        "value=D",
        "--part",
        "P",
        "--characteristic",
        "bore",
        "--supplier",
        "Acme",
    )
    run("import", "a.csv", *how, "--lot-size", 9, "--save-mapping", "acme", "--dry-run", "--db", url)
    assert "no mapping 'acme'" in run("import", "b.csv", "--mapping", "acme", "--db", url, code=2).stderr
    run("import", "a.csv", *how, "--lot-size", 9, "--save-mapping", "acme", "--db", url)
    (found,) = run("import", "b.csv", "--mapping", "acme", "--part", "Q", "--db", url, "--json")["lots"]
    assert [found[key] for key in ("part", "supplier", "lot", "lot_size")] == ["Q", "Acme", "8", None]
    run("check", "b.csv", "--mapping", "acme", "--spec", "10 ±0.1", "--save-mapping", "copy", "--db", url)
    saved = run("mappings", "--db", url, "--json")["mappings"]
    assert saved["copy"] == saved["acme"]
    assert ReadOptions(**saved["acme"]).columns == {"lot": "Heat", "value": "D"}
