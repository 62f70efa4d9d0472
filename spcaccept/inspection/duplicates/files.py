"""Whole files that have come before, perhaps under another name or in another encoding."""

import hashlib
import json
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spcaccept.errors import Notice
from spcaccept.formats.delivery import TEXTS, Delivery
from spcaccept.grouping import factorized, renamed
from spcaccept.inspection.model.frames import Lots
from spcaccept.inspection.model.import_options import ImportOptions
from spcaccept.messages import Command, Message, Option
from spcaccept.store import audit_queries, intake_queries
from spcaccept.store.engine import Transaction


class UnseenFiles(NamedTuple):
    positions: list[int]  # Of the deliveries that may have something new.
    fingerprints: list[str]  # Of every delivery.
    notices: list[Notice]


class _Copy(NamedTuple):
    """An earlier file with the same readings."""

    name: str
    sha256: str
    at: str | None  # When it was imported, or None if it is in this very import.


def fingerprint_of(delivery: Delivery) -> str:
    """The same for the same readings, whatever the file's name, encoding or separator. It is stored, so it is fixed."""
    readings = delivery.readings
    total = hashlib.sha256(np.ascontiguousarray(readings["value"], dtype="<f8").data)
    for name in TEXTS:
        codes, texts = factorized(renamed(readings[name], delivery.stem, "") if name == "lot" else readings[name])
        total.update(json.dumps(texts.tolist()).encode())
        total.update(codes.astype("<i4", copy=False).data)
    # A file without any of these keeps the fingerprint that it has always had.
    for name in ("is_check", "lowest", "highest", "hidden"):
        if name in readings and readings[name].notna().any():
            total.update(name.encode() + readings[name].fillna(np.inf).to_numpy(dtype="<f8").tobytes())
    return total.hexdigest()


def unseen(tx: Transaction, deliveries: Sequence[Delivery], stored: Lots, options: ImportOptions) -> UnseenFiles:
    """Find the files whose readings have not all come before, even under another lot's name.

    `stored` are the lots of these files that the record has.
    """
    found = UnseenFiles([], list(map(fingerprint_of, deliveries)), [])
    last_void = max(audit_queries.voidings(tx, stored.index)["event_id"], default=0)
    for position, (delivery, fingerprint) in enumerate(zip(deliveries, found.fingerprints, strict=True)):
        source = delivery.sources[0]
        earlier = intake_queries.imports_like(tx, source.sha256, fingerprint)
        # What such an import skipped as known may have been voided since.
        earlier = [row for row in earlier if row.event_id > last_void or audit_queries.SKIPPED not in row.payload]
        twins = [deliveries[i].sources[0] for i in found.positions if found.fingerprints[i] == fingerprint]
        copies = [_Copy(row.file_name, row.sha256, row.at) for row in earlier if row.fingerprint == fingerprint]
        copies += [_Copy(twin.file_name, twin.sha256, None) for twin in twins]
        if options.append:
            copies = [
                copy
                for copy in copies
                if copy.sha256 == source.sha256 and (copy.name == source.file_name or not delivery.is_one_bare_piece)
            ]
        # Amending may put back what an earlier file had.
        if copies and not options.amend:
            found.notices.append(_already_imported(delivery, copies[0], options))
            continue
        found.positions.append(position)
        if same := [row for row in earlier if row.sha256 == source.sha256 and row.fingerprint != fingerprint]:
            message = f"{delivery.name}: the same file was imported on {same[0].at} with other options."
            found.notices.append(Notice("same-file", message))
    return found


def _already_imported(delivery: Delivery, copy: _Copy, options: ImportOptions) -> Notice:
    when = f"on {copy.at} " if copy.at else ""
    message = Message.of(
        f"{delivery.name}: these readings were already imported {when}from {copy.name}, so nothing was added."
    )
    if delivery.stem and copy.name != delivery.sources[0].file_name:
        message += Message(" If they are another lot's, name it with {lot}.", lot=Option("lot"))
    if delivery.is_one_bare_piece:
        message += Message(
            " If this is another piece that reads the same, give {append} and another file name.",
            append=Option("append"),
        )
    if options.whole_lot:
        message += Message(
            " To say that a stored lot was measured whole, use: {close}",
            close=Command("close", "LOT", Option("whole-lot")),
        )
    return Notice("already-imported", message)
