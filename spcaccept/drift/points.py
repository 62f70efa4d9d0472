"""A series as the mathematics sees it: one summary per lot, oldest first."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from spcaccept.spec.domain import Floats, Ints
from spcaccept.stats.samples import COARSE_BELOW, Bools

# So many times the usual sigma is no chance variation.
WILD = 5.0


@dataclass(frozen=True)
class Points:
    """`s` and `range` are NaN for a lot of one reading."""

    n: Floats
    mean: Floats
    s: Floats
    range: Floats
    resolution: Floats
    rejected: Bools

    @classmethod
    def of(
        cls,
        n: ArrayLike,
        mean: ArrayLike,
        s: ArrayLike = np.nan,
        range: ArrayLike = np.nan,
        resolution: ArrayLike = 0,
        rejected: ArrayLike = False,
    ) -> "Points":
        """Broadcast the arguments against each other."""
        given = (np.atleast_1d(np.asarray(a, dtype=float)) for a in (n, mean, s, range, resolution, rejected))
        n, mean, s, range, resolution, rejected = np.broadcast_arrays(*given)
        s, range = (np.where(n > 1, spread, np.nan) for spread in (s, range))
        return cls(n, mean, s, range, np.nan_to_num(resolution), rejected != 0)

    def __len__(self) -> int:
        return len(self.n)

    def take(self, which: Ints | slice) -> "Points":
        return Points(*(getattr(self, field.name)[which] for field in fields(self)))

    @cached_property
    def rounding(self) -> Floats:
        """The sigma of rounding, by the finest step so far: a lone 10.0 may have been written 10."""
        step = np.minimum.accumulate(self.resolution)
        return np.asarray(np.maximum(step / np.sqrt(12), 1e-12 * np.abs(self.mean) + 1e-100))

    @cached_property
    def least_noise(self) -> Floats:
        """The scatter that rounding alone may give a mean. It averages out only where the readings vary."""
        varied = self.s >= self.rounding * np.sqrt(12) * COARSE_BELOW
        return np.asarray(self.rounding / np.where(varied, np.sqrt(self.n), 1))

    @cached_property
    def root(self) -> Floats:
        """An unbiased and nearly normal estimate of σ^⅔, even from two readings (Wilson and Hilferty)."""
        return np.asarray(np.maximum(self.s, self.rounding) ** (2 / 3) / (1 - self.root_variance))

    @cached_property
    def root_variance(self) -> Floats:
        """Of `root`, relative to its square."""
        return np.asarray(2 / (9 * np.where(self.n > 1, self.n - 1, np.nan)))
