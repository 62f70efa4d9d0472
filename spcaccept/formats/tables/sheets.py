"""The tables in a file of either kind: one in text, and one per sheet in a workbook."""

from collections.abc import Callable
from typing import TypeVar

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.numbers import is_number
from spcaccept.formats.cells.vocabulary import is_summary
from spcaccept.formats.containers.delimited import read_delimited
from spcaccept.formats.containers.workbook import is_workbook, read_sheets
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source
from spcaccept.formats.tables.headers import NoHeaderError, NoTableError
from spcaccept.messages import Message, Option

T = TypeVar("T")


def read_each(source: Source, options: ReadOptions, read: Callable[[Grid], T]) -> tuple[dict[str, T], list[Notice]]:
    """What `read` makes of each sheet, by name. A sheet with no such table is skipped, if another has one."""
    if not is_workbook(source):
        return {"": read(read_delimited(source.name, source.utf8(options.encoding)))}, source.doubts(options.encoding)
    grids, notices = read_sheets(source, options.sheet)
    found, skipped = {}, {}
    for name, grid in grids.items():
        try:
            found[name] = read(grid)
        except NoTableError as error:
            skipped[name] = error
    if not found:
        raise next(iter(skipped.values()))
    for name, why in skipped.items():
        if isinstance(why, NoHeaderError) and any(_continues(grids[name], grids[other]) for other in found):
            raise InputError(
                why.wording + Message(" Or choose one sheet with {sheet}.", sheet=Option("sheet")), code=why.code
            )
    if skipped:
        message = f"{source.name}: skipped the sheet {some(map(repr, skipped))}, where we found no such table."
        notices.append(Notice("sheet-skipped", message))
    return found, notices


def _continues(sheet: Grid, table: Grid) -> bool:
    """Whether a sheet without a header has rows shaped like another's, as a second page would."""

    def shapes(grid: Grid) -> set[tuple[bool, ...]]:
        rows = ([cell for cell in row if cell] for row in grid.cells.head(100).to_numpy().tolist())
        return {tuple(map(is_number, row)) for row in rows if not is_summary(row[0]) and not row[0].endswith(":")}

    return any(map(any, shapes(sheet) & shapes(table)))
