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
    from spcaccept.cli import output
    from spcaccept.inspection.database import Database
    from spcaccept.inspection.results import to_plain
    from spcaccept.reports.aqdef import to_aqdef

    database = Database(db)
    readings = database.readings(**which)
    content, notices = to_aqdef(readings, {(r.part, r.characteristic): r.specification for r in database.specs()})
    try:
        with click.open_file(out, "wb", atomic=True) as file:
            file.write(content)
    except OSError as error:
        raise InputError(
            f"{out}: cannot be written ({error.strerror}). Check the folder and its permissions."
        ) from None
    if as_json:
        output.document({"file": str(out), "readings": len(readings), "warnings": to_plain(notices)})
    else:
        click.echo(f"{out}: wrote {counted(len(readings), 'reading')}.")
    output.warn(notices)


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

    from spcaccept.cli import output
    from spcaccept.inspection.database import Database

    saved = {name: json.loads(mapping.to_json()) for name, mapping in Database(db).mappings().items()}
    if as_json:
        output.document({"mappings": saved, "warnings": []})
    elif saved:
        output.table(
            ("Name", "Options"), [[name, json.dumps(each, ensure_ascii=False)] for name, each in saved.items()]
        )
    else:
        click.echo("No mappings. Save one with: spcaccept import FILE --save-mapping NAME")
