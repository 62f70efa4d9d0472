"""The frame around every page."""

import streamlit as st

from spcaccept.errors import SpcError

st.set_page_config(page_title="spcaccept", layout="wide")
page = st.navigation([st.Page("lots.py", title="Lots", default=True)], position="hidden")
try:
    page.run()
except SpcError as error:
    st.error("The records cannot be shown.")
    # st.error would read a path or a name in the message as Markdown.
    st.text(str(error))
