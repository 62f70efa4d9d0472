"""The worst assembly that lots inside their domains can make, each lot at its own offset and sigma.

Cpk ≥ C holds on a side if D + 3C·√V stays inside the limit, where D is the sum of the offsets and V that of the
variances. This is convex in each lot's (δ, σ), so only a domain's corners and arcs can be worst. Corners are tried
in every combination that could win. Arcs all share one rate at which they trade offset for variance.
"""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from operator import add

import numpy as np
from numpy.typing import NDArray

from spcaccept.chains.chain import Chain, Dimension, Link, Requirement
from spcaccept.chains.edges import Arc, Corners, corners_of, edge_of, to_limit
from spcaccept.spec.domain import SLACK, Floats

_MOST_KEPT = 2000
Edge = Arc | Corners
Assumed = Callable[[Dimension], Corners | None]


def edges_of(chain: Chain, requirement: Requirement, side: int, assumed: Assumed = lambda _: None) -> list[Edge]:
    """An edge per independent group of links, in the result's terms. `assumed` may stand in for a callout's."""
    return [_of_group(group, side, assumed) for group in chain.groups(requirement)]


def _of_group(group: Sequence[Link], side: int, assumed: Assumed) -> Edge:
    def way(alpha: float) -> int:
        return side if alpha >= 0 else -side

    first = group[0].dimension
    if first.same_part and len(group) > 1:
        own = (assumed(one) or corners_of(one.toleranced, way(alpha)) for one, alpha in group)
        return reduce(add, (edge.scaled(abs(alpha), abs(alpha)) for edge, (_, alpha) in zip(own, group, strict=True)))
    # Pieces of one lot share its offset, and vary independently about it.
    total = math.fsum(alpha for _, alpha in group)
    edge = assumed(first) or edge_of(first.toleranced, way(total))
    if not np.any(edge.sigma):
        return Corners.at(sum(abs(alpha) * to_limit(one.toleranced, way(alpha)) for one, alpha in group), 0)
    return edge.scaled(abs(total), math.hypot(*(alpha for _, alpha in group)))


def worst_point(edges: Sequence[Edge], cpk: float) -> tuple[float, float]:
    """The result's offset and sigma where offset + 3·cpk·sigma is largest."""
    offset, variance = np.zeros(1), np.zeros(1)
    to_come = sum(float(np.max(edge.sigma)) ** 2 for edge in edges)
    for edge in edges:
        if isinstance(edge, Corners):
            if not np.isfinite(edge.offset).all():
                return math.inf, 0.0
            to_come = max(to_come - float(edge.sigma.max()) ** 2, 0)
            offset, variance = np.add.outer(offset, edge.offset).ravel(), np.add.outer(variance, edge.sigma**2).ravel()
            keep = _contenders(offset, variance, to_come, 3 * cpk)
            offset, variance = offset[keep], variance[keep]
    if arcs := [edge for edge in edges if isinstance(edge, Arc)]:
        more_offset, more_variance = _along_arcs(arcs, variance, 3 * cpk)
        offset, variance = offset + more_offset, variance + more_variance
    worst = np.argmax(offset + 3 * cpk * np.sqrt(variance))
    return float(offset[worst]), math.sqrt(variance[worst])


def _contenders(offset: Floats, variance: Floats, to_come: float, k: float) -> NDArray[np.intp]:
    """Two combinations change places at most once as variance is added, so one that loses at both ends is out."""
    early, late = (offset + k * np.sqrt(variance + more) for more in (0, to_come))
    order = np.lexsort((-late, -early))
    keep = order[np.r_[True, late[order][1:] > np.maximum.accumulate(late[order])[:-1]]]
    if len(keep) <= _MOST_KEPT:
        return keep
    added = to_come * np.linspace(0, 1, _MOST_KEPT // 2) ** 2
    return np.unique([keep[np.argmax(offset[keep] + k * np.sqrt(variance[keep] + more))] for more in added])


def _along_arcs(arcs: Sequence[Arc], variance: Floats, k: float) -> tuple[Floats, Floats]:
    """What the arcs add to each of these variances. At the worst point each offset is in proportion to √V."""
    reach, height = np.array([[arc.offset, arc.sigma] for arc in arcs]).T

    def at(sigma: Floats) -> tuple[Floats, Floats]:
        share = np.minimum(sigma[:, None] * reach / (k * height**2), 1)
        return share @ reach, (1 - share**2) @ height**2

    low, high = np.sqrt(variance), np.sqrt(variance + height @ height)
    for _ in range(50):
        middle = (low + high) / 2
        over = variance + at(middle)[1] < middle**2
        low, high = np.where(over, low, middle), np.where(over, middle, high)
    return at(low)


def worst_reach(edges: Sequence[Edge], cpk: float) -> float:
    offset, sigma = worst_point(edges, cpk)
    return offset + 3 * cpk * sigma


def guaranteed_cpk(chain: Chain, requirement: Requirement) -> float:
    """−∞ where offsets alone can pass a limit, and ∞ where links with limits only cannot."""
    rooms = chain.room(requirement).items()
    return min((_least(edges_of(chain, requirement, side), room) for side, room in rooms), default=-math.inf)


def _least(edges: Sequence[Edge], room: float) -> float:
    """Dinkelbach's iteration: the worst point at one Cpk has a lower Cpk of its own, until it has not."""
    furthest = sum(float(np.max(edge.offset)) for edge in edges)
    if furthest > room + SLACK * abs(room):
        return -math.inf
    widest = math.hypot(*(float(np.max(edge.sigma)) for edge in edges))
    if not widest:
        return math.inf
    room = max(room, furthest)
    cpk = (room - sum(float(edge.offset[0]) for edge in edges if isinstance(edge, Corners))) / (3 * widest)
    while cpk > 1e-7:
        offset, sigma = worst_point(edges, cpk)
        if not sigma or offset + 3 * cpk * sigma <= room + 1e-13 * (abs(room) + widest):
            break
        cpk = (room - offset) / (3 * sigma)
    return round(max(cpk, 0.0), 10)
