"""Whether one characteristic's name is probably another's, misspelt."""

import re
import unicodedata
from functools import lru_cache

from spcaccept.formats.cells.vocabulary import split_unit

# Words that differ by a letter or two, and are no slips.
_DIFFERENT = {"height", "weight", "eight", "right", "light", "inner", "inter", "upper", "lower", "outer", "power"}
_DIFFERENT |= {"minor", "major", "minimum", "maximum", "internal", "external", "horizontal", "innen", "aussen"}
# Added to a name, these leave it the same characteristic.
_QUALIFIERS = {"min", "max", "minimum", "maximum", "dia", "diam", "diameter", "ø", "actual", "measured"}


@lru_cache(maxsize=4096)
def _words(name: str) -> tuple[str, ...]:
    """Words and numbers, without case, accents or a unit. The X of PosX is a word."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z](?![a-z]))|(?<=^[XYZ])(?=[A-Z][a-z])", " ", split_unit(name)[0])
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c))
    return tuple(re.findall(r"[0-9]+(?:[.,][0-9]+)?|ø|[^\W\d_ø]+", bare))


def _is_label(word: str) -> bool:
    """A number, or a letter that names an axis or a datum."""
    return word[0].isdigit() or (len(word) == 1 and word.isascii())


def _is_slip(one: str, other: str) -> bool:
    # Only a lot with an unspecified characteristic gets this far, so the others need not load the library.
    from rapidfuzz.distance import OSA

    longest = max(len(one), len(other))
    if longest < 4 or {one, other} <= _DIFFERENT or re.sub("[xyz]", "x", one) == re.sub("[xyz]", "x", other):
        return False
    return OSA.distance(one, other) <= (1 if longest < 8 else 2)


def is_near(name: str, other: str) -> bool:
    """Names that differ only in a number or an axis letter, such as Hole 1 and Hole 2, are not near."""
    mine, theirs = _words(name), _words(other)
    if not mine or not theirs:
        return False
    if sorted(mine) == sorted(theirs) or "".join(mine) == "".join(theirs):
        return [word for word in mine if word[0].isdigit()] == [word for word in theirs if word[0].isdigit()]
    if [word for word in mine if not _is_label(word)] == [word for word in theirs if not _is_label(word)]:
        return False
    fewer, more = sorted((mine, theirs), key=len)
    if len(fewer) == len(more):
        return all(
            one == its or (not _is_label(one) and _is_slip(one, its)) for one, its in zip(fewer, more, strict=True)
        )
    if [word for word in more if word not in _QUALIFIERS] == list(fewer):
        return True
    # A slip may have split a word, as in B0re.
    return abs(len("".join(mine)) - len("".join(theirs))) < 2 and _is_slip("".join(mine), "".join(theirs))
