"""`I<=0.0071`, `I(w=0.056)<=0.0071`, and the `Cpi>=1.33` that tightens them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import ClassVar

import numpy as np

from spcaccept.spec.callout import EXACT, AnyTerm, Callout, Term
from spcaccept.spec.clause import Clause, InertiaLimit, Line, lack_of_target, target_of
from spcaccept.spec.quantities import Floats, Interval, Quantities
from spcaccept.spec.scanner import Scanner

# Where an ellipse must become a polygon, these tangents leave it under 0.01% too large.
_ANGLES = np.linspace(0, np.pi / 2, 65)[1:]


@dataclass(frozen=True)
class InertiaClause(Clause):
    """√(σ² + wδ²) ≤ limit: a half disc, or a half ellipse."""

    target: float
    weight: float
    weighted: bool

    names: ClassVar[Mapping[str, str]] = {"i": "I"}
    usage = "I, I(w=…)"
    limit_is_minimum = False
    has_sign = False
    has_unit = True
    fits_chains = True

    @classmethod
    def parse_weight(cls, text: Scanner) -> Decimal | None:
        if not text.take(r"\("):
            return None
        text.expect(r"w\s*[=,;]", "the weight, as in I(w=0.056)")
        weight = text.positive("the weight")
        text.expect(r"\)", ") after the weight")
        return weight

    @classmethod
    def lack(cls, callout: Callout, term: AnyTerm) -> str | None:
        return lack_of_target(callout, term)

    @classmethod
    def of(cls, callout: Callout, term: Term) -> list[Clause]:
        text, limit, weighted = str(term), float(term.limit), term.weight is not None
        for cpi in callout.terms_on("Cpi"):
            # All clauses must hold, so a Cpi under 1 does not loosen the written inertia.
            text, limit = f"{term} / {cpi}", float(EXACT.divide(term.limit, cpi.limit.max(1)))
        label = "weighted inertia" if weighted else "inertia"
        return [cls(text, label, limit, target_of(callout), float(term.weight or 1), weighted)]

    def statistic(self, lots: Quantities) -> Interval:
        return lots.inertia(self.target, self.weight)

    @property
    def span(self) -> tuple[float, float]:
        reach = self.limit / math.sqrt(self.weight)
        return self.target - reach, self.target + reach

    def max_sigma(self, mean: Floats) -> Floats:
        return np.sqrt(np.maximum(self.limit**2 - self.weight * (mean - self.target) ** 2, 0))

    def span_at(self, sigma: Floats) -> tuple[Floats, Floats]:
        reach = np.sqrt(np.where(sigma <= self.limit, self.limit**2 - sigma**2, np.nan) / self.weight)
        return self.target - reach, self.target + reach

    def ceiling(self, side: int) -> list[Line]:
        slopes = np.r_[math.sqrt(self.weight) / np.tan(_ANGLES[:-1]), 0]
        tangents = zip(slopes.tolist(), (self.limit / np.sin(_ANGLES)).tolist(), strict=True)
        return [Line(way * slope, height) for slope, height in tangents for way in (1, -1)]

    @property
    def inertia(self) -> InertiaLimit:
        return InertiaLimit(self.limit, self.target, self.weight, self.weighted)


class CpiClause(Clause):
    """The inertia limit over the lot's inertia. It tightens the inertia clause, and so has no instances."""

    names: ClassVar[Mapping[str, str]] = {"cpi": "Cpi"}
    usage = "Cpi"
    limit_is_minimum = True
    has_sign = False
    has_unit = False
    fits_chains = True

    @classmethod
    def lack(cls, callout: Callout, term: AnyTerm) -> str | None:
        if not callout.terms_on("I"):
            return "Cpi needs an inertia limit; add a clause such as I<=0.0071."
        if len(callout.terms_on("Cpi")) > 1:
            return "Cpi is given twice; keep one."
        return None

    @classmethod
    def of(cls, callout: Callout, term: Term) -> list[Clause]:
        return []
