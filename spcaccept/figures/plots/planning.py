"""Plots for planning: a callout's domain, a plan's operating curve, and a supplier's capability lot by lot."""

import plotly.graph_objects as go

from spcaccept.figures.common import plane
from spcaccept.figures.common.colours import BLUE, GREY
from spcaccept.figures.common.style import AXIS, finish, inert
from spcaccept.inspection.audit.scorecards import Capability
from spcaccept.spec.specification import Specification
from spcaccept.stats.plans import Plan
from spcaccept.stats.zone import domain_regions, zones
from spcaccept.text.plans import HEADINGS


def callout_figure(spec: Specification, n: int | None) -> go.Figure:
    """With `n`, also the zone in which a sample of that size is accepted."""
    callout, figure = spec.callout, go.Figure()
    limits = [limit for limit in (callout.lower, callout.upper) if limit is not None]
    # One limit gives no scale, so take a tenth of its size.
    inward = (1 if callout.lower is not None else -1) * (abs(limits[0]) or 1) / 10 if len(limits) == 1 else 0
    far = [limits[0] + inward] if inward and callout.target is None else []
    window = plane.window_for(callout, [*limits, *far], [])
    plane.outline(figure, domain_regions(spec, window), callout.target or 0.0, "Domain", plane.DOMAIN)
    if n and callout.terms:
        accepted = zones(spec, window, n=n, resolution=spec.resolution or 0).accepted
        plane.outline(figure, accepted, callout.target or 0.0, f"Accepted inside (n = {n})", plane.ACCEPTED)
    plane.three_sigmas(figure, callout, window)
    return plane.frame(figure, callout, window, spec.unit).update_layout(height=400, showlegend=True)


def operating_figure(plan: Plan) -> go.Figure:
    across = list(plan.oc[0])[-2]
    x, y = ([point[key] for point in plan.oc] for key in (across, "p_accept"))
    figure = go.Figure(go.Scatter(x=x, y=y, mode="lines+markers", line={"color": BLUE}, hoverinfo="x+y"))
    title = HEADINGS[across]
    if plan.oc[0].get("offset"):
        title += ", with the offset in proportion"
    figure.update_xaxes(title=title, tickformat=".1%" if across == "fraction_defective" else None, **AXIS)
    figure.update_yaxes(title=f"Lots accepted, n = {plan.n}", tickformat=".0%", range=[-0.02, 1.02], **AXIS)
    return finish(figure, 380)


def capability_figure(name: str, capability: Capability) -> go.Figure:
    order = list(range(len(capability.lots)))
    hover = [inert(lot, f"{name} {value:.2f}") for lot, value in zip(capability.lots, capability.values, strict=True)]
    look = {"mode": "lines+markers", "line": {"color": BLUE, "width": 1}, "hovertext": hover, "hoverinfo": "text"}
    figure = go.Figure(go.Scatter(x=order, y=capability.values, **look))
    figure.add_hline(1, line={"color": GREY, "dash": "dot"})
    ticks = order[::-1][:: -(-len(order) // 6)]
    figure.update_xaxes(tickvals=ticks, ticktext=[inert(capability.lots[at][-14:]) for at in ticks], **AXIS)
    figure.update_yaxes(title=inert(f"{name} of {capability.characteristic[:30]}"), rangemode="tozero", **AXIS)
    return finish(figure, 340)
