"""Zeiss Calypso result tables: `_chr.txt` has one piece's characteristics, and `_hdr.txt` its lot and time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.cells.dates import read_dates
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.pass_fail import FAIL, PASS, is_empty, status_of
from spcaccept.formats.cells.tolerances import callout_between, decimal_of, shifted
from spcaccept.formats.delivery import Draft
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source, Sources

Kind = Literal["characteristics", "header", "features"]
PARTNERS = {"_chr.txt": ("_hdr.txt",), "_hdr.txt": ("_chr.txt",)}
_NATURAL_BOUND = "2"
_ANGLES = ("angle", "winkel")
# Columns with the amount by which a reading is out of tolerance, and columns with a word for it.
_EXCESS, _VERDICTS = ("exceed", "outtol", "outoftol", "oot"), ("status", "result")


@dataclass(frozen=True)
class Table:
    source: Source
    rows: dict[int, dict[str, str]]


def recognises(source: Source) -> bool:
    return kind_of(source) is not None


def read_file(source: Source, others: Sources, options: ReadOptions) -> list[Draft]:
    if kind_of(source) != "characteristics":
        return []
    return [_read(source, others.parsed(_headers, options.encoding), options)]


def _headers(sources: Sources, encoding: str | None) -> list[Table]:
    return [read_rows(source, encoding) for source in sources if kind_of(source) == "header"]


def kind_of(source: Source) -> Kind | None:
    names = set(source.head.replace("\r", "\n").partition("\n")[0].lower().split("\t"))
    if not {"planid", "partnb"} <= names:
        return None
    if {"id", "actual"} <= names:
        return "characteristics"
    return "features" if "id" in names else "header"


def read_rows(source: Source, encoding: str | None) -> Table:
    lines = [(line, text) for line, text in enumerate(source.text(encoding).split("\n"), 1) if text.strip()]
    if lines[-1][1].strip() != "END":
        raise InputError(
            f"{source.name}: the table does not close with END, so it is cut short. Export it again.",
            code="file-damaged",
        )
    names = [name.strip() for name in lines[0][1].lower().split("\t")]
    # Rows are shorter than the header, and a merged table repeats the header and END.
    rows = {line: dict(zip(names, map(str.strip, text.split("\t")), strict=False)) for line, text in lines[1:]}
    return Table(source, {line: row for line, row in rows.items() if row.get("planid") not in ("END", "planid")})


def _read(source: Source, headers: Sequence[Table], options: ReadOptions) -> Draft:
    table = read_rows(source, options.encoding)
    # A piece number may come round again, so the header that is named like this file wins.
    ranked = sorted(headers, key=lambda header: header.source.name[:-7].lower() == source.name[:-7].lower())
    pieces = {_piece(row): (header.source, row) for header in ranked for row in header.rows.values()}
    rows, used, odd, with_bonus, orphans = {}, {}, [], [], set()
    for line, row in table.rows.items():
        limits, has_bonus = _limits(row)
        status = _status(row)
        # The coordinates of a position only explain it, unless they have limits of their own.
        if row.get("idsymbol", "").startswith("gdtPosPol2d.") and not any(limits.values()) and status != FAIL:
            continue
        if not row.get("id") or "actual" not in row:
            raise InputError(
                f"{source.name}, line {line}: the row has no id or no actual. Export the file again.",
                code="file-damaged",
            )
        if _piece(row) not in pieces:
            orphans.add(row.get("partnb", ""))
        described_by, about = pieces.get(_piece(row), (source, {}))
        used[described_by.name] = described_by
        angle = any(word in (row.get("idsymbol", "") + row.get("type", "")).lower() for word in _ANGLES)
        rows[line] = {
            "part": row.get("planid", ""),
            "characteristic": row["id"],
            "value": _unpadded(row["actual"]),
            "unit": row.get("unit") or ("" if angle else about.get("lengthunit", "").lower()),
            "decimals": row.get("decimalplaces", ""),
            "serial": about.get("partsn") or row.get("partnb", ""),
            "lot": about.get("lotid") or about.get("order", ""),
            "supplier": about.get("supplier", ""),
            "operator": about.get("operid", ""),
            "gauge": about.get("dmeid", ""),
            "measured_at": f"{about['date']} {about.get('time', '')}".strip() if about.get("date") else "",
            "status": status,
            **limits,
        }
        with_bonus += [row["id"]] if has_bonus else []
        if _contradicts_itself(row):
            odd.append(row["id"])
    if not rows:
        raise InputError(f"{source.name}: the file has no readings. Check that the run finished.", code="no-readings")

    grid = Grid(source.name, pd.DataFrame.from_dict(rows, orient="index", dtype="str"))
    # One name may be given to several characteristics of a plan.
    nth = grid.cells.groupby(["serial", "characteristic"]).cumcount()
    grid.cells["characteristic"] += (" #" + (nth + 1).astype("str")).where(nth > 0, "")
    notices = source.doubts(options.encoding)
    try:
        grid.cells["measured_at"] = read_dates(grid, grid.cells["measured_at"], options.date_order).astype("str")
    except InputError as error:
        grid.cells["measured_at"] = ""
        notices.append(Notice("unreadable-times", "The time was left out. " + error.wording))
    if orphans:
        message = f"{source.name}: no _hdr.txt was found for piece {some(sorted(orphans))}, so it has no lot or time."
        notices.append(Notice("header-missing", message))
    if with_bonus:
        names = some(dict.fromkeys(with_bonus))
        message = f"{source.name}: {names} has a bonus at its material condition, which is not applied."
        notices.append(Notice("bonus-tolerance", message))
    if odd:
        message = f"{source.name}: the deviation of {some(odd)} is not its actual minus its nominal. The actual counts."
        notices.append(Notice("deviation-differs", message))
    stem = grid.cells["part"].iloc[0] or None
    needed = tuple(each for each in used.values() if each is not source)
    return Draft(grid, "Calypso", notices=notices, stem=stem, described_by=needed)


def _piece(row: dict[str, str]) -> tuple[str | None, str | None]:
    return row.get("planid"), row.get("partnb")


def _unpadded(number: str) -> str:
    """Calypso writes seven decimals, whatever the machine resolves."""
    number = number.replace(",", ".")
    return number.rstrip("0").rstrip(".") or "0" if "." in number and "e" not in number.lower() else number


def _limits(row: dict[str, str]) -> tuple[dict[str, str], bool]:
    """The drawing's limits, and whether the file has wider ones for this piece.

    uppertol and lowertol include the piece's own bonus, so they must not become the limits of any other.
    """
    names = ("nominal", "lowertol", "uppertol", "userlowertol", "useruppertol")
    try:
        nominal, low, high, user_low, user_high = (decimal_of(_unpadded(row.get(name, ""))) for name in names)
    except InputError as error:
        return {"callout": "", "limits_problem": str(error)}, False
    at_condition = not _says_nothing(row.get("mmc", ""))
    if at_condition and user_high is None and high:
        return {
            "callout": "",
            "limits_problem": "they may include this piece's bonus, and the drawing's are not given.",
        }, False
    written = (low, high)
    # Two zeros are columns that were not filled, except where a tolerance may be all bonus.
    if user_low or user_high or at_condition or row.get("idsymbol", "").startswith("gdtPos"):
        if not low and not high:
            low, high = written = (user_low, user_high)
        low, high = _tighter(max, low, user_low), _tighter(min, high, user_high)
    has_bonus = (low, high) != written
    if low == high and not has_bonus:
        return {"callout": "", "limits_problem": ""}, False
    lower = None if row.get("natlowertolid") == _NATURAL_BOUND or low == high else shifted(nominal, low)
    upper = None if row.get("natuppertolid") == _NATURAL_BOUND else shifted(nominal, high)
    return {"callout": callout_between(nominal, lower, upper), "limits_problem": ""}, has_bonus


def _tighter(pick: Callable[[Decimal, Decimal], Decimal], own: Decimal | None, user: Decimal | None) -> Decimal | None:
    return own if own is None or user is None else pick(own, user)


def _says_nothing(cell: str) -> bool:
    return is_empty(cell) or not cell.strip("+-0.,") or cell.lower() in ("false", "no", "rfs")


def _status(row: dict[str, str]) -> str:
    exceeds = any(not _says_nothing(cell := row.get(name, "")) and status_of(cell) != PASS for name in _EXCESS)
    return FAIL if exceeds or any(status_of(row.get(name, "")) == FAIL for name in _VERDICTS) else ""


def _contradicts_itself(row: dict[str, str]) -> bool:
    try:
        actual, nominal, deviation = (float(row[name].replace(",", ".")) for name in ("actual", "nominal", "deviation"))
    except (KeyError, ValueError):
        return False
    return abs(abs(actual - nominal) - abs(deviation)) > 1e-3
