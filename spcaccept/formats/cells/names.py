"""What a name may be."""

import re
import unicodedata

from spcaccept.errors import InputError

CONTROL = r"[\x00-\x1f\x7f-\x9f]"
LONGEST_NAME = 200


def normal_form(text: str) -> str:
    """A name that the user typed, in the form that `Grid.names` gives."""
    return unicodedata.normalize("NFC", str(text).strip().replace("\u00a0", " "))


def name_of(text: str, what: str) -> str:
    """The normal form of a name that is fit to be stored. `what` says in a refusal what kind of name it is."""
    name = normal_form(text)
    if not name or len(name) > LONGEST_NAME or re.search(CONTROL + r"|[\ud800-\udfff]", name):
        raise InputError(
            f"The {what} {text!r} is not usable; give 1 to {LONGEST_NAME} characters on one line.", code="bad-name"
        )
    return name
