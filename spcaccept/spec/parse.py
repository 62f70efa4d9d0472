"""Text to `Callout`. Every refusal points at its place."""

from decimal import Decimal
from functools import lru_cache

from spcaccept.spec.callout import AnyTerm, Callout, Limits
from spcaccept.spec.clauses import CLAUSE_KINDS, kind_of
from spcaccept.spec.scanner import LESS, MORE, NUMBER, WORD, Scanner

_ST = r"<\s*ST\s*>|\(\s*ST\s*\)"


@lru_cache(8192)
def parse_callout(text: str) -> Callout:
    """Read a callout, or raise `CalloutError`.

    >>> str(parse_callout("Ø10 +/-0,021 (st) i < 0,0071"))
    '10 ±0.021 <ST> I<=0.0071'
    """
    return _Parser(text).callout()


class _Parser(Scanner):
    def callout(self) -> Callout:
        if self.take(r"pass\b"):
            if self.here() < len(self.text):
                self.fail("pass stands alone, since a check has no limits or clauses.")
            return Callout(pass_fail=True)
        self.take("[Ø⌀∅]")
        limits = Limits() if self.peek(_ST) else self.limits()
        if self.here() == len(self.text):
            return Callout(limits)
        self.expect(_ST, "<ST> before the clauses, as in 10 ±0.021 <ST> I<=0.0071, or the end")
        terms: list[tuple[int, AnyTerm]] = []
        target = None
        while True:
            at = self.here()
            if self.take(r"T\s*="):
                if target is not None:
                    self.fail("the target is given twice; keep one T=.", at)
                target = self.target(limits)
            else:
                terms.append((at, self.term()))
            if self.here() == len(self.text):
                break
            self.expect("[/;]", "/ or ; between clauses, or the end")
        callout = Callout(limits, tuple(term for _, term in terms), target)
        for at, term in terms:
            if problem := kind_of(term).lack(callout, term):
                self.fail(problem, at)
        return callout

    def limits(self) -> Limits:
        if self.take(LESS):
            return Limits(high=self.number("the upper limit"))
        if self.take(MORE):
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
        if not self.peek(rf"(?:(?<=\s)|(?=[+-])){NUMBER}"):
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

    def term(self) -> AnyTerm:
        for kind in CLAUSE_KINDS.values():
            if term := kind.parse(self):
                return term
        at = self.here()
        word = self.expect(WORD, "a clause such as I<=0.0071 or Ppk>=1.33")
        known = ", ".join(kind.usage for kind in CLAUSE_KINDS.values())
        return self.fail(f"unknown statistic {word!r}; use {known} or T=.", at)
