"""The one table of readings that every format gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.dates import read_dates
from spcaccept.formats.grid import Grid
from spcaccept.formats.names import name_of
from spcaccept.formats.numbers import read_numbers
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source
from spcaccept.formats.vocabulary import status_of

LOT = ["part", "supplier", "lot"]
# What a file may say of one reading besides its value.
DETAILS = ["measured_at", "serial", "subgroup", "operator", "gauge", "cavity"]
TEXTS = [*LOT, "characteristic", "unit", *DETAILS]


@dataclass(frozen=True)
class Draft:
    """A format's rows, one per reading and still text.

    The grid has the column value, and any of `TEXTS`, lot_size, status, callout, limits_unit, limits_problem and
    decimals (the places that the gauge shows). `columns` says which of the file's columns gave which. `stem` names
    readings without a lot; files that give the same one are pieces of one lot.
    """

    grid: Grid
    format: str
    layout: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    stem: str | None = None


@dataclass(frozen=True)
class Delivery:
    """One file or sheet, understood. The first of `sources` holds the readings, and the others describe them.

    `readings` has the columns of `TEXTS` and status (pass or fail, as the file says), empty where unknown, and
    line, value, resolution and lot_size, NaN where unknown. A row without a value is a piece that was not
    measured. `limits` has part, characteristic, unit, line, and callout or limits_problem. `stem` is the lot
    name that we made up from the file's, if we had to.
    """

    name: str
    sources: tuple[Source, ...]
    readings: pd.DataFrame
    limits: pd.DataFrame
    stem: str | None
    shares_stem: bool
    format: str
    layout: str | None
    columns: Mapping[str, str]
    row_word: str
    notices: tuple[Notice, ...]

    @property
    def is_one_bare_piece(self) -> bool:
        """One reading of each characteristic, with no serial or time: the next piece's file may be the very same."""
        bare = (self.readings[["serial", "measured_at"]] == "").all(axis=None)
        return bool(bare and not self.readings.duplicated([*LOT, "characteristic"]).any())


def deliver(sources: tuple[Source, ...], draft: Draft, options: ReadOptions, stem: str) -> Delivery:
    """Read the draft's cells, apply the options, and fill in what is lacking."""
    grid, cells, notices = draft.grid, draft.grid.cells, list(draft.notices)
    texts = {name: _texts(grid, name, options) for name in TEXTS}
    # The columns that a file lacks share one array.
    constant = {text: pd.Series(text, cells.index) for text in {t for t in texts.values() if isinstance(t, str)}}
    rows = pd.DataFrame({name: constant[t] if isinstance(t, str) else t for name, t in texts.items()}, copy=False)
    if draft.layout != "long" and options.characteristic and "characteristic" in cells:
        _refuse_pooling(grid, cells["characteristic"])
    numbers = read_numbers(grid, cells["value"], options.decimal if draft.layout else "point", rows["characteristic"])
    if np.isnan(numbers.values).all():
        why = "".join(f" {notice.message}" for notice in notices if notice.code in ("count-data", "excluded-readings"))
        raise InputError(f"{grid.name}: the file has no readings. Check that the export finished.{why}")
    if numbers.unsure:
        message = f"{grid.name}: {numbers.unsure} was read as a decimal. If it is thousands, give --decimal point."
        notices.append(Notice("decimal-assumed", message))
    rows["value"], rows["resolution"] = numbers.values, numbers.steps
    if "decimals" in cells:
        places = pd.to_numeric(cells["decimals"], errors="coerce").clip(0, 15)
        rows["resolution"] = np.fmin(numbers.steps, 1 / 10 ** places.to_numpy(dtype=float))
    if numbers.units is not None:
        rows["unit"] = numbers.units.where(numbers.units != "", rows["unit"])
    rows["lot_size"] = options.lot_size or (_counts(grid, cells["lot_size"]) if "lot_size" in cells else np.nan)
    rows["status"] = (
        cells["status"].map({s: status_of(s) for s in cells["status"].unique()})
        if "status" in cells
        else constant.get("", "")
    )

    unnamed = rows["lot"] == ""
    made_up = name_of(draft.stem or stem, "lot name") if unnamed.any() else None
    if made_up is not None:
        rows["lot"] = rows["lot"].mask(unnamed, made_up)
        if not unnamed.all():
            message = f"{grid.name}: readings without a lot went to lot {made_up!r}. --lot puts all in one lot."
            notices.append(Notice("lot-missing", message))
    _spread(grid, rows, "supplier", ["part", "lot"])
    _spread(grid, rows, "unit", [*LOT, "characteristic"])
    if "limits_unit" in cells:
        rows["unit"] = rows["unit"].where(rows["unit"] != "", cells["limits_unit"])
    if options.unit:
        rows["unit"] = rows["unit"].replace("", name_of(options.unit, "unit"))
    rows["resolution"] = rows.groupby(["part", "characteristic", "unit"], sort=False)["resolution"].transform("min")
    if (missing := rows["value"].isna()).any():
        where = f"{grid.row_word} {some(rows.index[missing].unique())}"
        message = f"{grid.name}: {counted(int(missing.sum()), 'reading')} missing and left out ({where})."
        notices.append(Notice("missing-readings", message))

    rows = rows.assign(line=rows.index).astype({"lot_size": float})
    return Delivery(
        name=grid.name,
        sources=sources,
        readings=rows.reset_index(drop=True),
        limits=_limits(rows, cells),
        stem=made_up,
        shares_stem=draft.stem is not None,
        format=draft.format,
        layout=draft.layout,
        columns=draft.columns,
        row_word=grid.row_word,
        notices=tuple(notices),
    )


def _texts(grid: Grid, name: str, options: ReadOptions) -> "pd.Series[str] | str":
    if name != "unit" and (given := getattr(options, name, None)) is not None:
        return name_of(given, name)
    if name not in grid.cells:
        return ""
    cells = grid.cells[name]
    if name == "serial" and cells.str.endswith(".0").all():
        # Piece 1.0 is piece 1 of an earlier file.
        cells = cells.str.removesuffix(".0")
    return read_dates(grid, cells, options.date_order) if name == "measured_at" else grid.names(cells)


def _refuse_pooling(grid: Grid, names: "pd.Series[str]") -> None:
    if names.nunique() > 1:
        raise InputError(
            f"{grid.name}: --characteristic would pool {some(names.unique())}. Leave it out; or, in a table, pick one "
            "with --column value=HEADER, or give --layout row-per-lot if they are all readings of it."
        )


def _counts(grid: Grid, cells: "pd.Series[str]") -> "pd.Series[float]":
    # A count has no decimals, so a mark before three digits groups thousands.
    digits = cells.str.replace(r"[.,]00?$|\s*(?:pcs|pieces|pièces|Stk|Stück)\.?$", "", regex=True)
    digits = digits.str.replace("[., '’\u00a0\u202f]([0-9]{3})", r"\1", regex=True)
    sizes = pd.Series(read_numbers(grid, digits).values, index=cells.index)
    bad = (sizes < 0) | (sizes % 1 > 0) | (sizes >= 1e12)
    grid.refuse_any(cells, bad, "the lot size {cell} is not a number of pieces. Correct it or empty the cell.")
    return sizes.where(sizes > 0)


def _spread(grid: Grid, rows: pd.DataFrame, name: str, within: list[str]) -> None:
    """A supplier or a unit that is written once holds for its whole lot."""
    blank = rows[name] == ""
    if blank.all() or not blank.any():
        return
    groups = rows[name].mask(blank).groupby(rows.groupby(within, sort=False).ngroup().to_numpy())
    unclear = blank & (groups.transform("nunique") > 1)
    grid.refuse_any(rows[name], unclear, f"the {name} is empty, and this lot has several. Fill it in.")
    rows[name] = rows[name].mask(blank, groups.transform("first").fillna(""))


def _limits(rows: pd.DataFrame, cells: pd.DataFrame) -> pd.DataFrame:
    names, said = ["part", "characteristic", "unit"], ["callout", "limits_problem"]
    limits = rows[[*names, "line"]].assign(**{name: cells.get(name, "") for name in said})
    if "limits_unit" in cells:
        limits["unit"] = cells["limits_unit"].where(cells["limits_unit"] != "", limits["unit"])
    return limits[(limits[said] != "").any(axis=1)].drop_duplicates([*names, *said], ignore_index=True)
