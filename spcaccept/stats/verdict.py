"""The decision rules, from one clause up to a lot."""

from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from spcaccept.spec.clause import Clause
from spcaccept.spec.domain import SLACK, Floats, clauses_of
from spcaccept.spec.quantities import Interval
from spcaccept.spec.specification import Rule, Specification
from spcaccept.stats.bounds import NormalQuantities
from spcaccept.stats.methods import require_normal
from spcaccept.stats.samples import Samples


class Verdict(StrEnum):
    """In rising order of precedence: a lot takes the last that any of its characteristics has."""

    NO_SPEC = "no-spec"
    ACCEPT = "accept"
    UNDECIDED = "undecided"
    REJECT = "reject"


# In arrays a verdict is its rank, so that verdicts combine by taking the maximum.
Ranks = NDArray[np.int64]
NO_SPEC, ACCEPT, UNDECIDED, REJECT = range(4)
VERDICTS = [verdict.value for verdict in Verdict]
# Among several lots, the one that most needs attention first.
BY_URGENCY = (Verdict.REJECT, Verdict.UNDECIDED, Verdict.NO_SPEC, Verdict.ACCEPT)


def measure(clause: Clause, lots: Samples, confidence: float) -> Interval:
    """The statistic that a clause limits, for normal lots that are known only by their n, mean and sigma."""
    return clause.statistic(NormalQuantities(lots, confidence))


def allowed(clause: Clause) -> tuple[float, float]:
    """The least and the most that a clause allows its statistic to be."""
    if clause.limit_is_minimum:
        return clause.limit * (1 - SLACK), np.inf
    most = clause.limit * (1 + SLACK)
    return -most if clause.has_sign else -np.inf, most


def decide(clause: Clause, statistic: Interval, rule: Rule) -> Ranks:
    """Accept if both bounds satisfy the clause, reject if nothing between them does. NaN does neither."""
    low: Floats = statistic.estimate if rule == "estimate" else statistic.lower
    high: Floats = statistic.estimate if rule == "estimate" else statistic.upper
    least, most = allowed(clause)
    return np.select([(low >= least) & (high <= most), (high < least) | (low > most)], [ACCEPT, REJECT], UNDECIDED)


def judge_clause(clause: Clause, lots: Samples, spec: Specification) -> Ranks:
    """The verdict that samples with these figures would get. Real lots go through `judge.judge`."""
    require_normal(spec, "a verdict from a mean and sigma alone")
    return decide(clause, measure(clause, lots, spec.confidence), spec.rule)


def judge_population(lots: Samples, spec: Specification) -> Ranks:
    """The verdict of all the clauses together."""
    ranks = np.full(len(lots.n), ACCEPT)
    for clause in clauses_of(spec.callout):
        ranks = np.maximum(ranks, judge_clause(clause, lots, spec))
    return ranks


def fewest_pieces(spec: Specification) -> int:
    """The smallest sample that can accept a lot."""
    return max(spec.sample_size or 1, 2 if spec.callout.terms else 1)
