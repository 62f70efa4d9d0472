"""What the pages share.

Streamlit reads Markdown in labels, captions and alerts, so users' text goes only to st.text, select boxes and
data frames.
"""

import os
from collections.abc import Sequence

import streamlit as st

from spcaccept.inspection.database import Database

READ_ONLY = bool(os.environ.get("SPCACCEPT_READ_ONLY"))
PLOT_CONFIG = {"displaylogo": False, "modeBarButtons": [["zoom2d", "pan2d", "resetScale2d", "toImage"]]}


def database(by: str | None = None) -> Database:
    return Database(by=by, read_only=READ_ONLY)


def choose(label: str, names: Sequence[str]) -> str:
    """A select box that starts from the page's URL and keeps it up to date."""
    key = label.lower()
    if st.session_state.get(key) not in names:
        wanted = st.query_params.get(key)
        st.session_state[key] = wanted if wanted in names else names[0]
    chosen: str = st.selectbox(label, names, key=key, format_func=lambda name: name or "(none)")
    st.query_params[key] = chosen
    return chosen


def how_to_begin() -> None:
    st.write("There are no lots yet. Specify a characteristic and import its readings, then reload this page:")
    st.code(
        'spcaccept spec set SHAFT-10 diameter "10 ±0.021 <ST> I<=0.0071"\n'
        "spcaccept import lot.csv --part SHAFT-10 --characteristic diameter",
        language=None,
    )
