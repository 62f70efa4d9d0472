"""Store a file's readings and judge its lots."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import PurePath

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice
from spcaccept.formats.readings import LOT, TEXTS, Delivery
from spcaccept.inspection.arrival import number_lots, refuse_joining
from spcaccept.inspection.catalogue import Catalogue
from spcaccept.inspection.judging import CELL
from spcaccept.inspection.recording import record_verdicts
from spcaccept.inspection.repeats import Sifted, sift
from spcaccept.store import queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What the receiver says of a delivery."""

    open: bool = False
    whole_lot: bool = False
    append: bool = False
    by: str | None = None

    def __post_init__(self) -> None:
        if self.open and self.whole_lot:
            raise InputError("A lot that is still open has not been measured whole. Give --open or --whole-lot.")


@dataclass(frozen=True)
class Receipt:
    """What became of one file."""

    file: str
    sha256: str
    readings_stored: int
    lot_ids: tuple[int, ...] = field(repr=False)
    notices: tuple[Notice, ...] = field(repr=False)


def require_names(delivery: Delivery) -> None:
    for name in ("part", "characteristic"):
        if delivery.readings[name].iloc[0] == "":
            raise InputError(
                f"{delivery.source.name}: a stored lot needs a {name}. Add that column, or give --{name} NAME."
            )


def receive(tx: Transaction, delivery: Delivery, catalogue: Catalogue, terms: Terms) -> Receipt:
    source, fingerprint = delivery.source, _fingerprint(delivery)
    lots, readings = number_lots(delivery.readings)
    stored = queries.lots_among(tx, "lot", lots["lot"].unique().tolist())
    match = pd.MultiIndex.from_frame(stored[LOT]).get_indexer(pd.MultiIndex.from_frame(lots[LOT]))
    stored = stored.iloc[match[match >= 0]]

    def skipped(*notices: Notice) -> Receipt:
        return Receipt(source.name, source.sha256, 0, tuple(stored.index), notices)

    earlier = queries.imports_like(tx, source.sha256, fingerprint)
    same_bytes = earlier[earlier["sha256"] == source.sha256]
    copies = same_bytes if terms.append else earlier
    copies = copies[copies["fingerprint"] == fingerprint]
    if len(copies):
        return skipped(_already_imported(delivery, copies.iloc[0], terms))

    entry = Entry(tx, "import", by=terms.by)
    ids = np.empty(len(lots), dtype=int)
    ids[match >= 0] = stored.index
    ids[match < 0] = entry.add("lots", lots[match < 0].assign(named_after_file=delivery.named_after_file))
    lots.index, readings["lot_id"] = pd.Index(ids, name="lot_id"), ids[readings["lot_id"]]
    held = queries.readings(tx, stored.index)
    sifted = sift(source.name, readings, held, append=terms.append and same_bytes.empty)
    if sifted.fresh.empty:
        return skipped(*sifted.notices)
    if not terms.append:
        _check_joining(delivery, sifted, stored.drop(held["lot_id"][held["event_id"].isin(same_bytes["event_id"])]))

    name = PurePath(source.name).name.encode(errors="backslashreplace").decode()
    kept = {"source_id": entry.add_source(source.content, source.sha256), "fingerprint": fingerprint}
    entry.add("imports", pd.DataFrame([{**kept, "file_name": name}]))
    count = _add_readings(entry, sifted.fresh)

    lots = _with_earlier_state(lots, stored).assign(is_open=terms.open)
    closing = stored.index[stored["is_open"] & (not terms.open)]
    touched = lots[lots.index.isin(sifted.fresh["lot_id"]) | lots.index.isin(closing)]
    due = sifted.fresh[CELL].drop_duplicates().assign(whole=terms.whole_lot)
    everything = pd.concat([held, sifted.fresh]) if len(held) else sifted.fresh
    notices = [*delivery.notices, *sifted.notices]
    notices += record_verdicts(entry, touched, due, everything, queries.findings(tx, stored.index), catalogue)
    if len(same_bytes):
        message = f"{source.name}: the same file was imported on {same_bytes['at'].iloc[0]} under other names."
        notices.append(Notice("same-file", message))
    said = {"open": terms.open, "whole_lot": terms.whole_lot, "append": terms.append}
    entry.write({"file": name, "sha256": source.sha256, **said, "warnings": [notice.code for notice in notices]})
    return Receipt(source.name, source.sha256, count, tuple(ids.tolist()), tuple(notices))


def _fingerprint(delivery: Delivery) -> str:
    """The same for the same readings, whatever the file's name, encoding or separator."""
    total = hashlib.sha256(delivery.readings["value"].to_numpy(dtype="<f8").tobytes())
    for name in TEXTS:
        if name != "lot" or not delivery.named_after_file:
            codes, distinct = pd.factorize(delivery.readings[name])
            total.update(json.dumps(distinct.tolist()).encode() + codes.astype("<i4").tobytes())
    return total.hexdigest()


def _already_imported(delivery: Delivery, copy: "pd.Series[str]", terms: Terms) -> Notice:
    message = (
        f"{delivery.source.name}: these readings were already imported on {copy['at']} from {copy['file_name']}, "
        "so nothing was added."
    )
    if delivery.named_after_file and PurePath(delivery.source.name).name != copy["file_name"]:
        message += " If they are another lot's, name it with --lot."
    if terms.whole_lot:
        message += " To say that a stored lot was measured whole, use: spcaccept close LOT --whole-lot"
    return Notice("already-imported", message)


def _check_joining(delivery: Delivery, sifted: Sifted, others: pd.DataFrame) -> None:
    """`others` are the file's lots that only other files have fed. A file that retells a lot has just grown."""
    doubtful = others[others["named_after_file"] | delivery.named_after_file]
    joining = doubtful[doubtful.index.isin(sifted.fresh["lot_id"]) & ~doubtful.index.isin(sifted.retold)]
    if len(joining):
        raise refuse_joining(delivery.source.name, joining["lot"].iloc[0])


def _add_readings(entry: Entry, fresh: pd.DataFrame) -> int:
    sample = fresh.groupby([*CELL, "unit"], sort=False).ngroup()
    ids = entry.add("samples", fresh[~sample.duplicated()])
    return len(entry.add("readings", fresh.assign(sample_id=ids[0] + sample).dropna(subset="value")))


def _with_earlier_state(lots: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    """A lot keeps its first date, and its size unless the file gives one."""
    first = stored["measured_at"].reindex(lots.index, fill_value="")
    return lots.assign(
        measured_at=first.where(first != "", lots["measured_at"]),
        lot_size=lots["lot_size"].fillna(stored["lot_size"].astype(float)),
    )
