"""The one table of readings that every format gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Annotated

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
from spcaccept.messages import Message, Option
from spcaccept.shapes import COUNT, NUMBER, TEXT, Shape

LOT = ["part", "supplier", "lot"]
# What a file may say of one reading besides its value.
DETAILS = ["measured_at", "serial", "subgroup", "operator", "gauge", "cavity"]
TEXTS = [*LOT, "characteristic", "unit", *DETAILS]

# A row per reading, in the file's order. A row without a value is a piece that was not measured.
FileReadings = Annotated[
    pd.DataFrame,
    Shape(
        {
            **dict.fromkeys(TEXTS, TEXT),
            "status": TEXT,  # pass or fail, as the file says.
            "value": NUMBER,
            "resolution": NUMBER,
            "lot_size": NUMBER,
            "line": COUNT,
        }
    ),
]
# A row for each different set of limits that a file gives. It has either a callout or a problem.
FileLimits = Annotated[
    pd.DataFrame,
    Shape({**dict.fromkeys(("part", "characteristic", "unit", "callout", "limits_problem"), TEXT), "line": COUNT}),
]


@dataclass(frozen=True)
class Unjudged:
    """Something in a file that may bear on conformity, and that gave no reading."""

    code: str  # What kind of thing it is, such as failed-check.
    name: str  # The characteristic or column, as the file calls it.
    message: str
    lines: tuple[int, ...] = ()  # Where it stands. Without any, it is about the whole file.


@dataclass(frozen=True)
class Draft:
    """What a reader makes of a file or a sheet: a row per reading, still as text.

    The grid has the column value, and any of `TEXTS`, lot_size, status, callout, limits_unit, limits_problem and
    decimals (the places that the gauge shows).
    """

    grid: Grid
    format: str
    layout: str | None = None  # Only a table has one.
    columns: Mapping[str, str] = field(default_factory=dict)  # Which of the file's columns gave which of ours.
    notices: list[Notice] = field(default_factory=list)
    stem: str | None = None  # The name for readings without a lot. Files that give the same one are one lot.
    sheet: str | None = None  # Set where a workbook gives several drafts.
    described_by: tuple[Source, ...] = ()  # The other files that it took to read this one.
    unjudged: list[Unjudged] = field(default_factory=list)
    limits_problems: Mapping[str, Message] = field(default_factory=dict)  # The wording of those that name an option.


@dataclass(frozen=True)
class Delivery:
    """One file or sheet, understood."""

    name: str
    sources: tuple[Source, ...]  # The first holds the readings, and the others describe them.
    readings: FileReadings
    limits: FileLimits
    limits_problems: Mapping[str, Message]  # The wording of each text in the column limits_problem.
    unjudged: tuple[Unjudged, ...]
    stem: str | None  # The lot's name, if we had to make one up from the file's.
    shares_stem: bool  # Other files with this stem are more pieces of the same lot.
    format: str
    layout: str | None
    columns: Mapping[str, str]
    row_word: str  # What a place in this file is called: line, row or id.
    notices: tuple[Notice, ...]

    @property
    def is_one_bare_piece(self) -> bool:
        """One reading of each characteristic, with no serial or time: the next piece's file may be the very same."""
        bare = (self.readings[["serial", "measured_at"]] == "").all(axis=None)
        return bool(bare and not self.readings.duplicated([*LOT, "characteristic"]).any())


def deliver(source: Source, draft: Draft, options: ReadOptions) -> Delivery:
    """Read the names, numbers and dates of a draft, apply the options, and fill in what is lacking."""
    stem = PurePath(source.file_name).stem
    if draft.sheet is not None:
        # Sheets that name no lot may well be different lots.
        stem += f" {draft.sheet}"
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
            message = f"{grid.name}: readings without a lot went to lot {made_up!r}."
            notices.append(Notice("lot-missing", message + Message(" {lot} puts all in one lot.", lot=Option("lot"))))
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
    limits = _limits(rows, cells)
    return Delivery(
        name=grid.name,
        sources=(source, *draft.described_by),
        readings=rows.reset_index(drop=True),
        limits=limits,
        limits_problems={text: Message.of(text) for text in limits["limits_problem"]} | dict(draft.limits_problems),
        unjudged=tuple(draft.unjudged),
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
        raise InputError(
            f"{grid.name}: the file has no readings. Check that the export finished.{why}", code="no-readings"
        )
    if numbers.unsure:
        message = Message(
            "{name}: {cell} was read as a decimal. If it is thousands, give {point}.",
            name=grid.name,
            cell=numbers.unsure,
            point=Option("decimal", value="point"),
        )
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
            Message(
                "{name}: {characteristic} would pool {names}. Leave it out; or, in a table, pick one "
                "with {value}, or give {layout} if they are all readings of it.",
                name=grid.name,
                characteristic=Option("characteristic"),
                names=some(names.unique()),
                value=Option("column", "HEADER", of="value"),
                layout=Option("layout", value="row-per-lot"),
            ),
            code="would-pool",
        )


def _counts(grid: Grid, cells: "pd.Series[str]") -> "pd.Series[float]":
    # A count has no decimals, so a mark before three digits groups thousands.
    digits = cells.str.replace(r"[.,]00?$|\s*(?:pcs|pieces|pièces|Stk|Stück)\.?$", "", regex=True)
    digits = digits.str.replace("[., '’\u00a0\u202f]([0-9]{3})", r"\1", regex=True)
    sizes = pd.Series(read_numbers(grid, digits).values, index=cells.index)
    bad = (sizes < 0) | (sizes % 1 > 0) | (sizes >= 1e12)
    grid.refuse_any(
        cells, bad, "the lot size {cell} is not a number of pieces. Correct it or empty the cell.", code="bad-lot-size"
    )
    return sizes.where(sizes > 0)


def _spread(grid: Grid, rows: pd.DataFrame, name: str, within: list[str]) -> None:
    """A supplier or a unit that is written once holds for its whole lot."""
    blank = rows[name] == ""
    if blank.all() or not blank.any():
        return
    codes, texts = factorized(rows[name])
    stated = pd.Series(np.where(blank, np.nan, codes)).groupby(groups_by(rows, within).of)
    unclear = blank.to_numpy() & (stated.transform("nunique") > 1).to_numpy()
    grid.refuse_any(
        rows[name],
        unclear,
        "the {name} is empty, and this lot has several. Fill it in.",
        code="name-missing",
        name=name,
    )
    first = stated.transform("first").to_numpy()
    rows[name] = coded(np.where(blank & ~np.isnan(first), first, codes).astype(int), texts, rows.index)


def _limits(rows: pd.DataFrame, cells: pd.DataFrame) -> FileLimits:
    names, said = ["part", "characteristic", "unit"], ["callout", "limits_problem"]
    stated = (cells.filter(said) != "").any(axis=1).to_numpy()
    rows, cells = rows[[*names, "line"]][stated], cells.filter([*said, "limits_unit"])[stated]
    limits = rows.assign(**{name: cells.get(name, "") for name in said})
    if "limits_unit" in cells:
        limits["unit"] = _filled(cells["limits_unit"], limits["unit"])
    return as_text(limits.iloc[groups_by(limits, [*names, *said]).heads]).reset_index(drop=True)
