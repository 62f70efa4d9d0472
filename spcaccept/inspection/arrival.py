"""What a file says of its lots as a whole."""

import pandas as pd

from spcaccept.errors import InputError
from spcaccept.formats.readings import LOT


def number_lots(readings: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The lots in the order that they come, indexed by a lot_id from 0, and the readings with that id."""
    readings = readings.assign(lot_id=readings.groupby(LOT, sort=False).ngroup())
    lots = readings.drop_duplicates("lot_id").set_index("lot_id")[LOT]
    dated = readings.loc[readings["measured_at"] != "", ["lot_id", "measured_at"]].drop_duplicates()
    earliest = dated.sort_values("measured_at").drop_duplicates("lot_id").set_index("lot_id")["measured_at"]
    lots = lots.assign(
        lot_size=readings.groupby("lot_id")["lot_size"].max(),
        measured_at=earliest.reindex(lots.index, fill_value=""),
    )
    return lots, readings


def refuse_joining(file: str, lot: str) -> InputError:
    return InputError(
        f"{file}: lot {lot!r} already has readings from another file, and its name is only a file's name, "
        "which gauges reuse. Name the lot with --lot, or give --append if these are more pieces of the same lot."
    )
