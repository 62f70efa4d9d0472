"""What a table has besides its readings: unused columns, titles and notes. Any of them may fail a piece."""

import re
from collections.abc import Iterable
from itertools import pairwise

import pandas as pd

from spcaccept.errors import some
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.numbers import is_number
from spcaccept.formats.cells.pass_fail import FAIL, PASS, is_empty, is_plain_result, mentions_failure, status_of
from spcaccept.formats.delivery import Unjudged
from spcaccept.formats.tables.checks import is_ones_and_zeros, read_results
from spcaccept.formats.tables.columns import Table

_MARKED = r"[xX✓✔☑☒✅√]|[1-9][0-9]*"
_NO_READINGS = (*words.COUNTERS, *words.ASIDES, *words.SUMMARIES, *words.SHORT_SUMMARIES, *words.PIECE_WORDS[1:])


def note_columns(table: Table, used: Iterable[int]) -> None:
    """List the columns that gave no readings. One that the user left out holds a lot only if it shows a failure."""
    for position in sorted({*table.spare, *table.ignored} - set(used)):
        name, cells = table.names[position] or f"Column {position + 1}", table[position]
        # A long column of different cells, such as times or numbers, has no results in it.
        distinct = pd.Series(cells.unique(), dtype="str")
        distinct = distinct[~distinct.str.fullmatch(r"[0-9][0-9 :./T,-]+")]
        if (cells == "").all():
            continue
        is_aside, noted = words.key_of(name) in _NO_READINGS, len(table.unjudged)
        said = [cell for cell in distinct.head(10_000) if not is_empty(cell)]
        if len(failing := cells[cells.isin([cell for cell in said if mentions_failure(cell)])]):
            message = f"{name} says {some(repr(cell[:60]) for cell in failing.unique())}."
            table.unjudged.append(Unjudged("file-fails", name, message, tuple(failing.index)))
        elif 2 * cells.isin([cell for cell in said if is_plain_result(cell)]).sum() > (cells != "").sum():
            read_results(table, name, cells, None)
        elif position in table.spare:
            _note_unreadable(table, position, name, distinct, is_aside=is_aside)
        if not is_aside or len(table.unjudged) > noted:
            table.unjudged.append(Unjudged("unused", name))


def _note_unreadable(table: Table, position: int, name: str, distinct: "pd.Series[str]", *, is_aside: bool) -> None:
    cells = table[position]
    filled = cells[~cells.isin([cell for cell in distinct.head(1000) if is_empty(cell)])]
    if filled.empty:
        return
    if has_limits(table, position) and not filled.map(is_number).all():
        message = f"{name} has limits, and its cells, such as {filled.iloc[0][:40]!r}, cannot be read."
        table.unjudged.append(Unjudged("unreadable", name, message, tuple(filled.index)))
    elif is_aside:
        return
    elif len(errors := cells[cells.isin(distinct[distinct.str.contains(words.ERROR_CELL)])]):
        message = f"{name} has the error {errors.iloc[0]!r}."
        table.unjudged.append(Unjudged("unreadable", name, message, tuple(errors.index)))
    elif is_ones_and_zeros(marks := filled.unique().tolist()) and (len(marks) > 1 or words.sounds_like_a_check(name)):
        message = f"{name} has {some(sorted(marks))}, and that does not say which is good."
        table.unjudged.append(Unjudged("unclear-words", name, message, tuple(filled.index)))


def has_limits(table: Table, position: int) -> bool:
    """In a row of limits, or in its header, as `Chamfer 45° ±1°` has."""
    cells = (row[position] for role, row in table.across.items() if role in words.LIMITS and role != "nominal")
    in_header = re.search(r"(?:±|\+/-|[<>≤≥]=?) ?[0-9]|[0-9] ?(?:max|min)\b", table.names[position])
    return in_header is not None or any(re.search("[0-9]", cell) for cell in cells)


def note_remarks(table: Table) -> None:
    """A title, a note or a sign-off that fails the lot, such as `Result: Rejected`."""
    for line, row in table.remarks.items():
        cells = [cell for cell in row if cell]
        if _fails(cells, is_title=line < table.line):
            message = f"The file says {' '.join(cells)[:120]!r}."
            table.unjudged.append(Unjudged("file-fails", "", message, (line,)))


def _fails(cells: list[str], *, is_title: bool) -> bool:
    # A title is free text, such as "Reject report" or a part's name, so there only a whole value counts.
    pieces = [piece.strip() for cell in cells for piece in re.split("(?<=[:：])", cell) if piece.strip()]
    offers_a_choice = any(status_of(piece) == PASS for piece in pieces)
    for piece, after in pairwise([*pieces, ""]):
        if status_of(piece) == FAIL and is_plain_result(piece):
            is_label = offers_a_choice or piece.endswith(":") or is_number(after) or set(piece) & set("☐□")
            if not is_label or re.fullmatch(_MARKED, after) or set(piece) & set("☒☑"):
                return True
        elif not is_title and not piece.endswith(":") and mentions_failure(piece):
            return True
    return False
