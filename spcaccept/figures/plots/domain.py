"""Lots as points in their acceptance domain: offset across, sigma up."""

from collections.abc import Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from spcaccept.figures.common import plane
from spcaccept.figures.common.colours import INK, VERMILION
from spcaccept.figures.common.style import MARKERS, inert
from spcaccept.inspection.model.lot_results import CharacteristicResult, LotResult
from spcaccept.spec.callout import Callout
from spcaccept.spec.specification import Specification
from spcaccept.stats.verdict import fewest_pieces
from spcaccept.stats.zone import domain_regions, zones
from spcaccept.text.lots import mean_and_sigma

_PIECE_OUTSIDE = "reject: piece outside limits"
_REJECTED = {"line": {"color": VERMILION, "width": 1.5, "dash": "dash"}}
_MARKERS = MARKERS | {_PIECE_OUTSIDE: ("triangle-down", VERMILION)}


@dataclass(frozen=True)
class _Point:
    index: int
    lot: LotResult
    result: CharacteristicResult
    mean: float
    sigma: float


def domain_figure(lots: Sequence[LotResult], chosen: int) -> go.Figure:
    """Each lot's first characteristic, in the domain that the `chosen` lot was judged by.

    A point's customdata is its position in `lots`. Lots in another unit, or without readings, are left out.
    """
    result = lots[chosen].characteristics[0]
    spec = result.specification or Specification(Callout())
    origin = spec.callout.target or 0.0
    points = _points(lots, result.unit)
    window = plane.window_for(spec.callout, [point.mean for point in points], [point.sigma for point in points])
    figure = go.Figure()

    plane.outline(figure, domain_regions(spec, window), origin, "Domain", plane.DOMAIN)
    zoned = has_zone(result)
    if zoned:
        found = zones(spec, window, n=result.n, resolution=result.resolution or 0, whole=result.whole_lot)
        plane.outline(figure, found.accepted, origin, f"Accepted inside (n = {result.n})", plane.ACCEPTED)
        edge = [found.not_rejected] if found.not_rejected else []
        plane.outline(figure, edge, origin, f"Rejected beyond (n = {result.n})", _REJECTED)
    for point in points:
        if point.index == chosen:
            _highlight(figure, point, origin)
    _scatter(figure, points, origin, spec, result if zoned else None)
    return plane.frame(figure, spec.callout, window, result.unit)


def has_zone(result: CharacteristicResult) -> bool:
    """Whether where the lot's point lies could accept it."""
    spec = result.specification
    if spec is None or not spec.callout.terms or result.waiting:
        return False
    return result.whole_lot or result.n >= fewest_pieces(spec)


def _points(lots: Sequence[LotResult], unit: str | None) -> list[_Point]:
    points = []
    for index, lot in enumerate(lots):
        result = lot.characteristics[0]
        sigma = result.statistics["sigma"]
        if result.mean is not None and (result.unit == unit or None in (result.unit, unit)):
            points.append(_Point(index, lot, result, result.mean, (sigma and sigma.estimate) or 0.0))
    return points


def _highlight(figure: go.Figure, point: _Point, origin: float) -> None:
    """A ring around the chosen lot, with the bounds on its offset and sigma."""
    bars = {}
    for axis, name in (("error_x", "offset"), ("error_y", "sigma")):
        bounds = point.result.statistics[name]
        if bounds and bounds.estimate is not None and bounds.lower is not None and bounds.upper is not None:
            reach = {
                "array": [bounds.upper - bounds.estimate],
                "arrayminus": [bounds.estimate - bounds.lower],
            }
            bars[axis] = {"symmetric": False, "color": INK, "thickness": 1.2, **reach}
    figure.add_scatter(
        x=[point.mean - origin],
        y=[point.sigma],
        name="Chosen lot, with bounds",
        mode="markers",
        marker={"symbol": "circle-open", "size": 22, "color": INK, "line": {"width": 2}},
        unselected={"marker": {"opacity": 1}},
        hoverinfo="skip",
        **bars,
    )


def _scatter(
    figure: go.Figure, points: list[_Point], origin: float, spec: Specification, zoned: CharacteristicResult | None
) -> None:
    """Lots to which the zones drawn for `zoned` do not apply are smaller."""
    groups: dict[tuple[str, bool], list[_Point]] = {(kind, other): [] for other in (False, True) for kind in _MARKERS}
    for point in points:
        result = point.result
        other = result.specification not in (None, spec)
        groups[_PIECE_OUTSIDE if result.out_of_limits else result.verdict.value, other].append(point)
    for (kind, other), members in groups.items():
        if members:
            symbol, colour = _MARKERS[kind]
            figure.add_scatter(
                x=[point.mean - origin for point in members],
                y=[point.sigma for point in members],
                customdata=[[point.index] for point in members],
                hovertext=[_hover(point) for point in members],
                hoverinfo="text",
                name=f"{kind}{', by another revision' if other else ''} ({len(members)})",
                mode="markers",
                marker={
                    "symbol": symbol + ("-open" if other else ""),
                    "color": colour,
                    "size": [11 if zoned is None or _same_zones(point.result, zoned) else 7 for point in members],
                    "opacity": 1,
                    "line": {"color": "white", "width": 1},
                },
                unselected={"marker": {"opacity": 1}},
            )


def _same_zones(one: CharacteristicResult, other: CharacteristicResult) -> bool:
    return has_zone(one) and (one.n, one.whole_lot) == (other.n, other.whole_lot)


def _hover(point: _Point) -> str:
    mean, sigma = mean_and_sigma(point.result)
    figures = f"n {point.result.n}, mean {mean}, sigma {sigma}"
    return inert(f"{point.lot.lot}: {point.result.verdict}", point.lot.supplier, figures)
