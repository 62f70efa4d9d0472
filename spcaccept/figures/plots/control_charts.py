"""A series over time: offset and inertia against the callout, and the control charts."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from spcaccept.drift.room import Room
from spcaccept.drift.rules import RULES
from spcaccept.figures.common.colours import BLUE, GREEN, GREY, INK, PURPLE, VERMILION
from spcaccept.figures.common.style import AXIS, MARKERS, finish, inert, titled
from spcaccept.inspection.model.drift_results import Chart, SeriesResult, Values
from spcaccept.text.series import RESETS, hover_lines

_TICKS = 7
_TITLES = {
    "individuals": "Lot mean",
    "xbar": "Lot mean",
    "ewma": "EWMA of the lot means",
    "cusum": "Cumulative sum, in sigmas",
    "range": "Range",
    "s": "Sigma s",
    "p": "Share of pieces that failed",
}
_SPECIFIED = {"color": INK, "width": 2}
_PIECES = {"color": GREY, "dash": "dot", "width": 1.5}


class _Panel:
    """One row of a figure, on which lots stand at their positions."""

    def __init__(self, figure: go.Figure, series: SeriesResult, newest: int | None, row: int = 1) -> None:
        self.figure, self.series, self.row = figure, series, row
        self.first = max(len(series.lots) - (newest or len(series.lots)), 0)
        self.lots = np.arange(self.first, len(series.lots))
        self.right = len(series.lots) - 0.5

    def add(self, name: str | None, **trace: object) -> None:
        known = name in {other.name for other in self.figure.data}
        look = {"mode": "lines", "hoverinfo": "skip", "legendgroup": name, "showlegend": bool(name) and not known}
        self.figure.add_scatter(name=name, row=self.row, col=1, **(look | trace))

    def level(self, name: str, values: Sequence[float | None], line: object) -> None:
        """Traces, unlike shapes, keep themselves in view."""
        for value in values:
            if value is not None and math.isfinite(value):
                self.add(name, x=[self.first - 0.5, self.right], y=[value, value], line=line)

    def steps(self, name: str | None, values: Values, line: object) -> None:
        if any(value is not None for value in values[self.first :]):
            edges = np.c_[self.lots - 0.5, self.lots + 0.5].ravel()
            edges[-1] = self.right
            self.add(name, x=edges, y=np.repeat(np.array(values[self.first :], dtype=float), 2), line=line)

    def judged(self, chart: Chart) -> None:
        """Each lot with its bounds, marked by its verdict."""
        value, lower, upper = (np.array(part, dtype=float) for part in (chart.values, chart.lower, chart.upper))
        self.add(None, x=self.lots, y=value[self.lots], line={"color": GREY, "width": 1})
        for verdict, (symbol, colour) in MARKERS.items():
            if lots := [at for at in self.lots.tolist() if self.series.verdicts[at] == verdict]:
                bars = {"array": (upper - value)[lots], "arrayminus": (value - lower)[lots], "width": 0}
                self.marks(
                    verdict, lots, value[lots], symbol, colour, error_y={**bars, "color": colour, "thickness": 1}
                )

    def marks(
        self,
        name: str | None,
        lots: list[int],
        y: object,
        symbol: str,
        colour: str,
        notes: Sequence[str] = (),
        **more: object,
    ) -> None:
        hover = [inert(*hover_lines(self.series, at), *notes[i : i + 1]) for i, at in enumerate(lots)]
        marker = {"symbol": symbol, "color": colour, "size": 15 if notes else 7, "line": {"width": 2 if notes else 0}}
        self.add(name, x=lots, y=y, mode="markers", marker=marker, hovertext=hover, hoverinfo="text", **more)

    def ringed(self, name: str, notes: dict[str, str], values: Values, symbol: str) -> None:
        if lots := [at for at in self.lots.tolist() if self.series.lots[at] in notes]:
            said = [notes[self.series.lots[at]] for at in lots]
            self.marks(name, lots, [values[at] for at in lots], symbol, VERMILION, said)

    def callout(self, origin: float) -> None:
        """The means that it allows at the present sigma."""
        sigma, callout = self.series.forecast.sigma, self.series.specification.callout
        known = [s for s in self.series.charts["sigma"].values if s is not None]
        sigma = sigma if sigma is not None else known[-1] if known else 0.0
        ends = [float(end[0]) - origin for end in Room.of(callout).span(np.array([sigma]))]
        self.level("Callout's limit", ends, _SPECIFIED)

    def pieces(self, origin: float) -> None:
        limits = [limit - origin for limit in (self.series.lower, self.series.upper) if limit is not None]
        self.level("Piece limit", limits, _PIECES)

    def tallest_sigma(self) -> None:
        """The most that the callout allows at the present mean, or if it allows none there, at any."""
        series, room = self.series, Room.of(self.series.specification.callout)
        now = series.charts["xbar"].values[-1] if series.forecast.mean is None else series.forecast.mean
        tallest = room.max_sigma(np.array([now, series.target], dtype=float))
        self.level("Callout's limit", tallest[tallest > 0][:1].tolist(), _SPECIFIED)

    def inertia(self) -> None:
        self.steps("Callout's limit", self.series.charts["inertia"].ucl, _SPECIFIED)
        self.judged(self.series.charts["inertia"])
        weighted = any(term.weight for term in self.series.specification.callout.terms_on("I"))
        self.close(titled("Weighted inertia" if weighted else "Inertia", self.series.unit))

    def close(self, title: str) -> None:
        """Add the resets and the axes."""
        names = [*self.series.lots, None]
        for reset in self.series.resets:
            if (at := names.index(reset.first_lot)) > self.first:
                said = {"annotation_text": RESETS[reset.kind].split(",")[0], "annotation_position": "bottom right"}
                label = {**said, "annotation_font": {"color": GREEN, "size": 12}} if self.row == 1 else {}
                self.figure.add_vline(at - 0.5, line={"color": GREEN, "width": 1}, row=self.row, col=1, **label)
        ticks = self.lots[::-1][:: max(math.ceil((self.right - self.first) / _TICKS), 1)].tolist()
        texts = [inert(_short(self.series.lots[at]), (self.series.measured_at[at] or "")[:10]) for at in ticks]
        where = {"row": self.row, "col": 1}
        across = {"range": [self.first - 0.5, self.right + 0.01], "tickfont": {"size": 11}, "showgrid": False}
        self.figure.update_xaxes(tickvals=ticks, ticktext=texts, **across, **AXIS, **where)
        self.figure.update_yaxes(title=title, **AXIS, **where)


def _short(name: str) -> str:
    return name if len(name) <= 14 else f"…{name[-13:]}"


def timeline_figure(series: SeriesResult, newest: int | None = None) -> go.Figure:
    """The offset above, and below it the inertia, or sigma where the callout sets no limit on inertia."""
    figure = make_subplots(rows=2, shared_xaxes=True, vertical_spacing=0.04, row_heights=[0.6, 0.4])
    above, below = (_Panel(figure, series, newest, row) for row in (1, 2))
    origin, ahead = series.target or 0.0, series.forecast.ahead
    if ahead:
        lots = len(series.lots) - 1 + np.array(ahead.lots, dtype=float)
        mean, lower, upper = (np.array(part, dtype=float) - origin for part in (ahead.mean, ahead.lower, ahead.upper))
        above.right = below.right = lots[-1]
        band = {"fill": "toself", "fillcolor": "rgba(204,121,167,0.25)", "line": {"width": 0}}
        above.add(None, x=np.r_[lots, lots[::-1]], y=np.r_[lower, upper[::-1]], **band)
        above.add("Forecast", x=lots, y=mean, line={"color": PURPLE, "width": 3, "dash": "dash"})
    above.callout(origin)
    above.pieces(origin)
    above.judged(series.charts["offset"])
    above.ringed(
        "Alarm", {a.lot: f"Alarm: {a.kind}" for a in series.alarms}, series.charts["offset"].values, "square-open"
    )
    above.close(titled("Mean" if series.target is None else "Offset δ", series.unit))

    if series.specification.callout.terms_on("I"):
        below.inertia()
    else:
        below.tallest_sigma()
        below.judged(series.charts["sigma"])
        below.close(titled("Sigma σ", series.unit))
    figure.update_yaxes(rangemode="tozero", row=2, col=1)
    return finish(figure, 560)


def chart_figure(series: SeriesResult, name: str, newest: int | None = None) -> go.Figure:
    """One control chart, with the callout's limit where the chart's figure has one."""
    figure, chart = make_subplots(), series.charts[name]
    panel = _Panel(figure, series, newest)
    if name == "inertia":
        panel.inertia()
        return finish(figure, 560)
    if name in ("individuals", "xbar", "ewma"):
        panel.callout(0.0)
        if not figure.data:
            panel.pieces(0.0)
    elif name == "s":
        panel.tallest_sigma()
    panel.steps("Centre", chart.centers, {"color": GREY, "width": 1})
    for limit in (chart.lcl, chart.ucl):
        panel.steps("Control limit", limit, {"color": VERMILION, "width": 1.5, "dash": "dash"})
    lots = panel.lots.tolist()
    for values in filter(None, (chart.values, chart.lower)):
        panel.add(None, x=lots, y=values[panel.first :], line={"color": BLUE, "width": 1})
        panel.marks(None, lots, values[panel.first :], "circle", BLUE)
    # A CUSUM's signal belongs to the larger of its two sums.
    pairs = zip(chart.values, chart.lower or chart.values, strict=True)
    notes: dict[str, str] = {}
    for signal in chart.signals:
        notes[signal.lot] = f"{notes.get(signal.lot, '')} {RULES[signal.rule]}.".lstrip()
    panel.ringed("Signal", notes, tuple(max(pair, key=lambda v: abs(v or 0)) for pair in pairs), "circle-open")
    panel.close(titled(_TITLES[name], None if name == "cusum" else series.unit))
    return finish(figure, 560)
