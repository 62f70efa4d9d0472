"""Commands that take things out of the record."""

from pathlib import Path
from typing import Any

import click

from spcaccept.cli import options
from spcaccept.errors import InputError, counted


@click.command()
@click.option("--out", required=True, type=click.Path(dir_okay=False, path_type=Path), help="The .dfq file to write.")
@options.which_lots
@click.option("--lot", metavar="NAME", help="Only lots with this number.")
@options.db
@options.as_json
def export(out: Path, db: str | None, as_json: bool, **which: Any) -> None:
    """Write stored readings, with the limits in force, as a Q-DAS AQDEF file.

    \b
    Example:
      spcaccept export --part SHAFT-10 --out shaft.dfq
    """
    if out.suffix.lower() != ".dfq":
        raise InputError(f"{out}: export writes Q-DAS AQDEF. Give --out a name that ends in .dfq.")
    from spcaccept.cli import terminal
    from spcaccept.inspection.database import Database
    from spcaccept.plain import to_plain
    from spcaccept.reports.aqdef import to_aqdef

    database = Database(db)
    readings = database.readings(**which)
    content, notices = to_aqdef(readings, {(r.part, r.characteristic): r.specification for r in database.specs()})
    with terminal.writing(out) as file:
        file.write(content)
    if as_json:
        terminal.document({"file": str(out), "readings": len(readings), "warnings": to_plain(notices)})
    else:
        click.echo(f"{out}: wrote {counted(len(readings), 'reading')}.")
    terminal.warn(notices)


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
