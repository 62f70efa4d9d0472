"""The clauses that a callout puts on a lot's true mean and sigma, and the domain that they leave."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from spcaccept.spec.callout import Callout
from spcaccept.spec.callout import piece_span as piece_span
from spcaccept.spec.clause import Clause, InertiaLimit
from spcaccept.spec.clauses import kind_of
from spcaccept.spec.quantities import Floats as Floats

Ints = NDArray[np.intp]
# Limits are inclusive, and in binary 10.01 − 10 is not 0.01.
SLACK = 1e-9


def clauses_of(callout: Callout) -> tuple[Clause, ...]:
    """What is judged. Cpi tightens the inertia clause, and SM(…) gives two clauses."""
    # Equal callouts may be spelt differently (0.010, 0.01), and a clause keeps its spelling.
    return _clauses(callout, str(callout))


@lru_cache(maxsize=4096)
def _clauses(callout: Callout, _spelling: str) -> tuple[Clause, ...]:
    return tuple(clause for term in callout.terms for clause in kind_of(term).of(callout, term))


def inertia_limits(callout: Callout) -> list[InertiaLimit]:
    """Those of its clauses that limit an inertia, in the order written."""
    return [limit for clause in clauses_of(callout) if (limit := clause.inertia)]


def domain_span(callout: Callout) -> tuple[float, float]:
    """The means that the clauses allow a lot with no spread."""
    spans = [(-math.inf, math.inf), *(clause.span for clause in clauses_of(callout))]
    return max(low for low, _ in spans), min(high for _, high in spans)


def min_sigma(callout: Callout) -> float:
    """The domain's lower edge, which is 0 unless a clause asks for some spread."""
    return max((clause.min_sigma for clause in clauses_of(callout)), default=0.0)


def is_inside(callout: Callout, mean: float, sigma: float) -> bool:
    """Whether such a lot lies in the domain, clear of its upper and lower edges."""
    return bool(min_sigma(callout) < sigma < max_sigma(callout, np.array([mean]))[0])


def max_sigma(callout: Callout, mean: Floats) -> Floats:
    """The domain's upper edge at each mean: infinite where sigma is free, NaN outside the domain."""
    edge = np.full_like(mean, np.inf)
    for clause in clauses_of(callout):
        edge = np.minimum(edge, clause.max_sigma(mean))
    low, high = domain_span(callout)
    return np.where((low <= mean) & (mean <= high), edge, np.nan)
