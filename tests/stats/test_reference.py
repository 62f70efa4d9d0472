"""Against figures from elsewhere: published ones, and SciPy's distributions used directly."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

from spcaccept import ReadOptions, check
from spcaccept.stats.constants import c4, range_moments
from spcaccept.stats.flags import grubbs_limit, normality_p
from spcaccept.stats.quantiles import noncentrality
from spcaccept.stats.summary import summarise
from tests.helpers import exactly, only


def test_every_reference_verdict_and_bound_agrees(shared):
    cases = json.loads((shared / "cases/verdicts.json").read_text(encoding="utf-8"))["cases"]
    assert len(cases) >= 42
    for case in cases:
        # The cases are summaries with no piece outside, which some of them could not have as readings.
        readings = exactly(case["n"], case["mean"], case["s"])
        result = only(check(readings, case["callout"]))
        worst = max((clause.verdict for clause in result.clauses), key=["accept", "undecided", "reject"].index)
        assert (worst if result.out_of_limits else result.verdict) == case["verdict"], case
        for name, expected in case["statistics"].items():
            assert vars(result.statistics[name]) == pytest.approx(expected, rel=2e-3, abs=1e-12), (case, name)


@pytest.mark.parametrize("name", ["Mavro", "Michelso", "NumAcc1", "NumAcc2", "NumAcc3", "NumAcc4"])
def test_nist_certified_means_and_sigmas_to_8_digits(shared, write, name):
    certified = json.loads((shared / "public/EXPECTED.json").read_text(encoding="utf-8"))[f"reference/{name}.dat"]
    data = re.split(r"Data: Y\s+-+", (shared / f"public/reference/{name}.dat").read_text())[1]
    result = only(check(write("value" + data)))
    assert result.n == certified["n"]
    assert result.mean == pytest.approx(float(certified["certified_mean"]), rel=1e-14)
    assert result.statistics["sigma"].estimate == pytest.approx(float(certified["certified_sd"]), rel=1e-8)


def test_piston_ring_capability_is_that_of_qcc(shared):
    rings = pd.read_csv(shared / "public/reference/pistonrings.txt", sep=r"\s+").head(125)
    options = ReadOptions(columns={"value": "diameter", "subgroup": "sample"})
    result = only(check(rings, "73.95..74.05", confidence=0.975, options=options))
    assert result.within_estimator == "subgroups"
    assert vars(result.statistics["cp"]) == pytest.approx({"estimate": 1.703, "lower": 1.491, "upper": 1.915}, abs=1e-3)
    assert result.statistics["cpk"].estimate == pytest.approx(1.663, abs=1e-3)


def test_constants_match_their_closed_forms():
    assert range_moments(2) == pytest.approx((2 / np.sqrt(np.pi), np.sqrt(2 - 4 / np.pi)), rel=1e-9)
    assert range_moments(3)[0] == pytest.approx(3 / np.sqrt(np.pi), rel=1e-9)
    assert c4(np.array([2.0, 3.0])) == pytest.approx([np.sqrt(2 / np.pi), np.sqrt(np.pi) / 2])


def test_within_sigma_is_unbiased_for_unequal_subgroups_and_ignores_their_means():
    random, lots = np.random.default_rng(1), 4000
    subgroup = np.tile(np.repeat([0, 1, 2, 3], [1, 3, 8, 14]), lots)
    summary = summarise(random.normal(100 * subgroup, 2), np.repeat(np.arange(lots), 26), lots, subgroup)
    assert summary["sigma_within"].mean() == pytest.approx(2, rel=0.01)


def test_moving_ranges_stay_inside_their_lot_when_rows_are_interleaved():
    summary = summarise(np.array([1.0, 50, 3, 50, 2, 56]), np.array([0, 1, 0, 1, 0, 1]), 2)
    assert summary["sigma_within"].tolist() == pytest.approx([1.5 / 1.128379, 3 / 1.128379])


@pytest.mark.parametrize("n", [8, 20, 200])
def test_the_normality_test_is_scipys(n):
    values = np.random.default_rng(n).lognormal(0, 0.4, (25, n))
    summary = summarise(values.ravel(), np.repeat(np.arange(25), n), 25)
    ours = normality_p(*(summary[name].to_numpy(dtype=float) for name in ("n", "skewness", "kurtosis")))
    assert ours == pytest.approx(stats.normaltest(values, axis=1).pvalue, rel=1e-6)


def test_one_normal_sample_in_a_hundred_has_an_outlier():
    z = np.abs(stats.zscore(np.random.default_rng(2).standard_normal((50_000, 12)), axis=1, ddof=1))
    assert np.mean(z.max(axis=1) > grubbs_limit(np.array([12.0]))) == pytest.approx(0.01, abs=0.002)


@pytest.mark.parametrize("n", [2, 5, 30, 5000])
@pytest.mark.parametrize("t", [-1500.0, -40.0, 0.0, 7.0, 999.0, 1500.0])
@pytest.mark.parametrize("q", [0.025, 0.95])
def test_the_noncentrality_holds_on_both_sides_of_its_approximation(n, t, q):
    ratios = np.sqrt(stats.chi2.ppf((np.arange(20_000) + 0.5) / 20_000, n - 1) / (n - 1))
    exact = optimize.brentq(lambda lam: stats.norm.cdf(t * ratios - lam).mean() - q, -1e4, 1e4)
    assert noncentrality(np.array([float(n)]), np.array([t]), q)[0] == pytest.approx(exact, rel=1e-3)


def test_a_huge_ppk_has_the_bounds_of_its_sigma():
    result = only(check(exactly(30, 10, 1e-9), "10 ±1 <ST> Ppk>=1.33"))
    assert result.verdict == "accept"
    assert result.statistics["ppk"].lower == pytest.approx(np.sqrt(stats.chi2.ppf(0.05, 29) / 29) / 3e-9, rel=1e-5)


@pytest.mark.parametrize("q", [0.95, 0.025, 0.9999, 0.00005])
@pytest.mark.parametrize("n", [2, 5, 30, 1000])
def test_the_noncentrality_has_the_risk_asked_for_even_far_in_a_tail(n, q):
    t = np.sinh(np.linspace(-4, 7, 45))
    found = special.nctdtr(n - 1, noncentrality(np.full(45, float(n)), t, q), t)
    assert np.minimum(found, 1 - found) == pytest.approx(min(q, 1 - q), rel=1e-3)
