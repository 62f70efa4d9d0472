"""Rows of a table with a column of characteristics: those that head a section, and those that share a name."""

from dataclasses import replace

import pandas as pd

from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.tables.columns import Table
from spcaccept.grouping import groups


def drop_section_headings(table: Table, readings: list[int]) -> None:
    """In a table with limits, a row that has a name and nothing else heads a section."""
    cells, names = table.grid.cells, table[table.roles["characteristic"]]
    # The usual file has a number in the first row of every name, and then the others need no search.
    if table.roles.keys().isdisjoint(words.LIMITS) or cells[readings[0]][groups(names).first].str.contains(r"\d").all():
        return
    filled = (cells[readings] != "").any(axis=1)
    bare = cells[~names.isin(names[filled].unique()) & (names != "")]
    table.grid = replace(table.grid, cells=cells.drop(bare.index[(bare != "").sum(axis=1) == 1]))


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
