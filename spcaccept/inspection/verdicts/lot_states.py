"""Judge stored lots again where something has changed, and leave every other verdict standing."""

import numpy as np
import pandas as pd

from spcaccept.errors import Notice, some
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL, keys_of
from spcaccept.inspection.verdicts.findings import find, lot_verdicts, pieces_in, with_unmeasured
from spcaccept.inspection.verdicts.notices import cautions
from spcaccept.store import queries
from spcaccept.store.ledger import Entry


def record_verdicts(
    entry: Entry,
    lots: pd.DataFrame,
    due: pd.DataFrame,
    readings: pd.DataFrame,
    standing: pd.DataFrame,
    catalogue: Catalogue,
) -> list[Notice]:
    """Add verdicts and a new state for `lots`, whose `readings` and `standing` verdicts are all given.

    `due` has the cells to judge, each with `whole`; if it has new readings, `is_new`; and if they only correct it,
    `same_revision`. To those are added the cells that have waited for a lot that is now closed, those that were
    taken as whole in a lot that now proves larger, and those that are specified but were never reported.
    """
    standing = standing[standing["lot_id"].isin(lots.index)]
    released = standing[standing["waiting"] & ~standing["lot_id"].map(lots["is_open"]).astype(bool)]
    outgrown = standing[standing["whole"]].assign(same_revision=True)
    if len(outgrown):
        stated, seen = (outgrown["lot_id"].map(size) for size in (lots["lot_size"], pieces_in(readings)))
        outgrown = outgrown[(outgrown["n"] < stated) | (outgrown["n"] < seen)]
    everything = with_unmeasured(standing, lots, catalogue)
    unreported = everything.iloc[len(standing) :].assign(whole=False)
    columns = [*CELL, "whole", "is_new", "same_revision"]
    cells = pd.concat([table.filter(columns) for table in (due, released, outgrown, unreported)])
    cells = cells.drop_duplicates(CELL).reindex(columns=columns)
    cells = cells.merge(standing[[*CELL, "looks", "specification_id"]], on=CELL, how="left")

    failing = np.zeros(len(lots), dtype=bool)
    notices = []
    if len(cells):
        earlier = cells.pop("specification_id")
        cells = cells.fillna(0).astype({"looks": int, "whole": bool, "is_new": bool})
        findings = find(cells, lots, readings, catalogue, earlier.where(cells.pop("same_revision").astype(bool)))
        failing = lots.index.isin(findings["lot_id"][findings["verdict"] != "accept"])
        entry.add("verdicts", findings)
        standing = pd.concat([standing[~keys_of(standing).isin(keys_of(findings))], findings])
        notices = cautions(findings, lots, catalogue, claimed_whole=cells["whole"])
        revised = cells["is_new"] & earlier.notna() & (earlier != findings["specification_id"])
        if revised.any():
            names = some(lots["lot"][findings["lot_id"][revised].unique()])
            message = f"Lot {names} has new readings, so it was judged by a newer revision than before."
            notices.append(Notice("newer-revision", message))
    states = lots.assign(verdict=lot_verdicts(standing))
    entry.add("lot_states", states.reset_index())
    touched = (entry.kind in queries.CHANGING_READINGS) | (states["verdict"] != lots["verdict"])
    touched |= lots["disposition"].isin(queries.CONDITIONAL) & failing
    if len(lapsed := lots[touched & ~lots["disposition"].isin(["", "void"])]):
        names = some(f"{lot} (was {kind})" for lot, kind in zip(lapsed["lot"], lapsed["disposition"], strict=True))
        notices.append(Notice("back-in-queue", f"Lot {names} has changed since its disposition, and needs a new one."))
    return notices
