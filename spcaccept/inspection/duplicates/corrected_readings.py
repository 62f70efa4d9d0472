"""Files that come to a lot in which readings were amended or voided."""

from collections import Counter
from typing import NamedTuple

import pandas as pd

from spcaccept.errors import Notice, some
from spcaccept.inspection.model.frames import CELL, FreshReadings, IncomingReadings, Readings, StoredReadings, keys_of
from spcaccept.spec import units


class Comparison(NamedTuple):
    readings: StoredReadings
    notices: list[Notice]  # A warning, if a file brings back what a person has corrected.


def as_delivered(stored: StoredReadings) -> StoredReadings:
    """Of all stored readings, the last that a file gave for each place.

    A log that grows still holds what was amended or voided by hand, and that must not come in again as new.
    """
    return _last(stored[stored["amends"].isna()])


def _last(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[~rows.duplicated("place", keep="last") | rows["place"].isna()]


def _shared(new: pd.DataFrame, stored: pd.DataFrame) -> int:
    values = units.in_unit(stored, new["unit"].iloc[0])["value"].dropna()
    return (Counter(new["value"].dropna()) & Counter(values)).total()


def readings_to_compare(stored: StoredReadings, incoming: IncomingReadings) -> Comparison:
    """Choose the stored readings that a file is compared with to find duplicates.

    A gauge's file still holds the values that a person has since amended, but a corrected file holds the new ones.
    For each characteristic of a lot, return the version that shares the most values with `incoming`.
    """
    delivered = as_delivered(stored)
    if not stored["withdrawn"].any():
        return Comparison(delivered, [])
    touched = stored[keys_of(stored).isin(keys_of(stored[stored["withdrawn"]]))]
    arriving, views, kept = incoming.groupby(CELL).indices, [], []
    for key, own in touched.groupby(CELL):
        choices = [as_delivered(own), own[~own["withdrawn"]], _last(own)]
        best = 0
        if key in arriving:
            new = incoming.iloc[arriving[key]]
            fits = [(_shared(new, view), -abs(len(view) - len(new))) for view in choices]
            best = fits.index(max(fits))
            if fits[best][0] > fits[1][0]:
                kept.append(new["lot"].iloc[0])
        views.append(choices[best])
    rows = pd.concat([delivered[~keys_of(delivered).isin(keys_of(touched))], *views]).sort_index()
    if not kept:
        return Comparison(rows, [])
    message = (
        f"Lot {some(dict.fromkeys(kept))} comes again with readings that were amended or voided by hand, and those "
        "corrections stand. To undo an amendment, amend that reading again."
    )
    return Comparison(rows, [Notice("corrections-stand", message)])


def voided_before(fresh: FreshReadings, void: Readings) -> list[Notice]:
    """Warn of new readings that are mostly those in `void`, each of which has the `reason` for its voiding.

    A watched log brings back all that it holds, even what was voided with its lot.
    """
    arriving = fresh.groupby(CELL).indices if len(void) else {}
    again = {
        f"{new['lot'].iloc[0]} ({old['reason'].iloc[-1]})": None
        for key, old in void.groupby(CELL)
        if key in arriving and _shared(new := fresh.iloc[arriving[key]], old) > len(old) / 2
    }
    if not again:
        return []
    message = f"Readings that were voided have come again, and count: lot {some(again)}. If they are wrong, void them."
    return [Notice("voided-before", message)]
