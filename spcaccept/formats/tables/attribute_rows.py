"""Rows and columns of a table that check by eye, head a section, or share a name."""

from dataclasses import replace

import pandas as pd

from spcaccept.errors import Notice, counted, some
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.numbers import MISSING
from spcaccept.formats.delivery import Unjudged
from spcaccept.formats.tables.columns import Table
from spcaccept.grouping import groups


def _is_attribute(cells: "pd.Series[str]") -> bool:
    said = [cell for cell in cells.unique() if cell.lower() not in MISSING]
    return bool(said) and all(map(words.status_of, said))


def _note_attributes(table: Table, checks: list[tuple[str, "pd.Series[str]"]]) -> None:
    """Each check is a name and its cells, by line."""
    failures = 0
    for name, cells in checks:
        if lines := cells.index[cells.map(words.status_of) == "fail"].tolist():
            failures += len(lines)
            table.unjudged.append(Unjudged("failed-check", name, f"{name} failed its check.", tuple(lines)))
    names = some(dict.fromkeys(name for name, _ in checks))
    message = f"{table.grid.name}: left out pass-or-fail checks ({names}), with {counted(failures, 'failure')}."
    table.notices.append(Notice("count-data", message))


def drop_attribute_columns(table: Table) -> None:
    if found := [position for position in table.spare if table.names[position] and _is_attribute(table[position])]:
        _note_attributes(table, [(table.names[position], table[position]) for position in found])
        table.spare = [position for position in table.spare if position not in found]


def drop_rows_without_measurements(table: Table, readings: list[int]) -> None:
    """Section headings, and characteristics that were only passed or failed."""
    cells, names = table.grid.cells, table[table.roles["characteristic"]]
    # The usual file has a number in the first row of every name, and then the others need no search.
    if cells[readings[0]][groups(names).first].str.contains(r"\d").all():
        return
    measured = cells[readings].apply(lambda column: column.str.contains(r"\d")).any(axis=1)
    worded = cells[~names.isin(names[measured].unique()) & (names != "")]
    limits = [position for role, position in table.roles.items() if role in words.LIMITS]
    headings = worded.index[((worded != "").sum(axis=1) == 1) & bool(limits)]
    checks = worded.loc[[line for line, row in worded[readings].iterrows() if _is_attribute(row)]]
    if len(checks):
        rows = zip(checks.index, checks[readings].to_numpy(), strict=True)
        _note_attributes(table, [(names[line], pd.Series(row, [line] * len(row), dtype="str")) for line, row in rows])
        # A dimension that failed a go gauge stays, as not measured, so that its lot cannot be accepted.
        failed = (checks[readings].map(words.status_of) == "fail").any(axis=1) & (checks[limits] != "").any(axis=1)
        cells = cells.drop(checks.index[~failed])
        cells.loc[checks.index[failed], readings] = ""
    table.grid = replace(table.grid, cells=cells.drop(headings) if len(headings) else cells)


def told_apart(table: Table, rows: pd.DataFrame) -> "pd.Series[str]":
    """A report's rows of one name in one lot are different characteristics: add the balloon number, or count."""
    names = rows["characteristic"]
    # A row without a name of its own carries on the one above.
    starts = table[table.roles["characteristic"]] != ""
    nth = starts.groupby([rows[role] for role in ("part", "lot", "characteristic") if role in rows]).cumsum()
    most = nth.groupby(names).transform("max")
    suffix = nth.astype("str")
    for position in table.spare:
        if words.key_of(table.names[position]) in words.COUNTERS:
            balloons = table[position].where(starts).ffill()
            suffix = balloons.where(balloons.groupby(names).transform("nunique") == most, suffix)
            break
    return names.mask(most > 1, names + " #" + suffix)
