"""What the pages share.

Streamlit reads Markdown in labels, captions and alerts, so users' text goes only to st.text, select boxes and
data frames.
"""

import os
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from spcaccept.errors import InputError
from spcaccept.inspection.database import Database
from spcaccept.stats.verdict import Verdict

READ_ONLY = bool(os.environ.get("SPCACCEPT_READ_ONLY"))
BANNERS = {
    Verdict.ACCEPT: (st.info, "● **Accept**"),
    Verdict.UNDECIDED: (st.warning, "◆ **Undecided**"),
    Verdict.REJECT: (st.error, "✖ **Reject**"),
    Verdict.NO_SPEC: (st.warning, "■ **No specification**"),
}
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


def show_plot(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, theme=None, config=PLOT_CONFIG)


def how_to_begin() -> None:
    st.write("There are no lots yet. Specify a characteristic and import its readings, then reload this page:")
    st.code(
        'spcaccept spec set SHAFT-10 diameter "10 ±0.021 <ST> I<=0.0071"\n'
        "spcaccept import lot.csv --part SHAFT-10 --characteristic diameter",
        language=None,
    )


def table(headers: Sequence[str], body: Sequence[Sequence[object]]) -> None:
    st.dataframe(pd.DataFrame(body, columns=list(headers)), hide_index=True, row_height=28)


def signed_form(
    action: str, save: Callable[..., object], fields: Callable[[], dict[str, Any]] = dict, *, needs_reason: bool = True
) -> None:
    """`save` takes a database that writes under the name given, the reason, and what `fields` asks for."""
    with st.form(action, border=False):
        given = fields()
        by, why = st.columns([1, 2])
        name, reason = by.text_input("Your name", key=f"{action} by"), why.text_input("Why", key=f"{action} why")
        if not st.form_submit_button(action):
            return
    try:
        if not name.strip() or not (reason.strip() or not needs_reason):
            raise InputError("Give your name and say why; both go on the record.")
        save(database(name), reason=reason.strip() or None, **given)
    except InputError as error:
        st.error("Nothing was stored.")
        st.text(str(error))
        return
    st.session_state["stored"] = True
    st.rerun()
