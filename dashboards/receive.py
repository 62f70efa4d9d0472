"""Bring readings in: from files, or typed from a hand gauge."""

import streamlit as st

from dashboards import access, hand_entry, upload

if access.may("import"):
    files, typed = st.tabs(["Drop files", "Type readings in"])
    with files:
        upload.show()
    with typed:
        hand_entry.show()
else:
    st.info(f"{access.who_may('import')} can receive lots, where the dashboard is not read-only.")
