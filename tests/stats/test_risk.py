"""The promise itself: a normal lot on the edge of its domain is accepted at most 5% of the time."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.risk import DOMAINS, edge_rates, rounded_rate
from spcaccept import Specification, parse_callout
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import ACCEPT, REJECT, UNDECIDED, judge_population

SIZES = (3, 4, 5, 7, 10, 15, 20, 30, 50, 100)


def ceiling(rate, draws):
    """Four standard errors: over some 1,500 points, chance alone passes it about once in 20 seeds."""
    return rate + 4 * np.sqrt(rate * (1 - rate) / draws)


@pytest.mark.parametrize("name", DOMAINS)
def test_lots_on_the_edge_are_accepted_at_most_5_percent_of_the_time(name):
    # The noncentral t makes each draw of a Ppk dearer.
    draws = 2500 if "Ppk" in DOMAINS[name].callout or "SM" in DOMAINS[name].callout else 20_000
    rates = np.array([edge_rates(DOMAINS[name], n, draws) for n in SIZES])
    accepted, rejected = rates[..., ACCEPT], rates[..., REJECT]
    assert accepted.max() <= ceiling(0.05, draws)
    # Far more draws stand behind the mean, which would show a small bias all along the edge.
    assert accepted.mean() <= ceiling(0.05, draws * accepted.size)
    # A rule that accepts nothing would pass the above.
    assert accepted.max() >= 0.04
    # Where two clauses meet, each spends its own 5% on rejecting.
    assert rejected.max() <= ceiling(0.10 if DOMAINS[name].corner else 0.066, draws)


def test_the_simulation_sees_the_risk_of_the_estimate_rule():
    assert edge_rates(DOMAINS["inertia"], 10, 4000, rule="estimate")[:, ACCEPT].min() > 0.45


@pytest.mark.parametrize("n", [3, 10, 30, 100])
@pytest.mark.parametrize("step", [0.7, 1.5, 3.0])
def test_a_coarse_gauge_does_not_raise_the_risk(n, step):
    assert rounded_rate(n, step, 2000) <= ceiling(0.05, 2000)


@pytest.mark.parametrize("n", SIZES)
def test_the_ppk_rule_turns_exactly_where_the_noncentral_t_leaves_5_percent(n):
    # Simulation cannot tell 5.0% from 5.3% at this cost; the distribution itself can.
    turn = stats.nct.isf(0.05, n - 1, 3.99 * n**0.5) / n**0.5
    lots = Samples.of(n, 9 - turn * np.array([1 + 1e-6, 1 - 1e-6]), 1)
    assert judge_population(lots, Specification(parse_callout("-99..9 <ST> Ppk>=1.33"))).tolist() == [ACCEPT, UNDECIDED]
