"""`σ<=0.004`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from spcaccept.spec.callout import Callout, Term
from spcaccept.spec.clause import Clause, any_mean
from spcaccept.spec.quantities import Floats, Interval, Quantities


@dataclass(frozen=True)
class SigmaClause(Clause):
    """σ ≤ limit."""

    names: ClassVar[Mapping[str, str]] = {"σ": "σ", "sigma": "σ"}
    usage = "σ"
    limit_is_minimum = False
    has_sign = False
    has_unit = True
    fits_chains = True

    @classmethod
    def of(cls, callout: Callout, term: Term) -> list[Clause]:
        return [cls(str(term), "sigma", float(term.limit))]

    def statistic(self, lots: Quantities) -> Interval:
        return lots.sigma()

    def max_sigma(self, mean: Floats) -> Floats:
        return np.full_like(mean, self.limit)

    def span_at(self, sigma: Floats) -> tuple[Floats, Floats]:
        return any_mean(sigma <= self.limit)
