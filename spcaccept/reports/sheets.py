"""Tables for spreadsheets."""

from codecs import BOM_UTF8
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute

_ROWS_AT_ONCE = 100_000


def to_csv(table: pd.DataFrame, *, header: bool = True, marked: bool = False) -> bytes:
    """In UTF-8, which Excel knows only if it is `marked`.

    Text that a spreadsheet would run as a formula gets an apostrophe in front.
    """
    pieces = [BOM_UTF8] if marked else []
    if header:
        pieces.append(",".join(_texts(pa.array(table.columns, pa.large_string())).to_pylist()).encode() + b"\n")
    pieces += (_lines(table.iloc[start : start + _ROWS_AT_ONCE]) for start in range(0, len(table), _ROWS_AT_ONCE))
    return b"".join(pieces)


def _lines(table: pd.DataFrame) -> bytes:
    """Arrow writes a float's shortest exact digits, and joins cells, several times faster than Python or pandas."""
    lines = _joined(*(_cells(column) for _, column in table.items()), between=",")
    # A lone empty cell must not pass for an empty line.
    return "".join((line or '""') + "\n" for line in lines.to_pylist()).encode()


def _cells(column: "pd.Series[Any]") -> pa.Array:
    if column.dtype == np.float64:
        texts = pa.array(column, from_pandas=True).cast(pa.large_string())
        if not (column.to_numpy() == np.floor(column.to_numpy())).any():
            return texts
        return compute.if_else(compute.match_substring_regex(texts, "^-?[0-9]+$"), _joined(texts, ".0"), texts)
    texts = pa.array(column.astype("str"), pa.large_string())
    if column.dtype.kind in "iub":
        return texts
    # Most columns have only a few different texts.
    distinct = compute.unique(texts)
    return _texts(distinct).take(compute.index_in(texts, distinct))


def _texts(texts: pa.Array) -> pa.Array:
    texts = compute.if_else(compute.match_substring_regex(texts, r"^[=+\-@\t\r]"), _joined("'", texts), texts)
    quoted = _joined('"', compute.replace_substring(texts, '"', '""'), '"')
    return compute.if_else(compute.match_substring_regex(texts, r'[",\r\n]'), quoted, texts)


def _joined(*pieces: pa.Array | str, between: str = "") -> pa.Array:
    texts = (pa.scalar(piece, pa.large_string()) if isinstance(piece, str) else piece for piece in (*pieces, between))
    return compute.binary_join_element_wise(*texts, null_handling="replace")
