"""Tables for spreadsheets."""

import re

import pandas as pd

_FORMULA = r"[=+\-@\t\r]"


def to_csv(table: pd.DataFrame, *, header: bool = True) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    texts = table.select_dtypes(include=["str", "object"])
    safe = {name: column.mask(column.str.match(_FORMULA), "'" + column) for name, column in texts.items()}
    table = table.assign(**{str(name): column for name, column in safe.items()})
    names = ["'" * bool(re.match(_FORMULA, name)) + name for name in table.columns]
    return table.to_csv(index=False, header=names if header else False, lineterminator="\n")
