"""The long layout: a row per reading."""

import pandas as pd

from spcaccept.formats.dates import read_dates
from spcaccept.formats.grid import Grid
from spcaccept.formats.headers import Table, find_table
from spcaccept.formats.numbers import is_number, read_numbers
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.readings import TEXTS, Delivery, complete
from spcaccept.formats.source import Source

COLUMNS = ("value", *TEXTS, "lot_size")


def read_long(source: Source, grid: Grid, options: ReadOptions) -> Delivery:
    if grid.cells.shape[1] == 1 and len(grid.cells) and is_number(grid.cells[0].iloc[0]):
        table = Table(grid, {"value": 0}, ())
    else:
        table = find_table(grid, COLUMNS, "value", options.columns)
    body = table.grid
    numbers = read_numbers(body, body.cells[table.columns["value"]], options.decimal)
    rows = pd.DataFrame({"value": numbers.values, "resolution": numbers.steps}, index=body.cells.index)
    for name, position in table.columns.items():
        if name == "value" or getattr(options, name, None) is not None:
            continue
        cells = body.cells[position]
        if name == "measured_at":
            rows[name] = read_dates(body, cells, options.date_order)
        elif name == "lot_size":
            rows[name] = _counts(body, cells)
        else:
            rows[name] = body.names(position)
    return complete(source, body, rows, options, [*source.doubts(options.encoding), *table.notices])


def _counts(grid: Grid, cells: "pd.Series[str]") -> "pd.Series[float]":
    # A count has no decimals, so a mark before three digits groups thousands.
    digits = cells.str.replace(r"[.,]00?$", "", regex=True).str.replace(
        "[., '’\u00a0\u202f]([0-9]{3})", r"\1", regex=True
    )
    sizes = pd.Series(read_numbers(grid, digits).values, index=cells.index)
    bad = (sizes < 0) | (sizes % 1 > 0) | (sizes >= 1e12)
    grid.refuse_any(cells, bad, "the lot size {cell} is not a number of pieces. Correct it or empty the cell.")
    return sizes.where(sizes > 0)
