"""The few quantities that every statistical method can bound. Each kind of clause states its statistic in these."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Interval:
    """An estimate for each lot, between two bounds. Each bound is one-sided; NaN means that it is undefined."""

    estimate: Floats
    lower: Floats
    upper: Floats

    def times(self, factor: float) -> "Interval":
        """This statistic times a positive factor."""
        return Interval(self.estimate * factor, self.lower * factor, self.upper * factor)

    def into(self, numerator: float) -> "Interval":
        """`numerator` over this statistic."""
        return Interval(*(ratio(numerator, part) for part in (self.estimate, self.upper, self.lower)))


def ratio(numerator: float | Floats, denominator: Floats) -> Floats:
    """Infinite or NaN where the denominator is 0, without a warning."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return numerator / denominator


class Quantities(Protocol):
    """What a method can say of some lots. Where it cannot bound a quantity it gives NaN, which decides nothing."""

    def offset(self, target: float) -> Interval:
        """The mean less `target`, with its sign."""

    def sigma(self) -> Interval:
        """The standard deviation."""

    def inertia(self, target: float, weight: float) -> Interval:
        """√(σ² + wδ²), where δ is the offset from `target`."""

    def ppk(self, span: tuple[float, float]) -> Interval:
        """The distance from the mean to the nearer end of `span`, over three sigmas."""
