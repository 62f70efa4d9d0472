"""What goes wrong, and what deserves a second glance."""

import re
from collections.abc import Iterable
from dataclasses import dataclass


class SpcError(Exception):
    """A problem that the user can put right. The message names the place and the remedy."""


class InputError(SpcError, ValueError):
    """A file, a value or an option cannot be used."""


class CalloutError(InputError):
    """A callout does not parse. `position` counts characters from 0."""

    def __init__(self, text: str, position: int, problem: str) -> None:
        super().__init__(text, position, problem)
        self.text, self.position, self.problem = text, position, problem

    def __str__(self) -> str:
        shown = "".join(c if c.isprintable() else " " for c in self.text)
        return f"Bad callout at column {self.position + 1}: {self.problem}\n  {shown}\n  {' ' * self.position}^"


class StoreError(SpcError):
    """The database cannot be opened, read or written."""


@dataclass(frozen=True)
class Notice:
    """A warning. Programs may rely on `code`; `message` is for people."""

    code: str
    message: str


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
