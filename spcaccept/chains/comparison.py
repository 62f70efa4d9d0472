"""The methods side by side, against the triangle that would hold if every lot were at the same point."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from spcaccept.chains import shapes
from spcaccept.chains.allocation import exact_callouts
from spcaccept.chains.chain import Chain, Dimension, Requirement
from spcaccept.chains.edges import extents, to_limit
from spcaccept.chains.guarantee import guaranteed_cpk
from spcaccept.chains.options import METHODS, ChainOptions
from spcaccept.chains.results import tidy
from spcaccept.errors import InputError
from spcaccept.messages import Message, Option
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import max_sigma

BALANCED = "semi-quadratic-balanced"


@dataclass(frozen=True)
class MethodResult:
    """Unrounded. The ratios are of the domain's area, and of its largest offset, to the triangle's."""

    half_width: float | None
    offset_max: float | None
    sigma_max: float | None
    weight: float | None
    domain_ratio: float | None
    excursion_ratio: float | None
    guaranteed_cpk: float | None
    method_guarantees: bool


def benchmark(chain: Chain, requirement: Requirement, name: str) -> tuple[float, float]:
    """The triangle's largest offset and its height, for one link."""
    (linear, quadratic), share = (
        shapes.sums(chain, requirement),
        chain.dimensions[name].beta * chain.half_width(requirement),
    )
    return share / linear, share / (3 * requirement.cpk * quadratic)


def by_each_method(chain: Chain, requirement: Requirement, options: ChainOptions, name: str) -> dict[str, Callout]:
    """What each method that fits would give one dimension, for this requirement alone."""
    alone = replace(chain, requirements={requirement.name: replace(requirement, method=None)})
    free, found = [one.name for one in alone.used() if not one.fixed], {}
    for method in METHODS:
        with suppress(InputError):
            found[method] = shapes.rounded(exact_callouts(alone, replace(options, method=method), free)[name])
    return found


def compare(
    links: int, options: ChainOptions | None = None, *, half_width: float = 10, cpk: float = 1
) -> dict[str, MethodResult]:
    """For so many like links. The 2015 paper's Tables I and II take the excursion √n/(1 + √n), here `BALANCED`."""
    if not 2 <= links <= 200:
        raise InputError(f"-n {links} is out of range; give 2 to 200 links.", code="out-of-range")
    if not (1e-9 < half_width < 1e9 and 0.01 <= cpk <= 100):
        message = Message(
            "{half_width} and {cpk} must be numbers above 0, such as 10 and 1.33.",
            half_width=Option("half-width"),
            cpk=Option("cpk"),
        )
        raise InputError(message, code="out-of-range")
    names, limit = [f"x{number}" for number in range(links)], shapes.decimal(half_width)
    requirement = Requirement("result", dict.fromkeys(names, Decimal(1)), -limit, limit, cpk)
    chain = Chain({name: Dimension(name, Decimal(0)) for name in names}, {"result": requirement})
    settings = {method: replace(options or ChainOptions(), method=method) for method in METHODS}
    settings[BALANCED] = replace(settings["semi-quadratic"], excursion=math.sqrt(links) / (1 + math.sqrt(links)))
    base, height = benchmark(chain, requirement, names[0])

    found = {}
    for name, its in settings.items():
        callouts = exact_callouts(chain, its, names)
        callout = callouts[names[0]]
        offset, sigma = extents(callout)
        offset, sigma = (offset, sigma) if sigma else (math.nan, math.nan)
        middles = (np.arange(20_000) + 0.5) / 20_000 * offset
        found[name] = MethodResult(
            tidy(to_limit(callout, 1)),
            tidy(offset),
            tidy(sigma),
            next((float(term.weight or 1) for term in callout.terms_on("I")), None),
            tidy(round(float(max_sigma(callout, middles).mean()) * offset / (base * height / 2), 6)),
            tidy(offset / base),
            tidy(guaranteed_cpk(chain.with_callouts(callouts), requirement)),
            METHODS[its.method or name],
        )
    return found
