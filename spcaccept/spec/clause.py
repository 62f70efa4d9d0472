"""What every kind of clause declares. A kind is a subclass of `Clause`, listed in `clauses.CLAUSE_KINDS`."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spcaccept.spec.callout import AnyTerm, Callout, Term
from spcaccept.spec.quantities import Floats, Interval, Quantities
from spcaccept.spec.scanner import LESS, MORE, WORD, Scanner


class Line(NamedTuple):
    """A line that sigma must stay under."""

    slope: float
    height: float  # At a mean of 0.


class InertiaLimit(NamedTuple):
    """The half ellipse √(σ² + weight · (mean − target)²) ≤ limit."""

    limit: float
    target: float
    weight: float
    weighted: bool  # Whether the callout writes the weight.


@dataclass(frozen=True)
class Clause(ABC):
    """A limit on one statistic of a lot's true mean and sigma.

    The class is the kind, and says how a callout writes it. An instance is one clause of one callout. Its domain is
    the means in `span`, with sigmas from `min_sigma` up to `max_sigma`, and must be convex.
    """

    text: str  # As the callout writes it.
    label: str  # As a sentence names it.
    limit: float  # Above 0.

    names: ClassVar[Mapping[str, str]]  # Each spelling, in lower case, and the name that it is printed as.
    usage: ClassVar[str]  # How the error for an unknown statistic lists it.
    limit_is_minimum: ClassVar[bool]  # Whether the statistic must be at least the limit, or at most.
    has_sign: ClassVar[bool]  # Whether it is a distance from the target, which may be the limit either way.
    has_unit: ClassVar[bool]  # Whether it is in the readings' unit, or a pure number.
    # Chains refuse a kind unless it says here that its domain reaches down to a sigma of 0, that `ceiling` describes
    # the top, and that the domain shrinks with the lengths in its term.
    fits_chains: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        # An inherited direction could judge every lot the wrong way round.
        declared = ("names", "usage", "limit_is_minimum", "has_sign", "has_unit")
        if missing := [name for name in declared if name not in vars(cls)]:
            raise TypeError(f"{cls.__name__} must declare {', '.join(missing)}.")
        if cls.has_sign and cls.limit_is_minimum:
            raise TypeError(f"{cls.__name__}: a minimum either side of the target leaves a domain in two pieces.")

    @classmethod
    def term(cls, statistic: str, limit: Decimal, weight: Decimal | None = None) -> Term:
        """A term of this kind, which prints with this kind's direction."""
        return Term(statistic, limit, weight, limit_is_minimum=cls.limit_is_minimum)

    @classmethod
    def parse(cls, text: Scanner) -> AnyTerm | None:
        """Read a term such as `σ<=0.004`. If another kind's is next, read nothing and give None."""
        found = text.peek(WORD)
        statistic = cls.names.get(found[0].strip("| ").lower()) if found else None
        if statistic is None:
            return None
        word = text.take(WORD)
        weight = cls.parse_weight(text)
        if cls.limit_is_minimum:
            text.expect(MORE, f">= since {word} has a lower limit")
        else:
            text.expect(LESS, f"<= since {word} has an upper limit")
        return cls.term(statistic, text.positive(f"the limit of {word}"), weight)

    @classmethod
    def parse_weight(cls, text: Scanner) -> Decimal | None:
        """Read what may stand between the name and the limit."""
        return None

    @classmethod
    def lack(cls, callout: Callout, term: AnyTerm) -> str | None:
        """What the rest of the callout fails to give this term, as a sentence with the remedy."""
        return None

    @classmethod
    @abstractmethod
    def of(cls, callout: Callout, term: Any) -> list["Clause"]:
        """The clauses to judge for a term that `parse` gave."""

    @classmethod
    def resized(cls, term: Any, change: Callable[[Decimal], Decimal]) -> AnyTerm:
        """The term with `change` applied to each of its numbers that is in the readings' unit."""
        changed: AnyTerm = replace(term, limit=change(term.limit)) if cls.has_unit else term
        return changed

    @abstractmethod
    def statistic(self, lots: Quantities) -> Interval:
        """What the clause limits, with its bounds, by whichever method `lots` stands for."""

    @property
    def span(self) -> tuple[float, float]:
        """The means that it allows at the sigma that suits it best."""
        return -math.inf, math.inf

    @property
    def min_sigma(self) -> float:
        """The least sigma that it allows, at any mean."""
        return 0.0

    @abstractmethod
    def max_sigma(self, mean: Floats) -> Floats:
        """The most sigma that it allows at each mean in `span`; infinite where there is no limit."""

    @abstractmethod
    def span_at(self, sigma: Floats) -> tuple[Floats, Floats]:
        """The means that it allows at each sigma. Where there are none, the ends are NaN or have crossed."""

    def ceiling(self, side: int) -> list[Line]:
        """For a target of 0, the top of the domain as lines, mirrored if `side` is −1. By default it is level."""
        cap = float(self.max_sigma(np.zeros(1))[0])
        return [Line(0.0, cap)] if math.isfinite(cap) else []

    @property
    def inertia(self) -> InertiaLimit | None:
        """Its domain, if that is a limit on inertia."""
        return None

    @property
    def piece_ppk(self) -> float | None:
        """The Ppk that it asks for against the limits on each piece, if it says how near them a lot may be."""
        return None


def any_mean(allowed: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    """`span_at` for a clause on sigma alone: every mean where the sigma is `allowed`, and none elsewhere."""
    reach = np.where(allowed, np.inf, np.nan)
    return -reach, reach


def lack_of_target(callout: Callout, term: AnyTerm) -> str | None:
    """`lack` for a kind that measures from the target."""
    if callout.target is None:
        return f"{term.statistic} needs a target; give two limits, a nominal, or a clause such as T=0."
    return None


def target_of(callout: Callout) -> float:
    """NaN without one, which only a callout that was not parsed can be."""
    return math.nan if callout.target is None else callout.target
