"""Store specifications, and judge the lots that were waiting for them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

import pandas as pd

from spcaccept.errors import Notice, counted
from spcaccept.inspection.control.alarms import raise_alarms
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.lot_results import Report
from spcaccept.inspection.verdicts.lot_reports import report_on
from spcaccept.inspection.verdicts.lot_states import record_verdicts
from spcaccept.spec.specification import Change, Revision
from spcaccept.stats.verdict import Verdict
from spcaccept.store import queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


@dataclass(frozen=True)
class Specified:
    """The revisions now in force, split by whether this call made them, and the lots that it judged."""

    added: tuple[Revision, ...]
    unchanged: tuple[Revision, ...]
    judged: Report


def specify(
    tx: Transaction, changes: Sequence[Change], *, by: str | None, reason: str | None, rejudge: bool = False
) -> Specified:
    new = _add_revisions(tx, changes, by=by, reason=reason)
    stored = {revision.id: revision for revision in queries.revisions(tx)}
    catalogue = Catalogue.stored(stored.values())
    revisions = [stored[catalogue.current[change.part, change.characteristic]] for change in changes]
    added = tuple(revision for revision in revisions if revision.id in new)
    entry = Entry(tx, "judge", by=by, reason=reason)
    lot_ids, notices = _judge_by(entry, tx, revisions if rejudge else added, catalogue, rejudge=rejudge)
    entry.write({"rejudge": rejudge})
    report = report_on(tx, queries.lots_among(tx, "id", lot_ids), notices)
    report.alarms = raise_alarms(tx, {revision.part for revision in added}, catalogue, by=by)
    return Specified(added, tuple(revision for revision in revisions if revision.id not in new), report)


def _add_revisions(tx: Transaction, changes: Sequence[Change], *, by: str | None, reason: str | None) -> set[int]:
    """The ids of the new revisions. A change that changes nothing adds none."""
    catalogue = Catalogue.read(tx)
    rows = []
    for change in changes:
        key = catalogue.current.get((change.part, change.characteristic), -1)
        spec = change.applied_to(catalogue.specs.get(key))
        if spec != catalogue.specs.get(key):
            names = {
                "part": change.part,
                "characteristic": change.characteristic,
                "callout": str(spec.callout),
            }
            rows.append(asdict(spec) | names | {"revision": catalogue.numbers.get(key, 0) + 1})
    entry = Entry(tx, "specify", by=by, reason=reason)
    ids = entry.add("specifications", pd.DataFrame(rows))
    entry.write({})
    return set(ids)


def _judge_by(
    entry: Entry, tx: Transaction, revisions: Sequence[Revision], catalogue: Catalogue, *, rejudge: bool
) -> tuple[list[int], list[Notice]]:
    """Judge what had no specification before these revisions, or with `rejudge` all that an older one judged."""
    lots = queries.lots_among(tx, "part", {revision.part for revision in revisions})
    standing = queries.findings(tx, lots.index)
    table = catalogue.table()
    table = table[table["specification_id"].isin([revision.id for revision in revisions])]
    cells = (
        lots[["part", "verdict"]]
        .reset_index()
        .merge(table.rename(columns={"specification_id": "in_force"}), on="part")
        .merge(standing, on=["lot_id", "characteristic"], how="left", suffixes=("_of_lot", ""))
    )
    reported = cells["verdict"].notna()
    behind = (cells["specification_id"] != cells["in_force"]) & (reported | cells["required"])
    unjudged = cells["verdict"].fillna(cells["verdict_of_lot"]) == Verdict.NO_SPEC
    due = cells[behind & (unjudged | rejudge)]
    touched = lots[lots.index.isin(due["lot_id"])]

    notices = []
    if len(due):
        due = due.assign(whole=due["whole"].eq(True))
        notices = record_verdicts(entry, touched, due, queries.readings(tx, touched.index), standing, catalogue)
    if left := cells["lot_id"][behind].drop(due.index).nunique():
        message = f"Earlier verdicts stand for {counted(left, 'lot')}. To judge by the new revision, give --rejudge."
        notices.append(Notice("verdicts-stand", message))
    return touched.index.tolist(), notices
