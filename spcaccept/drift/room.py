"""The room that a callout leaves a process: its domain, with three sigmas kept inside the limits on each piece."""

import math
from dataclasses import dataclass

import numpy as np

from spcaccept.spec.callout import Callout
from spcaccept.spec.clause import Clause
from spcaccept.spec.domain import Floats, clauses_of, piece_span
from spcaccept.spec.kinds.capability import PpkClause
from spcaccept.spec.specification import Specification
from spcaccept.stats.samples import Bools, Samples
from spcaccept.stats.verdict import ACCEPT, judge_population

PIECES = "the limits on each piece"


@dataclass(frozen=True)
class Room:
    clauses: tuple[Clause, ...]

    @classmethod
    def of(cls, callout: Callout) -> "Room":
        """A lot fails on one piece outside, whatever the clauses allow. A Ppk clause says itself how near is safe."""
        span, clauses = piece_span(callout), clauses_of(callout)
        if any(map(math.isfinite, span)) and all(clause.piece_ppk is None for clause in clauses):
            clauses += (PpkClause(PIECES, "Ppk", 1.0, span),)
        return cls(clauses)

    @property
    def min_sigma(self) -> float:
        """0, unless a clause asks for some spread."""
        return max((clause.min_sigma for clause in self.clauses), default=0.0)

    def span(self, sigma: Floats) -> tuple[Floats, Floats]:
        """The means allowed at each sigma; NaN where there are none."""
        low, high = np.full_like(sigma, -np.inf), np.full_like(sigma, np.inf)
        for clause in self.clauses:
            its_low, its_high = clause.span_at(sigma)
            low, high = np.maximum(low, its_low), np.minimum(high, its_high)
        return np.where(low <= high, low, np.nan), np.where(low <= high, high, np.nan)

    def max_sigma(self, mean: Floats) -> Floats:
        """Infinite where sigma is free, and 0 at a mean that no sigma can save."""
        edges = [
            np.where(self.holds(mean, 0 * mean + self.min_sigma), np.inf, 0),
            *(clause.max_sigma(mean) for clause in self.clauses),
        ]
        return np.asarray(np.min(edges, axis=0))

    def holds(self, mean: Floats, sigma: Floats) -> Bools:
        low, high = self.span(sigma)
        return (low <= mean) & (mean <= high)

    def accepted(self, spec: Specification, n: float, sigma: float) -> tuple[float, float] | None:
        """The means at which a sample of n that shows this sigma is accepted, if there are any."""
        low, high = (float(end[0]) for end in self.span(np.array([sigma])))
        if math.isnan(low):
            return None
        if math.isinf(low) and math.isinf(high):
            return low, high
        # Twenty sigmas from its one limit, a sample does as well as it can.
        left, right = high - 20 * sigma if math.isinf(low) else low, low + 20 * sigma if math.isinf(high) else high
        means = np.linspace(left, right, 81)
        good = means[judge_population(Samples.of(n, means, sigma), spec) == ACCEPT]
        if not len(good):
            return None
        return low if math.isinf(low) else float(good[0]), high if math.isinf(high) else float(good[-1])
