"""Whether lots that are poured together still meet their callout."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spcaccept.chains.assembly import pivots
from spcaccept.spec.domain import Clause, Floats, OffsetClause, clauses_of
from spcaccept.spec.specification import Specification
from spcaccept.stats.bounds import Interval
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import allowed, decide, measure


@dataclass(frozen=True)
class Mixture:
    """Each clause comes with its statistic and the rank of its verdict."""

    mean: float
    sigma: float
    clauses: list[tuple[Clause, Interval, int]]


def _mixed(shares: Floats, means: Floats, sigmas: Floats) -> Samples:
    """The distance between the lots' means becomes spread."""
    mean = shares @ means
    return Samples.of(2, mean, np.sqrt(shares @ (sigmas**2 + (means - mean) ** 2)), whole=True)


def mixture(lots: Samples, shares: Sequence[float], spec: Specification) -> Mixture:
    """Bounds are by the same pivots as an assembly's. A coarse gauge's lots may each be off by half a step."""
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
        low, high = (tail, tail / 4) if np.isinf(allowed(clause)[1]) else (tail / 4, tail)
        low = tail if isinstance(clause, OffsetClause) else low
        lower, upper = np.quantile(values, low, axis=1).min(), np.quantile(values, 1 - high, axis=1).max()
        bounds = Interval(estimate, np.minimum(lower, estimate), np.maximum(upper, estimate))
        judged.append((clause, bounds, int(decide(clause, bounds, spec.rule)[0])))
    return Mixture(float(best.mean[0]), float(best.sigma[0]), judged)
