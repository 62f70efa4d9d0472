import tempfile
from datetime import datetime
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcaccept import InputError, ReadOptions, Specification, check, parse_callout
from spcaccept.formats.delivery import TEXTS
from spcaccept.formats.readers import read_data
from spcaccept.grouping import as_text
from spcaccept.inspection.intake.file_limits import specs_in
from spcaccept.reports.aqdef import to_aqdef
from tests.formats.samples import AQDEF, VALUES, lines
from tests.helpers import CALLOUT, cells, limits, lot, said


@pytest.mark.parametrize(
    "content",
    [AQDEF + VALUES, (AQDEF + VALUES).replace("\n", "\r\n").encode("utf-16"), (AQDEF + VALUES).encode("utf-8-sig")],
)
def test_value_lines_carry_time_and_batch_and_the_name_does_not_matter(read, content):
    delivery = read(content, "export.txt")
    assert set(cells(delivery, "part", "supplier", "lot", "unit", "measured_at")) == {
        ("HUB", "Acme", "L7", "mm", "2026-04-03T10:05:00")
    }
    assert cells(delivery, "serial", "value") == [("S1", 10.01), ("S2", 10.02), ("S1", 0.01), ("S2", 0.02)]
    assert limits(delivery) == {"Bore": "10 +0.03/-0.02", "Flatness": "<=0.05"}


@pytest.mark.parametrize("given", [["a.dfd"], ["a.DFX"], ["a.DFX", "a.dfd"], ["a.dfd", "a.DFX"]])
def test_either_half_of_a_pair_brings_the_other(write, given):
    write(AQDEF, "a.dfd")
    write(VALUES, "a.DFX")
    (delivery,) = read_data(given, ReadOptions())
    assert (len(delivery.readings), [source.name for source in delivery.sources]) == (4, ["a.DFX", "a.dfd"])


def test_values_under_another_name_need_their_description_named(write):
    write(AQDEF, "1.dfd")
    with pytest.raises(InputError, match=r"Give the one \.dfd"):
        check(write(VALUES, "2.dfx"))
    assert check(["1.dfd", "2.dfx"]).verdict == "accept"


def test_k_lines_address_readings_and_carry_nothing_over(read):
    values = "K0001/1 1\nK0006/1 #A\nK0001/1 2\nK0001 3|4\nK0014/1/2 second\nK0006/0/3 B\nK0004/2/0 4/3/26 1:05 pm\n"
    assert cells(read(AQDEF + lines(values)), "lot", "serial", "measured_at", "value") == [
        ("A", "", "", 1),
        ("lot", "second", "", 2),
        ("B", "", "", 3),
        ("lot", "", "2026-04-03T13:05:00", 4),
    ]


def test_excluded_readings_are_told_with_their_values_and_dummies_never_count(read):
    delivery = read(AQDEF + lines("10.01|0~255\n10.5~290|0~256\n"))
    assert cells(delivery, "value") == [(10.01,)]
    assert "1 reading that the file excludes with attribute 290: Bore 10.5" in said(delivery, "excluded-readings")


def test_a_characteristic_with_limits_and_no_readings_holds_the_lot_back(write):
    assert check(write(AQDEF + lines("10.01~0~~~#L7\n"))).to_frame()[["lot", "verdict"]].to_numpy().tolist() == [
        ["L7", "accept"],
        ["L7", "undecided"],
    ]


def test_characteristics_of_one_name_are_never_pooled(read):
    content = "K0100 3\nK2002/0 D\nK2001/1 a\nK2001/2 b\nK2001/3 b\n" + lines("1|2|3\n")
    assert cells(read(content), "characteristic") == [("D (a)",), ("D (b) (#2)",), ("D (b) (#3)",)]


def test_padded_digits_do_not_hide_a_coarse_gauge(write):
    content = "K0100 1\nK2002 D\n" + lines("1.00100000000000E+0001~0\n" * 30)
    assert check(write(content), "10.01 <ST> I<=0.002").verdict == "undecided"


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ("1|2|3\n", "line 14: .* characteristic 3"),
        ("K0001/0 1\n", "line 14: K0001/0"),
        ("K0001/1 1\n1O.0~0\n", "line 15: '1O.0' is not a number"),
        ("K0001/1=5\n", "line 14: .* not a K-line"),
        ("K0002/1 255\n", "line 14: .* does not have"),
    ],
)
def test_a_broken_line_is_refused(read, values, message):
    with pytest.raises(InputError, match=message):
        read(AQDEF + lines(values))


NAME = st.text("aZ09 #/()éÃ©Ω-", min_size=1, max_size=8).map(str.strip).filter(lambda name: name.strip("/ "))
NUMBER = st.sampled_from(["", "1", "42"])


@st.composite
def records(draw):
    def few():
        return st.sampled_from(draw(st.lists(NAME, min_size=1, max_size=2)))

    time = st.datetimes(datetime(1971, 1, 1), datetime(2199, 1, 1)).map(lambda t: t.isoformat(timespec="seconds"))
    columns = {"part": few(), "supplier": few(), "lot": few(), "characteristic": few(), "unit": st.just("mm")}
    columns |= {"serial": NAME | st.just(""), "subgroup": NUMBER, "operator": NUMBER, "gauge": NUMBER, "cavity": NUMBER}
    columns |= {"measured_at": time | st.just(""), "value": st.floats(-1e9, 1e9), "resolution": st.just(0.001)}
    table = pd.DataFrame(draw(st.lists(st.fixed_dictionaries(columns), min_size=1, max_size=12)))
    callouts = st.sampled_from([CALLOUT, "24 0/-0.05", "-1..0", "<=0", ">=120 <ST> Ppk>=1", "5 <ST> T=5.1 / I<=1"])
    names = sorted(set(zip(table["part"], table["characteristic"], strict=True)))
    return table, {name: Specification(parse_callout(draw(callouts)), "mm") for name in names}


@settings(max_examples=80)
@given(records())
def test_what_is_exported_reads_back_the_same(record):
    table, specs = record
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "out.dfq").write_bytes(to_aqdef(table, specs)[0])
        (delivery,) = read_data(Path(folder, "out.dfq"), ReadOptions())

    def by_cell(rows):
        return rows.sort_values(["part", "supplier", "lot", "characteristic"], kind="stable")[[*TEXTS, "value"]]

    assert (
        by_cell(as_text(delivery.readings).dropna(subset="value")).to_numpy().tolist()
        == by_cell(table).to_numpy().tolist()
    )

    def meaning(spec):
        return spec.callout.lower, spec.callout.target, spec.callout.upper, spec.callout.terms, spec.unit

    assert {name: meaning(spec) for name, spec in specs_in([delivery]).items()} == {
        name: meaning(spec) for name, spec in specs.items()
    }


def test_export_gives_the_same_verdicts_and_says_what_it_cannot_carry(db, url, run):
    db.set_spec("P", "bore", CALLOUT, unit="mm")
    microns = (
        lot(lot="a name of over 14 characters", unit="µm", operator="Ana").eval("value = value * 1000 + 12").round(2)
    )
    db.import_data(pd.concat([lot(operator=""), microns]))
    warnings = run("export", "--out", "all.dfq", "--db", url, "--json")["warnings"]
    assert [warning["code"] for warning in warnings] == ["name-too-long", "not-exported"]
    assert Path("all.dfq").read_bytes().startswith(b"K0100 1\r\nK1001/1 P\r\n")
    columns = ["lot", "verdict", "n", "mean", "reason"]
    assert check("all.dfq").to_frame()[columns].equals(db.lots().to_frame()[columns])
    assert [file.readings_stored for file in db.import_data("all.dfq").files] == [0]
    assert "no lot 'L9'" in run("export", "--out", "none.dfq", "--lot", "L9", "--db", url, code=2).stderr
    assert ".dfq" in run("export", "--out", "all.pdf", "--db", url, code=2).stderr


@pytest.mark.parametrize(("lower", "callout", "warned"), [("-0.05", "-0.05..0", True), ("10", ">=10", False)])
def test_a_zero_that_is_marked_as_no_limit_is_kept_if_it_could_be_one(read, lower, callout, warned):
    delivery = read(f"K0100 1\nK2002 D\nK2110 {lower}\nK2111 0\nK2121 0\n0.3\n")
    assert (limits(delivery), bool(said(delivery, "doubtful-limits"))) == ({"D": callout}, warned)
