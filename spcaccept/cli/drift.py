"""Commands on series: how they drift, and what people did about it."""

from dataclasses import fields
from typing import Any

import click

from spcaccept.cli import options
from spcaccept.drift.options import ChartOptions
from spcaccept.errors import counted

_characteristic = click.argument("characteristic", required=False)
_supplier = click.option("--supplier", metavar="NAME", help='Only this supplier; "" is the lots that have none.')
_CHARTS = ("xbar", "range", "s", "individuals", "ewma", "cusum", "inertia", "p")


def _rules(_context: click.Context, _option: click.Parameter, text: str) -> tuple[int, ...]:
    try:
        return tuple(range(1, 9)) if text.lower() == "all" else tuple(int(number) for number in text.split(","))
    except ValueError:
        raise click.BadParameter(f"{text!r}: give all, or numbers such as 1,2,5.") from None


def _sigma(_context: click.Context, _option: click.Parameter, text: str | None) -> float | str | None:
    try:
        return text if text in (None, "within") else float(text or "")
    except ValueError:
        raise click.BadParameter(f"{text!r}: give a number, or within.") from None


@click.command()
@click.argument("part", required=False)
@_characteristic
@_supplier
@click.option(
    "--baseline", type=int, help="Try limits from the first so many lots. Default: the stored baseline, or 25."
)
@click.option("--chart", type=click.Choice(_CHARTS), help="List this chart, lot by lot.")
@click.option("--rules", default="1", callback=_rules, show_default=True, help="Nelson's rules: all, or as in 1,2,5.")
@click.option("--center", type=float, help="A known centre for the individuals, EWMA and CUSUM charts.")
@click.option(
    "--sigma", metavar="NUMBER|within", callback=_sigma, help="A known sigma of lot means for them, or xbar's."
)
@click.option("--ewma-lambda", default=ChartOptions.ewma_lambda, show_default=True, help="The newest lot's weight.")
@click.option("--ewma-width", default=ChartOptions.ewma_width, show_default=True, help="The EWMA's limits, in sigmas.")
@click.option("--cusum-k", default=ChartOptions.cusum_k, show_default=True, help="The CUSUM's allowance, in sigmas.")
@click.option("--cusum-h", default=ChartOptions.cusum_h, show_default=True, help="The CUSUM's limit, in sigmas.")
@options.db
@options.as_json
def drift(db: str | None, as_json: bool, chart: str | None, **which: Any) -> None:
    """Say where each process is going, when it will leave its domain, and what to adjust.

    Without a part it screens every series, the most urgent first.

    \b
    Example:
      spcaccept drift SHAFT-10 diameter --chart ewma
    """
    from spcaccept.cli import drift_output, terminal
    from spcaccept.inspection.database import Database

    how = ChartOptions(**{field.name: which.pop(field.name) for field in fields(ChartOptions)})
    detailed = bool(chart or which["part"])
    found = Database(db).drift(**which, options=how, charts=as_json or detailed)
    if as_json:
        terminal.document(found.to_dict())
    elif detailed:
        for number, series in enumerate(found.series):
            if number:
                click.echo()
            drift_output.details(series, chart)
    else:
        drift_output.overview(found.series)
    terminal.warn(found.warnings)


@click.command()
@click.argument("part")
@_characteristic
@_supplier
@click.option("--from", "first_lot", metavar="LOT", help="Its first lot. Default: 25 lots before its end.")
@click.option("--to", "last_lot", metavar="LOT", help="Its last lot. Default: 25 lots on, or the newest.")
@options.why
@options.by
@options.db
@options.as_json
def baseline(db: str | None, by: str | None, as_json: bool, **which: Any) -> None:
    """Take new control limits from a stretch of lots.

    They govern from the first of those lots on. Earlier limits and alarms stay as they were.

    \b
    Example:
      spcaccept baseline HOUSING-12 bore --from H260309 --reason "New casting die"
    """
    from spcaccept.cli import drift_output
    from spcaccept.inspection.database import Database

    found = Database(db, by=by).set_baseline(**which)
    drift_output.recorded(found, lambda series: drift_output.baseline_line(series.baselines[-1]), as_json)


@click.command()
@click.argument("kind", type=click.Choice(["tool-change", "adjustment"]))
@click.argument("part")
@_characteristic
@_supplier
@click.option("--first-lot", metavar="LOT", help="The first lot made after it. Default: the next to come.")
@options.why
@options.by
@options.db
@options.as_json
def record(db: str | None, by: str | None, as_json: bool, **which: Any) -> None:
    """Put a tool change or an adjustment on record. The forecast starts again from it.

    Without a characteristic it holds for all of the part's.

    \b
    Example:
      spcaccept record tool-change SHAFT-10 diameter --reason "Insert worn"
    """
    from spcaccept.cli import drift_output
    from spcaccept.inspection.database import Database

    when = f"before lot {which['first_lot']}" if which["first_lot"] else "after the newest lot"
    drift_output.recorded(Database(db, by=by).record(**which), lambda _: f"{which['kind']} {when}.", as_json)


@click.command()
@click.argument("part")
@_characteristic
@_supplier
@click.option("--lot", metavar="NAME", help="Only the alarms raised at this lot.")
@click.option("--reason", metavar="TEXT", help="What was found or done; it goes on the record.")
@options.by
@options.db
@options.as_json
def acknowledge(db: str | None, by: str | None, as_json: bool, **which: Any) -> None:
    """Sign a part's open alarms, on record.

    \b
    Example:
      spcaccept acknowledge SHAFT-10 diameter --reason "Insert ordered"
    """
    from spcaccept.cli import output, terminal
    from spcaccept.inspection.database import Database
    from spcaccept.plain import to_plain

    signed = Database(db, by=by).acknowledge(**which)
    if as_json:
        terminal.document({"alarms": to_plain(signed), "warnings": []})
        return
    for alarm in signed:
        click.echo(output.alarm_line(alarm))
    click.echo(
        f"Acknowledged {counted(len(signed), 'alarm')}." if signed else "No alarm is waiting to be acknowledged."
    )
