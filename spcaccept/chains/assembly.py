"""What measured lots do to a requirement, with confidence bounds.

The bounds are generalised pivots: each lot's true sigma is drawn as s·√((n − 1)/χ²), and its true mean from the
normal distribution that this sigma gives. With one lot that is the exact noncentral-t bound.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import special

from spcaccept.chains.chain import Chain, Requirement
from spcaccept.chains.edges import Corners, extents
from spcaccept.chains.guarantee import edges_of, worst_point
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


def _unmeasured(
    chain: Chain, requirement: Requirement, stock: Stock, side: int, sigma: Floats
) -> set[tuple[float, float]]:
    """The offset and sigma of the links that have no lot, at their worst beside measured lots of about this sigma."""
    others = replace(requirement, terms={name: a for name, a in requirement.terms.items() if name not in stock.samples})
    edges, usual, found = edges_of(chain, others, side), float(np.median(sigma)), set()
    for beside in (usual * factor for factor in (0, 0.7, 1, 1.4, 2, 4)) if edges else [0.0]:
        offset, total = worst_point([*edges, Corners.at(0, beside)], requirement.cpk)
        found.add((offset, math.sqrt(max(total**2 - beside**2, 0))))
    return found


def _sigma(chain: Chain, requirement: Requirement, sigmas: Mapping[str, Floats]) -> Floats:
    """Of the measured links."""
    variance: Floats | float = 1e-200
    for group in chain.groups(requirement):
        own = [abs(alpha) * sigmas[one.name] for one, alpha in group if one.name in sigmas]
        if own and group[0].dimension.same_part:
            # One piece's other specifications may move with these, and `_unmeasured` counts only their own variance.
            rest = sum(abs(alpha) * extents(one.toleranced)[1] for one, alpha in group if one.name not in sigmas)
            variance = variance + (sum(own) + rest) ** 2 - rest**2
        else:
            variance = variance + sum(each**2 for each in own)
    return np.asarray(np.sqrt(variance))


@dataclass(frozen=True)
class _Result:
    """The measured links' offset and sigma, with the worst of the others on each side."""

    room: Mapping[int, float]
    offset: Floats
    sigma: Floats
    others: Mapping[int, set[tuple[float, float]]]

    def cpk(self, side: int, play: float = 0) -> Floats:
        clear = self.room[side] - side * self.offset - play
        return np.asarray(np.min([(clear - d) / (3 * np.hypot(self.sigma, s)) for d, s in self.others[side]], axis=0))

    def inertia(self, play: float = 0) -> Floats:
        points = [(side * self.offset + play + d, s) for side, others in self.others.items() for d, s in others]
        return np.asarray(np.max([np.hypot(np.maximum(d, 0), np.hypot(self.sigma, s)) for d, s in points], axis=0))


def _estimated(chain: Chain, requirement: Requirement, stock: Stock) -> _Result:
    measured = [(one, alpha) for one, alpha in chain.links(requirement) if one.name in stock.samples]
    offset = np.atleast_1d(sum(alpha * (stock.samples[one.name].mean - float(one.target)) for one, alpha in measured))
    sigma = _sigma(chain, requirement, {name: lot.most_sigma for name, lot in stock.samples.items()})
    others = {side: _unmeasured(chain, requirement, stock, side, sigma) for side in (1, -1)}
    return _Result(chain.room(requirement), offset, sigma, others)


def merit(chain: Chain, requirement: Requirement, stock: Stock) -> Floats:
    """The estimate against what is required: 1 is just enough. Arrays of candidate lots broadcast."""
    result = _estimated(chain, requirement, stock)
    if requirement.inertia is not None:
        return requirement.inertia / result.inertia()
    return np.asarray(np.min([result.cpk(side) for side in result.room], axis=0) / requirement.cpk)


def assembled(chain: Chain, requirement: Requirement, stock: Stock, confidence: float) -> AssemblyResult:
    """For one lot a link. Links without one count at their worst, except in the bound that could reject."""
    best = _estimated(chain, requirement, stock)
    sigmas: dict[str, Floats] = {}
    streams: dict[object, int] = {}
    error, play = np.zeros(PIVOTS), 0.0
    for one, alpha in chain.links(requirement):
        if lot := stock.samples.get(one.name):
            stream = streams.setdefault(one.same_part or stock.source[one.name], len(streams))
            sigmas[one.name], own = pivots(lot, stream)
            # Errors in specifications of one piece may all lean the same way.
            error, play = error + (abs(alpha) if one.same_part else alpha) * own, play + abs(alpha) * lot.play[0]
    drawn = replace(best, offset=best.offset + error, sigma=_sigma(chain, requirement, sigmas))
    kind = replace(drawn, others={side: {(-max(d for d, _ in best.others[-side]), 0.0)} for side in (1, -1)})

    room, tail, offset, inertia = best.room, 1 - confidence, best.offset.item(), best.inertia().item()
    each = [best.cpk(side).item() for side in room]
    least = [float(np.quantile(drawn.cpk(side, play), tail)) for side in room]
    most = [float(np.quantile(kind.cpk(side, -play), 1 - tail / len(room))) for side in room]
    cpk, lower, upper = (min(sides, default=math.inf) for sides in (each, least, most))
    ppm = [1e6 * float(special.ndtr(-3 * np.array(sides)).sum()) for sides in (each, least)]
    floor = min(float(np.quantile(kind.inertia(-play), tail / 2)), inertia)
    inertias = Figure.of(inertia, floor, float(np.quantile(drawn.inertia(play), confidence)))
    sigma = math.hypot(best.sigma.item(), max(s for others in best.others.values() for _, s in others))

    if requirement.inertia is None:
        good, bad = lower >= requirement.cpk, upper < requirement.cpk
    else:
        good, bad = (inertias.upper or 0) <= requirement.inertia, (inertias.lower or 0) > requirement.inertia
        # An inertia may be allowed that the limits do not hold.
        good &= lower >= 1 or 3 * requirement.inertia <= min(room.values(), default=math.inf)
    return AssemblyResult(
        mean=tidy(float(chain.centre(requirement)) + offset),
        offset=tidy(round(offset, 6 - math.floor(math.log10(sigma)))),
        sigma=tidy(sigma),
        cpk=Figure.of(cpk, lower, upper) if room else None,
        ppm=min(ppm[0], 1e6) if room else None,
        ppm_upper=min(ppm[1], 1e6) if room else None,
        inertia=inertias,
        required_cpk=requirement.cpk if requirement.inertia is None else None,
        inertia_max=requirement.inertia,
        verdict=Verdict.ACCEPT if good else Verdict.REJECT if bad else Verdict.UNDECIDED,
    )
