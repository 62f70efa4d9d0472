"""Reading the record as an auditor does: who did what, to which lots, and from which files."""

import zlib
from collections.abc import Collection
from typing import Any

import pandas as pd
from sqlalchemy import CompoundSelect, Select, func, select, union

from spcaccept.errors import InputError, StoreError
from spcaccept.messages import Command, Message
from spcaccept.store import schema
from spcaccept.store.engine import Transaction
from spcaccept.store.frames import batched, frame_of, of_ids
from spcaccept.store.schema import (
    dispositions,
    events,
    imports,
    lot_states,
    lots,
    readings,
    samples,
    sources,
    specifications,
    verdicts,
    voids,
    withdrawals,
)

# In the payload of an import that skipped readings.
SKIPPED = '"repeated-readings"'
VERIFY = Message(" Run: {verify}", verify=Command("audit", "verify"))
_SIGNED = events.c["at", "actor", "reason"]


def head(tx: Transaction) -> tuple[int, str] | None:
    """The newest event's number and hash."""
    row = tx.execute(select(*events.c["id", "hash"]).order_by(events.c.id.desc()).limit(1)).first()
    return None if row is None else (row.id, row.hash)


def decisions(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """Every disposition of these lots, oldest first."""
    query = select(*dispositions.c["event_id", "lot_id", "kind", "verdict"], *_SIGNED).join(events)
    return batched(tx, lot_ids, lambda some: query.where(dispositions.c.lot_id.in_(some)).order_by(dispositions.c.id))


def states(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """Every state of these lots, oldest first, with the kind of event that gave it."""
    query = select(*lot_states.c["event_id", "lot_id", "is_open", "lot_size"], events.c.kind).join(events)
    return batched(tx, lot_ids, lambda some: query.where(lot_states.c.lot_id.in_(some)).order_by(lot_states.c.id))


def judgings(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """Every verdict on these lots, oldest first, but for those that rested only on samples that are now void."""
    live = select(samples.c.id).outerjoin(voids).where(voids.c.id.is_(None), samples.c.event_id <= verdicts.c.event_id)
    live = live.where(samples.c.lot_id == verdicts.c.lot_id, samples.c.characteristic == verdicts.c.characteristic)
    query = select(*verdicts.c["event_id", "lot_id", "characteristic", "n", "verdict", "waiting"], events.c.kind)
    query = query.join(events).where((verdicts.c.n == 0) | live.exists()).order_by(verdicts.c.id)
    return of_ids(tx, query, verdicts.c.lot_id, lot_ids)


def voidings(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """The events that voided samples of these lots."""
    query = select(voids.c.event_id, samples.c.lot_id).join(samples).distinct()
    return of_ids(tx, query, samples.c.lot_id, lot_ids)


def files(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """The files behind these lots. Both of a pair have the import's fingerprint, and only the first has samples."""
    first = imports.alias()
    query = (
        select(samples.c.lot_id, imports.c.event_id, imports.c.file_name, *sources.c["sha256", "size"], *_SIGNED[:2])
        .add_columns((func.count(voids.c.id) == func.count(samples.c.id)).label("void"))
        .select_from(samples.join(first, first.c.id == samples.c.import_id).outerjoin(voids))
        .join(imports, (imports.c.event_id == first.c.event_id) & (imports.c.fingerprint == first.c.fingerprint))
        .join(sources, sources.c.id == imports.c.source_id)
        .join(events, events.c.id == imports.c.event_id)
        .group_by(samples.c.lot_id, imports.c.id, sources.c.id, events.c.id)
        .order_by(imports.c.id)
    )
    return of_ids(tx, query, samples.c.lot_id, lot_ids)


def content(tx: Transaction, sha256: str) -> bytes:
    if (packed := tx.scalar(select(sources.c.content).where(sources.c.sha256 == sha256))) is None:
        raise InputError(f"No stored file has the SHA-256 {sha256}.", code="no-such-file")
    try:
        return zlib.decompress(packed)
    except (zlib.error, TypeError):
        raise StoreError(f"The stored file {sha256} is damaged." + VERIFY, code="record-changed") from None


def every_reading(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """Also those that no longer count, which have who struck them out, when, why, and by what `kind` of event."""
    place = func.coalesce(readings.c.place, readings.c.id)
    query = (
        select(readings.c.id.label("reading_id"), place.label("place"), *samples.c["lot_id", "characteristic", "unit"])
        .add_columns(*(column for column in readings.c if column.name not in ("id", "place")), imports.c.file_name)
        .add_columns(samples.c.resolution, voids.c.id.is_not(None).label("void"), *_SIGNED, events.c.kind)
        .select_from(readings.join(samples).join(imports))
        .outerjoin(voids, voids.c.sample_id == samples.c.id)
        .outerjoin(withdrawals, withdrawals.c.reading_id == readings.c.id)
        .outerjoin(events, events.c.id == func.coalesce(withdrawals.c.event_id, voids.c.event_id))
        .order_by(place, readings.c.id)
    )
    return of_ids(tx, query, samples.c.lot_id, lot_ids)


def live_samples(
    tx: Transaction, lot_ids: Collection[int] | None, *, file: str | None = None, event: int | None = None
) -> pd.DataFrame:
    """The samples that are not void. `repeating`: their import left out readings that the record had already."""
    query = (
        select(samples.c.id.label("sample_id"), *samples.c["event_id", "import_id", "lot_id", "characteristic"])
        .add_columns(imports.c.file_name, events.c.payload.contains(SKIPPED).label("repeating"))
        .select_from(samples.join(imports).join(events, events.c.id == samples.c.event_id))
        .outerjoin(voids, voids.c.sample_id == samples.c.id)
        .where(voids.c.id.is_(None))
    )
    wanted = ((imports.c.file_name, file), (samples.c.event_id, event))
    query = query.where(*(column == value for column, value in wanted if value is not None))
    if lot_ids is None:
        return frame_of(tx, query)
    return of_ids(tx, query, samples.c.lot_id, lot_ids)


def _touches(after: int = 0) -> CompoundSelect[*tuple[Any, ...]]:
    """Each event with each lot that it wrote about."""
    direct = (lot_states, dispositions, schema.alarms, schema.baselines, schema.interventions)
    signed = select(schema.acknowledgements.c.event_id, schema.alarms.c.lot_id).join(schema.alarms)
    each = (*(select(*table.c["event_id", "lot_id"]) for table in direct), signed)
    return union(*(query.where(query.selected_columns.event_id > after) for query in each))


def parts_since(tx: Transaction, event: int, hash_: str) -> set[str] | None:
    """The parts that later events wrote about; None if this event is no longer there, as after a restore."""
    if tx.scalar(select(events.c.hash).where(events.c.id == event)) != hash_:
        return None
    touches = _touches(after=event).subquery()
    touched = select(lots.c.part).join(touches, lots.c.id == touches.c.lot_id)
    return set(tx.scalars(union(touched, select(specifications.c.part).where(specifications.c.event_id > event))))


def log(tx: Transaction, lot_ids: Collection[int] | None, part: str | None) -> pd.DataFrame:
    """All events; or those about these lots and the revisions that judged them, and about this part's revisions."""
    if lot_ids is None:
        return frame_of(tx, select(events).order_by(events.c.id))
    touches = _touches().subquery()

    def about(some: list[int]) -> Select[*tuple[Any, ...]]:
        judged_by = select(specifications.c.event_id).join(verdicts).where(verdicts.c.lot_id.in_(some))
        revised = select(specifications.c.event_id).where(specifications.c.part == (part or ""))
        touched = select(touches.c.event_id).where(touches.c.lot_id.in_(some))
        return select(events).where(events.c.id.in_(union(touched, judged_by, revised)))

    return batched(tx, lot_ids, about).drop_duplicates("id").sort_values("id")


def subjects(tx: Transaction, event_ids: Collection[int]) -> dict[str, pd.DataFrame]:
    """What these events wrote about: their `lots`, `specifications` and `dispositions`."""
    touches = _touches().subquery()
    queries: dict[str, Select[*tuple[Any, ...]]] = {
        "lots": select(touches, *lots.c["part", "lot"]).join(lots, lots.c.id == touches.c.lot_id).order_by(lots.c.id),
        "specifications": select(*specifications.c["event_id", "part", "characteristic", "revision", "callout"]),
        "dispositions": select(*dispositions.c["event_id", "kind"]).distinct(),
    }
    return {name: _of_events(tx, query, event_ids) for name, query in queries.items()}


def _of_events(tx: Transaction, query: Select[*tuple[Any, ...]], event_ids: Collection[int]) -> pd.DataFrame:
    return batched(tx, event_ids, lambda some: query.where(query.selected_columns.event_id.in_(some)))


def imported_files(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """For each sample of these lots that is not void: its event, and its file with its hash."""
    query = (
        select(*samples.c["event_id", "lot_id", "characteristic"], imports.c.file_name, sources.c.sha256)
        .select_from(samples.join(imports).join(sources).outerjoin(voids, voids.c.sample_id == samples.c.id))
        .where(voids.c.id.is_(None))
    )
    return of_ids(tx, query, samples.c.lot_id, lot_ids)


def payload(tx: Transaction, event: int) -> str:
    return str(tx.scalar(select(events.c.payload).where(events.c.id == event)))
