"""The plant's overview, worked out once for all who are looking at it."""

import threading
from contextlib import nullcontext

import streamlit as st

from dashboards import access
from spcaccept.inspection.control.overview import Overview

_lock = threading.Lock()
_last: Overview | None = None


def overview() -> Overview:
    global _last
    database = access.reader()
    # The first takes some seconds in a large plant.
    with st.spinner("Working out every series…") if _last is None else nullcontext(), _lock:
        _last = database.overview(_last)
        return _last
