"""How many pieces to measure."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy import special

from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import Floats, clauses_of, is_inside, max_sigma, min_sigma, piece_span
from spcaccept.spec.specification import Specification
from spcaccept.stats.methods import method_for
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import UNDECIDED, judge_population
from spcaccept.stats.zone import Window, accepted_region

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
_SLICES = 200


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
    """How often a sample of n from this normal lot passes the clauses: the chance of its mean, integrated over s."""
    error, df = sigma / math.sqrt(n), n - 1
    window = Window(mean - 8 * error, mean + 8 * error, sigma * math.sqrt(special.chdtri(df, 1e-10) / df))
    share = 0.0

    def chance_under(s: float) -> float:
        return float(special.chdtr(df, df * (s / sigma) ** 2))

    def even_chances(lowest: float, highest: float) -> Floats:
        nonlocal share
        too_narrow = chance_under(lowest) if min_sigma(spec.callout) else 0.0
        share = (chance_under(highest) - too_narrow) / _SLICES
        chances = too_narrow + share * (np.arange(_SLICES) + 0.5)
        return sigma * np.sqrt(2 * special.gammaincinv(df / 2, chances) / df)

    region = accepted_region(spec, window, n, even_chances)
    if region is None:
        return 0.0
    return share * float(
        np.sum(special.ndtr((region.right - mean) / error) - special.ndtr((region.left - mean) / error))
    )


@lru_cache(maxsize=4096)
def pieces_for(spec: Specification, mean: float, sigma: float, at_least: int = 0) -> int | None:
    """The first of `SIZES` at which such a lot passes 9 times in 10, or `at_least` if that is more."""
    if not (method_for(spec).is_normal and is_inside(spec.callout, mean, sigma)):
        return None

    def enough(n: int) -> bool:
        return acceptance_chance(spec, n, mean, sigma) >= 0.9

    # One trial often spares the search.
    if (below := bisect_right(SIZES, at_least)) and enough(SIZES[below - 1]):
        return at_least
    first = bisect_left(SIZES, True, lo=below, key=enough)
    return SIZES[first] if first < len(SIZES) else None


def pieces_for_typical_lot(spec: Specification) -> int | None:
    """The size at which a well-centred lot with 80% of the allowed sigma passes 9 times in 10.

    None where the clauses put no limit on sigma, or no size in `SIZES` will do.
    """
    mean = _well_centred(spec.callout)
    sigma = TYPICAL_SHARE * float(max_sigma(spec.callout, np.array([mean]))[0])
    return pieces_for(spec, mean, sigma)


def _well_centred(callout: Callout) -> float:
    if callout.target is not None:
        return callout.target
    # With one limit there is no centre: stand where the Ppk clause allows as much as any sigma clause.
    clauses = clauses_of(callout)
    ppk = max((clause.piece_ppk for clause in clauses if clause.piece_ppk is not None), default=1.0)
    caps = (float(clause.max_sigma(np.zeros(1))[0]) for clause in clauses if clause.piece_ppk is None)
    away = 3 * ppk * min(filter(math.isfinite, caps), default=1.0)
    lower, upper = piece_span(callout)
    if math.isfinite(lower):
        return lower + away
    return upper - away if math.isfinite(upper) else 0.0
