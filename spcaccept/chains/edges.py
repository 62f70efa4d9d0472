"""The outer edge of what a link's callout allows, towards one side: offsets from its target, and sigmas."""

import math
from dataclasses import dataclass

import numpy as np

from spcaccept.errors import InputError
from spcaccept.spec.callout import EXACT, AnyTerm, Callout, Limits
from spcaccept.spec.clauses import kind_of
from spcaccept.spec.domain import Floats, clauses_of, domain_span


@dataclass(frozen=True)
class Corners:
    """Of a convex polygon, from its highest to its furthest out."""

    offset: Floats
    sigma: Floats

    @classmethod
    def at(cls, offset: float, sigma: float) -> "Corners":
        return cls(np.array([offset]), np.array([sigma]))

    def scaled(self, across: float, up: float) -> "Corners":
        return Corners(self.offset * across if across else np.zeros_like(self.sigma), self.sigma * up)

    def __add__(self, other: "Corners") -> "Corners":
        """Every sum of a point of each: offsets add, and so do sigmas."""
        steps = np.hstack([np.diff([one.offset, one.sigma]) for one in (self, other)])
        steps = steps[:, np.argsort(-np.arctan2(steps[1], steps[0]))]
        first = [[self.offset[0] + other.offset[0]], [self.sigma[0] + other.sigma[0]]]
        return Corners(*np.cumsum(np.hstack([first, steps]), axis=1))


@dataclass(frozen=True)
class Arc:
    """A quarter of an ellipse, by its two half axes."""

    offset: float
    sigma: float

    def scaled(self, across: float, up: float) -> "Arc | Corners":
        return Arc(self.offset * across, self.sigma * up) if across else Corners.at(0, self.sigma * up)


def to_limit(callout: Callout, side: int) -> float:
    """From the target to the limit on each piece; infinite if there is none."""
    limit = callout.limits.upper if side > 0 else callout.limits.lower
    return math.inf if limit is None else side * float(EXACT.subtract(limit, callout.exact_target or 0))


def about_zero(callout: Callout) -> Callout:
    """The same callout with its target moved to 0, so that a large nominal costs no digits."""
    target, limits = callout.exact_target or 0, callout.limits
    low, high = (None if end is None else EXACT.subtract(end, target) for end in (limits.lower, limits.upper))
    return Callout(Limits(None, low, high), callout.terms, EXACT.create_decimal(0))


def unmodelled_term(callout: Callout) -> AnyTerm | None:
    """The first of its terms whose kind chains cannot model."""
    return next((term for term in callout.terms if not kind_of(term).fits_chains), None)


def edge_of(callout: Callout, side: int) -> Arc | Corners:
    """An exact arc for a lone limit on inertia, and a polygon for anything else."""
    clauses = clauses_of(callout)
    if len(clauses) == 1 and (inertia := clauses[0].inertia):
        return Arc(inertia.limit / math.sqrt(inertia.weight), inertia.limit)
    return corners_of(callout, side)


def corners_of(callout: Callout, side: int) -> Corners:
    """Where the clauses leave the mean or sigma free, only the limits count."""
    if term := unmodelled_term(callout):
        raise InputError(f"A chain cannot model the clause {term}.", code="clause-not-modelled")
    callout = about_zero(callout)
    low, high = sorted(side * end for end in domain_span(callout))
    lines = sorted(
        {line for clause in clauses_of(callout) for line in clause.ceiling(side)}, key=lambda line: (-line[0], line[1])
    )
    if not lines or high == math.inf or (low == -math.inf and lines[0][0] < 0):
        return Corners.at(to_limit(callout, side), 0)
    # The lowest line at each offset, found from the steepest rise to the steepest fall.
    lowest: list[tuple[float, float]] = []
    for line in lines:
        if not lowest or line[0] != lowest[-1][0]:
            while len(lowest) > 1 and _crossing(lowest[-2], line) <= _crossing(lowest[-2], lowest[-1]):
                lowest.pop()
            lowest.append(line)
    offset = np.unique(
        np.clip([*map(_crossing, lowest, lowest[1:]), high, low if low > -math.inf else high], low, high)
    )
    slope, height = np.array(lowest).T
    sigma = np.maximum((height + slope * offset[:, None]).min(axis=1), 0)
    top = len(sigma) - 1 - int(sigma[::-1].argmax())
    return Corners(offset[top:], sigma[top:])


def _crossing(one: tuple[float, float], other: tuple[float, float]) -> float:
    return (other[1] - one[1]) / (one[0] - other[0])


def extents(callout: Callout) -> tuple[float, float]:
    """The largest offset and the largest sigma of its domain; with limits only, the limit and 0."""
    edges = [edge_of(callout, side) for side in (1, -1)]
    return max(float(np.max(edge.offset)) for edge in edges), max(float(np.max(edge.sigma)) for edge in edges)


def piece_reach(callout: Callout, side: int) -> float:
    """How far a piece can be from the target: to its limit, or without one, to δ + 3σ of the worst lot."""
    if math.isfinite(limit := to_limit(callout, side)):
        return limit
    corners = corners_of(callout, side)
    return float(np.max(corners.offset + 3 * corners.sigma))
