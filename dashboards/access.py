"""Who is at the page, and what they may do. Pages reach the record only through `reader` and `writer`."""

import os
from pathlib import Path

import streamlit as st

from spcaccept.errors import InputError
from spcaccept.formats.plant.access_file import read_access
from spcaccept.inspection.database import Database
from spcaccept.roles import PERMISSIONS, Action, Role, permits

_READ_ONLY = bool(os.environ.get("SPCACCEPT_READ_ONLY"))
SIGN_IN = os.environ.get("SPCACCEPT_SIGN_IN")


def role() -> Role | None:
    """The file is read each time, so that taking a name out of it takes effect at once."""
    found: Role | None = Role.ENGINEER
    if SIGN_IN:
        found = read_access(Path(SIGN_IN)).role_of(st.user.to_dict()) if st.user.is_logged_in else None
    return Role.VIEWER if found and _READ_ONLY else found


def may(action: Action) -> bool:
    """Whether to offer it. The database checks again when it is done."""
    return permits(role() or Role.VIEWER, action)


def who_may(action: Action) -> str:
    return f"An {PERMISSIONS[action].name.lower()}"


def signed_name() -> str | None:
    """With the address, since people can choose their names."""
    if not SIGN_IN:
        return None
    name = "".join(filter(str.isprintable, str(st.user.get("name") or "")))[:80]
    return f"{name} ({st.user['email']})" if name else str(st.user["email"])


def reader() -> Database:
    if role() is None:
        raise InputError("You are not on this dashboard's list of users.", code="not-allowed")
    return Database(read_only=True)


def writer(name: str) -> Database:
    """`name` counts only where nobody signs in."""
    if not (signed_name() or name.strip()):
        raise InputError("Give your name; it goes on the record.", code="name-required")
    return Database(by=signed_name() or name, role=role() or Role.VIEWER)


def admitted() -> bool:
    """If not, this has shown how to sign in."""
    if role() is not None:
        return True
    st.header("spcaccept", anchor=False)
    if st.user.is_logged_in:
        st.warning("You are signed in, but not on this dashboard's list of users. Ask whoever runs it to add you.")
        st.text(str(st.user.get("email", "The provider gave no e-mail address.")))
        st.button("Sign out", on_click=st.logout)
    else:
        st.button("Sign in", on_click=st.login, type="primary")
    return False
