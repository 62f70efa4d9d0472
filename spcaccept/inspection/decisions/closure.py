"""Closing a lot: it has all its readings, so whatever was waiting is judged."""

from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import Lots
from spcaccept.inspection.model.report import Report
from spcaccept.inspection.model.stages import LotChanges
from spcaccept.inspection.verdicts.commit import commit
from spcaccept.inspection.verdicts.lot_reports import standing_of
from spcaccept.inspection.verdicts.lot_states import judge_lots
from spcaccept.store import queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


def close_lots(
    tx: Transaction, lots: Lots, *, by: str | None, reason: str | None = None, whole_lot: bool = False
) -> Report | None:
    """Judge what has waited in these lots, or with `whole_lot` what was taken as a sample. None if nothing has."""
    standing = standing_of(tx, lots.index)
    due = standing.findings[~standing.findings["whole"] & whole_lot].assign(whole=True)
    if not lots["is_open"].any() and due.empty:
        return None
    changes = LotChanges(lots.assign(is_open=False), due, queries.readings(tx, lots.index))
    judgement = judge_lots(changes, standing, Catalogue.read(tx))
    return commit(Entry(tx, "close", by=by, reason=reason), judgement, {"whole_lot": whole_lot})
