"""Quantiles of the normal-theory distributions, each computed once per distinct sample size."""

from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev
from scipy import special

from spcaccept.spec.domain import Floats

ANGLES = np.linspace(0, np.pi / 2, 64)
# SciPy's noncentral t takes time in proportion to the noncentrality, and minutes when that is huge.
_LARGE = 1000.0
_PANEL = 0.4
_NODES = chebyshev.chebpts1(8)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1))


def student(n: Floats, q: float | Floats) -> Floats:
    """The q quantile of Student's t for samples of n; NaN below 2."""
    return np.asarray(special.stdtrit(n - 1, q))


def sigma_factor(n: Floats, q: float) -> Floats:
    """c such that σ ≤ c·s with probability q."""
    sizes, index = np.unique(n, return_inverse=True)
    freedom = np.where(sizes > 1, sizes - 1, np.nan)
    return np.asarray(np.sqrt(freedom / special.chdtri(freedom, q))[index])


def noncentrality(n: Floats, t: Floats, q: float) -> Floats:
    """λ such that the noncentral t (n − 1, λ) has probability q below t."""
    result = np.full_like(t, np.nan)
    exact = (np.abs(t) <= _LARGE) & (n > 1)
    result[exact] = _interpolated(n[exact], t[exact], q)
    # λ is a quantile of t·s/σ − Z. Far out, the two terms' spreads add in quadrature.
    far = np.isfinite(t) & ~np.isfinite(result)
    ratio = 1 / np.where(t[far] > 0, sigma_factor(n[far], q), sigma_factor(n[far], 1 - q))
    z = special.ndtri(q)
    result[far] = t[far] - np.sign(z) * np.hypot(z, t[far] * (ratio - 1))
    return np.where(np.isinf(t) & (n > 1), t, result)


def _interpolated(n: Floats, t: Floats, q: float) -> Floats:
    """SciPy solves for each λ afresh. It is smooth in asinh t, where a short polynomial per panel has six digits."""
    place = np.arcsinh(t) / _PANEL
    panel = np.floor(place)
    keys, index = np.unique(n + 1j * panel, return_inverse=True)
    table = np.array([_panel(int(key.real), int(key.imag), q) for key in keys.tolist()]).reshape(-1, len(_NODES))
    return np.asarray(chebyshev.chebval(2 * (place - panel) - 1, table[index].T, tensor=False))


@lru_cache(maxsize=1 << 16)
def _panel(n: int, panel: int, q: float) -> Floats:
    t = np.sinh(_PANEL * (panel + (_NODES + 1) / 2))
    found = special.nctdtrinc(n - 1, q, t)
    # Far in a tail that is rough, with several times the risk asked for. The distribution itself is exact, and
    # nearly straight on a normal scale, so a few Newton steps mend it.
    for _ in range(4):
        nudge = 1e-4 * (1 + np.abs(found) / np.sqrt(n))
        here, there = (special.ndtri(special.nctdtr(n - 1, at, t)) for at in (found, found + nudge))
        with np.errstate(divide="ignore", invalid="ignore"):
            step = (special.ndtri(q) - here) * nudge / (there - here)
        found = found + np.where(np.isfinite(step), step, 0)
    return np.asarray(_TO_COEFFICIENTS @ found)


@lru_cache(maxsize=8192)
def tangent_slopes(n: int, weight: float, q: float) -> Floats:
    """a·k(φ, q) at each of `ANGLES`: the factor on s in the exact bound of that tangent line."""
    if n < 2:
        return np.full_like(ANGLES, np.nan)
    c = sigma_factor(np.array([float(n)]), q)[0]
    a = np.sqrt(weight) * np.cos(ANGLES[:-1])
    r = np.sin(ANGLES[:-1]) / a
    k = np.full_like(r, np.nan)
    exact = np.sqrt(n) * r <= _LARGE
    k[exact] = special.nctdtrit(n - 1, np.sqrt(n) * r[exact], q) / np.sqrt(n)
    z = special.ndtri(q)
    k = np.where(np.isfinite(k), k, r + np.sign(z) * np.hypot(z / np.sqrt(n), r * (c - 1)))
    return np.append(a * k, c)
