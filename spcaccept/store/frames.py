"""Queries as tables, in which NULL is the empty text or NaN."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd
from sqlalchemy import Boolean, ColumnElement, Double, Select, Text

from spcaccept.store.engine import Transaction

# Well under either database's limit on parameters.
_BATCH = 5000


def frame_of(tx: Transaction, query: Select[*tuple[Any, ...]]) -> pd.DataFrame:
    rows = tx.execute(query).all()
    cells = zip(*rows, strict=True) if rows else [()] * len(query.selected_columns)
    columns = zip(query.selected_columns.items(), cells, strict=True)
    return pd.DataFrame({name: _array(column.type, values) for (name, column), values in columns}, copy=False)


def _array(kind: object, values: Sequence[Any]) -> Any:
    if isinstance(kind, Text):
        return pd.array([value or "" for value in values], dtype="str")
    if isinstance(kind, Boolean):
        return np.array(values, dtype=bool)
    return np.array(values, dtype=float if isinstance(kind, Double) or None in values else np.int64)


def batched(
    tx: Transaction, keys: Collection[Any], query: Callable[[list[Any]], Select[*tuple[Any, ...]]]
) -> pd.DataFrame:
    ordered = sorted(pd.Index(list(keys)).tolist())
    starts = range(0, max(len(ordered), 1), _BATCH)
    frames = [frame_of(tx, query(ordered[i : i + _BATCH])) for i in starts]
    return frames[0] if len(frames) == 1 else pd.concat(frames, ignore_index=True)


def of_ids(
    tx: Transaction, query: Select[*tuple[Any, ...]], column: ColumnElement[int], ids: Collection[int]
) -> pd.DataFrame:
    """The query's rows for these ids. An import's new lots have consecutive ones, which take just two parameters."""
    ordered = pd.Index(list(ids)).unique().sort_values().tolist()
    if len(ordered) > 1 and ordered[-1] - ordered[0] == len(ordered) - 1:
        return frame_of(tx, query.where(column.between(ordered[0], ordered[-1])))
    return batched(tx, ordered, lambda some: query.where(column.in_(some)))
