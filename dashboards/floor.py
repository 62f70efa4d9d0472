"""What needs attention now, for a screen that stays on all day."""

import time
from html import escape

import streamlit as st

from dashboards import plant, widgets
from dashboards.wording import worded
from spcaccept.errors import StoreError
from spcaccept.figures import floor_tiles

SECONDS = 5
MOST_TILES = 24


@st.fragment(run_every=SECONDS)
def board() -> None:
    shown, read_at = st.session_state.get("board", (None, ""))
    problem = None
    try:
        found = plant.overview()
        # An SQLite file that has gone reads as an empty record.
        if found.head is None and shown is not None and shown.head is not None:
            problem = "The record is empty, and was not before."
        else:
            shown, read_at = st.session_state["board"] = found, time.strftime("%H:%M:%S on %d %B")
    except StoreError as error:
        problem = worded(error, {})
    if problem:
        since = f" This is how things stood at {read_at}." if shown else ""
        st.html(f'<div class="notice" role="alert">✖ The database is away, and we keep trying.{since}</div>')
        st.text(problem)
    if shown is None:
        return
    if not shown.series and not shown.waiting:
        widgets.how_to_begin()
        return
    part = st.query_params.get("part") or None
    series = [one for one in shown.series if part in (None, one.part)]
    more = f" The {len(series) - MOST_TILES} least urgent are on the Drift page." if len(series) > MOST_TILES else ""
    only = ""
    if part:
        only = f" The tiles are only those of {escape(part)}." if series else f" No part is named {escape(part)}."
    st.html(
        f'<div class="clock">Updated {read_at}.{only}{more}</div>'
        + floor_tiles.board(shown, series[:MOST_TILES], stale=bool(problem))
    )


board()
