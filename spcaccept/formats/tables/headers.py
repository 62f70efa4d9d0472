"""Find a table's header among titles and data."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest

from spcaccept.errors import InputError, Notice, counted
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.numbers import MISSING, is_number
from spcaccept.formats.cells.pass_fail import results_of
from spcaccept.formats.tables.titles import facts_above, is_label_row
from spcaccept.messages import Message, Option

_SEARCHED_ROWS = 100
_SLIP = re.compile(r"[+-]?(?:\w*\d\w*[.,]\d+|\d\w*[.,]\w+|\d+\w?\d*|[\d.,]+ [µμmc]?m)")
_Rows = dict[int, list[str]]


class NoTableError(InputError):
    """Nothing here looks like the table sought. In a workbook, another sheet may."""

    code = "no-table"


class NoHeaderError(NoTableError):
    """There may be readings, but nothing names them."""

    code = "no-header"


@dataclass(frozen=True)
class Header:
    """`names` has an entry per column of `body`. `facts` are what titles such as `Lot: 42` say."""

    line: int
    names: list[str]
    body: Grid
    facts: dict[str, str]
    notices: list[Notice]
    titles: dict[int, list[str]] = field(default_factory=dict)  # The rows above it, by line.


def find_header(grid: Grid, mapping: Mapping[str, str], line: int | None = None) -> Header:
    told = line is not None
    top = grid.cells.head(_SEARCHED_ROWS) if line is None else grid.cells.loc[: line + 1]
    rows: _Rows = dict(zip(top.index, top.to_numpy().tolist(), strict=True))
    if line is None:
        line = _plainly_named(rows, mapping)
    if line is None:
        line = _likeliest(rows)
    if line is None or line not in rows:
        raise NoHeaderError(
            Message(
                "{name}: no header was found above the readings. Add a row that names the columns, "
                "such as lot and value, or give its number with {row}.",
                name=grid.name,
                row=Option("header-row"),
            )
        )
    names, last = list(map(_as_count, rows[line])), line
    if _continues(names, rows.get(line + 1)):
        names, last = _joined(names, list(map(_as_count, rows[line + 1]))), line + 1
    above = {other: row for other, row in rows.items() if other < line}
    # Limits may stand over the header as well as under it.
    limits = [other for other, row in above.items() if _gives_limits(row)]
    titles = {other: row for other, row in above.items() if other not in limits}
    body = grid.below(last)
    if not told:
        _refuse_readings_above(body, titles, line)
    if limits:
        body = replace(body, cells=grid.cells.loc[[*limits, *body.cells.index]])
    facts = facts_above(list(titles.values()))
    notices = []
    if titles:
        message = f"{grid.name}: skipped {counted(len(titles), grid.row_word)} above the header."
        notices.append(Notice("title-skipped", message))
    return Header(line, names, body, facts, notices, titles)


def _as_count(cell: str) -> str:
    """A spreadsheet may format piece 1 as 1.0 or 1E+00."""
    match = re.fullmatch(r"([0-9]+)(?:[.,]0+)?(?:[eE]\+0+)?", cell)
    return match[1] if match else cell


def _gives_limits(row: list[str]) -> bool:
    figures = [cell.lstrip("±") for cell in row[1:] if cell]
    return words.role_of(row[0]) in words.LIMITS and bool(figures) and all(map(is_number, figures))


def _refuse_readings_above(body: Grid, titles: _Rows, header: int) -> None:
    """A row that is shaped like the data is no title: the file was sorted, or has no header at all."""
    data = body.cells.head(_SEARCHED_ROWS).to_numpy().tolist()
    for line, row in titles.items():
        shape = [cell and is_number(cell) for cell in row]
        alike = [other for other in data if [cell and is_number(cell) for cell in other] == shape]
        if any(shape) and any(shape[0] or other[0] == row[0] for other in alike):
            body.refuse(
                line,
                f"this looks like a reading, above the header in {body.row_word} {header}."
                + Message(" Move the header to the top, or give {row}.", row=Option("header-row", value=str(header))),
                code="readings-above-header",
            )


def _is_header_like(row: list[str]) -> bool:
    """Its only numbers count pieces, and it is no `Label:` of a title."""
    numbers = [_as_count(cell) for cell in row if is_number(cell)]
    counting = all(cell.isdigit() and len(cell) < 16 for cell in numbers) and all(
        int(after) > int(before) for before, after in pairwise(numbers)
    )
    return counting and any(row) and not any(cell.endswith(":") for cell in row)


def _plainly_named(rows: _Rows, mapping: Mapping[str, str]) -> int | None:
    """The first of the rows with most of our names, if that names a value or limits."""
    mapped = {words.plain(header): role for role, header in mapping.items() if header}
    best, most = None, 0
    for (line, row), below in zip_longest(rows.items(), list(rows.values())[1:]):
        # Measurements may be a title, and Values a heading over several columns.
        if (
            below
            and _could_head(below)
            and not _continues(row, below)
            and sum(map(bool, below)) > sum(map(bool, row))
            and sum(map(words.is_known, row)) < 2
        ):
            continue
        roles = {mapped.get(words.plain(cell)) or words.role_of(cell) for cell in row if cell} - {None}
        telling = "value" in roles or ("characteristic" in roles and not roles.isdisjoint(words.LIMITS))
        if telling and len(roles) > most and (_is_header_like(row) or len(roles) > 2):
            best, most = line, len(roles)
    return best


def _likeliest(rows: _Rows) -> int | None:
    """The first row of words that spans the numbers under it, unless a better one follows before they begin."""
    lines = list(rows)
    best = None
    for position, line in enumerate(lines):
        row = rows[line]
        if best is not None and any(is_number(cell) and not cell.isdigit() for cell in row):
            break
        if best is not None and _has_results(row, rows[best]):
            break
        below = [rows[other] for other in lines[position + 1 :][:30]]
        numbers = [bool(row[i]) for other in below for i, cell in enumerate(other) if is_number(cell)]
        if not _could_head(row) or (numbers and sum(numbers) < 0.5 * len(numbers)):
            continue
        if best is None or _is_better(row, rows[best], adjacent=lines[position - 1] == best):
            best = line
    return best


def _has_results(row: list[str], header: list[str]) -> bool:
    """Whether the row has pass-or-fail results under this header, and so is no header itself."""
    if sum(map(words.is_known, row)) > 1 or sum(map(bool, row)) > sum(map(bool, header)) or not _is_header_like(row):
        return False
    return any(above and results_of([cell]) for above, cell in zip(header, row, strict=True) if len(cell) < 15)


def _could_head(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    numbers = [cell for cell in filled if is_number(cell)]
    if not _is_header_like(row):
        return False
    # A mistyped first reading, such as 1O.02 or 64O, must not pass for a header.
    if any(cell.lower() in MISSING or (_SLIP.fullmatch(cell) and not cell.isdigit()) for cell in filled):
        return False
    if len(numbers) == 1:
        return "characteristic" in map(words.role_of, filled) and numbers == ["1"]
    return not numbers or numbers[0] == "1" or any(map(words.is_known, filled))


def _is_better(row: list[str], best: list[str], *, adjacent: bool) -> bool:
    of_units = all(words.is_unit(cell.strip("()[]")) or words.role_of(cell) == "unit" for cell in row if cell)
    if row == best or _continues(best, row) or (of_units and adjacent):
        return False
    known, best_known = (sum(map(words.is_known, each)) for each in (row, best))
    if any(map(is_number, row)) and not known:
        return False
    if known and is_label_row(best) and not is_label_row(row):
        return True
    wider = sum(map(bool, row)) - sum(map(bool, best))
    return (known > 0 and wider >= 0) or (best_known < 2 and wider > 0) or (best_known == 0 and adjacent and wider == 0)


def _continues(upper: list[str], lower: list[str] | None) -> bool:
    """Whether `lower` divides merged cells of `upper`, as 1, 2, 3 do under Samples."""
    if lower is None or not _is_header_like(lower):
        return False
    first = next(position for position, cell in enumerate(upper) if cell)
    return not lower[first] and any(below and not above for above, below in zip(upper, lower, strict=True))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    names, group = [], ""
    for above, below in zip(upper, lower, strict=True):
        group = above or group
        both = f"{group} {below}".strip()
        alone = below.isdigit() or (words.role_of(below) and not words.role_of(both))
        names.append(above if not below else below if alone else both)
    return names
