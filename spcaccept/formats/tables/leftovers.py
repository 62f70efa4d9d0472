"""What a table has besides its readings: unused columns, titles and notes. Any of them may fail a piece."""

import re
from collections.abc import Iterable

import pandas as pd

from spcaccept.errors import some
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.numbers import is_number
from spcaccept.formats.cells.pass_fail import FAIL, UNCLEAR, is_empty, is_plain_result, results_of, status_of
from spcaccept.formats.cells.remarks import failure_in, mentions_failure
from spcaccept.formats.delivery import DETAILS, Unjudged
from spcaccept.formats.tables.checks import is_description, is_ones_and_zeros, is_out, read_results
from spcaccept.formats.tables.columns import Table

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
        if words.counts_failures(name):
            bad = [cell for cell in cells.unique() if is_out(cell)]
        else:
            bad = [] if words.describes(name) and is_description(name, cells) else list(filter(mentions_failure, said))
        if len(failing := cells[cells.isin(bad)]):
            message = f"{name} says {some(repr(cell[:60]) for cell in failing.unique())}."
            table.unjudged.append(Unjudged("file-fails", name, message, tuple(failing.index)))
        elif 2 * cells.isin([cell for cell in said if is_plain_result(cell)]).sum() > (cells != "").sum():
            read_results(table, name, cells, None)
        elif position in table.ignored:
            # Of yes and no, one is a failure.
            if (
                len(set(cells) - {cell for cell in distinct if is_empty(cell) and cell}) > 1
                and not is_description(name, cells)
                and UNCLEAR in (results_of(said) or {}).values()
            ):
                read_results(table, name, cells, None)
        elif not words.counts_failures(name):
            _note_unreadable(table, position, name, distinct, is_aside=is_aside)
        if not is_aside or len(table.unjudged) > noted:
            table.unjudged.append(Unjudged("unused", name))


def note_mapped_results(table: Table) -> None:
    """Taking a column of results for something else, such as the operator, hides no failure."""
    for role in set(DETAILS) & set(table.roles):
        cells, name = table[table.roles[role]], table.names[table.roles[role]]
        if (
            any(map(is_plain_result, cells.head(200).unique()))
            and all(map(status_of, filter(None, cells.unique())))
            and len(failed := cells[cells.map(status_of) == FAIL])
        ):
            table.unjudged.append(Unjudged("file-fails", name, f"{name} says {failed.iloc[0]!r}.", tuple(failed.index)))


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
    elif is_ones_and_zeros(
        marks := [cell for cell in cells.unique() if cell.lower() == "none" or not is_empty(cell)]
    ) and (len(marks) > 1 or words.sounds_like_a_check(name)):
        message = f"{name} has {some(sorted(marks))}, and that does not say which is good."
        table.unjudged.append(Unjudged("unclear-words", name, message, tuple(filled.index)))
    elif (
        words.sounds_like_a_check(name)
        and not words.describes(name)
        and len(marks) > 1
        and not filled.str.contains("[0-9]").any()
    ):
        message = f"{name} looks like a check, and has {some(repr(mark[:40]) for mark in marks)}."
        table.unjudged.append(Unjudged("unknown-word", name, message, tuple(filled.index)))


def has_limits(table: Table, position: int) -> bool:
    """In a row of limits, or in its header, as `Chamfer 45° ±1°` has."""
    cells = (row[position] for role, row in table.across.items() if role in words.LIMITS and role != "nominal")
    in_header = re.search(r"(?:±|\+/-|[<>≤≥]=?) ?[0-9]|[0-9] ?(?:max|min)\b", table.names[position])
    return in_header is not None or any(re.search("[0-9]", cell) for cell in cells)


def note_remarks(table: Table) -> None:
    """A title, a note or a sign-off that fails the lot, such as `Result: Rejected`."""
    for line, row in table.remarks.items():
        if said := failure_in(row, is_title=line < table.line):
            table.unjudged.append(Unjudged("file-fails", "", f"The file says {said[:120]!r}.", (line,)))
