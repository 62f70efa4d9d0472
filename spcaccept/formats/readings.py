"""The one table of readings that every format gives."""

from dataclasses import dataclass
from pathlib import PurePath

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.grid import Grid, name_of
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source

LOT = ["part", "supplier", "lot"]
# What a file may say of one reading besides its value.
DETAILS = ["measured_at", "serial", "subgroup", "operator", "gauge", "cavity"]
TEXTS = [*LOT, "characteristic", "unit", *DETAILS]


@dataclass(frozen=True)
class Delivery:
    """One file, understood.

    `readings` has the columns of `TEXTS`, empty where unknown, and line, value, resolution and lot_size,
    NaN where unknown. A row without a value is a piece that was not measured.
    """

    source: Source
    readings: pd.DataFrame
    named_after_file: bool
    notices: tuple[Notice, ...]


def complete(source: Source, grid: Grid, rows: pd.DataFrame, options: ReadOptions, notices: list[Notice]) -> Delivery:
    """Apply the options to a format's rows, which are indexed by line, and fill in what they lack."""
    rows = rows.copy()
    if rows["value"].isna().all():
        raise InputError(f"{source.name}: the file has no readings. Check that the export finished.")
    for name in (*LOT, "characteristic", "unit"):
        if (given := getattr(options, name)) is not None:
            rows[name] = name_of(given, name)
        elif name not in rows:
            rows[name] = ""
    if options.lot_size is not None or "lot_size" not in rows:
        rows["lot_size"] = float(options.lot_size or np.nan)
    for name in ("part", "lot", "characteristic"):
        if (blank := rows[name] == "").any() and not blank.all():
            grid.refuse_any(rows[name], blank, f"the {name} is empty. Fill it in on every row.")
    named_after_file = bool(rows["lot"].iloc[0] == "")
    if named_after_file:
        rows["lot"] = name_of(PurePath(source.name).stem, "lot name")
    _spread(grid, rows, "supplier", ["part", "lot"])
    _spread(grid, rows, "unit", [*LOT, "characteristic"])

    rows["resolution"] = rows.groupby(["part", "characteristic", "unit"], sort=False)["resolution"].transform("min")
    if (missing := rows["value"].isna()).any():
        where = f"{grid.row_word} {some(rows.index[missing].unique())}"
        message = f"{source.name}: {counted(int(missing.sum()), 'reading')} missing and left out ({where})."
        notices = [*notices, Notice("missing-readings", message)]
    rows = rows.assign(**{name: "" for name in DETAILS if name not in rows}, line=rows.index)
    columns = [*TEXTS, "line", "value", "resolution", "lot_size"]
    return Delivery(source, rows[columns].reset_index(drop=True), named_after_file, tuple(notices))


def _spread(grid: Grid, rows: pd.DataFrame, name: str, within: list[str]) -> None:
    """A supplier or a unit that is written once holds for its whole lot."""
    blank = rows[name] == ""
    if blank.all() or not blank.any():
        return
    groups = rows[name].mask(blank).groupby([rows[key] for key in within], sort=False)
    unclear = blank & (groups.transform("nunique") > 1)
    grid.refuse_any(rows[name], unclear, f"the {name} is empty, and this lot has several. Fill it in.")
    rows[name] = rows[name].mask(blank, groups.transform("first").fillna(""))
