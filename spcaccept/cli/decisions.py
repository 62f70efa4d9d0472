"""Commands by which a person decides about a lot, or corrects it."""

from typing import Any

import click

from spcaccept.cli import options
from spcaccept.inspection.model.disposition_kinds import KINDS

_which_reading = options.together(
    click.option("--reading", type=click.IntRange(1, 2**62), help="Its number, as show --readings gives it."),
    click.option("--serial", metavar="NAME", help="The piece's serial, in place of --reading."),
    click.option("--characteristic", metavar="NAME", help="Only this characteristic."),
)


@click.command()
@click.argument("lots", metavar="LOT...", nargs=-1)
@click.argument("kind", type=click.Choice(KINDS))
@click.option("--all", "every", is_flag=True, help="With accept and no lot: every accepted lot that waits.")
@options.which_lots
@click.option("--reason", metavar="TEXT", help="Why; it goes on the record. Needed for all but accept.")
@options.by
@options.db
@options.as_json
def dispose(
    lots: tuple[str, ...], kind: Any, every: bool, db: str | None, by: str | None, as_json: bool, **which: Any
) -> None:
    """Put a decision about a lot on record, beside its verdict.

    accept releases accepted lots. on-estimate releases an undecided lot whose estimates all pass, and concession
    any other, such as one on hold. A later disposition supersedes an earlier one, which stays on record.

    \b
    Example:
      spcaccept dispose B260831 concession --by Ana --reason "Only with shafts of lot S260803"
      spcaccept dispose --all accept --by Ana
    """
    if every == bool(lots) or (every and kind != "accept"):
        raise click.UsageError("Name the lot, or for accept give --all in its place.")
    from spcaccept.cli import terminal
    from spcaccept.errors import counted
    from spcaccept.inspection.database import Database
    from spcaccept.text.record import disposition_line

    database = Database(db, by=by)
    report = database.release_accepted(**which) if every else database.dispose(lots, kind, **which)
    if as_json:
        terminal.document(report.to_dict())
    elif len(report.lots) == 1:
        lot = report.lots[0]
        click.echo(f"Lot {lot.lot} of {lot.part}, verdict {lot.verdict}. {disposition_line(lot)}")
    else:
        click.echo(f"Released {counted(len(report.lots), 'accepted lot')}.")
    terminal.warn(report.warnings)


@click.command()
@click.argument("lot")
@click.option(
    "--hold", metavar="ID", type=click.IntRange(1, 2**62), multiple=True, help="As show gives it. Repeatable."
)
@click.option("--all", is_flag=True, help="Every hold of the lot that is still open.")
@click.option("--always", is_flag=True, help="Also record that the hold's name is no characteristic of the part.")
@options.which_lots
@options.why
@options.by
@options.db
@options.as_json
def clear(db: str | None, by: str | None, as_json: bool, **which: Any) -> None:
    """Clear a lot's holds, on record.

    A lot is held if its files have something that could not be judged. --always keeps a name from holding later lots.
    It never covers a failure, a reading outside the file's limits, an unreadable cell or hidden rows.

    \b
    Example:
      spcaccept clear L7 --all --by Eve --reason "Piece 2 was cleaned and checked again"
    """
    from spcaccept.cli import output
    from spcaccept.inspection.database import Database

    output.verdicts(Database(db, by=by).clear(**which), as_json=as_json)


@click.command()
@click.argument("lot")
@click.option(
    "--value", required=True, metavar="NUMBER", help="The right value, in that reading's unit; or pass or fail."
)
@_which_reading
@options.which_lots
@options.why
@options.by
@options.db
@options.as_json
def amend(db: str | None, by: str | None, as_json: bool, **which: Any) -> None:
    """Correct one reading, and judge the lot again. The original stays on record.

    \b
    Example:
      spcaccept amend S260817 --serial 7 --characteristic diameter --value 9.9912 --reason "Measured again"
    """
    from spcaccept.cli import output
    from spcaccept.inspection.database import Database

    output.verdicts(Database(db, by=by).amend(**which), as_json=as_json)


@click.command()
@click.argument("lot", required=False)
@_which_reading
@click.option("--file", metavar="NAME", help="All that the file of this name brought.")
@click.option("--event", type=click.IntRange(1, 2**62), help="All that this import brought; audit log has the numbers.")
@click.option("--all", "every", is_flag=True, help="All of the lot's readings.")
@options.which_lots
@options.why
@options.by
@options.db
@options.as_json
def void(db: str | None, by: str | None, as_json: bool, every: bool, **which: Any) -> None:
    """Strike out a reading, an import or a lot, and judge again. The original stays on record.

    \b
    Example:
      spcaccept void S260817 --serial 8 --reason "Piece of another lot"
    """
    one, whole = ({name: which.pop(name) for name in names} for names in (("reading", "serial"), ("file", "event")))
    chosen = [any(value is not None for value in way.values()) for way in (one, whole)]
    if sum(chosen) + every != 1 or (which["lot"] is None and not chosen[1]):
        raise click.UsageError("Give a lot with --reading, --serial or --all; or give --file or --event.")
    from spcaccept.cli import output
    from spcaccept.inspection.database import Database

    database = Database(db, by=by)
    report = database.void_reading(**one, **which) if chosen[0] else database.void_import(**whole, **which)
    output.verdicts(report, as_json=as_json)
