"""Commands that write documents from the record."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from spcaccept.cli import options
from spcaccept.errors import InputError, Notice, counted, some

if TYPE_CHECKING:
    from spcaccept.inspection.audit.dossiers import Dossier

_OUT = click.Path(dir_okay=False, path_type=Path)


@click.command()
@click.option("--out", required=True, type=_OUT, help="The .csv, .xlsx or .dfq file to write.")
@click.option(
    "--table",
    type=click.Choice(["readings", "lots", "dispositions", "corrections", "holds"]),
    help="Only this one. Default: readings in CSV, and all in a workbook.",
)
@options.which_lots
@click.option("--lot", metavar="NAME", help="Only lots with this number.")
@options.period
@options.db
@options.as_json
def export(out: Path, table: str | None, db: str | None, as_json: bool, **which: Any) -> None:
    """Write stored readings and results as CSV, as a workbook, or as a Q-DAS AQDEF file.

    \b
    Example:
      spcaccept export --part SHAFT-10 --out shaft.xlsx
    """
    kind = out.suffix.lower()
    if kind not in (".csv", ".xlsx", ".dfq") or (kind == ".dfq" and table not in (None, "readings")):
        raise InputError(
            f"{out}: give --out a name that ends in .csv or .xlsx, or for readings, .dfq.", code="bad-file-name"
        )
    import pandas as pd

    from spcaccept.cli import terminal
    from spcaccept.inspection.database import Database
    from spcaccept.plain import to_plain
    from spcaccept.reports import aqdef, exports, sheets

    database = Database(db)
    dossier = database.dossier(**which)
    readings, notices = dossier.readings.query("state == 'counts'"), list[Notice]()
    if kind == ".dfq":
        content, notices = aqdef.to_aqdef(
            readings, {(r.part, r.characteristic): r.specification for r in database.specs()}
        )
    else:
        tables = exports.tables_of(_some(dossier))
        if table == "holds":
            tables.setdefault(table, pd.DataFrame(columns=exports.HOLD_COLUMNS))
        # Without a byte-order mark, Excel takes CSV for its own code page.
        content = (
            sheets.to_csv(tables[table or "readings"], marked=True)
            if kind == ".csv"
            else exports.to_xlsx({table: tables[table]} if table else tables)
        )
    if held := [lot.lot for lot in dossier.report.lots if lot.open_holds]:
        notices.append(Notice("on-hold", f"Lot {some(held)} is on hold, so its readings do not show that it is good."))
    with terminal.writing(out) as file:
        file.write(content)
    if as_json:
        counts = {"lots": len(dossier.lot_ids), "readings": len(readings)}
        terminal.document({"file": str(out), **counts, "warnings": to_plain(notices)})
    else:
        click.echo(
            f"{out}: wrote {counted(len(readings), 'reading')}."
            if table in (None, "readings")
            else f"{out}: wrote the {table}."
        )
    terminal.warn(notices)


def _some(dossier: "Dossier") -> "Dossier":
    if not dossier.lot_ids:
        raise InputError(
            "No stored lot fits, so nothing was written. Check the names, the days and --db.", code="no-such-lot"
        )
    return dossier


@click.command()
@click.argument("lot", required=False)
@click.option("--out", required=True, type=_OUT, help="A .pdf for one lot's certificate, or a .zip for an audit pack.")
@options.which_lots
@options.period
@options.db
@options.as_json
def report(out: Path, db: str | None, as_json: bool, **which: Any) -> None:
    """Write a lot's inspection certificate, or an audit pack of many.

    A pack has the certificates, the source files, the readings and results, the log and a manifest.

    \b
    Example:
      spcaccept report S260817 --out certificate.pdf
      spcaccept report --from 2026-09-01 --to 2026-09-30 --supplier "Birch Turning" --out september.zip
    """
    kind = out.suffix.lower()
    if kind != ".zip" and (kind != ".pdf" or which["lot"] is None):
        raise InputError(
            f"{out}: give a lot and a name that ends in .pdf, or for an audit pack one that ends in .zip.",
            code="bad-file-name",
        )
    from spcaccept.cli import terminal
    from spcaccept.inspection.database import Database
    from spcaccept.plain import to_plain
    from spcaccept.reports.certificate import certificate
    from spcaccept.reports.pack import write_pack

    database, notices = Database(db), []
    dossier = _some(database.dossier(**which, one=kind == ".pdf"))
    with terminal.writing(out) as file:
        if kind == ".pdf":
            file.write(certificate(dossier))
            notices += [Notice("record-changed", f"The record has been changed. {one}") for one in dossier.differences]
        elif not write_pack(file, database, dossier, which, terminal.progress()).ok:
            notices.append(Notice("record-changed", "The record has been changed; the manifest says where."))
    if as_json:
        terminal.document(
            {"file": str(out), "lots": len(dossier.lot_ids), "head": dossier.head, "warnings": to_plain(notices)}
        )
    else:
        click.echo(f"{out}: wrote {counted(len(dossier.lot_ids), 'certificate')}.")
    terminal.warn(notices)
