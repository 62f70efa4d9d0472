"""The plant's overview, worked out once for all who are looking at it."""

import threading

from dashboards import access
from spcaccept.inspection.overview import Overview

_lock = threading.Lock()
_last: Overview | None = None


def overview() -> Overview:
    global _last
    database = access.reader()
    with _lock:
        _last = database.overview(_last)
        return _last
