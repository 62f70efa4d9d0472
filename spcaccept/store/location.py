"""Where a database is, and how to speak of it without giving its password away."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from spcaccept.errors import StoreError, hide_passwords
from spcaccept.messages import Message, Option

_USAGE = Message(" Give {db} a file's path or a URL such as postgresql://user@host/database.", db=Option("db"))


@dataclass(frozen=True, repr=False)
class Location:
    url: URL

    @classmethod
    def of(cls, given: str | os.PathLike[str] | None) -> "Location":
        """A path or a URL; by default SPCACCEPT_DB, else ./spcaccept.db."""
        text = os.fspath(given or os.environ.get("SPCACCEPT_DB") or "spcaccept.db")
        # A mistyped URL must not become a file that is named after its password.
        if not re.match(r"[\w+]{2,}:|.*password\s*=", text, re.IGNORECASE):
            return cls._file(text)
        # None of these messages repeats the text, since we cannot tell which part of it is secret.
        if text.startswith("postgres") and text.count("@") > 1:
            raise StoreError("The database URL has more than one @. Write an @ in a password as %40.", code="bad-url")
        try:
            url = make_url(text)
        except (ArgumentError, ValueError):
            raise StoreError("The database is neither a path nor a well-formed URL." + _USAGE, code="bad-url") from None
        if url.get_backend_name() in ("postgres", "postgresql"):
            return cls(url.set(drivername="postgresql+psycopg"))
        if url.get_backend_name() == "sqlite" and not url.host and url.database not in (None, "", ":memory:"):
            return cls._file(str(url.database))
        raise StoreError("The database must be an SQLite file or on Postgres." + _USAGE, code="bad-url")

    @classmethod
    def _file(cls, path: str) -> "Location":
        return cls(URL.create("sqlite", database=str(Path(path).expanduser().absolute())))

    @property
    def path(self) -> Path | None:
        """The SQLite file; None on Postgres."""
        return Path(str(self.url.database)) if self.url.drivername == "sqlite" else None

    def reveal(self) -> str:
        """In full, password included, for handing to `of` again."""
        return str(self.path or self.url.render_as_string(hide_password=False))

    def scrub(self, message: str) -> str:
        for secret in (self.url.password, self.url.query.get("password")):
            if secret:
                message = re.sub(rf"(?<!\w){re.escape(str(secret))}(?!\w)", "***", message)
        return hide_passwords(message)

    def __str__(self) -> str:
        return str(self.path or self.url.set(drivername="postgresql", query={}).render_as_string())
