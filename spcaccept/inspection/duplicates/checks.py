"""Tell a file's new pass-or-fail results from those that its lots have.

Results are nearly all alike, so their order and their values prove little. A failure is never skipped, unless the lot
has that failure already.
"""

from collections.abc import Collection

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.delivery import Delivery
from spcaccept.grouping import as_text
from spcaccept.inspection.duplicates.matches import Match, match
from spcaccept.inspection.duplicates.readings import AMEND_OR_APPEND, Sifted
from spcaccept.inspection.model.frames import CELL, Readings


def sift_checks(
    file: Delivery, new: Readings, stored: Readings, *, append: bool, amend: bool, other_pieces: Collection[int]
) -> Sifted:
    """As `readings.sift`. `other_pieces` are the lots whose measured readings show this file to be another sample."""
    known, replaces = np.zeros(len(new), dtype=bool), np.full(len(new), np.nan)
    stored, valued = stored.dropna(subset="value"), new["value"].notna().to_numpy()
    earlier = {} if append else stored.groupby(CELL).indices
    arriving = as_text(new).groupby(CELL).indices if earlier else {}
    for cell in (cell for cell in arriving if cell in earlier):
        rows = np.asarray(arriving[cell])
        measured = rows[valued[rows]]
        now, before = as_text(new.iloc[measured]), stored.iloc[np.asarray(earlier[cell])]
        if (now["serial"] != "").all() and (before["serial"] != "").all():
            found = match(now, before)
        elif new["lot_id"].iloc[rows[0]] in other_pieces:
            continue
        else:
            found = _by_count(now, before)
        known[measured] = found.known
        known[rows] |= found.known.all()
        for position, old in found.changed.items():
            if not amend or old is None or np.isnan(before["reading_id"].iloc[old]):
                row = now.iloc[position]
                problem = f"lot {row['lot']} already has another result of {row['characteristic']} for this piece."
                where = f"{file.name}, {file.row_word} {row['line']}"
                raise InputError(f"{where}: {problem}" + AMEND_OR_APPEND, code="readings-contradict")
            replaces[measured[position]] = before["reading_id"].iloc[old]
    notices = []
    if len(skipped := new["lot"][known & valued]):
        message = (
            f"{file.name}: skipped {counted(len(skipped), 'result')} that lot {some(skipped.unique())} already has."
        )
        notices.append(Notice("repeated-readings", message))
    if len(amended := new["lot"][~np.isnan(replaces)]):
        message = f"{file.name}: amended {counted(len(amended), 'result')} of lot {some(amended.unique())}."
        notices.append(Notice("amended", f"{message} The old results stay on record."))
    retold = frozenset(new["lot_id"][(known & valued) | ~np.isnan(replaces)].tolist())
    return Sifted(new.assign(replaces=pd.Series(replaces, new.index))[~known], retold, notices)


def _by_count(now: Readings, before: Readings) -> Match:
    """Without serials, as many passes and failures are copies as the lot has. The rest may contradict those left."""
    numbered = [pd.MultiIndex.from_arrays([rows["value"], rows.groupby("value").cumcount()]) for rows in (now, before)]
    known, left = numbered[0].isin(numbered[1]), np.flatnonzero(~numbered[1].isin(numbered[0]))
    return Match(known, known, dict(zip(np.flatnonzero(~known).tolist(), left.tolist(), strict=False)))
