"""Stage 5 of an import: keep the readings that neither the record nor an earlier file of the import has."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice
from spcaccept.formats.delivery import Delivery, marked
from spcaccept.grouping import as_text
from spcaccept.inspection.duplicates.checks import sift_checks
from spcaccept.inspection.duplicates.corrected_readings import readings_to_compare
from spcaccept.inspection.duplicates.readings import Sifted, sift
from spcaccept.inspection.model.frames import CELL, FreshReadings, Lots, Readings, StoredReadings
from spcaccept.inspection.model.import_options import ImportOptions
from spcaccept.inspection.model.stages import MatchedLots, NewReadings
from spcaccept.messages import Message, Option


def drop_duplicates(
    deliveries: Sequence[Delivery], matched: MatchedLots, stored: StoredReadings | None, options: ImportOptions
) -> NewReadings:
    """`stored` has every reading of the stored lots, withdrawn or not. It is None where there is no record."""
    if stored is None or stored.empty:
        fresh, notices = _file_by_file(deliveries, matched, None, options)
        return NewReadings(fresh.assign(place=fresh["replaces"]), fresh.iloc[:0], notices)
    compared = readings_to_compare(stored, matched.readings)
    fresh, notices = _file_by_file(deliveries, matched, compared.readings, options)
    counting = stored[~stored["withdrawn"]]
    fresh = _placed(fresh, compared.readings, counting)
    kept = counting[~counting["reading_id"].isin(fresh["replaces"].dropna())]
    return NewReadings(fresh, kept, notices + compared.notices)


def _file_by_file(
    deliveries: Sequence[Delivery], matched: MatchedLots, stored: StoredReadings | None, options: ImportOptions
) -> tuple[FreshReadings, list[Notice]]:
    """Compare each file with the stored readings, and with what the files before it have added."""
    readings, fresh, notices = matched.readings, list[FreshReadings](), []
    pooled = as_text(readings.iloc[:0]).assign(sha256="", reading_id=np.nan) if stored is None else stored
    stored_lots = set(pooled["lot_id"].unique())
    for _, new in readings.groupby("file", sort=False) if len(deliveries) > 1 else [(0, readings)]:
        number = new["file"].iloc[0]
        delivery, sha256 = deliveries[number], deliveries[number].sources[0].sha256
        earlier = pooled[pooled["lot_id"].isin(new["lot_id"].unique())] if len(pooled) else pooled
        # The very same bytes are not more pieces, unless a piece is all that they can tell.
        its_own = set(earlier["lot_id"][earlier["sha256"] == sha256])
        append = options.append and (not its_own or delivery.is_one_bare_piece)
        sifted = _sifted(delivery, new, earlier, append=append, amend=options.amend)
        added = sifted.fresh.assign(sample_id=np.int32(-1 - number))
        if sifted.retold and not append:
            added = added.assign(continues=_continued(added, new, earlier))

        if len(pooled) and not (options.append or options.watched):
            others = stored_lots if delivery.shares_stem else set(earlier["lot_id"].unique())
            joined = others & set(sifted.fresh["lot_id"].unique()) - its_own - sifted.retold
            _refuse_reused_file_name(delivery, matched.lots.loc[sorted(joined)])
        fresh.append(added)
        notices += sifted.notices
        if len(deliveries) > 1:
            kept = pooled[~pooled["reading_id"].isin(sifted.fresh["replaces"].dropna())]
            pooled = pd.concat([kept, as_text(added).assign(reading_id=np.nan, sha256=sha256)], ignore_index=True)
    return pd.concat(fresh), notices


def _sifted(file: Delivery, new: Readings, stored: Readings, *, append: bool, amend: bool) -> Sifted:
    """Measured readings and pass-or-fail results are compared apart."""
    checks, stored_checks = marked(new, "is_check"), marked(stored, "is_check")
    if not checks.any():
        return sift(file, new, stored[~stored_checks], append=append, amend=amend)
    measured = sift(file, new[~checks], stored[~stored_checks], append=append, amend=amend)
    others = set(measured.fresh.dropna(subset="value")["lot_id"]) - measured.retold
    checked = sift_checks(file, new[checks], stored[stored_checks], append=append, amend=amend, other_pieces=others)
    fresh = pd.concat([measured.fresh, checked.fresh]).sort_index()
    return Sifted(fresh, measured.retold | checked.retold, measured.notices + checked.notices)


def _continued(fresh: pd.DataFrame, new: pd.DataFrame, stored: pd.DataFrame) -> "pd.Series[float]":
    """For each new reading of a piece that an earlier sample has, that sample.

    It is the same piece if the reading amends one of it, or if the file also repeats the earlier reading.
    """
    piece = [*CELL, "serial", "subgroup", "cavity"]
    stored = stored.assign(first=stored.get("continues", stored["sample_id"]).fillna(stored["sample_id"]))
    stored = stored[stored["serial"] != ""]
    repeated = as_text(new[[*piece, "value"]].drop(fresh.index)).merge(stored[[*piece, "value", "first"]])
    grown = as_text(fresh[piece]).merge(repeated.drop_duplicates(piece), how="left")["first"].set_axis(fresh.index)
    amended = fresh["replaces"].map(stored.dropna(subset="reading_id").set_index("reading_id")["first"])
    return amended.fillna(grown).astype(float)


def _refuse_reused_file_name(delivery: Delivery, joined: Lots) -> None:
    """`joined` are the lots to which this file would add a sample, and that have one from another file."""
    doubtful = joined["lot"][joined["named_after_file"] | (joined["lot"] == delivery.stem)]
    if len(doubtful):
        message = Message(
            "{file}: lot {name!r} already has readings from another file, and its name is only a file's, which "
            "gauges reuse. Name the lot with {lot}, or give {append} for more pieces of it.",
            file=delivery.name,
            name=doubtful.iloc[0],
            lot=Option("lot"),
            append=Option("append"),
        )
        raise InputError(message, code="lot-name-reused")


def _placed(fresh: FreshReadings, compared: StoredReadings, counting: StoredReadings) -> FreshReadings:
    """An amendment takes the place of the reading that it contradicts, and replaces whichever now stands there."""
    place = fresh["replaces"].map(compared.dropna(subset="place").set_index("reading_id")["place"])
    standing = counting.dropna(subset="place").set_index("place")["reading_id"]
    return fresh.assign(place=place, replaces=place.map(standing))
