"""Who may use the dashboard. Streamlit reads the file's [auth] table, and we read [access]."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from spcaccept.errors import InputError, some
from spcaccept.formats.source import Source
from spcaccept.roles import Role

_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")


@dataclass(frozen=True)
class Access:
    """`host` is the name that browsers reach the dashboard by."""

    roles: Mapping[str, Role]
    host: str

    def role_of(self, claims: Mapping[str, object]) -> Role | None:
        """By e-mail address, unless the provider says that it has not checked that."""
        email = claims.get("email")
        if not isinstance(email, str) or str(claims.get("email_verified", True)).lower() != "true":
            return None
        return self.roles.get(_key(email))


def _key(email: str) -> str:
    """Only ASCII's case is ignored: the Kelvin sign, for one, would fold to a k."""
    return email.strip().encode(errors="replace").lower().decode()


def read_access(path: Path) -> Access:
    """No message repeats a value from [auth], which holds secrets."""
    try:
        tables = tomllib.loads(Source.read(path).text())
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: this is not TOML ({error}).", code="bad-access-file") from None
    auth, lists = (table if isinstance(table := tables.get(name), dict) else {} for name in ("auth", "access"))
    if path.suffix != ".toml":
        raise InputError(
            f"{path}: Streamlit reads this file too, and needs a name that ends in .toml.", code="bad-access-file"
        )
    if missing := [key for key in _AUTH_KEYS if not isinstance(auth.get(key), str) or not auth[key]]:
        raise InputError(
            f"{path}: [auth] lacks {some(missing)}. The manual's page on the dashboard has an example.",
            code="bad-access-file",
        )
    if len(auth["cookie_secret"]) < 32:
        raise InputError(
            f"{path}: whoever guesses cookie_secret can sign in as anyone. Use 32 or more random characters.",
            code="bad-access-file",
        )
    address = urlsplit(auth["redirect_uri"])
    if not address.hostname or "*" in address.hostname or address.path != "/oauth2callback":
        raise InputError(
            f"{path}: redirect_uri must be the dashboard's address, followed by /oauth2callback.",
            code="bad-access-file",
        )
    names = {f"{role.name.lower()}s": role for role in Role}
    for name, people in lists.items():
        if (
            name not in names
            or not isinstance(people, list)
            or not all(isinstance(p, str) and "@" in p for p in people)
        ):
            raise InputError(
                f"{path}: access.{name} is not usable. Give {some(names)}, each a list of e-mail addresses.",
                code="bad-access-file",
            )
    roles = {_key(person): role for name, role in names.items() for person in lists.get(name, ())}
    if not roles:
        raise InputError(f"{path}: [access] lets nobody in. Give {some(names)}.", code="bad-access-file")
    return Access(roles, address.hostname)
