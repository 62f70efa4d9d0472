"""Numbers for people: no exponents, and enough digits to show which side of a limit they are on."""

import math
from functools import lru_cache

import numpy as np

from spcaccept.spec.domain import SLACK


def plain(value: float, digits: int | None = None) -> str:
    """To so many significant digits, or as few as give the same float back."""
    if digits is not None and digits < 15 and 1e-4 <= abs(value) < 1:
        # The usual case, in which Python gives the same digits several times faster than NumPy.
        return f"{value:.{digits}g}"
    if digits is not None and 1 <= abs(value) < math.inf:
        digits = max(digits, int(math.log10(abs(value))) + 1)
    return np.format_float_positional(value + 0.0, precision=digits, fractional=False, trim="-")


@lru_cache(1024)
def limit_text(limit: float) -> str:
    """A written limit in full; a derived one, such as 0.0071/1.33, to six digits."""
    return plain(limit, 6) if limit != float(plain(limit, 12)) else plain(limit)


def against(value: float, limit: float) -> str:
    """Three digits, or as many more as keep the size of `value` on its side of the printed limit."""
    if abs(abs(value) - limit) <= SLACK * limit:
        return ("-" if value < 0 else "") + limit_text(limit)
    printed = float(limit_text(limit))
    for digits in range(3, 12):
        text = plain(value, digits)
        if (abs(float(text)) - printed) * (abs(value) - limit) > 0:
            return text
    return plain(value, 12)


def mean_text(mean: float, sigma: float | None) -> str:
    """A mean, as finely as the second digit of its sigma."""
    if not sigma or not math.isfinite(sigma):
        return plain(mean, 12)
    return f"{mean:z.{min(max(1 - math.floor(math.log10(sigma)), 0), 15)}f}"


@lru_cache(1024)
def percent(share: float) -> str:
    return f"{plain(100 * share, 4)}%"
