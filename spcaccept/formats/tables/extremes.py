"""Columns and rows called Min and Max. They may be limits, a summary, or what was measured on one piece."""

import numpy as np
import pandas as pd

from spcaccept.errors import CalloutError
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.numbers import is_number
from spcaccept.formats.tables.columns import Table
from spcaccept.spec.callout import piece_span
from spcaccept.spec.parse import parse_callout

# For each end: its headers, the limit that it may be, the other ways to give that limit, and its direction.
_ENDS = {
    "lowest": (words.LEAST, "lower", ("lower", "minus", "tolerance", "callout"), -1),
    "highest": (words.MOST, "upper", ("upper", "plus", "tolerance", "callout"), 1),
}


def roughly(cells: "pd.Series[str]") -> "pd.Series[float]":
    """The cells that are plain numbers, and NaN for the others."""
    return pd.to_numeric(cells.str.replace(",", ".").str.replace("−", "-"), errors="coerce").astype(float)


def end_columns(table: Table) -> dict[str, int]:
    """The positions of the columns that are, or may be, the lowest and the highest."""
    found = {
        end: position
        for end, (keys, *_) in _ENDS.items()
        for position in table.spare[::-1]
        if words.key_of(table.names[position]) in keys
    }
    return found | {end: table.roles[end] for end in _ENDS if end in table.roles}


def take_min_and_max(table: Table, readings: list[int]) -> None:
    """Give them their roles. Before the readings they are limits, unless the table gives its limits otherwise."""
    for end, position in end_columns(table).items():
        _, limit, rivals, sign = _ENDS[end]
        if end in table.roles or position in readings or _is_summary(table, position, readings, sign):
            continue
        limited = _gives_limits(table, rivals)
        if position < readings[0] and not limited.any() and limit not in table.roles:
            table.assign(limit, position)
            continue
        table.assign(end, position)
        table.open_ends[end] = limited
        if position < readings[0] and limit not in table.roles and not limited.all():
            table.limits_in_part[limit] = table[position].mask(limited, "")


def _gives_limits(table: Table, roles: tuple[str, ...]) -> "pd.Series[bool]":
    """The rows that have a limit under any of these. A bare number under Specification is only a nominal."""
    given = pd.Series(False, table.grid.cells.index)
    for role in table.roles.keys() & set(roles):
        cells = table[table.roles[role]]
        stated = [cell for cell in cells.unique() if any(map(str.isdigit, cell))]
        given |= cells.isin([cell for cell in stated if role != "callout" or not is_number(cell.lstrip("Øø⌀R "))])
    return given


def _is_summary(table: Table, position: int, readings: list[int], sign: int) -> bool:
    """Whether it is just the smallest or the largest reading of its row, or of its lot."""
    extreme = pd.DataFrame({p: sign * roughly(table[p]) for p in readings}).max(axis=1)
    if len(readings) == 1:
        lots = [table[table.roles[name]] for name in ("lot", "characteristic") if name in table.roles]
        extreme = extreme.groupby(lots or np.zeros(len(extreme))).transform("max")
    stated = roughly(table[position])
    return bool(((sign * extreme == stated) | (extreme.isna() & stated.isna())).all())


def settle_ends(table: Table, rows: pd.DataFrame, pieces: int) -> pd.DataFrame:
    """Of unfolded rows with their callouts, empty the ends that are limits, and mark those that are `unsure`.

    Ends under a plain Min and Max were measured if they lie on both sides of the one reading in their row, and the
    file either has other limits or gives each piece its own.
    """
    if not table.open_ends:
        return rows
    ends = {end: roughly(rows[end]).to_numpy() if end in rows else np.full(len(rows), np.nan) for end in _ENDS}
    callouts = rows["callout"] if "callout" in rows else rows["value"].str[:0]
    spans = {callout: _span(callout) for callout in callouts.unique()}
    limits = np.array([spans[callout] for callout in callouts]).T
    same = [np.isclose(end, limit, rtol=1e-12, atol=0) for end, limit in zip(ends.values(), limits, strict=True)]
    # A runout's Min is 0 where its Max is the limit.
    idle = [np.isnan(end) | ((end == 0) & np.isinf(limit)) for end, limit in zip(ends.values(), limits, strict=True)]
    are_limits = (same[0] | idle[0]) & (same[1] | idle[1])

    value = roughly(rows["value"]).to_numpy()
    around = ~(ends["lowest"] > value) & ~(ends["highest"] < value)
    names = rows.get("characteristic", callouts.str[:0]).to_numpy()
    varying = (pd.DataFrame(ends).groupby(names).transform("nunique") > 1).any(axis=1).to_numpy()
    limited = pd.concat(table.open_ends.values(), axis=1).any(axis=1).reindex(rows.index, fill_value=False).to_numpy()
    measured = around & (limited | varying) & (pieces == 1) & (table.only_ends | ~np.isnan(value))
    blanked = {end: rows[end].mask(are_limits | np.isnan(ends[end]), "") for end in table.open_ends}
    return rows.assign(**blanked, unsure=pd.array(np.where(measured | are_limits, "", "1"), dtype="str"))


def with_end_rows(table: Table, rows: pd.DataFrame, readings: list[int]) -> pd.DataFrame:
    """A row called Min or Max that goes beyond its column is no summary of it. Its ends are `unsure`."""
    if not table.end_rows or "characteristic" in table.roles or {"lowest", "highest"} & set(rows):
        return rows
    ends = {end: np.full(len(rows), "", dtype=object) for end in _ENDS}
    for end, row in table.end_rows:
        sign = _ENDS[end][3]
        for place, position in enumerate(readings):
            values, stated = sign * roughly(table[position]), sign * roughly(pd.Series([row[position]])).iloc[0]
            if stated > values.max():
                ends[end][int(np.nanargmax(values)) * len(readings) + place] = row[position]
    unsure = np.where((ends["lowest"] != "") | (ends["highest"] != ""), "1", "")
    if not (unsure != "").any():
        return rows
    return rows.assign(**{name: pd.array(cells, dtype="str") for name, cells in {**ends, "unsure": unsure}.items()})


def _span(callout: str) -> tuple[float, float]:
    try:
        return piece_span(parse_callout(callout))
    except CalloutError:
        return -np.inf, np.inf
