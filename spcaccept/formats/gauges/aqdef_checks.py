"""AQDEF characteristics that are counted or classed, as pieces that passed and failed."""

from collections.abc import Iterator
from typing import NamedTuple

from spcaccept.formats.cells.pass_fail import FAIL, PASS, UNCLEAR, UNKNOWN, is_plain_result, results_of
from spcaccept.formats.delivery import Unjudged
from spcaccept.formats.gauges import aqdef_syntax as k
from spcaccept.formats.gauges.aqdef_limits import Tolerance, number_in
from spcaccept.formats.gauges.aqdef_syntax import Keys, Reading
from spcaccept.formats.options import ReadOptions

# An error log lists defects that may occur. The other kinds are checks that must be made.
REQUIRED_TYPES = ("1", "3", "4")
_CLASSES = ("3", "4")
_NO_RESULT = "none"


class Result(NamedTuple):
    reading: Reading
    check: str
    pieces: int


def is_check(keys: Keys, readings: list[Reading], tolerance: Tolerance) -> bool:
    kind = keys.get(2004)
    texts = {each.keys.get(k.VALUE, "") for each in readings if each.attribute not in k.DUMMIES} - {""}
    has_counts = any(_is_count(reading, keys) for reading in readings)
    if kind in _CLASSES or (has_counts and (kind in k.COUNTED_TYPES or not texts)):
        return True
    if kind not in k.COUNTED_TYPES:
        return not tolerance.is_stated and bool(texts) and all(map(is_plain_result, texts))
    # Some writers call a measurement or an identifier counted. Small whole numbers are results.
    numbers = [number for text in texts if (number := number_in(text)) is not None]
    are_codes = all(0 <= number < 1000 and number == int(number) for number in numbers)
    return len(numbers) < len(texts) or (are_codes and not tolerance.is_stated)


def _is_count(reading: Reading, keys: Keys) -> bool:
    has_count = k.SAMPLE_SIZE in reading.keys or k.DEFECTS in reading.keys
    return has_count and (keys.get(2004) in k.COUNTED_TYPES or k.VALUE not in reading.keys)


def results(
    name: str, keys: Keys, readings: list[Reading], tolerance: Tolerance, options: ReadOptions
) -> Iterator[Result | Unjudged]:
    has_counts = any(_is_count(reading, keys) for reading in readings)
    texts = {_text(each) for each in readings if each.attribute not in k.DUMMIES and not _is_count(each, keys)}
    meanings = _meanings(texts, tolerance, options.good.get(name), options.good.get(""))
    for reading in readings:
        found: list[Result | Unjudged]
        if _is_count(reading, keys):
            found = _counted(name, keys, reading)
        elif reading.attribute in k.DUMMIES:
            found = [Result(reading, _NO_RESULT, 1)]
        elif has_counts and _text(reading) in ("", "0"):
            # It is the unused value beside a count.
            continue
        else:
            found = _classed(name, reading, meanings[_text(reading)])
        if reading.counts:
            yield from found
            continue
        if any(isinstance(one, Unjudged) or one.check == FAIL for one in found):
            message = f"The file excludes a result of {name} that is not a pass."
            yield Unjudged("file-fails", name, message, (reading.line,))
        if reading.attribute != k.PADDING:
            yield Result(reading, _NO_RESULT, 1)


def _text(reading: Reading) -> str:
    text = reading.keys.get(k.VALUE, "")
    return text if (number := number_in(text)) is None else f"{number.normalize():f}"


def _meanings(texts: set[str], tolerance: Tolerance, good: str | None, any_good: str | None) -> dict[str, str]:
    """A class is only a number in the writer's catalogue. Limits or the user must say which ones pass."""
    numbers = {text: number for text in texts if (number := number_in(text)) is not None}
    words = texts - set(numbers)
    if good is not None:
        return results_of(texts, good) or {}
    said = results_of(words) or {word: UNKNOWN if word else "" for word in words}
    if UNCLEAR in said.values() and any_good is not None:
        said = results_of(words, any_good) or said
    for text, number in numbers.items():
        said[text] = (FAIL if tolerance.excludes(number) else PASS) if tolerance.callout else UNCLEAR
    return said


def _classed(name: str, reading: Reading, meaning: str) -> list[Result | Unjudged]:
    found: list[Result | Unjudged] = [Result(reading, meaning if meaning in (PASS, FAIL) else _NO_RESULT, 1)]
    if meaning == UNCLEAR:
        message = f"The results of {name} do not say which of them is good."
        found.append(Unjudged("unclear-words", name, message, (reading.line,)))
    elif meaning == UNKNOWN:
        message = f"{name} has the result {_text(reading)[:60]!r}, which is neither a pass nor a failure."
        found.append(Unjudged("unknown-word", name, message, (reading.line,)))
    return found


def _counted(name: str, keys: Keys, reading: Reading) -> list[Result | Unjudged]:
    """A sample and its defects. A piece may have several, so at most all its pieces failed."""
    size_text, defects_text = (reading.keys.get(key, "") for key in (k.SAMPLE_SIZE, k.DEFECTS))
    size, defects = number_in(size_text or keys.get(k.SUBGROUP_SIZE) or "1"), number_in(defects_text)
    if size is None or defects is None or min(size, defects) < 0 or size != int(size) or defects != int(defects):
        if not defects_text and not reading.counts:
            return []
        message = f"{name} has a sample size or a number of defects that cannot be read."
        return [Result(reading, _NO_RESULT, 1), Unjudged("unreadable", name, message, (reading.line,))]
    # The format has the size times 1000, which some writers overlook.
    pieces = int(size) // 1000 if size_text and int(size) % 1000 == 0 else int(size)
    failed = min(int(defects), pieces) if pieces and size_text else int(defects)
    return [Result(reading, check, count) for check, count in ((FAIL, failed), (PASS, pieces - failed)) if count > 0]
