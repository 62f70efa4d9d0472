"""The frame around every page."""

import streamlit as st

from spcaccept.errors import SpcError

st.set_page_config(page_title="spcaccept", layout="wide")
pages = [
    st.Page("lots.py", title="Lots", default=True),
    st.Page("drift.py", title="Drift"),
    st.Page("assemblies.py", title="Assemblies"),
]
page = st.navigation(pages, position="top")
if st.session_state.pop("stored", False):
    st.toast("It is on the record.")
try:
    page.run()
except SpcError as error:
    st.error("The records cannot be shown.")
    # st.error would read a path or a name in the message as Markdown.
    st.text(str(error))
