"""One characteristic of one lot: its bounds against its limits, and its readings."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from spcaccept.figures.common.bins import bins
from spcaccept.figures.common.colours import BLUE, GREY, INK, VERMILION
from spcaccept.figures.common.style import AXIS, MARKERS, finish, inert, titled
from spcaccept.inspection.model.lot_results import CharacteristicResult
from spcaccept.spec.domain import clauses_of
from spcaccept.stats.digits import against, limit_text
from spcaccept.text.record import value_texts

# More points than this only slow the browser down; those outside the limits are always drawn.
_MOST_DRAWN = 2000


def bounds_figure(result: CharacteristicResult) -> go.Figure:
    """A row per clause, with the values that satisfy it shaded."""
    clauses = clauses_of(result.specification.callout) if result.specification else ()
    figure = make_subplots(rows=len(clauses), vertical_spacing=0.1 / len(clauses))
    for row, (clause, one) in enumerate(zip(clauses, result.clauses, strict=True), 1):
        three = {name: value for name in ("lower", "estimate", "upper") if (value := getattr(one, name)) is not None}
        least = -one.limit if clause.has_sign else 0.0
        left, right = min(least, *three.values(), 0), max(one.limit, *three.values(), 0)
        left, right = left - 0.12 * (right - left), right + 0.15 * (right - left)
        good = (one.limit, right) if clause.limit_is_minimum else (least, one.limit)
        where, (symbol, colour) = {"row": row, "col": 1, "showlegend": False, "hoverinfo": "skip"}, MARKERS[one.verdict]
        shade = {"fill": "toself", "fillcolor": "rgba(0,114,178,0.12)", "line": {"width": 0}, "mode": "lines"}
        figure.add_scatter(x=[good[0], good[1], good[1], good[0]], y=[-1, -1, 0.6, 0.6], **shade, **where)
        for limit in {one.limit, least} - {0}:
            sign = "-" if limit < 0 else ""
            words = ["", f"limit {sign}{limit_text(one.limit)}"]
            figure.add_scatter(
                x=[limit] * 2,
                y=[-1, 0.6],
                text=words,
                textposition="top center",
                mode="lines+text",
                line={"color": INK},
                **where,
            )
        figure.add_scatter(
            x=list(three.values()),
            y=[0] * len(three),
            text=[against(value, one.limit) if name != "estimate" else "" for name, value in three.items()],
            textposition=[{"lower": "bottom left", "upper": "bottom right"}.get(name, "top center") for name in three],
            mode="lines+markers+text",
            line={"color": colour, "width": 4},
            marker={"symbol": symbol, "size": [15 if name == "estimate" else 0 for name in three], "opacity": 1},
            **where,
        )
        unit = result.unit if clause.has_unit else None
        name = f"{titled(clause.label[0].upper() + clause.label[1:], unit)}<br>{one.verdict}"
        figure.update_xaxes(range=[left, right], visible=False, row=row, col=1)
        figure.update_yaxes(
            range=[-1, 1.5],
            tickvals=[0],
            ticktext=[name],
            showgrid=False,
            zeroline=False,
            automargin=True,
            row=row,
            col=1,
        )
    return finish(figure, 20 + 80 * len(clauses))


def readings_figure(result: CharacteristicResult, readings: pd.DataFrame) -> go.Figure:
    """In order, with their histogram beside them on the same scale."""
    figure = make_subplots(cols=2, shared_yaxes=True, column_widths=[0.72, 0.28], horizontal_spacing=0.02)
    values, order = readings["value"].to_numpy(), np.arange(1, len(readings) + 1)
    outside = (values < (-np.inf if result.lower is None else result.lower)) | (
        values > (np.inf if result.upper is None else result.upper)
    )
    drawn = outside | (order % -(-len(values) // _MOST_DRAWN) == 0)
    for name, line, levels in (
        ("Limit", {"color": VERMILION, "width": 2}, (result.lower, result.upper)),
        ("Target", {"color": GREY, "dash": "dot", "width": 1}, (result.target,)),
    ):
        for number, level in enumerate(level for level in levels if level is not None):
            figure.add_scatter(
                x=[0, len(values) + 1],
                y=[level] * 2,
                name=name,
                mode="lines",
                line=line,
                showlegend=not number,
                hoverinfo="y",
            )
            figure.add_hline(level, line=line, col=2, row=1, exclude_empty_subplots=False)
    figure.add_scatter(
        x=order[drawn],
        y=values[drawn],
        mode="lines",
        line={"color": GREY, "width": 1},
        showlegend=False,
        hoverinfo="skip",
    )
    for name, chosen, (symbol, colour) in (
        ("Reading", drawn & ~outside, MARKERS["accept"]),
        ("Outside", outside, MARKERS["reject"]),
    ):
        if chosen.any():
            rows = readings[chosen].head(_MOST_DRAWN)
            notes = [
                inert(text, serial and f"serial {serial}")
                for text, serial in zip(value_texts(rows), rows["serial"], strict=True)
            ]
            marker = {"symbol": symbol, "color": colour, "size": 7 if name == "Reading" else 12}
            figure.add_scatter(
                x=order[chosen][: len(rows)],
                y=rows["value"],
                name=name,
                mode="markers",
                marker=marker,
                hovertext=notes,
                hoverinfo="text",
            )
    counts, edges = bins(values, result.resolution)
    bars = {"orientation": "h", "marker_color": BLUE, "showlegend": False, "hoverinfo": "x"}
    figure.add_bar(x=counts, y=(edges[1:] + edges[:-1]) / 2, width=0.95 * np.diff(edges), col=2, row=1, **bars)
    figure.update_xaxes(**AXIS).update_yaxes(**AXIS)
    figure.update_layout(
        xaxis_title="In the order measured", xaxis2_title="Pieces", yaxis_title=titled("Reading", result.unit)
    )
    return finish(figure, 340)
