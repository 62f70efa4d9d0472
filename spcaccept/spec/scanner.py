"""Reading a callout from left to right. Every refusal points at its place."""

import re
from decimal import Decimal
from typing import NoReturn

from spcaccept.errors import CalloutError

# One character for one, so that positions in the original text hold.
_PLAIN = str.maketrans("−–‑⟨⟩\u2329\u232a\u3008\u3009⩽⩾∆", "---<><><>≤≥δ")
NUMBER = r"(?:[+-]\s*)?(?:[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?"
LESS, MORE = r"<\s*=|≤|<", r">\s*=|≥|>"
# The name of a statistic.
WORD = r"\|\s*δ\s*\||[^\W\d_]+"


class Scanner:
    """A place in a callout's text. Patterns ignore case, and any spaces before them."""

    def __init__(self, text: str) -> None:
        self.original = text
        self.text = text.translate(_PLAIN)
        self.at = 0

    def here(self) -> int:
        """The position of the next character that is not a space."""
        while self.text[self.at : self.at + 1].isspace():
            self.at += 1
        return self.at

    def peek(self, pattern: str) -> re.Match[str] | None:
        return re.compile(pattern, re.IGNORECASE).match(self.text, self.here())

    def take(self, pattern: str) -> str:
        """Move past the pattern and give its text, or stay and give "" if something else is next."""
        match = self.peek(pattern)
        if match is None:
            return ""
        self.at = match.end()
        return match[0]

    def fail(self, problem: str, at: int | None = None) -> NoReturn:
        raise CalloutError(self.original, self.here() if at is None else at, problem)

    def expect(self, pattern: str, wanted: str) -> str:
        """As `take`, but anything else is refused with "expected `wanted`"."""
        return self.take(pattern) or self.fail(f"expected {wanted}.")

    def number(self, what: str) -> Decimal:
        at = self.here()
        number = Decimal("".join(self.expect(NUMBER, what).split()).replace(",", "."))
        if abs(number.adjusted()) > 24 or len(number.as_tuple().digits) > 30:
            self.fail("this number is out of range; use at most 30 digits, between 1e-24 and 1e24.", at)
        return number

    def positive(self, what: str) -> Decimal:
        at = self.here()
        number = self.number(what)
        if number <= 0:
            self.fail(f"{what} must be greater than 0.", at)
        return number
