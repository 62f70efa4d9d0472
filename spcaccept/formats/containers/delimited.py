"""Text with a row per line: CSV with any usual separator, or columns set off by spaces."""

import io
import re
from collections import Counter
from itertools import islice
from operator import methodcaller

import numpy as np
import pandas as pd

from spcaccept.errors import InputError
from spcaccept.formats import size_limits
from spcaccept.formats.cells.grid import Grid, trimmed
from spcaccept.formats.cells.numbers import NUMBER_AND_UNIT, is_number
from spcaccept.formats.cells.vocabulary import is_unit
from spcaccept.formats.containers.delimited_arrow import read_even_rows

SPACES = " "
# The comma comes last, since it is also a decimal mark.
_SEPARATORS = "\t;|,"


def read_delimited(name: str, content: bytes) -> Grid:
    """From UTF-8 whose lines end in \\n."""
    if b'"' in content and b'="' in content:
        # A spreadsheet keeps 007 as text when it is written ="007".
        content = re.sub(rb'(?m)(^|[,;\t])=(?=")', rb"\1", content)
    first = _first_lines(content)
    separator = _separator([line for line in first if line.strip()])
    if separator is not None and separator != SPACES:
        cells = read_even_rows(content, separator, first[0].count(separator) + 1)
        if cells is not None:
            return Grid(name, trimmed(cells), separator)
    return _read_any_rows(name, content.decode().rstrip(), separator)


def _first_lines(content: bytes) -> list[str]:
    lines = io.BytesIO(content)
    text = b"".join(islice(lines, 300)).decode()
    return (text if lines.read(1) else text.rstrip()).split("\n")


def _read_any_rows(name: str, text: str, separator: str | None) -> Grid:
    if not text:
        raise InputError(f"{name}: the file is empty, so it has no readings. Export it again.", code="no-readings")
    lines = text.split("\n")
    # Told the widest row, pandas neither drops cells from a long row nor turns them into an index.
    if separator == SPACES:
        width = max(map(len, map(str.split, lines)))
    else:
        width = 1 + max(map(methodcaller("count", separator or "\t"), lines))
    if width > size_limits.COLUMNS or width * len(lines) > size_limits.CELLS:
        raise InputError(
            f"{name}: {len(lines):,} lines of up to {width:,} cells are past the limit of {size_limits.COLUMNS:,} "
            f"columns or {size_limits.CELLS:,} cells. Split the file.",
            code="file-too-large",
        )
    if '"' in text and any(line.count('"') % 2 for line in lines):
        # A cell with a line break in it hides part of its row from the count.
        width += 16
    try:
        cells = pd.read_csv(
            io.StringIO(text),
            sep=r"\s+" if separator == SPACES else separator or "\t",
            names=range(width),
            header=None,
            index_col=False,
            dtype="str",
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError:
        line = next((i for i, line in enumerate(lines, 1) if line.count('"') % 2), 1)
        raise InputError(
            f"{name}, line {line}: a quote is never closed. Close it or remove it.", code="open-quote"
        ) from None

    breaks = np.zeros(len(cells), dtype=int)
    if len(cells) != len(lines):
        breaks = sum((column.str.count("\n").to_numpy() for _, column in cells.items()), breaks)
    cells.index = pd.Index(np.arange(1, len(cells) + 1) + np.cumsum(breaks) - breaks)
    grid = Grid(name, trimmed(cells.copy(deep=False)), separator)
    if breaks.any():
        _refuse_swallowed_rows(grid, cells[breaks > 0], lines)
    return grid


def _refuse_swallowed_rows(grid: Grid, broken: pd.DataFrame, lines: list[str]) -> None:
    """Two stray quotes, such as ditto marks, make one cell of all that lies between them."""
    mark = grid.separator or "\t"
    per_row = 0 if mark == SPACES else np.median([line.count(mark) for line in lines if line.strip()])
    for _, column in broken.items():
        swallows = column.map(lambda cell: "\n" in cell and cell.count(mark) >= per_row)
        grid.refuse_any(
            column, swallows, "the quoted cell {cell} takes in the next row. Remove the stray quote.", code="open-quote"
        )


def _separator(lines: list[str]) -> str | None:
    """The separator that splits most lines alike; None for a single column."""
    bare = [re.sub(r'"[^"]*"', lambda quoted: "0" if is_number(quoted[0][1:-1]) else "x", line) for line in lines]
    scores: dict[str | None, int] = {None: sum(map(_is_one_reading, bare))}
    for separator in _SEPARATORS:
        counts = Counter(count for line in bare if (count := line.count(separator)))
        scores[separator] = max(counts.values(), default=0)
    scores[SPACES] = sum(len(cells) > 1 and any(map(is_number, cells)) for cells in map(str.split, bare))
    # Commas that only ever stand between digits are decimal marks.
    if not any(re.search(r"(?<!\d),|,(?!\d)", line) for line in bare):
        scores[","] = 0
    return max(scores, key=lambda separator: scores[separator])


def _is_one_reading(line: str) -> bool:
    match = re.fullmatch(NUMBER_AND_UNIT, line.strip())
    return match is not None and is_number(match[1]) and (not match[2] or is_unit(match[2]))
