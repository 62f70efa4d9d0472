"""A text file or a workbook as drafts: one for each table of readings in it."""

from dataclasses import replace

from spcaccept.errors import InputError, some
from spcaccept.formats.cells.names import name_of
from spcaccept.formats.containers.workbook import is_workbook
from spcaccept.formats.deliver import deliver
from spcaccept.formats.delivery import Draft
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source, Sources
from spcaccept.formats.tables.reader import read_table
from spcaccept.formats.tables.sheets import find_tables, refuse_uncalculated
from spcaccept.formats.tables.skipped_sheets import unjudged_sheets, without_lists
from spcaccept.messages import Message, Option


def read_tables(source: Source, _others: Sources, options: ReadOptions) -> list[Draft]:
    kind = "workbook" if is_workbook(source) else "text"
    tables = without_lists(find_tables(source, options, lambda grid: read_table(grid, options, kind)))
    if kind == "workbook":
        for draft in tables.found.values():
            refuse_uncalculated(draft.grid)
    unjudged = unjudged_sheets(source, tables, options)
    drafts = {
        sheet: replace(
            draft,
            notices=tables.notices + draft.notices,
            sheet=sheet if len(tables.found) > 1 else None,
            unjudged=draft.unjudged + unjudged,
        )
        for sheet, draft in tables.found.items()
    }
    return list((drafts | _named_after_sheets(source, drafts, options)).values())


def _named_after_sheets(source: Source, drafts: dict[str, Draft], options: ReadOptions) -> dict[str, Draft]:
    """Sheets that share a lot, but name no characteristic, may well be different characteristics."""
    nameless = {sheet: draft for sheet, draft in drafts.items() if "characteristic" not in draft.grid.cells}
    if len(nameless) < 2:
        return {}
    lots = [lot for draft in nameless.values() for lot in deliver(source, draft, options).readings["lot"].unique()]
    if len(set(lots)) == len(lots):
        return {}
    if options.characteristic:
        message = Message(
            "{name}: the sheets {sheets} have the same lot, and may be different characteristics. "
            "Take them one at a time with {sheet}, or leave out {characteristic}.",
            name=source.name,
            sheets=some(nameless),
            sheet=Option("sheet"),
            characteristic=Option("characteristic"),
        )
        raise InputError(message, code="would-pool")
    named = {}
    for sheet, draft in nameless.items():
        cells = draft.grid.cells.assign(characteristic=name_of(sheet, "characteristic"))
        named[sheet] = replace(draft, grid=replace(draft.grid, cells=cells))
    return named
