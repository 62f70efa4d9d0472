"""The tables in a file of either kind: one in text, and one per sheet in a workbook."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.numbers import is_number
from spcaccept.formats.cells.vocabulary import is_summary
from spcaccept.formats.containers.delimited import read_delimited
from spcaccept.formats.containers.workbook import is_workbook, read_sheets
from spcaccept.formats.containers.workbook_marks import UNCALCULATED
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source
from spcaccept.formats.tables.headers import NoHeaderError, NoTableError
from spcaccept.messages import Message, Option

T = TypeVar("T")


@dataclass(frozen=True)
class Tables(Generic[T]):
    """What was made of each sheet, and a workbook's sheets themselves. All are by name."""

    found: dict[str, T]
    notices: list[Notice]
    visible: dict[str, Grid] = field(default_factory=dict)
    hidden: dict[str, Grid | None] = field(default_factory=dict)


def read_each(source: Source, options: ReadOptions, read: Callable[[Grid], T]) -> tuple[dict[str, T], list[Notice]]:
    """What `read` makes of each sheet, by name. A sheet with no such table is skipped, if another has one."""
    tables = find_tables(source, options, read)
    return tables.found, tables.notices


def find_tables(source: Source, options: ReadOptions, read: Callable[[Grid], T]) -> Tables[T]:
    """As `read_each`, for a caller that must look at the skipped sheets too."""
    if not is_workbook(source):
        grid = read_delimited(source.name, source.utf8(options.encoding))
        return Tables({"": read(grid)}, source.doubts(options.encoding))
    sheets, notices = read_sheets(source, options.sheet), []
    grids = sheets.visible
    if sheets.hidden:
        message = f"{source.name}: skipped the hidden sheet {some(map(repr, sheets.hidden))}."
        notices.append(Notice("sheet-skipped", message))
    found, skipped = {}, {}
    for name, grid in grids.items():
        try:
            found[name] = read(grid)
        except NoTableError as error:
            skipped[name] = error
        except InputError as error:
            if UNCALCULATED in str(error):
                refuse_uncalculated(grid)
            raise
    if not found:
        for grid in grids.values():
            refuse_uncalculated(grid)
        raise next(iter(skipped.values()))
    for name, why in skipped.items():
        if isinstance(why, NoHeaderError) and any(_continues(grids[name], grids[other]) for other in found):
            raise InputError(
                why.wording + Message(" Or choose one sheet with {sheet}.", sheet=Option("sheet")), code=why.code
            )
    if skipped:
        message = f"{source.name}: skipped the sheet {some(map(repr, skipped))}, where we found no such table."
        notices.append(Notice("sheet-skipped", message))
    return Tables(found, notices, grids, sheets.hidden)


def refuse_uncalculated(grid: Grid) -> None:
    if (lines := (grid.cells == UNCALCULATED).any(axis=1)).any():
        grid.refuse(
            lines.index[lines][0],
            "a formula has no stored result, or only the 0 that a program writes in place of one. "
            "Open the workbook in a spreadsheet, have it recalculate every formula, and save it.",
            code="formula-not-calculated",
        )


def _continues(sheet: Grid, table: Grid) -> bool:
    """Whether a sheet without a header has rows shaped like another's, as a second page would."""

    def shapes(grid: Grid) -> set[tuple[bool, ...]]:
        rows = ([cell for cell in row if cell] for row in grid.cells.head(100).to_numpy().tolist())
        return {tuple(map(is_number, row)) for row in rows if not is_summary(row[0]) and not row[0].endswith(":")}

    return any(map(any, shapes(sheet) & shapes(table)))
