"""Readings that a person types, as a file for the record."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from spcaccept.errors import InputError
from spcaccept.formats.cells.numbers import for_python, is_number
from spcaccept.formats.source import Source


@dataclass(frozen=True)
class Typed:
    """One characteristic's readings. A comma is always the decimal mark."""

    characteristic: str
    unit: str
    words: tuple[str, ...]

    @classmethod
    def of(cls, characteristic: str, unit: str | None, text: str) -> "Typed":
        """A reading a line: a space within one may be a slip, so it splits nothing."""
        return cls(characteristic, unit or "", tuple(filter(None, map(str.strip, text.splitlines()))))

    @property
    def problems(self) -> list[str]:
        bad = (
            (at, word)
            for at, word in enumerate(self.words, 1)
            if not is_number(word) or "e" in word.lower() or len(word) > 30
        )
        return [f"{self.characteristic}, reading {at}: {word[:40]!r} is not a number." for at, word in bad]

    @property
    def numbers(self) -> list[str]:
        """With a decimal point; none while there are problems."""
        return [] if self.problems else [for_python(word) for word in self.words]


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
