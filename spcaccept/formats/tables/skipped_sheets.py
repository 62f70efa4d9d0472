"""Which of a workbook's skipped sheets bear on its lots. Lists, covers, legends and summaries do not."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.numbers import for_python, is_number
from spcaccept.formats.cells.pass_fail import FAIL
from spcaccept.formats.deliver import deliver
from spcaccept.formats.delivery import PIECE_FAIL, Draft, Unjudged, marked
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source
from spcaccept.formats.tables.headers import NoHeaderError, find_header
from spcaccept.formats.tables.reader import read_table
from spcaccept.formats.tables.sheet_words import failure_on, is_cover, is_legend, is_list, names_a_check
from spcaccept.formats.tables.sheets import Tables

_LONGEST_LIST = 100
_COUNT = re.compile("shift|code|quantity|inspected|checked|accept(?:ed)?|passed|samplesize")


def without_lists(tables: Tables[Draft]) -> Tables[Draft]:
    """A visible list, legend or cover with OK or NG on it reads as a table of checks. It is no lot."""
    lists = (
        [name for name, draft in tables.found.items() if _is_only_words(name, draft, tables.visible[name])]
        if len(tables.found) > 1
        else []
    )
    if len(lists) in (0, len(tables.found)):
        return tables
    notices = [
        Notice("sheet-skipped", f"{tables.visible[name].name}: skipped, since it records no pieces.") for name in lists
    ]
    found = {name: draft for name, draft in tables.found.items() if name not in lists}
    return replace(tables, found=found, notices=tables.notices + notices)


def _is_only_words(name: str, draft: Draft, grid: Grid) -> bool:
    cells = draft.grid.cells
    if len(grid.cells) > _LONGEST_LIST:
        return False
    if is_cover(grid):
        return True
    if {"serial", "lot", "measured_at"} & set(draft.columns):
        return False
    if is_legend(name):
        return not cells["value"].str.match(words.LIKE_A_READING.pattern).any()
    if "check" not in cells:
        # Counts and codes, in a tally, a sampling plan or a list.
        return all(_COUNT.fullmatch(words.key_of(name)) for name in draft.columns["value"].split(", "))
    # Numbers in a list are codes or shifts, and a column that counts its rows may be counting pieces.
    codes = cells["value"].str.fullmatch("[0-9]?").all()
    headers = grid.cells.loc[: cells.index.min() - 1].to_numpy().ravel()
    of_pieces = any(words.key_of(header) in words.COUNTERS or names_a_check(header) for header in headers)
    return bool(codes) and not of_pieces and is_list(grid)


def unjudged_sheets(source: Source, tables: Tables[Draft], options: ReadOptions) -> list[Unjudged]:
    """Each holds every lot of the workbook."""
    found = []
    for name, grid in tables.visible.items():
        if name in tables.found:
            continue
        if said := failure_on(grid, labelled_only=is_legend(name)):
            found.append(Unjudged("file-fails", "", f"The sheet {name!r} {said}."))
    if tables.hidden:
        visible = [
            readings for draft in tables.found.values() if (readings := _readings(source, draft, options)) is not None
        ]
        shown = pd.concat(visible) if visible else None
        for name, hidden in tables.hidden.items():
            if hidden is None:
                found.append(Unjudged("hidden-sheet", "", f"The hidden sheet {name!r} is too large to be read."))
            elif shown is not None and (
                why := _hidden_table(source, hidden, list(tables.found.values()), shown, options)
            ):
                found.append(Unjudged("hidden-sheet", "", f"The hidden sheet {name!r} has {why}, and was not judged."))
            elif said := failure_on(hidden, labelled_only=True):
                found.append(Unjudged("file-fails", "", f"The hidden sheet {name!r} {said}."))
    return found


def _readings(source: Source, draft: Draft, options: ReadOptions) -> pd.DataFrame | None:
    with suppress(InputError):
        return deliver(source, draft, options).readings
    return None


def _hidden_table(source: Source, grid: Grid, drafts: list[Draft], shown: pd.DataFrame, options: ReadOptions) -> str:
    """What a hidden sheet has that bears on the lots, or the empty text."""
    # What the user said of the visible sheets' columns need not fit this one, and a given name would make all alike.
    unnamed = replace(options, characteristic=None)
    for tried in (unnamed, ReadOptions(decimal=options.decimal, date_order=options.date_order, good=options.good)):
        try:
            draft = read_table(grid, tried, "workbook")
            readings = deliver(source, draft, tried).readings
        except InputError:
            continue
        checks = marked(readings, "is_check")
        failed = (checks & (readings["value"] == 1)) | readings["status"].isin([FAIL, PIECE_FAIL])
        if marked(readings, "beyond").any():
            return "readings outside its own limits"
        if (failed.any() or any(one.code == "file-fails" for one in draft.unjudged)) and not is_list(grid):
            return "a failed check"
        measured = readings[~checks].dropna(subset="value")
        if _is_like(draft, measured, drafts) and not _is_copy(measured["value"], shown["value"]):
            return "readings like those of a visible sheet"
        return "readings like those of a visible sheet" if _is_second_page(grid, shown) else ""
    return "what may be readings" if _is_second_page(grid, shown) or _has_column(grid, drafts, options) else ""


def _is_like(draft: Draft, measured: pd.DataFrame, drafts: list[Draft]) -> bool:
    """Whether it has a visible sheet's characteristic or, where one of them names none, its column of readings."""
    if measured.empty:
        return False
    names = set(map(words.plain, measured["characteristic"].unique()))
    for other in drafts:
        cells = other.grid.cells
        theirs = set(map(words.plain, cells["characteristic"].unique())) if "characteristic" in cells else {""}
        if (names & theirs) - {""}:
            return True
        # A list of settings has a Value too, beside names that no visible sheet has.
        labels = [one for one in draft.unjudged if one.code == "unused" and one not in other.unjudged]
        is_of_pieces = not labels or "serial" in draft.columns or "lot" in draft.columns
        values = measured["value"]
        are_codes = len(draft.columns) == 1 and values.tolist() == list(range(1, len(values) + 1))
        if "" in names and is_of_pieces and not are_codes:
            return True
        if "" in theirs and "serial" in draft.columns and _near(measured["value"], cells["value"]):
            return True
    return False


def _is_copy(hidden: "pd.Series[float]", shown: "pd.Series[float]") -> bool:
    """As the data behind a chart is: nothing in it has gone unjudged."""
    return bool(hidden.value_counts().sub(shown.value_counts(), fill_value=0).le(0).all())


def _near(numbers: "pd.Series[float]", cells: "pd.Series[str] | pd.Series[float]") -> bool:
    """Whether most of the numbers are of the size of one of these readings."""
    sizes = pd.to_numeric(cells, errors="coerce").dropna().unique()[:1000]
    some = numbers.to_numpy(dtype=float)[:1000, None]
    return bool(len(some)) and bool(np.isclose(some, sizes, rtol=0.2, atol=0).any(axis=1).mean() > 0.5)


def _is_second_page(grid: Grid, shown: pd.DataFrame) -> bool:
    """Readings with no header, of the size of those that show."""
    with suppress(NoHeaderError):
        find_header(grid, {})
        return False
    cells = grid.cells.head(100).to_numpy().ravel()
    numbers = pd.Series(
        [float(for_python(cell)) for cell in cells if is_number(cell) and not cell.isdigit()], dtype=float
    )
    return _near(numbers, shown["value"]) and not _is_copy(numbers, shown["value"])


def _has_column(grid: Grid, drafts: list[Draft], options: ReadOptions) -> bool:
    """Whether a table that cannot be read has numbers or errors under the header of a visible sheet's readings."""
    with suppress(NoHeaderError):
        header = find_header(grid, options.columns)
        wanted = {words.key_of(name) for draft in drafts for name in draft.columns["value"].split(", ")}
        of_pieces = not is_list(grid)
        for position, name in enumerate(header.names):
            if name and words.key_of(name) in wanted:
                cells = header.body.cells[position]
                readings = cells.str.match(words.LIKE_A_READING.pattern) | cells.str.contains(words.ERROR_CELL)
                if (of_pieces and cells.map(is_number).any()) or readings.sum() > 0.5 * (cells != "").sum():
                    return True
    return False
