"""A new kind of clause needs only its own class and an entry in the registry."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from spcaccept import CalloutError, Database, InputError, check, parse_callout, plan_for_lot
from spcaccept.figures.floor_tiles import tile
from spcaccept.figures.plots.characteristic import bounds_figure
from spcaccept.figures.plots.control_charts import timeline_figure
from spcaccept.figures.plots.domain import domain_figure
from spcaccept.figures.plots.drift_path import path_figure
from spcaccept.figures.plots.goal import goal_figure, usage
from spcaccept.spec import domain
from spcaccept.spec.clause import Clause, any_mean
from spcaccept.spec.clauses import CLAUSE_KINDS
from spcaccept.spec.specification import Specification
from spcaccept.stats.advice import acceptance_chance
from spcaccept.stats.zone import Window, domain_regions


@dataclass(frozen=True)
class LeastSpread(Clause):
    names: ClassVar = {"spread": "Spread"}
    usage = "Spread"
    limit_is_minimum = True
    has_sign = False
    has_unit = True

    @classmethod
    def of(cls, callout, term):
        return [cls(str(term), "spread", float(term.limit))]

    def statistic(self, lots):
        return lots.sigma()

    @property
    def min_sigma(self):
        return self.limit

    def max_sigma(self, mean):
        return np.full_like(mean, np.inf)

    def span_at(self, sigma):
        return any_mean(sigma >= self.limit)


@dataclass(frozen=True)
class LeastMean(Clause):
    names: ClassVar = {"mean": "Mean"}
    usage = "Mean"
    limit_is_minimum = True
    has_sign = False
    has_unit = True

    @classmethod
    def of(cls, callout, term):
        return [cls(str(term), "mean", float(term.limit))]

    def statistic(self, lots):
        return lots.offset(0)

    @property
    def span(self):
        return self.limit, math.inf

    def max_sigma(self, mean):
        return np.full_like(mean, np.inf)

    def span_at(self, sigma):
        return np.full_like(sigma, self.limit), np.full_like(sigma, np.inf)


@pytest.fixture(autouse=True)
def _registered(monkeypatch):
    monkeypatch.setitem(CLAUSE_KINDS, "spread", LeastSpread)
    monkeypatch.setitem(CLAUSE_KINDS, "mean", LeastMean)
    yield
    parse_callout.cache_clear()
    domain._clauses.cache_clear()


def sample(mean, s, n=20, seed=0):
    values = np.random.default_rng(seed).standard_normal(n)
    return mean + s * (values - values.mean()) / values.std(ddof=1)


def stored(callout, lots):
    db = Database("kinds.db")
    db.set_spec("P", "d", callout)
    rows = [("P", f"L{at:02}", "d", value) for at, values in enumerate(lots) for value in values]
    db.import_data(pd.DataFrame(rows, columns=["part", "lot", "characteristic", "value"]))
    return db


def test_it_parses_prints_and_is_listed():
    assert str(parse_callout("10 (st) SPREAD ≥ 0,5; mean > 9")) == "10 <ST> Spread>=0.5 / Mean>=9"
    with pytest.raises(CalloutError, match="expected >= since spread has a lower limit"):
        parse_callout("10 <ST> spread<=0.5")
    with pytest.raises(CalloutError, match=r"SM\(…\), Spread, Mean or T="):
        parse_callout("10 <ST> range<=0.5")


def test_a_kind_must_declare_its_direction_even_if_it_could_inherit_one():
    declared = {"names": {"x": "X"}, "usage": "X", "has_sign": False, "has_unit": True}
    with pytest.raises(TypeError, match="must declare limit_is_minimum"):
        type("Undeclared", (LeastMean,), declared)


@pytest.mark.parametrize(
    ("clause", "mean", "s", "verdict"),
    [
        ("Spread>=0.5", 10, 0.3, "reject"),
        ("Spread>=0.5", 10, 0.45, "undecided"),
        ("Spread>=0.5", 10, 0.55, "undecided"),
        ("Spread>=0.5", 10, 0.7, "accept"),
        ("Mean>=10", 9.5, 1, "reject"),
        ("Mean>=10", -20, 1, "reject"),
        ("Mean>=10", 10.2, 1, "undecided"),
        ("Mean>=10", 10.5, 1, "accept"),
    ],
)
def test_verdicts_follow_the_textbook_bounds(clause, mean, s, verdict):
    if clause.startswith("Spread"):
        lower, upper = s * np.sqrt(19 / stats.chi2.ppf([0.95, 0.05], 19))
    else:
        lower, upper = mean + stats.t.ppf([0.05, 0.95], 19) * s / math.sqrt(20)
    report = check(sample(mean, s), f"10 <ST> {clause}")
    (result,) = report.lots[0].characteristics
    (found,) = result.clauses
    assert (found.lower, found.upper) == pytest.approx((lower, upper))
    assert (lower >= found.limit, upper < found.limit) == (verdict == "accept", verdict == "reject")
    assert report.verdict == verdict
    assert {"accept": "is at least", "reject": "is at most", "undecided": "could be"}[verdict] in result.reason
    assert (usage(result).most <= 1) == (verdict == "accept")


def test_a_plan_counts_the_samples_that_are_too_narrow():
    def chance(n, sigma):
        return stats.chi2.sf(stats.chi2.ppf(0.95, n - 1) * (0.5 / sigma) ** 2, n - 1)

    plan = plan_for_lot("10 <ST> Spread>=0.5", sigma=0.7)
    assert chance(plan.n - 1, 0.7) < 0.9 <= chance(plan.n, 0.7)
    spec = Specification(parse_callout("10 <ST> Spread>=0.5"))
    assert acceptance_chance(spec, 20, 10, 0.5) == pytest.approx(0.05, abs=1e-4)
    with pytest.raises(InputError, match="not inside the domain"):
        plan_for_lot("10 <ST> Spread>=0.5", sigma=0.4)


@pytest.mark.parametrize("clauses", ["Spread>=0.5 / σ<=0.8", "σ<=0.8 / Spread>=0.5"])
def test_the_drawn_domain_has_its_floor(clauses):
    (region,) = domain_regions(Specification(parse_callout(f"10 <ST> {clauses}")), Window(9, 11, 2))
    assert (region.sigma.min(), region.sigma.max()) == pytest.approx((0.5, 0.8), abs=1e-5)


@pytest.mark.parametrize(
    ("clause", "mean", "s", "advice"),
    [
        ("Spread>=0.5", 10, 0.9, None),
        ("Spread>=0.5", 10, 0.2, "The spread is less than the callout asks for"),
        ("Mean>=10", 11, 0.5, None),
        ("Mean>=10", 9, 0.5, "Raise the mean"),
    ],
)
def test_stored_lots_are_shown_followed_drawn_and_certified(run, clause, mean, s, advice):
    random = np.random.default_rng(1)
    db = stored(f"10 ±6 <ST> {clause}", [random.normal(mean, s, 40) for _ in range(6)])
    (lot,) = db.show("L05").lots
    (series,) = db.drift().series
    assert (lot.verdict, series.forecast.inside) == (("reject", False) if advice else ("accept", True))
    if advice:
        assert series.forecast.correction.message.startswith(advice)
    for figure in (
        bounds_figure(lot.characteristics[0]),
        domain_figure([lot], 0),
        goal_figure(lot, 0),
        path_figure(series),
    ):
        assert figure.data
    assert "nan" not in tile(series, [series])
    run("report", "L05", "--db", "kinds.db", "--out", "lot.pdf")


def test_a_spread_that_falls_out_of_the_domain_is_not_said_to_rise():
    random = np.random.default_rng(0)
    db = stored("10 ±6 <ST> Spread>=0.5", [random.normal(10, 0.9 if at < 26 else 0.2, 30) for at in range(30)])
    (series,) = db.drift().series
    (alarm,) = series.alarms
    assert (alarm.kind, alarm.lot, "risen" in alarm.message) == ("limit", "L26", False)
    assert timeline_figure(series).data


def test_chains_and_blends_refuse_it(run, write):
    db = stored("10 ±6 <ST> Spread>=0.5", [sample(10, 0.9), sample(10, 1)])
    assert "clause-not-modelled" in [notice.code for notice in db.drift().warnings]
    with pytest.raises(InputError) as refusal:
        db.blend("P", "d", {"L00": 1, "L01": 1})
    assert refusal.value.code == "clause-not-modelled"
    chain = '[dimensions.a]\npart = "P"\ncharacteristic = "d"\n[requirements.r]\nterms = {a = 1}\nlimits = [0, 20]\n'
    result = run("chain", "analyze", write(chain, "chain.toml"), "--db", "kinds.db", code=2)
    assert "chain.toml: dimensions.a: a chain cannot model the clause Spread>=0.5." in result.stderr
