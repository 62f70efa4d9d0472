import doctest
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import spcaccept
from spcaccept import InputError, check
from spcaccept.inspection.verdicts import findings
from spcaccept.stats import summary
from tests.helpers import CALLOUT, codes, lot, lots_at, only

SPECS = f"part,characteristic,callout,rule,confidence\nP,bore,{CALLOUT},,99%\nP,depth,5 ±1,Estimate,0.9\n"


def test_importing_the_package_and_its_command_line_loads_no_heavy_library():
    code = "import sys, spcaccept.cli; print({'numpy', 'pandas', 'sqlalchemy', 'streamlit'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_every_public_name_resolves():
    assert [getattr(spcaccept, name).__name__ for name in spcaccept.__all__] == spcaccept.__all__


@pytest.mark.parametrize("function", [spcaccept.check, spcaccept.parse_callout])
def test_docstring_examples_are_true(function):
    assert doctest.testmod(sys.modules[function.__module__]) == (0, 1)


@pytest.mark.parametrize("form", [list, tuple, np.array, pd.Series, np.float32, lambda v: pd.DataFrame({"Value": v})])
def test_readings_come_as_any_flat_sequence(form):
    result = only(check(form([0.8, 0.6, 0.7]), "0.7 ±0.1"))
    assert (result.verdict, result.n, result.maximum) == ("accept", 3, 0.8)


@pytest.mark.parametrize(
    ("data", "words"),
    [([], "no readings"), ([np.nan], "no readings"), ([1, np.inf], "row 2: 'inf'"), ([[1, 2]], "flat"), (3.0, "flat")],
)
def test_unusable_data_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        check(data, CALLOUT)


def test_nan_in_an_array_is_counted_as_missing():
    report = check([10.0, np.nan, None, 10.001], CALLOUT)
    assert only(report).n == 2
    assert "2 readings missing and left out (row 2, 3)" in report.warnings[0].message


def test_a_table_of_specifications_judges_each_characteristic_by_its_own(write):
    table = pd.concat([lot(), lot(mean=5, characteristic="depth"), lot(characteristic="extra"), lot(lot="L2")])
    report = check(table.drop(columns="part"), specs=write(SPECS))
    assert [[(c.verdict, c.confidence) for c in each.characteristics] for each in report.lots] == [
        [("accept", 0.99), ("accept", 0.9), ("no-spec", None)],
        [("accept", 0.99), ("undecided", 0.9)],
    ]
    assert [each.verdict for each in report.lots] == ["accept", "undecided"]
    assert codes(report) == ["no-spec"]


def test_unnamed_readings_are_not_matched_to_one_of_several_specifications(write):
    with pytest.raises(InputError, match="--characteristic"):
        check([10.0], specs=write(SPECS))


def test_two_files_of_one_name_are_not_one_lot(write):
    with pytest.raises(InputError, match="--append"):
        check([write("value\n1\n2\n", "a/lot.csv"), write("value\n3\n4\n", "b/lot.csv")], "0..9")


def test_one_callout_judges_whatever_was_measured_and_says_so():
    report = check(pd.concat([lot(), lot(lot="L2", characteristic="other")]), CALLOUT)
    assert (report.verdict, codes(report)) == ("accept", ["one-callout"])


def test_equal_callouts_keep_their_own_digits():
    written = {"a": "10 ±0.1 <ST> I<=0.01", "b": "10.0 ±0.10 <ST> I<=0.010"}
    specs = {("P", name): spcaccept.Specification(spcaccept.parse_callout(text)) for name, text in written.items()}
    (found,) = spcaccept.check(pd.concat(lot(characteristic=name) for name in written), specs=specs).lots
    assert [(c.callout, c.clauses[0].clause) for c in found.characteristics] == [
        (written["a"], "I<=0.01"),
        (written["b"], "I<=0.010"),
    ]


@pytest.mark.parametrize("shuffled", [False, True])
def test_lots_are_summarised_and_judged_alike_in_blocks_of_any_size(monkeypatch, shuffled):
    table = lots_at(np.linspace(0, 0.01, 9), n=[1, 30, 4] * 3).sample(frac=1, random_state=0)
    table = table if shuffled else table.sort_values("lot")
    whole = spcaccept.check(table, CALLOUT).to_frame()
    monkeypatch.setattr(summary, "_BLOCK", 7)
    monkeypatch.setattr(findings, "_AT_ONCE", 2)
    pd.testing.assert_frame_equal(spcaccept.check(table, CALLOUT).to_frame(), whole, check_exact=True)
    assert whole["mean"].tolist() == pytest.approx(table.groupby("lot", sort=False)["value"].mean().tolist(), abs=1e-12)
