"""Reading what earlier files brought, for those that come next."""

from collections.abc import Collection, Sequence
from typing import Any

import pandas as pd
from sqlalchemy import Row, func, select, true

from spcaccept.store import schema
from spcaccept.store.engine import Transaction
from spcaccept.store.frames import batched
from spcaccept.store.queries import is_void
from spcaccept.store.schema import events, imports, lot_states, samples, sources


def units(tx: Transaction, parts: Collection[str]) -> pd.DataFrame:
    """The units in which each characteristic of these parts has come."""
    query = select(schema.lots.c.part, *samples.c["characteristic", "unit"]).join(samples).where(~is_void()).distinct()
    return batched(tx, parts, lambda batch: query.where(schema.lots.c.part.in_(batch), samples.c.unit.is_not(None)))


def imports_like(tx: Transaction, sha256: str, fingerprint: str) -> Sequence[Row[*tuple[Any, ...]]]:
    """Earlier imports of the same bytes or the same readings, unless some of them are void."""
    source = select(sources.c.id).where(sources.c.sha256 == sha256).correlate(None).scalar_subquery()
    query = (
        select(*imports.c["event_id", "file_name", "fingerprint"], sources.c.sha256, *events.c["at", "payload"])
        .select_from(imports.join(sources).join(events, events.c.id == imports.c.event_id))
        .where((imports.c.source_id == source) | (imports.c.fingerprint == fingerprint))
    )
    # Of a pair of files, only the first has the samples.
    pair = imports.alias()
    voided = select(samples.c.id).join(pair, pair.c.id == samples.c.import_id)
    voided = voided.where(pair.c.event_id == imports.c.event_id, pair.c.fingerprint == imports.c.fingerprint, is_void())
    return tx.execute(query.where(~voided.exists()).order_by(imports.c.id)).all()


def gave_readings(tx: Transaction, sha256: str, file_name: str) -> bool:
    query = select(samples.c.id).select_from(samples.join(imports).join(sources)).limit(1)
    return tx.scalar(query.where(sources.c.sha256 == sha256, imports.c.file_name == file_name)) is not None


def last_fed(tx: Transaction) -> Sequence[Row[*tuple[Any, ...]]]:
    """For each open lot, the event and the file that last gave it readings."""
    later, newer = lot_states.alias(), samples.alias()
    superseded = select(later.c.id).where(later.c.lot_id == lot_states.c.lot_id, later.c.id > lot_states.c.id).exists()
    last = select(func.max(newer.c.id)).where(newer.c.lot_id == lot_states.c.lot_id).scalar_subquery()
    query = select(lot_states.c.lot_id, *events.c["at", "payload"], imports.c.file_name).select_from(
        lot_states.join(samples, samples.c.id == last)
        .join(imports, imports.c.id == samples.c.import_id)
        .join(events, events.c.id == samples.c.event_id)
    )
    return tx.execute(query.where(lot_states.c.is_open == true(), ~superseded)).all()


def mappings(tx: Transaction) -> dict[str, str]:
    """The latest options saved under each name."""
    rows = tx.execute(select(*schema.mappings.c["name", "options"]).order_by(schema.mappings.c.id))
    return {row.name: row.options for row in rows}
