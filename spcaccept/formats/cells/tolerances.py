"""The limits that a file gives, as callouts."""

import re
from decimal import Decimal

from spcaccept.errors import CalloutError, InputError
from spcaccept.formats.cells.numbers import MISSING, for_python, is_number
from spcaccept.spec.callout import EXACT, Limits
from spcaccept.spec.parse import parse_callout


def decimal_of(text: str) -> Decimal | None:
    """None for an empty cell. Digits past the fifteenth are a float's noise: 25.399999999999999 is 25.4."""
    text = text.strip()
    if text.lower() in MISSING:
        return None
    if not is_number(text):
        raise InputError(f"{text[:60]!r} is not a number.", code="not-a-number")
    text = for_python(text)
    number = Decimal(text)
    if number and number.adjusted() > 24:
        raise InputError(f"{text[:60]!r} is too large.", code="number-too-large")
    if abs(number.adjusted()) > 24:
        return Decimal(0)
    return Decimal(f"{float(text):.15g}") if len(number.as_tuple().digits) > 9 else number


def callout_between(nominal: Decimal | None, lower: Decimal | None, upper: Decimal | None) -> str:
    """Empty where there are no limits. Equal limits are how some programs write that."""
    if lower == upper:
        return ""
    if nominal is None or lower is None or upper is None or upper < lower:
        return str(Limits(None, lower, upper))
    return str(Limits(nominal, EXACT.subtract(lower, nominal), EXACT.subtract(upper, nominal)))


def shifted(nominal: Decimal | None, deviation: Decimal | None) -> Decimal | None:
    return None if deviation is None else EXACT.add(nominal or 0, deviation)


def from_zero(text: str) -> str:
    """The callout of a runout or the like. Zero is where it ends, and not a limit to keep away from."""
    try:
        callout = parse_callout(text)
    except CalloutError:
        return text
    if callout.limits.lower != 0 or callout.limits.upper is None:
        return text
    # Pp needs two limits, and Ppk is its counterpart for one. The other clauses aim at zero.
    terms = [str(term).replace("Pp>", "Ppk>").replace("Cp>", "Cpk>") for term in callout.terms]
    if callout.stated_target is not None or callout.maximal_term or callout.terms_on("I", "δ"):
        terms.insert(0, f"T={callout.stated_target or 0}")
    limit = f"<={callout.limits.upper:f}"
    return f"{limit} <ST> {' / '.join(terms)}" if terms else limit


def callout_in_name(name: str) -> str:
    """The limits in a name such as `Depth 5±0.1` or `Ra max 0.8`, or the empty text."""
    number = "[0-9]+(?:[.,][0-9]+)?"
    if match := re.search(
        rf"{number} ?(?:(?:±|\+/-) ?{number}|[+-]{number} ?/ ?[+-]?{number})|[<>≤≥]=? ?{number}", name
    ):
        return match[0]
    if match := re.search(r"(?i)\b(max|min)\.? ?([0-9]+[.,][0-9]+)$|\b([0-9]+[.,][0-9]+) ?(max|min)\b", name):
        return ("<=" if (match[1] or match[4]).lower() == "max" else ">=") + (match[2] or match[3])
    return ""
