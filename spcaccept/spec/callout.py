"""A callout as the drawing writes it. Numbers stay decimal until a reading is compared with them."""

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from decimal import Context, Decimal
from typing import ClassVar

# Wide enough that no sum of two numbers from a callout is rounded.
EXACT = Context(prec=100)


@dataclass(frozen=True)
class Limits:
    """The limits on each piece: deviations from `nominal`, or absolute values where that is None."""

    nominal: Decimal | None = None
    low: Decimal | None = None
    high: Decimal | None = None

    @property
    def lower(self) -> Decimal | None:
        return None if self.low is None else EXACT.add(self.nominal or 0, self.low)

    @property
    def upper(self) -> Decimal | None:
        return None if self.high is None else EXACT.add(self.nominal or 0, self.high)

    @property
    def middle(self) -> Decimal | None:
        if self.lower is None or self.upper is None:
            return self.nominal
        return EXACT.divide(EXACT.add(self.lower, self.upper), 2)

    def __str__(self) -> str:
        if self.low is None and self.high is None:
            return "" if self.nominal is None else f"{self.nominal:f}"
        if self.low is None:
            return f"<={self.high:f}"
        if self.high is None:
            return f">={self.low:f}"
        if self.nominal is None:
            return f"{self.low:f}..{self.high:f}"
        if self.high == self.low.copy_negate():
            return f"{self.nominal:f} ±{self.high:f}"
        return f"{self.nominal:f} " + "/".join(f"{d:+f}" if d else "0" for d in (self.high, self.low))


@dataclass(frozen=True)
class Term:
    """One statistic and its limit, such as `I<=0.0071`."""

    statistic: str
    limit: Decimal
    weight: Decimal | None = None
    _: KW_ONLY
    limit_is_minimum: bool

    def __str__(self) -> str:
        weight = "" if self.weight is None else f"(w={self.weight:f})"
        return f"{self.statistic}{weight}{'>=' if self.limit_is_minimum else '<='}{self.limit:f}"


@dataclass(frozen=True)
class MaximalTerm:
    """Maximal statistical tolerancing: one of `links` links in a chain that must hold ±`half_width`."""

    links: int
    half_width: Decimal
    offset: Decimal
    cpk: Decimal | None = None
    statistic: ClassVar[str] = "SM"
    weight: ClassVar[None] = None

    def __str__(self) -> str:
        cpk = "" if self.cpk is None else f", Cpk={self.cpk:f}"
        return f"SM({self.links}, {self.half_width:f}, δ<={self.offset:f}{cpk})"


AnyTerm = Term | MaximalTerm


@dataclass(frozen=True)
class Callout:
    """Limits on each piece and terms on the population. Make one with `parse_callout`."""

    limits: Limits = Limits()
    terms: tuple[AnyTerm, ...] = ()
    stated_target: Decimal | None = None
    pass_fail: bool = False  # The callout `pass`: each piece is checked and not measured, and none may fail.

    @property
    def exact_target(self) -> Decimal | None:
        return self.limits.middle if self.stated_target is None else self.stated_target

    @property
    def target(self) -> float | None:
        return _to_float(self.exact_target)

    @property
    def lower(self) -> float | None:
        return _to_float(self.limits.lower)

    @property
    def upper(self) -> float | None:
        return _to_float(self.limits.upper)

    @property
    def judges(self) -> bool:
        """False for a bare target, which no lot can fail."""
        return self.pass_fail or bool(self.terms) or self.limits.low is not None or self.limits.high is not None

    @property
    def maximal_term(self) -> MaximalTerm | None:
        """The first SM(…), if there is one."""
        return next((term for term in self.terms if isinstance(term, MaximalTerm)), None)

    def terms_on(self, *statistics: str) -> list[Term]:
        """The terms that limit any of these statistics, in the order written."""
        return [term for term in self.terms if isinstance(term, Term) and term.statistic in statistics]

    def __str__(self) -> str:
        if self.pass_fail:
            return "pass"
        terms = [str(term) for term in self.terms]
        if self.stated_target is not None:
            terms.insert(0, f"T={self.stated_target:f}")
        return f"{self.limits} <ST> {' / '.join(terms)}".lstrip() if terms else str(self.limits)


def piece_span(callout: Callout) -> tuple[float, float]:
    """The limits on each piece, infinite where absent."""
    lower, upper = callout.lower, callout.upper
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def tightest(terms: Iterable[AnyTerm]) -> tuple[AnyTerm, ...]:
    """Of several terms on one statistic, keep the one that asks the most."""
    kept: dict[object, AnyTerm] = {}
    for term in terms:
        key = (term.statistic, term.weight) if isinstance(term, Term) else term
        other = kept.setdefault(key, term)
        if isinstance(term, Term) and isinstance(other, Term) and (term.limit < other.limit) != term.limit_is_minimum:
            kept[key] = term
    return tuple(kept.values())


def _to_float(number: Decimal | None) -> float | None:
    return None if number is None else float(number)
