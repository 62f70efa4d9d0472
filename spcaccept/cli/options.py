"""Options that several commands share."""

import functools
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from spcaccept.formats.options import ReadOptions
from spcaccept.spec.specification import RULES

Command = Callable[..., Any]


def _together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    return lambda command: functools.reduce(lambda wrapped, option: option(wrapped), reversed(options), command)


db = click.option(
    "--db",
    metavar="PATH_OR_URL",
    help="SQLite file or Postgres URL. Default: SPCACCEPT_DB, else ./spcaccept.db.",
)
by = click.option("--by", metavar="NAME", help="Who goes on the record. Default: your login name.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
whole_lot = click.option(
    "--whole-lot", is_flag=True, help="Every piece of the lot was measured, so nothing is estimated."
)
append = click.option(
    "--append", is_flag=True, help="Readings that might repeat a lot's earlier ones are more pieces of it."
)
which_lots = _together(
    click.option("--part", metavar="NAME", help="Only lots of this part."),
    click.option("--supplier", metavar="NAME", help="Only lots from this supplier."),
)
settings = _together(
    click.option(
        "--rule",
        type=click.Choice(RULES),
        help="guarded (the default) decides by the confidence bounds; estimate, by the estimate alone.",
    ),
    click.option("--confidence", type=float, help="Of each one-sided bound. Default: 0.95."),
    click.option("--sample-size", type=int, help="The fewest readings that can accept a lot."),
    click.option("--resolution", type=float, help="The gauge's step. Default: the last decimal place in the file."),
)


def _columns(_context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for pair in pairs:
        name, equals, header = (piece.strip() for piece in pair.partition("="))
        if not equals or columns.setdefault(name.lower().replace("-", "_"), header) != header:
            raise click.BadParameter(f"{pair!r}: give each name once, with its header, as in value=diameter.")
    return columns


_reading = _together(
    *(
        click.option(f"--{name}", metavar="NAME", help=f"The {name} of the whole file; overrides its column.")
        for name in ("part", "characteristic", "lot", "supplier", "unit")
    ),
    click.option("--lot-size", type=int, help="Pieces in the lot, measured or not."),
    click.option(
        "--column",
        "columns",
        metavar="NAME=HEADER",
        multiple=True,
        callback=_columns,
        help="Map a column, as in value=diameter. NAME= alone ignores it. Repeatable.",
    ),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, where 1,234 is in doubt."),
    click.option(
        "--date-order", type=click.Choice(["dmy", "mdy"]), help="Day or month first, where 03/04 is in doubt."
    ),
    click.option("--encoding", metavar="NAME", help="Default: by byte-order mark, else UTF-8, else cp1252."),
)


def reading(command: Command) -> Command:
    """The options on how to read a file, handed to the command as one `options`."""

    @functools.wraps(command)
    def bundled(**given: Any) -> Any:
        options = ReadOptions(**{field.name: given.pop(field.name) for field in fields(ReadOptions)})
        return command(options=options, **given)

    return _reading(bundled)
