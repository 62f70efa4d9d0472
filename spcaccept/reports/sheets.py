"""Tables for spreadsheets."""

import pandas as pd


def to_csv(table: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    texts = table.select_dtypes(include=["str", "object"])
    safe = {name: column.mask(column.str.match(r"[=+\-@\t\r]"), "'" + column) for name, column in texts.items()}
    return table.assign(**{str(name): column for name, column in safe.items()}).to_csv(index=False, lineterminator="\n")
