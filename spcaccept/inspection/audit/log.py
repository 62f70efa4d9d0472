"""The events of the record, each in a sentence."""

import json
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from spcaccept.errors import counted, some
from spcaccept.inspection.model.periods import Period
from spcaccept.store import audit_queries
from spcaccept.store.engine import Transaction

_WHAT = {
    "close": "Closed",
    "judge": "Judged by a new specification",
    "mapping": "Saved a mapping",
    "baseline": "Stored a baseline",
    "tool-change": "Recorded a tool change",
    "adjustment": "Recorded an adjustment",
    "acknowledge": "Acknowledged an alarm",
}


@dataclass(frozen=True)
class LogEntry:
    """`lots` are those that it wrote about, and that the filter asks for."""

    event: int
    at: str
    by: str
    kind: str
    what: str
    reason: str | None
    lots: tuple[str, ...]
    hash: str


def log(
    tx: Transaction, lot_ids: Collection[int] | None, part: str | None, by: str | None, period: Period, last: int | None
) -> list[LogEntry]:
    events = audit_queries.log(tx, lot_ids, part)
    events = events[period.holds(events["at"])]
    if by is not None:
        events = events[events["actor"].str.casefold() == by.casefold()]
    events = events if last is None else events.tail(last)
    found = audit_queries.subjects(tx, events["id"].tolist())
    lots, specs = found["lots"], found["specifications"]
    lots = lots if lot_ids is None else lots[lots["lot_id"].isin(list(lot_ids))]
    names = lots.groupby("event_id")["lot"].agg(tuple).to_dict()
    specs = specs if part is None else specs[specs["part"] == part]
    written = (
        specs["part"]
        + " "
        + specs["characteristic"]
        + " rev. "
        + specs["revision"].astype(str)
        + ": "
        + specs["callout"]
    )
    said = written.groupby(specs["event_id"]).agg(lambda texts: f"Specified {some(texts, 3)}").to_dict()
    said |= {event: f"Disposition: {kind}" for event, kind in found["dispositions"].to_numpy().tolist()}
    columns = events[["id", "at", "actor", "kind", "reason", "payload", "hash"]].to_numpy().tolist()
    return [
        LogEntry(
            event, at, actor, kind, _what(kind, payload, said.get(event)), reason or None, names.get(event, ()), hash_
        )
        for event, at, actor, kind, reason, payload, hash_ in columns
    ]


def _what(kind: str, payload: str, said: str | None) -> str:
    try:
        details: dict[str, Any] = json.loads(payload)
        counts = {table: rows["count"] for table, rows in details["rows"].items()}
        if "files" in details:
            files = some(dict.fromkeys(file["name"] for file in details["files"]))
            amended = f", amending {counts['withdrawals']}" if "withdrawals" in counts else ""
            held = f", raising {counted(counts['holds'], 'hold')}" if "holds" in counts else ""
            return f"Imported {counted(counts.get('readings', 0), 'reading')} from {files}{amended}{held}"
    except (ValueError, TypeError, KeyError, AttributeError):
        return "This event cannot be read; verify the record"
    if kind == "monitor":
        done = []
        if "baselines" in counts:
            done.append("fixed a first baseline")
        if "alarms" in counts:
            done.append(f"raised {counted(counts['alarms'], 'alarm')}")
        return " and ".join(done).capitalize()
    return details.get("change") or said or _WHAT.get(kind, kind)
