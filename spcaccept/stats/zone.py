"""Where in the (mean, sigma) plane a sample is accepted, and where it escapes rejection.

Both are traced with the function that judges, so a picture cannot contradict a verdict. At any one
sigma, each clause holds on an interval of means around its centre, and bisection finds the ends.
"""

import math
from collections.abc import Callable
from dataclasses import astuple, dataclass
from functools import partial

import numpy as np

from spcaccept.spec.clause import Clause
from spcaccept.spec.domain import Floats, clauses_of
from spcaccept.spec.specification import Specification
from spcaccept.stats.methods import method_for
from spcaccept.stats.samples import COARSE_BELOW, Bools, Samples
from spcaccept.stats.verdict import ACCEPT, UNDECIDED, judge_clause

_Levels = Callable[[float, float], Floats]
_Test = Callable[[Clause, Floats, Floats], Bools]


@dataclass(frozen=True)
class Window:
    """The part of the plane in view: means from `left` to `right`, sigmas from 0 to `top`."""

    left: float
    right: float
    top: float


@dataclass(frozen=True)
class Region:
    """At each `sigma`, the means from `left` to `right`."""

    sigma: Floats
    left: Floats
    right: Floats

    def outline(self) -> tuple[Floats, Floats]:
        """Means and sigmas up the left side and down the right."""
        return np.r_[self.left, self.right[::-1]], np.r_[self.sigma, self.sigma[::-1]]


@dataclass(frozen=True)
class Zones:
    """A coarse gauge widens the bounds below half its step, so `accepted` may come in two pieces."""

    accepted: list[Region]
    not_rejected: Region | None


def zones(spec: Specification, window: Window, *, n: int, resolution: float = 0, whole: bool = False) -> Zones:
    """The zones of the clauses for a sample of n. There are none where a mean and sigma do not settle the verdict."""
    if not method_for(spec).is_normal:
        return Zones([], None)

    def no_worse_than(rank: int, clause: Clause, mean: Floats, sigma: Floats) -> Bools:
        return judge_clause(clause, Samples.of(n, mean, sigma, resolution, whole), spec) <= rank

    step = min(resolution * COARSE_BELOW, window.top)
    bands = [(low, high) for low, high in ((0, step * (1 - 1e-9)), (step, window.top)) if low < high]

    def trace(rank: int) -> list[Region]:
        found = (_region(partial(no_worse_than, rank), clauses_of(spec.callout), window, *band) for band in bands)
        return [region for region in found if region is not None]

    # Wider bounds reject less, so these pieces always meet.
    pieces = [astuple(region) for region in trace(UNDECIDED)]
    return Zones(trace(ACCEPT), Region(*np.hstack(pieces)) if pieces else None)


def domain_regions(spec: Specification, window: Window) -> list[Region]:
    """The domain itself: where a lot is accepted once nothing is left to estimate."""
    return zones(spec, window, n=2, whole=True).accepted


def accepted_region(spec: Specification, window: Window, n: int, levels: _Levels) -> Region | None:
    """For a fine gauge. `levels` takes the least and the greatest sigma accepted, and picks those to trace."""

    def accepted(clause: Clause, mean: Floats, sigma: Floats) -> Bools:
        return judge_clause(clause, Samples.of(n, mean, sigma), spec) <= ACCEPT

    return _region(accepted, clauses_of(spec.callout), window, 0, window.top, levels)


def _for_drawing(low: float, high: float) -> Floats:
    """Closer together near the top, where a half ellipse turns fastest."""
    return np.asarray(low + (high - low) * np.sin(np.linspace(0, np.pi / 2, 70)))


def _region(
    holds: _Test, clauses: tuple[Clause, ...], window: Window, low: float, high: float, levels: _Levels = _for_drawing
) -> Region | None:
    # At sigma 0 a ratio such as Ppk may be 0/0.
    low = max(low, high * 1e-9)
    centres = [np.array([_centre(clause, window)]) for clause in clauses]
    for clause, centre in zip(clauses, centres, strict=True):
        upward = partial(holds, clause, centre)
        if clause.min_sigma:
            # The sigmas that pass may lie clear of both ends of the band.
            tried = np.linspace(low, high, 257)
            if not (passing := upward(tried)).any():
                return None
            low = _edge(upward, tried[passing][:1], np.array([low]))[0]
        elif not upward(np.array([low]))[0]:
            return None
        high = _edge(upward, np.array([low]), np.array([high]))[0]
    sigma = levels(low, high)
    left, right = np.full_like(sigma, window.left), np.full_like(sigma, window.right)
    for clause, centre in zip(clauses, centres, strict=True):
        across = partial(_at_sigma, holds, clause, sigma)
        left = np.maximum(left, _edge(across, centre, np.full_like(sigma, window.left)))
        right = np.minimum(right, _edge(across, centre, np.full_like(sigma, window.right)))
    keep = left <= right
    return Region(sigma[keep], left[keep], right[keep]) if clauses and keep.any() else None


def _at_sigma(holds: _Test, clause: Clause, sigma: Floats, mean: Floats) -> Bools:
    return holds(clause, mean, sigma)


def _centre(clause: Clause, window: Window) -> float:
    """The mean in view that suits the clause best."""
    low, high = clause.span
    middle = low if math.isinf(low) and math.isinf(high) else (low + high) / 2
    return min(max(middle, window.left), window.right)


def _edge(holds: Callable[[Floats], Bools], inside: Floats, outside: Floats) -> Floats:
    """The last value on the way from `inside` to `outside` at which `holds` is true."""
    inside = np.where(holds(outside), outside, inside)
    for _ in range(22):
        middle = (inside + outside) / 2
        good = holds(middle)
        inside, outside = np.where(good, middle, inside), np.where(good, outside, middle)
    return inside
