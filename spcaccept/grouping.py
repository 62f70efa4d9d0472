"""Equal rows of long tables. They mostly come in runs, so only the first row of each run is hashed."""

from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import union_categoricals

Codes = NDArray[np.signedinteger[Any]]


@dataclass(frozen=True)
class Groups:
    """`of` gives each row's group, and `heads` each group's first row. Groups count from 0 in the order they come."""

    of: Codes
    heads: Codes

    @property
    def first(self) -> NDArray[np.bool_]:
        """`heads` as a mask, by which Arrow picks rows without joining its chunks first."""
        first = np.zeros(len(self.of), dtype=bool)
        first[self.heads] = True
        return first

    def reduced(self, function: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        """One value for each group, by a function such as np.fmin that a repeated value does not change."""
        found = values[self.heads]
        function.at(found, self.of, values)
        return found


def groups(column: "pd.Series[Any]", *others: "pd.Series[Any]") -> Groups:
    """Of the rows that are equal in all these columns, none of which has a missing value."""
    arrays, starts = [], np.zeros(len(column), dtype=bool)
    for array in map(_comparable, (column, *others)):
        if (changes := array[1:] != array[:-1]).any():
            arrays.append(array)
            starts[1:] |= changes
    starts[:1] = True
    in_runs = 4 * np.count_nonzero(starts) < len(starts)
    key = np.zeros(np.count_nonzero(starts) if in_runs else len(starts), dtype=np.int32)
    for number, array in enumerate(arrays):
        codes = pd.factorize(array[starts] if in_runs else array)[0]
        if number:
            codes *= int(key.max()) + 1
            codes += key
            codes = pd.factorize(codes)[0]
        key = codes.astype(np.int32)
    heads = np.flatnonzero(np.diff(np.maximum.accumulate(key), prepend=np.int32(-1)))
    if not in_runs:
        return Groups(key, heads)
    runs = np.flatnonzero(starts)
    return Groups(np.repeat(key, np.diff(runs, append=len(starts))), runs[heads])


def _comparable(column: "pd.Series[Any]") -> Any:
    if isinstance(column.array, pd.Categorical):
        return column.array.codes
    return column.array if isinstance(column.dtype, pd.StringDtype) else column.to_numpy()


def groups_by(table: pd.DataFrame, names: list[str]) -> Groups:
    return groups(*(table[name] for name in names))


def distinct_rows(table: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """These columns of the first row of each group."""
    return as_text(table[names].iloc[groups_by(table, names).heads])


def factorized(cells: "pd.Series[str]") -> tuple[Codes, "pd.Series[str]"]:
    """Each cell's code, and the text of each code."""
    found = groups(cells)
    return found.of, pd.Series(cells.array[found.first]).astype("str")


def coded(codes: Codes, texts: "pd.Series[str] | list[str]", index: pd.Index) -> "pd.Series[str]":
    """A categorical column, which takes a byte or two for each row. `texts` may repeat."""
    same, distinct = pd.Index(texts, dtype="str").factorize()
    codes = codes if len(distinct) == len(same) else same[codes]
    return pd.Series(pd.Categorical.from_codes(cast(Any, codes), pd.Index(distinct), validate=False), index, copy=False)


def constant(text: str, index: pd.Index) -> "pd.Series[str]":
    return coded(np.zeros(len(index), dtype=np.int8), [text], index)


def renamed(cells: "pd.Series[str]", old: str | None, new: str) -> "pd.Series[str]":
    """Works on a categorical column, which takes no text that it does not have yet."""
    codes, texts = factorized(cells)
    return coded(codes, texts.mask(texts == old, new), cells.index)


def stacked(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """One under the other. Left to itself, pandas would spell out the columns whose categories differ."""
    if len(tables) == 1:
        return tables[0]
    names = _categorical(tables[0])
    joined = {name: union_categoricals([table[name] for table in tables]) for name in names}
    return pd.concat([table.drop(columns=names) for table in tables], ignore_index=True).assign(**joined)


def _categorical(table: pd.DataFrame) -> list[str]:
    return [str(name) for name, kind in table.dtypes.items() if isinstance(kind, pd.CategoricalDtype)]


def as_text(table: pd.DataFrame) -> pd.DataFrame:
    """With plain text in place of categorical columns, so that they sort, join and change as any other."""
    return table.assign(**{name: _spelt(table[name]) for name in _categorical(table)})


def _spelt(cells: "pd.Series[str]") -> "pd.Series[str]":
    texts = cells.cat.categories.array.take(_comparable(cells))
    return pd.Series(texts, cells.index, dtype="str")
