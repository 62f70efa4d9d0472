"""What a link's pieces are expected to be like: Anselmetti's statistical models."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spcaccept.chains.chain import Dimension, Link, Model
from spcaccept.chains.edges import extents, piece_reach
from spcaccept.chains.errors import ChainError
from spcaccept.spec.domain import max_sigma

# The half-width over the one sigma that stands for a spread of t/4 and a mean anywhere within ± t/4.
SIX_PLUS_TWO = 4 * math.sqrt(3) / (1 + math.sqrt(3))


@dataclass(frozen=True)
class Spread:
    """`offset` is how far a lot's mean may be from the target, where the model counts that apart from `sigma`."""

    model: Model
    half_width: float
    sigma: float
    offset: float = 0.0


def spread_of(dimension: Dimension, method: str | None = None, q: float = math.sqrt(3)) -> Spread:
    """By its own model; else by what the method assumes; else a centred normal lot, as wide as its callout allows."""
    callout = dimension.toleranced
    half = (piece_reach(callout, 1) + piece_reach(callout, -1)) / 2
    if math.isinf(half):
        raise ChainError(
            f"dimensions.{dimension.name}: {callout} does not bound it on both sides. "
            "Give two limits; for a flatness, 0..0.01.",
            code="dimension-unbounded",
        )
    offset, sigma = extents(callout)
    boxed = bool(callout.terms_on("δ") and callout.terms_on("σ"))
    model, own_q = dimension.model, dimension.q or 2.0
    if model is None and dimension.cp is None and method in ("probabilistic", "six-plus-two"):
        model, own_q = ("centred", q) if method == "probabilistic" else ("six-plus-two", q)
    lopsided = not math.isclose(piece_reach(callout, 1), half) and dimension.model not in (None, "normal")
    if lopsided and not boxed:
        raise ChainError(
            f"dimensions.{dimension.name}: the {model} model is centred in its limits, but T= is not.",
            code="model-does-not-fit",
        )
    match model or ("semi-quadratic" if boxed else "normal"):
        case "uniform":
            return Spread("uniform", half, half / math.sqrt(3))
        case "centred":
            return Spread("uniform" if math.isclose(own_q**2, 3, rel_tol=1e-3) else "centred", half, half / own_q)
        case "six-plus-two":
            return Spread("six-plus-two", half, half / SIX_PLUS_TWO)
        case "semi-quadratic" if boxed:
            return Spread("semi-quadratic", half, sigma, offset)
        case "semi-quadratic":
            sigma = dimension.sigma or sigma
            if not 0 < 3 * sigma <= half * (1 + 1e-9):
                raise ChainError(
                    f"dimensions.{dimension.name}: the semi-quadratic model needs a sigma, of at most a sixth of the "
                    f"tolerance ({half / 3:g}).",
                    code="model-does-not-fit",
                )
            return Spread("semi-quadratic", half, sigma, max(half - 3 * sigma, 0))
    allowed = sigma or min(half / 3, float(max_sigma(callout, np.array([callout.target]))[0]))
    by_capability = half / (3 * dimension.cp) if dimension.cp else allowed
    return Spread("normal", half, dimension.sigma or by_capability)


def within_lot(dimension: Dimension, spread: Spread) -> float:
    """The sigma of pieces of one lot. Where that is not known, all of the model's may be."""
    if spread.model == "six-plus-two":
        return spread.half_width / 4
    return min(dimension.sigma or spread.sigma, spread.sigma)


def combined(group: Sequence[Link], spreads: Sequence[Spread]) -> tuple[float, float]:
    """The offset and the sigma that a group of dependent links gives the result (Anselmetti, §3)."""
    alphas, (first, _) = [alpha for _, alpha in group], group[0]
    if not first.same_lot:
        sizes = [(abs(alpha) * one.offset, abs(alpha) * one.sigma) for alpha, one in zip(alphas, spreads, strict=True)]
        return sum(offset for offset, _ in sizes), sum(sigma for _, sigma in sizes)
    spread, together, apart = spreads[0], abs(math.fsum(alphas)), math.hypot(*alphas)
    if spread.model == "semi-quadratic":
        return together * spread.offset, apart * spread.sigma
    # In series and in parallel, the parts count as one. In a differential, only the lot's setting cancels.
    own = within_lot(first, spread)
    setting = math.sqrt(spread.sigma**2 - own**2)
    return 0.0, max(together * spread.sigma, math.hypot(together * setting, apart * own))
