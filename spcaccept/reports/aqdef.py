"""Readings and limits as a Q-DAS AQDEF file."""

import math
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.gauges.aqdef import NOT_MEASURED, PADDING, UNKNOWN_TIME
from spcaccept.formats.gauges.aqdef_syntax import BETWEEN_CHARACTERISTICS, BETWEEN_FIELDS
from spcaccept.messages import Command, Message, Option
from spcaccept.spec import units
from spcaccept.spec.callout import Callout
from spcaccept.spec.specification import Specification
from spcaccept.stats.digits import plain

_LONGEST = {"lot": 14, "part": 30, "characteristic": 80, "serial": 40}
_CATALOGUED = ("cavity", "operator", "gauge")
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
    description: list[str] = []
    values: list[str] = []
    count = 0
    for index, (_, of_part) in enumerate(readings.groupby(["part", "supplier"], sort=False), 1):
        part, supplier = of_part["part"].iloc[0], of_part["supplier"].iloc[0]
        description += _k_lines(index, {1001: part, 1002: part, 1072: supplier})
        # A characteristic keeps its number under each supplier of the part.
        names = readings["characteristic"][readings["part"] == part].unique().tolist()
        first, columns = count + 1, []
        for count, (name, rows) in enumerate(of_part.groupby("characteristic", sort=False), first):
            spec = specs.get((part, str(name))) or Specification(Callout())
            rows = _in_one_unit(rows, spec.unit)
            description += _k_lines(count, _characteristic(names.index(name) + 1, str(name), rows, spec))
            columns.append(rows.assign(number=count))
        values += _value_lines(pd.concat(columns), of_part["lot"].unique().tolist(), first, count)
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


def _characteristic(number: int, name: str, rows: pd.DataFrame, spec: Specification) -> dict[int, object]:
    limits = spec.callout.limits
    numbers = {2101: spec.callout.exact_target if limits.nominal is None else limits.nominal}
    numbers |= {2110: limits.lower, 2111: limits.upper}
    return {
        2001: number,
        2002: name,
        2004: 0,
        2022: min(max(-math.floor(math.log10(rows["resolution"].min()) + 1e-9), 0), 15),
        **{key: f"{value:f}" for key, value in numbers.items() if value is not None},
        2120: int(limits.lower is not None),
        2121: int(limits.upper is not None),
        2142: rows["unit"].iloc[0],
        # AQDEF has no field for clauses on the population.
        2900: spec.callout if "<ST>" in str(spec.callout) else None,
        8500: 1,
    }


def _value_lines(rows: pd.DataFrame, lots: list[str], first: int, last: int) -> Iterator[str]:
    """A line per piece, with every block in full so that no reader carries anything over."""
    pieces: dict[tuple[int, int], dict[int, dict[Any, Any]]] = {}
    order = {lot: position for position, lot in enumerate(lots)}
    for row in rows.assign(piece=rows.groupby(["lot", "number"]).cumcount()).to_dict("records"):
        pieces.setdefault((order[row["lot"]], row["piece"]), {})[row["number"]] = row
    for (lot, _), piece in sorted(pieces.items()):
        padding = [f"0{BETWEEN_FIELDS}{PADDING}"] * (first - 1)
        yield BETWEEN_CHARACTERISTICS.join(padding + [_block(piece.get(n), lots[lot]) for n in range(first, last + 1)])
        for number, row in piece.items():
            yield from _k_lines(number, {14: row["serial"], 80: row["subgroup"]})


def _block(row: Mapping[Any, Any] | None, lot: str) -> str:
    if row is None:
        return BETWEEN_FIELDS.join(["0", NOT_MEASURED, UNKNOWN_TIME, "", f"#{lot}"])
    time = f"{datetime.fromisoformat(row['measured_at']):%d.%m.%Y/%H:%M:%S}" if row["measured_at"] else UNKNOWN_TIME
    return BETWEEN_FIELDS.join(
        [plain(row["value"]), "0", time, "", f"#{lot}", row["cavity"], row["operator"], "0", "", row["gauge"]]
    )
