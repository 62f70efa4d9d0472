"""A table in any layout, unfolded to a row per reading."""

from dataclasses import replace

import numpy as np
import pandas as pd

from spcaccept.errors import Notice, some
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.numbers import MISSING, is_number
from spcaccept.formats.delivery import TEXTS, Draft
from spcaccept.formats.options import Layout, ReadOptions
from spcaccept.formats.tables.attribute_rows import drop_attribute_columns, drop_rows_without_measurements, told_apart
from spcaccept.formats.tables.columns import Table, check_widths, name_columns
from spcaccept.formats.tables.headers import Header, find_header
from spcaccept.formats.tables.layouts import half_read_limits, layout_notice, settle_layout
from spcaccept.formats.tables.limit_columns import callouts_of
from spcaccept.formats.tables.note_rows import set_aside
from spcaccept.grouping import factorized
from spcaccept.messages import Message, Option

ROLES = ("value", *TEXTS, "time", "lot_size", "status", *words.LIMITS)


def read_table(grid: Grid, options: ReadOptions, kind: str) -> Draft:
    if grid.cells.shape[1] == 1 and len(grid.cells) and is_number(grid.cells[0].iloc[0]) and options.header_row is None:
        header = Header(0, ["value"], grid, {}, [])
    else:
        header = find_header(grid, options.columns, options.header_row)
    table = name_columns(header, ROLES, options.columns, options.ignore)
    set_aside(table)
    check_widths(table)
    layout, readings = settle_layout(table, options.layout, mapped=bool(options.columns.get("value")))
    if "value" not in table.roles:
        table.notices.append(layout_notice(table, layout, readings))
    drop_attribute_columns(table)
    table.note_unused(readings)
    if "characteristic" in table.roles:
        drop_rows_without_measurements(table, readings)
    _refuse_stray_labels(table)

    rows = pd.DataFrame(
        {role: table[position] for role, position in table.roles.items() if role != "value"}, copy=False
    )
    rows = rows.reindex(table.grid.cells.index)
    for role in ("part", "lot", "characteristic", "subgroup"):
        if role in rows and getattr(options, role, None) is None:
            rows[role] = filled_down(table, rows[role], role)
    if "time" in rows:
        _join_time(rows)
    if layout == "report" and "characteristic" in rows:
        rows["characteristic"] = told_apart(table, rows.assign(**table.from_titles(rows)))
    rows = _unfolded(table, rows, layout, readings)

    given = {
        role: cells
        for role, cells in table.from_titles(rows).items()
        if role == "unit" or getattr(options, role) is None
    }
    if given:
        taken = some(f"{role} {some(map(repr, cells.unique()))}" for role, cells in given.items())
        table.notices.append(Notice("title-read", f"{grid.name}: taken from its titles: {taken}."))
    rows = rows.assign(**given)
    name = table.names[readings[0]]
    if layout == "long" and "unit" not in rows and not options.unit and words.role_of(name) and words.bracketed(name):
        # A unit that we do not know is still not the specification's.
        rows["unit"] = words.bracketed(name)
    headers = {role: table.names[position] for role, position in table.roles.items()}
    limits_problems = {}
    if not set(rows).isdisjoint(words.LIMITS):
        rows = rows.assign(**callouts_of(table, rows))
        if problem := half_read_limits(table, readings):
            rows = rows.assign(callout="", limits_problem=str(problem))
            limits_problems = {str(problem): problem}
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


def _unfolded(table: Table, rows: pd.DataFrame, layout: Layout, readings: list[int]) -> pd.DataFrame:
    """Each row once per column of readings, with what the header and special rows say of that column."""
    if len(readings) == 1:
        rows = rows.assign(value=table[readings[0]])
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
    elif (
        layout == "row-per-lot"
        and "subgroup" not in rows
        and not ("lot" in rows and table[table.roles["lot"]].is_unique)
    ):
        rows["subgroup"] = pd.array(pd.factorize(rows.index)[0] + 1).astype("str")

    for role, cells_across in across.items():
        if any(cells_across[position] for position in readings):
            stated = pd.array(cells_across, dtype="str").take(np.tile(readings, len(rows) // len(readings)))
            rows[role] = rows[role].where(rows[role] != "", stated) if role in rows else stated
    if "characteristic" in table.roles:
        _take_units_from_names(rows, strip=layout == "report")
    return rows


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
