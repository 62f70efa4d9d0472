"""The limits that a file gives, as callouts."""

import re
from decimal import Decimal

import pandas as pd

from spcaccept.errors import InputError
from spcaccept.formats import vocabulary as words
from spcaccept.formats.numbers import MISSING, NUMBER_AND_UNIT, is_number
from spcaccept.spec.callout import EXACT, Limits


def decimal_of(text: str) -> Decimal | None:
    """None for an empty cell. Digits past the fifteenth are a float's noise: 25.399999999999999 is 25.4."""
    text = text.strip()
    if text.lower() in MISSING:
        return None
    if not is_number(text):
        raise InputError(f"{text[:60]!r} is not a number.")
    text = text.replace(",", ".").replace("−", "-")
    number = Decimal(text)
    if number and number.adjusted() > 24:
        raise InputError(f"{text[:60]!r} is too large.")
    if abs(number.adjusted()) > 24:
        return Decimal(0)
    return Decimal(f"{float(text):.15g}") if len(number.as_tuple().digits) > 9 else number


def callout_between(nominal: Decimal | None, lower: Decimal | None, upper: Decimal | None) -> str:
    """Empty where there are no limits. Equal limits are how some programs write that."""
    if lower == upper:
        return ""
    if nominal is None or lower is None or upper is None or upper < lower:
        return str(Limits(None, lower, upper))
    return str(Limits(nominal, EXACT.subtract(lower, nominal), EXACT.subtract(upper, nominal)))


def shifted(nominal: Decimal | None, deviation: Decimal | None) -> Decimal | None:
    return None if deviation is None else EXACT.add(nominal or 0, deviation)


def callouts_of(rows: pd.DataFrame, minus_header: str) -> dict[str, "pd.Series[str]"]:
    """A table's columns of limits as the columns `callout` and, where that cannot be told, `limits_problem`."""
    stated = rows[[role for role in words.LIMITS if role in rows]]
    codes = stated.groupby(list(stated), sort=False).ngroup().to_numpy()
    distinct = [dict(zip(map(str, stated), row, strict=True)) for row in stated.drop_duplicates().to_numpy()]
    unsigned = _lower_is_unsigned(distinct, minus_header)
    found = []
    for cells in distinct:
        try:
            found.append((_callout(cells, unsigned), ""))
        except InputError as error:
            found.append(("", str(error)))
    table = pd.DataFrame(found, columns=["callout", "limits_problem"], dtype="str").iloc[codes].set_index(rows.index)
    return {name: table[name] for name in ("callout", "limits_problem")}


def _number(cells: dict[str, str], role: str) -> Decimal | None:
    text = cells.get(role, "").lstrip("Øø⌀R ")
    match = re.fullmatch(NUMBER_AND_UNIT, text)
    return decimal_of(match[1] if match and words.is_unit(match[2]) else text)


def _lower_is_unsigned(rows: list[dict[str, str]], header: str) -> bool | None:
    """Whether a lower tolerance of 0.02 means −0.02; None where nothing in the table tells."""
    if any(re.match("[-−][0-9.,]*[1-9]", cells.get("minus", "")) for cells in rows):
        return False
    if "minus" in words.plain(header):
        return True
    for cells in rows:
        if all(is_number(cells.get(role, "")) for role in ("minus", "plus")):
            minus, plus = (float(cells[role].replace(",", ".").replace("−", "-")) for role in ("minus", "plus"))
            if minus > 0 and minus >= plus:
                return True
    return None


def _callout(cells: dict[str, str], unsigned: bool | None) -> str:
    written, tolerance = (cells.get(role, "") for role in ("callout", "tolerance"))
    written, tolerance = (re.sub(r"\s*mm$", "", "" if t.lower() in MISSING else t) for t in (written, tolerance))
    if written and not is_number(written.lstrip("Øø⌀")):
        return written
    # Under Specification, a bare number is the nominal.
    nominal = _number(cells, "callout" if written else "nominal")
    lower, upper, minus, plus = (_number(cells, role) for role in ("lower", "upper", "minus", "plus"))

    if lower is not None or upper is not None:
        if nominal and lower is not None and upper is not None and lower <= 0 and _all_near(0, nominal, lower, upper):
            lower, upper = shifted(nominal, lower), shifted(nominal, upper)
        return callout_between(nominal, lower, upper)
    if minus is not None or plus is not None:
        if nominal and _all_near(nominal, nominal, minus, plus):
            return callout_between(nominal, minus, plus)
        if minus is not None and minus > 0 and not cells["minus"].startswith("+"):
            if unsigned is None and nominal is not None:
                raise InputError(f"the lower tolerance {cells['minus']} may lie above or below the nominal. Sign it.")
            minus = -minus if unsigned else minus
        return callout_between(nominal, shifted(nominal, minus), shifted(nominal, plus))
    if is_number(tolerance) and tolerance[0] not in "+-−":
        # With no nominal it is a tolerance of form or position.
        return f"<={tolerance}" if nominal is None else f"{nominal:f} ±{tolerance}"
    if re.match(r"[<>≤≥]|.*\.\.", tolerance):
        return tolerance
    return f"{nominal or 0:f} {tolerance}" if tolerance else "" if nominal is None else f"{nominal:f}"


def _all_near(centre: Decimal | int, nominal: Decimal, *numbers: Decimal | None) -> bool:
    """Reports mix up limits and deviations; their size against the nominal tells which these are."""
    return all(abs(number - centre) < abs(nominal) / 4 for number in numbers if number is not None)
