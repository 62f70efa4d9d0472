"""Stage 4 of an import: find the lots that the files name, and which of them the record has already."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from spcaccept.errors import Notice, some
from spcaccept.formats.delivery import LOT, Delivery
from spcaccept.grouping import as_text, constant, factorized, groups_by, stacked
from spcaccept.inspection.model.frames import IncomingReadings, Lots
from spcaccept.inspection.model.stages import MatchedLots


def match_lots(
    deliveries: Sequence[Delivery], look_up: Callable[[list[str]], Lots] | None, *, is_open: bool = False
) -> MatchedLots:
    """`look_up` gives the stored lots that have any of some lot numbers. Without it there is no record."""
    lots, readings = _number_lots(deliveries, is_open=is_open)
    # A new lot's id is negative until it is known to have readings.
    ids = -1 - np.arange(len(lots))
    stored, notices = lots.iloc[:0], []
    if look_up is not None:
        same_number = look_up(lots["lot"].unique().tolist())
        place = pd.MultiIndex.from_frame(same_number[LOT]).get_indexer(pd.MultiIndex.from_frame(lots[LOT]))
        stored, notices = same_number.iloc[place[place >= 0]], _namesakes(lots[place < 0], same_number)
        ids[place >= 0] = stored.index
    lots = lots.set_axis(pd.Index(ids, name="lot_id"))
    if len(stored):
        lots = _with_earlier_state(lots, stored)
    return MatchedLots(lots, stored, readings.assign(lot_id=ids[readings["lot_id"]]), notices)


def _number_lots(deliveries: Sequence[Delivery], *, is_open: bool) -> tuple[Lots, IncomingReadings]:
    """The lots in the order that they come, with ids from 0, and the readings of all the files."""
    files = [
        each.readings.assign(
            file=np.int32(number),
            file_name=constant(each.sources[0].file_name, each.readings.index),
            named_after_file=each.readings["lot"] == each.stem,
        )
        for number, each in enumerate(deliveries)
    ]
    readings = stacked(files)
    found = groups_by(readings, LOT)
    lots = as_text(readings[[*LOT, "named_after_file"]].iloc[found.heads])
    lots = lots.set_axis(pd.RangeIndex(len(found.heads), name="lot_id"))
    codes, times = factorized(readings["measured_at"])
    # The empty text sorts last, so that it is the earliest only in a lot without any time.
    times = times.mask(times == "").sort_values()
    earliest = found.reduced(np.minimum, np.argsort(times.index).astype(np.int32)[codes])
    lots = lots.assign(
        lot_size=found.reduced(np.fmax, readings["lot_size"].to_numpy()),
        measured_at=times.fillna("").array.take(earliest),
        is_open=is_open,
        verdict="",
        disposition="",
    )
    return lots, readings.assign(lot_id=found.of)


def _with_earlier_state(lots: Lots, stored: Lots) -> Lots:
    """A lot keeps how it was named and its first date, and its size unless the file gives one."""
    first = stored["measured_at"].reindex(lots.index, fill_value="")
    return lots.assign(
        named_after_file=lots["named_after_file"].mask(lots.index > 0, stored["named_after_file"]).astype(bool),
        measured_at=first.where(first != "", lots["measured_at"]),
        lot_size=lots["lot_size"].fillna(stored["lot_size"].astype(float)),
        **{name: stored[name].reindex(lots.index, fill_value="") for name in ("verdict", "disposition")},
    )


def _namesakes(new: Lots, stored: Lots) -> list[Notice]:
    """A supplier that is left out makes a second lot, which may pass where the first has failed."""
    pairs = new[LOT].merge(stored, on=["part", "lot"], suffixes=("_new", ""))
    pairs = pairs[(pairs["supplier"] == "") | (pairs["supplier_new"] == "")]
    if pairs.empty:
        return []
    names = some(pairs["lot"] + " from " + pairs["supplier"].replace("", "no supplier") + " (" + pairs["verdict"] + ")")
    message = f"There is also a lot {names}. Only its supplier differs, so this is stored as another lot."
    return [Notice("same-number", message)]
