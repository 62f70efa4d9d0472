"""Stage 6 of an import: give the new lots, files, samples and readings their ids, as rows of the entry."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spcaccept.errors import Notice, some
from spcaccept.formats.delivery import DETAILS, EXTRAS, Delivery
from spcaccept.grouping import as_text, groups, groups_by
from spcaccept.inspection.model.frames import CELL, Cells, FreshReadings, Lots, Readings
from spcaccept.inspection.model.stages import FileHolds, LotChanges, MatchedLots, NewReadings
from spcaccept.store.ledger import Entry


def number_rows(
    entry: Entry,
    deliveries: Sequence[Delivery],
    fingerprints: Sequence[str],
    matched: MatchedLots,
    new: NewReadings,
    holds: FileHolds,
    *,
    whole_lot: bool,
) -> LotChanges:
    """Add the rows to the entry, which writes nothing yet, and say which lots change by them."""
    ids = _add_lots(entry, matched.lots, new.fresh)
    lots = matched.lots.set_axis(pd.Index(ids.to_numpy(), name="lot_id"))
    found = groups(new.fresh["lot_id"])
    fresh = new.fresh.assign(lot_id=ids[new.fresh["lot_id"].iloc[found.heads]].to_numpy()[found.of])

    held = [(file, int(ids[hold.lot_id])) for file, hold in holds.raised]
    import_ids = _add_files(
        entry, deliveries, fingerprints, sorted({*fresh["file"].unique().tolist(), *(file for file, _ in held)})
    )
    _add_readings(entry, fresh, import_ids, held)
    raised = [
        one.hold._replace(lot_id=lot_id, import_id=int(import_ids[file]))
        for one, (file, lot_id) in zip(holds.raised, held, strict=True)
    ]

    due = _due(fresh, whole_lot=whole_lot)
    was_open = lots.index.isin(matched.stored.index[matched.stored["is_open"]])
    by_holds = lots.index.isin([hold.lot_id for hold in (*raised, *(one.hold for one in holds.resolved))])
    changing = lots[lots.index.isin(due["lot_id"]) | (was_open & ~lots["is_open"]) | by_holds]
    return LotChanges(
        changing, due, _merged(new.kept, fresh), _resized(changing, matched.stored), raised, holds.resolved
    )


def _add_lots(entry: Entry, lots: Lots, fresh: FreshReadings) -> "pd.Series[int]":
    """Add the new lots that have readings. Gives each lot's lasting id, by the one that it has had so far."""
    ids = lots.index.to_numpy(copy=True)
    born = np.flatnonzero((ids < 0) & lots.index.isin(fresh["lot_id"].iloc[groups(fresh["lot_id"]).heads]))
    ids[born] = entry.add("lots", lots.iloc[born])
    return pd.Series(ids, lots.index)


def _add_files(
    entry: Entry, deliveries: Sequence[Delivery], fingerprints: Sequence[str], positions: list[int]
) -> "pd.Series[int]":
    """Add the sources of these deliveries, and their unused columns. Gives each one's import, by its position."""
    files = [(i, source) for i in positions for source in deliveries[i].sources]
    source_ids = entry.add_sources({source.sha256: source.content for _, source in files})
    imports = pd.DataFrame(
        [(i, source_ids[source.sha256], source.file_name, fingerprints[i]) for i, source in files],
        columns=["file", "source_id", "file_name", "fingerprint"],
    )
    import_ids = imports.assign(id=entry.add("imports", imports)).groupby("file")["id"].first()
    unused = [{"import_id": import_ids[i], "name": name} for i in positions for name in deliveries[i].unused]
    entry.add("unused_columns", pd.DataFrame(unused))
    return import_ids


def _add_readings(
    entry: Entry, fresh: FreshReadings, import_ids: "pd.Series[int]", held: list[tuple[int, int]]
) -> None:
    """Add the samples and their readings. `held` has the file and the lot of each new hold."""
    keys = ["file", *CELL, "unit"]
    sample = groups_by(fresh, keys)
    samples = fresh.iloc[sample.heads]
    sample_ids = entry.add("samples", samples.assign(import_id=samples["file"].map(import_ids))).to_numpy()
    # A file that brings a lot only a hold gets an empty sample, by which it is listed and can be voided.
    bare = sorted(set(held) - set(zip(samples["file"], samples["lot_id"], strict=True)))
    entry.add(
        "samples", pd.DataFrame([{"import_id": import_ids[i], "lot_id": lot, "characteristic": ""} for i, lot in bare])
    )

    stored = fresh.filter(["value", "line", "place", "continues", *DETAILS, *EXTRAS]).assign(
        sample_id=sample_ids[sample.of]
    )
    if "continues" in fresh and len(within := fresh[fresh["continues"] < 0]):
        # It continues another file of this import, whose sample has only now got its id.
        wanted = pd.MultiIndex.from_frame(as_text(within.assign(file=(-1 - within["continues"]).astype(int))[keys]))
        place = pd.MultiIndex.from_frame(as_text(samples[keys])).get_indexer(wanted)
        stored.loc[within.index, "continues"] = np.where(place < 0, np.nan, sample_ids[place])
    entry.add("readings", stored[fresh["value"].notna()])
    entry.add("withdrawals", pd.DataFrame({"reading_id": fresh["replaces"].dropna()}))


def _due(fresh: FreshReadings, *, whole_lot: bool) -> Cells:
    cells = groups_by(fresh, CELL)
    return as_text(fresh[CELL].iloc[cells.heads]).assign(
        whole=whole_lot,
        is_new=cells.reduced(np.maximum, fresh["value"].notna().to_numpy()),
        same_revision=cells.reduced(np.minimum, fresh["place"].notna().to_numpy()),
    )


def _merged(kept: Readings, fresh: FreshReadings) -> Readings:
    """All the lots' readings, as the store will give them: an amendment stands where the old reading stood."""
    if kept.empty:
        return fresh
    return pd.concat([kept, as_text(fresh)], ignore_index=True).sort_values("place", kind="stable")


def _resized(lots: Lots, stored: Lots) -> tuple[Notice, ...]:
    sizes = lots[["lot", "lot_size"]].assign(was=stored["lot_size"]).dropna().query("lot_size != was")
    if sizes.empty:
        return ()
    changes = some(f"{lot} from {was:.0f} to {now:.0f}" for lot, now, was in sizes.to_numpy())
    return (Notice("lot-size-changed", f"This changes the size of lot {changes}."),)
