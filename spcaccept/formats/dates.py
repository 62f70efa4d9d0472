"""Cells to times, as ISO text. A time with a zone becomes UTC; one without stays as written."""

import re
from datetime import datetime

import numpy as np
import pandas as pd
from dateutil import parser

from spcaccept.formats.grid import Grid
from spcaccept.formats.numbers import MISSING

_NUMERIC = r"^([0-9]{1,2})([./-])([0-9]{1,2})[./-]([0-9]{4}|[0-9]{2})(?:[ ,/T]+(.*))?$"


def read_dates(grid: Grid, cells: "pd.Series[str]", order: str | None = None) -> "pd.Series[str]":
    """Empty where missing. Whether the day or the month comes first is settled by the whole column."""
    codes, distinct = pd.factorize(cells)
    texts = pd.Series(distinct)
    missing = texts.str.lower().isin(MISSING)
    year_first = texts.str.match(r"[0-9]{4}[-/.]?[0-9]{1,2}[-/.]?[0-9]")
    times = pd.to_datetime(texts.where(year_first), format="ISO8601", errors="coerce", utc=True)
    rest = texts[times.isna() & ~missing]

    parts = rest.str.extract(_NUMERIC).dropna(subset=[0])
    if len(parts):
        first, second = parts[0].astype(int), parts[2].astype(int)
        if order is None and (first > 12).any() != (second > 12).any():
            order = "dmy" if (first > 12).any() else "mdy"
        # Nobody writes the month first with dots.
        if order is None and not (parts[1] == ".").all():
            grid.refuse_any(
                cells,
                np.isin(codes, parts.index[first != second]),
                "{cell} could have the day or the month first. Give --date-order dmy or --date-order mdy.",
            )
        day, month = (parts[2], parts[0]) if order == "mdy" else (parts[0], parts[2])
        year = parts[3].where(parts[3].str.len() == 4, np.where(parts[3] < "70", "20", "19") + parts[3])
        # Unlike dateutil, this format never swaps a day and a month to make them fit.
        days = pd.to_datetime(year + "-" + month + "-" + day, format="%Y-%m-%d", errors="coerce")
        rest = rest.copy()
        rest[parts.index] = (days.dt.strftime("%Y-%m-%d") + " " + parts[4].fillna("")).fillna("?")

    iso = times.dt.tz_localize(None).dt.floor("s").to_numpy().astype("datetime64[s]")
    iso[rest.index] = np.array([_spelt_out(text) for text in rest], dtype="datetime64[s]")
    plausible = (iso >= np.datetime64("1900")) & (iso < np.datetime64("2200"))
    grid.refuse_any(
        cells,
        (~plausible & ~missing.to_numpy())[codes],
        "{cell} is not a date. Write it as 2026-03-31 14:05, or leave the column out with --column measured_at=",
    )
    return pd.Series(pd.array(np.where(plausible, iso.astype(str), ""), dtype="str").take(codes), index=cells.index)


def _spelt_out(text: str) -> datetime | None:
    """A date that has a month's name or starts with its year. None unless it gives year, month and day."""
    if not re.search(r"^[0-9]{4}|[A-Za-z]{3}", text):
        return None
    try:
        one, other = (parser.parse(text, default=datetime(year, year % 9, year % 9)) for year in (2000, 2004))
    except (ValueError, OverflowError):
        return None
    offset = one.utcoffset()
    return None if one != other else (one - offset if offset else one).replace(tzinfo=None, microsecond=0)
