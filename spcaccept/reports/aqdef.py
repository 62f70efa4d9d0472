"""Readings and limits as a Q-DAS AQDEF file."""

import math
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.cells.pass_fail import FAIL
from spcaccept.formats.gauges.aqdef_syntax import BETWEEN_CHARACTERISTICS, BETWEEN_FIELDS, NOT_MEASURED, PADDING
from spcaccept.formats.gauges.aqdef_times import UNKNOWN_TIME
from spcaccept.messages import Command, Message, Option
from spcaccept.spec import units
from spcaccept.spec.callout import Callout, piece_span
from spcaccept.spec.specification import Specification
from spcaccept.stats.digits import plain

_LONGEST = {"lot": 14, "part": 30, "characteristic": 80, "serial": 40}
_CATALOGUED = ("cavity", "operator", "gauge")
_ENDS = ("lowest", "highest")
_CATALOGUE_NUMBER = "[1-9][0-9]{0,8}"


def to_aqdef(readings: pd.DataFrame, specs: Mapping[tuple[str, str], Specification]) -> tuple[bytes, list[Notice]]:
    """`readings` is in the long layout. Each part and supplier becomes one of the file's parts."""
    if readings.empty:
        raise InputError(
            Message("There are no readings to export. Check the filters with: {lots}", lots=Command("lots")),
            code="no-readings",
        )
    notices = _losses(readings)
    readings = readings.assign(
        **{c: readings[c].where(readings[c].str.fullmatch(_CATALOGUE_NUMBER), "0") for c in _CATALOGUED}
    )
    readings = readings.assign(result=readings.get("result", ""), **{end: readings.get(end, math.nan) for end in _ENDS})
    readings["is_check"] = readings["result"] != ""
    are_checks: list[bool] = []
    beyond: list[str] = []
    description: list[str] = []
    values: list[str] = []
    count = 0
    for index, (_, of_part) in enumerate(readings.groupby(["part", "supplier"], sort=False), 1):
        part, supplier = of_part["part"].iloc[0], of_part["supplier"].iloc[0]
        description += _k_lines(index, {1001: part, 1002: part, 1072: supplier})
        # A characteristic keeps its number under each supplier of the part.
        names = readings["characteristic"][readings["part"] == part].unique().tolist()
        first, columns = count + 1, []
        for count, (_, rows) in enumerate(of_part.groupby(["characteristic", "is_check"], sort=False), first):
            name = rows["characteristic"].iloc[0]
            keys: dict[int, object] = {2001: names.index(name) + 1, 2002: name}
            are_checks.append(rows["is_check"].iloc[0])
            if are_checks[-1]:
                keys |= {2004: 1, 8500: 1}
            else:
                spec = specs.get((part, name)) or Specification(Callout())
                rows = _in_one_unit(rows, spec.unit)
                keys |= _measured(rows, spec)
                beyond += [f"{part} {name} in lot {lot}" for lot in _out_by_an_end(rows, spec)]
            description += _k_lines(count, keys)
            columns.append(rows.assign(number=count))
        values += _value_lines(pd.concat(columns), of_part["lot"].unique().tolist(), first, are_checks)
    if beyond:
        message = (
            f"{some(beyond)} is outside its limits by a measured Min or Max. AQDEF has no field for those, so they "
            "are in the reading's text. spcaccept reads them back, but other programs will not judge them."
        )
        notices.append(Notice("not-exported", message))
    text = "\r\n".join([f"K0100 {count}", *description, *values, ""])
    try:
        content = text.encode("cp1252")
        # Some cp1252 text also reads as UTF-8, and would come back changed.
        if not text.isascii():
            content.decode("utf-8")
            content = text.encode("utf-8-sig")
    except UnicodeEncodeError:
        content = text.encode("utf-8-sig")
    except UnicodeDecodeError:
        pass
    return content, notices


def _losses(readings: pd.DataFrame) -> list[Notice]:
    notices = []
    for name, most in _LONGEST.items():
        if len(long := readings[name][readings[name].str.len() > most].unique()):
            message = f"The {name} {some(long)} is over {most} characters. It was kept whole; Q-DAS may cut it short."
            notices.append(Notice("name-too-long", message))
    if lost := [c for c in _CATALOGUED if not readings[c].str.fullmatch(f"(?:{_CATALOGUE_NUMBER})?").all()]:
        notices.append(
            Notice("not-exported", f"AQDEF has only catalogue numbers for {some(lost)}; names were left out.")
        )
    return notices


def _k_lines(index: int, keys: Mapping[int, object]) -> list[str]:
    return [f"K{key:04}/{index} {content}" for key, content in keys.items() if content not in (None, "")]


def _in_one_unit(rows: pd.DataFrame, unit: str | None) -> pd.DataFrame:
    unit = unit or next(filter(None, rows["unit"].unique()), "")
    converted = units.in_unit(rows, unit)
    if (converted["unit"] != unit).any():
        first = rows.iloc[0]
        raise InputError(
            f"{first['part']} {first['characteristic']} has readings that do not convert to {unit!r}."
            + Message(" Export those lots apart, with {lot}.", lot=Option("lot")),
            code="units-differ",
        )
    return converted


def _out_by_an_end(rows: pd.DataFrame, spec: Specification) -> list[str]:
    """The lots with a piece whose value alone does not show that it is outside the limits."""
    lower, upper = piece_span(spec.callout)
    outside = (rows[list(_ENDS)] < lower) | (rows[list(_ENDS)] > upper)
    return list(rows["lot"][outside.any(axis=1) & rows["value"].between(lower, upper)].unique())


def _measured(rows: pd.DataFrame, spec: Specification) -> dict[int, object]:
    step = rows["resolution"].min()
    places = min(max(-math.floor(math.log10(step) + 1e-9), 0), 15)
    limits = spec.callout.limits
    numbers = {2101: spec.callout.exact_target if limits.nominal is None else limits.nominal}
    numbers |= {2110: limits.lower, 2111: limits.upper}
    return {
        2004: 0,
        2022: places,
        **{key: f"{value:f}" for key, value in numbers.items() if value is not None},
        2120: int(limits.lower is not None),
        2121: int(limits.upper is not None),
        2142: rows["unit"].iloc[0],
        2404: None if math.isclose(step, 10.0**-places) else plain(step),
        # AQDEF has no field for clauses on the population.
        2900: spec.callout if "<ST>" in str(spec.callout) else None,
        8500: 1,
    }


def _value_lines(rows: pd.DataFrame, lots: list[str], first: int, are_checks: list[bool]) -> Iterator[str]:
    """A line per piece, with every block in full so that no reader carries anything over."""
    pieces: dict[tuple[int, int], dict[int, dict[Any, Any]]] = {}
    order = {lot: position for position, lot in enumerate(lots)}
    for row in rows.assign(piece=rows.groupby(["lot", "number"]).cumcount()).to_dict("records"):
        pieces.setdefault((order[row["lot"]], row["piece"]), {})[row["number"]] = row
    for (lot, _), piece in sorted(pieces.items()):
        yield BETWEEN_CHARACTERISTICS.join(
            _fields(is_check, None, PADDING) if number < first else _block(is_check, piece.get(number), lots[lot])
            for number, is_check in enumerate(are_checks, 1)
        )
        for number, row in piece.items():
            ends = " ".join(f"{end}={plain(row[end])}" for end in _ENDS if pd.notna(row[end]))
            yield from _k_lines(number, {9: ends, 14: row["serial"], 80: row["subgroup"]})


def _fields(is_check: bool, row: Mapping[Any, Any] | None, *rest: str) -> str:
    """A check is a sample of one piece, times 1000, with its number of defects and an unused 0."""
    if row is None:
        return BETWEEN_FIELDS.join([*["0"] * (3 if is_check else 1), *rest])
    result = ["1000", str(int(row["result"] == FAIL)), "0"] if is_check else [plain(row["value"])]
    return BETWEEN_FIELDS.join([*result, *rest])


def _block(is_check: bool, row: Mapping[Any, Any] | None, lot: str) -> str:
    if row is None:
        return _fields(is_check, None, NOT_MEASURED, UNKNOWN_TIME, "", f"#{lot}")
    time = f"{datetime.fromisoformat(row['measured_at']):%d.%m.%Y/%H:%M:%S}" if row["measured_at"] else UNKNOWN_TIME
    return _fields(is_check, row, "0", time, "", f"#{lot}", row["cavity"], row["operator"], "0", "", row["gauge"])
