"""The one table of readings that every format gives."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spcaccept.errors import Notice
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.names import CONTROL, LONGEST_NAME
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source
from spcaccept.messages import Message
from spcaccept.shapes import COUNT, NUMBER, TEXT, Shape
from spcaccept.spec import units

LOT = ["part", "supplier", "lot"]
# What a file may say of one reading besides its value.
DETAILS = ["measured_at", "serial", "subgroup", "operator", "gauge", "cavity"]
TEXTS = [*LOT, "characteristic", "unit", *DETAILS]
# The status of a reading whose whole piece the file fails, perhaps for another characteristic.
PIECE_FAIL = "piece-fail"
# Columns that a table of readings has only if some row needs them. They are NaN in the other rows.
EXTRAS = {
    "is_check": NUMBER,  # 1 for a pass-or-fail result. Its value is then 0 for a pass and 1 for a failure.
    "lowest": NUMBER,  # The least and the greatest that were measured on this piece, as on an oval bore.
    "highest": NUMBER,
    "unsure": NUMBER,  # 1 where those two may be something else, such as limits.
    "hidden": NUMBER,  # 1 where a workbook hides the reading.
    "same_piece": NUMBER,  # What the user said of equal serials: 1 if they are one piece, 0 if they are not.
}

# A row per reading, in the file's order. A row without a value is a piece that was not measured.
FileReadings = Annotated[
    pd.DataFrame,
    Shape(
        {
            **dict.fromkeys(TEXTS, TEXT),
            "status": TEXT,  # pass, fail or `PIECE_FAIL`, as the file says.
            "value": NUMBER,
            "resolution": NUMBER,
            "lot_size": NUMBER,
            "line": COUNT,
        },
        # `beyond` is 1 for a reading outside the limits that the file itself gives it.
        optional={**EXTRAS, "beyond": NUMBER},
    ),
]
# A row for each different set of limits that a file gives. It has either a callout or a problem.
FileLimits = Annotated[
    pd.DataFrame,
    Shape({**dict.fromkeys(("part", "characteristic", "unit", "callout", "limits_problem"), TEXT), "line": COUNT}),
]


def marked(readings: pd.DataFrame, extra: str) -> NDArray[np.bool_]:
    """The rows that have a 1 in one of the `EXTRAS`."""
    return readings[extra].to_numpy() == 1 if extra in readings else np.zeros(len(readings), dtype=bool)


UnjudgedCode = Literal[
    "unreadable",  # It has limits, or may be a reading, and cannot be read.
    "unknown-word",  # A word among pass-or-fail results that is neither.
    "unclear-words",  # Results such as yes and no, which do not say which is good.
    "file-fails",  # The file fails something, and gives no reading for it.
    "hidden-sheet",  # A sheet that was not read, and may have readings of the lot.
    "unused",  # Nothing suggests that it bears on conformity. It is listed, and holds no lot.
]


@dataclass(frozen=True)
class Unjudged:
    """Something in a file that gave no reading. Unless it is `unused`, it holds the lots that it belongs to."""

    code: UnjudgedCode
    name: str  # The characteristic or column, as the file calls it, or the empty text.
    message: str = ""  # What the file has there. It goes on the record, so it names no option.
    # Where it stands. It belongs to the lots that have a row on these lines, or if none has, to all of the file's.
    lines: tuple[int, ...] = ()
    # A reading that the file leaves out, and its unit. With one, this holds a lot only if that is outside our limits.
    reading: tuple[float, str] | None = None


@dataclass(frozen=True)
class Draft:
    """What a reader makes of a file or a sheet: a row per reading, still as text.

    The grid has the column value, and any of `TEXTS` and of these, which are empty where they do not apply:

    - lot_size, and the file's limits as callout, limits_unit and limits_problem;
    - decimals (the places that the gauge shows), or step (its resolution, in the reading's unit);
    - status, the file's own verdict on the reading: a word such as OK or FAIL, or `PIECE_FAIL`;
    - check, for a characteristic that is not measured: pass, fail, or any other text for a piece without a result;
    - own_name, for a check that keeps its name even where the user names the file's one characteristic;
    - lowest and highest, as in `EXTRAS`, and unsure and hidden, in which any text is a 1.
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
    options: ReadOptions  # Those that it was read with.
    row_word: str  # What a place in this file is called: line, row or id.
    notices: tuple[Notice, ...]

    @property
    def unused(self) -> list[str]:
        """The names of what the file has that gave no readings."""
        names = (re.sub(CONTROL, " ", one.name)[:LONGEST_NAME] for one in self.unjudged if one.reading is None)
        return list(dict.fromkeys(filter(None, names)))

    @property
    def is_one_bare_piece(self) -> bool:
        """One reading of each characteristic, with no serial or time: the next piece's file may be the very same."""
        bare = (self.readings[["serial", "measured_at"]] == "").all(axis=None)
        return bool(bare and not self.readings.duplicated([*LOT, "characteristic"]).any())


def outside(readings: pd.DataFrame, lower: float, upper: float, by: Decimal = Decimal(1)) -> NDArray[np.bool_]:
    """The readings that are outside these limits, once scaled `by` a factor. Their measured ends count too."""
    found = np.zeros(len(readings), dtype=bool)
    for name in ("value", "lowest", "highest"):
        if name in readings:
            values = units.scaled(readings[name].to_numpy(dtype=float), by)
            found |= ((values < lower) | (values > upper)) & (name == "value" or ~marked(readings, "unsure"))
    return found & ~marked(readings, "is_check")
