"""Stage 2 of an import, for a watched file that names no lot: its lot is named after the file and the time.

The time goes in because gauges reuse file names.
"""

import re
from dataclasses import replace
from datetime import datetime

import pandas as pd

from spcaccept.errors import InputError
from spcaccept.formats.delivery import Delivery, marked
from spcaccept.grouping import constant, renamed
from spcaccept.inspection.duplicates.corrected_readings import as_delivered
from spcaccept.inspection.duplicates.readings import sift
from spcaccept.inspection.model.frames import StoredReadings
from spcaccept.store import queries
from spcaccept.store.engine import Transaction

_STAMP = r" \d{4}-\d\d-\d\d \d\d:\d\d:\d\d(?: \(\d+\))?"


def stamped(tx: Transaction, delivery: Delivery, written: datetime, *, append: bool) -> Delivery:
    """The last lot of this name if the file has grown, or is one more piece of it while it is open; else a new one."""
    if append and delivery.is_one_bare_piece:
        # Only its time tells such a file from the last piece's.
        time = constant(written.isoformat(timespec="seconds"), delivery.readings.index)
        delivery = replace(delivery, readings=delivery.readings.assign(measured_at=time))
    if delivery.stem is None:
        return delivery
    rows = delivery.readings[delivery.readings["lot"] == delivery.stem]
    lots = queries.lots_beginning(tx, delivery.stem, rows["part"].iloc[0])
    lots = lots[lots["lot"].str.fullmatch(re.escape(delivery.stem) + _STAMP) & lots["named_after_file"]]
    last = lots[lots["supplier"] == rows["supplier"].iloc[0]].tail(1)

    name = f"{delivery.stem} {written:%Y-%m-%d %H:%M:%S}"
    if taken := int(lots["lot"].str.startswith(name).sum()):
        name += f" ({taken + 1})"
    if len(last):
        filling = bool(last["is_open"].iloc[0]) and (append or delivery.shares_stem)
        if filling or _continues(
            delivery, rows.assign(lot_id=last.index[0]), as_delivered(queries.readings(tx, last.index, withdrawn=True))
        ):
            name = last["lot"].iloc[0]
    return replace(
        delivery,
        stem=name,
        readings=delivery.readings.assign(lot=renamed(delivery.readings["lot"], delivery.stem, name)),
    )


def _continues(delivery: Delivery, rows: pd.DataFrame, stored: StoredReadings) -> bool:
    """Whether the file repeats most of what the lot has, as far as its own length allows."""
    if not marked(rows, "is_check").all():
        rows, stored = (table[~marked(table, "is_check")] for table in (rows, stored))
    try:
        fresh = sift(delivery, rows, stored).fresh
    except InputError:
        # The next lot's pieces may be numbered from 1 again, which is no contradiction.
        fresh = sift(delivery, rows, stored, append=True).fresh
    return bool(
        rows["value"].count() - fresh["value"].count() > min(stored["value"].count(), rows["value"].count()) / 2
    )
