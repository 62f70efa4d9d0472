"""Estimates with confidence bounds, for normal lots. Each bound is one-sided; NaN means that it is undefined."""

from dataclasses import dataclass

import numpy as np

from spcaccept.spec.domain import Floats
from spcaccept.spec.quantities import Interval, ratio
from spcaccept.stats.quantiles import ANGLES, noncentrality, sigma_factor, student, tangent_slopes
from spcaccept.stats.samples import Samples

# So that their lines at every angle stay in the processor's cache.
_LOTS_AT_ONCE = 250


def offset(lots: Samples, target: float, confidence: float) -> Interval:
    """d ± t·s/√n."""
    d = lots.mean - target
    sampling = ratio(student(lots.n, confidence) * lots.most_sigma, np.sqrt(lots.n))
    reach = np.where(lots.whole, 0, sampling) + lots.play
    return Interval(d, d - reach, d + reach)


def sigma(lots: Samples, confidence: float) -> Interval:
    """s·√((n − 1)/χ²)."""
    low, high = (np.where(lots.whole, 1, sigma_factor(lots.n, q)) for q in (1 - confidence, confidence))
    return Interval(lots.sigma, lots.least_sigma * low, lots.most_sigma * high)


def inertia(lots: Samples, target: float, weight: float, confidence: float) -> Interval:
    """√(σ² + wδ²), unbiased in the square, with bounds by the tangent method.

    The statistic is the largest of the lines √w·cos φ·|δ| + sin φ·σ, and each line has an exact
    noncentral-t bound. The largest of those is at least the bound of the line that touches the true
    point, so it holds its confidence for every n, δ and σ.
    """
    d = np.abs(lots.mean - target)
    share = np.where(lots.whole, 1, np.maximum(1 - ratio(weight, lots.n), 0))
    estimate = np.sqrt(np.where(share > 0, share * lots.sigma**2, 0) + weight * d**2)

    near, far = np.maximum(d - lots.play, 0), d + lots.play
    tail = (1 - confidence) / (4 if weight > 1 else 2)
    # The true tangent may fall between two angles of the grid.
    upper = _tangents(lots.n, far, lots.most_sigma, weight, confidence) / np.cos(ANGLES[1] / 2)
    lower = _tangents(lots.n, near, lots.most_sigma, weight, tail)
    floor = np.sqrt(lots.least_sigma**2 + weight * near**2)
    lower = np.where(lots.coarse, np.minimum(lower, floor), lower)
    ceiling = np.sqrt(lots.most_sigma**2 + weight * far**2)
    return Interval(estimate, np.where(lots.whole, floor, lower), np.where(lots.whole, ceiling, upper))


def _tangents(n: Floats, d: Floats, s: Floats, weight: float, q: float) -> Floats:
    sizes, index = np.unique(n, return_inverse=True)
    slopes = np.array([tangent_slopes(int(size), weight, q) for size in sizes]).reshape(-1, len(ANGLES))
    best, on_d = np.empty_like(d), np.sqrt(weight) * np.cos(ANGLES)
    for start in range(0, len(d), _LOTS_AT_ONCE):
        some = slice(start, start + _LOTS_AT_ONCE)
        best[some] = (on_d * d[some, None] + slopes[index[some]] * s[some, None]).max(axis=1, initial=0)
    return best


def ppk(lots: Samples, span: tuple[float, float], confidence: float) -> Interval:
    """Distance to the nearer end of `span` over 3s, with exact noncentral-t bounds."""
    width = span[1] - span[0]
    distance = np.minimum(lots.mean - span[0], span[1] - lots.mean)
    near, far = distance - lots.play, np.minimum(distance + lots.play, width / 2)
    # Beyond a limit the ratio is negative, and less spread makes it worse.
    worst = ratio(near, 3 * np.where(near >= 0, lots.most_sigma, lots.least_sigma))
    best = ratio(far, 3 * np.where(far > 0, lots.least_sigma, lots.most_sigma))
    tail = (1 - confidence) / (2 if np.isfinite(width) else 1)
    root = 3 * np.sqrt(lots.n)
    lower, upper = (
        np.where(lots.whole, value, noncentrality(lots.n, root * value, q) / root)
        for value, q in ((worst, confidence), (best, tail))
    )
    return Interval(ratio(distance, 3 * lots.sigma), lower, upper)


@dataclass(frozen=True)
class NormalQuantities:
    """The `Quantities` of these lots. Normal theory needs only n, mean and sigma, so the lots may be imagined ones."""

    lots: Samples
    confidence: float

    def offset(self, target: float) -> Interval:
        return offset(self.lots, target, self.confidence)

    def sigma(self) -> Interval:
        return sigma(self.lots, self.confidence)

    def inertia(self, target: float, weight: float) -> Interval:
        return inertia(self.lots, target, weight, self.confidence)

    def ppk(self, span: tuple[float, float]) -> Interval:
        return ppk(self.lots, span, self.confidence)
