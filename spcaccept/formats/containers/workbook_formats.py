"""A number as the text that its format makes of it, with every digit kept.

Only what bears on the meaning is taken from a format: a scale, a unit, a sign, and words such as max or NG.
"""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*].|(?i:general)|[eE][+-](?=[0#])|.', re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([+-]?[0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)?) *\]")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}
_SIGN = re.compile(r"±|\+/-|\+-|[<>]=?|[≤≥]|(?i:\b(?:max|min)(?:imum|i)?\b)")
# Units that we cannot convert, and factors. A number is not the same without them.
_FOREIGN = re.compile(
    r"[‰‱′'℃℉]|°[FK]|[kMmµμ]?(?:Ω|Ω|W|J|F|H|Hz|A|V|Pa|g|s|l|L|bar|rad|T)|K|[cdm]N|daN|.*[²³/·].*"
    r"|(?i:pp[mb]|lb[sf]?|oz|ft|feet|yd|[kg]gf|gf|ksi|ncm|rpm|db|dm|km|gon|arcmin|arcsec|sec|hr[ab]|hbw|shore|thousandths)"
)
_MULTIPLES = {"k": -3, "K": -3, "M": -6}


@dataclass(frozen=True)
class _Section:
    """The part of a format that is for some numbers, such as the negative ones."""

    condition: tuple[str, float] | None
    before: str
    digits: str  # The places for digits, and any decimal point that is only drawn among them.
    after: str
    power: int  # Of ten, by which the number is shown multiplied.


def digits_of(number: float) -> str:
    """The fifteen digits that a spreadsheet shows: its 10.020000000000001 is 10.02."""
    return f"{number:.15g}" if number % 1 or abs(number) >= 1e18 else str(int(number))


@lru_cache(maxsize=4096)
def says_more(code: str) -> bool:
    """Whether a format may make more of a number than its digits."""
    return any(
        section.power or (section.before + section.after).strip(" ()$€£") or "." in section.digits
        for section in _sections(code)
    )


def shown(number: float, code: str, is_named: Callable[[str], bool]) -> str:
    """`is_named` tells whether the labels of the cell's row or column have a word."""
    section = _section_for(number, _sections(code))
    if section is None or number - number != 0:
        return digits_of(number)
    if not section.digits:
        return _word_for(number, section.before.strip())
    power = section.power
    if _MULTIPLES.get(section.after.strip()) == power:
        # 12k is 12000.
        return digits_of(number)
    if drawn := _with_drawn_point(number, section):
        return drawn + _suffix(section, is_named)
    text = f"{Decimal(digits_of(number)).scaleb(power).normalize():f}" if power else digits_of(number)
    return _prefix(section.before, number) + text + _suffix(section, is_named)


def _with_drawn_point(number: float, section: _Section) -> str:
    """A format may only draw the point, to save typing: "10."000 shows 23 as 10.023, and 0"."00 shows 123 as 1.23."""
    whole = re.search(r"[0-9]+\.$", section.before)
    if number % 1 or not (whole or "." in section.digits):
        return ""
    places, sign = len(section.digits.rpartition(".")[2]), "-" * (number < 0)
    if whole:
        return sign + whole[0] + digits_of(abs(number)).zfill(places)
    return f"{Decimal(digits_of(number)).scaleb(-places):f}"


def _prefix(before: str, number: float) -> str:
    if sign := _SIGN.search(before):
        return sign[0] + " " * sign[0].isalpha()
    # A number keeps its own minus, even where a colour or brackets stand for it.
    sign_alone = before.strip().replace("−", "-").replace("–", "-")
    return sign_alone if number > 0 and sign_alone in ("+", "-") else ""


def _suffix(section: _Section, is_named: Callable[[str], bool]) -> str:
    kept = [word for word, is_foreign in _words(section.before, section.after) if not (is_foreign and is_named(word))]
    return "".join(word if word in ("%", "°") else f" {word}" for word in kept)


@lru_cache(maxsize=4096)
def _words(before: str, after: str) -> list[tuple[str, bool]]:
    """Those that must follow the number, and whether each is a unit that we do not know."""
    if not (before + after).strip(" %+-()±<>Øø⌀"):
        return [("%", False)] * ("%" in before + after)
    # These load pandas, which most workbooks need not wait for.
    from spcaccept.formats.cells.remarks import mentions_failure
    from spcaccept.formats.cells.vocabulary import is_unit
    from spcaccept.spec.units import factor

    kept = []
    after = re.sub("''|[″”]", '"', after).replace("º", "°").replace("℃", "°C").replace("％", "%")
    # Before a number, a single letter is a name, as in M8 or R2.
    leading = [word for word in before.split() if (len(word) > 1 or word == "%") and is_unit(word)]
    for word in (*leading, *(word.strip("()[].,") for word in after.split())):
        if is_unit(word) and word != "M":
            short = (unit for unit in ("mm", "µm") if len(word) > 6 and factor(word, unit) == 1)
            kept.append((next(short, word), False))
        elif _SIGN.search(word) or re.search("[0-9]", word) or word in _MULTIPLES or _FOREIGN.fullmatch(word):
            kept.append((word, not _SIGN.search(word)))
    return kept + [(text.strip(), False) for text in (before, after) if mentions_failure(text.strip())]


def _word_for(number: float, word: str) -> str:
    """A format may show a word in place of the number. Only a result is worth more than the number."""
    if not word.strip(" -–"):
        return digits_of(number)
    from spcaccept.formats.cells.pass_fail import FAIL, status_of

    if status_of(word) and number in (-1, 0, 1):
        return word
    return f"{digits_of(number)} {word}" if status_of(word) == FAIL else digits_of(number)


def _section_for(number: float, sections: tuple[_Section, ...]) -> _Section | None:
    by_sign = {2: [(">=", 0.0)], 3: [(">", 0.0), ("<", 0.0)]}.get(len(sections), [])
    for position, section in enumerate(sections):
        condition = section.condition or (by_sign[position] if position < len(by_sign) else None)
        if condition is None or _TESTS[condition[0]](number, condition[1]):
            if section.digits or re.search(r"[^\s\-–]", section.before):
                return section
            break
    # A zero that is shown as a dash, or not at all, is in the unit of the others.
    return next((section for section in sections if section.digits), None)


@lru_cache(maxsize=4096)
def _sections(code: str) -> tuple[_Section, ...]:
    """A date or a time has none."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = []
    for tokens in parts[:3]:
        places = [i for i, token in enumerate(tokens) if token in ("0", "#", "?", "@") or token.lower() == "general"]
        if any(
            re.fullmatch(r"(?i)[dmyhs]|\[(?:h+|m+|s+)\]", token) for token in tokens[: places[0] if places else None]
        ):
            return ()
        if "@" not in tokens or len(parts) == 1:
            sections.append(_section(tokens, places))
    return tuple(sections)


def _section(tokens: list[str], places: list[int]) -> _Section:
    condition = next(((found[1], float(found[2])) for found in map(_CONDITION.fullmatch, tokens) if found), None)
    if not places:
        return _Section(condition, _literal(tokens), "", "", 0)
    first, last = places[0], places[-1] + 1
    among = tokens[first:last]
    # The 16 of a fraction such as ?/16 is part of the number.
    tail = re.match(r"/[0-9]+|[1-9]*[.,]*", "".join(token[:1] for token in tokens[last:]))
    end = last + (tail.end() if tail else 0)
    commas = tokens[last:end].count(",")
    if "." in among:
        whole = "".join(token[:1] for token in among[: among.index(".")])
        commas += len(whole) - len(whole.rstrip(","))
    digits = "".join("0" if token in ("0", "#", "?") else "." * (token in ("\\.", '"."')) for token in among)
    digits = digits if digits.count(".") == 1 and "." not in among else digits.replace(".", "") or "0"
    before = tokens[: first - (tokens[first - 1 : first] == ["."])]
    return _Section(condition, _literal(before), digits, _literal(tokens[end:]), 2 * tokens.count("%") - 3 * commas)


def _literal(tokens: list[str]) -> str:
    def text(token: str) -> str:
        if token.startswith("["):
            # [$µm-407] is a symbol and a locale. Other brackets are colours and conditions.
            return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
        return {'"': token.strip('"'), "\\": token[1:], "_": " ", "*": " "}.get(token[0], token)

    return "".join(map(text, tokens))
