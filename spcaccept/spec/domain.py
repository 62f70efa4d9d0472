"""The clauses that a callout puts on a lot's true mean and sigma, and the domain that they leave."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from spcaccept.spec.callout import EXACT, Callout, MaximalTerm, Term

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
# Limits are inclusive, and in binary 10.01 − 10 is not 0.01.
SLACK = 1e-9


@dataclass(frozen=True)
class _Clause:
    text: str  # as the callout writes it
    label: str  # as a sentence names it
    limit: float


@dataclass(frozen=True)
class InertiaClause(_Clause):
    """√(σ² + wδ²) ≤ limit: a half disc, or a half ellipse."""

    target: float
    weight: float

    @property
    def span(self) -> tuple[float, float]:
        reach = self.limit / math.sqrt(self.weight)
        return self.target - reach, self.target + reach

    def max_sigma(self, mean: Floats) -> Floats:
        return np.sqrt(np.maximum(self.limit**2 - self.weight * (mean - self.target) ** 2, 0))

    def span_at(self, sigma: Floats) -> tuple[Floats, Floats]:
        reach = np.sqrt(np.where(sigma <= self.limit, self.limit**2 - sigma**2, np.nan) / self.weight)
        return self.target - reach, self.target + reach


@dataclass(frozen=True)
class OffsetClause(_Clause):
    """|δ| ≤ limit."""

    target: float

    @property
    def span(self) -> tuple[float, float]:
        return self.target - self.limit, self.target + self.limit

    def max_sigma(self, mean: Floats) -> Floats:
        return np.full_like(mean, np.inf)

    def span_at(self, sigma: Floats) -> tuple[Floats, Floats]:
        return np.full_like(sigma, self.span[0]), np.full_like(sigma, self.span[1])


@dataclass(frozen=True)
class SigmaClause(_Clause):
    """σ ≤ limit."""

    span = (-math.inf, math.inf)

    def max_sigma(self, mean: Floats) -> Floats:
        return np.full_like(mean, self.limit)

    def span_at(self, sigma: Floats) -> tuple[Floats, Floats]:
        return _any_mean(sigma <= self.limit)


@dataclass(frozen=True)
class PpClause(_Clause):
    """width / 6σ ≥ limit."""

    width: float
    span = (-math.inf, math.inf)

    def max_sigma(self, mean: Floats) -> Floats:
        return np.full_like(mean, self.width / (6 * self.limit))

    def span_at(self, sigma: Floats) -> tuple[Floats, Floats]:
        return _any_mean(sigma <= self.max_sigma(sigma))


@dataclass(frozen=True)
class PpkClause(_Clause):
    """scale · (distance to the nearer end of `span`) / 3σ ≥ limit: a triangle. An absent end is infinite."""

    span: tuple[float, float]
    scale: float = 1.0

    def max_sigma(self, mean: Floats) -> Floats:
        distance = np.minimum(mean - self.span[0], self.span[1] - mean)
        return self.scale * np.maximum(distance, 0) / (3 * self.limit)

    def span_at(self, sigma: Floats) -> tuple[Floats, Floats]:
        margin = 3 * self.limit * sigma / self.scale
        return self.span[0] + margin, self.span[1] - margin


def _any_mean(allowed: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    reach = np.where(allowed, np.inf, np.nan)
    return -reach, reach


# `max_sigma` is a clause's edge at each mean. `span_at` is the means that it allows at each sigma: where there
# are none, the ends are NaN or have crossed.
Clause = InertiaClause | OffsetClause | SigmaClause | PpClause | PpkClause


def piece_span(callout: Callout) -> tuple[float, float]:
    """The limits on each piece, infinite where absent."""
    lower, upper = callout.lower, callout.upper
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def clauses_of(callout: Callout) -> tuple[Clause, ...]:
    """What is judged. Cpi tightens the inertia clause, and SM(…) gives two clauses."""
    # Equal callouts may be spelt differently (0.010, 0.01), and a clause keeps its spelling.
    return _clauses(callout, str(callout))


@lru_cache(maxsize=4096)
def _clauses(callout: Callout, _spelling: str) -> tuple[Clause, ...]:
    return tuple(clause for term in callout.terms for clause in _from_term(callout, term))


def _from_term(callout: Callout, term: Term | MaximalTerm) -> list[Clause]:
    target = math.nan if callout.target is None else callout.target
    if isinstance(term, MaximalTerm):
        reach = float(term.half_width) / term.links
        span = (target - reach, target + reach)
        return [
            OffsetClause(f"δ<={term.offset:f}", "offset", float(term.offset), target),
            PpkClause(str(term), "assembly Cpk", float(term.cpk or 1), span, math.sqrt(term.links)),
        ]
    text, limit, (lower, upper) = str(term), float(term.limit), piece_span(callout)
    match term.statistic:
        case "I":
            for cpi in callout.terms_on("Cpi"):
                # All clauses must hold, so a Cpi under 1 does not loosen the written inertia.
                text, limit = f"{term} / {cpi}", float(EXACT.divide(term.limit, cpi.limit.max(1)))
            label = "inertia" if term.weight is None else "weighted inertia"
            return [InertiaClause(text, label, limit, target, float(term.weight or 1))]
        case "δ":
            return [OffsetClause(text, "offset", limit, target)]
        case "σ":
            return [SigmaClause(text, "sigma", limit)]
        case "Pp" | "Cp":
            return [PpClause(text, "Pp", limit, upper - lower)]
        case "Ppk" | "Cpk":
            return [PpkClause(text, "Ppk", limit, (lower, upper))]
        case "Cpi":
            return []


def domain_span(callout: Callout) -> tuple[float, float]:
    """The means that the clauses allow a lot with no spread."""
    spans = [(-math.inf, math.inf), *(clause.span for clause in clauses_of(callout))]
    return max(low for low, _ in spans), min(high for _, high in spans)


def max_sigma(callout: Callout, mean: Floats) -> Floats:
    """The domain's upper edge at each mean: infinite where sigma is free, NaN outside the domain."""
    edge = np.full_like(mean, np.inf)
    for clause in clauses_of(callout):
        edge = np.minimum(edge, clause.max_sigma(mean))
    low, high = domain_span(callout)
    return np.where((low <= mean) & (mean <= high), edge, np.nan)
