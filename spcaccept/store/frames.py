"""Queries as tables, in which NULL is the empty text or NaN."""

from collections.abc import Callable, Collection
from typing import Any

import pandas as pd
from sqlalchemy import Boolean, Double, Select, Text

from spcaccept.store.engine import Transaction

# Well under either database's limit on parameters.
_BATCH = 5000


def frame_of(tx: Transaction, query: Select[*tuple[Any, ...]]) -> pd.DataFrame:
    frame = pd.DataFrame(tx.execute(query).all(), columns=query.selected_columns.keys())
    for name, column in query.selected_columns.items():
        if isinstance(column.type, Text):
            frame[name] = frame[name].astype("str").fillna("")
        elif isinstance(column.type, Boolean):
            frame[name] = frame[name].astype(bool)
        else:
            frame[name] = frame[name].astype(float if isinstance(column.type, Double) or frame[name].hasnans else int)
    return frame


def batched(
    tx: Transaction, keys: Collection[Any], query: Callable[[list[Any]], Select[*tuple[Any, ...]]]
) -> pd.DataFrame:
    ordered = sorted(pd.Index(list(keys)).tolist())
    starts = range(0, max(len(ordered), 1), _BATCH)
    return pd.concat([frame_of(tx, query(ordered[i : i + _BATCH])) for i in starts], ignore_index=True)
