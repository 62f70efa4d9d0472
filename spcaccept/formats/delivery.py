"""The one table of readings that every format gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.cells.dates import read_dates
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.names import name_of
from spcaccept.formats.cells.numbers import read_numbers
from spcaccept.formats.cells.vocabulary import status_of
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source
from spcaccept.grouping import as_text, coded, constant, factorized, groups_by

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

    `readings` has the categorical columns of `TEXTS` and status (pass or fail, as the file says), empty where
    unknown, and line, value, resolution and lot_size, NaN where unknown. A row without a value is a piece that was
    not measured. `limits` has part, characteristic, unit, line, and callout or limits_problem. `stem` is the lot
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
    empty = constant("", cells.index)
    rows = pd.DataFrame({name: _texts(grid, name, options, empty) for name in TEXTS}, copy=False)
    if draft.layout != "long" and options.characteristic and "characteristic" in cells:
        _refuse_pooling(grid, cells["characteristic"])
    _read_values(draft, rows, options, notices)
    sizes = options.lot_size or (_counts(grid, cells["lot_size"]) if "lot_size" in cells else np.nan)
    rows["lot_size"] = pd.Series(sizes, cells.index, dtype=float)
    rows["status"] = _statuses(cells["status"]) if "status" in cells else empty

    unnamed = rows["lot"] == ""
    made_up = name_of(draft.stem or stem, "lot name") if unnamed.any() else None
    if made_up is not None:
        rows["lot"] = _filled(rows["lot"], constant(made_up, cells.index))
        if not unnamed.all():
            message = f"{grid.name}: readings without a lot went to lot {made_up!r}. --lot puts all in one lot."
            notices.append(Notice("lot-missing", message))
    _spread(grid, rows, "supplier", ["part", "lot"])
    _spread(grid, rows, "unit", [*LOT, "characteristic"])
    if "limits_unit" in cells:
        rows["unit"] = _filled(rows["unit"], cells["limits_unit"])
    if options.unit:
        rows["unit"] = _filled(rows["unit"], constant(name_of(options.unit, "unit"), cells.index))
    alike = groups_by(rows, ["part", "characteristic", "unit"])
    finest = alike.reduced(np.fmin, rows.pop("resolution").to_numpy())
    rows["resolution"] = pd.Series(finest[alike.of], cells.index, copy=False)
    if (missing := rows["value"].isna()).any():
        where = f"{grid.row_word} {some(rows.index[missing].unique())}"
        message = f"{grid.name}: {counted(int(missing.sum()), 'reading')} missing and left out ({where})."
        notices.append(Notice("missing-readings", message))
    rows["line"] = rows.index.astype(np.int32)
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


def _texts(grid: Grid, name: str, options: ReadOptions, empty: "pd.Series[str]") -> "pd.Series[str]":
    if name != "unit" and (given := getattr(options, name, None)) is not None:
        return constant(name_of(given, name), empty.index)
    if name not in grid.cells:
        return empty
    cells = grid.cells[name]
    if name == "serial" and cells.str.endswith(".0").all():
        # Piece 1.0 is piece 1 of an earlier file.
        cells = cells.str.removesuffix(".0")
    return read_dates(grid, cells, options.date_order) if name == "measured_at" else grid.names(cells)


def _read_values(draft: Draft, rows: pd.DataFrame, options: ReadOptions, notices: list[Notice]) -> None:
    """Give `rows` their value and resolution, and any unit that stands with the number."""
    grid, cells = draft.grid, draft.grid.cells
    numbers = read_numbers(grid, cells["value"], options.decimal if draft.layout else "point", rows["characteristic"])
    if np.isnan(numbers.values).all():
        why = "".join(f" {notice.message}" for notice in notices if notice.code in ("count-data", "excluded-readings"))
        raise InputError(f"{grid.name}: the file has no readings. Check that the export finished.{why}")
    if numbers.unsure:
        message = f"{grid.name}: {numbers.unsure} was read as a decimal. If it is thousands, give --decimal point."
        notices.append(Notice("decimal-assumed", message))
    steps = numbers.steps
    if "decimals" in cells:
        places = pd.to_numeric(cells["decimals"], errors="coerce").clip(0, 15)
        steps = np.fmin(steps, 1 / 10 ** places.to_numpy(dtype=float))
    rows["value"], rows["resolution"] = (pd.Series(each, cells.index, copy=False) for each in (numbers.values, steps))
    if numbers.units is not None:
        rows["unit"] = _filled(numbers.units, rows["unit"])


def _statuses(cells: "pd.Series[str]") -> "pd.Series[str]":
    codes, texts = factorized(cells)
    return coded(codes, list(map(status_of, texts)), cells.index)


def _filled(cells: "pd.Series[str]", others: "pd.Series[str]") -> "pd.Series[str]":
    """With `others` where it is empty."""
    (codes, texts), (other_codes, other_texts) = factorized(cells), factorized(others)
    return coded(np.where(cells == "", other_codes + len(texts), codes), pd.concat([texts, other_texts]), cells.index)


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
    codes, texts = factorized(rows[name])
    stated = pd.Series(np.where(blank, np.nan, codes)).groupby(groups_by(rows, within).of)
    unclear = blank.to_numpy() & (stated.transform("nunique") > 1).to_numpy()
    grid.refuse_any(rows[name], unclear, f"the {name} is empty, and this lot has several. Fill it in.")
    first = stated.transform("first").to_numpy()
    rows[name] = coded(np.where(blank & ~np.isnan(first), first, codes).astype(int), texts, rows.index)


def _limits(rows: pd.DataFrame, cells: pd.DataFrame) -> pd.DataFrame:
    names, said = ["part", "characteristic", "unit"], ["callout", "limits_problem"]
    stated = (cells.filter(said) != "").any(axis=1).to_numpy()
    rows, cells = rows[[*names, "line"]][stated], cells.filter([*said, "limits_unit"])[stated]
    limits = rows.assign(**{name: cells.get(name, "") for name in said})
    if "limits_unit" in cells:
        limits["unit"] = _filled(cells["limits_unit"], limits["unit"])
    return as_text(limits.iloc[groups_by(limits, [*names, *said]).heads]).reset_index(drop=True)
