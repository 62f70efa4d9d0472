"""Files that come together make one set of lots, in which each reading counts once."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice
from spcaccept.formats.delivery import LOT, Delivery
from spcaccept.grouping import as_text, factorized, groups_by, stacked
from spcaccept.inspection.duplicates.readings import sift
from spcaccept.inspection.model.import_options import Terms


def number_lots(deliveries: Sequence[Delivery]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The lots in the order that they come, indexed by a lot_id from 0; and the readings, with that and `file`."""
    files = [
        each.readings.assign(file=np.int32(number), named_after_file=each.readings["lot"] == each.stem)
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
    )
    return lots, readings.assign(lot_id=found.of)


def pool(
    deliveries: Sequence[Delivery],
    lots: pd.DataFrame,
    readings: pd.DataFrame,
    stored: pd.DataFrame | None,
    terms: Terms,
) -> tuple[pd.DataFrame, list[Notice]]:
    """The rows of `readings` that neither the `stored` readings of `lots` nor an earlier file have."""
    fresh: list[pd.DataFrame] = []
    notices = []
    pooled = (
        as_text(readings.iloc[:0]).assign(sha256="", reading_id=np.nan) if stored is None or stored.empty else stored
    )
    stored_lots = set(pooled["lot_id"].unique())
    for _, new in readings.groupby("file", sort=False) if len(deliveries) > 1 else [(0, readings)]:
        number = new["file"].iloc[0]
        delivery, sha256 = deliveries[number], deliveries[number].sources[0].sha256
        held = pooled[pooled["lot_id"].isin(new["lot_id"].unique())]
        # The very same bytes are not more pieces, unless a piece is all that they can tell.
        its_own = set(held["lot_id"][held["sha256"] == sha256])
        append = terms.append and (not its_own or delivery.is_one_bare_piece)
        sifted = sift(delivery, new, held, append=append, amend=terms.amend)

        others = stored_lots if delivery.shares_stem else set(held["lot_id"].unique())
        joined = lots.loc[sorted(others & set(sifted.fresh["lot_id"].unique()) - its_own - sifted.retold)]
        doubtful = joined["lot"][joined["named_after_file"] | (joined["lot"] == delivery.stem)]
        if len(doubtful) and not (terms.append or terms.watched):
            raise InputError(
                f"{delivery.name}: lot {doubtful.iloc[0]!r} already has readings from another file, and its name is "
                "only a file's, which gauges reuse. Name the lot with --lot, or give --append for more pieces of it."
            )
        fresh.append(sifted.fresh)
        notices += sifted.notices
        if len(deliveries) > 1:
            kept = pooled[~pooled["reading_id"].isin(sifted.fresh["replaces"].dropna())]
            added = as_text(sifted.fresh).assign(sample_id=-1 - number, reading_id=np.nan, sha256=sha256)
            pooled = pd.concat([kept, added], ignore_index=True)
    return pd.concat(fresh), notices
