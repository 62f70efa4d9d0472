"""What the lines around a table say of it, such as `Lot: 42`."""

import re
from itertools import pairwise

from spcaccept.formats.cells import vocabulary as words

FACTS = ("part", "characteristic", "lot", "supplier", "unit", "lot_size")
_IN_UNIT = re.compile(
    r"(?i)\b(?:dimensions?|values|readings|measurements|cotes|valeurs|mesures|maße|masse|werte|angaben)\b"
    r".{0,20}?\b(?:in|en) (\w+)"
)


def facts_in(row: list[str]) -> dict[str, str]:
    """`Lot: 42` in one cell, `Lot` and `42` in two, or `All dimensions in inches`."""
    cells = [cell for cell in row if cell]
    pairs = [(cell.partition(":")[0], cell.partition(":")[2].strip()) for cell in cells if cell.count(":") == 1]
    pairs += [pair for pair in pairwise(cells) if ":" not in pair[0][:-1] and not pair[1].endswith(":")]
    found = [match[1] for cell in cells if (match := _IN_UNIT.search(cell)) and words.is_unit(match[1])]
    facts = {"unit": found[0]} if found else {}
    # A time has colons of its own.
    pairs += [
        (key, value.strip())
        for key, _, value in (cell.partition(":") for cell in cells if cell.count(":") > 1)
        if words.role_of(key) == "measured_at"
    ]
    return facts | _named(pairs)


def facts_above(rows: list[list[str]]) -> dict[str, str]:
    """Those of each row, and those of a row of labels over a row of values."""
    facts: dict[str, str] = {}
    for labels, values in pairwise(rows):
        if is_label_row(labels):
            facts |= _named(list(zip(labels, values, strict=True)))
    for row in rows:
        facts |= {} if is_label_row(row) else facts_in(row)
    return facts


def is_label_row(row: list[str]) -> bool:
    roles = [words.role_of(cell) for cell in row if cell]
    return len(roles) > 1 and all(role in (*FACTS, "measured_at", "operator") for role in roles)


def _named(pairs: list[tuple[str, str]]) -> dict[str, str]:
    roles = ((words.role_of(key.lstrip("# ")), value) for key, value in pairs if value and not words.is_known(value))
    return {role: value for role, value in roles if role in (*FACTS, "measured_at")}
