"""The callout that each method gives a dimension of a given half-width, and its rounding to the safe side."""

import math
from collections.abc import Iterable
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from spcaccept.chains.chain import Chain, Dimension, Requirement
from spcaccept.chains.errors import ChainError
from spcaccept.chains.options import ChainOptions
from spcaccept.chains.reach import method_of
from spcaccept.messages import Message, Option
from spcaccept.spec.callout import EXACT, AnyTerm, Callout, Limits, MaximalTerm, tightest
from spcaccept.spec.clauses import kind_of
from spcaccept.spec.kinds.capability import PpkClause
from spcaccept.spec.kinds.inertia import CpiClause, InertiaClause
from spcaccept.spec.kinds.offset import OffsetClause
from spcaccept.spec.kinds.sigma import SigmaClause

Terms = list[AnyTerm]
# The share of the worst-case tolerance that a lot's mean may use, for 2 to 7 or more links (Pillet, Table V).
_MAXIMAL_EXCURSIONS = (0.65, 0.70, 0.75, 0.80, 0.85, 0.90)


def decimal(value: float) -> Decimal:
    return Decimal(repr(float(value)))


def _plain(number: Decimal) -> Decimal:
    return Decimal(f"{number.normalize(EXACT):f}")


def sums(chain: Chain, requirement: Requirement) -> tuple[float, float]:
    """S₁ = Σ|α|β and S₂ = √Σα²β²."""
    weights = [abs(alpha) * one.beta for one, alpha in chain.links(requirement)]
    return math.fsum(weights), math.hypot(*weights)


def weight_for(links: int, cpk: float, excursion: float) -> float:
    """The ellipse that touches the benchmark triangle where the offset is this share of the largest."""
    return links * (1 - excursion) / (9 * cpk**2 * excursion)


def check_fit(chain: Chain, requirement: Requirement, options: ChainOptions) -> None:
    """Some methods hold only for independent links that are all alike."""
    method, links = method_of(requirement, options), chain.links(requirement)
    choice = Option("hypothesis", value=options.hypothesis) if method == "inertial" else f"the method {method}"
    if method != "maximal-statistical" and not (method == "inertial" and options.k is not None):
        return
    first = links[0]
    problems: list[str | Message] = [
        *(f"{one.name} is fixed" for one, _ in links if one.fixed),
        *(
            f"{group[0][0].name} and {group[1][0].name} are not independent"
            for group in chain.groups(requirement)
            if group[1:]
        ),
        *(
            f"{one.name} differs from {first.dimension.name} in its coefficient or its beta"
            for one, alpha in links
            if (abs(alpha), one.beta) != (abs(first.alpha), first.dimension.beta)
        ),
    ]
    if len(links) < 2:
        problems.append("it has one link")
    if method == "inertial" and (options.m or 0) > len(links):
        problems.append(Message("it has fewer links than {m}", m=Option("m", value=str(options.m))))
    if problems:
        message = Message(
            "requirements.{name}: {choice} needs two or more free links that are all alike, but {problem}. "
            "Choose another.",
            name=requirement.name,
            choice=choice,
            problem=problems[0],
        )
        raise ChainError(message, code="method-does-not-fit")


def least_half_width(chain: Chain, requirement: Requirement, options: ChainOptions, dimension: Dimension) -> float:
    """What a known sigma takes before any offset is allowed."""
    if method_of(requirement, options) == "semi-quadratic":
        return 3 * (dimension.sigma or 0)
    return 0


def terms_for(chain: Chain, requirement: Requirement, options: ChainOptions, dimension: Dimension, t: float) -> Terms:
    n, cpk, p = len(requirement.terms), requirement.cpk, options.excursion
    match method_of(requirement, options):
        case "worst-case" | "quadratic" | "inflated":
            return [PpkClause.term("Ppk", _plain(decimal(cpk)))]
        case "six-plus-two":
            return [OffsetClause.term("δ", decimal(t / 4)), SigmaClause.term("σ", decimal(t / 4))]
        case "semi-quadratic":
            linear, quadratic = sums(chain, requirement)
            ratio = (1 - p) * linear / (3 * cpk * p * quadratic)
            sigma = dimension.sigma or t * ratio / (1 + 3 * ratio)
            return [OffsetClause.term("δ", decimal(t - 3 * sigma)), SigmaClause.term("σ", decimal(sigma))]
        case "inertial" | "corrected-inertial":
            return _inertia(t / 3, None, options.cpi)
        case "weighted-inertial":
            w = weight_for(n, cpk, p)
            return _inertia(t / (math.sqrt(p / w) + 3 * math.sqrt(1 - p)), decimal(w), options.cpi)
        case "maximal-statistical":
            half = chain.half_width(requirement) / abs(float(requirement.terms[dimension.name]))
            offset = _MAXIMAL_EXCURSIONS[min(n, 7) - 2] * half / n
            return [MaximalTerm(n, decimal(half), decimal(offset), _plain(decimal(cpk)))]
    return []


def _inertia(limit: float, weight: Decimal | None, cpi: float | None) -> Terms:
    terms: Terms = [InertiaClause.term("I", decimal(limit * (cpi or 1)), weight)]
    if cpi:
        terms.append(CpiClause.term("Cpi", _plain(decimal(cpi))))
    return terms


def callout_of(target: Decimal, t: float | None, terms: Iterable[AnyTerm]) -> Callout:
    """`target` ± `t`, with the tightest of the terms on each statistic."""
    target = _plain(target)
    limits = Limits(target) if t is None else Limits(target, -decimal(t), decimal(t))
    return Callout(limits, tightest(terms))


def scaled(callout: Callout, factor: float) -> Callout:
    """The same shape about the same target, so many times as large."""
    target, by, limits = _plain(callout.exact_target or Decimal(0)), decimal(factor), callout.limits
    low, high = (None if end is None else (end - target) * by for end in (limits.lower, limits.upper))
    centred = low is None if high is None else low == -high
    terms = (kind_of(term).resized(term, lambda length: length * by) for term in callout.terms)
    return Callout(Limits(target, low, high), tuple(terms), None if centred else target)


def _three_digits(number: Decimal, rounding: str = ROUND_FLOOR) -> Decimal:
    # 0.015 may arrive as 0.014999999999999998.
    return _plain(Context(3, rounding).plus(Context(12).plus(abs(number))).copy_sign(number))


def rounded(callout: Callout) -> Callout:
    """Three significant digits: limits down and weights up, so that the domain only shrinks."""
    low, high = (None if end is None else _three_digits(end) for end in (callout.limits.low, callout.limits.high))
    return replace(
        callout, limits=replace(callout.limits, low=low, high=high), terms=tuple(map(_rounded, callout.terms))
    )


def _rounded(term: AnyTerm) -> AnyTerm:
    if term.weight is not None:
        term = replace(term, weight=_three_digits(term.weight, ROUND_CEILING))
    return kind_of(term).resized(term, _three_digits)
