"""Commands that take files of readings."""

from typing import Any

import click

from spcaccept.cli import options
from spcaccept.errors import counted

_files = click.argument("files", metavar="FILE...", nargs=-1, required=True)
_EXIT_CODES = {"accept": 0, "reject": 1, "undecided": 3, "no-spec": 3}


@click.command()
@_files
@click.option("--spec", metavar="CALLOUT", help="One callout for all the readings.")
@click.option("--spec-unit", metavar="NAME", help="The unit of --spec. Default: that of the readings.")
@click.option("--specs", metavar="FILE", help="A table of part, characteristic and callout.")
@options.settings
@options.whole_lot
@options.append
@options.reading
@options.save_mapping
@click.option("--details", is_flag=True, help="Show every statistic, as for a single lot.")
@click.option("--csv", "as_csv", is_flag=True, help="Print a row per lot and characteristic.")
@click.option("--db", metavar="PATH_OR_URL", help="Where mappings are kept. Nothing else is read or stored.")
@options.as_json
def check(
    files: tuple[str, ...],
    details: bool,
    as_csv: bool,
    as_json: bool,
    db: str | None,
    save_mapping: str | None,
    **how: Any,
) -> None:
    """Judge files of readings without storing them.

    With neither --spec nor --specs, it uses the limits that the files carry.
    Exits 0 if every lot is accepted, 1 if one is rejected, and otherwise 3.

    \b
    Example:
      spcaccept check lot.csv --spec "10 ±0.021 <ST> I<=0.0071"
    """
    if as_csv and as_json:
        raise click.UsageError("Give --csv or --json, not both.")
    from spcaccept.cli import terminal
    from spcaccept.inspection.check import check as check_files
    from spcaccept.reports.sheets import to_csv

    report = check_files(files, **how)
    if save_mapping is not None:
        from spcaccept.inspection.database import Database

        Database(db).save_mapping(save_mapping, how["options"])
    if as_csv:
        click.echo(to_csv(report.to_frame()), nl=False)
        terminal.warn(report.warnings)
    else:
        from spcaccept.cli import output

        output.verdicts(report, as_json=as_json, detailed=details or sum(report.counts.values()) == 1)
    click.get_current_context().exit(_EXIT_CODES[report.verdict])


@click.command("import")
@_files
@click.option("--dry-run", is_flag=True, help="Show what was understood, and store nothing.")
@click.option("--open", is_flag=True, help="More readings are due: the clauses wait until the lot is closed.")
@options.whole_lot
@options.append
@click.option("--amend", is_flag=True, help="Readings that contradict stored ones correct them. Needs --reason.")
@click.option("--reason", metavar="TEXT", help="Why; it goes on the record.")
@options.adopt_specs
@options.reading
@options.save_mapping
@options.by
@options.db
@options.as_json
def import_(files: tuple[str, ...], db: str | None, by: str | None, as_json: bool, **how: Any) -> None:
    """Store files of readings and judge their lots.

    If any file is refused, none is stored. Exits 0 whatever the verdicts.

    \b
    Example:
      spcaccept import lot.csv --part SHAFT-10 --characteristic diameter --lot L7
    """
    from spcaccept.cli import output, terminal
    from spcaccept.inspection.database import Database
    from spcaccept.plain import to_plain

    imported = Database(db, by=by).import_data(files, progress=terminal.progress(), **how)
    if as_json:
        terminal.document({"dry_run": how["dry_run"], "files": to_plain(imported.files), **imported.judged.to_dict()})
    else:
        for receipt in imported.files:
            verb = "would store" if how["dry_run"] else "stored"
            click.echo(f"{receipt.file}: {verb} {counted(receipt.readings_stored, 'reading')}.")
            if how["dry_run"]:
                output.understood(receipt)
        output.changed(imported.judged)
    terminal.warn(imported.judged.warnings)


@click.command()
@options.db
@options.as_json
def mappings(db: str | None, as_json: bool) -> None:
    """List the mappings that --save-mapping has stored.

    \b
    Example:
      spcaccept mappings
    """
    import json

    from spcaccept.cli import terminal
    from spcaccept.inspection.database import Database

    saved = {name: json.loads(mapping.to_json()) for name, mapping in Database(db).mappings().items()}
    if as_json:
        terminal.document({"mappings": saved, "warnings": []})
    elif saved:
        terminal.table(
            ("Name", "Options"), [[name, json.dumps(each, ensure_ascii=False)] for name, each in saved.items()]
        )
    else:
        click.echo("No mappings. Save one with: spcaccept import FILE --save-mapping NAME")
