"""The tables that pass between stages."""

import pandas as pd

CELL = ["lot_id", "characteristic"]


def keys_of(table: pd.DataFrame) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(table[CELL])
