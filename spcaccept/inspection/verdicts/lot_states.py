"""Stage 7 of an import: judge lots where something has changed, and leave every other verdict standing.

Checking, importing, closing, correcting and re-judging all come through here, so they cannot disagree.
"""

from collections.abc import Sequence

import pandas as pd

from spcaccept.errors import Notice, some
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL, Findings, Lots, LotStates, Readings, keys_of
from spcaccept.inspection.model.holds import HoldRow, open_holds
from spcaccept.inspection.model.stages import Judgement, LotChanges, Resolution, Standing
from spcaccept.inspection.verdicts.findings import find, lot_verdicts, with_unmeasured
from spcaccept.inspection.verdicts.holds import hold_changes
from spcaccept.inspection.verdicts.notices import cautions
from spcaccept.inspection.verdicts.pieces import pieces_in

_ASKED = [*CELL, "whole", "is_new", "same_revision"]


def judge_lots(changes: LotChanges, standing: Standing | None, catalogue: Catalogue) -> Judgement:
    """Give the cells that are due their findings, and the lots their holds and verdicts. Nothing is written.

    `standing` is what the record says of the lots, or None where there is no record.
    """
    lots = changes.lots
    before = None if standing is None else standing.findings[standing.findings["lot_id"].isin(lots.index)]
    cells = _all_due(changes, before, catalogue)
    if before is not None and cells.empty:
        findings, notices = before.iloc[:0], list[Notice]()
    else:
        findings, notices = _findings(cells, changes, catalogue)
    every = findings
    if before is not None and len(before):
        every = pd.concat([before[~keys_of(before).isin(keys_of(findings))], findings], ignore_index=True)

    def judge_again(readings: Readings) -> Findings:
        same = every[[*CELL, "whole", "looks"]].assign(is_new=False)
        return find(same, lots, readings, catalogue, every["specification_id"])

    earlier = [hold for hold in (standing.holds if standing else ()) if hold.lot_id in lots.index]
    raised, resolved = hold_changes(changes, every, earlier, catalogue, judge_again)
    states = states_of(lots, every, [*earlier, *raised], resolved)
    return Judgement(findings, states, notices, raised, resolved)


def states_of(lots: Lots, findings: Findings, holds: Sequence[HoldRow], resolved: Sequence[Resolution]) -> LotStates:
    """The lots with the verdicts that all their findings give, and those of their holds that stay open."""
    ended = {resolution.hold for resolution in resolved}
    on_hold = {hold.lot_id for hold in open_holds(holds) if hold not in ended}
    return lots.assign(earlier_verdict=lots["verdict"], verdict=lot_verdicts(findings, on_hold))


def _findings(cells: pd.DataFrame, changes: LotChanges, catalogue: Catalogue) -> tuple[Findings, list[Notice]]:
    earlier = cells.pop("specification_id")
    cells = cells.fillna(0).astype({"looks": int, "whole": bool, "is_new": bool, "same_revision": bool})
    findings = find(cells, changes.lots, changes.readings, catalogue, earlier.where(cells["same_revision"]))
    notices = cautions(findings, changes.lots, catalogue, claimed_whole=cells["whole"])
    revised = cells["is_new"] & earlier.notna() & (earlier != findings["specification_id"])
    if revised.any():
        names = some(changes.lots["lot"][findings["lot_id"][revised].unique()])
        message = f"Lot {names} has new readings, so it was judged by a newer revision than before."
        notices.append(Notice("newer-revision", message))
    return findings, notices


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
