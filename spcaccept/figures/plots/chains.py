"""Plots of a chain: the methods' domains, the result's histogram, and the links' contributions."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from spcaccept.chains.edges import about_zero, extents
from spcaccept.chains.options import METHODS, method_label
from spcaccept.chains.results import RequirementResult
from spcaccept.figures.common.colours import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, VERMILION
from spcaccept.figures.common.style import AXIS, finish, inert, titled
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import Floats, domain_span, max_sigma

_COLOURS = dict(zip(METHODS, (INK, VERMILION, ORANGE, GREY, "#56B4E9", GREEN, PURPLE, PURPLE, BLUE, GREY), strict=True))


def _outline(callout: Callout) -> tuple[Floats, Floats] | None:
    if not extents(callout)[1]:
        return None
    callout = about_zero(callout)
    low, high = domain_span(callout)
    # Closer together at the ends, where an ellipse turns fastest.
    offsets = np.clip((low + high) / 2 - (high - low) / 2 * np.cos(np.linspace(0, np.pi, 181)), low, high)
    return np.r_[low, offsets, high], np.r_[0, max_sigma(callout, offsets), 0]


def methods_figure(
    triangle: tuple[float, float],
    callouts: Mapping[str, Callout],
    chosen: str,
    present: Callout | None,
    unit: str | None,
) -> go.Figure:
    """One dimension's domain by each method. Those that guarantee no Cpk are dashed, and hidden until asked for."""
    (base, height), figure = triangle, go.Figure()
    shade = {"fill": "toself", "fillcolor": "rgba(31,41,51,0.08)", "line": {"width": 0}}
    figure.add_scatter(x=[-base, 0, base], y=[0, height, 0], name="Benchmark", mode="lines", hoverinfo="name", **shade)
    for method, callout in callouts.items():
        if (outline := _outline(callout)) is not None:
            line = {"color": _COLOURS[method], "width": 4 if method == chosen else 1.5}
            figure.add_scatter(
                x=outline[0],
                y=outline[1],
                name=method_label(method),
                mode="lines",
                line=line | {"dash": "solid" if METHODS[method] else "dash"},
                visible=METHODS[method] or method in (chosen, "quadratic") or "legendonly",
                hovertext=inert(method_label(method), str(callout)),
                hoverinfo="text",
            )
    if present is not None and (outline := _outline(present)) is not None:
        look = {"line": {"color": INK, "dash": "dot"}, "hovertext": inert(str(present)), "hoverinfo": "text"}
        figure.add_scatter(x=outline[0], y=outline[1], name="Present callout", mode="lines", **look)
    figure.update_xaxes(title=titled("Offset δ from target", unit), **AXIS)
    figure.update_yaxes(title=titled("Sigma σ", unit), rangemode="tozero", **AXIS)
    return finish(figure, 520).update_layout(legend={"font": {"size": 12}})


def histogram_figure(name: str, requirement: RequirementResult, unit: str | None) -> go.Figure:
    """Of simulated assemblies, between the requirement's limits."""
    figure, histogram = go.Figure(), requirement.histogram
    if histogram is not None:
        edges, shares = np.array(histogram.edges), np.array(histogram.counts) / sum(histogram.counts)
        figure.add_bar(x=(edges[1:] + edges[:-1]) / 2, y=shares, name="Assemblies", marker_color=BLUE, hoverinfo="x+y")
        for label, ends, line in (
            ("Limit", (requirement.lower, requirement.upper), {"color": VERMILION, "width": 2}),
            ("Worst case", requirement.worst_case, {"color": GREY, "dash": "dot"}),
        ):
            x = [value for end in ends if end is not None for value in (end, end, None)]
            y = [0, shares.max(), None] * (len(x) // 3)
            figure.add_scatter(x=x, y=y, name=label, mode="lines", line=line, hoverinfo="name+x")
    figure.update_xaxes(title=titled(name, unit), **AXIS)
    figure.update_yaxes(title="Share of assemblies", tickformat=".0%", **AXIS)
    return finish(figure, 340).update_layout(bargap=0.05)


def contribution_figure(requirement: RequirementResult) -> go.Figure:
    """The largest on top."""
    links, figure = sorted(requirement.contributions.items(), key=lambda item: item[1].variance), go.Figure()
    for name, key, colour in (("Of the worst case", "worst_case", GREY), ("Of the variance", "variance", BLUE)):
        shares = [getattr(one, key) for _, one in links]
        look = {"orientation": "h", "marker_color": colour, "texttemplate": "%{x:.0%}", "hoverinfo": "skip"}
        figure.add_bar(x=shares, y=list(range(len(links))), name=name, **look)
    figure.update_xaxes(title="Contribution", tickformat=".0%", **AXIS)
    figure.update_yaxes(tickvals=list(range(len(links))), ticktext=[inert(name) for name, _ in links], **AXIS)
    return finish(figure, max(340, 40 * len(links) + 100))
