"""Stage 6 of an import: give the new lots, files, samples and readings their ids, as rows of the entry."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spcaccept.errors import Notice, some
from spcaccept.formats.delivery import DETAILS, Delivery
from spcaccept.grouping import as_text, groups, groups_by
from spcaccept.inspection.model.frames import CELL, Cells, FreshReadings, Lots, Readings
from spcaccept.inspection.model.stages import LotChanges, MatchedLots, NewReadings
from spcaccept.store.ledger import Entry


def number_rows(
    entry: Entry,
    deliveries: Sequence[Delivery],
    fingerprints: Sequence[str],
    matched: MatchedLots,
    new: NewReadings,
    *,
    whole_lot: bool,
) -> LotChanges:
    """Add the rows to the entry, which writes nothing yet, and say which lots change by them."""
    lots, fresh = _add_lots(entry, matched.lots, new.fresh)
    _add_readings(entry, deliveries, fingerprints, fresh)
    due = _due(fresh, whole_lot=whole_lot)
    was_open = lots.index.isin(matched.stored.index[matched.stored["is_open"]])
    changing = lots[lots.index.isin(due["lot_id"]) | (was_open & ~lots["is_open"])]
    unjudged = tuple(one for delivery in deliveries for one in delivery.unjudged)
    return LotChanges(changing, due, _merged(new.kept, fresh), _resized(changing, matched.stored), unjudged)


def _add_lots(entry: Entry, lots: Lots, fresh: FreshReadings) -> tuple[Lots, FreshReadings]:
    """Add the new lots that have readings. Gives both tables with those lots' lasting ids."""
    found = groups(fresh["lot_id"])
    place, ids = lots.index.get_indexer(pd.Index(fresh["lot_id"].iloc[found.heads])), lots.index.to_numpy(copy=True)
    born = np.sort(place[ids[place] < 0])
    ids[born] = entry.add("lots", lots.iloc[born])
    return lots.set_axis(pd.Index(ids, name="lot_id")), fresh.assign(lot_id=ids[place][found.of])


def _add_readings(
    entry: Entry, deliveries: Sequence[Delivery], fingerprints: Sequence[str], fresh: FreshReadings
) -> None:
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
