"""Share each requirement's tolerance among its free dimensions.

All grow together, each by its beta, until a requirement is just met. Its dimensions stop there, and the rest go on.
In the end none can grow without breaking a requirement.
"""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import partial

from spcaccept.chains import shapes
from spcaccept.chains.analysis import describe, unfit
from spcaccept.chains.chain import Chain, Requirement
from spcaccept.chains.errors import ChainError
from spcaccept.chains.guarantee import edges_of, worst_reach
from spcaccept.chains.options import METHODS, ChainOptions
from spcaccept.chains.reach import margin, method_of, worst_case
from spcaccept.chains.results import ChainResult
from spcaccept.errors import Notice, some
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import SLACK, inertia_limits


def allocate(chain: Chain, options: ChainOptions | None = None) -> ChainResult:
    """New callouts for the dimensions that are not fixed. Every figure is for the callouts as printed."""
    options = options or ChainOptions()
    free = [one.name for one in chain.used() if not one.fixed]
    exact = exact_callouts(chain, options, free)
    callouts = {name: shapes.rounded(callout) for name, callout in exact.items()}
    notices = list(unfit(chain.with_callouts(callouts)))
    if loose := [r.name for r in chain.requirements.values() if not (r.method or options.method or r.inertia)]:
        notices.append(Notice("default-method", f"No method is named for {some(loose)}, so worst-case is used."))
    result = describe(_unmodelled(chain, exact).with_callouts(callouts), options, notices, allocated=exact)
    return replace(result, chain=chain.with_callouts(callouts))


def analyze(chain: Chain, options: ChainOptions | None = None) -> ChainResult:
    """Worst case, statistical result, margin, guarantee and contributions, for the callouts as they stand."""
    chain, notices = _completed(chain, options or ChainOptions())
    return describe(chain, options or ChainOptions(), notices)


def _completed(chain: Chain, options: ChainOptions) -> tuple[Chain, list[Notice]]:
    """Dimensions that have no tolerance yet get one, where each of their requirements names a method."""
    bare = [one.name for one in chain.used() if not one.fixed and not (one.callout and one.callout.judges)]
    asked = {r.name: r for r in chain.requirements.values() if set(r.terms) & set(bare)}
    if not bare or not all(r.method or options.method or r.inertia for r in asked.values()):
        return chain, []
    held = {name: replace(one, fixed=name not in bare) for name, one in chain.dimensions.items()}
    exact = exact_callouts(replace(chain, dimensions=held, requirements=asked), options, bare)
    done = chain.with_callouts({name: shapes.rounded(callout) for name, callout in exact.items()})
    return done, [Notice("allocated", f"{some(bare)} had no tolerance, so one was allocated.")]


def _unmodelled(chain: Chain, names: Collection[str]) -> Chain:
    """A new callout must hold for any lot that it accepts, whatever was expected of the old one."""
    old = (chain.dimensions[name] for name in names)
    bare = {
        one.name: replace(one, nominal=one.aim, callout=None, model=None, sigma=None, cp=None, q=None) for one in old
    }
    return replace(chain, dimensions={**chain.dimensions, **bare})


def exact_callouts(chain: Chain, options: ChainOptions, free: Collection[str]) -> dict[str, Callout]:
    """Before rounding."""
    requirements = list(chain.requirements.values())
    twins = {twin: chain.twins(name) for name in free for twin in chain.twins(name)}
    uses = {
        name: [(r, chain.dimensions[t]) for t in twins[name] for r in requirements if t in r.terms] for name in twins
    }
    chain = _unmodelled(chain, twins)
    for requirement in requirements:
        chain.half_width(requirement)
        shapes.check_fit(chain, requirement, options)
    least = {name: max(shapes.least_half_width(chain, r, options, one) for r, one in uses[name]) for name in twins}

    def callouts(sizes: Mapping[str, float | None]) -> dict[str, Callout]:
        def terms(name: str, t: float | None) -> shapes.Terms:
            return [term for r, one in uses[name] for term in shapes.terms_for(chain, r, options, one, t or 0)]

        return {name: shapes.callout_of(chain.dimensions[name].target, t, terms(name, t)) for name, t in sizes.items()}

    # Maximal statistical clauses follow from the requirement alone, and set no limits on a piece.
    waiting = [r for r in requirements if method_of(r, options) != "maximal-statistical"]
    growing = {twin for r in waiting for name in r.terms for twin in twins.get(name, ())}
    settled: dict[str, float | None] = dict.fromkeys(set(twins) - growing)

    def grown(level: float) -> dict[str, float | None]:
        return settled | {name: least[name] + chain.dimensions[name].beta * level for name in growing}

    def spare(requirement: Requirement, level: float) -> float:
        sizes = {name: t for name, t in grown(level).items() if name in requirement.terms}
        alone = all(len(uses[name]) == 1 for name in sizes)
        return _spare(chain.with_callouts(callouts(sizes)), requirement, options, alone=alone)

    for requirement in waiting:
        size = _size(chain, requirement)
        tiny = 1e-7 * size / shapes.sums(chain, requirement)[0]
        # With no free dimension it is enough to fit; with one, something must be left for it.
        if spare(requirement, tiny) < (1e-6 if growing & set(requirement.terms) else -SLACK) * size:
            raise ChainError(_used_up(chain, requirement, least), code="tolerance-used-up")
    while waiting := [r for r in waiting if growing & set(r.terms)]:
        levels = [_largest(partial(spare, r), _size(chain, r), shapes.sums(chain, r)[0]) for r in waiting]
        if math.isinf(min(levels)):
            raise ChainError(
                f"requirements.{waiting[0].name} sets no limit to {some(sorted(growing))}. "
                "Give it a callout, and fixed = true.",
                code="tolerance-unlimited",
            )
        stopped = {twin for name in waiting[levels.index(min(levels))].terms for twin in twins.get(name, ())}
        settled |= {name: t for name, t in grown(min(levels)).items() if name in stopped}
        growing -= stopped
    return callouts({name: settled[name] for name in chain.dimensions if name in settled})


def _size(chain: Chain, requirement: Requirement) -> float:
    return requirement.inertia or chain.half_width(requirement)


def _spare(chain: Chain, requirement: Requirement, options: ChainOptions, *, alone: bool) -> float:
    """What is left of the requirement. A guarantee rests on callouts alone, and on no model."""
    method, cpk, links = method_of(requirement, options), requirement.cpk, chain.links(requirement)
    if not METHODS[method]:
        return margin(chain, requirement, options)
    plain = alone and len(chain.groups(requirement)) == len(links) and not any(one.fixed for one, _ in links)
    if plain and method.endswith("inertial"):
        # The papers' closed form, which leaves a little to spare once links differ.
        clauses = [limit for one, _ in links for limit in inertia_limits(one.toleranced)]
        spread = math.hypot(*(alpha * clause.limit for (_, alpha), clause in zip(links, clauses, strict=True)))
        return chain.half_width(requirement) - spread * math.sqrt(9 * cpk**2 + len(links) / clauses[0].weight)
    # What the report will call the margin may go by models, which can ask for more.
    spares = (
        [margin(chain, requirement, options)] if options.offsets != "add" or any(one.fixed for one, _ in links) else []
    )
    for side, room in chain.room(requirement).items():
        spares.append(room - worst_reach(edges_of(chain, requirement, side), cpk))
        if method == "worst-case":
            spares.append(room - worst_case(chain, requirement, side))
    return min(spares)


def _largest(spare: Callable[[float], float], size: float, linear: float) -> float:
    """The level at which nothing is to spare."""
    from scipy.optimize import brentq

    low, high = 1e-7 * size / linear, size / linear
    if spare(low) <= 0:
        return low
    while spare(high) > 0:
        low, high = high, 2 * high
        if high > 1e6 * size / linear:
            return math.inf
    return float(brentq(spare, low, high, xtol=1e-300, rtol=1e-14))


def _used_up(chain: Chain, requirement: Requirement, least: Mapping[str, float]) -> str:
    links = chain.links(requirement)
    culprits = [f"{one.name} (fixed)" for one, _ in links if one.fixed]
    culprits += [f"{one.name} (sigma {least[one.name] / 3:g})" for one, _ in links if least.get(one.name)]
    return (
        f"requirements.{requirement.name} cannot be met: its tolerance is already used up by {some(culprits)}. "
        "Tighten those, widen the requirement, or lower its cpk."
    )
