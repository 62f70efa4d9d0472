"""Series in the terminal."""

from collections.abc import Callable, Sequence

import click

from spcaccept.cli import output, terminal
from spcaccept.errors import counted
from spcaccept.inspection.model.drift_results import STATUSES, BaselineResult, Drift, SeriesResult, label
from spcaccept.text import series as series_text


def overview(found: Sequence[SeriesResult]) -> None:
    if found:
        terminal.table(series_text.SERIES_HEADERS, [series_text.series_row(series) for series in found])
        click.echo("For the reasons, give a part: spcaccept drift PART [CHARACTERISTIC]")
    else:
        click.echo("No series.")


def baseline_line(baseline: BaselineResult) -> str:
    return f"baseline of {baseline.lots} lots, {baseline.first_lot} to {baseline.last_lot}."


def details(series: SeriesResult, chart: str | None) -> None:
    name = label(series.part, series.characteristic, series.supplier)
    terminal.line((name, "bold"), ": ", (series.status.upper(), "bold"), f". {STATUSES[series.status]}.")
    about = f"{series.callout or 'No callout'}; {counted(len(series.lots), 'lot')}"
    correction = series.forecast.correction
    for text in (
        f"{about}; {baseline_line(series.baselines[-1])}" if series.baselines else f"{about}.",
        series.forecast.message,
        *([f"Correction: {correction.message}"] if correction else []),
    ):
        terminal.line(text, indent=2)
    for headers, body in (
        (series_text.ALARM_HEADERS, series_text.alarm_rows(series)),
        (series_text.NOTE_HEADERS, series_text.note_rows(series)),
        (series_text.CHART_HEADERS, series_text.chart_rows(series))
        if chart is None
        else series_text.listing(series, chart),
    ):
        if body:
            click.echo()
            terminal.table(headers, body, indent=2)


def recorded(found: Drift, what: Callable[[SeriesResult], str], as_json: bool) -> None:
    if as_json:
        terminal.document(found.to_dict())
    else:
        for series in found.series:
            click.echo(f"{label(series.part, series.characteristic, series.supplier)}: {what(series)}")
            for alarm in series.alarms:
                if alarm.active and not alarm.acknowledged:
                    click.echo(output.alarm_line(alarm))
    terminal.warn(found.warnings)
