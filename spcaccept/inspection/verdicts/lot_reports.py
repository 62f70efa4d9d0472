"""Stored lots as results."""

from collections.abc import Collection

import pandas as pd

from spcaccept.errors import Notice
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import Findings, Lots
from spcaccept.inspection.model.holds import Ending, HoldRow
from spcaccept.inspection.model.report import Report
from spcaccept.inspection.model.stages import Standing
from spcaccept.store import audit_queries, hold_queries, queries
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
    unused = hold_queries.unused_in(tx, lots.index)[["lot_id", "name"]].itertuples(index=False, name=None)
    reported = lots[lots.index.isin(findings["lot_id"])]
    return Report(reported, findings, catalogue, notices, past, holds=holds_of(tx, lots.index), unused=unused)


def standing_of(tx: Transaction, lot_ids: Collection[int]) -> Standing:
    return Standing(queries.findings(tx, lot_ids), holds_of(tx, lot_ids))


def holds_of(tx: Transaction, lot_ids: Collection[int]) -> list[HoldRow]:
    """Every hold of these lots, oldest first."""
    holds = []
    for row in hold_queries.holds_of(tx, lot_ids).to_dict("records"):
        ending = None
        if row["at"]:
            ending = Ending(row["at"], row["actor"], row["resolution"] or row["reason"] or None, not row["resolution"])
        import_id = None if pd.isna(row["import_id"]) else int(row["import_id"])
        said = (row[name] for name in ("code", "name", "message", "file", "place"))
        holds.append(HoldRow._make((row["lot_id"], *said, import_id, row["id"], row["sha256"], ending)))
    return holds
