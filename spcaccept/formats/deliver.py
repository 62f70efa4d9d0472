"""From the draft of any format to a delivery. Names, numbers and dates are read here, in one place."""

from contextlib import suppress
from pathlib import PurePath

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spcaccept.errors import CalloutError, InputError, Notice, counted, some
from spcaccept.formats.cells.dates import read_dates
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.names import name_of
from spcaccept.formats.cells.numbers import read_numbers
from spcaccept.formats.cells.pass_fail import FAIL, PASS, status_of
from spcaccept.formats.cells.tolerances import callout_in_name, from_zero
from spcaccept.formats.cells.vocabulary import starts_at_zero
from spcaccept.formats.delivery import LOT, PIECE_FAIL, TEXTS, Delivery, Draft, FileLimits, marked, outside
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source
from spcaccept.grouping import as_text, coded, constant, factorized, groups, groups_by
from spcaccept.messages import Message, Option
from spcaccept.spec import units
from spcaccept.spec.callout import piece_span
from spcaccept.spec.parse import parse_callout


def deliver(source: Source, draft: Draft, options: ReadOptions) -> Delivery:
    """Read the names, numbers and dates of a draft, apply the options, and fill in what is lacking."""
    stem = PurePath(source.file_name).stem
    if draft.sheet is not None:
        # Sheets that name no lot may well be different lots.
        stem += f" {draft.sheet}"
    grid, cells, notices = draft.grid, draft.grid.cells, list(draft.notices)
    empty = constant("", cells.index)
    rows = pd.DataFrame({name: _texts(grid, name, options, empty) for name in TEXTS}, copy=False)
    if "own_name" in cells:
        rows["characteristic"] = _filled(grid.names(cells["own_name"]), rows["characteristic"])
    if draft.layout != "long" and options.characteristic and "characteristic" in cells:
        _refuse_pooling(grid, cells["characteristic"][cells.get("own_name", empty) == ""])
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
    checks = marked(rows, "is_check")
    if checks.any():
        rows["unit"] = _emptied(rows["unit"], checks)
    if options.repeats:
        rows["same_piece"] = np.float32(options.repeats == "same-piece")
    alike = groups_by(rows, ["part", "characteristic", "unit"])
    finest = alike.reduced(np.fmin, rows.pop("resolution").to_numpy())
    rows["resolution"] = pd.Series(finest[alike.of], cells.index, copy=False)
    if (missing := rows["value"].isna() & ~checks).any():
        where = f"{grid.row_word} {some(rows.index[missing].unique())}"
        message = f"{grid.name}: {counted(int(missing.sum()), 'reading')} missing and left out ({where})."
        notices.append(Notice("missing-readings", message))
    rows["line"] = rows.index.astype(np.int32)
    limits = _limits(rows, cells)
    if (beyond := _beyond(rows, cells)).any():
        rows["beyond"] = np.where(beyond, 1, np.nan)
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
        options=options,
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
    decimal = options.decimal if draft.layout else "point"
    numbers = read_numbers(grid, cells["value"], decimal, rows["characteristic"])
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
    values = numbers.values
    if "lowest" in cells or "highest" in cells:
        ends = [read_numbers(grid, cells.get(name, cells["value"].str[:0]), decimal) for name in ("lowest", "highest")]
        rows["lowest"], rows["highest"] = (end.values for end in ends)
        # Where a file gives only the two ends, their middle stands for the piece.
        middle = np.isnan(values) & (cells.get("unsure", "") == "")
        values = np.where(middle, (ends[0].values + ends[1].values) / 2, values)
        steps = np.where(np.isnan(steps), np.fmin(ends[0].steps, ends[1].steps), steps)
    if "step" in cells:
        stated = pd.to_numeric(cells["step"].str.replace(",", "."), errors="coerce").to_numpy(dtype=float)
        steps = np.where((stated > 0) & np.isfinite(stated), stated, steps)
    if "check" in cells and (checks := (cells["check"] != "").to_numpy()).any():
        rows["is_check"] = np.where(checks, 1, np.nan)
        values = np.where(checks, cells["check"].map({PASS: 0.0, FAIL: 1.0}).to_numpy(dtype=float), values)
    for name in ("unsure", "hidden"):
        if name in cells and (cells[name] != "").any():
            rows[name] = np.where(cells[name] != "", 1, np.nan)
    if np.isnan(values).all():
        raise _no_readings(draft)
    rows["value"], rows["resolution"] = (pd.Series(each, cells.index, copy=False) for each in (values, steps))
    if numbers.units is not None:
        rows["unit"] = _filled(numbers.units, rows["unit"])


def _no_readings(draft: Draft) -> InputError:
    why = [notice.message for notice in draft.notices if notice.code in ("count-data", "excluded-readings")]
    why += [one.message for one in draft.unjudged if one.message]
    if any(one.code == "unclear-words" for one in draft.unjudged):
        remedy = Message(" Say which word passes, with {good}.", good=Option("good", "WORD"))
        return InputError(f"{draft.grid.name}: {' '.join(why[:3])}" + remedy, code="unclear-words")
    said = " ".join(["the file has no readings. Check that the export finished.", *why[:5]])
    return InputError(f"{draft.grid.name}: {said}", code="no-readings")


def _statuses(cells: "pd.Series[str]") -> "pd.Series[str]":
    codes, texts = factorized(cells)
    return coded(codes, [text if text == PIECE_FAIL else status_of(text) for text in texts], cells.index)


def _filled(cells: "pd.Series[str]", others: "pd.Series[str]") -> "pd.Series[str]":
    """With `others` where it is empty."""
    (codes, texts), (other_codes, other_texts) = factorized(cells), factorized(others)
    return coded(np.where(cells == "", other_codes + len(texts), codes), pd.concat([texts, other_texts]), cells.index)


def _emptied(cells: "pd.Series[str]", where: NDArray[np.bool_]) -> "pd.Series[str]":
    codes, texts = factorized(cells)
    return coded(np.where(where, len(texts), codes), [*texts, ""], cells.index)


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
    if (checks := marked(rows, "is_check")).any():
        # A check needs no limits: that it has a result says what is asked of it.
        answered = np.where(rows["value"].notna(), "pass", "")
        cells = cells.reindex(columns=cells.columns.union(said), fill_value="")
        cells["callout"] = cells["callout"].mask(checks, answered)
        cells.loc[checks, cells.columns.intersection(["limits_problem", "limits_unit"])] = ""
    stated = (cells.filter(said) != "").any(axis=1).to_numpy()
    rows, cells = rows[[*names, "line"]][stated], cells.filter([*said, "limits_unit"])[stated]
    limits = rows.assign(**{name: cells.get(name, "") for name in said})
    if "limits_unit" in cells:
        limits["unit"] = _filled(cells["limits_unit"], limits["unit"])
    limits = as_text(limits.iloc[groups_by(limits, [*names, *said]).heads]).reset_index(drop=True)
    pairs = limits[["characteristic", "callout"]].to_numpy()
    callouts = [from_zero(callout) if starts_at_zero(name) else callout for name, callout in pairs]
    return limits.assign(callout=pd.array(callouts, dtype="str"))


def _beyond(rows: pd.DataFrame, cells: pd.DataFrame) -> NDArray[np.bool_]:
    """The readings that are outside the limits of their own row, or else of the last row above that has any.

    Failing both, limits that stand in the characteristic's name serve.
    """
    codes, names = factorized(rows["characteristic"])
    named = pd.array(list(map(callout_in_name, names)), dtype="str")
    if "callout" not in cells and not any(named):
        return np.zeros(len(rows), dtype=bool)
    said = cells.reindex(columns=["callout", "limits_unit"], fill_value="").reset_index(drop=True)
    if (blank := said["callout"] == "").any():
        said = said.mask(blank).groupby(groups_by(rows, ["part", "characteristic"]).of).ffill().fillna("")
        said["callout"] = said["callout"].where(said["callout"] != "", named.take(codes))
    alike = groups(said["callout"], said["limits_unit"], rows["unit"])
    beyond = np.zeros(len(rows), dtype=bool)
    for members in pd.Series(alike.of).groupby(alike.of).indices.values():
        callout, unit = said.iloc[members[0]]
        with suppress(CalloutError):
            if (factor := units.factor(rows["unit"].iloc[members[0]], unit)) is not None:
                beyond[members] = outside(rows.iloc[members], *piece_span(parse_callout(callout)), factor)
    return beyond
