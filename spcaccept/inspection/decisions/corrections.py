"""Amend or void what was stored wrongly. The original stays, and the lot is judged again."""

import math
from decimal import Decimal
from itertools import pairwise

import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.cells.numbers import for_python, is_number
from spcaccept.inspection.control.alarms import raise_alarms
from spcaccept.inspection.duplicates.matches import serial_keys
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL
from spcaccept.inspection.model.lot_results import Report
from spcaccept.inspection.verdicts.lot_reports import report_on
from spcaccept.inspection.verdicts.lot_states import record_verdicts
from spcaccept.stats.digits import plain
from spcaccept.store import audit_queries, queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


def entry_for(tx: Transaction, kind: str, by: str | None, reason: str) -> Entry:
    if not (reason or "").strip():
        raise InputError("A correction goes on the record with its reason. Add --reason TEXT.")
    return Entry(tx, kind, by=by, reason=reason)


def _chosen(
    rows: pd.DataFrame, lot: str, reading: int | None, serial: str | None, characteristic: str | None
) -> pd.DataFrame:
    listing = f"List them with: spcaccept show {lot} --readings"
    if (reading is None) == (serial is None):
        raise InputError(f"Say which reading, with --reading NUMBER or with --serial. {listing}")
    for name, wanted in (("reading_id", reading), ("characteristic", characteristic)):
        rows = rows if wanted is None else rows[rows[name] == wanted]
    if serial is not None:
        exact = rows["serial"] == serial
        rows = rows[exact if exact.any() else serial_keys(rows["serial"]) == serial_keys(pd.Series([serial]))[0]]
    if rows.empty:
        raise InputError(f"Lot {lot} has no such reading that still counts. {listing}")
    return rows


def amend_reading(
    tx: Transaction,
    entry: Entry,
    lot: pd.DataFrame,
    value: float | str,
    which: tuple[int | None, str | None, str | None],
) -> Report:
    """`which` is the reading's number, or its serial and characteristic. The value is in that reading's unit."""
    text = str(value).strip()
    if not is_number(text) or not abs(number := float(Decimal(for_python(text)))) < 1e30:
        raise InputError(f"The value {value!r} is not a number. Write it as 10.012, without a unit.")
    held, name = queries.readings(tx, lot.index), lot["lot"].iloc[0]
    old = _chosen(held.dropna(subset="value"), name, *which)
    if len(old) > 1:
        found = some(f"{row.reading_id:.0f} ({row.characteristic})" for row in old.itertuples())
        raise InputError(f"That serial of lot {name} has the readings {found}. Say which with --reading.")
    if old["value"].item() == number:
        return report_on(tx, lot, [Notice("already-amended", f"That reading is {text} already, so nothing changed.")])
    new = old.assign(value=number, amends=old["reading_id"], line=math.nan)
    entry.add("readings", new)
    entry.add("withdrawals", old[["reading_id"]])
    held.loc[old.index, "value"] = number
    what = f"{old['characteristic'].item()} {plain(old['value'].item())} to {plain(number)}"
    return _judged(tx, entry, lot, old, held, f"Amended {what}")


def void_readings(
    tx: Transaction, entry: Entry, lot: pd.DataFrame, which: tuple[int | None, str | None, str | None]
) -> Report:
    held = queries.readings(tx, lot.index)
    old = _chosen(held.dropna(subset="value"), lot["lot"].iloc[0], *which)
    entry.add("withdrawals", old[["reading_id"]])
    what = some(f"{name} {plain(value)}" for name, value in zip(old["characteristic"], old["value"], strict=True))
    return _judged(tx, entry, lot, old, held.drop(old.index), f"Voided {what}", whole=False)


def void_samples(
    tx: Transaction,
    entry: Entry,
    *,
    lot_id: int | None,
    characteristic: str | None,
    file: str | None,
    event: int | None,
) -> Report:
    """All that an import brought, or all of a lot. What that import had amended counts again."""
    samples = audit_queries.live_samples(tx, None if lot_id is None else [lot_id], file=file, event=event)
    samples = samples if characteristic is None else samples[samples["characteristic"] == characteristic]
    if samples.empty:
        raise InputError("No readings that still count came that way. Find the import with: spcaccept audit log")
    if file is not None and len(times := samples["event_id"].unique()) > 1:
        raise InputError(f"{file} was imported as the events {some(times, 10)}. Say which with --event.")
    lots = queries.lots_among(tx, "id", set(samples["lot_id"]))
    others = audit_queries.live_samples(tx, lots.index)
    others = others[~others["sample_id"].isin(samples["sample_id"])]
    _refuse_if_repeated(samples, others)
    every = queries.readings(tx, lots.index, withdrawn=True)
    gone = every["sample_id"].isin(samples["sample_id"])
    back = _restored(every, gone, audit_queries.every_reading(tx, lots.index))
    entry.add("voids", samples)
    entry.add("readings", back)
    held = pd.concat([every[~gone & ~every["withdrawn"]], back]).sort_values("place", kind="stable")
    undone = _undone(lots, audit_queries.states(tx, lots.index), samples, others)
    emptied = ~lots.index.isin(held.dropna(subset="value")["lot_id"])
    # A lot that was stored by mistake keeps nothing that would bind a later, right import.
    undone["measured_at"], undone["lot_size"] = lots["measured_at"].mask(emptied, ""), undone["lot_size"].mask(emptied)
    undone["is_open"] &= ~emptied
    reopened = others[others["lot_id"].isin(lots.index[undone["is_open"] & ~lots["is_open"]])]
    struck = int(every["value"][gone & ~every["withdrawn"]].count())
    what = f"Voided {counted(struck, 'reading')} from {some(samples['file_name'].unique())}"
    what += f", and restored {counted(len(back), 'reading')} that it had amended" * bool(len(back))
    what += ". That import had closed the lot, which is open again" * bool(len(reopened))
    return _judged(tx, entry, undone, pd.concat([samples, reopened]), held, what, whole=False)


def _refuse_if_repeated(samples: pd.DataFrame, others: pd.DataFrame) -> None:
    """Of a file that repeats an earlier one only the rest is stored, and that rest alone may look good."""
    pairs = others[others["repeating"]].merge(samples[[*CELL, "sample_id"]], on=CELL, suffixes=("", "_void"))
    if len(later := pairs[pairs["sample_id"] > pairs["sample_id_void"]]):
        files = some(dict.fromkeys(later["file_name"] + " (event " + later["event_id"].astype(str) + ")"))
        raise InputError(
            f"The later {files} holds some of these readings too, and they are stored once. Void that first, or the "
            "whole lot with --all, and then import the right file again."
        )


def _restored(every: pd.DataFrame, gone: "pd.Series[bool]", fates: pd.DataFrame) -> pd.DataFrame:
    """What stood in the places of the readings that are `gone`, unless a person had voided it."""
    leaving = every[gone].dropna(subset="place").groupby("place")["reading_id"].last()
    back = every[~gone & every["place"].isin(leaving.index)].drop_duplicates("place", keep="last")
    back = back[back["reading_id"].isin(fates["reading_id"][fates["kind"] == "amend"])]
    return back.assign(amends=back["place"].map(leaving), withdrawn=False)


def _undone(lots: pd.DataFrame, states: pd.DataFrame, samples: pd.DataFrame, others: pd.DataFrame) -> pd.DataFrame:
    """The lots without the size that a voided import gave them, and open again if only that import closed them."""
    lots, keys = lots.copy(), ["event_id", "lot_id"]
    voided = set(samples[keys].itertuples(index=False)) - set(others[keys].itertuples(index=False))
    for lot_id, own in states[states["lot_id"].isin(others["lot_id"])].groupby("lot_id"):
        told_since = False
        for before, after in reversed(list(pairwise(own.to_dict("records")))):
            if (after["event_id"], lot_id) not in voided:
                told_since |= after["kind"] in ("import", "close")
                continue
            if after["lot_size"] == lots.at[lot_id, "lot_size"]:
                lots.at[lot_id, "lot_size"] = before["lot_size"]
            if not told_since:
                lots.at[lot_id, "is_open"] = before["is_open"]
    return lots


def _judged(
    tx: Transaction,
    entry: Entry,
    lots: pd.DataFrame,
    changed: pd.DataFrame,
    held: pd.DataFrame,
    what: str,
    *,
    whole: bool = True,
) -> Report:
    """Without `whole`, a characteristic that had every piece measured has so no longer."""
    catalogue, standing = Catalogue.read(tx), queries.findings(tx, lots.index)
    emptied = ~lots.index.isin(held.dropna(subset="value")["lot_id"])
    lots = lots.assign(disposition=lots["disposition"].mask(emptied, "void"))
    due = changed[CELL].drop_duplicates().merge(standing[[*CELL, "whole"]], on=CELL)
    notices = record_verdicts(
        entry, lots, due.assign(whole=due["whole"] & whole, is_new=True, same_revision=True), held, standing, catalogue
    )
    states = entry.rows("lot_states")
    entry.add("dispositions", states[states["lot_id"].isin(lots.index[emptied])].assign(kind="void"))
    entry.write({"change": what})
    notices.insert(0, Notice("corrected", f"{what}. The original stays on record."))
    report = report_on(tx, queries.lots_among(tx, "id", lots.index), notices)
    report.alarms = raise_alarms(tx, set(lots["part"]), catalogue, by=entry.actor, written=entry.id)
    return report
