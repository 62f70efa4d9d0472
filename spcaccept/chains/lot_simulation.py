"""Monte Carlo of whole lots, each drawn evenly from its domain, as in the 2015 paper."""

import math
from dataclasses import replace

import numpy as np
from scipy import special

from spcaccept.chains.allocation import analyze
from spcaccept.chains.chain import Chain, Dimension, Requirement
from spcaccept.chains.edges import about_zero, edge_of, extents, to_limit
from spcaccept.chains.errors import ChainError
from spcaccept.chains.options import ChainOptions
from spcaccept.chains.results import ChainResult, LotsResult, RequirementResult, tidy
from spcaccept.chains.simulation import KEPT, Sink, blocks, histogram
from spcaccept.errors import Notice, some
from spcaccept.messages import Message, Option
from spcaccept.spec.domain import Floats, max_sigma

LOT_DRAWS = 500_000
_PERCENTILES = (0.1, 1, 5, 50)
Lots = dict[str, tuple[Floats, Floats]]


def simulate_lots(
    chain: Chain,
    options: ChainOptions | None = None,
    *,
    draws: int = LOT_DRAWS,
    seed: int = 0,
    sink: Sink | None = None,
) -> ChainResult:
    """The assembly's Cpk for each set of lots. `mean`, `sigma` and `scrap` are over all their assemblies."""
    result = analyze(chain, options)
    chain = result.chain
    drawn = [one for one in chain.used() if extents(one.toleranced)[1]]
    for requirement in chain.requirements.values():
        if not chain.room(requirement) or not {one.name for one in drawn} & set(requirement.terms):
            message = Message(
                "requirements.{name}: to draw lots it needs limits, and a link whose <ST> clauses bound its sigma. "
                "Allocate such callouts first{otherwise}.",
                name=requirement.name,
                otherwise=Message(", or leave out {lots}", lots=Option("lots")),
            )
            raise ChainError(message, code="no-lots-to-draw")
    tallies = {name: _Tally(chain, one) for name, one in chain.requirements.items()}
    for random, count in blocks(draws, seed):
        by_lot = {one.same_lot or (one.name,): one for one in drawn}
        points = {key: _in_domain(random, one, count) for key, one in by_lot.items()}
        lots = {one.name: points[one.same_lot or (one.name,)] for one in drawn}
        figures = {
            f"{name} {what}": column
            for name, its in lots.items()
            for what, column in zip(("offset", "sigma"), its, strict=True)
        }
        for name, tally in tallies.items():
            figures |= {f"{name} {what}": column for what, column in tally.add(lots).items()}
        if sink is not None:
            sink(figures)
    warnings = result.warnings
    if plain := [one.name for one in chain.used() if one not in drawn]:
        warnings += (Notice("limits-only", f"{some(plain)} has no domain to draw from, and is taken at its limits."),)
    requirements = {name: tallies[name].into(one) for name, one in result.requirements.items()}
    return replace(result, requirements=requirements, warnings=warnings, draws=int(draws), seed=seed)


def _in_domain(random: np.random.Generator, dimension: Dimension, count: int) -> tuple[Floats, Floats]:
    callout = about_zero(dimension.toleranced)
    right, left = (float(np.max(edge_of(callout, side).offset)) for side in (1, -1))
    top, found = extents(callout)[1], np.empty((2, 0))
    # A convex domain fills at least half of the box around it.
    while found.shape[1] < count:
        tried = np.array([random.uniform(-left, right, 2 * count), top * (1 - random.random(2 * count))])
        found = np.hstack([found, tried[:, tried[1] <= max_sigma(callout, tried[0])]])
    return found[0, :count], found[1, :count]


class _Tally:
    def __init__(self, chain: Chain, requirement: Requirement) -> None:
        self.chain, self.requirement = chain, requirement
        self.count, self.below, self.least = 0, 0, math.inf
        # Of the offset, the mean square about the centre, the scrap, and its square.
        self.sums, self.kept = np.zeros(4), [np.empty(0)]

    def add(self, lots: Lots) -> dict[str, Floats]:
        room, offsets, variances = self.chain.room(self.requirement), [], []
        for group in self.chain.groups(self.requirement):
            for one, alpha in group:
                if one.name not in lots:
                    room = {
                        s: left - abs(alpha) * to_limit(one.toleranced, s if alpha > 0 else -s)
                        for s, left in room.items()
                    }
            offsets += [alpha * lots[one.name][0] for one, alpha in group if one.name in lots]
            sigmas = [abs(alpha) * lots[one.name][1] for one, alpha in group if one.name in lots]
            variances += (
                [np.sum(sigmas, axis=0) ** 2] if sigmas and group[0].dimension.same_part else [s**2 for s in sigmas]
            )
        offset, sigma = np.sum(offsets, axis=0), np.sqrt(np.sum(variances, axis=0))
        z = np.array([(left - side * offset) / sigma for side, left in room.items()])
        cpk, scrap = z.min(axis=0) / 3, np.minimum(special.ndtr(-z).sum(axis=0), 1)
        if self.count < KEPT:
            self.kept.append(cpk)
        self.count, self.least = self.count + len(cpk), min(self.least, float(cpk.min()))
        self.below += int(np.count_nonzero(cpk < self.requirement.cpk))
        self.sums += np.sum([offset, offset**2 + sigma**2, scrap, scrap**2], axis=1)
        return {"offset": offset, "sigma": sigma, "cpk": cpk}

    def into(self, result: RequirementResult) -> RequirementResult:
        offset, square, scrap, scrap_square = (self.sums / self.count).tolist()
        error, kept = 1.96 * math.sqrt(max(scrap_square - scrap**2, 0) / self.count), np.concatenate(self.kept)
        percentiles = {f"{share:g}": tidy(float(np.percentile(kept, share))) for share in _PERCENTILES}
        # Lots with next to no spread have a Cpk without bound.
        shape = histogram(kept, *np.percentile(kept, [0 if kept.min() > -1 else 0.1, 97]))
        return replace(
            result,
            mean=tidy((result.mean or 0) + offset),
            sigma=tidy(math.sqrt(square - offset**2)),
            scrap=scrap,
            scrap_interval=(max(scrap - error, 0), min(scrap + error, 1)),
            lots=LotsResult(tidy(self.least), self.below / self.count, percentiles, shape),
        )
