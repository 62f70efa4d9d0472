"""A series' path through its domain, with the forecast drawn ahead."""

import numpy as np
import plotly.graph_objects as go

from spcaccept.figures.common import plane
from spcaccept.figures.common.colours import GREEN, INK, PURPLE
from spcaccept.figures.common.style import MARKERS, inert
from spcaccept.inspection.model.drift_results import Ahead, SeriesResult
from spcaccept.stats.verdict import fewest_pieces
from spcaccept.stats.zone import domain_regions, zones
from spcaccept.text.series import hover_lines


def path_figure(series: SeriesResult, newest: int | None = None) -> go.Figure:
    """The `newest` lots, or all. Those before the present run or trend are faint."""
    spec, forecast = series.specification, series.forecast
    callout, origin = spec.callout, series.target or 0.0
    first = max(len(series.lots) - (newest or len(series.lots)), 0)
    since = max(series.lots.index(forecast.since), first) if forecast.since else first
    offsets = np.array(series.charts["offset"].values, dtype=float)
    sigmas = np.nan_to_num(np.array(series.charts["sigma"].values, dtype=float))

    ahead = forecast.ahead
    means = [*(origin + offsets[first:]), series.lower, series.upper, *(ahead.mean if ahead else ())]
    heights = [*sigmas[first:], forecast.sigma, *(ahead.sigma if ahead else ())]
    window = plane.window_for(callout, [m for m in means if m is not None], [s for s in heights if s is not None])
    figure = go.Figure()
    plane.outline(figure, domain_regions(spec, window), origin, "Domain", plane.DOMAIN)
    if callout.terms and series.n and series.n[-1] >= fewest_pieces(spec):
        accepted = zones(spec, window, n=series.n[-1]).accepted
        plane.outline(figure, accepted, origin, f"Accepted inside (n = {series.n[-1]})", plane.ACCEPTED)
    plane.three_sigmas(figure, callout, window)

    line = {"color": INK, "width": 1}
    figure.add_scatter(x=offsets[since:], y=sigmas[since:], mode="lines", line=line, hoverinfo="skip", showlegend=False)
    for verdict, (symbol, colour) in MARKERS.items():
        if lots := [at for at in range(first, len(series.lots)) if series.verdicts[at] == verdict]:
            opacity = [1 if at >= since else 0.3 for at in lots]
            marker = {"symbol": symbol, "color": colour, "size": 9, "opacity": opacity, "line": {"width": 0}}
            hover = {"hovertext": [inert(*hover_lines(series, at)) for at in lots], "hoverinfo": "text"}
            figure.add_scatter(x=offsets[lots], y=sigmas[lots], name=verdict, mode="markers", marker=marker, **hover)
    ring = {"symbol": "circle-open", "size": 20, "color": INK, "line": {"width": 2}}
    figure.add_scatter(x=offsets[-1:], y=sigmas[-1:], name="Newest lot", mode="markers", marker=ring, hoverinfo="skip")
    if ahead:
        _forecast(figure, ahead, origin)
    if forecast.correction and forecast.correction.aim is not None:
        star = {"symbol": "star", "size": 15, "color": GREEN}
        aim = {"x": [forecast.correction.aim - origin], "y": [forecast.sigma]}
        figure.add_scatter(**aim, name="Aim", mode="markers", marker=star, hoverinfo="name")
    return plane.frame(figure, callout, window, series.unit)


def _forecast(figure: go.Figure, ahead: Ahead, origin: float) -> None:
    mean, last = np.array(ahead.mean, dtype=float) - origin, np.arange(len(ahead.lots)) == len(ahead.lots) - 1
    figure.add_scatter(
        x=mean,
        y=ahead.sigma,
        name="Forecast",
        mode="lines+markers",
        line={"color": PURPLE, "width": 3, "dash": "dash"},
        marker={"symbol": "arrow", "angleref": "previous", "size": 18 * last, "color": PURPLE, "opacity": 1},
        hovertext=[f"In {lots:.1f} lots" for lots in ahead.lots],
        hoverinfo="text",
    )
