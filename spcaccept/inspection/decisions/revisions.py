"""Store specifications, and judge the lots that were waiting for them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

import pandas as pd

from spcaccept.errors import Notice, counted
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL, keys_of
from spcaccept.inspection.model.holds import open_holds
from spcaccept.inspection.model.report import Report
from spcaccept.inspection.model.stages import Judgement, LotChanges, Standing
from spcaccept.inspection.verdicts.commit import commit
from spcaccept.inspection.verdicts.findings import lot_verdicts
from spcaccept.inspection.verdicts.lot_reports import holds_of
from spcaccept.inspection.verdicts.lot_states import judge_lots
from spcaccept.messages import Message, Option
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
    """Store the changes as revisions, and judge the lots that had no specification, or with `rejudge` all."""
    new = _add_revisions(tx, changes, by=by, reason=reason)
    stored = {revision.id: revision for revision in queries.revisions(tx)}
    catalogue = Catalogue.read(tx)
    revisions = [stored[catalogue.current[change.part, change.characteristic]] for change in changes]
    added = tuple(revision for revision in revisions if revision.id in new)
    judgement, left = _judge_by(tx, revisions if rejudge else added, catalogue, rejudge=rejudge)
    entry = Entry(tx, "judge", by=by, reason=reason)
    report = commit(entry, judgement, {"rejudge": rejudge}, revised={revision.part for revision in added})
    if left:
        message = Message(
            "Earlier verdicts stand for {lots}. To judge by the new revision, give {rejudge}.",
            lots=counted(left, "lot"),
            rejudge=Option("rejudge"),
        )
        report.warnings += (Notice("verdicts-stand", message),)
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
    tx: Transaction, revisions: Sequence[Revision], catalogue: Catalogue, *, rejudge: bool
) -> tuple[Judgement | None, int]:
    """Judge what had no specification before these revisions, or with `rejudge` all that an older one judged.

    Also gives the number of lots that keep a verdict by an older revision.
    """
    lots = queries.lots_among(tx, "part", {revision.part for revision in revisions})
    standing = queries.findings(tx, lots.index)
    holds = holds_of(tx, lots.index[lots["on_hold"]])
    table = catalogue.table()
    table = table[table["specification_id"].isin([revision.id for revision in revisions])]
    cells = (
        lots[["part"]]
        # A hold does not make a lot one that a specification has judged.
        .assign(verdict=lot_verdicts(standing))
        .reset_index()
        .merge(table.rename(columns={"specification_id": "in_force"}), on="part")
        .merge(standing, on=["lot_id", "characteristic"], how="left", suffixes=("_of_lot", ""))
    )
    reported = cells["verdict"].notna()
    behind = (cells["specification_id"] != cells["in_force"]) & (reported | cells["required"])
    unjudged = cells["verdict"].fillna(cells["verdict_of_lot"]) == Verdict.NO_SPEC
    # A check that had no callout of its own waits for one too.
    failed = {
        (hold.lot_id, hold.name) for hold in open_holds(holds) if hold.code in ("failed-check", "unclear-numbers")
    }
    due = cells[behind & (unjudged | keys_of(cells).isin(failed) | rejudge)]
    left = cells["lot_id"][behind].drop(due.index).nunique()
    if due.empty:
        return None, left
    touched = lots[lots.index.isin(due["lot_id"])]
    changes = LotChanges(touched, due[CELL].assign(whole=due["whole"].eq(True)), queries.readings(tx, touched.index))
    return judge_lots(changes, Standing(standing, holds_of(tx, touched.index)), catalogue), left
