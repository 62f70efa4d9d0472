"""What normal theory needs to know of each lot's sample."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spcaccept.spec.domain import Floats

Bools = NDArray[np.bool_]

# Readings such as 0, 0, 0, 1 put s exactly on half a step; rounding must not pick the side.
COARSE_BELOW = 0.5 * (1 - 1e-6)


@dataclass(frozen=True)
class Samples:
    """Arrays with an entry per lot. `sigma` divides by n − 1, or by n where the lot was measured `whole`."""

    n: Floats
    mean: Floats
    sigma: Floats
    resolution: Floats
    whole: Bools

    @classmethod
    def of(
        cls,
        n: ArrayLike,
        mean: ArrayLike,
        sigma: ArrayLike,
        resolution: ArrayLike = 0,
        whole: ArrayLike = False,
    ) -> "Samples":
        """Broadcast the arguments against each other."""
        given = (np.atleast_1d(np.asarray(a, dtype=float)) for a in (n, mean, sigma, resolution, whole))
        n, mean, sigma, resolution, whole = np.broadcast_arrays(*given)
        return cls(n, mean, sigma, resolution, whole != 0)

    def take(self, which: Bools | NDArray[np.intp]) -> "Samples":
        return Samples(self.n[which], self.mean[which], self.sigma[which], self.resolution[which], self.whole[which])

    @cached_property
    def coarse(self) -> Bools:
        """The gauge's steps are too large to show the spread."""
        return self.sigma < self.resolution * COARSE_BELOW

    @cached_property
    def play(self) -> Floats:
        """How far rounding may have moved the mean."""
        return np.where(self.coarse, self.resolution / 2, 0.0)

    @cached_property
    def most_sigma(self) -> Floats:
        return np.where(self.coarse, np.maximum(self.sigma, self.resolution / np.sqrt(12)), self.sigma)

    @cached_property
    def least_sigma(self) -> Floats:
        """A coarse gauge cannot prove any spread: a tight lot astride two steps shows one too."""
        return np.where(self.coarse, 0.0, self.sigma)
