"""What a chain's callouts mean for its requirements."""

import math
from collections.abc import Collection, Iterable, Iterator

from spcaccept.chains import reach
from spcaccept.chains.chain import Chain, Dimension, Requirement
from spcaccept.chains.edges import extents, piece_reach, to_limit
from spcaccept.chains.guarantee import guaranteed_cpk
from spcaccept.chains.models import spread_of, within_lot
from spcaccept.chains.options import METHODS, SETTINGS, ChainOptions
from spcaccept.chains.results import ChainResult, Contribution, DimensionResult, RequirementResult, tidy
from spcaccept.errors import Notice, counted, some
from spcaccept.messages import Message, Option
from spcaccept.spec.domain import SLACK, inertia_limits

# With fewer links of like size than this, their sum is not close to normal (Anselmetti, §2.2).
_ENOUGH_LINKS = 5


def describe(
    chain: Chain, options: ChainOptions, notices: Iterable[Notice] = (), allocated: Collection[str] = ()
) -> ChainResult:
    requirements = {name: _requirement(chain, one, options) for name, one in chain.requirements.items()}
    dimensions = {name: _dimension(chain, one, options, name in allocated) for name, one in chain.dimensions.items()}
    warnings = [*notices, *chain.notices(), *unfit(chain), *_unused(chain, options), *_cautions(chain, options)]
    if short := [
        name for name, one in requirements.items() if one.met and one.method_guarantees and not one.guarantees
    ]:
        message = f"{some(short)} is met as modelled, but its callouts do not guarantee its Cpk."
        warnings.append(Notice("no-guarantee", message))
    return ChainResult(dimensions, requirements, tuple(dict.fromkeys(warnings)), chain)


def method_for(chain: Chain, dimension: Dimension, options: ChainOptions) -> str | None:
    """That of its first requirement, whose assumption holds where the dimension names no model."""
    return next((reach.method_of(r, options) for r in chain.requirements.values() if dimension.name in r.terms), None)


def _dimension(chain: Chain, dimension: Dimension, options: ChainOptions, changed: bool) -> DimensionResult:
    callout, method = dimension.callout, method_for(chain, dimension, options)
    if callout is None or method is None:
        return DimensionResult(callout=str(callout) if callout else None, fixed=dimension.fixed, changed=changed)
    ellipses = inertia_limits(callout)
    (offset, sigma), spread = extents(callout), spread_of(dimension, method, options.q)
    return DimensionResult(
        callout=str(callout),
        target=callout.target,
        half_width=tidy((to_limit(callout, 1) + to_limit(callout, -1)) / 2),
        inertia_max=ellipses[0].limit if ellipses else None,
        weight=ellipses[0].weight if ellipses else None,
        offset_max=tidy(offset) if sigma else None,
        sigma_max=tidy(sigma) if sigma else None,
        model=spread.model,
        sigma=tidy(spread.sigma),
        fixed=dimension.fixed,
        changed=changed,
    )


def _requirement(chain: Chain, requirement: Requirement, options: ChainOptions) -> RequirementResult:
    method, centre, cpk = reach.method_of(requirement, options), float(chain.centre(requirement)), requirement.cpk
    chain.half_width(requirement)
    offset, sigma = reach.statistical(chain, requirement, options)
    below, above = (reach.worst_case(chain, requirement, side) for side in (-1, 1))
    margin = reach.margin(chain, requirement, options)
    if abs(margin) <= SLACK * (requirement.inertia or below + above):
        margin = 0.0
    least, by_cpk = guaranteed_cpk(chain, requirement), requirement.inertia is None
    return RequirementResult(
        method=method,
        method_guarantees=METHODS[method],
        lower=None if requirement.lower is None else float(requirement.lower),
        upper=None if requirement.upper is None else float(requirement.upper),
        cpk=cpk if by_cpk else None,
        inertia_max=requirement.inertia,
        inertia=tidy(reach.inertia(chain, requirement, options)) if method == "inertial" else None,
        mean=centre,
        offset=tidy(offset),
        sigma=tidy(sigma),
        worst_case=(_beside(centre, -below), _beside(centre, above)),
        statistical=(_beside(centre, -offset - 3 * cpk * sigma), _beside(centre, offset + 3 * cpk * sigma)),
        margin=tidy(margin),
        met=margin >= 0,
        guaranteed_cpk=tidy(least),
        guarantees=by_cpk and least >= cpk * (1 - SLACK),
        guarantee=_guarantee(chain, requirement, method, least),
        contributions=_contributions(chain, requirement, options),
        advice=_advice(chain, requirement),
    )


def _beside(centre: float, distance: float) -> float | None:
    return 0.0 if math.isclose(centre, -distance, rel_tol=1e-12) else tidy(centre + distance)


def _guarantee(chain: Chain, requirement: Requirement, method: str, least: float) -> str:
    start = "" if METHODS[method] else f"The {method} method guarantees no Cpk. "
    if not chain.room(requirement):
        return start.rstrip()
    if least == math.inf:
        return f"{start}Any pieces inside their limits give a result inside its own."
    if least == -math.inf:
        return f"{start}Lots inside these callouts can put the result's mean outside its limits."
    # Cut, not rounded, so that a Cpk which falls short never looks enough.
    shown = f"{math.floor(least * 1000 + 1e-6) / 1000:g}"
    if least >= requirement.cpk * (1 - SLACK):
        return f"{start}Lots inside these callouts give a Cpk of at least {shown}."
    return f"{start}Lots inside these callouts can give a Cpk as low as {shown}."


def _contributions(chain: Chain, requirement: Requirement, options: ChainOptions) -> dict[str, Contribution]:
    """Dependent links divide their group's variance by their own sizes."""
    method, links = reach.method_of(requirement, options), chain.links(requirement)
    widths = {one.name: abs(a) * sum(piece_reach(one.toleranced, side) for side in (1, -1)) for one, a in links}
    variances: dict[str, float] = {}
    for group, (_, sigma) in zip(chain.groups(requirement), reach.shares(chain, requirement, options), strict=True):
        own = {one.name: abs(alpha) * spread_of(one, method, options.q).sigma for one, alpha in group}
        variances |= {name: sigma**2 * size / sum(own.values()) for name, size in own.items()}
    width, variance = sum(widths.values()), sum(variances.values())
    return {one.name: Contribution(a, widths[one.name] / width, variances[one.name] / variance) for one, a in links}


def _advice(chain: Chain, requirement: Requirement) -> str:
    """Anselmetti's rule of choice (§2.5), and the method of the 2015 paper for those who check their lots."""
    groups = chain.groups(requirement)
    sizes = [sum(abs(alpha) * piece_reach(one.toleranced, 1) for one, alpha in group) for group in groups]
    alike = sum(size > max(sizes) / 5 for size in sizes)
    checked = "Where lots are checked, corrected-inertial or weighted-inertial guarantees the Cpk."
    if alike < _ENOUGH_LINKS:
        few = counted(alike, "independent link")
        if alike < len(groups):
            few += " of like size"
        return f"With {few}, use worst-case rather than a probabilistic method. {checked}"
    known = all(one.sigma for one, _ in chain.links(requirement) if not one.fixed)
    wider = "semi-quadratic, since the sigmas are known" if known else "six-plus-two, as the sigmas are not all known"
    return (
        f"With {alike} links, probabilistic (uniform) needs no check of lots. For wider limits, use {wider}. {checked}"
    )


def unfit(chain: Chain) -> Iterator[Notice]:
    """Dimensions that are expected to spread more than their callouts allow."""
    for one in chain.used():
        half = (piece_reach(one.toleranced, 1) + piece_reach(one.toleranced, -1)) / 2
        expected, allowed = one.sigma or (half / (3 * one.cp) if one.cp else 0), extents(one.toleranced)[1]
        if expected > (allowed or half / 3) * (1 + 1e-9) and (allowed or one.sigma):
            message = f"dimensions.{one.name}: a sigma of {expected:.3g} is more than {one.callout} allows."
            yield Notice("sigma-too-large", f"{message} Expect its lots to be rejected.")


def _unused(chain: Chain, options: ChainOptions) -> Iterator[Notice]:
    methods = {reach.method_of(requirement, options) for requirement in chain.requirements.values()}
    if options.method and options.method not in methods:
        yield Notice("own-method", f"Every requirement names its own method, so {options.method} is not used.")
    for name, takers in SETTINGS.items():
        if getattr(options, name) != getattr(ChainOptions, name) and not methods & set(takers):
            message = Message(
                "{option} is for {takers}, and has no effect here.", option=Option(name), takers=some(takers)
            )
            yield Notice("unused-option", message)


def _cautions(chain: Chain, options: ChainOptions) -> Iterator[Notice]:
    for requirement in chain.requirements.values():
        name, method = f"requirements.{requirement.name}", reach.method_of(requirement, options)
        shifting = sum(offset > 0 for offset, _ in reach.shares(chain, requirement, options))
        if options.offsets == "combine" and 1 < shifting < _ENOUGH_LINKS:
            yield Notice("few-offsets", f"{name}: combining offsets takes {_ENOUGH_LINKS} links that have one.")
        for group in chain.groups(requirement):
            first, alphas = group[0].dimension, [alpha for _, alpha in group]
            spread = spread_of(first, method, options.q)
            unknown = not first.sigma and not first.toleranced.terms and within_lot(first, spread) == spread.sigma
            if first.same_lot and unknown and min(alphas) < 0 < max(alphas):
                names = some(one.name for one, _ in group)
                message = f"{name}: a lot's setting cancels between {names}, but the spread within it does not."
                yield Notice("differential", f"{message} All is counted as spread until you give their sigma.")
