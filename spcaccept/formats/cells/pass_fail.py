"""The words and signs by which a file says that something passed or failed."""

import re
from collections.abc import Collection
from functools import lru_cache

from spcaccept.formats.cells.numbers import MISSING
from spcaccept.formats.cells.vocabulary import plain

PASS, FAIL = "pass", "fail"
# What `results_of` gives besides: a word that is neither, and one that may be either.
UNKNOWN, UNCLEAR = "unknown", "unclear"
# The word of `ReadOptions.good` for a column in which only failures are marked.
BLANK = "blank"

_PASSED = {
    *("pass", "passed", "passes", "ok", "okay", "good", "go", "accept", "accepted", "acceptable", "acc", "approved"),
    *("satisfactory", "released", "freigegeben"),
    *("conform", "conforms", "conforming", "compliant", "intol", "intolerance", "inspec"),
    *("io", "inordnung", "gut", "bestanden", "conforme", "bon", "bonne", "accepte", "c"),
    *("合格", "良", "良品", "合", "합격"),
}
_FAILED = {
    *("fail", "failed", "fails", "failure", "nok", "notok", "notokay", "ng", "nogood", "notgood", "nogo", "notgo"),
    *("bad", "reject", "rejected", "rej", "scrap", "scrapped", "rework", "defective", "notaccepted", "unacceptable"),
    *(
        "unsatisfactory",
        "nonconform",
        "nonconforming",
        "noncompliant",
        "out",
        "oot",
        "oos",
        "outoftol",
        "outoftolerance",
        "outofspec",
    ),
    *("nio", "nichtio", "nichtinordnung", "schlecht", "ausschuss", "nichtbestanden"),
    *("nonconforme", "mauvais", "mauvaise", "refuse", "rebut", "nc", "ko"),
    *("不合格", "不良", "不良品", "不合", "불합격"),
}
TICKS, _CROSSES = "✓✔☑✅√○◯〇🗸", "✗✘×✕✖❌☒❎"
# Among other text these may be a shift, a cavity or a remark, so they make no column a check.
_FAINT = {"c", "nc", "out", "io", "ko", "go", "acc", "bon", "gut", "rework", "scrap", "refuse", "合", "良"}
_YES, _NO = {"yes", "y", "ja", "j", "oui", "true", "是"}, {"no", "n", "nein", "non", "false", "否"}
_MARKS = {"x", "f"}
_RESULTS = {**dict.fromkeys(map(plain, _PASSED), PASS), **dict.fromkeys(map(plain, _FAILED), FAIL)}


@lru_cache(maxsize=4096)
def status_of(text: str) -> str:
    """`PASS`, `FAIL`, or the empty text for a cell that plainly says neither."""
    signs = set(text) - set(" \ufe0f")
    said = {PASS} if signs & set(TICKS) else set()
    if signs & set(_CROSSES):
        said.add(FAIL)
    # "OK?" and "OK*" doubt what they say.
    if word := plain(text):
        said.add("" if set(text) & set("?*") else _RESULTS.get(word, ""))
    return said.pop() if len(said) == 1 else ""


def is_empty(text: str) -> bool:
    return text.lower() in MISSING


def is_plain_result(text: str) -> bool:
    """Whether the cell can be nothing else than a pass or a fail. Ng is a surname."""
    return bool(status_of(text)) and plain(text) not in _FAINT and text != "Ng"


def is_plain_failure(text: str) -> bool:
    return status_of(text) == FAIL and is_plain_result(text)


def results_of(cells: Collection[str], good: str | None = None, *, is_verdict: bool = False) -> dict[str, str] | None:
    """What each of one characteristic's different cells says, or None if they are not those of a check.

    A cell says `PASS`, `FAIL`, `UNKNOWN` or `UNCLEAR`; an empty one says the empty text. `good` is the word that
    passes, as the user has said. `is_verdict` says that their header, such as Result, makes them results.
    """
    filled = [cell for cell in cells if not is_empty(cell)]
    said = {cell: status_of(cell) for cell in filled}
    keys = {cell: _key(cell) for cell in filled}
    if good is not None:
        said = {cell: said[cell] or _by_good_word(keys[cell], _key(good)) for cell in filled}
        return {cell: said.get(cell, PASS if good == BLANK and cell == "" else "") for cell in cells}
    for passing, failing in ("pf", "ar"):
        if passing in keys.values() and set(keys.values()) <= {passing, failing} and (passing == "p" or is_verdict):
            said = {cell: PASS if keys[cell] == passing else FAIL for cell in filled}
    if any(set(cell) & set(TICKS) for cell in filled):
        said |= {cell: FAIL for cell in filled if keys[cell] == "x"}
    # X beside Y is an axis.
    if filled and set(keys.values()) <= _YES | _NO | _MARKS and {cell.lower() for cell in filled} != {"x", "y"}:
        said = dict.fromkeys(filled, UNCLEAR)
    elif not filled or not (
        is_verdict
        or all(said.values())
        or any(is_plain_result(c.rstrip("*?")) or _begins_with_failure(c) for c in filled)
    ):
        return None
    return {cell: (said[cell] or UNKNOWN) if cell in said else "" for cell in cells}


def _begins_with_failure(cell: str) -> bool:
    """As "NG - burr" does."""
    first = re.split(r"[\s,;:(-]", cell)[0]
    return is_plain_failure(first) and first != "Bad"


def _key(cell: str) -> str:
    key = plain(re.sub(r"^([01])[.,]0+$", r"\1", cell)) or cell
    return "yes" if key in _YES else "no" if key in _NO else key


def _by_good_word(key: str, good: str) -> str:
    opposite = {"yes": "no", "no": "yes", "1": "0", "0": "1", "p": "f", BLANK: "x"}
    return PASS if key == good else FAIL if key == opposite.get(good) else UNKNOWN
