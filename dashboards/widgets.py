"""What the pages share.

Streamlit reads Markdown in labels, captions and alerts, so users' text goes only to st.text, select boxes, data
frames and escaped HTML.
"""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from dashboards.wording import Fields, worded
from spcaccept.errors import Notice, SpcError
from spcaccept.figures.common.colours import SIGNS

BANNERS = {
    "accept": (st.info, "● **Accept**"),
    "undecided": (st.warning, "◆ **Undecided**"),
    "reject": (st.error, "✖ **Reject**"),
    "no-spec": (st.warning, "■ **No specification**"),
}
TERMS = (
    "**Offset** is how far a lot's mean is from the target, and **sigma** is its spread. **Inertia** is both "
    "together, √(σ² + δ²), and **Cpi** is its limit over it. **Ppk** is the room to the nearer limit, in units of 3σ. "
    "The **domain** is every offset and sigma that the callout allows."
)
_PLOT_CONFIG = {"displaylogo": False, "modeBarButtons": [["zoom2d", "pan2d", "resetScale2d", "toImage"]]}


def signed(verdict: str) -> str:
    return f"{SIGNS[verdict]} {verdict}"


def choose(label: str, names: Sequence[str], shown: Callable[[str], str] = lambda name: name or "(none)") -> str:
    """A select box that starts from the page's URL and keeps it up to date."""
    key = label.lower()
    if st.session_state.get(key) not in names:
        wanted = st.query_params.get(key)
        st.session_state[key] = wanted if wanted in names else names[0]
    chosen: str = st.selectbox(label, names, key=key, format_func=shown)
    st.query_params[key] = chosen
    return chosen


def name_box(label: str, known: Iterable[str], key: str, **more: Any) -> str:
    """One of those known, or a new one."""
    more = {"placeholder": "Choose or type", **more}
    names = list(dict.fromkeys(filter(None, known)))
    return str(st.selectbox(label, names, None, key=key, accept_new_options=True, **more) or "").strip()


PERIOD_FIELDS = {"from": "From", "to": "To"}


def period() -> tuple[date | None, date | None]:
    with st.container(horizontal=True):
        start, end = (
            st.date_input(label, None, date(1990, 1, 1), date(2100, 1, 1), format="YYYY-MM-DD", width=220)
            for label in PERIOD_FIELDS.values()
        )
    return start, end


def show_plot(figure: go.Figure, key: str, on_click: Callable[[int], None] | None = None) -> None:
    """`on_click` is given the first of a clicked point's customdata."""

    def follow() -> None:
        for point in st.session_state[key].selection.points:
            if on_click and "customdata" in point:
                on_click(point["customdata"][0])

    st.plotly_chart(
        figure,
        key=key,
        theme=None,
        config=_PLOT_CONFIG,
        on_select=follow if on_click else "ignore",
        selection_mode="points",
    )


def how_to_begin() -> None:
    st.subheader("There are no lots yet", anchor=False)
    st.write("First say what a part must be, then bring its readings.")
    st.page_link("specifications.py", label="1. Add a specification")
    st.page_link("receive.py", label="2. Receive a file, or type readings in")
    st.write("To look around a synthetic plant first, run `spcaccept demo`.")


def table(headers: Sequence[str], body: Sequence[Sequence[object]]) -> None:
    """Columns that are empty throughout are left out."""
    frame = pd.DataFrame(body, columns=list(headers))
    if len(frame):
        st.dataframe(
            frame.loc[:, (frame != "").any()],
            hide_index=True,
            row_height=28,
            height="content" if len(frame) <= 14 else 420,
        )


def refuse(headline: str, error: SpcError, fields: Fields | None = None) -> None:
    """`fields` are those that the user has at hand to put it right."""
    st.error(headline)
    st.text(worded(error, fields or {}))


def tell(notices: Iterable[Notice], fields: Fields | None = None) -> None:
    for notice in dict.fromkeys(notices):
        st.text(f"Note: {worded(notice, fields or {})}")
