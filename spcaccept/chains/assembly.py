"""What measured lots do to a requirement, with confidence bounds.

The bounds are generalised pivots: each lot's true sigma is drawn as s·√((n − 1)/χ²), and its true mean from the
normal distribution that this sigma gives. With one lot that is the exact noncentral-t bound.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import special

from spcaccept.chains.chain import Chain, Requirement
from spcaccept.chains.edges import edge_of, extents
from spcaccept.chains.results import tidy
from spcaccept.spec.domain import Floats
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import Verdict

PIVOTS = 20_000


@dataclass(frozen=True)
class Figure:
    """An estimate, and bounds that are each one-sided."""

    estimate: float | None
    lower: float | None
    upper: float | None

    @classmethod
    def of(cls, *three: float) -> "Figure":
        return cls(*(tidy(float(value)) for value in three))


@dataclass(frozen=True, kw_only=True)
class AssemblyResult:
    """`offset` is from the result with every link on target. `ppm` is outside the limits, for a normal result."""

    mean: float | None
    offset: float | None
    sigma: float | None
    cpk: Figure | None
    ppm: float | None
    ppm_upper: float | None
    inertia: Figure
    required_cpk: float | None
    inertia_max: float | None
    verdict: Verdict


@dataclass(frozen=True)
class Stock:
    """The measured lot, or candidate lots, of each link. Links with one `source` take their pieces from one lot."""

    samples: Mapping[str, Samples]
    source: Mapping[str, object]


@lru_cache(maxsize=64)
def _shuffled(stream: int) -> NDArray[np.intp]:
    return np.asarray(np.random.RandomState(stream).permutation(PIVOTS))


@lru_cache(maxsize=256)
def _sigma_factors(n: float) -> Floats:
    grid = np.linspace(-4.2, 4.2, 169)
    factors = np.log((n - 1) / special.chdtri(n - 1, special.ndtr(grid))) / 2
    return np.asarray(np.exp(np.interp(_normal(), grid, factors)))


@lru_cache(maxsize=1)
def _normal() -> Floats:
    return special.ndtri((np.arange(PIVOTS) + 0.5) / PIVOTS)


def pivots(lot: Samples, stream: int) -> tuple[Floats, Floats]:
    """Draws of one lot's true sigma, and of its mean's error. The same stream gives draws that move together."""
    if lot.whole[0]:
        return np.full(PIVOTS, lot.most_sigma[0]), np.zeros(PIVOTS)
    sigma = lot.most_sigma[0] * _sigma_factors(float(lot.n[0]))[_shuffled(2 * stream)]
    return sigma, sigma / np.sqrt(lot.n[0]) * _normal()[_shuffled(2 * stream + 1)]


def _unmeasured(chain: Chain, requirement: Requirement, stock: Stock) -> tuple[dict[int, float], dict[str, float]]:
    """A link without a lot is taken at the largest offset and the largest sigma that its callout allows."""
    others = [(one, alpha) for one, alpha in chain.links(requirement) if one.name not in stock.samples]
    taken = {
        side: sum(abs(a) * float(np.max(edge_of(one.toleranced, side if a > 0 else -side).offset)) for one, a in others)
        for side in (1, -1)
    }
    return taken, {one.name: extents(one.toleranced)[1] for one, _ in others}


def _sigma(chain: Chain, requirement: Requirement, sigmas: Mapping[str, Floats | float]) -> Floats:
    variance: Floats | float = 0.0
    for group in chain.groups(requirement):
        own = [abs(alpha) * sigmas[one.name] for one, alpha in group]
        variance = variance + (sum(own) ** 2 if group[0].dimension.same_part else sum(each**2 for each in own))
    return np.asarray(np.sqrt(variance))


def estimates(chain: Chain, requirement: Requirement, stock: Stock) -> tuple[Floats, Floats, Floats, Floats]:
    """The result's offset, sigma, Cpk and inertia. Arrays of candidate lots broadcast against each other."""
    taken, sigmas = _unmeasured(chain, requirement, stock)
    measured = [(one, alpha) for one, alpha in chain.links(requirement) if one.name in stock.samples]
    offset = np.atleast_1d(sum(alpha * (stock.samples[one.name].mean - float(one.target)) for one, alpha in measured))
    sigma = _sigma(chain, requirement, {**sigmas, **{name: lot.most_sigma for name, lot in stock.samples.items()}})
    sigma = np.maximum(sigma, 1e-300)
    sides = [room - taken[side] - side * offset for side, room in chain.room(requirement).items()]
    cpk = np.min(sides, axis=0) / (3 * sigma) if sides else np.full_like(offset, np.nan)
    return offset, sigma, cpk, np.hypot(np.abs(offset) + max(taken.values()), sigma)


def assembled(chain: Chain, requirement: Requirement, stock: Stock, confidence: float) -> AssemblyResult:
    """For one lot a link."""
    offset, sigma, cpk, inertia = (figure.item() for figure in estimates(chain, requirement, stock))
    taken, unmeasured = _unmeasured(chain, requirement, stock)
    sigmas: dict[str, Floats | float] = dict(unmeasured)
    streams: dict[object, int] = {}
    error, play = np.zeros(PIVOTS), 0.0
    for one, alpha in chain.links(requirement):
        if lot := stock.samples.get(one.name):
            stream = streams.setdefault(one.same_part or stock.source[one.name], len(streams))
            sigmas[one.name], own = pivots(lot, stream)
            # Errors in specifications of one piece may all lean the same way.
            error, play = error + (abs(alpha) if one.same_part else alpha) * own, play + abs(alpha) * lot.play[0]
    spread, room = np.maximum(_sigma(chain, requirement, sigmas), 1e-300), chain.room(requirement)

    def quantile(draws: Floats, share: float) -> float:
        return float(np.quantile(draws, share))

    tail, lower, upper, ppm = 1 - confidence, math.inf, math.inf, [0.0, 0.0]
    for side, distance in room.items():
        clear = distance - side * (offset + error)
        least = quantile((clear - taken[side] - play) / (3 * spread), tail)
        lower = min(lower, least)
        upper = min(upper, quantile((clear - taken[side] + play) / (3 * spread), 1 - tail / len(room)))
        ppm[0] += 1e6 * float(special.ndtr((side * offset + taken[side] - distance) / sigma))
        ppm[1] += 1e6 * float(special.ndtr(-3 * least))
    far = np.hypot(np.abs(offset + error) + max(taken.values()) + play, spread)
    inertias = Figure.of(inertia, min(quantile(far, tail / 2), inertia), quantile(far, confidence))

    if requirement.inertia is None:
        good, bad = lower >= requirement.cpk, upper < requirement.cpk
    else:
        good, bad = (inertias.upper or 0) <= requirement.inertia, (inertias.lower or 0) > requirement.inertia
    return AssemblyResult(
        mean=tidy(float(chain.centre(requirement)) + offset),
        offset=tidy(offset),
        sigma=tidy(sigma),
        cpk=Figure.of(cpk, lower, upper) if room else None,
        ppm=min(ppm[0], 1e6) if room else None,
        ppm_upper=min(ppm[1], 1e6) if room else None,
        inertia=inertias,
        required_cpk=requirement.cpk if requirement.inertia is None else None,
        inertia_max=requirement.inertia,
        verdict=Verdict.ACCEPT if good else Verdict.REJECT if bad else Verdict.UNDECIDED,
    )
