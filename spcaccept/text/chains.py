"""A chain's figures as text, the same in the terminal and on the page."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from spcaccept.chains.options import method_label
from spcaccept.chains.results import ChainResult, RequirementResult, Span
from spcaccept.errors import some
from spcaccept.inspection.assemblies.stored_lots import UsedLot
from spcaccept.stats.digits import against, mean_text, percent, plain

if TYPE_CHECKING:
    from spcaccept.chains.assembly import AssemblyResult
    from spcaccept.chains.comparison import MethodResult
    from spcaccept.inspection.assemblies.lot_sets import Assembly, Matching

Table = tuple[tuple[str, ...], list[list[str]]]


def _figure(value: float | None, digits: int = 3) -> str:
    return "" if value is None else plain(value, digits)


def _share(value: float | None) -> str:
    return "" if value is None else f"{100 * value:.1f}%"


def dimension_table(result: ChainResult) -> Table:
    rows = [
        [
            f"{name} (fixed)" if one.fixed else name,
            one.callout or "",
            _figure(one.offset_max),
            _figure(one.sigma_max),
            one.model or "",
        ]
        for name, one in result.dimensions.items()
    ]
    return ("Dimension", "Callout", "Largest offset", "Largest sigma", "Model"), rows


def contribution_table(requirement: RequirementResult) -> Table:
    links = sorted(requirement.contributions.items(), key=lambda item: -item[1].variance)
    rows = [[name, f"{one.coefficient:+g}", _share(one.worst_case), _share(one.variance)] for name, one in links]
    return ("Link", "Coefficient", "Of worst case", "Of variance"), rows


def asked(requirement: RequirementResult) -> str:
    lower, upper = (_figure(limit, 12) for limit in (requirement.lower, requirement.upper))
    limits = f"{lower}..{upper}" if lower and upper else f">={lower}" if lower else f"<={upper}" if upper else ""
    level = f"Cpk {requirement.cpk:g}" if requirement.cpk else f"inertia {requirement.inertia_max:g}"
    return ", ".join(filter(None, (limits, level, method_label(requirement.method))))


def requirement_lines(requirement: RequirementResult) -> list[str]:
    def span(ends: Span) -> str:
        return " to ".join(mean_text(end or 0, (requirement.sigma or 0) / 10) for end in ends)

    r = requirement
    offset = f", offset up to {_figure(r.offset)}" if r.offset else ""
    inertia = (
        f", inertia {against(r.inertia, r.inertia_max) if r.inertia_max else _figure(r.inertia)}" if r.inertia else ""
    )
    lines = [
        f"Margin {_figure(r.margin)} by {r.method}.",
        f"Worst case {span(r.worst_case)}; as modelled {span(r.statistical)}.",
        f"Mean {mean_text(r.mean or 0, (r.sigma or 0) / 10)}, sigma {_figure(r.sigma)}{offset}{inertia}.",
        r.guarantee,
    ]
    if r.scrap is not None and r.scrap_interval is not None:
        low, high = (_rate(end or 0) for end in r.scrap_interval)
        lines.append(f"Simulated scrap {_rate(r.scrap)} (95% interval {low} to {high}).")
    if r.lots is not None:
        shares = ", ".join(f"{share}% under {_figure(cpk)}" for share, cpk in r.lots.percentiles.items())
        lines.append(f"Cpk of the lots drawn: least {against(r.lots.least or 0, r.cpk or 1)}, {shares}.")
        lines.append(f"{percent(r.lots.share_below)} of them fall short of {r.cpk or 1:g}.")
    return [line for line in lines if line]


def _rate(share: float) -> str:
    return f"{plain(100 * share, 3)}%" if share >= 1e-3 else _ppm(1e6 * share) + " ppm"


def _ppm(ppm: float | None) -> str:
    return "" if ppm is None else "<0.001" if 0 < ppm < 1e-3 else plain(ppm, 2)


def method_table(methods: Mapping[str, "MethodResult"]) -> Table:
    rows = [
        [
            name,
            *(_figure(value) for value in (one.half_width, one.offset_max, one.sigma_max, one.weight)),
            _share(one.domain_ratio),
            _share(one.excursion_ratio),
            _figure(one.guaranteed_cpk) or "–",
            "yes" if one.method_guarantees else "guarantees no Cpk",
        ]
        for name, one in methods.items()
    ]
    return ("Method", "Half-width", "Offset", "Sigma", "w", "Area", "Excursion", "Least Cpk", "Guarantee"), rows


def _assembled(result: "AssemblyResult") -> list[str]:
    """The figure that the requirement limits, its bound on the risky side, and the limit."""
    if result.inertia_max is None and result.cpk is not None:
        name, three, limit = "Cpk", (result.cpk.estimate, result.cpk.lower, result.cpk.upper), result.required_cpk or 1
    else:
        name, three = "inertia", (result.inertia.estimate, result.inertia.lower, result.inertia.upper)
        limit = result.inertia_max or 1
    figures = ["–" if value is None or abs(value) > 1e9 else against(value, limit) for value in three]
    return [
        _figure(result.offset),
        _figure(result.sigma),
        f"{name} {limit:g}",
        *figures,
        _ppm(result.ppm),
        result.verdict,
    ]


_ASSEMBLED = ("Offset", "Sigma", "Needs", "Estimate", "Lower", "Upper", "ppm", "Together")


def assembly_tables(assembly: "Assembly") -> tuple[Table, Table]:
    lots = [
        [name, one.part, one.lot, one.supplier or "", str(one.n), _figure(one.offset), _figure(one.sigma), one.verdict]
        for name, one in assembly.lots.items()
    ]
    results = [[name, *_assembled(one)] for name, one in assembly.requirements.items()]
    headers = ("Dimension", "Part", "Lot", "Supplier", "n", "Offset", "Sigma", "Verdict")
    return (headers, lots), (("Requirement", *_ASSEMBLED), results)


def assembly_line(assembly: "Assembly") -> str:
    sure = f"{percent(assembly.confidence)} confidence"
    text = {
        "accept": f"These lots go together ({sure}).",
        "undecided": f"The samples cannot show that these lots go together ({sure}).",
        "reject": f"These lots do not go together ({sure}).",
    }[assembly.verdict]
    others = dict.fromkeys(
        f"{one.lot} of {one.part}" for one in assembly.lots.values() if one.verdict in ("undecided", "reject")
    )
    if others and assembly.verdict == "accept":
        text += (
            f" That is evidence for a concession on lot {' and '.join(others)}, for this chain and these partners only."
        )
    return text


def _lot_label(lot: UsedLot, *, name_supplier: bool) -> str:
    label = lot.lot
    if lot.supplier and name_supplier:
        label += f" from {lot.supplier}"
    if lot.verdict != "accept":
        label += f" ({lot.verdict})"
    return label


def matching_table(matching: "Matching") -> Table:
    """A row per set and requirement. Lots that were not accepted say so."""
    suppliers = {lead: {assembly.lots[lead].supplier for assembly in matching.sets} for lead in matching.left_over}
    rows = []
    for assembly in matching.sets:
        lots = [_lot_label(assembly.lots[lead], name_supplier=len(own) > 1) for lead, own in suppliers.items()]
        rows += [[*lots, name, *_assembled(one)] for name, one in assembly.requirements.items()]
    return (*(f"Lot for {lead}" for lead in suppliers), "Requirement", *_ASSEMBLED), rows


def matching_lines(matching: "Matching") -> list[str]:
    how = (
        "No other pairing has a better worst Cpk."
        if matching.exact
        else "With three or more parts, a better choice may exist."
    )
    return [how, *(f"Left over for {lead}: {some(lots, 12)}." for lead, lots in matching.left_over.items() if lots)]
