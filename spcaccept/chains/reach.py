"""How far from its centre a result reaches, as each method reckons it. A requirement is met while that fits."""

import math

import numpy as np

from spcaccept.chains.chain import Chain, Dimension, Requirement
from spcaccept.chains.edges import Arc, Corners, edge_of, piece_reach
from spcaccept.chains.errors import ChainError
from spcaccept.chains.guarantee import edges_of, worst_reach
from spcaccept.chains.models import Spread, combined, spread_of
from spcaccept.chains.options import ChainOptions
from spcaccept.messages import Message, Option


def method_of(requirement: Requirement, options: ChainOptions) -> str:
    if requirement.inertia is None:
        return requirement.method or options.method or "worst-case"
    if (method := requirement.method or options.method or "inertial") != "inertial":
        raise ChainError(
            f"requirements.{requirement.name} limits the inertia, which the method {method} does not. "
            'Give it method = "inertial", or a cpk in place of the inertia.',
            code="method-does-not-fit",
        )
    return method


def worst_case(chain: Chain, requirement: Requirement, side: int) -> float:
    """With every piece on a limit."""
    links = chain.links(requirement)
    return math.fsum(abs(a) * piece_reach(one.toleranced, side if a > 0 else -side) for one, a in links)


def shares(chain: Chain, requirement: Requirement, options: ChainOptions) -> list[tuple[float, float]]:
    """The offset and the sigma that each independent group gives the result, by the links' models."""
    method, groups = method_of(requirement, options), chain.groups(requirement)
    return [combined(group, [spread_of(one, method, options.q) for one, _ in group]) for group in groups]


def statistical(chain: Chain, requirement: Requirement, options: ChainOptions) -> tuple[float, float]:
    """The result's offset and sigma. Combined offsets are taken as uniform, and never exceed their sum."""
    offsets, sigmas = zip(*shares(chain, requirement, options), strict=True)
    offset = math.fsum(offsets)
    if options.offsets == "combine":
        offset = min(offset, 3 * requirement.cpk * math.hypot(*offsets) / math.sqrt(3))
    return offset, math.hypot(*sigmas)


def _largest_inertia(dimension: Dimension) -> Spread:
    """As a sigma: that of the worst lot in its domain, or without one, its model's."""
    spread, edges = spread_of(dimension), [edge_of(dimension.toleranced, side) for side in (1, -1)]
    each = (max(e.offset, e.sigma) if isinstance(e, Arc) else np.hypot(e.offset, e.sigma).max() for e in edges)
    largest = float(max(each)) if np.any(edges[0].sigma) else math.hypot(spread.offset, spread.sigma)
    return Spread("normal", spread.half_width, largest)


def inertia(chain: Chain, requirement: Requirement, options: ChainOptions) -> float:
    """The result's, under the hypothesis on the links' offsets (Adragna, §3.2)."""
    groups = chain.groups(requirement)
    each = sorted((combined(group, [_largest_inertia(one) for one, _ in group])[1] for group in groups), reverse=True)
    if (options.m or 0) > len(each):
        message = Message(
            "requirements.{name} has fewer independent links than {m}.",
            name=requirement.name,
            m=Option("m", value=str(options.m)),
        )
        raise ChainError(message, code="method-does-not-fit")
    if options.hypothesis == "worst":
        return math.fsum(each)
    shifted, k = each[: options.m], options.k or 0
    crossed = math.fsum(shifted) ** 2 - math.hypot(*shifted) ** 2
    return math.sqrt(math.hypot(*each) ** 2 + k**2 / (1 + k**2) * crossed)


def reach(chain: Chain, requirement: Requirement, options: ChainOptions, side: int) -> float:
    method, cpk = method_of(requirement, options), requirement.cpk
    match method:
        case "worst-case":
            return worst_case(chain, requirement, side)
        case "inertial":
            return 3 * cpk * inertia(chain, requirement, options)
        case "maximal-statistical":
            return math.fsum(abs(alpha) * _alike(one, cpk) for one, alpha in chain.links(requirement))
        case "corrected-inertial" | "weighted-inertial":
            return worst_reach(edges_of(chain, requirement, side, _by_model), cpk)
        case "semi-quadratic" if options.offsets == "add":
            return worst_reach(edges_of(chain, requirement, side, _by_model), cpk)
    offset, sigma = statistical(chain, requirement, options)
    return offset + 3 * cpk * sigma * (options.inflation if method == "inflated" else 1)


def _by_model(dimension: Dimension) -> Corners | None:
    """A link without clauses is taken at its word, if it names a model."""
    if dimension.toleranced.terms or not (dimension.model or dimension.cp or dimension.sigma):
        return None
    spread = spread_of(dimension)
    return Corners.at(spread.offset, spread.sigma)


def _alike(dimension: Dimension, cpk: float) -> float:
    """Maximal statistical tolerancing takes every link to be at the same point of its triangle."""
    if term := dimension.toleranced.maximal_term:
        return float(term.half_width) / term.links * max(cpk / float(term.cpk or 1), 1)
    return max(piece_reach(dimension.toleranced, side) for side in (1, -1))


def margin(chain: Chain, requirement: Requirement, options: ChainOptions) -> float:
    """From the result's extreme to the nearer limit, or from its inertia to the limit on that."""
    if requirement.inertia is not None:
        method_of(requirement, options)
        return requirement.inertia - inertia(chain, requirement, options)
    return min(room - reach(chain, requirement, options, side) for side, room in chain.room(requirement).items())
