"""Readings that a person types, as a file for the record."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from spcaccept.errors import InputError
from spcaccept.formats.cells.numbers import for_python, is_number
from spcaccept.formats.cells.pass_fail import FAIL, PASS, status_of
from spcaccept.formats.source import Source


@dataclass(frozen=True)
class Typed:
    """One characteristic's readings. A comma is always the decimal mark."""

    characteristic: str
    unit: str
    words: tuple[str, ...]
    is_check: bool = False  # Its readings are results, such as OK and NG, or p and f.

    @classmethod
    def of(cls, characteristic: str, unit: str | None, text: str, *, is_check: bool = False) -> "Typed":
        """A reading a line: a space within one may be a slip, so it splits nothing."""
        return cls(characteristic, unit or "", tuple(filter(None, map(str.strip, text.splitlines()))), is_check)

    @property
    def problems(self) -> list[str]:
        if self.is_check:
            unknown = ((at, word) for at, word in enumerate(self.words, 1) if not _result(word))
            return [f"{self.characteristic}, piece {at}: {word[:40]!r} is neither OK nor NG." for at, word in unknown]
        bad = (
            (at, word)
            for at, word in enumerate(self.words, 1)
            if not is_number(word) or "e" in word.lower() or len(word) > 30
        )
        return [f"{self.characteristic}, reading {at}: {word[:40]!r} is not a number." for at, word in bad]

    @property
    def numbers(self) -> list[str]:
        """With a decimal point, or as pass and fail; none while there are problems."""
        return [] if self.problems else list(map(_result if self.is_check else for_python, self.words))


def _result(word: str) -> str:
    return {"p": PASS, "f": FAIL}.get(word.lower()) or status_of(word)


def as_source(part: str, supplier: str, lot: str, typed: Sequence[Typed]) -> Source:
    if not lot or not any(one.words for one in typed):
        raise InputError("Give the lot's number, and at least one reading.", code="nothing-typed")
    now, out = datetime.now(), io.StringIO()
    rows = [
        (part, supplier, lot, f"{now:%Y-%m-%d %H:%M:%S}", one.characteristic, number, one.unit)
        for one in typed
        for number in one.numbers
    ]
    header = ("part", "supplier", "lot", "measured_at", "characteristic", "value", "unit")
    csv.writer(out, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows([header, *rows])
    return Source(f"typed-{now:%Y%m%d-%H%M%S}.csv", out.getvalue().encode())
