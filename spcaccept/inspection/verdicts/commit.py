"""Stage 8 of an import, and the end of every other write that judges: the event, the alarms and the report."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import pandas as pd

from spcaccept.errors import Notice, some
from spcaccept.formats.readers import Progress
from spcaccept.inspection.control.alarms import raise_alarms
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.report import Report
from spcaccept.inspection.model.stages import Judgement
from spcaccept.inspection.verdicts.lot_reports import report_on
from spcaccept.store import queries
from spcaccept.store.ledger import Entry


def commit(
    entry: Entry,
    judgement: Judgement | None,
    details: Mapping[str, Any],
    notices: Sequence[Notice] = (),
    *,
    also: Collection[int] = (),
    revised: Collection[str] | None = None,
    progress: Progress = lambda _: None,
) -> Report:
    """Write the entry with its judgement, raise the alarms that follow, and report the lots as they now stand.

    `details` go into the event, and the codes of the warnings too if it lists `files`. The report also covers the
    lots `also`, which did not change. Alarms are sought in the series that this event touched, or else in every
    series of the parts whose specifications were `revised`.
    """
    tx, notices, lot_ids, known = entry.tx, list(notices), set(also), None
    if judgement is not None:
        entry.add("verdicts", judgement.findings)
        entry.add("lot_states", judgement.states.reset_index())
        entry.add("holds", pd.DataFrame([hold._asdict() for hold in judgement.raised]))
        entry.add(
            "clearances", pd.DataFrame([{"hold_id": hold.id, "resolution": how} for hold, how in judgement.resolved])
        )
        notices += [*judgement.notices, *_lapsed_dispositions(entry.kind, judgement)]
        lot_ids |= set(judgement.states.index)
        # A new lot has no other findings than these, so they need not be read back.
        new_lots = judgement.states.index[judgement.states["earlier_verdict"] == ""]
        known = judgement.findings[judgement.findings["lot_id"].isin(new_lots)] if len(new_lots) else None
    if "files" in details:
        details = {**details, "warnings": sorted({notice.code for notice in notices})}
    entry.write(details, progress)

    lots, catalogue = queries.lots_among(tx, "id", lot_ids), Catalogue.read(tx)
    report = report_on(tx, lots, notices, known=known, catalogue=catalogue)
    if revised is None:
        report.alarms = raise_alarms(tx, set(lots["part"]), catalogue, by=entry.actor, written=entry.id)
    else:
        report.alarms = raise_alarms(tx, revised, catalogue, by=entry.actor)
    return report


def _lapsed_dispositions(kind: str, judgement: Judgement) -> list[Notice]:
    """Warn of the lots that an event of this kind sends back to the queue."""
    lots, findings = judgement.states, judgement.findings
    failing = lots.index.isin(findings["lot_id"][findings["verdict"] != "accept"])
    changed = (kind in queries.CHANGING_READINGS) | (lots["verdict"] != lots["earlier_verdict"])
    changed |= lots["disposition"].isin(queries.CONDITIONAL) & failing
    changed |= lots.index.isin([hold.lot_id for hold in judgement.raised])
    lapsed = lots[changed & ~lots["disposition"].isin(["", "void"])]
    if lapsed.empty:
        return []
    names = some(f"{lot} (was {was})" for lot, was in zip(lapsed["lot"], lapsed["disposition"], strict=True))
    return [Notice("back-in-queue", f"Lot {names} has changed since its disposition, and needs a new one.")]
