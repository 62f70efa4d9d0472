"""Sentences that each front end words for itself.

A remedy often names something that the user can set. The command line calls that `--reason TEXT`, and a page has a
field for it. So the library writes an `Option` or a `Command` into the sentence, and leaves its name to the front end.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass
from string import Formatter


@dataclass(frozen=True)
class Option:
    """Something that the user can set, named as its flag is, without the dashes."""

    name: str
    placeholder: str = ""  # What the command line shows where the user's value goes, such as TEXT.
    _: KW_ONLY
    value: str | None = None  # A real value: the one that was given, or the one to give.
    of: str | None = None  # What it is set for, as `lot` is in `--column lot=HEADER`.
    command: str = ""  # The command that takes it, where that may not be the one that is running.

    def __str__(self) -> str:
        given = self.placeholder if self.value is None else self.value
        if self.of is not None:
            given = f"{self.of}={given}"
        return " ".join(filter(None, (self.command, f"--{self.name}", given)))


@dataclass(frozen=True)
class Command:
    """A command to run next, such as `Command("show", "L7", Option("readings"))`."""

    words: tuple[str | Option, ...]

    def __init__(self, *words: str | Option) -> None:
        object.__setattr__(self, "words", words)

    def __str__(self) -> str:
        return " ".join(["spcaccept", *map(str, self.words)])


# What a front end calls an option or a command, or None if it has no such thing.
Wording = Callable[[Option | Command], str | None]
_Sentence = tuple["str | Option | Command | Message", ...]


class Message:
    """Text with options and commands in it. `str` gives the command line's words.

    The template is as for `str.format`. Users' text goes in as a value, so it is never read as a template. A value may
    be another message, and `+` joins a message to text or to another message.

    >>> str(Message("Lot {lot} needs a reason. Add {reason}.", lot="L7", reason=Option("reason", "TEXT")))
    'Lot L7 needs a reason. Add --reason TEXT.'
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self._sentences = tuple(tuple(_filled(sentence, values)) for sentence in re.split(r"(?<=\.)(?= )", template))

    @classmethod
    def of(cls, text: "str | Message") -> "Message":
        return text if isinstance(text, Message) else cls("{text}", text=text)

    def worded(self, wording: Wording) -> str:
        """In a front end's own words. A sentence that names something which it does not have is left out."""
        return "".join(_worded(sentence, wording) for sentence in self._sentences)

    def __str__(self) -> str:
        return self.worded(str)

    def __repr__(self) -> str:
        return f"<Message: {self}>"

    def __add__(self, other: "str | Message") -> "Message":
        return Message("{first}{second}", first=self, second=other)

    def __radd__(self, other: str) -> "Message":
        return Message("{first}{second}", first=other, second=self)


def _filled(template: str, values: dict[str, object]) -> Iterator[str | Option | Command | Message]:
    formatter = Formatter()
    for text, name, form, conversion in formatter.parse(template):
        yield text
        if name is None:
            continue
        value = values[name]
        if isinstance(value, Option | Command | Message):
            yield value
        else:
            yield format(formatter.convert_field(value, conversion), form or "")


def _worded(sentence: _Sentence, wording: Wording) -> str:
    words = []
    for part in sentence:
        if isinstance(part, str):
            words.append(part)
        elif isinstance(part, Message):
            words.append(part.worded(wording))
        elif (name := wording(part)) is not None:
            words.append(name)
        else:
            return ""
    return "".join(words)
