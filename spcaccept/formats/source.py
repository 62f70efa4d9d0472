"""A file's bytes, and its text."""

import codecs
import hashlib
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePath
from typing import Any, TypeVar

from spcaccept.errors import InputError, Notice
from spcaccept.formats import size_limits
from spcaccept.messages import Message, Option

T = TypeVar("T")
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
            # A pipe or a device has no size, and may have no end.
            with path.open("rb") as file:
                size = os.fstat(file.fileno()).st_size
                content = (
                    b"" if size > size_limits.FILE_BYTES else file.read(None if size else size_limits.FILE_BYTES + 1)
                )
        except OSError as error:
            raise InputError(
                f"{path}: cannot be read ({error.strerror}). Check the name and the permissions.",
                code="file-unreadable",
            ) from None

        if max(size, len(content)) > size_limits.FILE_BYTES:
            raise InputError(
                f"{path}: the file is past the limit of {size_limits.FILE_BYTES:,} bytes. Split it.",
                code="file-too-large",
            )
        return cls(str(path), content)

    @property
    def file_name(self) -> str:
        """Without its folder, and fit to store."""
        return PurePath(self.name).name.encode(errors="backslashreplace").decode()

    @cached_property
    def head(self) -> str:
        """Enough of the text to tell the format by."""
        return self.content[:8000].decode(self._encoding, errors="replace").lstrip("\ufeff \t\r\n")

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    def text(self, encoding: str | None = None) -> str:
        """Decoded, with \\n for every line end."""
        return self.utf8(encoding).decode()

    def utf8(self, encoding: str | None = None) -> bytes:
        """That text as bytes, which for most files are their own and no copy."""
        content = self.content
        if encoding or self._encoding != "utf-8" or not content.isascii():
            try:
                content = content.decode(encoding or self._encoding).lstrip("\ufeff").encode()
            except LookupError:
                raise InputError(
                    f"{self.name}: the encoding {encoding!r} is unknown; use a name such as utf-8 or cp1252.",
                    code="unknown-encoding",
                ) from None
            except UnicodeError:
                content = b"\0"
        if b"\0" in content:
            raise InputError(
                Message(
                    "{name}: this is not text that we can read. Save it as CSV in UTF-8, or give {encoding}.",
                    name=self.name,
                    encoding=Option("encoding"),
                ),
                code="not-text",
            )
        content = content.rstrip(b"\x1a")
        return content.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in content else content

    def doubts(self, encoding: str | None = None) -> list[Notice]:
        """Nothing in a file says which code page it is in."""
        if encoding or self._encoding != "cp1252":
            return []
        message = Message(
            "{name}: read as Western European text (cp1252). If names look wrong, give {encoding}.",
            name=self.name,
            encoding=Option("encoding"),
        )
        return [Notice("encoding-assumed", message)]

    @cached_property
    def _encoding(self) -> str:
        for mark, encoding in _MARKS:
            if self.content.startswith(mark):
                return encoding
        head = self.content[:400]
        if head.count(0) > len(head) / 3:
            return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        try:
            if not self.content.isascii():
                self.content.decode("utf-8")
        except UnicodeDecodeError:
            return "cp1252"
        return "utf-8"


class Sources:
    """Files that were given together. One may describe another, as a .dfd describes a .dfx."""

    def __init__(self, sources: Iterable[Source]) -> None:
        self._sources = tuple(sources)
        self._parsed: dict[object, Any] = {}

    def __iter__(self) -> Iterator[Source]:
        return iter(self._sources)

    def parsed(self, parse: Callable[..., T], *arguments: object) -> T:
        """`parse(self, *arguments)`, worked out once, however many of the files ask for it."""
        key = (parse, *arguments)
        if key not in self._parsed:
            self._parsed[key] = parse(self, *arguments)
        result: T = self._parsed[key]
        return result
