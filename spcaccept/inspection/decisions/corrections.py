"""Amend or void what was stored wrongly. The original stays, and the lot is judged again."""

import math
from collections.abc import Collection
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.cells.numbers import for_python, is_number
from spcaccept.formats.cells.pass_fail import FAIL, PASS, status_of
from spcaccept.formats.delivery import marked
from spcaccept.inspection.duplicates.matches import serial_keys
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL, Lots, StoredReadings
from spcaccept.inspection.model.holds import open_holds
from spcaccept.inspection.model.import_options import require_reason
from spcaccept.inspection.model.report import Report
from spcaccept.inspection.model.stages import LotChanges, Resolution
from spcaccept.inspection.verdicts.commit import commit
from spcaccept.inspection.verdicts.lot_reports import report_on, standing_of
from spcaccept.inspection.verdicts.lot_states import judge_lots
from spcaccept.messages import Command, Message, Option
from spcaccept.stats.digits import plain
from spcaccept.store import audit_queries, queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry

_IMPORT = ["import_id", "lot_id"]


class WhichReading(NamedTuple):
    """A reading is known by its number, or by its serial and characteristic."""

    number: int | None
    serial: str | None
    characteristic: str | None


def entry_for(tx: Transaction, kind: str, by: str | None, reason: str) -> Entry:
    require_reason(reason, "A correction")
    return Entry(tx, kind, by=by, reason=reason)


def _chosen(rows: StoredReadings, lot: str, which: WhichReading) -> StoredReadings:
    reading, serial, characteristic = which
    listing = Message(" List them with: {show}", show=Command("show", lot, Option("readings")))
    if (reading is None) == (serial is None):
        message = Message(
            "Say which reading, with {reading} or with {serial}.",
            reading=Option("reading", "NUMBER"),
            serial=Option("serial"),
        )
        raise InputError(message + listing, code="reading-required")
    for name, wanted in (("reading_id", reading), ("characteristic", characteristic)):
        rows = rows if wanted is None else rows[rows[name] == wanted]
    if serial is not None:
        exact = rows["serial"] == serial
        rows = rows[exact if exact.any() else serial_keys(rows["serial"]) == serial_keys(pd.Series([serial]))[0]]
    if rows.empty:
        raise InputError(f"Lot {lot} has no such reading that still counts." + listing, code="no-such-reading")
    return rows


def amend_reading(
    entry: Entry,
    lot: Lots,
    value: float | str,
    which: WhichReading,
) -> Report:
    """Put a value in place of one reading of a lot. The value is in that reading's unit."""
    tx = entry.tx
    text = str(value).strip()
    stored, name = queries.readings(tx, lot.index), lot["lot"].iloc[0]
    old = _chosen(stored.dropna(subset="value"), name, which)
    if len(old) > 1:
        found = some(f"{row.reading_id:.0f} ({row.characteristic})" for row in old.itertuples())
        raise InputError(
            f"That serial of lot {name} has the readings {found}."
            + Message(" Say which with {reading}.", reading=Option("reading")),
            code="reading-required",
        )
    number = _as_number(text, is_check=marked(old, "is_check").item())
    if old["value"].item() == number:
        return report_on(tx, lot, [Notice("already-amended", f"That reading is {text} already, so nothing changed.")])
    new = old.assign(value=number, amends=old["reading_id"], line=math.nan)
    entry.add("readings", new)
    entry.add("withdrawals", old[["reading_id"]])
    stored.loc[old.index, "value"] = number
    stored.loc[old.index, "line"] = math.nan
    what = f"{old['characteristic'].item()} {_said(old)[0]} to {_said(new)[0]}"
    return _judged(entry, lot, old, stored, f"Amended {what}")


def _as_number(text: str, *, is_check: bool) -> float:
    if is_check:
        if not status_of(text):
            raise InputError(
                f"That reading is a check, and {text!r} is no result. Write pass or fail.", code="not-a-result"
            )
        return float(status_of(text) == FAIL)
    if not is_number(text) or not abs(number := float(Decimal(for_python(text)))) < 1e30:
        raise InputError(
            f"The value {text!r} is not a number. Write it as 10.012, without a unit.", code="not-a-number"
        )
    return number


def _said(readings: StoredReadings) -> list[str]:
    pairs = zip(readings["value"], marked(readings, "is_check"), strict=True)
    return [(FAIL if value else PASS) if is_check else plain(value) for value, is_check in pairs]


def void_readings(entry: Entry, lot: Lots, which: WhichReading) -> Report:
    """Strike out one reading of a lot, or all of one serial."""
    stored = queries.readings(entry.tx, lot.index)
    old = _chosen(stored.dropna(subset="value"), lot["lot"].iloc[0], which)
    entry.add("withdrawals", old[["reading_id"]])
    what = some(f"{name} {value}" for name, value in zip(old["characteristic"], _said(old), strict=True))
    return _judged(entry, lot, old, stored.drop(old.index), f"Voided {what}", whole=False)


def void_samples(
    entry: Entry,
    *,
    lot_id: int | None,
    characteristic: str | None,
    file: str | None,
    event: int | None,
) -> Report:
    """Strike out all that an import brought, or all of a lot. What that import had amended counts again."""
    tx = entry.tx
    samples = audit_queries.live_samples(tx, None if lot_id is None else [lot_id], file=file, event=event)
    samples = samples if characteristic is None else samples[samples["characteristic"] == characteristic]
    if samples.empty:
        raise InputError(
            Message(
                "No readings that still count came that way. Find the import with: {log}", log=Command("audit", "log")
            ),
            code="no-such-import",
        )
    if file is not None and len(times := samples["event_id"].unique()) > 1:
        raise InputError(
            f"{file} was imported as the events {some(times, 10)}."
            + Message(" Say which with {event}.", event=Option("event")),
            code="event-required",
        )
    lots = queries.lots_among(tx, "id", set(samples["lot_id"]))
    others = audit_queries.live_samples(tx, lots.index)
    others = others[~others["sample_id"].isin(samples["sample_id"])]
    _refuse_if_repeated(samples, others)
    every = queries.readings(tx, lots.index, withdrawn=True)
    gone = every["sample_id"].isin(samples["sample_id"])
    back = _restored(every, gone, audit_queries.every_reading(tx, lots.index))
    entry.add("voids", samples)
    entry.add("readings", back)
    stored = pd.concat([every[~gone & ~every["withdrawn"]], back]).sort_values("place", kind="stable")
    undone = _undone(lots, audit_queries.states(tx, lots.index), samples, others)
    emptied = ~lots.index.isin(stored.dropna(subset="value")["lot_id"])
    # A lot that was stored by mistake keeps nothing that would bind a later, right import.
    undone["measured_at"], undone["lot_size"] = lots["measured_at"].mask(emptied, ""), undone["lot_size"].mask(emptied)
    undone["is_open"] &= ~emptied
    reopened = others[others["lot_id"].isin(lots.index[undone["is_open"] & ~lots["is_open"]])]
    struck = int(every["value"][gone & ~every["withdrawn"]].count())
    what = f"Voided {counted(struck, 'reading')} from {some(samples['file_name'].unique())}"
    if len(back):
        what += f", and restored {counted(len(back), 'reading')} that it had amended"
    if len(reopened):
        what += ". That import had closed the lot, which is open again"
    return _judged(
        entry,
        undone,
        pd.concat([samples, reopened]),
        stored,
        what,
        whole=False,
        voided=set(samples[_IMPORT].itertuples(index=False, name=None))
        - set(others[_IMPORT].itertuples(index=False, name=None)),
    )


def _refuse_if_repeated(samples: pd.DataFrame, others: pd.DataFrame) -> None:
    """Of a file that repeats an earlier one only the rest is stored, and that rest alone may look good."""
    pairs = others[others["repeating"]].merge(samples[[*CELL, "sample_id"]], on=CELL, suffixes=("", "_void"))
    if len(later := pairs[pairs["sample_id"] > pairs["sample_id_void"]]):
        files = some(dict.fromkeys(later["file_name"] + " (event " + later["event_id"].astype(str) + ")"))
        raise InputError(
            Message(
                "The later {files} holds some of these readings too, and they are stored once. Void that first, or the "
                "whole lot with {all}, and then import the right file again.",
                files=files,
                all=Option("all"),
            ),
            code="repeated-later",
        )


def _restored(every: pd.DataFrame, gone: "pd.Series[bool]", fates: pd.DataFrame) -> pd.DataFrame:
    """What stood in the places of the readings that are `gone`, unless a person had voided it."""
    leaving = every[gone].dropna(subset="place").groupby("place")["reading_id"].last()
    back = every[~gone & every["place"].isin(leaving.index)].drop_duplicates("place", keep="last")
    back = back[back["reading_id"].isin(fates["reading_id"][fates["kind"] == "amend"])]
    return back.assign(amends=back["place"].map(leaving), withdrawn=False)


def _undone(lots: Lots, states: pd.DataFrame, samples: pd.DataFrame, others: pd.DataFrame) -> pd.DataFrame:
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
    entry: Entry,
    lots: Lots,
    changed: pd.DataFrame,
    stored: StoredReadings,
    what: str,
    *,
    whole: bool = True,
    voided: Collection[tuple[int, int]] = (),
) -> Report:
    """Judge the cells of the `changed` rows again from the `stored` readings that are left, and commit.

    Without `whole`, a characteristic that had every piece measured has so no longer. `voided` has each import and lot
    of which nothing is left, and whose holds therefore end.
    """
    catalogue, standing = Catalogue.read(entry.tx), standing_of(entry.tx, lots.index)
    emptied = ~lots.index.isin(stored.dropna(subset="value")["lot_id"])
    lots = lots.assign(disposition=lots["disposition"].mask(emptied, "void"))
    due = changed[CELL].drop_duplicates().merge(standing.findings[[*CELL, "whole"]], on=CELL)
    due = due.assign(whole=due["whole"] & whole, is_new=True, same_revision=True)
    gone = [hold for hold in open_holds(standing.holds) if (hold.import_id, hold.lot_id) in voided]
    resolved = [Resolution(hold, "The file that it came from was voided.") for hold in gone]
    judgement = judge_lots(LotChanges(lots, due, stored, resolved=resolved), standing, catalogue)
    entry.add("dispositions", judgement.states[emptied].assign(kind="void").reset_index())
    return commit(entry, judgement, {"change": what}, [Notice("corrected", f"{what}. The original stays on record.")])
