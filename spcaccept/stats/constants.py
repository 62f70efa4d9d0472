"""Unbiasing constants of the normal distribution, from their definitions."""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy import special

from spcaccept.spec.domain import Floats

# Above this size a range wastes too much of the sample.
LARGEST_RANGE_SUBGROUP = 10


def c4(n: Floats) -> Floats:
    """E[s] / σ."""
    return np.asarray(np.sqrt(2 / (n - 1)) * np.exp(special.gammaln(n / 2) - special.gammaln((n - 1) / 2)))


@cache
def range_moments(n: int) -> tuple[float, float]:
    """d2 and d3: the mean and the standard deviation of the range of n standard normal values."""
    x = np.linspace(-8, 8, 161)
    nodes, weights = np.polynomial.legendre.leggauss(48)
    width, weights = 6 * (nodes + 1), 6 * weights
    inside = special.ndtr(x + width[:, None]) - special.ndtr(x)
    density = np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi)
    wider = 1 - n * np.trapezoid(density * inside ** (n - 1), x)
    mean = float(weights @ wider)
    return mean, float(np.sqrt(weights @ (2 * width * wider) - mean**2))


def range_constants(n: Floats) -> tuple[Floats, Floats]:
    """d2 and d3 for each size; NaN for NaN."""
    sizes, index = np.unique(n, return_inverse=True)
    moments = [range_moments(int(size)) if size > 1 else (np.nan, np.nan) for size in sizes.tolist()]
    d2, d3 = np.array(moments).reshape(-1, 2)[index].T
    return d2, d3


def unbiased_sigmas(n: Floats, s: Floats, ranges: Floats, by_range: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    """Each sample's range / d2 or s / c4, and its precision, by which such estimates are best averaged."""
    (d2, d3), bias = range_constants(np.where(by_range, n, 2)), c4(n)
    precision = np.where(by_range, (d2 / d3) ** 2, bias**2 / np.maximum(1 - bias**2, 0.4 / n))
    return np.where(by_range, ranges / d2, s / bias), precision
