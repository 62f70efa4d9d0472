"""Widen the tightest free tolerances, or narrow the widest, until the simulated scrap is just allowed (Hassani)."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from spcaccept.chains import shapes
from spcaccept.chains.allocation import analyze
from spcaccept.chains.analysis import method_for
from spcaccept.chains.chain import Chain
from spcaccept.chains.errors import ChainError
from spcaccept.chains.models import spread_of
from spcaccept.chains.options import ChainOptions
from spcaccept.chains.results import ChainResult
from spcaccept.chains.simulation import DRAWS, simulate, tallies
from spcaccept.errors import InputError, Notice, some
from spcaccept.messages import Message, Option

# Fewer expected bad assemblies than this cannot be counted well enough.
_FEWEST_BAD = 20


def optimize(
    chain: Chain, options: ChainOptions | None = None, *, scrap: float, draws: int | None = None, seed: int = 0
) -> ChainResult:
    """Every trial uses the same random numbers. Half-widths are compared in proportion to their betas."""
    if not 0 < scrap < 1:
        message = Message(
            "{scrap} is out of range; give a share such as 0.01 for 1%.", scrap=Option("scrap", value=f"{scrap:g}")
        )
        raise InputError(message, code="out-of-range")
    draws = draws or int(min(max(DRAWS, 100 / scrap), 20 * DRAWS))
    if scrap * draws < _FEWEST_BAD:
        message = Message(
            "{scrap} is too rare to count in {draws} draws; give {enough}.",
            scrap=Option("scrap", value=f"{scrap:g}"),
            draws=draws,
            enough=Option("draws", value=str(math.ceil(100 / scrap))),
        )
        raise InputError(message, code="too-few-draws")
    start = analyze(chain, options)
    search = _Search(start.chain, options or ChainOptions(), scrap, draws, seed)
    for name in start.requirements:
        search.narrow(name)
    search.widen()

    result = simulate(search.sized(search.sizes), options, draws=draws, seed=seed)
    dimensions = {
        name: replace(one, changed=one.callout != start.dimensions[name].callout)
        for name, one in result.dimensions.items()
    }
    notices = [Notice("no-guarantee", "These tolerances meet the scrap for lots as modelled, and guarantee no Cpk.")]
    if held := [one.name for one in start.chain.used() if not one.fixed and one.name not in search.sizes]:
        notices.append(Notice("known-sigma", f"{some(held)} has a known sigma, which no tolerance changes."))
    return replace(result, dimensions=dimensions, warnings=tuple(dict.fromkeys((*start.warnings, *notices))))


class _Search:
    """`sizes` are the free dimensions' half-widths over their betas."""

    def __init__(self, chain: Chain, options: ChainOptions, scrap: float, draws: int, seed: int) -> None:
        self.chain, self.options, self.scrap, self.draws, self.seed = chain, options, scrap, draws, seed
        for requirement in chain.requirements.values():
            if math.isinf(chain.half_width(requirement)):
                raise ChainError(
                    f"requirements.{requirement.name} has no limits, so nothing is scrap. Give it limits.",
                    code="requirement-without-limits",
                )
        spreads = {
            one: spread_of(one, method_for(chain, one, options), options.q) for one in chain.used() if not one.fixed
        }
        free = {one: spread for one, spread in spreads.items() if not (one.sigma and spread.model == "normal")}
        self.first = {
            twin: spread.half_width / one.beta for one, spread in free.items() for twin in chain.twins(one.name)
        }
        # A known sigma needs its six sigmas.
        self.least = {
            one.name: 3.03 * (one.sigma or 0) / one.beta for one, s in free.items() if s.model == "semi-quadratic"
        }
        self.sizes, self.settled = dict(self.first), set[str]()
        if not self.sizes:
            raise InputError(
                "Every dimension is fixed or has a known sigma, so there is no tolerance to change.",
                code="nothing-to-optimize",
            )

    def sized(self, sizes: Mapping[str, float]) -> Chain:
        factors = {name: size / self.first[name] for name, size in sizes.items() if size != self.first[name]}
        dimensions = self.chain.dimensions
        return self.chain.with_callouts(
            {name: shapes.rounded(shapes.scaled(dimensions[name].toleranced, by)) for name, by in factors.items()}
        )

    def failing(self, sizes: Mapping[str, float]) -> set[str]:
        found = tallies(self.sized(sizes), self.options, self.draws, self.seed, keep=0)
        return {name for name, tally in found.items() if tally.outside > self.scrap * self.draws}

    def free_in(self, requirements: Collection[str]) -> set[str]:
        named = (name for requirement in requirements for name in self.chain.requirements[requirement].terms)
        return {twin for name in named for twin in self.chain.twins(name)} & set(self.sizes)

    def narrow(self, requirement: str) -> None:
        if requirement not in self.failing(self.sizes):
            return
        free = self.free_in([requirement])

        def capped(level: float) -> dict[str, float]:
            return self.sizes | {name: min(self.sizes[name], max(level, self.least.get(name, 0))) for name in free}

        widest = max((self.sizes[name] for name in free), default=1)
        if requirement in self.failing(capped(widest / 1000)):
            fixed = some(name for name in self.chain.requirements[requirement].terms if name not in free)
            message = Message(
                "requirements.{name} cannot reach {scrap}: its tolerance is already used up by {culprits}. "
                "Tighten those, or allow more scrap.",
                name=requirement,
                scrap=Option("scrap", value=f"{self.scrap:g}"),
                culprits=fixed or "the known sigmas",
            )
            raise ChainError(message, code="tolerance-used-up")
        self.sizes = capped(
            _bracket(lambda level: requirement not in self.failing(capped(level)), widest / 1000, widest)[0]
        )
        self.settled |= free

    def widen(self) -> None:
        def raised(level: float) -> dict[str, float]:
            return {name: size if name in self.settled else max(size, level) for name, size in self.sizes.items()}

        while free := set(self.sizes) - self.settled:
            low = min(self.sizes[name] for name in free)
            for _ in range(30):
                if self.failing(raised(2 * low)):
                    break
                low *= 2
            else:
                message = Message(
                    "{scrap} is never reached, however wide {free} is made.",
                    scrap=Option("scrap", value=f"{self.scrap:g}"),
                    free=some(sorted(free)),
                )
                raise InputError(message, code="tolerance-unlimited")
            low, high = _bracket(lambda level: not self.failing(raised(level)), low, 2 * low)
            stopped = self.free_in(self.failing(raised(high)))
            self.sizes = raised(low)
            self.settled |= stopped


def _bracket(allowed: Callable[[float], bool], low: float, high: float) -> tuple[float, float]:
    """Narrowed to what three digits can tell apart."""
    while high > 1.001 * low:
        middle = math.sqrt(low * high)
        low, high = (middle, high) if allowed(middle) else (low, middle)
    return low, high
