"""A table of specifications: part, characteristic, a callout or columns of limits, and optional settings."""

from pathlib import Path

import pandas as pd

from spcaccept.errors import InputError, Notice
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.numbers import for_python, is_number
from spcaccept.formats.cells.vocabulary import LEAST, LIMITS, MOST, key_of
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source
from spcaccept.formats.tables.columns import check_widths, name_columns
from spcaccept.formats.tables.headers import NoTableError, find_header
from spcaccept.formats.tables.layouts import half_read_limits
from spcaccept.formats.tables.limit_columns import callouts_of
from spcaccept.formats.tables.note_rows import drop_notes, take_headers
from spcaccept.formats.tables.reader import filled_down
from spcaccept.formats.tables.sheets import read_each
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Change

_SETTINGS = ("unit", "rule", "confidence", "sample_size", "resolution")


def read_changes(file: Path | Source, options: ReadOptions | None = None) -> tuple[list[Change], tuple[Notice, ...]]:
    """A change per row. An empty cell gives a setting its default; an absent column leaves it alone."""
    given = options or ReadOptions()
    changes: dict[tuple[str, str], Change] = {}
    found, notices = read_each(
        file if isinstance(file, Source) else Source.read(file), given, lambda grid: _read(grid, given, changes)
    )
    return list(changes.values()), (*notices, *(notice for each in found.values() for notice in each))


def _read(grid: Grid, options: ReadOptions, changes: dict[tuple[str, str], Change]) -> list[Notice]:
    header = find_header(grid, options.columns, options.header_row)
    table = name_columns(header, ("part", "characteristic", *LIMITS, *_SETTINGS), options.columns, options.ignore)
    for position in list(table.spare):
        for role, keys in (("lower", LEAST), ("upper", MOST)):
            if role not in table.roles and key_of(table.names[position]) in keys:
                table.assign(role, position)
    limits = [position for role, position in table.roles.items() if role in LIMITS]
    needs = {
        "part": options.part or "part" in header.facts or "part" in table.roles,
        "characteristic": "characteristic" in table.roles,
        "callout": limits,
    }
    for name, present in needs.items():
        if not present:
            raise NoTableError(f"{grid.name}: there is no column {name!r}. It needs part, characteristic and callout.")
    take_headers(table)
    drop_notes(table)
    if table.grid.cells.empty:
        raise NoTableError(f"{grid.name}: the file has no specifications. Add a row under the header.")
    check_widths(table)
    if problem := half_read_limits(table, []):
        grid.refuse(table.line, problem, code="limits-unclear")
    table.note_unused([])

    rows = pd.DataFrame(
        {role: table.grid.names(table[position]).astype("str") for role, position in table.roles.items()}
    )
    rows = rows.assign(**table.from_titles(rows))
    rows["part"] = options.part or filled_down(table, rows["part"], "part")
    unit_given = "unit" in rows or bool(options.unit)
    blank = pd.Series("", rows.index)
    under_title = table.from_titles(rows.drop(columns="unit", errors="ignore")).get("unit", blank)
    stated = rows.get("unit", blank)
    rows["unit"] = stated.where(stated != "", under_title).replace("", options.unit or "")
    rows = rows.assign(**callouts_of(table, rows))
    rows["unit"] = rows["limits_unit"].where(rows["limits_unit"] != "", rows["unit"])
    if not unit_given and (rows["unit"] == "").all():
        del rows["unit"]
    for line, cells in zip(rows.index, rows.to_numpy(), strict=True):
        try:
            change = _change(dict(zip(map(str, rows), cells, strict=True)))
        except InputError as error:
            grid.refuse(line, error.wording, code=error.code)
        if changes.setdefault((change.part, change.characteristic), change) != change:
            grid.refuse(
                line, f"{change.part} {change.characteristic} is specified twice. Keep one row.", code="specified-twice"
            )
    return table.notices


def _change(row: dict[str, str]) -> Change:
    if not row["part"] or not row["characteristic"]:
        raise InputError("the part or the characteristic is empty. Fill it in on every row.", code="name-missing")
    if row.get("limits_problem"):
        raise InputError(row["limits_problem"], code="limits-unclear")
    settings = {name: _setting(name, row[name]) for name in _SETTINGS if name in row}
    change = Change(row["part"], row["characteristic"], parse_callout(row["callout"]), settings)
    change.applied_to(None)
    return change


def _setting(name: str, text: str) -> str | float | None:
    if name == "unit":
        return text or None
    if name == "rule":
        return text.lower() or "guarded"
    if not text:
        return 0.95 if name == "confidence" else None
    number = text.removesuffix("%").strip() if name == "confidence" else text
    if not is_number(number):
        raise InputError(f"the {name} {text!r} is not a number. Correct it or empty the cell.", code="not-a-number")
    value = float(for_python(number))
    if number != text:
        return round(value / 100, 10)
    return int(value) if name == "sample_size" and value.is_integer() else value
