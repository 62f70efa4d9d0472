"""Alarms go on the record as lots arrive, so that nothing which comes later can change one."""

import math
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from spcaccept.drift.alarms import Onset
from spcaccept.drift.baseline import USUAL_LOTS
from spcaccept.drift.process import RECENT
from spcaccept.inspection.control import sentences
from spcaccept.inspection.control.series import Row, Series, series_of_parts
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.lot_results import Alarm, Signature
from spcaccept.spec.domain import Ints
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


def raise_alarms(
    tx: Transaction, parts: Collection[str], catalogue: Catalogue, *, by: str | None, written: int | None = None
) -> tuple[Alarm, ...]:
    """Look at these parts' series, or at those that the event `written` touched. Gives the new alarms."""
    return put_on_record(tx, series_of_parts(tx, parts, catalogue, changed_since=written), by=by, written=written)


def put_on_record(
    tx: Transaction, chosen: Iterable[Series], *, by: str | None, written: int | None = None
) -> tuple[Alarm, ...]:
    """Fix each series' first baseline, and store the alarms that are still going on or are on lots just written."""
    members: list[Row] = []
    rows: list[Row] = []
    raised = []
    for series in chosen:
        baselines = series.baselines
        if baselines and not series.notes["baselines"]:
            baselines = [(_first_baseline(series, written), None)]
            members += baseline_rows(series, baselines[0][0])
        for onset in _untold(series, series.onsets(series.stages(baselines))):
            fresh = written is not None and series.lots["last_event"][onset.at] >= written
            if fresh or onset.until is None:
                rows.append(_row(series, onset))
                raised.append((series, onset))
    entry = Entry(tx, "monitor", by=by)
    entry.add("baselines", pd.DataFrame(members))
    ids = entry.add("alarms", pd.DataFrame(rows))
    entry.write({})
    stored = ({**row, "id": int(key), "at": entry.at} for row, key in zip(rows, ids, strict=True))
    return tuple(_alarm(series, row, onset) for (series, onset), row in zip(raised, stored, strict=True))


def baseline_rows(series: Series, members: Ints) -> list[Row]:
    return [{"lot_id": lot_id, "characteristic": series.characteristic} for lot_id in series.lots["lot_id"][members]]


def _first_baseline(series: Series, written: int | None) -> Ints:
    """A series may have had its limits since before baselines were stored."""
    earlier = np.flatnonzero(series.lots["first_event"] < (written or np.inf))
    return (earlier if len(earlier) >= USUAL_LOTS else np.arange(len(series)))[:USUAL_LOTS]


def alarms_of(series: Series, onsets: Sequence[Onset], *, trial: bool) -> list[Alarm]:
    """Those on record, and any that is going on and is not yet. For a `trial`, those that it would have raised."""
    matched, stored = _matched(series, onsets), series.notes["alarms"]
    on_record = {onset: stored[index] for index, onset in matched.items()}
    if trial:
        signed = ("signed_at", "signed_actor", "signed_reason")
        pairs = [(_row(series, o) | {k: v for k, v in on_record.get(o, {}).items() if k in signed}, o) for o in onsets]
        return [_alarm(series, row, onset) for row, onset in pairs]
    found = [(row, matched.get(index)) for index, row in enumerate(stored)]
    found += [(_row(series, onset), onset) for onset in _untold(series, onsets) if onset.until is None]
    found.sort(key=lambda pair: series.after(pair[0]["lot_id"]))
    return [_alarm(series, row, onset) for row, onset in found]


def _subject(onset: Onset) -> str:
    return "edge" if onset.last else onset.subject


def _spans(onset: Onset, at: int) -> bool:
    """A chart's signal moves by a few lots at most; a last warning moves to wherever the callout was revised."""
    return max(onset.since, 0 if onset.last else onset.at - RECENT) <= at < (onset.until or math.inf)


def _untold(series: Series, onsets: Sequence[Onset]) -> list[Onset]:
    """A change is told by its own alarm, or by a last warning that came before the charts saw it."""
    told = set(_matched(series, onsets).values())
    warned = [series.positions.get(row["lot_id"], -1) for row in series.notes["alarms"] if row["subject"] == "edge"]
    return [
        o for o in onsets if o not in told and not (_is_past(series, o) and any(o.since <= at <= o.at for at in warned))
    ]


def _is_past(series: Series, onset: Onset) -> bool:
    return not onset.last and bool(series.lots["first_event"][onset.at] < series.specified_by)


def _matched(series: Series, onsets: Sequence[Onset]) -> dict[int, Onset]:
    """For each stored alarm, by its place in the list, the onset that it told of. A late lot may have moved that."""
    told = {
        i: (row["subject"], series.positions.get(row["lot_id"], -1)) for i, row in enumerate(series.notes["alarms"])
    }
    free = {(_subject(onset), onset.at): onset for onset in onsets}
    matched = {index: free.pop(key) for index, key in told.items() if key in free}
    for index, (subject, at) in told.items():
        if index not in matched:
            spans = (key for key, onset in free.items() if key[0] == subject and _spans(onset, at))
            if (key := next(spans, None)) is not None:
                matched[index] = free.pop(key)
    return matched


def _row(series: Series, onset: Onset) -> Row:
    lots = series.lots
    return {
        "lot_id": lots["lot_id"][onset.at],
        "lot": lots["lot"][onset.at],
        "since_lot_id": lots["lot_id"][onset.since],
        "since": lots["lot"][onset.since],
        "characteristic": series.characteristic,
        "kind": onset.kind,
        "subject": _subject(onset),
        "standing": onset.standing or "",
        "message": f"{sentences.what_changed(series, onset)} {sentences.tolerance(series, onset)}".rstrip(),
    }


def _alarm(series: Series, row: Row, onset: Onset | None) -> Alarm:
    standing, message = row["standing"] or None, row["message"]
    if standing is None:
        # It was raised before there was a callout, and there may be one now.
        standing = onset.standing if onset else None
        message += f" {sentences.tolerance(series, onset)}" if onset and standing else " There is no callout."
    same: dict[str, Any] = {name: row[name] for name in ("lot", "since", "kind", "characteristic")}
    signed = (
        Signature(row["signed_at"], row["signed_actor"], row["signed_reason"] or None) if row.get("signed_at") else None
    )
    return Alarm(
        **same,
        id=row.get("id"),
        part=series.part,
        supplier=series.supplier or None,
        message=message,
        standing=standing,
        tolerated=None if standing is None else standing != "outside",
        active=onset is not None and onset.until is None,
        raised_at=row.get("at"),
        acknowledged=signed,
    )
