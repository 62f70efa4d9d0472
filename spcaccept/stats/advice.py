"""How many pieces to measure."""

import math
from bisect import bisect_left
from dataclasses import replace

import numpy as np
from scipy import special

from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import Floats, PpkClause, SigmaClause, clauses_of, max_sigma, piece_span
from spcaccept.spec.specification import Specification
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import ACCEPT, UNDECIDED, judge_population

# Advice is approximate, and round sizes let lots share their quantiles.
SIZES = (
    *range(2, 10),
    10,
    12,
    15,
    *range(20, 50, 5),
    *range(50, 101, 10),
    120,
    150,
    200,
    250,
    300,
    400,
    500,
    700,
    1000,
)
TYPICAL_SHARE = 0.8


def pieces_to_decide(lots: Samples, spec: Specification) -> Floats:
    """The next of `SIZES` at which the same mean and sigma would get a verdict; NaN if none would."""
    sizes = np.array([*SIZES, np.nan])
    low, high = np.searchsorted(SIZES, lots.n, side="right"), np.full(len(lots.n), len(SIZES))
    while (searching := low < high).any():
        middle = (low + high)[searching] // 2
        decided = judge_population(replace(lots.take(searching), n=sizes[middle]), spec) != UNDECIDED
        high[searching] = np.where(decided, middle, high[searching])
        low[searching] = np.where(decided, low[searching], middle + 1)
    return sizes[low]


def acceptance_chance(spec: Specification, n: int, mean: float, sigma: float) -> float:
    """How often a sample of n from this normal lot passes the clauses, to about 0.01."""
    # A Fibonacci lattice spreads its points evenly over the quantiles of the sample's mean and sigma.
    index = np.arange(610)
    u, v = (index + 0.5) / 610, (index * 377 % 610 + 0.5) / 610
    means = mean + sigma / math.sqrt(n) * special.ndtri(u)
    sigmas = sigma * np.sqrt(special.chdtri(n - 1, v) / (n - 1))
    return float(np.mean(judge_population(Samples.of(n, means, sigmas), spec) == ACCEPT))


def pieces_for_typical_lot(spec: Specification) -> int | None:
    """The size at which a well-centred lot with 80% of the allowed sigma passes 9 times in 10.

    None where the clauses put no limit on sigma, or no size in `SIZES` will do.
    """
    mean = _well_centred(spec.callout)
    sigma = TYPICAL_SHARE * float(max_sigma(spec.callout, np.array([mean]))[0])
    if not 0 < sigma < math.inf:
        return None
    first = bisect_left(SIZES, True, key=lambda n: acceptance_chance(spec, n, mean, sigma) >= 0.9)
    return SIZES[first] if first < len(SIZES) else None


def _well_centred(callout: Callout) -> float:
    if callout.target is not None:
        return callout.target
    # With one limit there is no centre: stand where the Ppk clause allows as much as any sigma clause.
    clauses = clauses_of(callout)
    ppk = max((c.limit for c in clauses if isinstance(c, PpkClause)), default=1.0)
    away = 3 * ppk * min((c.limit for c in clauses if isinstance(c, SigmaClause)), default=1.0)
    lower, upper = piece_span(callout)
    if math.isfinite(lower):
        return lower + away
    return upper - away if math.isfinite(upper) else 0.0
