"""What the lots of a baseline say is usual, and the stretch of lots that each baseline governs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spcaccept.drift.points import WILD, Points
from spcaccept.spec.domain import Floats, Ints
from spcaccept.stats.constants import LARGEST_RANGE_SUBGROUP, range_moments, unbiased_sigmas

USUAL_LOTS = 25
FEWEST_LOTS = 2


def moving_sigma(values: Floats) -> float:
    """Mean moving range / d2, which a slow drift hardly inflates."""
    return float(np.abs(np.diff(values)).mean() / range_moments(2)[0]) if len(values) > 1 else np.nan


@dataclass(frozen=True)
class Baseline:
    """Sigmas are NaN where the lots cannot give one."""

    points: Points

    @cached_property
    def grand_mean(self) -> float:
        """Of all the readings."""
        return self._average(self.points.n)

    @cached_property
    def mean(self) -> float:
        """Of the lot means, each by its precision."""
        return self._average(1 / self._relative_variance(self.points.n))

    @cached_property
    def within(self) -> float:
        return self.within_by_range_up_to(LARGEST_RANGE_SUBGROUP)

    @cached_property
    def typical(self) -> "Baseline":
        """Without wild lots, such as one with a slip of the finger, which would widen the limits for good."""
        lots = self.points
        spread = np.fmax(lots.s, lots.rounding)
        usual = np.median(spread[lots.n > 1]) if (lots.n > 1).any() else 0.0
        distance = np.abs(lots.mean - np.median(lots.mean))
        # The upper quartile of a normal distance is 1.15 sigmas.
        scale = np.maximum(np.quantile(distance, 0.75) / 1.15, np.maximum(usual / np.sqrt(lots.n), lots.rounding))
        tame = np.flatnonzero((distance <= WILD * scale) & ~(lots.s > WILD * usual))
        return Baseline(lots.take(tame)) if len(tame) >= FEWEST_LOTS else self

    def within_by_range_up_to(self, largest: float) -> float:
        """The sigma of pieces within a lot: from the ranges of samples up to this size, and from s above it."""
        lots = self.points.take(np.flatnonzero(self.points.n > 1))
        sigma, weight = unbiased_sigmas(lots.n, lots.s, lots.range, lots.n <= largest)
        return float(np.average(sigma, weights=weight)) if len(lots) else np.nan

    def sigma_of_mean(self, n: Floats) -> Floats:
        """How the mean of n readings varies from lot to lot. With equal sizes, the moving-range sigma."""
        own = np.sqrt(self._relative_variance(self.points.n))
        scale = moving_sigma((self.points.mean - self.mean) / own)
        # Equal means differ in their last bits.
        scale *= bool(np.ptp(self.points.mean) > 1e-13 * np.abs(self.mean))
        return np.asarray(scale * np.sqrt(self._relative_variance(n)))

    def _relative_variance(self, n: Floats) -> Floats:
        """A part that is the lot's own, and a part that shrinks as its sample grows."""
        if not self.within > 0:
            return np.ones_like(n)
        sampling = self.within**2 * np.mean(1 / self.points.n)
        return np.asarray(max(moving_sigma(self.points.mean) ** 2 - sampling, 0) + self.within**2 / n)

    def _average(self, weights: Floats) -> float:
        first = self.points.mean[0]
        return float(first + np.average(self.points.mean - first, weights=weights))


@dataclass(frozen=True)
class Stage:
    """The lots charted against one baseline. Alarms can come from `watched_from`, the lot after its last."""

    lots: slice
    baseline: Baseline
    watched_from: int


def stages_of(points: Points, baselines: Sequence[Ints]) -> list[Stage]:
    """Baselines are their lots' positions, in the order stored. Each governs from its first lot on."""
    standing: list[Ints] = []
    for members in baselines:
        if len(members) >= FEWEST_LOTS:
            standing = [*(earlier for earlier in standing if earlier.min() < members.min()), np.sort(members)]
    edges = [0, *(int(members[0]) for members in standing[1:]), len(points)]
    return [
        Stage(slice(edges[i], edges[i + 1]), Baseline(points.take(members)), int(members[-1]) + 1)
        for i, members in enumerate(standing)
    ]
