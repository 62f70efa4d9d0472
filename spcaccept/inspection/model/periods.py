"""A span of days, both ends included."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from spcaccept.errors import InputError
from spcaccept.inspection.model.frames import Lots
from spcaccept.messages import Message, Option

Day = date | str | None
SWAP_ENDS = Message(" Swap {start} and {end}.", start=Option("from"), end=Option("to"))


@dataclass(frozen=True)
class Period:
    start: str | None = None
    end: str | None = None

    @classmethod
    def of(cls, start: Day, end: Day) -> "Period":
        period = cls(_day(start), _day(end))
        if period.start and period.end and period.start > period.end:
            raise InputError(
                f"The period ends ({period.end}) before it starts ({period.start})." + SWAP_ENDS, code="ends-swapped"
            )
        return period

    def holds(self, times: "pd.Series[str]") -> "pd.Series[bool]":
        return times.str[:10].between(self.start or "", self.end or "9")


def _day(given: Day) -> str | None:
    try:
        return (
            None if given is None else (date.fromisoformat(given) if isinstance(given, str) else given).isoformat()[:10]
        )
    except ValueError:
        raise InputError(f"{given!r} is not a date. Write it as 2026-03-31.", code="not-a-date") from None


def times_of(lots: Lots) -> "pd.Series[str]":
    """When each lot was measured, or without that, when it came."""
    return lots["measured_at"].where(lots["measured_at"] != "", lots["received_at"])
