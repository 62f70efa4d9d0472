"""`SM(2, 0.03, δ<=0.00975)`: maximal statistical tolerancing."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import ClassVar

from spcaccept.spec.callout import AnyTerm, Callout, MaximalTerm
from spcaccept.spec.clause import Clause, lack_of_target, target_of
from spcaccept.spec.kinds.capability import PpkClause
from spcaccept.spec.kinds.offset import OffsetClause
from spcaccept.spec.scanner import LESS, MORE, Scanner

_OFFSET = r"\|\s*δ\s*\||δ|offset|delta"


@dataclass(frozen=True)
class MaximalClause(PpkClause):
    """The Cpk of an assembly whose links all come from such a lot. Its term also gives an offset clause."""

    names: ClassVar[Mapping[str, str]] = {"sm": "SM"}
    usage = "SM(…)"
    limit_is_minimum = True
    has_sign = False
    has_unit = False
    fits_chains = True

    @classmethod
    def parse(cls, text: Scanner) -> MaximalTerm | None:
        if not text.take(r"SM\s*\("):
            return None
        example = "as in SM(2, 0.03, δ<=0.00975)"
        links = int(text.expect(r"0*[1-9][0-9]{0,5}(?![0-9.])", f"a whole number of links, {example}"))
        text.expect("[,;]", f"a comma, {example}")
        half_width = text.positive("the requirement's half-width")
        text.expect(rf"[,;]\s*(?:{_OFFSET})\s*(?:{LESS})", f"the offset limit, {example}")
        offset = text.positive("the offset limit")
        cpk = None
        if text.take("[,;]"):
            text.expect(rf"[CP]pk\s*(?:=|{MORE})", "the assembly's capability, as in Cpk=1.33")
            cpk = text.positive("Cpk")
        text.expect(r"\)", ") to end SM(")
        return MaximalTerm(links, half_width, offset, cpk)

    @classmethod
    def lack(cls, callout: Callout, term: AnyTerm) -> str | None:
        return lack_of_target(callout, term)

    @classmethod
    def of(cls, callout: Callout, term: MaximalTerm) -> list[Clause]:
        target, reach = target_of(callout), float(term.half_width) / term.links
        return [
            OffsetClause(f"δ<={term.offset:f}", "offset", float(term.offset), target),
            cls(
                str(term), "assembly Cpk", float(term.cpk or 1), (target - reach, target + reach), math.sqrt(term.links)
            ),
        ]

    @classmethod
    def resized(cls, term: MaximalTerm, change: Callable[[Decimal], Decimal]) -> MaximalTerm:
        return replace(term, half_width=change(term.half_width), offset=change(term.offset))

    @property
    def piece_ppk(self) -> None:
        """Its ends are the assembly's share, and not the limits on each piece."""
        return None
