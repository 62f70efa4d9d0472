"""A file's bytes, and its text."""

import codecs
import hashlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from spcaccept.errors import InputError, Notice

# UTF-32's mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Source:
    """`name` is how the user knows the file, folder included."""

    name: str
    content: bytes

    @classmethod
    def read(cls, path: Path) -> "Source":
        try:
            return cls(str(path), path.read_bytes())
        except OSError as error:
            raise InputError(
                f"{path}: cannot be read ({error.strerror}). Check the name and the permissions."
            ) from None

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    def text(self, encoding: str | None = None) -> str:
        """Decoded, with \\n for every line end."""
        try:
            text = self.content.decode(encoding or self._encoding())
        except LookupError:
            raise InputError(f"The encoding {encoding!r} is unknown; use a name such as utf-8 or cp1252.") from None
        except UnicodeError:
            text = "\0"
        if "\0" in text:
            raise InputError(
                f"{self.name}: this is not text that we can read. Save it as CSV in UTF-8, or give --encoding."
            )
        return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")

    def doubts(self, encoding: str | None = None) -> list[Notice]:
        """Nothing in a file says which code page it is in."""
        if encoding or self._encoding() != "cp1252":
            return []
        message = f"{self.name}: read as Western European text (cp1252). If names look wrong, give --encoding."
        return [Notice("encoding-assumed", message)]

    def _encoding(self) -> str:
        for mark, encoding in _MARKS:
            if self.content.startswith(mark):
                return encoding
        head = self.content[:400]
        if head.count(0) > len(head) / 3:
            return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        try:
            self.content.decode("utf-8")
        except UnicodeDecodeError:
            return "cp1252"
        return "utf-8"
