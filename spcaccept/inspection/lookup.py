"""Stored lots as results."""

from collections.abc import Collection

import pandas as pd

from spcaccept.errors import Notice
from spcaccept.inspection.catalogue import Catalogue
from spcaccept.inspection.results import Report
from spcaccept.store import audit_queries, queries
from spcaccept.store.engine import Transaction


def report_on(
    tx: Transaction,
    lots: pd.DataFrame,
    notices: Collection[Notice] = (),
    *,
    characteristic: str | None = None,
    history: bool = False,
) -> Report:
    findings = queries.findings(tx, lots.index, characteristic)
    catalogue = Catalogue.stored(queries.revisions(tx))
    past = None
    if history:
        readers = {"history": queries.history, "dispositions": audit_queries.decisions, "sources": audit_queries.files}
        past = {name: read(tx, lots.index) for name, read in readers.items()}
    return Report(lots[lots.index.isin(findings["lot_id"])], findings, catalogue, notices, past)
