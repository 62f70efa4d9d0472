"""Sampling plans: how many pieces to measure, and how often each kind of lot then passes."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from spcaccept.errors import InputError, Notice
from spcaccept.messages import Message, Option
from spcaccept.plain import to_plain
from spcaccept.spec.domain import is_inside, max_sigma, piece_span
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Specification
from spcaccept.stats.advice import acceptance_chance
from spcaccept.stats.digits import percent, plain
from spcaccept.stats.methods import require_normal

_MOST = 100_000
_NO_PROOF = (
    "This plan protects the supplier: a lot just at {} passes {} of the time, and one somewhat worse often does. "
    "Passing it does not demonstrate conformity."
)


@dataclass(frozen=True)
class SpecificationRow:
    """What to put in a table of specifications, after the limits, to apply a plan."""

    clauses: str
    rule: str
    sample_size: int


@dataclass(frozen=True)
class Plan:
    """`oc` is the operating curve: kinds of lot, each with `p_accept`. `k` is None for the guarded rule."""

    n: int
    k: float | None
    oc: tuple[dict[str, float], ...]
    specification: SpecificationRow
    message: str
    warnings: tuple[Notice, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return dict(to_plain(self))


def _share(name: str, value: float, most: float = 1) -> None:
    if not 1e-9 <= value < most:
        message = Message(
            "{given} is out of range; give a share from 1e-9 to under {most:g}, not a percentage.",
            given=Option(name, value=f"{value:.12g}"),
            most=most,
        )
        raise InputError(message, code="out-of-range")


def _smallest(enough: Callable[[int], bool], least: int, remedy: str | Message) -> int:
    high = least
    while not enough(high):
        if high == _MOST:
            raise InputError(f"No sample of up to {_MOST:,} pieces will do. " + remedy, code="no-plan")
        least, high = high + 1, min(4 * high, _MOST)
    return least + bisect_left(range(least, high), True, key=enough)


def plan_for_lot(
    callout: str,
    *,
    sigma: float,
    offset: float | None = None,
    mean: float | None = None,
    power: float = 0.9,
    confidence: float = 0.95,
) -> Plan:
    """The smallest sample with which the guarded rule accepts the clauses of such a lot so often."""
    spec = Specification(parse_callout(callout), confidence=confidence)
    target = spec.callout.target
    require_normal(spec, "a plan")
    _share("power", power, 0.9999)
    if not spec.callout.terms:
        message = Message(
            "{callout} has no <ST> clause to prove. For limits alone, plan with {aql} and {lq}.",
            callout=spec.callout,
            aql=Option("aql"),
            lq=Option("lq"),
        )
        raise InputError(message, code="no-clause")
    if (mean is not None and offset is not None) or (mean is None and offset is None and target is None):
        # A message of its own, so that a front end which asks only for the mean drops only these words.
        by_offset = Message("{offset} from the target, or for a callout with no target its ", offset=Option("offset"))
        message = Message("Give the lot's {by_offset}{mean}.", by_offset=by_offset, mean=Option("mean"))
        raise InputError(message, code="mean-required")
    centre = float((target or 0) + (offset or 0) if mean is None else mean)
    if not (1e-30 < sigma < 1e30 and abs(centre) < 1e30):
        message = Message("Give a {sigma} above 0, and numbers for the lot's offset or mean.", sigma=Option("sigma"))
        raise InputError(message, code="out-of-range")
    if not is_inside(spec.callout, centre, sigma):
        raise InputError(
            f"Such a lot is not inside the domain of {spec.callout}, so no sample should accept it.",
            code="outside-domain",
        )
    n = _smallest(lambda n: acceptance_chance(spec, n, centre, sigma) >= power, 2, "The lot is too near the edge.")

    def point(factor: float) -> dict[str, float]:
        """The lot, so many times as far from the target and as wide."""
        at = centre if target is None else target + factor * (centre - target)
        place = {"mean": at} if target is None else {"offset": factor * (centre - target)}
        return {**place, "sigma": factor * sigma, "p_accept": acceptance_chance(spec, n, at, factor * sigma)}

    factors = np.geomspace(1, 1e4, 4001)
    means = np.full_like(factors, centre) if target is None else target + factors * (centre - target)
    edge = factors[np.argmin(np.r_[(factors * sigma <= max_sigma(spec.callout, means))[:-1], False])]
    low, high = piece_span(spec.callout)
    clean = float(special.ndtr((high - centre) / sigma) - special.ndtr((low - centre) / sigma)) ** n
    caution = (
        f"A piece outside its limits rejects a lot too, and {percent(round(1 - clean, 3))} of such samples have one."
    )
    return Plan(
        n,
        None,
        tuple(point(factor) for step in np.arange(-4, 11) / 8 if (factor := float(edge**step)) > 0),
        SpecificationRow(" / ".join(map(str, spec.callout.terms)), "guarded", n),
        f"With {n} pieces such a lot passes at least {percent(power)} of the time, and a lot outside the domain at "
        f"most {percent(1 - confidence)}.",
        (Notice("pieces-outside", caution),) if clean < 0.99 else (),
    )


def plan_by_aql(aql: float, lq: float, *, alpha: float = 0.05, beta: float = 0.10) -> Plan:
    """The k-method with sigma unknown: accept if the mean is k·s or more inside the limit."""
    for name, value in {"aql": aql, "lq": lq, "alpha": alpha, "beta": beta}.items():
        _share(name, value, 0.5)
    if lq <= aql:
        message = Message(
            "{lq} is the share that should fail, so it must be above {aql}.",
            lq=Option("lq", value=f"{lq:g}"),
            aql=Option("aql", value=f"{aql:g}"),
        )
        raise InputError(message, code="out-of-range")

    def constant(n: int) -> float:
        return float(special.nctdtrit(n - 1, -special.ndtri(aql) * math.sqrt(n), alpha)) / math.sqrt(n)

    def chance(n: int, k: float, share: float) -> float:
        # Far in a tail SciPy gives NaN.
        below = special.nctdtr(n - 1, -special.ndtri(share) * math.sqrt(n), k * math.sqrt(n))
        return float(1 - below) if np.isfinite(below) else float(-special.ndtri(share) > k)

    remedy = Message("Set {lq} further from {aql}.", lq=Option("lq"), aql=Option("aql"))
    n = _smallest(lambda n: constant(n) > 0 and chance(n, constant(n), lq) <= beta, 2, remedy)
    k = constant(n)
    shares = (share for step in np.arange(-4, 13) / 8 if (share := aql ** (1 - step) * lq**step) < 1)
    clean = (1 - aql) ** n
    caution = (
        f"A piece outside its limits rejects a lot here too, and {percent(round(1 - clean, 3))} of samples from a lot "
        "at the AQL have one. The curve is for the clause alone, and for one limit at a time."
    )
    return Plan(
        n,
        k,
        tuple({"fraction_defective": float(share), "p_accept": chance(n, k, share)} for share in shares),
        SpecificationRow(f"Ppk>={plain(k / 3, 5)}", "estimate", n),
        _NO_PROOF.format("the AQL", percent(1 - alpha)),
        (Notice("pieces-outside", caution),) if clean < 0.99 else (),
    )


def plan_by_ratio(ratio: float, *, alpha: float = 0.05, beta: float = 0.10, inertia: float | None = None) -> Plan:
    """The inertial plan: accept up to k × the limit. A lot with `ratio` × the limit passes with chance `beta`."""
    for name, value in {"alpha": alpha, "beta": beta}.items():
        _share(name, value, 0.5)
    if not 1 < ratio < 1e6:
        message = Message(
            "{ratio} is out of range; give one between 1 and a million, such as 1.5.",
            ratio=Option("ratio", value=f"{ratio:g}"),
        )
        raise InputError(message, code="out-of-range")
    if inertia is not None and not 1e-24 < inertia < 1e24:
        message = Message(
            "{inertia} is not usable; give the callout's limit, such as 0.0071.",
            inertia=Option("inertia", value=f"{inertia:g}"),
        )
        raise InputError(message, code="out-of-range")
    remedy = Message("Raise {ratio}.", ratio=Option("ratio"))
    # One reading cannot accept a lot, so the least is two.
    n = _smallest(lambda n: bool(special.chdtri(n, alpha) <= ratio**2 * special.chdtri(n, 1 - beta)), 2, remedy)
    k = math.sqrt(special.chdtri(n, alpha) / n)
    ratios = [float(ratio**step) for step in np.arange(-4, 13) / 8]
    return Plan(
        n,
        k,
        tuple({"inertia_ratio": each, "p_accept": float(special.chdtr(n, n * (k / each) ** 2))} for each in ratios),
        SpecificationRow(f"I<={plain(k, 5)}·Imax" if inertia is None else f"I<={plain(k * inertia, 5)}", "estimate", n),
        _NO_PROOF.format("its inertia limit", percent(1 - alpha)) + " The curve is for centred lots.",
    )
