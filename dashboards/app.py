"""The frame around every page: who may see it, the menu, and errors as sentences."""

import logging
from pathlib import Path

import streamlit as st

from dashboards import access, forms, widgets
from spcaccept.errors import SpcError
from spcaccept.roles import Role


def run() -> None:
    pages = [
        st.Page("floor.py", title="Shop floor", default=True),
        st.Page("lots.py", title="Lots"),
        st.Page("receive.py", title="Receive", visibility="visible" if access.may("import") else "hidden"),
        *(
            st.Page(f"{name}.py", title=name.title())
            for name in ("specifications", "drift", "assemblies", "suppliers", "audit")
        ),
    ]
    page = st.navigation(pages, position="top" if access.role() else "hidden")
    if not access.admitted():
        return
    if access.SIGN_IN:
        with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
            st.text(f"{access.signed_name()}, {(access.role() or Role.VIEWER).name.lower()}")
            st.button("Sign out", on_click=st.logout, type="tertiary")
    if st.session_state.pop("stored", False):
        st.toast("That is on the record.", duration=2)
    top = st.empty()
    page.run()
    if forms.form_was_stale():
        top.error("Nothing was stored: the record had changed since that form was shown. Look at it again.")


st.set_page_config(page_title="spcaccept", layout="wide")
st.html(Path(__file__).with_name("style.css"))
try:
    run()
except SpcError as error:
    widgets.refuse("The records cannot be shown.", error)
except Exception:
    logging.getLogger("spcaccept").exception("A page failed")
    st.error("This page failed, which is a fault in spcaccept. The terminal that runs the dashboard has the details.")
