"""The plane that domains are drawn in: offset across, sigma up."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from spcaccept.drift.room import PIECES, Room
from spcaccept.figures.common.colours import GREY, INK
from spcaccept.figures.common.style import AXIS, finish, titled
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import domain_span, max_sigma, min_sigma, piece_span
from spcaccept.stats.zone import Region, Window

DOMAIN = {"line": {"color": INK, "width": 2}, "fillcolor": "rgba(31,41,51,0.05)", "fill": "toself"}
ACCEPTED = {"line": {"width": 0}, "fillcolor": "rgba(0,114,178,0.2)", "fill": "toself"}


def window_for(callout: Callout, means: Sequence[float], sigmas: Sequence[float]) -> Window:
    """Room for the domain and for these figures."""
    ends = [
        domain if math.isfinite(domain) else piece
        for domain, piece in zip(domain_span(callout), piece_span(callout), strict=True)
    ]
    across = [value for value in (*ends, callout.target, *means) if value is not None and math.isfinite(value)]
    left, right = min(across, default=0.0), max(across, default=0.0)
    tallest = max(sigmas, default=0.0)
    across_all = np.linspace(left, right, 201)
    margin = max(0.14 * (right - left), 0.5 * tallest) or max(abs(left) * 1e-3, 1e-3)
    edge = max_sigma(callout, across_all) if callout.terms else Room.of(callout).max_sigma(across_all)
    top = max(tallest, min_sigma(callout), float(edge[np.isfinite(edge)].max(initial=0))) or margin
    return Window(left - margin, right + margin, 1.4 * top)


def outline(figure: go.Figure, regions: list[Region], origin: float, name: str, style: Mapping[str, object]) -> None:
    if regions:
        # NaN lifts the pen between regions.
        means, sigmas = np.hstack([np.c_[region.outline(), [np.nan, np.nan]] for region in regions])
        figure.add_scatter(x=means - origin, y=sigmas, name=name, mode="lines", hoverinfo="skip", **style)


def frame(figure: go.Figure, callout: Callout, window: Window, unit: str | None) -> go.Figure:
    """Add the axes, and the limits on each piece where they are in view."""
    origin = callout.target or 0.0
    for limit, inward in zip(piece_span(callout), ("top right", "top left"), strict=True):
        if window.left < limit < window.right:
            line = {"color": GREY, "dash": "dot", "width": 1}
            figure.add_vline(limit - origin, line=line, annotation_text="piece limit", annotation_position=inward)
    # The window's own edges lie just out of view, where they are not taken for a boundary.
    inset = (window.right - window.left) * 0.01
    figure.update_xaxes(
        title=titled("Mean" if callout.target is None else "Offset δ from target", unit),
        range=[window.left + inset - origin, window.right - inset - origin],
        **AXIS,
    )
    figure.update_yaxes(title=titled("Sigma σ", unit), range=[-0.02 * window.top, 0.98 * window.top], **AXIS)
    return finish(figure, 560)


def three_sigmas(figure: go.Figure, callout: Callout, window: Window) -> None:
    """Where pieces begin to fall outside their limits, unless a Ppk clause already says so."""
    for clause in Room.of(callout).clauses:
        if clause.text == PIECES:
            means = np.linspace(max(window.left, clause.span[0]), min(window.right, clause.span[1]), 3)
            figure.add_scatter(
                x=means - (callout.target or 0.0),
                y=clause.max_sigma(means),
                name="3σ from a piece limit",
                mode="lines",
                line={"color": GREY, "dash": "dot", "width": 1.5},
                hoverinfo="skip",
            )
