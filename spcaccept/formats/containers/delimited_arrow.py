"""Arrow reads, many times faster and with no copy of the text, a table that has as many cells on every line."""

import pandas as pd
import pyarrow as pa
from pyarrow import compute, csv

from spcaccept.formats import size_limits


def read_even_rows(content: bytes, separator: str, width: int) -> pd.DataFrame | None:
    """From UTF-8, indexed by line. None unless the general reader would give the same cells."""
    end = len(content) - len(tail := content[-1000:]) + len(tail.rstrip(b"\n"))
    names, lines = list(map(str, range(width))), content.count(b"\n", 0, end) + 1
    quotes = content.count(b'"') if b'"' in content else 0
    if quotes % 2 or width > size_limits.COLUMNS or width * lines > size_limits.CELLS:
        return None
    try:
        table = csv.read_csv(
            pa.BufferReader(pa.py_buffer(content)[:end]),
            csv.ReadOptions(column_names=names),
            csv.ParseOptions(delimiter=separator, ignore_empty_lines=False, newlines_in_values=bool(quotes)),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        return None
    # A quote that is left in a cell may be a stray one, and a line break hides a line.
    if len(table) != lines or (quotes and any(map(_has_quote, table.columns))):
        return None
    columns = {position: pd.array(column, dtype="str") for position, column in enumerate(table.columns)}
    return pd.DataFrame(columns, pd.RangeIndex(1, lines + 1), copy=False)


def _has_quote(column: pa.ChunkedArray) -> bool:
    return bool(compute.any(compute.match_substring(column, '"')).as_py())
