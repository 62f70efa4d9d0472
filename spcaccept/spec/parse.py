"""Text to `Callout`. Every refusal points at its place."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NoReturn

from spcaccept.errors import CalloutError
from spcaccept.spec.callout import AT_MOST, Callout, Limits, MaximalTerm, Statistic, Term

# One character for one, so that positions in the original text hold.
_PLAIN = str.maketrans("−–‑⟨⟩\u2329\u232a\u3008\u3009⩽⩾∆", "---<><><>≤≥δ")
_NUMBER = r"(?:[+-]\s*)?(?:[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?"
_ST = r"<\s*ST\s*>|\(\s*ST\s*\)"
_LESS, _MORE = r"<\s*=|≤|<", r">\s*=|≥|>"
_OFFSET = r"\|\s*δ\s*\||δ|offset|delta"
_NAMES: dict[str, Statistic] = {
    "i": "I",
    "δ": "δ",
    "offset": "δ",
    "delta": "δ",
    "σ": "σ",
    "sigma": "σ",
    "cpi": "Cpi",
    "pp": "Pp",
    "ppk": "Ppk",
    "cp": "Cp",
    "cpk": "Cpk",
}


@lru_cache(8192)
def parse_callout(text: str) -> Callout:
    """Read a callout, or raise `CalloutError`.

    >>> str(parse_callout("Ø10 +/-0,021 (st) i < 0,0071"))
    '10 ±0.021 <ST> I<=0.0071'
    """
    return _Parser(text).callout()


class _Parser:
    def __init__(self, text: str) -> None:
        self.original = text
        self.text = text.translate(_PLAIN)
        self.at = 0

    def here(self) -> int:
        while self.text[self.at : self.at + 1].isspace():
            self.at += 1
        return self.at

    def peek(self, pattern: str) -> re.Match[str] | None:
        return re.compile(pattern, re.IGNORECASE).match(self.text, self.here())

    def take(self, pattern: str) -> str:
        match = self.peek(pattern)
        if match is None:
            return ""
        self.at = match.end()
        return match[0]

    def fail(self, problem: str, at: int | None = None) -> NoReturn:
        raise CalloutError(self.original, self.here() if at is None else at, problem)

    def expect(self, pattern: str, wanted: str) -> str:
        return self.take(pattern) or self.fail(f"expected {wanted}.")

    def number(self, what: str) -> Decimal:
        at = self.here()
        number = Decimal("".join(self.expect(_NUMBER, what).split()).replace(",", "."))
        if abs(number.adjusted()) > 24 or len(number.as_tuple().digits) > 30:
            self.fail("this number is out of range; use at most 30 digits, between 1e-24 and 1e24.", at)
        return number

    def positive(self, what: str) -> Decimal:
        at = self.here()
        number = self.number(what)
        if number <= 0:
            self.fail(f"{what} must be greater than 0.", at)
        return number

    def callout(self) -> Callout:
        self.take("[Ø⌀∅]")
        limits = Limits() if self.peek(_ST) else self.limits()
        if self.here() == len(self.text):
            return Callout(limits)
        self.expect(_ST, "<ST> before the clauses, as in 10 ±0.021 <ST> I<=0.0071, or the end")
        terms: list[tuple[int, Term | MaximalTerm]] = []
        target = None
        while True:
            at = self.here()
            if self.take(r"T\s*="):
                if target is not None:
                    self.fail("the target is given twice; keep one T=.", at)
                target = self.target(limits)
            else:
                terms.append((at, self.maximal() if self.take(r"SM\s*\(") else self.term()))
            if self.here() == len(self.text):
                break
            self.expect("[/;]", "/ or ; between clauses, or the end")
        callout = Callout(limits, tuple(term for _, term in terms), target)
        for at, term in terms:
            if problem := _lack(callout, term):
                self.fail(problem, at)
        return callout

    def limits(self) -> Limits:
        if self.take(_LESS):
            return Limits(high=self.number("the upper limit"))
        if self.take(_MORE):
            return Limits(low=self.number("the lower limit"))
        start = self.here()
        first = self.number("limits such as 10 ±0.021, 24 +0.01/-0.05, 9.98..10.02 or <=0.05")
        if self.take(r"±|\+\s*/?\s*-"):
            half = self.positive("the tolerance")
            return Limits(first, half.copy_negate(), half)
        if self.take(r"\.\."):
            # 0...5 could end at 5 or at .5.
            if self.text.startswith(".", self.at):
                self.fail("write two dots between the limits, and a 0 before a decimal point.")
            upper = self.number("the upper limit")
            if upper <= first:
                self.fail("the limits are swapped or equal; write the lower one first.", start)
            return Limits(None, first, upper)
        # Without a space or a sign, 10.0.1/0 would pass for a nominal and a deviation.
        if not self.peek(rf"(?:(?<=\s)|(?=[+-])){_NUMBER}"):
            return Limits(first)
        start = self.here()
        high = self.number("the upper deviation")
        self.expect("/", "/ and the lower deviation, as in 24 +0.01/-0.05")
        low = self.number("the lower deviation")
        if high <= low:
            self.fail("the deviations are swapped or equal; write the upper one first.", start)
        return Limits(first, low, high)

    def target(self, limits: Limits) -> Decimal:
        at = self.here()
        target = self.number("the target")
        lower, upper = limits.lower, limits.upper
        if (lower is not None and target < lower) or (upper is not None and target > upper):
            self.fail("the target lies outside the limits; give it as a size, not as a deviation.", at)
        return target

    def term(self) -> Term:
        at = self.here()
        word = self.expect(r"\|\s*δ\s*\||[^\W\d_]+", "a clause such as I<=0.0071 or Ppk>=1.33")
        statistic = _NAMES.get(word.strip("| ").lower())
        if statistic is None:
            self.fail(f"unknown statistic {word!r}; use I, I(w=…), Cpi, δ, σ, Ppk, Pp, SM(…) or T=.", at)
        weight = None
        if statistic == "I" and self.take(r"\("):
            self.expect(r"w\s*[=,;]", "the weight, as in I(w=0.056)")
            weight = self.positive("the weight")
            self.expect(r"\)", ") after the weight")
        if statistic in AT_MOST:
            self.expect(_LESS, f"<= since {word} has an upper limit")
        else:
            self.expect(_MORE, f">= since {word} has a lower limit")
        return Term(statistic, self.positive(f"the limit of {word}"), weight)

    def maximal(self) -> MaximalTerm:
        example = "as in SM(2, 0.03, δ<=0.00975)"
        links = int(self.expect(r"0*[1-9][0-9]{0,5}(?![0-9.])", f"a whole number of links, {example}"))
        self.expect("[,;]", f"a comma, {example}")
        half_width = self.positive("the requirement's half-width")
        self.expect(rf"[,;]\s*(?:{_OFFSET})\s*(?:{_LESS})", f"the offset limit, {example}")
        offset = self.positive("the offset limit")
        cpk = None
        if self.take("[,;]"):
            self.expect(rf"[CP]pk\s*(?:=|{_MORE})", "the assembly's capability, as in Cpk=1.33")
            cpk = self.positive("Cpk")
        self.expect(r"\)", ") to end SM(")
        return MaximalTerm(links, half_width, offset, cpk)


def _lack(callout: Callout, term: Term | MaximalTerm) -> str | None:
    """What the rest of the callout fails to give this term."""
    name = term.statistic if isinstance(term, Term) else "SM"
    limits = (callout.lower is not None) + (callout.upper is not None)
    if name in ("I", "δ", "SM") and callout.target is None:
        return f"{name} needs a target; give two limits, a nominal, or a clause such as T=0."
    if name in ("Pp", "Cp") and limits < 2:
        return f"{name} needs two limits; give both, or use Ppk with one."
    if name in ("Ppk", "Cpk") and limits == 0:
        return f"{name} needs a limit; give one before <ST>, as in 10 ±0.015."
    if name == "Cpi" and not callout.terms_on("I"):
        return "Cpi needs an inertia limit; add a clause such as I<=0.0071."
    if name == "Cpi" and len(callout.terms_on("Cpi")) > 1:
        return "Cpi is given twice; keep one."
    return None
