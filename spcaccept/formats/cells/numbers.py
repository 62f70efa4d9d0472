"""Cells to numbers. A cell is a number, a known mark for no reading, or an error: never a guess."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.vocabulary import is_unit
from spcaccept.grouping import coded
from spcaccept.messages import Option
from spcaccept.spec.domain import Floats

MISSING = frozenset(["", "-", "--", "---", "–", "—", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none", "#nv"])
_PLAIN = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,4})?"
_EITHER_MARK = re.compile(_PLAIN.replace(r"\.", "[.,]").replace("[+-]?(", "[+−-]?(", 1))
# A number that may group its thousands, and whatever short word follows it.
NUMBER_AND_UNIT = (
    "^([+−-]?(?:[0-9][0-9.,'’ \u00a0\u202f]*[0-9]|[0-9][.,]?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?) ?([^0-9 .,]{0,6})$"
)
# Squares and fourth powers of anything larger would overflow.
_LARGEST = 1e30
_POWERS_OF_TEN = np.array([float(f"1e{power}") for power in range(-30, 31)])


@dataclass(frozen=True)
class Numbers:
    """`values` is NaN where missing. `steps` is the last decimal place written: 0.001 for 10.020.

    `units` holds any unit that follows the number. `unsure` is a cell such as 1,234 that was read as a decimal
    although nothing in the column proves it one.
    """

    values: Floats
    steps: Floats
    units: "pd.Series[str] | None"
    unsure: str | None


def is_number(text: str) -> bool:
    return _EITHER_MARK.fullmatch(text) is not None


def for_python(number: str) -> str:
    """What `is_number` allows, as Python reads it."""
    return number.replace(",", ".").replace("−", "-")


def read_numbers(
    grid: Grid, cells: "pd.Series[str]", decimal: str | None = None, groups: "pd.Series[str] | None" = None
) -> Numbers:
    """`groups` names each cell's characteristic, since sizes can be compared only within one."""
    codes, distinct = pd.factorize(cells)
    texts = pd.Series(distinct, dtype="str").str.replace("−", "-").str.removeprefix("'")
    units = None
    if texts.str.contains(r"[0-9] ?[^0-9.,]+$").any():
        parts = texts.str.extract(NUMBER_AND_UNIT)
        stated = parts[1].isin(list(filter(is_unit, parts[1].dropna().unique())))
        texts = texts.mask(stated, parts[0])
        units = coded(codes, parts[1].where(stated, ""), cells.index)
    missing = texts.str.lower().isin(MISSING).to_numpy()
    texts = texts.mask(missing, "0")

    def refuse_any(bad: "pd.Series[bool] | np.ndarray", problem: str, *, code: str, **values: object) -> None:
        grid.refuse_any(cells, np.asarray(bad)[codes], problem, code=code, **values)

    point, comma = (texts.str.contains(mark, regex=False).to_numpy() for mark in ".,")
    both = point & comma
    unsure = None
    if decimal is not None:
        mark = "," if decimal == "comma" else "."
    elif both.any():
        mark = "," if texts[both].str.contains(r",[^.]*$").all() else "."
    else:
        mark = "," if comma.sum() > point.sum() else "."
        marked = comma if mark == "," else point
        if marked.any() and texts[marked].str.fullmatch(rf"[+-]?[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}").all():
            # 1,234 is in doubt in a comma-separated file, and either mark is in doubt beside 987.
            small = marked & texts.str.match(r"[+-]?[1-9][.,]").to_numpy()
            hundreds = texts.str.fullmatch(r"[+-]?[0-9]{3}").to_numpy()[codes]
            beside = hundreds.any() if groups is None else groups.isin(groups[hundreds].unique()).to_numpy()
            grid.refuse_any(
                cells,
                marked[codes] if mark == grid.separator else small[codes] & beside,
                "{cell} could be a decimal or thousands. Say which with {point} or {comma}.",
                code="decimal-unclear",
                point=Option("decimal", value="point"),
                comma=Option("decimal", value="comma"),
            )
            unsure = texts[marked].iloc[0] if mark == "," and grid.separator != ";" else None
    other = "," if mark == "." else "."
    # The other mark can group thousands only once the decimal mark is certain.
    grouping = " '’\u00a0\u202f" + (other if decimal or both.any() else "")
    grouped = texts.str.fullmatch(rf"[+-]?[1-9][0-9]{{0,2}}(?:[{grouping}][0-9]{{3}})+(?:[{mark}][0-9]*)?")
    texts = texts.mask(grouped, texts[grouped].str.replace(f"[{grouping}]", "", regex=True))
    refuse_any(
        ~texts.str.replace(",", ".").str.fullmatch(_PLAIN),
        "{cell} is not a number. Correct it, or empty the cell if the piece was not measured.",
        code="not-a-number",
    )
    refuse_any(
        texts.str.contains(other, regex=False),
        "{cell} does not use the decimal mark {mark!r} of this column. Use one mark throughout.",
        code="decimal-mixed",
        mark=mark,
    )

    texts = texts.str.replace(",", ".").str.lower()
    values = _floats(texts) + 0.0
    refuse_any(
        np.abs(values) > _LARGEST,
        "{cell} is too large to be a reading. Correct it or empty the cell.",
        code="number-too-large",
    )
    steps = _last_places(texts)
    return Numbers(np.where(missing, np.nan, values)[codes], np.where(missing, np.nan, steps)[codes], units, unsure)


def _floats(texts: "pd.Series[str]") -> Floats:
    """Arrow rounds correctly, as Python does, so a reading equal to a limit is the same float as the limit."""
    return np.asarray(pa.array(texts.str.removeprefix("+")).cast(pa.float64()))


def _last_places(texts: "pd.Series[str]") -> Floats:
    digits, exponents = texts, np.zeros(len(texts))
    if (scaled := texts.str.contains("e", regex=False)).any():
        digits = texts.str.replace(r"e.*$", "", regex=True)
        exponents[scaled] = _floats(texts[scaled].str.replace(r"^[^e]*e", "", regex=True))
    length, point, significant = digits.str.len(), digits.str.find("."), digits.str.lstrip("-+0.")
    count = significant.str.len() - significant.str.contains(".", regex=False)
    # No gauge shows ten digits: such zeros are an exporter's padding.
    padded = (point >= 0) & (count > 9)
    length = length.mask(padded | digits.str.fullmatch(r"[-+]?0\.0{9,}"), digits.str.rstrip("0").str.len())
    places = np.where(point >= 0, length - point - 1, 0)
    powers = np.clip(exponents - places, -30, np.where(padded, 0, 30)).astype(int)
    return np.asarray(_POWERS_OF_TEN[powers + 30])
