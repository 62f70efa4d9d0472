"""Store the readings of files that come together, as one event, and judge their lots once."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import product

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice
from spcaccept.formats.delivery import DETAILS, LOT, Delivery
from spcaccept.formats.readers import Progress
from spcaccept.grouping import as_text, distinct_rows, groups, groups_by
from spcaccept.inspection.duplicates.corrected_readings import returning, to_compare
from spcaccept.inspection.duplicates.files import fingerprint_of, unseen
from spcaccept.inspection.duplicates.new_readings import number_lots, pool
from spcaccept.inspection.intake.file_limits import differences
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL
from spcaccept.inspection.model.import_options import Terms
from spcaccept.inspection.verdicts.findings import refuse_mixed_units
from spcaccept.inspection.verdicts.lot_states import record_verdicts
from spcaccept.inspection.verdicts.notices import namesakes, resized
from spcaccept.store import audit_queries, intake_queries, queries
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
    """`first_findings` are those of the lots that are new."""

    receipts: tuple[Receipt, ...]
    lot_ids: list[int]
    notices: list[Notice]
    first_findings: pd.DataFrame | None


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
    lots, stored, readings, twins = _matched(tx, deliveries)
    fingerprints = list(map(fingerprint_of, deliveries))
    voidings = audit_queries.voidings(tx, stored.index)
    wanted, notices = unseen(tx, deliveries, fingerprints, terms, max(voidings["event_id"], default=0))
    notices += [n for i in wanted for n in (*deliveries[i].notices, *differences(deliveries[i], catalogue))]
    fresh = held = readings.iloc[:0]
    if wanted:
        every = queries.readings(tx, stored.index, withdrawn=True)
        held, incoming = every[~every["withdrawn"]], readings[readings["file"].isin(wanted)]
        compared, standing_corrections = to_compare(every, incoming)
        fresh, repeats = pool(deliveries, lots, incoming, compared, terms)
        fresh = _placed(fresh, compared, held)
        notices += repeats + standing_corrections
        if len(voidings):
            notices += returning(fresh, audit_queries.every_reading(tx, set(voidings["lot_id"])).query("void"))

    first_findings = None
    if len(fresh):
        units = distinct_rows(fresh, ["part", "characteristic", "unit"])
        refuse_mixed_units(pd.concat([intake_queries.units(tx, set(lots["part"])), units]), catalogue)
        lots, fresh = _add_lots(entry, lots.assign(is_open=terms.open), fresh)
        _add_readings(entry, deliveries, fingerprints, fresh)
        progress("Judging")
        due = _due(fresh).assign(whole=terms.whole_lot)
        closing = stored.index[stored["is_open"] & (not terms.open)]
        touched = lots[lots.index.isin(due["lot_id"]) | lots.index.isin(closing)]
        notices += resized(touched, stored) + twins
        standing = queries.findings(tx, stored.index)
        notices += record_verdicts(entry, touched, due, _merged(held, fresh), standing, catalogue)
        findings = entry.rows("verdicts")
        first_findings = findings[~findings["lot_id"].isin(stored.index)]
        files = [{"name": deliveries[i].sources[0].file_name, "columns": dict(deliveries[i].columns)} for i in wanted]
        said = {name: value for name, value in asdict(terms).items() if value and name not in ("reason", "written")}
        entry.write({**said, "files": files, "warnings": sorted({notice.code for notice in notices})}, progress)
    counts = np.bincount(fresh["file"][fresh["value"].notna()], minlength=len(deliveries)).tolist()
    receipts = tuple(map(_receipt, deliveries, counts))
    return Received(receipts, lots.index[lots.index > 0].tolist(), notices, first_findings)


def _matched(
    tx: Transaction, deliveries: Sequence[Delivery]
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame, list[Notice]]:
    """The files' lots, those of them that are stored, the readings with their lot_id, and warnings of namesakes."""
    lots, readings = number_lots(deliveries)
    stored = queries.lots_among(tx, "lot", lots["lot"].unique().tolist())
    place = pd.MultiIndex.from_frame(stored[LOT]).get_indexer(pd.MultiIndex.from_frame(lots[LOT]))
    twins = namesakes(lots[place < 0], stored)
    stored = stored.iloc[place[place >= 0]]
    # A new lot's id is negative until it is known to have readings.
    ids = -1 - np.arange(len(lots))
    ids[place >= 0] = stored.index
    lots = _with_earlier_state(lots.set_axis(pd.Index(ids, name="lot_id")), stored)
    return lots, stored, readings.assign(lot_id=ids[readings["lot_id"]]), twins


def _add_lots(entry: Entry, lots: pd.DataFrame, fresh: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Add the new lots that have readings. Gives both tables with those lots' lasting ids."""
    found = groups(fresh["lot_id"])
    place, ids = lots.index.get_indexer(pd.Index(fresh["lot_id"].iloc[found.heads])), lots.index.to_numpy(copy=True)
    born = np.sort(place[ids[place] < 0])
    ids[born] = entry.add("lots", lots.iloc[born])
    return lots.set_axis(pd.Index(ids, name="lot_id")), fresh.assign(lot_id=ids[place][found.of])


def _due(fresh: pd.DataFrame) -> pd.DataFrame:
    """The cells to judge, as `record_verdicts` takes them."""
    cells = groups_by(fresh, CELL)
    return as_text(fresh[CELL].iloc[cells.heads]).assign(
        is_new=cells.reduced(np.maximum, fresh["value"].notna().to_numpy()),
        same_revision=cells.reduced(np.minimum, fresh["place"].notna().to_numpy()),
    )


def _receipt(file: Delivery, stored: int) -> Receipt:
    names, found = tuple(file.readings["characteristic"].unique()), int(file.readings["value"].count())
    return Receipt(file.name, file.sources[0].sha256, file.format, file.layout, file.columns, names, found, stored)


def _add_readings(entry: Entry, deliveries: Sequence[Delivery], fingerprints: list[str], fresh: pd.DataFrame) -> None:
    """Add the sources, samples and readings."""
    files = [(i, source) for i in fresh["file"].unique().tolist() for source in deliveries[i].sources]
    source_ids = entry.add_sources({source.sha256: source.content for _, source in files})
    imports = pd.DataFrame(
        [(i, source_ids[source.sha256], source.file_name, fingerprints[i]) for i, source in files],
        columns=["file", "source_id", "file_name", "fingerprint"],
    )
    first_import = imports.assign(id=entry.add("imports", imports)).groupby("file")["id"].first()

    sample = groups_by(fresh, ["file", *CELL, "unit"])
    samples = fresh.iloc[sample.heads]
    sample_ids = entry.add("samples", samples.assign(import_id=samples["file"].map(first_import))).to_numpy()
    stored = fresh[["value", "line", "place", *DETAILS]].assign(sample_id=sample_ids[sample.of])
    entry.add("readings", stored.assign(amends=np.float32("nan"))[fresh["value"].notna()])
    entry.add("withdrawals", pd.DataFrame({"reading_id": fresh["replaces"].dropna()}))


def _placed(fresh: pd.DataFrame, delivered: pd.DataFrame, held: pd.DataFrame) -> pd.DataFrame:
    """An amendment takes the place of the reading that it contradicts, and replaces whichever now stands there."""
    if held.empty and delivered.empty:
        return fresh.assign(place=fresh["replaces"])
    place = fresh["replaces"].map(delivered.dropna(subset="place").set_index("reading_id")["place"])
    return fresh.assign(place=place, replaces=place.map(held.dropna(subset="place").set_index("place")["reading_id"]))


def _merged(held: pd.DataFrame, fresh: pd.DataFrame) -> pd.DataFrame:
    """All the lots' readings, as the store will give them: an amendment stands where the old reading stood."""
    if held.empty:
        return fresh
    kept = held[~held["reading_id"].isin(fresh["replaces"].dropna())]
    return pd.concat([kept, as_text(fresh)], ignore_index=True).sort_values("place", kind="stable")


def _with_earlier_state(lots: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    """A lot keeps how it was named and its first date, and its size unless the file gives one."""
    first = stored["measured_at"].reindex(lots.index, fill_value="")
    return lots.assign(
        named_after_file=lots["named_after_file"].mask(lots.index > 0, stored["named_after_file"]).astype(bool),
        measured_at=first.where(first != "", lots["measured_at"]),
        lot_size=lots["lot_size"].fillna(stored["lot_size"].astype(float)),
        **{name: stored[name].reindex(lots.index, fill_value="") for name in ("verdict", "disposition")},
    )
