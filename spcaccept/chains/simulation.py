"""Monte Carlo of assemblies, a block at a time, so that memory does not grow with the draws."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from spcaccept.chains.allocation import analyze
from spcaccept.chains.chain import Chain, Requirement
from spcaccept.chains.options import ChainOptions
from spcaccept.chains.pieces import Pieces
from spcaccept.chains.results import ChainResult, Histogram, RequirementResult, tidy
from spcaccept.errors import InputError
from spcaccept.messages import Message, Option
from spcaccept.spec.domain import Floats

# Takes a block of draws, as a column per name.
Sink = Callable[[Mapping[str, Floats]], None]
DRAWS = 1_000_000
# Small enough to stay in the processor's cache.
_BLOCK = 1 << 14
# Shapes and percentiles rest on the first so many draws.
KEPT = 1_000_000
_BINS = 80


def blocks(draws: int, seed: int) -> Iterator[tuple[np.random.Generator, int]]:
    if not 2 <= draws <= 10**10 or draws % 1:
        message = Message(
            "{draws} is out of range; give a count from 2 up, such as 1000000.", draws=Option("draws", value=str(draws))
        )
        raise InputError(message, code="out-of-range")
    if seed < 0:
        message = Message("{seed} is not usable; give 0 or more.", seed=Option("seed", value=str(seed)))
        raise InputError(message, code="out-of-range")
    # The quickest of NumPy's generators.
    random = np.random.Generator(np.random.SFC64(seed))
    return ((random, min(_BLOCK, int(draws) - start)) for start in range(0, int(draws), _BLOCK))


def histogram(values: Floats, low: float, high: float) -> Histogram:
    counts, edges = np.histogram(np.clip(values, low, high), _BINS, (low, high))
    return Histogram(tuple(edges.tolist()), tuple(counts.tolist()))


class Tally:
    """Running figures of one requirement's deviations from its centre."""

    def __init__(self, chain: Chain, requirement: Requirement, keep: int = KEPT) -> None:
        room = chain.room(requirement)
        self.low, self.high = -room.get(-1, math.inf), room.get(1, math.inf)
        self.count = self.outside = 0
        self.total = self.squares = 0.0
        self.keep, self.kept = keep, [np.empty(0)]

    def add(self, values: Floats) -> None:
        if self.count < self.keep:
            self.kept.append(values)
        self.count += len(values)
        self.outside += int(np.count_nonzero(values < self.low) + np.count_nonzero(values > self.high))
        self.total += float(values.sum())
        self.squares += float(np.einsum("i,i", values, values))

    def into(self, result: RequirementResult) -> RequirementResult:
        centre, n, k = result.mean or 0.0, self.count, self.outside
        mean, kept = self.total / n, np.concatenate(self.kept)
        limited = result.lower is not None or result.upper is not None
        return replace(
            result,
            mean=tidy(centre + mean),
            sigma=tidy(math.sqrt(max(self.squares - n * mean**2, 0) / (n - 1))),
            scrap=k / n if limited else None,
            scrap_interval=_wilson(k, n) if limited else None,
            histogram=histogram(centre + kept, centre + kept.min(), centre + kept.max()),
        )


def _wilson(k: int, n: int) -> tuple[float, float]:
    """The 95% interval with a continuity correction. SciPy's exact one takes a sixth of a long run to load."""
    z = NormalDist().inv_cdf(0.975)

    def end(count: float, side: int) -> float:
        return (count + z**2 / 2 + side * z * math.sqrt(count * (1 - count / n) + z**2 / 4)) / (n + z**2)

    return end(k - 0.5, -1) if k else 0.0, end(k + 0.5, 1) if k < n else 1.0


def tallies(
    chain: Chain, options: ChainOptions, draws: int, seed: int, sink: Sink | None = None, keep: int = KEPT
) -> dict[str, Tally]:
    pieces = Pieces(chain, options)
    found = {name: Tally(chain, one, keep // len(chain.requirements)) for name, one in chain.requirements.items()}
    deviations = np.empty((len(pieces.links), _BLOCK))
    for random, count in blocks(draws, seed):
        pieces.draw(random, block := deviations[:, :count])
        # Unlike a matrix product, this starts no threads, which cost more than they save on a block.
        results = dict(zip(found, np.einsum("rl,ld->rd", pieces.weights, block), strict=True))
        for name, values in results.items():
            found[name].add(values)
        if sink is not None:
            columns = {one.name: float(one.target) + row for one, row in zip(pieces.links, block, strict=True)}
            for name, row in results.items():
                heading = f"{name} (result)" if name in columns else name
                columns[heading] = float(chain.centre(chain.requirements[name])) + row
            sink(columns)
    return found


def simulate(
    chain: Chain, options: ChainOptions | None = None, *, draws: int = DRAWS, seed: int = 0, sink: Sink | None = None
) -> ChainResult:
    """Assemble random pieces, each by its model and about its target. `sink` is given every draw."""
    result = analyze(chain, options)
    found = tallies(result.chain, options or ChainOptions(), draws, seed, sink)
    requirements = {name: found[name].into(one) for name, one in result.requirements.items()}
    return replace(result, requirements=requirements, draws=int(draws), seed=seed)
