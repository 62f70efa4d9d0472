"""A series' figures as text, the same in the terminal and on the page."""

import math
from collections import defaultdict

from spcaccept.errors import some
from spcaccept.inspection.model.drift_results import Chart, Forecast, SeriesResult
from spcaccept.inspection.model.lot_results import Signature
from spcaccept.stats.digits import mean_text, plain

SERIES_HEADERS = (
    "Status",
    "Part",
    "Characteristic",
    "Supplier",
    "Lots",
    "Newest",
    "Alarms",
    "Lots left",
    "Until",
    "Correction",
)
ALARM_HEADERS = ("Lot", "Alarm", "State", "What changed", "Acknowledged")
NOTE_HEADERS = ("From lot", "What", "Recorded")
CHART_HEADERS = ("Chart", "Centre", "Lower", "Upper", "Signals")
CHART_TITLES = {
    "individuals": "Individuals",
    "ewma": "EWMA",
    "cusum": "CUSUM",
    "xbar": "Xbar",
    "range": "Range",
    "s": "s",
    "inertia": "Inertia",
    "p": "p",
}
RESETS = {"detected": "Reset, detected", "tool-change": "Tool change", "adjustment": "Adjustment"}


def lots_left(forecast: Forecast) -> str:
    """Rounded outwards."""
    lots = forecast.lots_to_limit
    if lots is None or forecast.inside is False:
        return ""
    lower = int(lots.lower or 0)
    bounds = f"{lower} or more" if lots.upper is None else f"{lower} to {math.ceil(lots.upper)}"
    return f"{int(lots.estimate or 0)} ({bounds})"


def series_row(series: SeriesResult) -> list[object]:
    correction, advice = series.forecast.correction, ""
    if correction is not None:
        advice = (
            "spread"
            if correction.by is None
            else f"{'+' if correction.by > 0 else ''}{plain(correction.by, 3)} {series.unit or ''}"
        )
    newest = f"{series.verdicts[-1]} {(series.measured_at[-1] or '')[:10]}" if series.lots else ""
    unsigned = sum(not alarm.acknowledged for alarm in series.alarms)
    names = [series.part, series.characteristic, series.supplier or ""]
    left, dates = lots_left(series.forecast), series.forecast.date_of_limit
    until = (dates.estimate or "") if left and dates else ""
    figures = [newest.strip(), f"{unsigned} open" if unsigned else "", left, until, advice.strip()]
    return [series.status, *names, len(series.lots), *figures]


def hover_lines(series: SeriesResult, at: int) -> tuple[str, ...]:
    if series.kind == "attribute":
        figures = f"{(series.charts['p'].values[at] or 0) * series.n[at]:.0f} of {series.n[at]} failed"
    else:
        mean, s = series.charts["xbar"].values[at], series.charts["s"].values[at]
        figures = f"n {series.n[at]}, mean {mean_text(mean or 0, s)}" + ("" if s is None else f", s {plain(s, 3)}")
    return f"{series.lots[at]}: {series.verdicts[at]}", (series.measured_at[at] or "")[:10], figures


def _signed(signature: Signature | None) -> str:
    if signature is None:
        return ""
    return f"{signature.by}, {signature.at[:10]}" + (f": {signature.reason}" if signature.reason else "")


def alarm_rows(series: SeriesResult) -> list[list[str]]:
    return [
        [a.lot, a.kind, "active" if a.active else "over", a.message, _signed(a.acknowledged)] for a in series.alarms
    ]


def note_rows(series: SeriesResult) -> list[list[str]]:
    """Resets, and the baselines that someone chose, in the order of their lots."""
    rows = [[reset.first_lot or "", RESETS[reset.kind], _signed(reset.signed)] for reset in series.resets]
    rows += [[b.first_lot, f"Baseline, to {b.last_lot}", _signed(b.signed)] for b in series.baselines if b.signed]
    order = {lot: position for position, lot in enumerate(series.lots)}
    return [[lot or "the next", *rest] for lot, *rest in sorted(rows, key=lambda row: order.get(row[0], len(order)))]


def _numbers(chart: Chart, *values: float | None) -> list[str]:
    """With enough digits to tell the limits from each other."""
    pairs = zip(chart.lcl, chart.ucl, strict=True)
    widths = [high - low for low, high in pairs if low is not None and high is not None]
    step = min(widths) / 100 if widths else None
    return ["–" if value is None else mean_text(value, step) if step else plain(value, 8) for value in values]


def _rules(chart: Chart) -> dict[str, list[str]]:
    by_lot = defaultdict(list)
    for signal in chart.signals:
        by_lot[signal.lot].append(signal.rule)
    return by_lot


def chart_rows(series: SeriesResult) -> list[list[str]]:
    """The limits at the newest lot that has any, and the newest lots that signal."""
    rows = []
    for name, title in CHART_TITLES.items():
        if (chart := series.charts.get(name)) is None:
            continue
        limits = [pair for pair in zip(chart.lcl, chart.ucl, strict=True) if None not in pair]
        if limits:
            rows.append([title, *_numbers(chart, chart.center, *limits[-1]), some(reversed(_rules(chart)))])
    return rows


def listing(series: SeriesResult, name: str) -> tuple[tuple[str, ...], list[list[str]]]:
    """The headers and rows of one chart, lot by lot. A series that has no such chart gives no rows."""
    if (chart := series.charts.get(name)) is None:
        return (), []
    columns = {"Value": chart.values, "Lower bound": chart.lower, "Upper bound": chart.upper}
    if name == "cusum":
        columns = {"Upward": chart.upper, "Downward": chart.lower}
    columns |= {"Centre": chart.centers, "Lower limit": chart.lcl, "Upper limit": chart.ucl}
    texts = {header: _numbers(chart, *values) for header, values in columns.items() if values is not None}
    rules = _rules(chart)
    rows = zip(series.lots, series.n, *texts.values(), strict=True)
    return ("Lot", "n", *texts, "Signals"), [[lot, str(n), *rest, ", ".join(rules[lot])] for lot, n, *rest in rows]
