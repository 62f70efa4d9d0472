"""What a Q-DAS AQDEF file means: named characteristics, their limits, and the readings that count."""

import re
from collections import Counter
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from pathlib import PurePath

import pandas as pd

from spcaccept.errors import CalloutError, InputError, Notice, counted, some
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.numbers import is_number
from spcaccept.formats.cells.tolerances import callout_between, decimal_of, shifted
from spcaccept.formats.containers.workbook import is_workbook
from spcaccept.formats.delivery import Draft, Unjudged
from spcaccept.formats.gauges import aqdef_syntax as k
from spcaccept.formats.gauges.aqdef_syntax import AqdefFile, Keys, Reading
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source, Sources
from spcaccept.spec.parse import parse_callout

PARTNERS = {".dfd": (".dfx", ".dfb"), ".dfx": (".dfd",), ".dfb": (".dfd",)}
NOT_MEASURED, PADDING = "255", "256"
UNKNOWN_TIME = "01.01.1970/00:00:00"
_NO_LIMIT, _NATURAL_BOUND = "0", "2"
_CLASSES = ("3", "4")
_TIME = re.compile(
    r"([0-9]{1,4})([./-])([0-9]{1,2})[./-]([0-9]{1,4})(?:[/ .T]+([0-9]{1,2})(?::([0-9]{1,2}))?(?::([0-9]{1,2}))?)?"
    r"(?:[.,][0-9]+)?\s*(?:([ap])m?|Z|[+-][0-9:]{4,5})?",
    re.IGNORECASE,
)


def recognises(source: Source) -> bool:
    return k.describes(source) or k.holds_values(source)


def read_file(source: Source, others: Sources, options: ReadOptions) -> list[Draft]:
    description = None if k.describes(source) else _description_of(source, others, options.encoding)
    draft = _read(source, description, options.encoding)
    return [] if draft is None else [draft]


def _description_of(values: Source, others: Sources, encoding: str | None) -> Source:
    described = [source for source in others if not is_workbook(source) and k.describes(source)]
    named = [s for s in described if PurePath(s.name).with_suffix("") == PurePath(values.name).with_suffix("")]
    bare = named or [source for source in described if _read(source, None, encoding) is None]
    if len(bare) != 1:
        raise InputError(
            f"{values.name}: these AQDEF values need their description. Give the one .dfd with them.",
            code="partner-missing",
        )
    return bare[0]


def _read(values: Source, description: Source | None, encoding: str | None) -> Draft | None:
    """None for a description that has no values."""
    file, notices = AqdefFile(), []
    for source in filter(None, (description, values)):
        file.feed(source.name, source.text(encoding))
        notices += source.doubts(encoding)
    numbers = sorted(set(file.characteristics) - {0})
    if not any(file.characteristics[number].readings for number in numbers):
        return None

    parts, rows, left_out = _part_names(file), [], _LeftOut()
    for number, name in _names(file, numbers, parts).items():
        keys, each = file.keys_of(number), file.characteristics[number]
        part = file.parts[0] | file.parts.get(each.part, {})
        about = {
            "part": parts[each.part],
            "supplier": part.get(1072) or part.get(1071, ""),
            "characteristic": name,
            "unit": keys.get(2142, ""),
            "decimals": keys.get(2022, ""),
            **_limits(keys, name, left_out),
        }
        kept = [_row(reading, left_out) for reading in each.readings if left_out.keeps(reading, keys, name)]
        # Limits without a reading must still show, as a characteristic that was not measured.
        if not kept and about["callout"] and name not in left_out.counts and not keys.get(2008, "").strip("0"):
            kept = [{"line": 1, "lot": None}]
        rows += [about | row for row in kept]

    cells = pd.DataFrame(rows or [{"line": 1, "lot": "", "part": "", "value": ""}]).set_index("line")
    cells["lot"] = cells["lot"].where(cells["lot"].notna(), cells.groupby("part")["lot"].transform("first"))
    cells = cells.reindex(columns=cells.columns.union(["value"])).fillna("").astype("str")
    return Draft(
        Grid(values.name, cells),
        "AQDEF",
        notices=notices + left_out.notices(values.name),
        described_by=(description,) if description else (),
        unjudged=left_out.failures,
    )


def _part_names(file: AqdefFile) -> dict[int, str]:
    """The part number, or else its name. Different parts under one number get their names too."""
    keys = {each.part: file.parts[0] | file.parts.get(each.part, {}) for each in file.characteristics.values()}
    del keys[0]
    titles = {
        index: (part.get(1001, "").strip("/ ") and part[1001], part.get(1002, "")) for index, part in keys.items()
    }
    sharing = Counter(number for number, _ in set(titles.values()))
    return {
        index: (f"{number} {name}".strip() if not number or sharing[number] > 1 else number)
        or (f"Part {index}" if len(keys) > 1 else "")
        for index, (number, name) in titles.items()
    }


def _names(file: AqdefFile, numbers: list[int], parts: dict[int, str]) -> dict[int, str]:
    """The name, or else the number. Only the index is sure to differ, so it tells twins apart."""
    names = {}
    for number in numbers:
        keys = file.keys_of(number)
        names[number] = keys.get(2002) or keys.get(2001) or f"Characteristic {number}"
    for by_index in (False, True):
        # A part that is described again with the same limits has the same characteristics.
        within = Counter((file.characteristics[number].part, name) for number, name in names.items())
        kinds = {
            (parts[file.characteristics[number].part], name, *map(file.keys_of(number).get, (2001, 2110, 2111)))
            for number, name in names.items()
        }
        across = Counter(kind[:2] for kind in kinds)
        for number, name in names.items():
            part = file.characteristics[number].part
            if within[part, name] > 1 or across[parts[part], name] > 1:
                names[number] = (
                    f"{name} (#{number})" if by_index else f"{name} ({file.keys_of(number).get(2001) or number})"
                )
    return names


def _limits(keys: Keys, name: str, left_out: "_LeftOut") -> dict[str, str]:
    try:
        nominal = decimal_of(keys.get(2101, ""))
        limits: list[Decimal | None] = []
        for limit_key, allowance_key, kind_key in ((2110, 2112, 2120), (2111, 2113, 2121)):
            limit, kind = decimal_of(keys.get(limit_key, "")), keys.get(kind_key)
            if limit is None and nominal is not None and kind != _NO_LIMIT:
                limit = shifted(nominal, decimal_of(keys.get(allowance_key, "")))
            limits.append(None if kind == _NATURAL_BOUND else limit)
    except InputError as error:
        return {"callout": "", "limits_problem": str(error)}
    lower, upper = limits
    for side, kind_key in enumerate((2120, 2121)):
        if keys.get(kind_key) == _NO_LIMIT and limits[side] is not None:
            # An exporter that must write a number writes 0, even where that could be no limit.
            if limits[side] == 0 and lower is not None and upper is not None and lower >= upper:
                limits[side] = None
            else:
                left_out.disowned.append(name)
    callout = callout_between(nominal, *limits)
    try:
        # Our own export keeps the whole callout in the remark.
        remark = parse_callout(keys.get(2900, ""))
        if "<ST>" in keys[2900] and [remark.limits.lower, remark.limits.upper] == limits:
            callout = str(remark)
    except CalloutError:
        pass
    return {"callout": callout, "limits_problem": ""}


def _row(reading: Reading, left_out: "_LeftOut") -> dict[str, str | int | None]:
    keys = reading.keys
    batch, time = keys.get(k.BATCH, "#"), keys.get(k.TIME) or reading.of_row.get(k.TIME, "")
    if (iso := _iso(time)) is None:
        left_out.times.append(time)
    catalogues = {"cavity": k.CAVITY, "operator": k.OPERATOR, "gauge": k.GAUGE}
    return {
        "line": reading.line,
        "value": keys.get(k.VALUE, "").replace(",", ".") if _attribute(reading) == "0" else "",
        "lot": (reading.of_row.get(k.BATCH, "") if batch in ("", "#") else batch).removeprefix("#").strip(),
        "measured_at": iso or "",
        "serial": keys.get(k.SERIAL, ""),
        "subgroup": keys.get(k.SUBGROUP, ""),
        **{name: "" if keys.get(key) == "0" else keys.get(key, "") for name, key in catalogues.items()},
    }


def _attribute(reading: Reading) -> str:
    return reading.keys.get(k.ATTRIBUTE, "").lstrip("0") or "0"


@lru_cache(maxsize=1024)
def _iso(text: str) -> str | None:
    """The separator gives the order: day.month.year, month/day/year, year-month-day. None if unreadable."""
    if (match := _TIME.fullmatch(text)) is None:
        return None if text else ""
    first, mark, second, third = match.group(1, 2, 3, 4)
    if len(first) == 4 or (mark == "-" and len(third) < 4):
        year, month, day = first, second, third
    else:
        year, month, day = (third, second, first) if mark == "." else (third, first, second)
    hour, minute, seconds = (int(part or 0) for part in match.group(5, 6, 7))
    if match[8]:
        hour = hour % 12 + (12 if match[8].lower() == "p" else 0)
    century = 0 if len(year) > 2 else 2000 if int(year) < 70 else 1900
    try:
        time = datetime(century + int(year), int(month), int(day), hour, minute, seconds)
    except ValueError:
        return None
    return "" if time == datetime(1970, 1, 1) or not 1900 <= time.year < 2200 else time.isoformat()


class _LeftOut:
    """What the file holds that is not judged. Hiding a supplier's outlier could pass a bad lot, so all is told."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.defects = 0.0
        self.failures: list[Unjudged] = []
        self.excluded: list[tuple[str, str, str]] = []
        self.disowned: list[str] = []
        self.times: list[str] = []

    def keeps(self, reading: Reading, keys: Keys, name: str) -> bool:
        """Whether the reading is a piece, measured or not."""
        attribute = _attribute(reading)
        if attribute == PADDING:
            return False
        if k.SAMPLE_SIZE in reading.keys or k.DEFECTS in reading.keys or keys.get(2004) in _CLASSES:
            self.counts[name] += 1
            defects = reading.keys.get(k.DEFECTS, "").replace(",", ".")
            if is_number(defects) and defects.isascii() and attribute == "0" and float(defects):
                self.defects += float(defects)
                self.failures.append(Unjudged("file-fails", name, f"{name} has {defects} defects.", (reading.line,)))
            return False
        if attribute not in ("0", NOT_MEASURED):
            self.excluded.append((attribute, name, reading.keys.get(k.VALUE, "")))
        return True

    def notices(self, file: str) -> list[Notice]:
        found = []
        if self.counts:
            what = f"{counted(self.counts.total(), 'record')} of count data ({some(self.counts)})"
            found.append(Notice("count-data", f"{file}: left out {what}, with {self.defects:g} defects."))
        for code, count in Counter(code for code, _, _ in self.excluded).items():
            values = (f"{name} {_short(value)}" for its, name, value in self.excluded if its == code)
            what = f"{counted(count, 'reading')} that the file excludes with attribute {code}"
            found.append(Notice("excluded-readings", f"{file}: left out {what}: {some(values)}."))
        if self.disowned:
            message = f"{file}: {some(self.disowned)} has a limit that the file also marks as absent. It was kept."
            found.append(Notice("doubtful-limits", message))
        if self.times:
            message = f"{file}: {counted(len(self.times), 'time')} could not be read, such as {self.times[0]!r}."
            found.append(Notice("unreadable-times", message))
        return found


def _short(value: str) -> str:
    return f"{float(value.replace(',', '.')):.12g}" if is_number(value) and value.isascii() else repr(value)
