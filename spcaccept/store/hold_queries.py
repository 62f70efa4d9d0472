"""Reading holds, and the names that nothing judges."""

from collections.abc import Collection

import pandas as pd
from sqlalchemy import select

from spcaccept.store import schema
from spcaccept.store.engine import Transaction
from spcaccept.store.frames import frame_of, of_ids
from spcaccept.store.queries import is_void
from spcaccept.store.schema import clearances, events, holds, imports, lots, samples, sources, unused_columns


def holds_of(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """Every hold of these lots, oldest first. One that has ended has the event's time, actor and reason."""
    query = (
        select(*holds.c["id", "lot_id", "import_id", "code", "name", "message", "file", "place"])
        .add_columns(sources.c.sha256, clearances.c.resolution, *events.c["at", "actor", "reason"])
        .select_from(holds.outerjoin(clearances).outerjoin(events, events.c.id == clearances.c.event_id))
        .outerjoin(imports, imports.c.id == holds.c.import_id)
        .outerjoin(sources, sources.c.id == imports.c.source_id)
        .order_by(holds.c.id)
    )
    return of_ids(tx, query, holds.c.lot_id, lot_ids)


def unused_in(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """The `name` of each unused column in the files that these lots still have readings from, by lot_id."""
    query = select(samples.c.lot_id, unused_columns.c.id, unused_columns.c.name).distinct()
    query = query.join(unused_columns, unused_columns.c.import_id == samples.c.import_id).where(~is_void())
    return of_ids(tx, query, samples.c.lot_id, lot_ids).sort_values("id")


def non_characteristics(tx: Transaction) -> frozenset[tuple[str, str]]:
    """Each part, with each name that was declared to be none of its characteristics."""
    return frozenset((part, name) for part, name in tx.execute(select(*schema.non_characteristics.c["part", "name"])))


def lots_on_hold(tx: Transaction) -> pd.DataFrame:
    """The part, supplier and lot of each that has a hold still open."""
    query = select(*lots.c["part", "supplier", "lot"]).select_from(holds.join(lots).outerjoin(clearances)).distinct()
    return frame_of(tx, query.where(clearances.c.id.is_(None)))
