"""Closing a lot: it has all its readings, so whatever was waiting is judged."""

import pandas as pd

from spcaccept.inspection.control.alarms import raise_alarms
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.lot_results import Report
from spcaccept.inspection.verdicts.lot_reports import report_on
from spcaccept.inspection.verdicts.lot_states import record_verdicts
from spcaccept.store import queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


def close_lots(
    tx: Transaction, lots: pd.DataFrame, *, by: str | None, reason: str | None = None, whole_lot: bool = False
) -> Report | None:
    """Judge what has waited in these lots, or with `whole_lot` what was taken as a sample. None if nothing has."""
    standing = queries.findings(tx, lots.index)
    due = standing[~standing["whole"] & whole_lot].assign(whole=True)
    if not lots["is_open"].any() and due.empty:
        return None
    readings, catalogue = queries.readings(tx, lots.index), Catalogue.read(tx)
    entry = Entry(tx, "close", by=by, reason=reason)
    notices = record_verdicts(entry, lots.assign(is_open=False), due, readings, standing, catalogue)
    entry.write({"whole_lot": whole_lot})
    report = report_on(tx, queries.lots_among(tx, "id", lots.index), notices)
    report.alarms = raise_alarms(tx, set(lots["part"]), catalogue, by=by, written=entry.id)
    return report
