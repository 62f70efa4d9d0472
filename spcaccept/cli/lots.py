"""Commands on stored lots."""

from typing import Any

import click

from spcaccept.cli import options


@click.command()
@options.which_lots
@click.option("--lot", metavar="NAME", help="Only lots with this number.")
@click.option(
    "--verdict",
    type=click.Choice(["accept", "reject", "undecided", "no-spec"]),
    help="Only lots with this verdict.",
)
@click.option("--disposition", metavar="NAME", help="Only lots with this disposition; none is those that wait.")
@click.option("--on-hold", is_flag=True, help="Only lots with a hold that is still open.")
@options.period
@options.db
@options.as_json
def lots(db: str | None, as_json: bool, **which: Any) -> None:
    """List stored lots, oldest first.

    \b
    Example:
      spcaccept lots --part SHAFT-10 --verdict reject
    """
    from spcaccept.cli import output
    from spcaccept.inspection.database import Database

    output.verdicts(Database(db).lots(**which), as_json=as_json)


@click.command()
@click.argument("lot")
@options.which_lots
@click.option("--readings", is_flag=True, help="List the readings too, with those that no longer count.")
@options.db
@options.as_json
def show(db: str | None, as_json: bool, readings: bool, **which: Any) -> None:
    """Show a lot's statistics, bounds, reasons and history.

    \b
    Example:
      spcaccept show L7 --part SHAFT-10
    """
    from spcaccept.cli import output
    from spcaccept.inspection.database import Database

    if readings:
        output.dossier(Database(db).dossier(**which), as_json=as_json)
    else:
        output.verdicts(Database(db).show(**which), as_json=as_json, detailed=True)


@click.command()
@click.argument("lot")
@options.which_lots
@options.whole_lot
@options.by
@options.db
@options.as_json
def close(db: str | None, by: str | None, as_json: bool, **which: Any) -> None:
    """Say that an open lot has all its readings, and judge it.

    \b
    Example:
      spcaccept close L7
    """
    from spcaccept.cli import output
    from spcaccept.inspection.database import Database

    output.verdicts(Database(db, by=by).close(**which), as_json=as_json, detailed=True)


@click.command()
@options.which_lots
@options.period
@options.db
@options.as_json
def suppliers(db: str | None, as_json: bool, **which: Any) -> None:
    """Score each supplier and part, the worst first, and advise the inspection level and the next sample.

    \b
    Example:
      spcaccept suppliers --from 2026-01-01
    """
    from spcaccept.cli import terminal
    from spcaccept.inspection.database import Database
    from spcaccept.plain import to_plain
    from spcaccept.text.suppliers import scorecard_table

    cards = Database(db).suppliers(**which)
    if as_json:
        terminal.document({"suppliers": to_plain(cards), "warnings": []})
    elif cards:
        terminal.table(*scorecard_table(cards))
    else:
        click.echo("No lots.")
