"""The look that every plot shares."""

import html
from collections.abc import Mapping
from typing import Any

import plotly.graph_objects as go

from spcaccept.figures.common.colours import BLUE, GREY, ORANGE, VERMILION
from spcaccept.stats.verdict import Verdict

MARKERS = {
    Verdict.ACCEPT.value: ("circle", BLUE),
    Verdict.UNDECIDED.value: ("diamond", ORANGE),
    Verdict.REJECT.value: ("x", VERMILION),
    Verdict.NO_SPEC.value: ("square", GREY),
}
AXIS: Mapping[str, Any] = {
    "exponentformat": "none",
    "zeroline": False,
    "showline": True,
    "linecolor": GREY,
    "automargin": True,
}


def inert(*lines: str | None) -> str:
    """Plotly reads tags in any text."""
    return "<br>".join(html.escape(line, quote=False) for line in lines if line)


def titled(title: str, unit: str | None) -> str:
    return inert(f"{title} ({unit})" if unit else title)


def finish(figure: go.Figure, height: int) -> go.Figure:
    return figure.update_layout(
        template="plotly_white",
        legend={"orientation": "h", "yanchor": "bottom", "y": 1.01, "x": 0},
        margin={"l": 10, "r": 10, "t": 10, "b": 10},
        font={"size": 14},
        height=height,
        hovermode="closest",
    )
