"""The limits of an AQDEF characteristic."""

from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from spcaccept.errors import CalloutError, InputError
from spcaccept.formats.cells.tolerances import callout_between, decimal_of, shifted
from spcaccept.formats.gauges.aqdef_syntax import Keys
from spcaccept.spec.parse import parse_callout

_NO_LIMIT, _NATURAL_BOUND = "0", "2"


@dataclass(frozen=True)
class Tolerance:
    nominal: Decimal | None = None
    lower: Decimal | None = None
    upper: Decimal | None = None
    callout: str = ""
    problem: str = ""
    disowned: bool = False  # It has a limit that the file also marks as absent.

    @property
    def is_stated(self) -> bool:
        return bool(self.callout or self.problem)

    def excludes(self, value: Decimal) -> bool:
        below, above = self.lower is not None and value < self.lower, self.upper is not None and value > self.upper
        return bool(self.callout) and (below or above)


def number_in(text: str) -> Decimal | None:
    """None for anything that is no number."""
    try:
        return decimal_of(text.replace(",", "."))
    except InputError:
        return None


def tolerance_of(keys: Keys) -> Tolerance:
    try:
        nominal = decimal_of(keys.get(2101, ""))
        limits: list[Decimal | None] = []
        for limit_key, allowance_key, kind_key in ((2110, 2112, 2120), (2111, 2113, 2121)):
            limit, kind = decimal_of(keys.get(limit_key, "")), keys.get(kind_key)
            if limit is None and nominal is not None and kind != _NO_LIMIT:
                limit = shifted(nominal, decimal_of(keys.get(allowance_key, "")))
            limits.append(None if kind == _NATURAL_BOUND else limit)
    except InputError as error:
        return Tolerance(problem=str(error))
    (lower, upper), disowned = limits, False
    for side, kind_key in enumerate((2120, 2121)):
        if keys.get(kind_key) == _NO_LIMIT and limits[side] is not None:
            # An exporter that must write a number writes 0, even where that could be no limit.
            if limits[side] == 0 and lower is not None and upper is not None and lower >= upper:
                limits[side] = None
            else:
                disowned = True
    callout = callout_between(nominal, *limits)
    with suppress(CalloutError):
        # Our own export keeps the whole callout in the remark.
        remark = parse_callout(keys.get(2900, ""))
        if "<ST>" in keys[2900] and [remark.limits.lower, remark.limits.upper] == limits:
            callout = str(remark)
    return Tolerance(nominal, limits[0], limits[1], callout, disowned=disowned)
