"""Lots in the terminal."""

import shlex
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from spcaccept.cli.terminal import STYLES, document, line, table, warn
from spcaccept.errors import counted, some
from spcaccept.inspection.model.drift_results import label
from spcaccept.inspection.model.lot_results import Alarm, LotResult
from spcaccept.inspection.model.report import Report
from spcaccept.stats.verdict import Verdict
from spcaccept.text import holds as hold_text
from spcaccept.text import lots as lot_text
from spcaccept.text import record as record_text

if TYPE_CHECKING:
    from spcaccept.inspection.audit.dossiers import Dossier
    from spcaccept.inspection.intake.pipeline import Receipt

_MOST_ALARMS = 10
_MOST_HELD = 10


def understood(receipt: "Receipt") -> None:
    layout = f", layout {receipt.layout}" if receipt.layout else ""
    click.echo(f"  Read as {receipt.format}{layout}: {counted(receipt.readings, 'reading')}.")
    click.echo(f"  Characteristics: {some(receipt.characteristics, 40)}")
    if receipt.columns:
        click.echo(f"  Columns: {'; '.join(f'{name} = {header}' for name, header in receipt.columns.items())}")


def tally(report: Report) -> str:
    total = sum(report.counts.values())
    return f"{counted(total, 'lot')}: {lot_text.tally(report)}." if total else "No lots."


def overview(lots: Sequence[LotResult]) -> None:
    """A row per lot, with the reasons that gave its verdict."""
    body = [
        [
            f"{lot.lot} (open)" if lot.open else lot.lot,
            lot.part,
            lot.supplier,
            max(c.n for c in lot.characteristics),
            lot.verdict,
            lot.disposition,
            lot_text.lot_reason(lot),
        ]
        for lot in lots
    ]
    if body:
        table(("Lot", "Part", "Supplier", "n", "Verdict", "Disposition", "Reason"), body)
    for lot in [lot for lot in lots if lot.open_holds][:_MOST_HELD]:
        holds(lot, named=True)


def holds(lot: LotResult, *, named: bool = False) -> None:
    """Each hold with its remedy. Among several lots, each is `named`, and only the open ones are shown."""
    for hold in lot.open_holds if named else lot.holds:
        title = f"Hold {hold.id} on lot {lot.lot}" if named else f"Hold {hold.id}"
        line((title, "" if hold.cleared else STYLES["undecided"]), f": {hold_text.hold_line(hold)}")
        line(hold_text.cleared_line(hold) or hold.remedy, indent=2)
    if lot.open_holds and lot.received_at:
        command = f"spcaccept clear {shlex.quote(lot.lot)} --hold {lot.open_holds[0].id} --reason TEXT"
        line(f"To clear a hold: {command}", indent=2)


def details(lot: LotResult) -> None:
    """Everything about one lot."""

    def styled(verdict: Verdict) -> tuple[str, str]:
        return verdict.upper(), STYLES.get(verdict, "bold")

    about = (f" of {lot.part}" if lot.part else "") + (f" from {lot.supplier}" if lot.supplier else "")
    if lot.open:
        about += " (open)"
    line(f"Lot {lot.lot}{about}: ", styled(lot.verdict))
    if lot.dispositions is not None:
        line(record_text.disposition_line(lot))
    holds(lot)
    if lot.not_judged:
        line(hold_text.not_judged_line(lot))
    for result in lot.characteristics:
        click.echo()
        line(
            (" ".join(filter(None, (result.name, result.callout))) or "Readings", "bold"),
            ": ",
            styled(result.verdict),
        )
        for text in (
            result.reason,
            *lot_text.flag_lines(result),
            f"{lot_text.sample_line(result)} {lot_text.basis_line(result)}",
            *filter(None, [lot_text.risk_line(result)]),
        ):
            line(text, indent=2)
        for headers, body in (
            (lot_text.CLAUSE_HEADERS, lot_text.clause_rows(result.clauses)),
            (lot_text.STATISTIC_HEADERS, lot_text.statistic_rows(result)),
        ):
            if body and result.n:
                click.echo()
                table(headers, body, indent=2)
    for make in (record_text.history_table, record_text.disposition_table, record_text.source_table):
        if (made := make(lot))[1]:
            click.echo()
            table(*made)


def dossier(found: "Dossier", *, as_json: bool, **more: object) -> None:
    """Lots in full, with their readings."""
    if as_json:
        content = found.report.to_dict()
        for plain, (_, readings) in zip(content["lots"], found.readings_by_lot, strict=True):
            own = readings.drop(columns=["part", "supplier", "lot"]).to_numpy(dtype=object, na_value="").tolist()
            keys = readings.columns[3:]
            plain["readings"] = [{k: None if v == "" else v for k, v in zip(keys, row, strict=True)} for row in own]
        document(content | more)
        return
    for number, (lot, readings) in enumerate(found.readings_by_lot):
        if number:
            click.echo()
        details(lot)
        if len(readings):
            click.echo()
            table(*record_text.reading_table(readings))


def verdicts(report: Report, *, as_json: bool, detailed: bool = False) -> None:
    """Warnings come last, where they are seen."""
    if as_json:
        document(report.to_dict())
    elif detailed:
        for number, lot in enumerate(report.lots):
            if number:
                click.echo()
            details(lot)
    else:
        overview(report.lots)
        click.echo(tally(report))
    if not as_json:
        new_alarms(report)
    warn(report.warnings)


def changed(report: Report, most: int = 30) -> None:
    """The lots that a write has judged; of many, only the count."""
    if sum(report.counts.values()) <= most:
        overview(report.lots)
        click.echo(tally(report))
    else:
        click.echo(f"{tally(report)} List them with: spcaccept lots --verdict reject")
        if report.on_hold:
            click.echo(f"On hold: {counted(report.on_hold, 'lot')}. List them with: spcaccept lots --on-hold")
    new_alarms(report)


def judged_anew(report: Report) -> None:
    """What new specifications have brought, which may be nothing."""
    if any(report.counts.values()):
        changed(report)
    else:
        new_alarms(report)


def alarm_line(alarm: Alarm) -> str:
    name = label(alarm.part, alarm.characteristic, alarm.supplier)
    return f"Alarm ({alarm.kind}) on {name} at lot {alarm.lot}: {alarm.message}"


def new_alarms(report: Report) -> None:
    """A file of history brings alarms that are long over, and of many such only the count is given."""
    alarms = report.alarms or ()
    shown = alarms if len(alarms) <= _MOST_ALARMS else [alarm for alarm in alarms if alarm.active]
    for alarm in shown:
        line((alarm_line(alarm), "bold"))
    if over := len(alarms) - len(shown):
        click.echo(f"Also {counted(over, 'alarm')} on changes that are over. See them with: spcaccept drift PART")
