"""What a Q-DAS AQDEF file means: named characteristics, their limits, and the readings that count."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from pathlib import PurePath

import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats import size_limits
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.pass_fail import FAIL, PASS
from spcaccept.formats.containers.workbook import is_workbook
from spcaccept.formats.delivery import Draft, Unjudged
from spcaccept.formats.gauges import aqdef_checks
from spcaccept.formats.gauges import aqdef_syntax as k
from spcaccept.formats.gauges.aqdef_groups import group_readings, is_group
from spcaccept.formats.gauges.aqdef_limits import Tolerance, number_in, tolerance_of
from spcaccept.formats.gauges.aqdef_syntax import AqdefFile, Keys, Reading
from spcaccept.formats.gauges.aqdef_times import read_times
from spcaccept.formats.gauges.unjudged import gathered
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source, Sources

PARTNERS = {".dfd": (".dfx", ".dfb"), ".dfx": (".dfd",), ".dfb": (".dfd",)}
# A few bytes can count any number of pieces, and each becomes a row.
MOST_COUNTED = size_limits.CELLS // 200
# The attribute of a gauge study's reference values, which are of no piece.
_REFERENCE = "304"
# AQDEF has no field for a piece's least and greatest reading, so our own export puts them in its text.
_ENDS = re.compile(r"\b(lowest|highest)=(-?[0-9][0-9.e+-]*)")

Row = dict[str, str | int | None]


def recognises(source: Source) -> bool:
    return k.describes(source) or k.holds_values(source)


def read_file(source: Source, others: Sources, options: ReadOptions) -> list[Draft]:
    description = None if k.describes(source) else _description_of(source, others, options)
    draft = _read(source, description, options)
    return [] if draft is None else [draft]


def _description_of(values: Source, others: Sources, options: ReadOptions) -> Source:
    described = [source for source in others if not is_workbook(source) and k.describes(source)]
    named = [s for s in described if PurePath(s.name).with_suffix("") == PurePath(values.name).with_suffix("")]
    bare = named or [source for source in described if _read(source, None, options) is None]
    if len(bare) != 1:
        raise InputError(
            f"{values.name}: these AQDEF values need their description. Give the one .dfd with them.",
            code="partner-missing",
        )
    return bare[0]


def _read(values: Source, description: Source | None, options: ReadOptions) -> Draft | None:
    """None for a description that has no values."""
    file, notices = AqdefFile(), []
    for source in filter(None, (description, values)):
        file.feed(source.name, source.text(options.encoding))
        notices += source.doubts(options.encoding)
    numbers = sorted(set(file.characteristics) - {0})
    if not any(file.characteristics[number].readings for number in numbers):
        return None

    parts, reader = _part_names(file), _Reader(file, options)
    rows: list[Row] = []
    for number, name in _names(file, numbers, parts).items():
        of_part = file.characteristics[number].part
        part = file.parts[0] | file.parts.get(of_part, {})
        about: Row = {"part": parts[of_part], "supplier": part.get(1072) or part.get(1071, ""), "characteristic": name}
        rows += [about | row for row in reader.rows(number, name)]

    cells = _pieces(values.name, rows or [{"line": 1, "lot": "", "part": ""}])
    cells["lot"] = cells["lot"].where(cells["lot"].notna(), cells.groupby("part")["lot"].transform("first"))
    cells = cells.reindex(columns=cells.columns.union(["value", "measured_at"]), fill_value="").fillna("").astype("str")
    times, of_times = read_times(values.name, cells["measured_at"].tolist(), options.date_order)
    cells["measured_at"] = cells["measured_at"].map(times).astype("str")
    return Draft(
        Grid(values.name, cells),
        "AQDEF",
        notices=notices + reader.notices(values.name) + of_times,
        described_by=(description,) if description else (),
        unjudged=gathered(reader.unjudged, options),
    )


def _pieces(file: str, rows: list[Row]) -> pd.DataFrame:
    """A row for each piece, where one of `rows` may count several."""
    counts = [int(row.pop("pieces", 1) or 1) for row in rows]
    if sum(counts) - len(counts) > MOST_COUNTED:
        raise InputError(
            f"{file}: its samples count over {MOST_COUNTED:,} pieces. Export fewer to a file.", code="file-too-large"
        )
    cells = pd.DataFrame(rows)
    return cells.loc[cells.index.repeat(counts)].set_index("line")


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


def _row(reading: Reading) -> Row:
    keys = reading.keys
    batch = keys.get(k.BATCH, "#")
    catalogues = {"cavity": k.CAVITY, "operator": k.OPERATOR, "gauge": k.GAUGE}
    return {
        "line": reading.line,
        "lot": (reading.of_row.get(k.BATCH, "") if batch in ("", "#") else batch).removeprefix("#").strip(),
        "measured_at": keys.get(k.TIME) or reading.of_row.get(k.TIME, ""),
        "serial": keys.get(k.SERIAL, ""),
        "subgroup": keys.get(k.SUBGROUP, ""),
        **{name: "" if keys.get(key) == "0" else keys.get(key, "") for name, key in catalogues.items()},
    }


def _step(keys: Keys, readings: list[Reading]) -> str:
    """The gauge's resolution, unless the readings were then rounded to something coarser."""
    step, places = number_in(keys.get(2404, "")), number_in(keys.get(2022, ""))
    if step and places is not None and 0 <= places <= 15 and step < Decimal(10) ** -int(places):
        values = (number_in(reading.keys.get(k.VALUE, "")) or Decimal(0) for reading in readings)
        if all(-int(value.normalize().as_tuple().exponent) <= places for value in values):
            return ""
    return f"{step:f}" if step else ""


class _Reader:
    """Makes the rows of each characteristic, and keeps what gave none."""

    def __init__(self, file: AqdefFile, options: ReadOptions) -> None:
        self.file, self.options = file, options
        self.unjudged: list[Unjudged] = []
        self.excluded: list[tuple[str, str, str]] = []
        self.disowned: list[str] = []

    def rows(self, number: int, name: str) -> list[Row]:
        keys, readings = self.file.keys_of(number), self.file.characteristics[number].readings
        tolerance = tolerance_of(keys)
        if aqdef_checks.is_check(keys, readings, tolerance):
            return list(self._checks(name, keys, readings, tolerance))
        if is_group(self.file, number):
            readings, unjudged = group_readings(self.file, number, name)
            self.unjudged += unjudged
        self.disowned += [name] if tolerance.disowned else []
        self._note_excluded(name, readings, tolerance, keys.get(2142, ""))
        about: Row = {"unit": keys.get(2142, ""), "decimals": keys.get(2022, ""), "step": _step(keys, readings)}
        about |= {"callout": tolerance.callout, "limits_problem": tolerance.problem}
        rows = []
        for reading in readings:
            if reading.counts:
                value = reading.keys.get(k.VALUE, "").replace(",", ".")
                rows.append(
                    about | _row(reading) | {"value": value, **dict(_ENDS.findall(reading.keys.get(k.TEXT, "")))}
                )
                if number_in(reading.keys.get(k.DEFECTS, "")):
                    self.unjudged.append(Unjudged("file-fails", name, f"{name} has defects.", (reading.line,)))
            elif reading.attribute != k.PADDING:
                rows.append(about | _row(reading))
        # Limits without a reading must still show, as a characteristic that was not measured.
        if not rows and tolerance.callout and not is_group(self.file, number):
            return [about | {"line": 1, "lot": None}]
        return rows

    def _checks(self, name: str, keys: Keys, readings: list[Reading], tolerance: Tolerance) -> Iterator[Row]:
        found = list(aqdef_checks.results(name, keys, readings, tolerance, self.options))
        self.unjudged += [one for one in found if isinstance(one, Unjudged)]
        results = [one for one in found if isinstance(one, aqdef_checks.Result)]
        answered = len(results) < len(found) or any(one.check in (PASS, FAIL) for one in results)
        if not answered and keys.get(2004) in aqdef_checks.REQUIRED_TYPES and not keys.get(2008, "").strip("0"):
            self.unjudged.append(Unjudged("unreadable", name, f"The file asks for {name}, and has no result for it."))
        sizes: Counter[int] = Counter()
        for result in results:
            sizes[id(result.reading)] += result.pieces
        for reading, check, pieces in results:
            row = _row(reading)
            row.update(check=check, pieces=pieces)
            # The pieces of a sample would be taken for one, if they shared its serial.
            yield row | {"serial": ""} if sizes[id(reading)] > 1 else row

    def _note_excluded(self, name: str, readings: list[Reading], tolerance: Tolerance, unit: str) -> None:
        """Hiding a supplier's outlier could pass a bad lot, so all are told, and one that may be bad holds it."""
        left_out = [each for each in readings if not each.counts]
        values = (number_in(each.keys.get(k.VALUE, "")) for each in readings if left_out and each.counts)
        kept = sorted(value for value in values if value is not None)
        for reading in left_out:
            text, attribute = reading.keys.get(k.VALUE, ""), reading.attribute
            value = number_in(text)
            shown = repr(text[:60]) if value is None else f"{float(value):.12g}"
            if attribute not in k.DUMMIES:
                self.excluded.append((attribute, name, shown))
            elif not value:
                continue
            if value is None:
                why = text and "cannot be read"
            elif tolerance.callout:
                why = "is outside its limits" if tolerance.excludes(value) else ""
            else:
                # Whatever limits the others meet, a reading between them meets too.
                harmless = attribute in (*k.DUMMIES, _REFERENCE) or (kept and kept[0] <= value <= kept[-1])
                why = "" if harmless else "lies beyond all those that count"
            if why:
                message = (
                    f"The file excludes the reading {shown} of {name} with attribute {attribute[:20]}, and it {why}."
                )
                self.unjudged.append(Unjudged("file-fails", name, message, (reading.line,)))
            elif value is not None and attribute not in (*k.DUMMIES, _REFERENCE):
                message = f"The file excludes the reading {shown} of {name}, and it is outside our limits."
                self.unjudged.append(Unjudged("file-fails", name, message, (reading.line,), (float(value), unit)))

    def notices(self, file: str) -> list[Notice]:
        found = []
        for code, count in Counter(code for code, _, _ in self.excluded).items():
            values = (f"{name} {value}" for its, name, value in self.excluded if its == code)
            what = f"{counted(count, 'reading')} that the file excludes with attribute {code}"
            found.append(Notice("excluded-readings", f"{file}: left out {what}: {some(values)}."))
        if self.disowned:
            message = f"{file}: {some(self.disowned)} has a limit that the file also marks as absent. It was kept."
            found.append(Notice("doubtful-limits", message))
        return found
