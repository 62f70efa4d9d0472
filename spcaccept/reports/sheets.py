"""Tables for spreadsheets."""

import csv
import io
import re
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

_FORMULA = r"[=+\-@\t\r]"


def _cells(column: "pd.Series[Any]") -> list[object]:
    """Arrow writes a float's shortest exact digits several times faster than Python or pandas."""
    if column.dtype == np.float64:
        texts = pd.Series(pd.array(pa.array(column, from_pandas=True).cast(pa.large_string()), dtype="str"))
        column = texts.mask(texts.str.fullmatch("-?[0-9]+"), texts + ".0") if (column % 1 == 0).any() else texts
    return list(np.where(column.isna(), np.array(""), column.to_numpy(dtype=object)).tolist())


def to_csv(table: pd.DataFrame, *, header: bool = True) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    texts = table.select_dtypes(include=["str", "object"])
    safe = {name: column.mask(column.str.match(_FORMULA), "'" + column) for name, column in texts.items()}
    table = table.assign(**{str(name): column for name, column in safe.items()})
    names = ["'" * bool(re.match(_FORMULA, name)) + name for name in table.columns]
    columns = (_cells(column) for _, column in table.items())
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerows([names] * header)
    writer.writerows(zip(*columns, strict=True))
    return out.getvalue()
