"""From a row for each line of a table to a row for each reading."""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from spcaccept.errors import CalloutError
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.pass_fail import FAIL
from spcaccept.formats.delivery import DETAILS, PIECE_FAIL, Unjudged
from spcaccept.formats.options import Layout
from spcaccept.formats.tables.checks import piece_statuses
from spcaccept.formats.tables.columns import Table
from spcaccept.formats.tables.extremes import roughly
from spcaccept.formats.tables.leftovers import has_limits
from spcaccept.formats.tables.limit_columns import callouts_of
from spcaccept.grouping import factorized
from spcaccept.messages import Message, Option
from spcaccept.spec.callout import piece_span
from spcaccept.spec.parse import parse_callout

# What a check in a column of its own shares with the readings of its row.
_OF_THE_PIECE = ("part", "supplier", "lot", "lot_size", *DETAILS)


def unfolded(table: Table, rows: pd.DataFrame, layout: Layout, readings: list[int]) -> pd.DataFrame:
    """Each row once per column of readings, with what the header and special rows say of that column."""
    if len(readings) == 1:
        rows = rows.assign(value=table[readings[0]].str[:0] if table.only_ends else table[readings[0]])
    else:
        cells = table.grid.cells[readings].to_numpy().ravel()
        rows = rows.iloc[np.repeat(np.arange(len(rows)), len(readings))].assign(value=pd.array(cells, dtype="str"))
    names = [words.split_unit(name)[0] for name in table.names]
    across = {**table.across, "unit": list(map(table.unit_of, range(len(names))))}
    if layout == "row-per-piece":
        _refuse_twins(table, [names[position] for position in readings])
        across["characteristic"] = names
    elif layout == "report":
        # A lot or a date is written once over its pieces.
        for role in {"lot", "measured_at", "operator"} & set(across):
            across[role] = pd.Series(across[role]).replace("", None).ffill().fillna("").tolist()
        lots = across.get("lot", [""] * len(names))
        _refuse_twins(table, [f"{lots[position]} {names[position]}".strip() for position in readings])
        across.setdefault("serial", names)
        if "status" in across:
            across["status"] = piece_statuses(table, readings)
    elif (
        layout == "row-per-lot"
        and "subgroup" not in rows
        and not ("lot" in rows and table[table.roles["lot"]].is_unique)
    ):
        rows["subgroup"] = pd.array(pd.factorize(rows.index)[0] + 1).astype("str")

    for role, cells_across in across.items():
        if any(cells_across[position] for position in readings):
            stated = pd.array(cells_across, dtype="str").take(np.tile(readings, len(rows) // len(readings)))
            if role == "status" and role in rows:
                rows[role] = rows[role].mask((rows[role] != FAIL) & (np.asarray(stated) == PIECE_FAIL), "")
            rows[role] = rows[role].where(rows[role] != "", stated) if role in rows else stated
    if "characteristic" in table.roles:
        _take_units_from_names(rows, strip=layout == "report")
    return rows.assign(**_hidden(table, rows, readings))


def _take_units_from_names(rows: pd.DataFrame, *, strip: bool) -> None:
    codes, distinct = factorized(rows["characteristic"])
    split = [words.split_unit(name) for name in distinct]
    if any(unit for _, unit in split):
        names, units = (pd.array(side, dtype="str").take(codes) for side in zip(*split, strict=True))
        rows["unit"] = rows["unit"].where(rows["unit"] != "", units) if "unit" in rows else units
        if strip:
            rows["characteristic"] = names


def _refuse_twins(table: Table, names: list[str]) -> None:
    if twins := [name for position, name in enumerate(names) if name in names[:position]]:
        table.grid.refuse(
            table.line,
            Message(
                "several columns are named {name!r}. Rename them, or give {layout} if they are "
                "readings of one characteristic.",
                name=twins[0],
                layout=Option("layout", value="row-per-lot"),
            ),
            code="column-twice",
        )


def with_checks(table: Table, rows: pd.DataFrame, checks: list[int]) -> pd.DataFrame:
    """The unfolded rows, and after them a row for each cell of these columns of results."""
    if not checks:
        return rows
    pieces = rows[~rows.index.duplicated()].filter(_OF_THE_PIECE)
    added = [
        pieces.assign(own_name=table.names[position], value=table[position], **_hidden(table, pieces, [position]))
        for position in checks
    ]
    return pd.concat([rows, *added]).fillna("")


def _hidden(table: Table, rows: pd.DataFrame, readings: list[int]) -> dict[str, Any]:
    """The column `hidden` for rows that were unfolded over these columns, if the sheet hides anything."""
    grid = table.grid
    if not grid.hidden_lines and not grid.hidden_columns:
        return {}
    in_column = np.tile([position in grid.hidden_columns for position in readings], len(rows) // len(readings))
    return {"hidden": pd.array(np.where(rows.index.isin(grid.hidden_lines) | in_column, "1", ""), dtype="str")}


def note_outside(table: Table, by_line: pd.DataFrame, readings: list[int]) -> None:
    """A column that the user passed over still holds a lot, if it is outside the limits that stand over it."""
    for position in sorted({*table.spare, *table.ignored} - set(readings)):
        if table.across.keys().isdisjoint(words.LIMITS) or not has_limits(table, position):
            continue
        rows = unfolded(table, by_line.iloc[:1, :0], "row-per-piece", [position])
        with suppress(CalloutError):
            lower, upper = piece_span(parse_callout(callouts_of(table, rows)["callout"].iloc[0]))
            values = roughly(table[position])
            if len(outside := values[(values < lower) | (values > upper)]):
                message = f"{table.names[position]} was left out, and {outside.iloc[0]:g} is outside its limits."
                table.unjudged.append(Unjudged("file-fails", table.names[position], message, tuple(outside.index)))
