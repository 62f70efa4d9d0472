"""Files that come to a lot in which readings were amended or voided."""

from collections import Counter

import pandas as pd

from spcaccept.errors import Notice, some
from spcaccept.inspection.model.frames import CELL, keys_of
from spcaccept.spec import units


def as_delivered(every: pd.DataFrame) -> pd.DataFrame:
    """Of all stored readings, the last that a file gave for each place.

    A log that grows still holds what was amended or voided by hand, and that must not come in again as new.
    """
    return _last(every[every["amends"].isna()])


def _last(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[~rows.duplicated("place", keep="last") | rows["place"].isna()]


def _shared(new: pd.DataFrame, stored: pd.DataFrame) -> int:
    values = units.in_unit(stored, new["unit"].iloc[0])["value"].dropna()
    return (Counter(new["value"].dropna()) & Counter(values)).total()


def to_compare(every: pd.DataFrame, incoming: pd.DataFrame) -> tuple[pd.DataFrame, list[Notice]]:
    """The stored readings as the files will have them: without the corrections, as a gauge does, or with them."""
    delivered = as_delivered(every)
    if not every["withdrawn"].any():
        return delivered, []
    touched = every[keys_of(every).isin(keys_of(every[every["withdrawn"]]))]
    arriving, views, kept = incoming.groupby(CELL).indices, [], []
    for key, own in touched.groupby(CELL):
        choices = [as_delivered(own), own[~own["withdrawn"]], _last(own)]
        best = 0
        if key in arriving:
            new = incoming.iloc[arriving[key]]
            fits = [(_shared(new, view), -abs(len(view) - len(new))) for view in choices]
            best = fits.index(max(fits))
            kept += [new["lot"].iloc[0]] * (fits[best][0] > fits[1][0])
        views.append(choices[best])
    rows = pd.concat([delivered[~keys_of(delivered).isin(keys_of(touched))], *views]).sort_index()
    message = (
        f"Lot {some(dict.fromkeys(kept))} comes again with readings that were amended or voided by hand, and those "
        "corrections stand. To undo an amendment, amend that reading again."
    )
    return rows, [Notice("corrections-stand", message)] * bool(kept)


def returning(fresh: pd.DataFrame, void: pd.DataFrame) -> list[Notice]:
    """A watched log brings back all that it holds, even what was voided with its lot."""
    arriving = fresh.groupby(CELL).indices if len(void) else {}
    again = {
        f"{new['lot'].iloc[0]} ({old['reason'].iloc[-1]})": None
        for key, old in void.groupby(CELL)
        if key in arriving and _shared(new := fresh.iloc[arriving[key]], old) > len(old) / 2
    }
    message = f"Readings that were voided have come again, and count: lot {some(again)}. If they are wrong, void them."
    return [Notice("voided-before", message)] * bool(again)
