import numpy as np
import pytest
from scipy import stats

from spcaccept import Specification, check, parse_callout, plan_by_aql, plan_by_ratio, plan_for_lot
from spcaccept.stats.advice import acceptance_chance
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import ACCEPT, judge_population
from tests.helpers import exactly


@pytest.mark.parametrize(
    ("aql", "lq", "beta", "n", "k"),
    [(0.01, 0.06, 0.1, 42, 1.9053), (0.01, 0.05, 0.1, 55, 1.9522), (0.05, 0.15, 0.075, 49, 1.3266)],
)
def test_the_k_method_gives_what_rs_acceptancesampling_does(aql, lq, beta, n, k):
    plan = plan_by_aql(aql, lq, beta=beta)
    curve = {round(point["fraction_defective"], 9): point["p_accept"] for point in plan.oc}
    assert (plan.n, plan.k, curve[aql]) == (n, pytest.approx(k, abs=1e-3), pytest.approx(0.95))
    assert beta - 0.01 < curve[lq] <= beta


@pytest.mark.parametrize(("ratio", "n", "k"), [(1.25, 86, 1.1240), (1.5, 26, 1.2229), (2, 10, 1.3530)])
def test_the_inertial_plan(ratio, n, k):
    plan = plan_by_ratio(ratio)
    assert (plan.n, plan.k) == (n, pytest.approx(k, abs=5e-5))
    assert "does not demonstrate conformity" in plan.message


def test_the_printed_rows_apply_the_plans():
    def verdict(row, limits, mean, s):
        values = exactly(row.sample_size, mean, s)
        return (
            check(values, f"{limits} <ST> {row.clauses}", rule=row.rule, sample_size=row.sample_size)
            .lots[0]
            .characteristics[0]
            .clauses[0]
            .verdict
        )

    row = plan_by_aql(0.01, 0.06).specification
    assert [verdict(row, "<=0", -k, 1) for k in (1.906, 1.904)] == ["accept", "reject"]
    row = plan_by_ratio(1.5, inertia=0.01).specification
    assert [verdict(row, "0", 0, 0.01 * k * (26 / 25) ** 0.5) for k in (1.222, 1.224)] == ["accept", "reject"]


@pytest.mark.parametrize(
    ("callout", "mean", "sigma"),
    [
        ("0 <ST> I<=1", 0, 0.7),
        ("0 <ST> I(w=0.056)<=1", 3, 0.3),
        ("0 <ST> δ<=1 / σ<=1", 0.6, 0.7),
        ("0 ±5 <ST> Ppk>=1.33", 0.2, 0.9),
    ],
)
def test_the_guarded_plan_is_the_smallest_sample_that_passes_so_often_in_simulation(callout, mean, sigma):
    plan, spec, random = (
        plan_for_lot(callout, offset=mean, sigma=sigma),
        Specification(parse_callout(callout)),
        np.random.default_rng(0),
    )
    chances = [acceptance_chance(spec, n, mean, sigma) for n in (plan.n - 1, plan.n)]
    assert (chances[0] < 0.9 <= chances[1], plan.k) == (True, None)
    for n, chance in zip((plan.n - 1, plan.n), chances, strict=True):
        lots = Samples.of(
            n, random.normal(mean, sigma / n**0.5, 100_000), sigma * np.sqrt(random.chisquare(n - 1, 100_000) / (n - 1))
        )
        assert np.mean(judge_population(lots, spec) == ACCEPT) == pytest.approx(chance, abs=0.003)
    passing = [point["p_accept"] for point in plan.oc]
    assert (passing == sorted(passing, reverse=True), passing[4], passing[12] <= 0.0505) == (
        True,
        pytest.approx(chances[1]),
        True,
    )


def test_with_one_limit_the_chance_is_the_noncentral_ts():
    exact = stats.nct.sf(stats.nct.ppf(0.95, 29, 3.99 * 30**0.5), 29, 5.01 * 30**0.5)
    assert acceptance_chance(Specification(parse_callout("<=5.01 <ST> Ppk>=1.33")), 30, 0, 1) == pytest.approx(
        exact, abs=5e-4
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--aql 1 --lq 6", "not a percentage"),
        ("--aql 0.06 --lq 0.01", "must be above --aql"),
        ("--aql 0.01", "--aql with --lq"),
        ("--ratio 1.5 --power 0.8", "only that form's"),
        ("--ratio 1.000001", "No sample of up to"),
        ("--spec 0<ST>I<=1 --sigma 1.1", "not inside the domain"),
        ("--spec 0±1 --sigma 0.1", "no <ST> clause"),
        ("--spec <=1<ST>Ppk>=1 --sigma 0.1", "its --mean"),
    ],
)
def test_a_plan_that_cannot_be_is_refused(run, flags, message):
    assert message in run("plan", *flags.split(), code=2).stderr


def test_the_command(run):
    assert {"n", "k", "oc"} <= set(run("plan", "--ratio", 2, "--json"))
    printed = run("plan", "--aql", 0.01, "--lq", 0.06).stdout
    assert all(
        words in printed for words in ("Measure 42 pieces", "Ppk>=0.6351, rule estimate, sample_size 42", "95.0%")
    )
