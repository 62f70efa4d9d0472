"""Options that several commands share."""

import functools
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from spcaccept.errors import InputError, some
from spcaccept.formats.options import LAYOUTS, REPEATS, ReadOptions
from spcaccept.spec.specification import RULES

Command = Callable[..., Any]


def together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    return lambda command: functools.reduce(lambda wrapped, option: option(wrapped), reversed(options), command)


db = click.option(
    "--db",
    metavar="PATH_OR_URL",
    help="SQLite file or Postgres URL. Default: SPCACCEPT_DB, else ./spcaccept.db.",
)
by = click.option("--by", metavar="NAME", help="Who goes on the record. Default: your login name.")
why = click.option("--reason", metavar="TEXT", required=True, help="Why; it goes on the record.")
period = together(
    click.option("--from", "start", metavar="DAY", help="From this day, as in 2026-03-01."),
    click.option("--to", "end", metavar="DAY", help="Up to and including this day."),
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
whole_lot = click.option(
    "--whole-lot", is_flag=True, help="Every piece of the lot was measured, so nothing is estimated."
)
append = click.option(
    "--append", is_flag=True, help="Readings that might repeat a lot's earlier ones are more pieces of it."
)
adopt_specs = click.option(
    "--adopt-specs", is_flag=True, help="Store the file's limits for characteristics that have no specification."
)
save_mapping = click.option("--save-mapping", metavar="NAME", help="Keep these reading options for --mapping NAME.")
which_lots = together(
    click.option("--part", metavar="NAME", help="Only lots of this part."),
    click.option("--supplier", metavar="NAME", help="Only lots from this supplier."),
)
settings = together(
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


def _good_words(_context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    words = {name.strip(): word.strip() for name, _, word in (pair.rpartition("=") for pair in pairs)}
    if not all(words.values()):
        raise click.BadParameter("give the word that passes, as in yes or Burrs=no.")
    return words


_column = click.option(
    "--column",
    "columns",
    metavar="NAME=HEADER",
    multiple=True,
    callback=_columns,
    help="Map a column, as in value=diameter. NAME= alone says that there is none. Repeatable.",
)
_of_any_table = together(
    click.option("--part", metavar="NAME", help="The part of the whole file; overrides the file."),
    click.option("--unit", metavar="NAME", help="The unit, where the file states none."),
    _column,
    click.option("--ignore", metavar="HEADER", multiple=True, help="Leave a column out. Repeatable."),
    click.option("--header-row", type=click.IntRange(1), help="The header's line number. Default: detected."),
    click.option("--sheet", metavar="NAME", help="Only this sheet of a workbook. Default: all that show."),
    click.option("--encoding", metavar="NAME", help="Default: by byte-order mark, else UTF-8, else cp1252."),
)
_of_readings = together(
    *(
        click.option(f"--{name}", metavar="NAME", help=f"The {name} of the whole file; overrides the file.")
        for name in ("characteristic", "lot", "supplier")
    ),
    click.option("--lot-size", type=int, help="Pieces in the lot, measured or not."),
    click.option("--layout", type=click.Choice(LAYOUTS), help="How a table is laid out. Default: detected."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, where 1,234 is in doubt."),
    click.option(
        "--date-order", type=click.Choice(["dmy", "mdy"]), help="Day or month first, where 03/04 is in doubt."
    ),
    click.option(
        "--good",
        metavar="[NAME=]WORD",
        multiple=True,
        callback=_good_words,
        help="The word that passes a check of yes and no, 1 and 0, or X and blank. Repeatable.",
    ),
    click.option(
        "--repeats", type=click.Choice(REPEATS), help="What readings with one serial are. Default: by their scatter."
    ),
    click.option("--mapping", metavar="NAME", help="Start from the reading options saved under this name."),
)


def table(command: Command) -> Command:
    """The options on how to read a table, handed to the command as one `options`."""

    @functools.wraps(command)
    def bundled(mapping: str | None = None, **given: Any) -> Any:
        options = ReadOptions(
            **{field.name: given.pop(field.name) for field in fields(ReadOptions) if field.name in given}
        )
        return command(options=options if mapping is None else options.over(_saved(mapping, given["db"])), **given)

    return _of_any_table(bundled)


def reading(command: Command) -> Command:
    """Those, and the options that only readings need."""
    return _of_readings(table(command))


def _saved(name: str, where: str | None) -> ReadOptions:
    from spcaccept.inspection.database import Database

    database = Database(where)
    saved = database.mappings()
    if name not in saved:
        raise InputError(
            f"{database} has no mapping {name!r}, only: {some(saved) or 'none'}. Save it with --save-mapping.",
            code="no-such-mapping",
        )
    return saved[name]
