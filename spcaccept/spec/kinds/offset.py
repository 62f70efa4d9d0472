"""`δ<=0.005`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from spcaccept.spec.callout import AnyTerm, Callout, Term
from spcaccept.spec.clause import Clause, lack_of_target, target_of
from spcaccept.spec.quantities import Floats, Interval, Quantities


@dataclass(frozen=True)
class OffsetClause(Clause):
    """|δ| ≤ limit."""

    target: float

    names: ClassVar[Mapping[str, str]] = {"δ": "δ", "offset": "δ", "delta": "δ"}
    usage = "δ"
    limit_is_minimum = False
    has_sign = True
    has_unit = True
    fits_chains = True

    @classmethod
    def lack(cls, callout: Callout, term: AnyTerm) -> str | None:
        return lack_of_target(callout, term)

    @classmethod
    def of(cls, callout: Callout, term: Term) -> list[Clause]:
        return [cls(str(term), "offset", float(term.limit), target_of(callout))]

    def statistic(self, lots: Quantities) -> Interval:
        return lots.offset(self.target)

    @property
    def span(self) -> tuple[float, float]:
        return self.target - self.limit, self.target + self.limit

    def max_sigma(self, mean: Floats) -> Floats:
        return np.full_like(mean, np.inf)

    def span_at(self, sigma: Floats) -> tuple[Floats, Floats]:
        return np.full_like(sigma, self.span[0]), np.full_like(sigma, self.span[1])
