import numpy as np
import pandas as pd
import pytest
from scipy import stats

from spcaccept import ReadOptions, Specification, check, parse_callout
from spcaccept.stats.advice import acceptance_chance, pieces_for_typical_lot
from spcaccept.stats.digits import against
from tests.helpers import CALLOUT, codes, exactly, lot, only


@pytest.mark.parametrize(
    ("readings", "callout", "verdict", "words"),
    [
        (exactly(30, 10.001, 0.002), "10 <ST> I<=0.0064", "accept", "Inertia is at most 0.00283 (95% confidence)"),
        (exactly(30, 10.011, 0.0005), "10 <ST> I<=0.0064", "reject", "main cause is a mean 0.011 above target"),
        (exactly(50, 10.002, 0.008), "10 <ST> I<=0.0064", "reject", "at least 0.00689 (95% confidence)"),
        (exactly(50, 10.002, 0.008), "10 <ST> I<=0.0064", "reject", "main cause is spread"),
        (exactly(10, 9.992, 0.001), "10 <ST> δ<=0.007", "reject", "Offset is at least 0.00742 below target"),
        (exactly(10, 9.992, 0.001), "10 <ST> δ<=0.0082", "undecided", "as low as -0.00858"),
        (
            exactly(10, 9.992, 0.001),
            "10 <ST> δ<=0.0078",
            "undecided",
            "fails the limit of ±0.0078, but could be as high",
        ),
        (exactly(5, 10.001, 0.002), "10 ±0.015 <ST> Ppk>=1.33", "undecided", "2.33, which meets the limit of 1.33"),
        (exactly(30, 10.001, 0.002), "10 ±0.015 <ST> Cpk>=1.33", "accept", "Cpk is judged on the overall sigma"),
        (exactly(30, 10, 0.00639), "10 <ST> σ<=0.0064", "undecided", "too near the edge"),
        (exactly(59, 10, 0.002), "10 ±0.02", "accept", "at most 4.95% of the lot is outside"),
        ([0.0350001, 0.02], "<=0.035", "reject", "0.0350001 is over the upper limit of 0.035"),
        ([0.8, 0.6], "0.7 ±0.1", "accept", "all 2 readings are inside"),
        ([10.0], CALLOUT, "undecided", "One reading"),
        ([10.03], CALLOUT, "reject", "1 of 1 reading is outside"),
        ([10.0, 11.0], "10", "no-spec", "no limits or clauses"),
    ],
)
def test_the_verdict_comes_with_one_sentence_on_why(readings, callout, verdict, words):
    result = only(check(readings, callout))
    assert result.verdict == verdict
    assert words.lower() in result.reason.lower()
    assert result.reason.endswith(".")
    assert ". " not in result.reason


def test_one_piece_outside_rejects_a_lot_whose_clauses_pass():
    result = only(check(np.r_[exactly(200, 10, 0.001), 10.0211], CALLOUT))
    assert (result.verdict, result.clauses[0].verdict, result.out_of_limits) == ("reject", "accept", 1)
    assert "outlier" in result.flags


def test_the_estimate_rule_decides_what_the_guarded_rule_cannot_and_says_so():
    readings = exactly(10, 10, 0.007)
    assert check(readings, CALLOUT).verdict == "undecided"
    report = check(readings, CALLOUT, rule="estimate")
    assert (report.verdict, codes(report)) == ("accept", ["shared-risk"])
    assert "risk is shared" in only(report).reason


@pytest.mark.parametrize("callout", [CALLOUT, "10 ±0.021"])
def test_too_small_a_sample_is_never_accepted(callout):
    result = only(check(exactly(20, 10, 0.001), callout, sample_size=33))
    assert (result.verdict, result.pieces_needed) == ("undecided", 33)
    assert "33 pieces" in result.reason


def test_too_small_a_sample_can_still_be_rejected():
    assert check(exactly(20, 10.015, 0.001), CALLOUT, sample_size=33).verdict == "reject"


def test_the_advised_size_decides_the_lot_and_a_much_smaller_one_does_not():
    # For a sigma clause the smallest deciding size has a closed form.
    smallest = next(n for n in range(2, 999) if 0.8 * np.sqrt((n - 1) / stats.chi2.ppf(0.05, n - 1)) <= 1)
    result = only(check(exactly(10, 0, 0.8), "<ST> σ<=1"))
    assert smallest <= result.pieces_needed <= 1.25 * smallest
    assert f"about {result.pieces_needed} pieces in all" in result.reason


def test_advice_never_asks_for_more_pieces_than_the_lot_has():
    assert "whole lot of 25" in only(check(exactly(10, 0, 0.8), "<ST> σ<=1", options=ReadOptions(lot_size=25))).reason


def test_a_ppk_of_1_67_passes_1_33_as_often_as_the_noncentral_t_says():
    spec = Specification(parse_callout("<=5.01 <ST> Ppk>=1.33"))

    def power(n):
        return stats.nct.sf(stats.nct.ppf(0.95, n - 1, 3.99 * n**0.5), n - 1, 5.01 * n**0.5)

    assert acceptance_chance(spec, 30, 0, 1) == pytest.approx(power(30), abs=0.01)
    assert power(pieces_for_typical_lot(spec)) > 0.89 > power(int(0.8 * pieces_for_typical_lot(spec)))


def test_a_whole_lot_estimates_nothing():
    readings = exactly(10, 10.002, 0.007)
    result = only(check(readings, CALLOUT, whole_lot=True))
    assert result.verdict == "accept"
    assert "whole lot" in result.reason
    for name, value in {"sigma": readings.std(), "inertia": np.sqrt(np.mean((readings - 10) ** 2))}.items():
        assert list(vars(result.statistics[name]).values()) == pytest.approx([value] * 3)


def test_a_whole_lot_exactly_on_its_limit_is_accepted():
    assert 10.007 - 10 != 0.007
    for side in (10.007, 9.993):
        assert (
            check([side - 0.001, side + 0.001], "10 <ST> δ<=0.007", whole_lot=True, resolution=0.001).verdict
            == "accept"
        )


def test_a_lot_size_never_makes_a_lot_whole():
    report = check(lot(10, s=0.007, lot_size=10), CALLOUT)
    assert (report.verdict, codes(report)) == ("undecided", [])
    assert codes(check(lot(10, s=0.007, lot_size=9), CALLOUT)) == ["lot-size-too-small"]


@pytest.mark.parametrize(
    "table", [lot(10, s=0.007, lot_size=11), pd.concat([lot(10, s=0.007), lot(2).assign(value=np.nan)])]
)
def test_a_lot_with_unmeasured_pieces_is_not_whole_whatever_is_claimed(table):
    report = check(table, CALLOUT, whole_lot=True)
    assert report.verdict == "undecided"
    assert "not-whole-lot" in codes(report)


def test_identical_readings_have_no_spread_and_no_ppk():
    result = only(check([10.01] * 50, "10 ±0.05 <ST> I<=0.02"))
    assert (result.verdict, result.flags) == ("accept", ("no-spread", "coarse-gauge"))
    assert (result.statistics["sigma"].estimate, result.statistics["ppk"].estimate) == (0, None)
    floor = 0.01 / np.sqrt(12)
    assert result.statistics["sigma"].upper == pytest.approx(floor * np.sqrt(49 / stats.chi2.ppf(0.05, 49)))
    assert result.statistics["offset"].upper == pytest.approx(0.015 + stats.t.ppf(0.95, 49) * floor / np.sqrt(50))


@pytest.mark.parametrize("whole_lot", [False, True])
@pytest.mark.parametrize("clause", ["I<=0.001", "σ<=0.001", "δ<=0.001", "Ppk>=10", "Pp>=10"])
def test_a_coarse_gauge_neither_accepts_nor_rejects_what_it_cannot_see(write, clause, whole_lot):
    # A lot with sigma 0.0001 right on target gives these readings, and so does one 0.004 off.
    result = only(check(write("value\n" + "10.00\n" * 30), f"10 ±0.02 <ST> {clause}", whole_lot=whole_lot))
    assert result.verdict == "undecided"
    assert "finer gauge" in result.reason


def test_the_resolution_is_the_specifications_else_the_finest_place_in_the_file(write):
    file = write("lot,value\n" + "A,10\n" * 30 + "B,10.0010\n")
    first = check(file, CALLOUT).lots[0].characteristics[0]
    assert (first.resolution, first.verdict) == (0.0001, "accept")
    assert check(file, CALLOUT, resolution=0.02).lots[0].verdict == "undecided"


def test_flags_explain_and_do_not_decide():
    ordered = only(check(np.sort(exactly(30, 10, 0.002)), CALLOUT))
    assert (ordered.verdict, ordered.flags) == ("accept", ("sorted",))
    assert (ordered.statistics["cp"], ordered.statistics["cpk"]) == (None, None)
    skewed = check(10 + np.random.default_rng(3).exponential(0.001, 200), CALLOUT)
    assert (skewed.verdict, codes(skewed)) == ("accept", ["non-normal"])
    assert only(check([9.999, 10.0, 10.001], CALLOUT)).flags == ()


@pytest.mark.parametrize(
    ("value", "limit", "text"),
    [
        (0.0071004, 0.0071, "0.0071004"),
        (1.32996, 1.33, "1.32996"),
        (0.004123, 0.0071, "0.00412"),
        (12345.6, 9, "12346"),
    ],
)
def test_a_value_never_looks_equal_to_a_limit_that_it_is_not(value, limit, text):
    assert against(value, limit) == text
