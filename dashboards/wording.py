"""The library's errors and notices, in the words of a page."""

from collections.abc import Mapping

from spcaccept.errors import Notice, SpcError
from spcaccept.messages import Command, Option

# A form's fields: the label of each, by the library's name for that option. A field for one column of a file has a
# key such as "column value".
Fields = Mapping[str, str]

# What to do instead, where the library's remedy is a command.
_ADVICE = {
    "record-changed": "Verify the record on the Audit page.",
    "no-such-alarm": "The alarms are listed on this page.",
    "no-such-import": "The Audit page lists the imports.",
}


def worded(told: SpcError | Notice, fields: Fields) -> str:
    """An option becomes the label of its field. A remedy that the form has no field for is left out."""

    def label(part: Option | Command) -> str | None:
        if isinstance(part, Command):
            return None
        name = fields.get(part.name if part.of is None else f"{part.name} {part.of}")
        if name is None:
            return None
        return f"“{name}: {part.value}”" if part.value else f"“{name}”"

    text = told.wording.worded(label).strip() or told.wording.worded(_plainly)
    return f"{text} {_ADVICE[told.code]}" if told.code in _ADVICE else text


def _plainly(part: Option | Command) -> str:
    """For a message that would have nothing left, since even its cause names an option."""
    if isinstance(part, Command):
        return " ".join(word for word in part.words if isinstance(word, str))
    return " ".join(filter(None, ("the", part.name.replace("-", " "), part.value)))
