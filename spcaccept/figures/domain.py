"""Lots as points in their acceptance domain: offset across, sigma up."""

import html
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from spcaccept.figures.rows import mean_and_sigma
from spcaccept.inspection.results import CharacteristicResult, LotResult
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import domain_span, max_sigma, piece_span
from spcaccept.spec.specification import Specification
from spcaccept.stats.verdict import Verdict, fewest_pieces
from spcaccept.stats.zone import Region, Window, domain_regions, zones

# Okabe and Ito's colours, which survive colour blindness; the shapes differ too.
BLUE, ORANGE, VERMILION, GREY, INK = "#0072B2", "#E69F00", "#D55E00", "#7F7F7F", "#1F2933"
_PIECE_OUTSIDE = "reject: piece outside limits"
_DOMAIN = {"line": {"color": INK, "width": 2}, "fillcolor": "rgba(31,41,51,0.05)", "fill": "toself"}
_ACCEPTED = {"line": {"width": 0}, "fillcolor": "rgba(0,114,178,0.2)", "fill": "toself"}
_REJECTED = {"line": {"color": VERMILION, "width": 1.5, "dash": "dash"}}
_MARKERS = {
    Verdict.ACCEPT.value: ("circle", BLUE),
    Verdict.UNDECIDED.value: ("diamond", ORANGE),
    Verdict.REJECT.value: ("x", VERMILION),
    _PIECE_OUTSIDE: ("triangle-down", VERMILION),
    Verdict.NO_SPEC.value: ("square", GREY),
}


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
    window = _window(spec.callout, points)
    figure = go.Figure()

    _outline(figure, domain_regions(spec, window), origin, "Domain", _DOMAIN)
    zoned = has_zone(result)
    if zoned:
        found = zones(spec, window, n=result.n, resolution=result.resolution or 0, whole=result.whole_lot)
        _outline(figure, found.accepted, origin, f"Accepted inside (n = {result.n})", _ACCEPTED)
        edge = [found.not_rejected] if found.not_rejected else []
        _outline(figure, edge, origin, f"Rejected beyond (n = {result.n})", _REJECTED)
    for limit, inward in zip(piece_span(spec.callout), ("top right", "top left"), strict=True):
        if window.left < limit < window.right:
            line = {"color": GREY, "dash": "dot", "width": 1}
            figure.add_vline(limit - origin, line=line, annotation_text="piece limit", annotation_position=inward)
    for point in points:
        if point.index == chosen:
            _highlight(figure, point, origin)
    _scatter(figure, points, origin, spec, result if zoned else None)

    unit = f" ({html.escape(result.unit)})" if result.unit else ""
    across = "Mean" if spec.callout.target is None else "Offset δ from target"
    # The window's own edges lie just out of view, where they are not taken for a boundary.
    inset = (window.right - window.left) * 0.01
    axis = {
        "exponentformat": "none",
        "zeroline": False,
        "showline": True,
        "linecolor": GREY,
        "automargin": True,
    }
    figure.update_layout(
        template="plotly_white",
        xaxis={
            "title": across + unit,
            "range": [window.left + inset - origin, window.right - inset - origin],
            **axis,
        },
        yaxis={"title": "Sigma σ" + unit, "range": [-0.02 * window.top, 0.98 * window.top], **axis},
        legend={"orientation": "h", "yanchor": "bottom", "y": 1.01, "x": 0},
        margin={"l": 10, "r": 10, "t": 10, "b": 10},
        font={"size": 14},
        height=560,
        hovermode="closest",
    )
    return figure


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


def _window(callout: Callout, points: list[_Point]) -> Window:
    """Room for the domain and for every lot."""
    ends = [
        domain if math.isfinite(domain) else piece
        for domain, piece in zip(domain_span(callout), piece_span(callout), strict=True)
    ]
    means = [
        value
        for value in (*ends, callout.target, *(p.mean for p in points))
        if value is not None and math.isfinite(value)
    ]
    left, right = min(means, default=0.0), max(means, default=0.0)
    tallest = max((point.sigma for point in points), default=0.0)
    margin = max(0.14 * (right - left), 0.5 * tallest) or max(abs(left) * 1e-3, 1e-3)
    edge = max_sigma(callout, np.linspace(left, right, 201))
    top = max(tallest, float(edge[np.isfinite(edge)].max(initial=0))) or margin
    return Window(left - margin, right + margin, 1.4 * top)


def _outline(figure: go.Figure, regions: list[Region], origin: float, name: str, style: Mapping[str, object]) -> None:
    if regions:
        # NaN lifts the pen between regions.
        means, sigmas = np.hstack([np.c_[region.outline(), [np.nan, np.nan]] for region in regions])
        figure.add_scatter(x=means - origin, y=sigmas, name=name, mode="lines", hoverinfo="skip", **style)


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
    # Plotly reads tags in any text.
    mean, sigma = mean_and_sigma(point.result)
    lines = (
        f"{point.lot.lot}: {point.result.verdict}",
        point.lot.supplier,
        f"n {point.result.n}, mean {mean}, sigma {sigma}",
    )
    return "<br>".join(html.escape(line, quote=False) for line in lines if line)
