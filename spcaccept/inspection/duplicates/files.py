"""Whole files that have come before, perhaps under another name or in another encoding."""

import hashlib
import json
from collections.abc import Sequence

import numpy as np

from spcaccept.errors import Notice
from spcaccept.formats.delivery import TEXTS, Delivery
from spcaccept.grouping import factorized, renamed
from spcaccept.inspection.model.import_options import Terms
from spcaccept.store import audit_queries, intake_queries
from spcaccept.store.engine import Transaction


def fingerprint_of(delivery: Delivery) -> str:
    """The same for the same readings, whatever the file's name, encoding or separator. It is stored, so it is fixed."""
    readings = delivery.readings
    total = hashlib.sha256(np.ascontiguousarray(readings["value"], dtype="<f8").data)
    for name in TEXTS:
        codes, texts = factorized(renamed(readings[name], delivery.stem, "") if name == "lot" else readings[name])
        total.update(json.dumps(texts.tolist()).encode())
        total.update(codes.astype("<i4", copy=False).data)
    return total.hexdigest()


def unseen(
    tx: Transaction, deliveries: Sequence[Delivery], fingerprints: list[str], terms: Terms, last_void: int
) -> tuple[list[int], list[Notice]]:
    """The positions of the files whose readings have not all come before, even under another lot's name."""
    wanted: list[int] = []
    notices = []
    for position, (delivery, fingerprint) in enumerate(zip(deliveries, fingerprints, strict=True)):
        source = delivery.sources[0]
        earlier = intake_queries.imports_like(tx, source.sha256, fingerprint)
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
