"""`Pp>=1.33` and `Ppk>=1.33`. Cp and Cpk are judged as these, on the overall sigma."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from spcaccept.spec.callout import AnyTerm, Callout, Term, piece_span
from spcaccept.spec.clause import Clause, Line, any_mean
from spcaccept.spec.quantities import Floats, Interval, Quantities


@dataclass(frozen=True)
class PpClause(Clause):
    """width / 6σ ≥ limit."""

    width: float

    names: ClassVar[Mapping[str, str]] = {"pp": "Pp", "cp": "Cp"}
    usage = "Pp"
    limit_is_minimum = True
    has_sign = False
    has_unit = False
    fits_chains = True

    @classmethod
    def lack(cls, callout: Callout, term: AnyTerm) -> str | None:
        if callout.lower is None or callout.upper is None:
            return f"{term.statistic} needs two limits; give both, or use Ppk with one."
        return None

    @classmethod
    def of(cls, callout: Callout, term: Term) -> list[Clause]:
        lower, upper = piece_span(callout)
        return [cls(str(term), "Pp", float(term.limit), upper - lower)]

    def statistic(self, lots: Quantities) -> Interval:
        return lots.sigma().into(self.width / 6)

    def max_sigma(self, mean: Floats) -> Floats:
        return np.full_like(mean, self.width / (6 * self.limit))

    def span_at(self, sigma: Floats) -> tuple[Floats, Floats]:
        return any_mean(sigma <= self.max_sigma(sigma))


@dataclass(frozen=True)
class PpkClause(Clause):
    """scale · (distance to the nearer of `ends`) / 3σ ≥ limit: a triangle. An absent end is infinite."""

    ends: tuple[float, float]
    scale: float = 1.0

    names: ClassVar[Mapping[str, str]] = {"ppk": "Ppk", "cpk": "Cpk"}
    usage = "Ppk"
    limit_is_minimum = True
    has_sign = False
    has_unit = False
    fits_chains = True

    @classmethod
    def lack(cls, callout: Callout, term: AnyTerm) -> str | None:
        if callout.lower is None and callout.upper is None:
            return f"{term.statistic} needs a limit; give one before <ST>, as in 10 ±0.015."
        return None

    @classmethod
    def of(cls, callout: Callout, term: Any) -> list[Clause]:
        return [cls(str(term), "Ppk", float(term.limit), piece_span(callout))]

    def statistic(self, lots: Quantities) -> Interval:
        return lots.ppk(self.ends).times(self.scale)

    @property
    def span(self) -> tuple[float, float]:
        return self.ends

    def max_sigma(self, mean: Floats) -> Floats:
        distance = np.minimum(mean - self.ends[0], self.ends[1] - mean)
        return self.scale * np.maximum(distance, 0) / (3 * self.limit)

    def span_at(self, sigma: Floats) -> tuple[Floats, Floats]:
        margin = 3 * self.limit * sigma / self.scale
        return self.ends[0] + margin, self.ends[1] - margin

    def ceiling(self, side: int) -> list[Line]:
        slope, (low, high) = self.scale / (3 * self.limit), sorted(side * end for end in self.ends)
        return [line for line in (Line(slope, -slope * low), Line(-slope, slope * high)) if math.isfinite(line.height)]

    @property
    def piece_ppk(self) -> float | None:
        return self.limit
