"""Weighted least squares for one run of lots as it stood at each lot, and for every recent turning point at once.

Three shapes compete: a straight line; a ramp, which is level up to a knee and then sloping; and a step.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spcaccept.spec.domain import Floats

# How many lots back a knee, a step or a break is looked for.
REACH = 40
FEWEST_ON_A_RAMP = 4
_LAGS = np.arange(REACH)


def _over(numerator: Floats, denominator: Floats) -> Floats:
    """0 where there is nothing to divide by."""
    return numerator / np.where(denominator > 1e-9, denominator, np.inf)


class Sums(NamedTuple):
    """Of lots, and of w, wx, wx², wy, wxy and wy²."""

    lots: Floats
    w: Floats
    x: Floats
    xx: Floats
    y: Floats
    xy: Floats
    yy: Floats

    @classmethod
    def running(cls, w: Floats, x: Floats, y: Floats) -> "Sums":
        return cls(*np.cumsum([w > 0, w, w * x, w * x * x, w * y, w * x * y, w * y * y], axis=-1))

    @property
    def mean(self) -> Floats:
        return _over(self.y, self.w)

    @property
    def scatter(self) -> Floats:
        """The sum of squares about the mean."""
        return self.yy - self.y * self.mean


@dataclass(frozen=True)
class Line:
    """y = mean + slope·(x − middle). `gain` is the sum of squares that the slope explains."""

    mean: Floats
    middle: Floats
    slope: Floats
    sxx: Floats
    gain: Floats

    @classmethod
    def through(cls, sums: Sums) -> "Line":
        middle = _over(sums.x, sums.w)
        sxx, sxy = sums.xx - sums.x * middle, sums.xy - sums.y * middle
        slope = np.where(sums.lots > 1, _over(sxy, sxx), 0)
        return cls(np.broadcast_to(sums.mean, slope.shape), middle, slope, sxx, slope * sxy)

    @property
    def now(self) -> Floats:
        """At x = 0, the newest lot."""
        return self.mean - self.slope * self.middle


@dataclass(frozen=True)
class Fits:
    """A row per newest lot. Column k is for a tail of k + 1 lots; `whole` and `line` have one column."""

    whole: Sums
    tail: Sums
    line: Line
    ramps: Line
    ramp_gain: Floats
    step_gain: Floats


def fit(y: Floats, w: Floats, first_row: int) -> Fits:
    """Fit the run `y`, as it stood at each lot from `first_row` on. Keep `y` small, for the squares' sake."""
    rows = np.arange(first_row, len(y))[:, None]
    total = Sums(*(column[rows] for column in Sums.running(w, np.arange(len(y), dtype=float), y)))
    whole = total._replace(
        x=total.x - rows * total.w, xx=total.xx - 2 * rows * total.x + rows**2 * total.w, xy=total.xy - rows * total.y
    )
    back = np.maximum(rows - _LAGS, 0)
    tail = Sums.running(np.where(rows >= _LAGS, w[back], 0), -_LAGS.astype(float), y[back])

    # On a ramp, every lot before the knee stands at the knee's x.
    knee, head = -1 - _LAGS, whole.w - tail.w
    bent = whole._replace(x=tail.x + knee * head, xx=tail.xx + knee**2 * head, xy=tail.xy + knee * (whole.y - tail.y))
    ramps = Line.through(bent)
    before = whole.lots - tail.lots
    ramp_gain = np.where((tail.lots >= FEWEST_ON_A_RAMP) & (before >= 2), ramps.gain, -np.inf)
    step = _over((tail.y - tail.w * whole.mean) ** 2 * whole.w, tail.w * head)
    return Fits(whole, tail, Line.through(whole), ramps, ramp_gain, np.where(before >= 1, step, 0))
