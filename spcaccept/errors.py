"""What goes wrong, and what deserves a second glance."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from spcaccept.messages import Message


class SpcError(Exception):
    """A problem that the user can put right. The message names the place and the remedy.

    Programs may rely on `code`. A front end words `wording` for itself, and `str` gives the command line's words.
    """

    code = "error"

    def __init__(self, message: str | Message = "", *more: object, code: str | None = None) -> None:
        super().__init__(str(message) if isinstance(message, Message) else message, *more)
        self.wording = Message.of(message)
        self.code = code or self.code


class InputError(SpcError, ValueError):
    """A file, a value or an option cannot be used."""

    code = "bad-input"


class CalloutError(InputError):
    """A callout does not parse. `position` counts characters from 0."""

    code = "bad-callout"

    def __init__(self, text: str, position: int, problem: str) -> None:
        super().__init__(text, position, problem)
        self.text, self.position, self.problem = text, position, problem
        self.wording = Message.of(str(self))

    def __str__(self) -> str:
        shown = "".join(c if c.isprintable() else " " for c in self.text)
        return f"Bad callout at column {self.position + 1}: {self.problem}\n  {shown}\n  {' ' * self.position}^"


class StoreError(SpcError):
    """The database cannot be opened, read or written."""

    code = "database-unusable"


@dataclass(frozen=True)
class Notice:
    """A warning. Programs may rely on `code`; `message` is for people, in the command line's words."""

    code: str
    message: str

    def __init__(self, code: str, message: str | Message) -> None:
        # The wording is no field, so that JSON and comparisons see the text alone.
        self.__dict__.update(code=code, message=str(message), _wording=Message.of(message))

    @property
    def wording(self) -> Message:
        """The message, for a front end to word for itself."""
        wording: Message = self.__dict__["_wording"]
        return wording


def some(items: Iterable[object], most: int = 5) -> str:
    """A list short enough for a message."""
    names = [str(item) for item in items]
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def hide_passwords(text: str) -> str:
    """Mask the password of any connection string in `text`, well formed or not."""
    text = re.sub(r"(:/+[^\s:/@]*:).*@", r"\1***@", text)
    return re.sub(r"(?i)(password\s*=\s*)('[^']*'|[^\s&]+)", r"\1***", text)
