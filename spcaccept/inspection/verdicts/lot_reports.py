"""Stored lots as results."""

from collections.abc import Collection

import pandas as pd

from spcaccept.errors import Notice
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import Findings, Lots
from spcaccept.inspection.model.lot_results import Report
from spcaccept.store import audit_queries, queries
from spcaccept.store.engine import Transaction


def report_on(
    tx: Transaction,
    lots: Lots,
    notices: Collection[Notice] = (),
    *,
    characteristic: str | None = None,
    history: bool = False,
    known: Findings | None = None,
    catalogue: Catalogue | None = None,
) -> Report:
    """Read the standing findings of these lots, or of one `characteristic` of them, and if asked their `history`.

    `known` has all the findings of some of the lots, which then need not be read.
    """
    unread = lots.index if known is None else lots.index[~lots.index.isin(known["lot_id"])]
    findings = queries.findings(tx, unread, characteristic)
    if known is not None:
        findings = pd.concat([findings, known[findings.columns]], ignore_index=True)
    catalogue = catalogue or Catalogue.read(tx)
    past = None
    if history:
        readers = {"history": queries.history, "dispositions": audit_queries.decisions, "sources": audit_queries.files}
        past = {name: read(tx, lots.index) for name, read in readers.items()}
    return Report(lots[lots.index.isin(findings["lot_id"])], findings, catalogue, notices, past)
