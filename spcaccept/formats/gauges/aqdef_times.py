"""The times in an AQDEF file, as ISO text. A time with a zone becomes UTC."""

import re
from collections.abc import Collection
from datetime import datetime, timedelta

from spcaccept.errors import Notice, counted
from spcaccept.messages import Message, Option

UNKNOWN_TIME = "01.01.1970/00:00:00"
_TIME = re.compile(
    r"([0-9]{1,4})([./-])([0-9]{1,2})[./-]([0-9]{1,4})(?:[/ .T]+([0-9]{1,2})(?::([0-9]{1,2}))?(?::([0-9]{1,2}))?)?"
    r"(?:[.,][0-9]+)?\s*(?:([ap])m?)?\s*(?:Z|([+-])([01][0-9]):?([0-5][0-9])?)?",
    re.IGNORECASE,
)


def read_times(file: str, texts: Collection[str], order: str | None) -> tuple[dict[str, str], list[Notice]]:
    """Each text's time, or the empty text. Whether the day or the month comes first is settled by them all."""
    matches = {text: _TIME.fullmatch(text) for text in dict.fromkeys(texts) if text}
    either = [match for match in matches.values() if match and match[2] != "." and not _year_first(match)]
    day_first, month_first = (any(int(match[group]) > 12 for match in either) for group in (1, 3))
    notices = []
    if order is None and day_first != month_first:
        order = "dmy" if day_first else "mdy"
    # The format says that slashes have the month first. It does not provide for dashes with the year last.
    unsure = next((match[0] for match in either if match[2] == "-" and int(match[1]) != int(match[3])), None)
    if order is None and unsure:
        message = Message(
            "{file}: {time} was read with the month first. If the day comes first, give {dmy}.",
            file=file,
            time=repr(unsure),
            dmy=Option("date-order", value="dmy"),
        )
        notices.append(Notice("date-order-assumed", message))
    times = {text: match and _iso(match, order) for text, match in matches.items()}
    if unread := [text for text in texts if text and times[text] is None]:
        message = Message.of(f"{file}: {counted(len(unread), 'time')} could not be read, such as {unread[0]!r}.")
        notices.append(Notice("unreadable-times", message))
    return {"": ""} | {text: time or "" for text, time in times.items()}, notices


def _year_first(match: re.Match[str]) -> bool:
    return len(match[1]) == 4 or (match[2] == "-" and len(match[4]) < 4)


def _iso(match: re.Match[str], order: str | None) -> str | None:
    """None for a time that cannot be, and the empty text for one that stands for "unknown"."""
    first, mark, second, third = match.group(1, 2, 3, 4)
    if _year_first(match):
        year, month, day = first, second, third
    else:
        year, month, day = (third, second, first) if mark == "." or order == "dmy" else (third, first, second)
    hour, minute, seconds, zone_hours, zone_minutes = (int(part or 0) for part in match.group(5, 6, 7, 10, 11))
    if match[8]:
        hour = hour % 12 + (12 if match[8].lower() == "p" else 0)
    century = 0 if len(year) > 2 else 2000 if int(year) < 70 else 1900
    try:
        time = datetime(century + int(year), int(month), int(day), hour, minute, seconds)
    except ValueError:
        return None
    if time == datetime(1970, 1, 1) or not 1900 <= time.year < 2200:
        return ""
    offset = timedelta(hours=zone_hours, minutes=zone_minutes)
    return (time + offset if match[9] == "-" else time - offset).isoformat()
