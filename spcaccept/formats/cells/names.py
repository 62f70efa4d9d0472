"""What a name may be."""

import re
import unicodedata

from spcaccept.errors import InputError

CONTROL = r"[\x00-\x1f\x7f-\x9f]"
LONGEST_NAME = 200


def name_of(text: str, what: str) -> str:
    """A name that the user typed, in the form that `Grid.names` gives."""
    name = unicodedata.normalize("NFC", str(text).strip().replace("\u00a0", " "))
    if not name or len(name) > LONGEST_NAME or re.search(CONTROL + r"|[\ud800-\udfff]", name):
        raise InputError(f"The {what} {text!r} is not usable; give 1 to {LONGEST_NAME} characters on one line.")
    return name
