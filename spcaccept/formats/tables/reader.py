"""A table in any layout, unfolded to a row per reading."""

from dataclasses import replace

import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.dates import read_dates
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.numbers import MISSING, is_number
from spcaccept.formats.delivery import TEXTS, Draft
from spcaccept.formats.options import Layout, ReadOptions
from spcaccept.formats.tables.checks import check_columns, mark_checks, row_statuses
from spcaccept.formats.tables.columns import Table, check_widths, name_columns
from spcaccept.formats.tables.extremes import settle_ends, with_end_rows
from spcaccept.formats.tables.headers import Header, find_header
from spcaccept.formats.tables.layouts import half_read_limits, layout_notice, settle_layout
from spcaccept.formats.tables.leftovers import note_columns, note_mapped_results, note_remarks
from spcaccept.formats.tables.limit_columns import callouts_of
from spcaccept.formats.tables.note_rows import set_aside
from spcaccept.formats.tables.report_rows import drop_section_headings, told_apart
from spcaccept.formats.tables.unfolding import note_outside, unfolded, with_checks

ROLES = ("value", *TEXTS, "time", "lot_size", "status", "outtol", "lowest", "highest", *words.LIMITS)


def read_table(grid: Grid, options: ReadOptions, kind: str) -> Draft:
    """Find the header, the layout and the readings of a grid. `kind` names its container for the user."""
    if grid.cells.shape[1] == 1 and len(grid.cells) and is_number(grid.cells[0].iloc[0]) and options.header_row is None:
        header = Header(0, ["value"], grid, {}, [])
    else:
        header = find_header(grid, options.columns, options.header_row)
    table = name_columns(header, ROLES, options.columns, options.ignore)
    set_aside(table)
    check_widths(table)
    checks = check_columns(table, options)
    layout, readings = settle_layout(table, options.layout, checks, mapped=bool(options.columns.get("value")))
    checks = [position for position in checks if position in table.spare and position not in readings]
    if "value" not in table.roles:
        table.notices.append(layout_notice(table, layout, readings))
    table.note_unused([*readings, *checks])
    if "characteristic" in table.roles:
        drop_section_headings(table, readings)
    _refuse_stray_labels(table)
    _refuse_errors(table)
    note_columns(table, [*readings, *checks])
    note_mapped_results(table)
    note_remarks(table)

    # Where each row is a characteristic, a column of results is the file's verdict on it. Elsewhere it is a check.
    verdicts, checks = (checks, []) if "characteristic" in table.roles else ([], checks)
    by_line = _by_line(table, layout, options, verdicts)
    rows = unfolded(table, by_line, layout, readings)
    note_outside(table, by_line, readings)
    rows = rows.assign(**_from_titles(table, rows, options))
    name = table.names[readings[0]]
    if layout == "long" and "unit" not in rows and not options.unit and words.role_of(name) and words.bracketed(name):
        # A unit that we do not know is still not the specification's.
        rows["unit"] = words.bracketed(name)
    rows = mark_checks(table, with_checks(table, rows, checks), options)

    limits_problems = {}
    if not set(rows).isdisjoint(words.LIMITS):
        rows = rows.assign(**callouts_of(table, rows))
        if problem := half_read_limits(table, readings):
            rows = rows.assign(callout="", limits_problem=str(problem))
            limits_problems = {str(problem): problem}
    rows = with_end_rows(table, settle_ends(table, rows, len(readings)), readings)
    headers = {role: table.names[position] for role, position in table.roles.items()}
    columns = {"value": ", ".join(table.names[position] for position in readings)} | headers
    return Draft(
        replace(table.grid, cells=rows),
        kind,
        layout,
        columns,
        table.notices,
        unjudged=table.unjudged,
        limits_problems=limits_problems,
    )


def _by_line(table: Table, layout: Layout, options: ReadOptions, verdicts: list[int]) -> pd.DataFrame:
    """What each line of the table says of all the readings on it."""
    said = {
        role: table[position] for role, position in table.roles.items() if role not in ("value", "status", "outtol")
    }
    rows = pd.DataFrame(said | table.limits_in_part, copy=False).reindex(table.grid.cells.index)
    for role in ("part", "lot", "characteristic", "subgroup"):
        if role in rows and getattr(options, role, None) is None:
            rows[role] = filled_down(table, rows[role], role)
    if "time" in rows:
        _join_time(rows)
    if layout == "report" and "characteristic" in rows:
        rows["characteristic"] = told_apart(table, rows.assign(**table.from_titles(rows)))
    if (statuses := row_statuses(table, verdicts, options)) is not None:
        rows["status"] = statuses
    return rows


def _from_titles(table: Table, rows: pd.DataFrame, options: ReadOptions) -> dict[str, "pd.Series[str]"]:
    """What the titles say, and neither a column nor the user does."""
    given = {
        role: cells
        for role, cells in table.from_titles(rows).items()
        if role == "unit" or getattr(options, role, None) is None
    }
    if "measured_at" in given:
        try:
            read_dates(table.grid, given["measured_at"], options.date_order)
        except InputError as error:
            del given["measured_at"]
            table.notices.append(Notice("unreadable-times", "The title's date was left out. " + error.wording))
    if given:
        taken = some(f"{role} {some(map(repr, cells.unique()))}" for role, cells in given.items())
        table.notices.append(Notice("title-read", f"{table.grid.name}: taken from its titles: {taken}."))
    return given


def _refuse_errors(table: Table) -> None:
    """A spreadsheet's error is no limit and no status. Names and numbers are refused where they are read."""
    for role, position in table.roles.items():
        if role not in ("value", "time", *TEXTS):
            table.grid.refuse_errors(table[position], table[position].str.contains(words.ERROR_CELL))


def filled_down(table: Table, cells: "pd.Series[str]", role: str) -> "pd.Series[str]":
    """A name that is written once for its block, as in merged cells, holds until the next."""
    blank = cells == ""
    if blank.all() or not blank.any():
        return cells
    written_on_each_row = ((cells == cells.shift()) & ~blank).sum() >= blank.sum()
    if written_on_each_row or blank.iloc[0]:
        if role != "subgroup":
            table.grid.refuse_any(cells, blank, "the {role} is empty. Fill it in.", code="name-missing", role=role)
        return cells
    message = f"{table.grid.name}: where the {role} is empty, it was taken from the row above."
    table.notices.append(Notice("filled-down", message))
    return cells.mask(blank).ffill()


def _join_time(rows: pd.DataFrame) -> None:
    time = rows.pop("time")
    clock = time.str.fullmatch(r"(?i)\d{1,2}:\d{2}(?::\d{2}(?:\.\d+)?)?(?: ?[ap]m)?")
    if "measured_at" in rows:
        day = rows["measured_at"].str.replace(r"[T ]00:00(?::00)?$", "", regex=True)
        rows["measured_at"] = rows["measured_at"].mask(clock & (day != "") & ~day.str.contains(":"), day + " " + time)
    elif time.str.contains(r"\d[-/.]\d+[-/.]\d").any():
        rows["measured_at"] = time


def _refuse_stray_labels(table: Table) -> None:
    """A word among piece numbers heads a row that we do not know, and it must not count as a piece."""
    if "serial" in table.roles:
        cells = table[table.roles["serial"]]
        numbers = cells.str.fullmatch("[0-9]+")
        if numbers.sum() >= 3 and numbers.mean() > 0.5:
            table.grid.refuse_any(
                cells,
                cells.str.fullmatch(r"\D+") & ~cells.str.lower().isin(MISSING),
                "{cell} stands among piece numbers. Number the row if it is a piece, or else remove it.",
                code="stray-label",
            )
