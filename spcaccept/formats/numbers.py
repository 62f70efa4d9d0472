"""Cells to numbers. A cell is a number, a known mark for no reading, or an error: never a guess."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spcaccept.formats.grid import Grid
from spcaccept.spec.domain import Floats

MISSING = frozenset(["", "-", "--", "---", "–", "—", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none", "#nv"])
_PLAIN = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,4})?"
_EITHER_MARK = re.compile(_PLAIN.replace(r"\.", "[.,]").replace("[+-]?(", "[+−-]?(", 1))
# Squares and fourth powers of anything larger would overflow.
_LARGEST = 1e30


@dataclass(frozen=True)
class Numbers:
    """`values` is NaN where missing. `steps` is the last decimal place written: 0.001 for 10.020."""

    values: Floats
    steps: Floats


def is_number(text: str) -> bool:
    return _EITHER_MARK.fullmatch(text) is not None


def read_numbers(grid: Grid, cells: "pd.Series[str]", decimal: str | None = None) -> Numbers:
    codes, distinct = pd.factorize(cells)
    texts = pd.Series(distinct).str.replace("−", "-")
    missing = texts.str.lower().isin(MISSING).to_numpy()
    texts = texts.mask(missing, "0")

    def refuse_any(bad: "pd.Series[bool] | np.ndarray", problem: str) -> None:
        grid.refuse_any(cells, np.asarray(bad)[codes], problem)

    point, comma = (texts.str.contains(mark, regex=False).to_numpy() for mark in ".,")
    both = point & comma
    if decimal is not None:
        mark = "," if decimal == "comma" else "."
    elif both.any():
        mark = "," if texts[both].str.contains(r",[^.]*$").all() else "."
    else:
        mark = "," if comma.sum() > point.sum() else "."
        refuse_any(
            _might_be_thousands(texts[~missing], mark, grid.separator).reindex(texts.index, fill_value=False),
            "{cell} could be a decimal or thousands. Say which mark is decimal: --decimal point or --decimal comma.",
        )
    other = "," if mark == "." else "."
    # The other mark can group thousands only once the decimal mark is certain.
    grouping = " '’\u00a0\u202f" + (other if decimal or both.any() else "")
    grouped = texts.str.fullmatch(rf"[+-]?[1-9][0-9]{{0,2}}(?:[{grouping}][0-9]{{3}})+(?:[{mark}][0-9]*)?")
    texts = texts.mask(grouped, texts[grouped].str.replace(f"[{grouping}]", "", regex=True))
    refuse_any(
        ~texts.str.replace(",", ".").str.fullmatch(_PLAIN),
        "{cell} is not a number. Correct it, or empty the cell if the piece was not measured.",
    )
    refuse_any(
        texts.str.contains(other, regex=False),
        f"{{cell}} does not use the decimal mark {mark!r} of this column. Use one mark throughout.",
    )

    texts = texts.str.replace(",", ".").str.lower()
    # Python's float() rounds correctly, so a reading equal to a limit is the same float as the limit.
    values = texts.to_numpy(dtype=object).astype(float) + 0.0
    refuse_any(np.abs(values) > _LARGEST, "{cell} is too large to be a reading. Correct it or empty the cell.")
    places = texts.str.replace(r"^[^.]*$|^[^.]*\.|e.*$", "", regex=True).str.len().to_numpy(dtype=float)
    exponents = texts.str.replace(r"^[^e]*e?", "", regex=True).replace("", "0").astype(float).to_numpy()
    powers, index = np.unique(np.clip(exponents - places, -30, 30), return_inverse=True)
    steps = np.array([float(f"1e{power:.0f}") for power in powers])[index]
    return Numbers(np.where(missing, np.nan, values)[codes], np.where(missing, np.nan, steps)[codes])


def _might_be_thousands(texts: "pd.Series[str]", mark: str, separator: str | None) -> "pd.Series[bool]":
    """1,234 is in doubt in a comma-separated file, and either mark is in doubt beside 987."""
    marked = texts.str.contains(mark, regex=False)
    alike = texts[marked].str.fullmatch(rf"[+-]?[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}").all()
    small = texts[marked].str.fullmatch(rf"[+-]?[1-9][{mark}].*").all()
    return marked & bool(alike and (mark == separator or (small and texts.str.fullmatch(r"[+-]?[0-9]{3}").any())))
