"""Where each process is going, when it will leave its domain, and what to adjust."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from dashboards import access, forms, plant, widgets
from spcaccept.drift.options import ChartOptions
from spcaccept.drift.rules import RULES
from spcaccept.figures.plots.control_charts import chart_figure, timeline_figure
from spcaccept.figures.plots.drift_path import path_figure
from spcaccept.inspection.database import Database
from spcaccept.inspection.model.drift_results import STATUSES, SeriesResult
from spcaccept.text import series as series_text

BANNERS = {
    **dict.fromkeys(("outside", "rejected"), (st.error, "✖")),
    **dict.fromkeys(("leaving", "alarm"), (st.warning, "▲")),
}
OVER_TIME = "Against the callout"
VIEWS = {title: name for name, title in series_text.CHART_TITLES.items() if name != "p"}
SPANS = {"Newest 30": 30, "Newest 100": 100, "All": None}
ABOUT = {
    "individuals": "Each lot's mean, with limits from how the baseline's lots differed from each other.",
    "ewma": "A moving average of the lot means. It sees a small, lasting shift early.",
    "cusum": "Running sums of the lot means' distance above and below the centre.",
    "xbar": "Limits from the spread within lots. Suppliers' lots differ by more, so signals here raise no alarm.",
    "range": "Each lot's largest reading less its smallest.",
    "inertia": "Offset and sigma together, √(σ² + δ²), with its bounds. It needs a target.",
    "s": "Each lot's standard deviation.",
}


def pick(found: Sequence[SeriesResult]) -> tuple[str, str, str, int | None]:
    """Each list has its most urgent series first."""
    columns, names = st.columns(4), []
    for column, key in zip(columns, ("part", "characteristic", "supplier"), strict=False):
        with column:
            names.append(widgets.choose(key.title(), list(dict.fromkeys(getattr(s, key) or "" for s in found))))
        found = [series for series in found if (getattr(series, key) or "") == names[-1]]
    return names[0], names[1], names[2], SPANS[columns[3].selectbox("Lots shown", list(SPANS), index=1)]


def summary(series: SeriesResult) -> None:
    left, right = st.columns([2, 3], gap="large")
    show, sign = BANNERS.get(series.status, (st.info, "●"))
    with left:
        show(f"{sign} **{series.status.title()}.** {STATUSES[series.status]}.")
        st.text(f"Callout: {series.callout or 'none yet'}")
    right.text(series.forecast.message)
    if series.forecast.correction:
        right.text(f"Correction: {series.forecast.correction.message}")
    for alarm in series.alarms:
        if alarm.active and not alarm.acknowledged:
            right.text(f"Alarm at lot {alarm.lot}: {alarm.message}")


def plots(series: SeriesResult, newest: int | None) -> None:
    if series.kind == "attribute":
        widgets.show_plot(chart_figure(series, "p", newest).update_layout(height=420), "chart")
        st.caption("The p chart: each lot's share of failed pieces, with limits from the baseline's share.")
        return
    left, right = st.columns([2, 3], gap="large")
    with left:
        widgets.show_plot(path_figure(series, newest), "path")
        st.caption("A line joins the present run; earlier lots are faint. A process may drift anywhere in its domain.")
    with right:
        view = st.segmented_control(
            "Chart", [OVER_TIME, *VIEWS], default=OVER_TIME, required=True, label_visibility="collapsed"
        )
        name = VIEWS.get(view or "")
        figure = timeline_figure(series, newest) if name is None else chart_figure(series, name, newest)
        widgets.show_plot(figure.update_layout(height=504), "chart")
        st.caption(
            ABOUT.get(
                name or "", "Bars and the band are one-sided bounds. The limit on the offset is for the present sigma."
            )
        )
        if name in ("individuals", "xbar"):
            about = dict(enumerate(RULES.values(), 1))
            st.multiselect("Nelson's rules", about, [1], lambda number: f"{number}. {about[number]}", key="rules")


def actions(series: SeriesResult) -> None:
    which = {"part": series.part, "characteristic": series.characteristic, "supplier": series.supplier or ""}
    lots = series.lots[::-1]

    def change() -> dict[str, Any]:
        kind, when = st.columns([1, 2])
        return which | {
            "kind": kind.selectbox("What", ["tool-change", "adjustment"], format_func=series_text.RESETS.__getitem__),
            "first_lot": when.selectbox(
                "First lot after it", [None, *lots[:-1]], format_func=lambda lot: lot or "The next to come"
            ),
        }

    def stretch() -> dict[str, Any]:
        first, last = st.columns(2)
        start = first.selectbox("From lot", lots, index=min(len(lots), 25) - 1)
        return which | {"first_lot": start, "last_lot": last.selectbox("To lot", lots)}

    def one_alarm() -> dict[str, Any]:
        # By lot, so that nobody signs an alarm that came after the page was drawn.
        return which | {"lot": st.selectbox("The alarm at lot", unsigned)}

    unsigned = list(dict.fromkeys(alarm.lot for alarm in reversed(series.alarms) if not alarm.acknowledged))
    first, second, third = st.tabs(
        ["Acknowledge an alarm", "Record a tool change or adjustment", "Store a new baseline"]
    )
    with first:
        if unsigned:
            forms.signed_form("Acknowledge", Database.acknowledge, one_alarm, action="acknowledge", about=which)
        else:
            st.write("No alarm is waiting.")
    with second:
        forms.signed_form("Record", Database.record, change, action="record-intervention", about=which)
    with third:
        forms.signed_form(
            "Store",
            Database.set_baseline,
            stretch,
            action="set-baseline",
            about=which,
            labels={"from": "From lot", "to": "To lot"},
        )


def history(series: SeriesResult) -> None:
    for lot, kind, state, message, signed in series_text.alarm_rows(series)[::-1][:10]:
        st.text(
            f"Lot {lot}, {kind}, {state}: {message} " + (f"Acknowledged by {signed}" if signed else "Not acknowledged.")
        )
    if len(series.alarms) > 10:
        widgets.table(series_text.ALARM_HEADERS, series_text.alarm_rows(series)[-11::-1])
    if not series.alarms:
        st.write("No alarms.")
    if notes := series_text.note_rows(series):
        widgets.table(series_text.NOTE_HEADERS, notes[::-1])


def main() -> None:
    database = access.reader()
    everything = [series for series in plant.overview().series if series.lots]
    if not everything:
        widgets.how_to_begin()
        return
    part, characteristic, supplier, newest = pick(everything)
    options = ChartOptions(rules=tuple(st.session_state.get("rules", [1])))
    found = database.drift(part, characteristic, supplier=supplier, options=options)
    (series,) = found.series
    summary(series)
    plots(series, newest)
    widgets.tell(found.warnings)
    st.caption(widgets.TERMS)
    left, right = st.columns([3, 2], gap="large")
    with left:
        st.subheader("Alarms and resets", anchor=False)
        history(series)
    if access.may("acknowledge"):
        with right:
            actions(series)
    st.subheader("Every series, the most urgent first", anchor=False)
    widgets.table(series_text.SERIES_HEADERS, [series_text.series_row(one) for one in everything])


main()
