"""The state of the whole plant, kept up to date by reading only the parts that have changed."""

from dataclasses import dataclass

import pandas as pd

from spcaccept.inspection.control.series import series_of_parts
from spcaccept.inspection.control.status import screen, urgency
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.drift_results import SeriesResult
from spcaccept.stats.verdict import BY_URGENCY
from spcaccept.store import audit_queries, hold_queries, queries
from spcaccept.store.engine import Transaction

_MOST_QUEUED = 8


@dataclass(frozen=True)
class Overview:
    """`head` is the newest event's number and hash, or None for an empty record.

    `waiting` counts the lots without a disposition by verdict. `held` has the newest that are not accepted, the
    rejected first. `on_hold` has the part, supplier and number of every lot with an open hold.
    """

    head: tuple[int, str] | None
    series: tuple[SeriesResult, ...]
    waiting: dict[str, int]
    held: pd.DataFrame
    on_hold: frozenset[tuple[str, str, str]] = frozenset()


def overview(tx: Transaction, earlier: Overview | None) -> Overview:
    head = audit_queries.head(tx)
    if earlier is not None and earlier.head == head:
        return earlier
    parts = audit_queries.parts_since(tx, *earlier.head) if earlier and earlier.head else None
    kept = [] if earlier is None or parts is None else [one for one in earlier.series if one.part not in parts]
    chosen = series_of_parts(tx, parts, Catalogue.read(tx))
    found = sorted(
        (*kept, *screen(list(chosen), None, None, ()).series),
        key=lambda one: (urgency(one), one.part, one.characteristic),
    )
    held = (
        queries.lots(tx, verdict=verdict, disposition="none", newest=_MOST_QUEUED).iloc[::-1]
        for verdict in BY_URGENCY[:-1]
    )
    on_hold = frozenset(hold_queries.lots_on_hold(tx).itertuples(index=False, name=None))
    return Overview(head, tuple(found), queries.waiting(tx), pd.concat(held).head(_MOST_QUEUED), on_hold)
