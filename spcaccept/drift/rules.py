"""Nelson's eight tests for special causes. A pattern is marked on the lot that completes it."""

from collections.abc import Collection

import numpy as np

from spcaccept.spec.domain import Floats
from spcaccept.stats.samples import Bools

# In Nelson's order, so that a rule's number is its place here.
RULES = {
    "beyond-limits": "One lot beyond a limit",
    "nine-one-side": "Nine in a row on one side of the centre",
    "six-trending": "Six in a row rising, or falling",
    "fourteen-alternating": "Fourteen in a row going up and down in turn",
    "two-of-three": "Two of three beyond 2σ on one side",
    "four-of-five": "Four of five beyond 1σ on one side",
    "fifteen-within": "Fifteen in a row within 1σ",
    "eight-outside": "Eight in a row beyond 1σ, on both sides",
}


def _among(flags: Bools, last: int) -> Floats:
    """How many of the last so many are set."""
    return np.convolve(np.r_[flags, 0], np.ones(last))[: len(flags)]


def _in_a_row(flags: Bools, count: int) -> Bools:
    return _among(flags, count) >= count


def broken_rules(values: Floats, z: Floats, numbers: Collection[int]) -> dict[str, Bools]:
    """`z` is each value's distance from the centre, in sigmas."""
    step = np.sign(np.diff(values, prepend=np.nan))
    sides = (z, -z)
    found = (
        np.abs(z) > 3,
        np.any([_in_a_row(side > 0, 9) for side in sides], axis=0),
        _in_a_row(step > 0, 5) | _in_a_row(step < 0, 5),
        _in_a_row(step * np.r_[np.nan, step[:-1]] < 0, 12),
        np.any([(side > 2) & (_among(side > 2, 3) >= 2) for side in sides], axis=0),
        np.any([(side > 1) & (_among(side > 1, 5) >= 4) for side in sides], axis=0),
        _in_a_row(np.abs(z) < 1, 15),
        _in_a_row(np.abs(z) > 1, 8) & ~_in_a_row(z > 1, 8) & ~_in_a_row(z < -1, 8),
    )
    return {name: flags for number, (name, flags) in enumerate(zip(RULES, found, strict=True), 1) if number in numbers}
