"""Store the readings of files that come together, as one event, and judge their lots once."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import product

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice
from spcaccept.formats.intake import Progress
from spcaccept.formats.readings import LOT, TEXTS, Delivery
from spcaccept.inspection.catalogue import Catalogue
from spcaccept.inspection.cautions import namesakes, resized
from spcaccept.inspection.claims import differences
from spcaccept.inspection.corrected import returning, to_compare
from spcaccept.inspection.judging import CELL, refuse_mixed_units
from spcaccept.inspection.pooling import Terms, number_lots, pool
from spcaccept.inspection.recording import record_verdicts
from spcaccept.store import audit_queries, queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


@dataclass(frozen=True)
class Receipt:
    """How one file or sheet was understood, and how many of its readings were new."""

    file: str
    sha256: str
    format: str
    layout: str | None
    columns: Mapping[str, str]
    characteristics: tuple[str, ...]
    readings: int
    readings_stored: int


@dataclass(frozen=True)
class Received:
    receipts: tuple[Receipt, ...]
    lot_ids: list[int]
    notices: list[Notice]


def require_names(deliveries: Sequence[Delivery]) -> None:
    for delivery, name in product(deliveries, ("part", "characteristic")):
        if delivery.readings[name].iloc[0] == "":
            raise InputError(f"{delivery.name}: a stored lot needs a {name}. Add that column, or give --{name} NAME.")


def receive(
    entry: Entry,
    tx: Transaction,
    deliveries: Sequence[Delivery],
    catalogue: Catalogue,
    terms: Terms,
    progress: Progress,
) -> Received:
    progress("Comparing with the record")
    lots, readings = number_lots(deliveries)
    stored = queries.lots_among(tx, "lot", lots["lot"].unique().tolist())
    place = pd.MultiIndex.from_frame(stored[LOT]).get_indexer(pd.MultiIndex.from_frame(lots[LOT]))
    twins = namesakes(lots[place < 0], stored)
    stored = stored.iloc[place[place >= 0]]
    # A new lot's id is negative until it is known to have readings.
    ids = -1 - np.arange(len(lots))
    ids[place >= 0] = stored.index
    lots = _with_earlier_state(lots.set_axis(pd.Index(ids, name="lot_id")), stored)
    readings["lot_id"] = ids[readings["lot_id"]]

    fingerprints = [_fingerprint(delivery) for delivery in deliveries]
    voidings = audit_queries.voidings(tx, stored.index)
    wanted, notices = _unseen(tx, deliveries, fingerprints, terms, max(voidings["event_id"], default=0))
    notices += [n for i in wanted for n in (*deliveries[i].notices, *differences(deliveries[i], catalogue))]
    fresh, held = readings.iloc[:0], readings.iloc[:0]
    if wanted:
        every = queries.readings(tx, stored.index, withdrawn=True)
        held, incoming = every[~every["withdrawn"]], readings[readings["file"].isin(wanted)]
        compared, standing_corrections = to_compare(every, incoming)
        fresh, repeats = pool(deliveries, lots, incoming, compared, terms)
        fresh = _placed(fresh, compared, held)
        notices += repeats + standing_corrections
        if len(voidings):
            notices += returning(fresh, audit_queries.every_reading(tx, set(voidings["lot_id"])).query("void"))

    lot_ids = stored.index.tolist()
    if len(fresh):
        refuse_mixed_units(pd.concat([queries.units(tx, set(lots["part"])), fresh]), catalogue)
        born = lots[(lots.index < 0) & lots.index.isin(fresh["lot_id"])]
        renumbered = dict(zip(born.index, entry.add("lots", born), strict=True))
        lots = lots.rename(index=renumbered).assign(is_open=terms.open)
        fresh = fresh.assign(lot_id=fresh["lot_id"].map(renumbered).fillna(fresh["lot_id"]).astype(int))
        _add_readings(entry, deliveries, fingerprints, fresh)

        progress("Judging")
        closing = stored.index[stored["is_open"] & (not terms.open)]
        touched = lots[lots.index.isin(fresh["lot_id"]) | lots.index.isin(closing)]
        due = fresh.assign(is_new=fresh["value"].notna(), same_revision=fresh["place"].notna())
        due = due.groupby(CELL, sort=False, as_index=False).agg({"is_new": "any", "same_revision": "all"})
        notices += resized(touched, stored) + twins
        standing = queries.findings(tx, stored.index)
        notices += record_verdicts(
            entry, touched, due.assign(whole=terms.whole_lot), _merged(held, fresh), standing, catalogue
        )
        files = [{"name": deliveries[i].sources[0].file_name, "columns": dict(deliveries[i].columns)} for i in wanted]
        said = {name: value for name, value in asdict(terms).items() if value and name not in ("reason", "written")}
        entry.write({**said, "files": files, "warnings": sorted({notice.code for notice in notices})}, progress)
        lot_ids += renumbered.values()
    counts = fresh.groupby("file")["value"].count()
    return Received(tuple(_receipt(each, int(counts.get(i, 0))) for i, each in enumerate(deliveries)), lot_ids, notices)


def _receipt(file: Delivery, stored: int) -> Receipt:
    names, found = tuple(file.readings["characteristic"].unique()), int(file.readings["value"].count())
    return Receipt(file.name, file.sources[0].sha256, file.format, file.layout, file.columns, names, found, stored)


def _fingerprint(delivery: Delivery) -> str:
    """The same for the same readings, whatever the file's name, encoding or separator."""
    readings = delivery.readings.assign(
        lot=delivery.readings["lot"].mask(delivery.readings["lot"] == delivery.stem, "")
    )
    total = hashlib.sha256(readings["value"].to_numpy(dtype="<f8").tobytes())
    for name in TEXTS:
        codes, distinct = pd.factorize(readings[name])
        total.update(json.dumps(distinct.tolist()).encode() + codes.astype("<i4").tobytes())
    return total.hexdigest()


def _unseen(
    tx: Transaction, deliveries: Sequence[Delivery], fingerprints: list[str], terms: Terms, last_void: int
) -> tuple[list[int], list[Notice]]:
    """The positions of the files whose readings have not all come before, even under another lot's name."""
    wanted: list[int] = []
    notices = []
    for position, (delivery, fingerprint) in enumerate(zip(deliveries, fingerprints, strict=True)):
        source = delivery.sources[0]
        earlier = queries.imports_like(tx, source.sha256, fingerprint)
        # What such an import skipped as known may have been voided since.
        earlier = [row for row in earlier if row.event_id > last_void or audit_queries.SKIPPED not in row.payload]
        twins = [deliveries[i].sources[0] for i in wanted if fingerprints[i] == fingerprint]
        copies = [(row.file_name, row.sha256, f"on {row.at} ") for row in earlier if row.fingerprint == fingerprint]
        copies += [(twin.file_name, twin.sha256, "") for twin in twins]
        if terms.append:
            copies = [
                (name, sha256, when)
                for name, sha256, when in copies
                if sha256 == source.sha256 and (name == source.file_name or not delivery.is_one_bare_piece)
            ]
        # Amending may put back what an earlier file had.
        if copies and not terms.amend:
            name, _, when = copies[0]
            message = f"{delivery.name}: these readings were already imported {when}from {name}, so nothing was added."
            if delivery.stem and name != source.file_name:
                message += " If they are another lot's, name it with --lot."
            if delivery.is_one_bare_piece:
                message += " If this is another piece that reads the same, give --append and another file name."
            if terms.whole_lot:
                message += " To say that a stored lot was measured whole, use: spcaccept close LOT --whole-lot"
            notices.append(Notice("already-imported", message))
            continue
        wanted.append(position)
        if same := [row for row in earlier if row.sha256 == source.sha256 and row.fingerprint != fingerprint]:
            message = f"{delivery.name}: the same file was imported on {same[0].at} with other options."
            notices.append(Notice("same-file", message))
    return wanted, notices


def _add_readings(entry: Entry, deliveries: Sequence[Delivery], fingerprints: list[str], fresh: pd.DataFrame) -> None:
    """Add the sources, samples and readings."""
    files = [(i, source) for i in fresh["file"].unique().tolist() for source in deliveries[i].sources]
    source_ids = entry.add_sources({source.sha256: source.content for _, source in files})
    imports = pd.DataFrame(
        [(i, source_ids[source.sha256], source.file_name, fingerprints[i]) for i, source in files],
        columns=["file", "source_id", "file_name", "fingerprint"],
    )
    first_import = imports.assign(id=entry.add("imports", imports)).groupby("file")["id"].first()

    sample = fresh.groupby(["file", *CELL, "unit"], sort=False).ngroup()
    samples = fresh[~sample.duplicated()]
    first_sample = entry.add("samples", samples.assign(import_id=samples["file"].map(first_import)))[0]
    entry.add("readings", fresh.assign(sample_id=first_sample + sample, amends=np.nan).dropna(subset="value"))
    entry.add("withdrawals", pd.DataFrame({"reading_id": fresh["replaces"].dropna()}))


def _placed(fresh: pd.DataFrame, delivered: pd.DataFrame, held: pd.DataFrame) -> pd.DataFrame:
    """An amendment takes the place of the reading that it contradicts, and replaces whichever now stands there."""
    place = fresh["replaces"].map(delivered.dropna(subset="place").set_index("reading_id")["place"])
    return fresh.assign(place=place, replaces=place.map(held.dropna(subset="place").set_index("place")["reading_id"]))


def _merged(held: pd.DataFrame, fresh: pd.DataFrame) -> pd.DataFrame:
    """All the lots' readings, as the store will give them: an amendment stands where the old reading stood."""
    if held.empty:
        return fresh
    kept = held[~held["reading_id"].isin(fresh["replaces"].dropna())]
    return pd.concat([kept, fresh], ignore_index=True).sort_values("place", kind="stable")


def _with_earlier_state(lots: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    """A lot keeps how it was named and its first date, and its size unless the file gives one."""
    first = stored["measured_at"].reindex(lots.index, fill_value="")
    return lots.assign(
        named_after_file=lots["named_after_file"].mask(lots.index > 0, stored["named_after_file"]).astype(bool),
        measured_at=first.where(first != "", lots["measured_at"]),
        lot_size=lots["lot_size"].fillna(stored["lot_size"].astype(float)),
        **{name: stored[name].reindex(lots.index, fill_value="") for name in ("verdict", "disposition")},
    )
