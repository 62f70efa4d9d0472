"""Cells of text, each of which knows where it came from."""

from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np
import pandas as pd

from spcaccept.errors import InputError
from spcaccept.formats.cells.names import CONTROL, LONGEST_NAME
from spcaccept.formats.cells.vocabulary import ERROR_CELL
from spcaccept.grouping import coded, factorized
from spcaccept.messages import Message


@dataclass(frozen=True)
class Grid:
    """`cells` is indexed by line number. Its columns are 0, 1, … until they get our names. Empty rows are left out."""

    name: str
    cells: pd.DataFrame
    separator: str | None = None
    row_word: str = "line"
    # What a workbook hides or filters out: line numbers, and the positions of columns.
    hidden_lines: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()

    @classmethod
    def from_frame(cls, frame: pd.DataFrame, name: str) -> "Grid":
        """The header becomes row 0 and the data rows count from 1. An empty row is a missing reading, so it stays."""
        columns = {}
        for position, (header, column) in enumerate(frame.items()):
            codes, distinct = pd.factorize(column)
            # NumPy prints a float32 with the digits that it was given.
            texts = [
                *map(str, distinct.to_numpy() if column.dtype.kind == "f" else distinct),
                str(header),
                "",
            ]
            columns[position] = pd.array(texts, dtype="str").take(np.r_[-2, codes])
        return cls(name, trimmed(pd.DataFrame(columns)).reindex(range(len(frame) + 1), fill_value=""), row_word="row")

    def below(self, line: int) -> "Grid":
        return replace(self, cells=self.cells.loc[line + 1 :])

    def refuse(self, line: int, problem: str | Message, *, code: str) -> NoReturn:
        raise InputError(f"{self.name}, {self.row_word} {line}: " + problem, code=code)

    def refuse_any(
        self, cells: "pd.Series[str]", bad: "pd.Series[bool] | np.ndarray", problem: str, *, code: str, **values: object
    ) -> None:
        """Refuse at the first bad cell, if any. `problem` is a `Message`'s template, in which {cell} is that cell."""
        if bad.any():
            first = int(np.argmax(bad))
            self.refuse(cells.index[first], Message(problem, cell=repr(cells.iloc[first][:60]), **values), code=code)

    def refuse_errors(self, cells: "pd.Series[str]", errors: "pd.Series[bool] | np.ndarray") -> None:
        self.refuse_any(cells, errors, "{cell} is a formula's error. Correct the cell.", code="error-cell")

    def names(self, cells: "pd.Series[str]") -> "pd.Series[str]":
        """A categorical column of identifiers. They stay text: 007 is not 7, and NA is a name."""
        codes, distinct = factorized(cells)
        # A name in a spreadsheet is often wrapped by hand.
        distinct = distinct.str.replace("[ ]*[\r\n\t\u00a0]+[ ]*", " ", regex=True)
        bad = distinct.str.contains(CONTROL) | (distinct.str.len() > LONGEST_NAME)
        self.refuse_any(
            cells,
            bad.to_numpy()[codes],
            "{cell} is too long for a name, or holds a control code. Correct the cell.",
            code="bad-name",
        )
        if (errors := distinct.str.contains(ERROR_CELL)).any():
            self.refuse_errors(cells, errors.to_numpy()[codes])
        return coded(codes, distinct.str.normalize("NFC"), cells.index)


def trimmed(cells: pd.DataFrame) -> pd.DataFrame:
    """Without the space around each cell, and without empty rows. Changes `cells`, which saves a copy of all."""
    filled = np.zeros(len(cells), dtype=bool)
    for label in cells.columns:
        cells[label] = cells[label].str.strip()
        if not filled.all():
            filled |= (cells[label] != "").to_numpy()
    return cells[filled]
