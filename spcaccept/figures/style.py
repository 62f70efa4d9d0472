"""The look that every plot shares."""

import html
from collections.abc import Mapping
from typing import Any

import plotly.graph_objects as go

from spcaccept.stats.verdict import Verdict

# Okabe and Ito's colours, which survive colour blindness; the shapes differ too.
BLUE, ORANGE, VERMILION, GREEN, PURPLE = "#0072B2", "#E69F00", "#D55E00", "#009E73", "#CC79A7"
GREY, INK = "#7F7F7F", "#1F2933"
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
