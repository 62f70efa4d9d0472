"""Stage 7 of an import: judge lots where something has changed, and leave every other verdict standing.

Checking, importing, closing, correcting and re-judging all come through here, so they cannot disagree.
"""

import pandas as pd

from spcaccept.errors import Notice, some
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL, Findings, keys_of
from spcaccept.inspection.model.stages import Judgement, LotChanges
from spcaccept.inspection.verdicts.findings import find, lot_verdicts, pieces_in, with_unmeasured
from spcaccept.inspection.verdicts.notices import cautions

_ASKED = [*CELL, "whole", "is_new", "same_revision"]


def judge_lots(changes: LotChanges, standing: Findings | None, catalogue: Catalogue) -> Judgement:
    """Give the cells that are due their findings, and the lots their verdicts. Nothing is written.

    `standing` has the findings that the lots had before, or is None where there is no record.
    """
    lots = changes.lots
    if standing is not None:
        standing = standing[standing["lot_id"].isin(lots.index)]
    cells = _all_due(changes, standing, catalogue)
    if standing is not None and cells.empty:
        findings, notices = standing.iloc[:0], []
    else:
        earlier = cells.pop("specification_id")
        cells = cells.fillna(0).astype({"looks": int, "whole": bool, "is_new": bool, "same_revision": bool})
        findings = find(cells, lots, changes.readings, catalogue, earlier.where(cells["same_revision"]))
        notices = cautions(findings, lots, catalogue, claimed_whole=cells["whole"])
        revised = cells["is_new"] & earlier.notna() & (earlier != findings["specification_id"])
        if revised.any():
            names = some(lots["lot"][findings["lot_id"][revised].unique()])
            message = f"Lot {names} has new readings, so it was judged by a newer revision than before."
            notices.append(Notice("newer-revision", message))
    every = findings
    if standing is not None and len(standing):
        every = pd.concat([standing[~keys_of(standing).isin(keys_of(findings))], findings])
    states = lots.assign(earlier_verdict=lots["verdict"], verdict=lot_verdicts(every))
    return Judgement(findings, states, notices)


def _all_due(changes: LotChanges, standing: Findings | None, catalogue: Catalogue) -> pd.DataFrame:
    """The cells that the caller named and those that follow, each with its earlier `looks` and `specification_id`."""
    earlier = ["looks", "specification_id"]
    due = [changes.due]
    if standing is not None:
        due += [_no_longer_waiting(changes, standing), _no_longer_whole(changes, standing)]
    reported = changes.due if standing is None else standing
    due.append(with_unmeasured(reported, changes.lots, catalogue).iloc[len(reported) :].assign(whole=False))
    cells = pd.concat([table.filter(_ASKED) for table in due]).drop_duplicates(CELL, ignore_index=True)
    if standing is None:
        return cells.reindex(columns=[*_ASKED, *earlier])
    return cells.reindex(columns=_ASKED).merge(standing[[*CELL, *earlier]], on=CELL, how="left")


def _no_longer_waiting(changes: LotChanges, standing: Findings) -> Findings:
    """The cells that have waited for a lot that is now closed."""
    return standing[standing["waiting"] & ~standing["lot_id"].map(changes.lots["is_open"]).astype(bool)]


def _no_longer_whole(changes: LotChanges, standing: Findings) -> Findings:
    """The cells that were taken as measured whole, in a lot that now proves to be larger."""
    whole = standing[standing["whole"]].assign(same_revision=True)
    if whole.empty:
        return whole
    stated, seen = (whole["lot_id"].map(size) for size in (changes.lots["lot_size"], pieces_in(changes.readings)))
    return whole[(whole["n"] < stated) | (whole["n"] < seen)]
