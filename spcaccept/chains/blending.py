"""Whether lots that are poured together still meet their callout."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spcaccept.chains.assembly import pivots
from spcaccept.chains.edges import unmodelled_term
from spcaccept.errors import InputError
from spcaccept.spec.clause import Clause
from spcaccept.spec.domain import Floats, clauses_of
from spcaccept.spec.quantities import Interval
from spcaccept.spec.specification import Specification
from spcaccept.stats.methods import require_normal
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import decide, measure


class JudgedClause(NamedTuple):
    clause: Clause
    statistic: Interval
    rank: int  # Of its verdict.


@dataclass(frozen=True)
class Mixture:
    """The lots as one population."""

    mean: float
    sigma: float
    clauses: list[JudgedClause]


def _mixed(shares: Floats, means: Floats, sigmas: Floats) -> Samples:
    """The distance between the lots' means becomes spread."""
    mean = shares @ means
    return Samples.of(2, mean, np.sqrt(shares @ (sigmas**2 + (means - mean) ** 2)), whole=True)


def require_blendable(spec: Specification) -> None:
    """Refuse a method or a kind of clause for which a mixture's bounds are not known to hold."""
    require_normal(spec, "a blend")
    if term := unmodelled_term(spec.callout):
        raise InputError(f"A blend cannot model the clause {term}. Measure the mixed lot.", code="clause-not-modelled")


def mixture(lots: Samples, shares: Sequence[float], spec: Specification) -> Mixture:
    """Bounds are by the same pivots as an assembly's. A coarse gauge's lots may each be off by half a step."""
    require_blendable(spec)
    weights = np.array(shares) / sum(shares)
    best = _mixed(weights, lots.mean[:, None], lots.sigma[:, None])
    sigmas, errors = np.array([pivots(lots.take(np.array([i])), i) for i in range(len(weights))]).transpose(1, 0, 2)
    apart = np.where(lots.mean >= best.mean, 1, -1)
    plays = (lots.play * way for way in ((1, -1, apart) if lots.coarse.any() else (0,)))
    drawn = [_mixed(weights, (lots.mean + play)[:, None] + errors, sigmas) for play in plays]

    judged, tail = [], 1 - spec.confidence
    for clause in clauses_of(spec.callout):
        values = [measure(clause, each, spec.confidence).estimate for each in drawn]
        estimate = measure(clause, best, spec.confidence).estimate
        # Uncertain means only ever add spread, so the bound that could reject spends less of its risk.
        if clause.has_sign:
            low, high = tail, tail
        elif clause.limit_is_minimum:
            low, high = tail, tail / 4
        else:
            low, high = tail / 4, tail
        lower, upper = np.quantile(values, low, axis=1).min(), np.quantile(values, 1 - high, axis=1).max()
        bounds = Interval(estimate, np.minimum(lower, estimate), np.maximum(upper, estimate))
        judged.append(JudgedClause(clause, bounds, int(decide(clause, bounds, spec.rule)[0])))
    return Mixture(float(best.mean[0]), float(best.sigma[0]), judged)
