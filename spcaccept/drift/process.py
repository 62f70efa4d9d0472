"""The true mean and sigma behind a series, as well as they were known at each lot."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spcaccept.drift.points import WILD, Points
from spcaccept.drift.room import Room
from spcaccept.drift.runs import Track, follow, recent_median, rough_variance
from spcaccept.spec.domain import Floats
from spcaccept.stats.samples import Bools

# Even a steady process does not hold its sigma to better than about 5%.
_LEAST_ROOT_VARIANCE = 0.001
# Further off than this, a straight line says nothing.
HORIZON = 1000.0
RECENT = 10


@dataclass(frozen=True)
class Course:
    """Straight paths through the plane: the mean, and σ^⅔, now and per lot."""

    mean: Floats
    slope: Floats
    root: Floats
    root_slope: Floats

    def after(self, lots: Floats | float) -> tuple[Floats, Floats]:
        return self.mean + self.slope * lots, np.maximum(self.root + self.root_slope * lots, 0) ** 1.5

    def has_left(self, room: Room, lots: Floats | float) -> Bools:
        """A path that starts outside on the side that it is coming from has not left unless it gets worse."""

        def excess(lots: Floats | float) -> tuple[Floats, Floats]:
            mean, sigma = self.after(lots)
            low, high = room.span(sigma)
            return mean - high, low - mean

        (above, below), (was_above, was_below) = excess(lots), excess(0.0)
        grace_above = np.where(self.slope < 0, np.maximum(was_above, 0), 0)
        grace_below = np.where(self.slope > 0, np.maximum(was_below, 0), 0)
        return ~((above <= grace_above) & (below <= grace_below))

    def lots_inside(self, room: Room) -> Floats:
        """Infinite for a path that is still inside at the horizon."""
        inside, outside = np.zeros_like(self.mean), np.full_like(self.mean, HORIZON)
        for _ in range(20):
            middle = (inside + outside) / 2
            left = self.has_left(room, middle)
            inside, outside = np.where(left, inside, middle), np.where(left, middle, outside)
        return np.where(outside < HORIZON, inside, np.inf)


@dataclass(frozen=True)
class Process:
    """`spread` follows σ^⅔. Where no lot has two readings, `sigma` is the scatter of the readings about their run."""

    points: Points
    recorded: Collection[int]
    mean: Track
    spread: Track
    sigma: Floats
    within_lots: Bools

    @classmethod
    def behind(cls, points: Points, recorded: Collection[int] = ()) -> "Process":
        """`recorded` are the first lots after each tool change or adjustment."""
        precision = np.nan_to_num(1 / (points.root_variance + _LEAST_ROOT_VARIANCE))
        usual = np.fmax(recent_median(points.root), points.rounding ** (2 / 3))
        spread = follow(points.root, precision, usual**2, recorded)
        within = pd.Series(np.where(spread.support > 0, np.abs(spread.level) ** 1.5, np.nan)).ffill().to_numpy()

        known = ~np.isnan(within)
        mean = follow(points.mean, *_precision_of_means(points, np.where(known, usual**1.5, 0)), recorded)
        # A gauge that shows no spread at all proves none.
        shown = np.where(known, np.nan_to_num(points.s), np.abs(np.diff(points.mean, prepend=points.mean[0])))
        varies = np.convolve(shown > 0, np.ones(RECENT))[: len(points)] > 0
        return cls(points, recorded, mean, spread, np.where(known, within, mean.noise) * varies, known)

    def rejections(self) -> Floats:
        """How many of the last lots are rejected, at each lot."""
        return np.convolve(self.points.rejected, np.ones(RECENT))[: len(self.points)]

    def course(self) -> Course:
        """At each lot, with the trends that are beyond doubt. A falling sigma is not counted on."""
        slope = np.where(self.mean.sure, self.mean.slope, 0)
        rise = np.where(self.spread.sure, np.maximum(self.spread.slope, 0), 0)
        return Course(self.mean.level, slope, self.sigma ** (2 / 3), rise)

    def resets(self) -> dict[int, int]:
        """The jumps against wear, by the lot at which each was found, with the lot that it came before."""
        found = {int(at): int(self.mean.start[at]) for at in np.flatnonzero(self.mean.jump)}
        return {at: start for at, start in found.items() if self.mean.jump[at] * self.mean.wear_before(start) < 0}


def _precision_of_means(points: Points, within: Floats) -> tuple[Floats, Floats]:
    """Each lot's weight, 1 for the first lot's size, and the least variance that a lot of weight 1 can have."""
    even = np.ones(len(points))
    between = rough_variance(points.mean, even) - within**2 * recent_median(1 / points.n)
    between = np.maximum(between, points.least_noise**2)
    # One wild reading throws its lot's mean out, and shows in its sigma.
    own = np.where(points.s > WILD * within, points.s, within) ** 2 / points.n
    weight = (between + within**2 / points.n[0]) / (between + own)
    least = np.maximum(own, points.least_noise**2) * weight
    if within.all():
        return weight, least
    # Single readings show a rise in spread only by how they scatter of late.
    recent = rough_variance(points.mean, even, 0.65)
    risen = (within == 0) & (recent > 2.5 * rough_variance(points.mean, even, lots=200))
    return weight, np.where(risen & (np.arange(len(points)) >= RECENT), np.maximum(recent, least), least)
