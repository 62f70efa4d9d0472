"""Unbiasing constants of the normal distribution, from their definitions."""

from functools import cache

import numpy as np
from scipy import special

from spcaccept.spec.domain import Floats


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
