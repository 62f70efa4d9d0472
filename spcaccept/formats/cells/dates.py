"""Cells to times, as ISO text. A time with a zone becomes UTC; one without stays as written."""

import re
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from dateutil import parser

from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.numbers import MISSING
from spcaccept.grouping import coded, factorized
from spcaccept.messages import Option

_NUMERIC = r"^([0-9]{1,2})([./-])([0-9]{1,2})[./-]([0-9]{4}|[0-9]{2})(?:[ ,/T]+(.*))?$"


_OFFSET = re.compile(r":[0-9.]+ ?(?:Z|[+-][0-9]{2}:?[0-9]{2})$")
_OTHER_MONTHS = (
    "janv janvier januar, févr fév février februar, mars märz mär mrz, avr avril, mai, juin juni, juil juillet juli, "
    "août, septembre, octobre okt oktober, novembre, déc décembre dez dezember"
)


class _Months(parser.parserinfo):
    """English, French and German."""

    MONTHS: Any = [  # noqa: RUF012
        (*english, *other.split())
        for english, other in zip(parser.parserinfo.MONTHS, _OTHER_MONTHS.split(","), strict=True)
    ]


def read_dates(grid: Grid, cells: "pd.Series[str]", order: str | None = None) -> "pd.Series[str]":
    """Categorical, and empty where missing. Whether the day or the month comes first is settled by the whole column."""
    codes, texts = factorized(cells)
    missing = texts.str.lower().isin(MISSING)
    year_first = texts.str.match(r"[0-9]{4}[-/.]?[0-9]{1,2}[-/.]?[0-9]")
    times = pd.to_datetime(texts.where(year_first), format="ISO8601", errors="coerce", utc=True).dt.as_unit("us")
    # Spreadsheets count days from the end of 1899, and computers seconds from 1970.
    for pattern, zero, seconds in ((r"[2-7][0-9]{4}(?:[.,][0-9]+)?", 25569, 86400), (r"[1-3][0-9]{9}", 0, 1)):
        if (counted := texts.str.fullmatch(pattern)).any():
            number = texts[counted].str.replace(",", ".").astype(float)
            times = times.mask(counted, pd.to_datetime((number - zero) * seconds, unit="s", utc=True).dt.round("s"))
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
                "{cell} could have the day or the month first. Give {dmy} or {mdy}.",
                code="date-order-unclear",
                dmy=Option("date-order", value="dmy"),
                mdy=Option("date-order", value="mdy"),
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
        "{cell} is not a date. Write it as 2026-03-31 14:05, or leave the column out with {none}",
        code="not-a-date",
        none=Option("column", of="measured_at", value=""),
    )
    written = pd.Series(pa.array(iso, mask=~plausible).cast(pa.large_string()), dtype="str")
    return coded(codes, written.str.replace(" ", "T").fillna(""), cells.index)


def _spelt_out(text: str) -> datetime | None:
    """A date that has a month's name or starts with its year. None unless it gives year, month and day."""
    if not re.search(r"^[0-9]{4}|[^\W\d]{3}", text):
        return None
    try:
        one, other = (
            parser.parse(text, _Months(), ignoretz=not _OFFSET.search(text), default=datetime(year, year % 9, year % 9))
            for year in (2000, 2004)
        )
        offset = one.utcoffset()
        utc = one - offset if offset else one
    except (ValueError, ArithmeticError):
        return None
    return None if one != other else utc.replace(tzinfo=None, microsecond=0)
