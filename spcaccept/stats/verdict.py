"""The decision rules, from one clause up to a lot."""

from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from spcaccept.spec.domain import (
    SLACK,
    Clause,
    Floats,
    InertiaClause,
    OffsetClause,
    PpClause,
    PpkClause,
    SigmaClause,
    clauses_of,
)
from spcaccept.spec.specification import Rule, Specification
from spcaccept.stats import bounds
from spcaccept.stats.bounds import Interval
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
    """The statistic that a clause limits."""
    match clause:
        case InertiaClause():
            return bounds.inertia(lots, clause.target, clause.weight, confidence)
        case OffsetClause():
            return bounds.offset(lots, clause.target, confidence)
        case SigmaClause():
            return bounds.sigma(lots, confidence)
        case PpClause():
            return bounds.sigma(lots, confidence).into(clause.width / 6)
        case PpkClause():
            return bounds.ppk(lots, clause.span, confidence).times(clause.scale)


def allowed(clause: Clause) -> tuple[float, float]:
    """The values of its statistic that satisfy a clause."""
    if isinstance(clause, PpClause | PpkClause):
        return clause.limit * (1 - SLACK), np.inf
    return -clause.limit * (1 + SLACK), clause.limit * (1 + SLACK)


def decide(clause: Clause, statistic: Interval, rule: Rule) -> Ranks:
    """Accept if both bounds satisfy the clause, reject if nothing between them does. NaN does neither."""
    low: Floats = statistic.estimate if rule == "estimate" else statistic.lower
    high: Floats = statistic.estimate if rule == "estimate" else statistic.upper
    least, most = allowed(clause)
    return np.select([(low >= least) & (high <= most), (high < least) | (low > most)], [ACCEPT, REJECT], UNDECIDED)


def judge_clause(clause: Clause, lots: Samples, spec: Specification) -> Ranks:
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
