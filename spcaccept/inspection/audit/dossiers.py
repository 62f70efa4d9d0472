"""Everything on record about some lots, read at one moment."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from spcaccept.formats.cells.pass_fail import FAIL, PASS
from spcaccept.formats.delivery import DETAILS, LOT, marked
from spcaccept.inspection.audit.verification import rejudged
from spcaccept.inspection.model.frames import Lots
from spcaccept.inspection.model.lot_results import LotResult
from spcaccept.inspection.model.report import Report
from spcaccept.inspection.verdicts.lot_reports import report_on
from spcaccept.spec.specification import Revision
from spcaccept.store import audit_queries, queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import now

READING_COLUMNS = [*LOT, "characteristic", "value", "unit", *DETAILS, "reading", "file", "line"]


@dataclass(frozen=True)
class Dossier:
    """`readings` has `READING_COLUMNS`, and `state`: counts, amended or void. A check has a `result` in place of a
    value, and a piece may have its `lowest` and `highest`.

    One that no longer counts has `changed_at`, `changed_by` and `why`. `head` is the hash of event `event`.
    A single lot is judged again, and `differences` says where that does not give what is stored.
    """

    report: Report
    lot_ids: tuple[int, ...]
    readings: pd.DataFrame
    revisions: Mapping[tuple[str, str, int], Revision]
    event: int
    head: str
    made_at: str
    differences: tuple[str, ...]

    @cached_property
    def readings_by_lot(self) -> list[tuple[LotResult, pd.DataFrame]]:
        rows = self.readings.groupby(LOT, sort=False).indices
        return [
            (lot, self.readings.iloc[rows.get((lot.part, lot.supplier or "", lot.lot), [])]) for lot in self.report.lots
        ]


def with_results(rows: pd.DataFrame) -> pd.DataFrame:
    """Stored readings as people see them: a check has its `result` and no value, and only measured ends are left."""
    checks, unsure = marked(rows, "is_check"), marked(rows, "unsure")
    result = pd.array(["", PASS, FAIL], dtype="str").take(np.where(checks, 1 + rows["value"], 0).astype(int))
    ends = {name: rows[name].astype(float).mask(unsure) for name in ("lowest", "highest")}
    return rows.assign(result=result, value=rows["value"].mask(checks), **ends)


def dossier(tx: Transaction, lots: Lots, *, check: bool) -> Dossier:
    """Gather these lots' records. With `check`, they are judged again and compared with what is stored."""
    rows = with_results(audit_queries.every_reading(tx, lots.index)).join(lots[LOT], on="lot_id")
    rows["state"] = rows["kind"].map({"": "counts", "amend": "amended"}).fillna("void")
    restored = rows["amends"].isin(rows["reading_id"][rows["void"]]) & (rows["state"] == "counts")
    rows["reason"] = rows["reason"].mask(restored, "Restored when the import that amended it was voided")
    rows = rows.sort_values("lot_id", kind="stable").reset_index(drop=True).astype({"line": "Int64"})
    names = {"reading_id": "reading", "file_name": "file", "at": "changed_at", "actor": "changed_by", "reason": "why"}
    event, head = audit_queries.head(tx) or (0, "")
    return Dossier(
        report_on(tx, lots, history=True),
        tuple(lots.index.tolist()),
        rows.rename(columns=names)[
            [*READING_COLUMNS, "resolution", "state", "changed_at", "changed_by", "why", "result", "lowest", "highest"]
        ],
        {(one.part, one.characteristic, one.number): one for one in queries.revisions(tx)},
        event,
        head,
        now(),
        tuple(one.message for one in rejudged(tx, lots)) if check else (),
    )
