"""From readings to one row of figures per lot. The normal method needs nothing else of them."""

from itertools import pairwise

import numpy as np
import pandas as pd
from scipy import special

from spcaccept.grouping import Codes
from spcaccept.spec.domain import Floats, Ints
from spcaccept.stats.constants import LARGEST_RANGE_SUBGROUP, range_moments, unbiased_sigmas

_BLOCK = 100_000


def summarise(values: Floats, lot: Codes, lots: int, subgroup: Codes | None = None) -> pd.DataFrame:
    """Figures for lots 0 … `lots` − 1, given each reading's lot and, from 0 up or −1, its subgroup.

    The columns are n, mean, s (with n − 1), minimum, maximum, skewness, kurtosis, sigma_within,
    within_estimator, and sorted_chance: how often shuffled readings would be in order, or 1 if these are not.
    """
    order = None if (lot[1:] >= lot[:-1]).all() else np.argsort(lot, kind="stable")
    starts = np.r_[0, np.cumsum(np.bincount(lot, minlength=lots))]
    # A block of whole lots at a time stays in the cache, and bounds the memory.
    edges = [0, *np.flatnonzero(np.diff(starts[:-1] // _BLOCK)) + 1, lots]
    blocks = []
    for first, stop in pairwise(edges):
        rows = slice(starts[first], starts[stop]) if order is None else order[starts[first] : starts[stop]]
        own = None if subgroup is None else subgroup[rows]
        blocks.append(_of_sorted(values[rows], lot[rows].astype(np.intp) - first, stop - first, own))
    return pd.concat(blocks, ignore_index=True)


def _of_sorted(values: Floats, lot: Ints, lots: int, subgroup: Ints | None) -> pd.DataFrame:
    summary = _moments(values, lot, lots)
    follows = lot[1:] == lot[:-1]
    steps, owner = np.diff(values)[follows], lot[1:][follows]
    moving_range = np.bincount(owner, np.abs(steps), lots) / _above_zero(summary["n"].to_numpy() - 1)
    pooled = np.full(lots, np.nan) if subgroup is None else _pooled(values, lot, lots, subgroup)
    summary["sigma_within"] = np.where(np.isnan(pooled), moving_range / range_moments(2)[0], pooled)
    summary["within_estimator"] = np.where(np.isnan(pooled), "moving-range", "subgroups")

    rises, falls = np.bincount(owner, steps > 0, lots), np.bincount(owner, steps < 0, lots)
    starts = np.flatnonzero(np.r_[True, ~follows | (np.diff(values) != 0)][: len(values)])
    ties = np.bincount(lot[starts], special.gammaln(np.diff(np.r_[starts, len(values)]) + 1), lots)
    chance = 2 * np.exp(ties - special.gammaln(summary["n"].to_numpy() + 1))
    summary["sorted_chance"] = np.where((rises == 0) ^ (falls == 0), chance, 1.0)
    return summary


def _above_zero(divisor: Floats | Ints) -> Floats:
    return np.where(divisor > 0, divisor, np.nan)


def _moments(values: Floats, group: Ints, groups: int) -> pd.DataFrame:
    n = np.bincount(group, minlength=groups)
    minimum, maximum = np.full(groups, np.nan), np.full(groups, np.nan)
    np.fmin.at(minimum, group, values)
    np.fmax.at(maximum, group, values)
    # Measured from the minimum, a large nominal costs no digits and equal readings give exactly 0.
    shifted = values - minimum[group]
    shift = np.bincount(group, shifted, groups) / _above_zero(n)
    centred = shifted - shift[group]
    squares = np.bincount(group, centred * centred, groups)
    z = centred / _above_zero(np.sqrt(squares / _above_zero(n)))[group]
    return pd.DataFrame(
        {
            "n": n,
            "mean": minimum + shift,
            "s": np.sqrt(squares / _above_zero(n - 1)),
            "minimum": minimum,
            "maximum": maximum,
            "skewness": np.bincount(group, z * z * z, groups) / _above_zero(n),
            "kurtosis": np.bincount(group, np.square(z * z), groups) / _above_zero(n),
        }
    )


def _pooled(values: Floats, lot: Ints, lots: int, subgroup: Ints) -> Floats:
    """The subgroups' unbiased sigmas, each weighted by its precision; NaN for a lot with none."""
    named = subgroup >= 0
    stride = int(subgroup.max(initial=0)) + 1
    keys, index = np.unique(lot[named] * stride + subgroup[named], return_inverse=True)
    groups = _moments(values[named], index, len(keys)).assign(lot=keys // stride)
    groups = groups[groups["n"] > 1]
    n = groups["n"].to_numpy()
    ranges = (groups["maximum"] - groups["minimum"]).to_numpy()
    sigma, weight = unbiased_sigmas(n, groups["s"].to_numpy(), ranges, n <= LARGEST_RANGE_SUBGROUP)
    owner = groups["lot"].to_numpy()
    return np.bincount(owner, weight * sigma, lots) / _above_zero(np.bincount(owner, weight, lots))
