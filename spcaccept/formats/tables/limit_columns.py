"""A table's columns of limits, as callouts. What is in doubt becomes a problem, to be raised if it is used."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

import pandas as pd

from spcaccept.errors import InputError
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.numbers import MISSING, is_number
from spcaccept.formats.cells.tolerances import callout_between, decimal_of, shifted
from spcaccept.formats.tables.columns import Table
from spcaccept.spec import units
from spcaccept.spec.callout import EXACT
from spcaccept.spec.parse import parse_callout

_NUMBER = r"[+−-]?[0-9.,]*[0-9]"
# Other ways to write a callout, and ours.
_SPELLINGS = (
    (rf"(?i)(?:max\w*\.? ?({_NUMBER})|({_NUMBER}) ?max\w*\.?)", r"<=\1\2"),
    (rf"(?i)(?:min\w*\.? ?({_NUMBER})|({_NUMBER}) ?min\w*\.?)", r">=\1\2"),
    (rf"({_NUMBER})(?: [-–] |[-–~]| to | à | bis )({_NUMBER})", r"\1..\2"),
)
_PAIRS = {"limits": ("lower", "upper"), "deviations": ("minus", "plus")}


@dataclass(frozen=True)
class _Row:
    """`numbers` are in `unit`, the one that the row's limits state first, if any."""

    cells: Mapping[str, str]
    numbers: Mapping[str, Decimal]
    unit: str

    @property
    def pair(self) -> str | None:
        return next((name for name, roles in _PAIRS.items() if not self.numbers.keys().isdisjoint(roles)), None)

    @property
    def evident(self) -> str | None:
        """Whether the pair's sizes beside the nominal show them to be limits or deviations."""
        nominal = self.numbers.get("nominal")
        if not nominal or self.pair is None:
            return None
        pair = [self.numbers[role] for role in _PAIRS[self.pair] if role in self.numbers]
        reach = abs(nominal) / (2 if len(pair) == 2 else 4)
        if all(abs(number) < reach for number in pair):
            return "deviations"
        return "limits" if all(abs(number - nominal) < reach for number in pair) and pair[:1] != pair[1:] else None


def callouts_of(table: Table, rows: pd.DataFrame) -> dict[str, "pd.Series[str]"]:
    """The columns callout, limits_unit and limits_problem, for `rows` that have limits under our names."""
    stated = rows[[role for role in (*words.LIMITS, "unit") if role in rows]]
    codes = stated.groupby(list(stated), sort=False).ngroup().to_numpy()
    header_units = {role: table.unit_of(position) for role, position in table.roles.items()}
    read: list[_Row | InputError] = []
    for cells in stated.drop_duplicates().to_numpy():
        try:
            read.append(_read(dict(zip(map(str, stated), cells, strict=True)), header_units))
        except InputError as error:
            read.append(error)

    good = [row for row in read if isinstance(row, _Row)]
    signed_header = "minus" in table.roles and "minus" in words.plain(table.names[table.roles["minus"]])
    found = []
    for row in read:
        try:
            if isinstance(row, InputError):
                raise row
            found.append((_callout(row, good, signed_header), row.unit, ""))
        except InputError as error:
            found.append(("", "", str(error)))
    names = ["callout", "limits_unit", "limits_problem"]
    result = pd.DataFrame(found, columns=names, dtype="str").iloc[codes].set_index(rows.index)
    return {name: result[name] for name in names}


def _read(given: dict[str, str], header_units: Mapping[str, str]) -> _Row:
    cells, stated = {}, {}
    if any(
        re.fullmatch(r"(?i)\(?(?:ref(?:erence)?|basic|bsc|info)\b[^0-9]*", given.get(role, "")) for role in words.LIMITS
    ):
        # A dimension that is only for reference has no limits.
        return _Row({}, {}, "")
    for role in words.LIMITS:
        if given.get(role, "").lower() not in MISSING:
            match = re.fullmatch(r"(.*[0-9]) ?([^0-9 .,)]{1,11})", given[role])
            text, own = match.groups() if match and words.is_unit(match[2]) else (given[role], "")
            for pattern, ours in _SPELLINGS:
                text = spelt.expand(ours) if (spelt := re.fullmatch(pattern, text)) else text
            bare = text.lstrip("Øø⌀R ")
            # Under Specification, a bare number is the nominal.
            name = "nominal" if role == "callout" and is_number(bare) else role
            cells[name], stated[name] = bare if is_number(bare) else text, own or header_units.get(role, "")

    # A number with no unit of its own is in the readings'; a tolerance's unit says nothing of the nominal's.
    base = next((role for role in ("callout", "nominal", "lower", "upper") if role in cells), None)
    unit = stated[base] or given.get("unit", "") if base else next(filter(None, stated.values()), "")
    numbers: dict[str, Decimal] = {}
    for role, text in cells.items():
        factor = units.factor(stated[role], unit)
        if factor is None or (stated[role] and not unit):
            raise InputError(
                f"the {role} is in {stated[role]}, which does not convert to the nominal's unit.", code="units-differ"
            )
        if role == "tolerance":
            numbers |= {name: EXACT.multiply(n, factor) for name, n in _tolerance(text, "nominal" in cells).items()}
        elif role != "callout" and (number := decimal_of(text)) is not None:
            numbers[role] = EXACT.multiply(number, factor)
    if "tolerance" in cells:
        cells["minus"] = cells.get("minus", "+")
    return _Row(cells, numbers, unit if any(stated.values()) else "")


def _tolerance(text: str, has_nominal: bool) -> dict[str, Decimal]:
    if is_number(text):
        number = decimal_of(text) or Decimal(0)
        if text[0] in "+-−":
            return {"plus" if number > 0 else "minus": number}
        # With no nominal it is a tolerance of form or position.
        return {"minus": -number, "plus": number} if has_nominal else {"upper": number}
    absolute = re.match(r"[<>≤≥]|.*\.\.", text)
    limits = parse_callout(text if absolute else f"0 {text}").limits
    pair = zip(_PAIRS["limits" if absolute else "deviations"], (limits.lower, limits.upper), strict=True)
    return {role: number for role, number in pair if number is not None}


def _callout(row: _Row, table: list[_Row], signed_header: bool) -> str:
    nominal = row.numbers.get("nominal")
    if "callout" in row.cells or row.pair is None:
        return row.cells.get("callout", "" if nominal is None else f"{nominal:f}")
    low, high = (row.numbers.get(role) for role in _PAIRS[row.pair])
    plain_deviations = row.pair == "deviations" and (signed_header or "tolerance" in row.cells)
    if not plain_deviations and _meaning(row, table) == "limits":
        return callout_between(nominal, low, high)

    if row.pair == "deviations" and low is not None and low > 0 and not row.cells["minus"].startswith("+"):
        column_has_signs = any(other.numbers.get("minus", 0) < 0 for other in table)
        if (high is not None and low >= high) or (signed_header and not column_has_signs):
            low = -low
        elif not column_has_signs:
            raise InputError(
                f"the lower tolerance {row.cells['minus']} may lie above or below the nominal. Sign it.",
                code="limits-unclear",
            )
    if nominal and row.pair == "deviations":
        # 20 +0.1 is 20 +0.1/0.
        low, high = low or Decimal(0), high or Decimal(0)
    return callout_between(nominal, shifted(nominal, low), shifted(nominal, high))


def _meaning(row: _Row, table: list[_Row]) -> str | None:
    """Reports put deviations under USL and limits under Upper tol. A row that does not show which follows the rest."""
    shown = {other.evident for other in table if other.pair == row.pair} - {None}
    if row.evident or not row.numbers.get("nominal") or not shown:
        return row.evident or row.pair
    if len(shown) > 1:
        raise InputError("its columns hold limits on some rows and deviations on others.", code="limits-unclear")
    return shown.pop()
