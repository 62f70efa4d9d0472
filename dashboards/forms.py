"""Forms that write to the record."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboards import access
from dashboards.widgets import refuse, tell
from dashboards.wording import Fields
from spcaccept.errors import Notice, SpcError
from spcaccept.inspection.model.report import Report
from spcaccept.roles import Action


def who(key: str) -> str:
    """Asks for a name, unless people sign in. It is remembered from form to form."""
    return "" if access.SIGN_IN else st.text_input("Your name", st.session_state.get("name", ""), key=f"{key} by")


def store(key: str, name: str, write: Callable[[Any], object], fields: Fields | None = None) -> None:
    """`write` is given a database. On success the page starts again, and `told` shows what came of it."""
    try:
        done = write(access.writer(name))
    except SpcError as error:
        refuse("Nothing was stored.", error, fields)
        return
    report = getattr(done, "judged", done)
    notices = list(getattr(report, "warnings", ()))
    if isinstance(report, Report):
        notices += [
            Notice("alarm", f"Alarm on {a.part} {a.characteristic}: {a.message}")
            for a in report.alarms or ()
            if a.active
        ]
    st.session_state.update({"stored": True, "name": name, f"{key} told": (notices, fields)})
    st.rerun()


def told(key: str) -> None:
    tell(*st.session_state.pop(f"{key} told", ((), None)))


def signed_form(
    button: str,
    save: Callable[..., object],
    fields: Callable[[], dict[str, Any]] = dict,
    *,
    action: Action,
    about: object = "",
    labels: Fields | None = None,
) -> None:
    """`save` takes a database, the reason, and what `fields` asks for. `labels` name those in a refusal.

    A form is `about` what the user saw. If that has changed by the time that it is sent, it stores nothing.
    """
    key = f"{button} {about}"
    told(button)
    if not access.may(action):
        st.caption(f"{access.who_may(action)} can do this, where the dashboard is not read-only.")
        return
    with st.form(key, border=False):
        given = fields()
        with st.container(horizontal=True):
            name, reason = who(key), st.text_input("Why", key=f"{key} why")
        sent = st.form_submit_button(button, type="primary", on_click=lambda: st.session_state.update(sent=key))
    if sent:
        st.session_state["taken"] = key
        at_hand = {"reason": "Why", **(labels or {})}
        store(button, name, lambda database: save(database, reason=reason.strip(), **given), at_hand)
        st.session_state.update(sent=None, taken=None)


def form_was_stale() -> bool:
    """After a page has run: a form was sent that it no longer has."""
    return st.session_state.pop("sent", None) not in (None, st.session_state.get("taken"))
