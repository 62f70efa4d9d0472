"""Reading the record. In the tables returned, NULL is the empty text or NaN."""

from collections.abc import Callable, Collection
from typing import Any, Literal

import pandas as pd
from sqlalchemy import Boolean, ColumnElement, Double, Select, Text, func, select

from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Revision, Specification
from spcaccept.store import schema
from spcaccept.store.engine import Transaction
from spcaccept.store.schema import events, imports, lot_states, samples, sources, specifications, verdicts

# Well under either database's limit on parameters.
_BATCH = 5000


def _frame(tx: Transaction, query: Select[*tuple[Any, ...]]) -> pd.DataFrame:
    frame = pd.DataFrame(tx.execute(query).all(), columns=query.selected_columns.keys())
    for name, column in query.selected_columns.items():
        if isinstance(column.type, Text):
            frame[name] = frame[name].astype("str").fillna("")
        elif isinstance(column.type, Boolean):
            frame[name] = frame[name].astype(bool)
        else:
            frame[name] = frame[name].astype(float if isinstance(column.type, Double) or frame[name].hasnans else int)
    return frame


def _batched(
    tx: Transaction, keys: Collection[Any], query: Callable[[list[Any]], Select[*tuple[Any, ...]]]
) -> pd.DataFrame:
    ordered = sorted(pd.Index(list(keys)).tolist())
    starts = range(0, max(len(ordered), 1), _BATCH)
    return pd.concat([_frame(tx, query(ordered[i : i + _BATCH])) for i in starts], ignore_index=True)


def revisions(tx: Transaction) -> list[Revision]:
    """Every revision, oldest first."""
    query = select(specifications, *events.c["at", "actor", "reason"]).join(events).order_by(specifications.c.id)
    return [
        Revision(
            row.id,
            row.part,
            row.characteristic,
            row.revision,
            Specification(
                parse_callout(row.callout),
                row.unit,
                row.rule,
                row.confidence,
                row.sample_size,
                row.resolution,
            ),
            row.at,
            row.actor,
            row.reason,
        )
        for row in tx.execute(query)
    ]


def _lots(*conditions: ColumnElement[bool]) -> Select[*tuple[Any, ...]]:
    lots, other = schema.lots, lot_states.alias()
    newest = select(func.max(other.c.id)).where(other.c.lot_id == lots.c.id).scalar_subquery()
    return (
        select(
            lots.c.id.label("lot_id"),
            *lots.c["part", "supplier", "lot", "named_after_file"],
            *lot_states.c["verdict", "is_open", "lot_size", "measured_at"],
            events.c.at.label("received_at"),
        )
        .select_from(lots.join(lot_states, lot_states.c.id == newest).join(events, events.c.id == lots.c.event_id))
        .where(*conditions)
        .order_by(lots.c.id)
    )


def lots(tx: Transaction, *, verdict: str | None = None, **names: str | None) -> pd.DataFrame:
    """Lots in their present state, by id, of the given verdict, part, supplier and lot number."""
    conditions = [schema.lots.c[name] == value for name, value in names.items() if value is not None]
    if verdict is not None:
        conditions.append(lot_states.c.verdict == str(verdict))
    return _frame(tx, _lots(*conditions)).set_index("lot_id")


def lots_among(tx: Transaction, column: Literal["id", "lot", "part"], values: Collection[Any]) -> pd.DataFrame:
    found = _batched(tx, values, lambda batch: _lots(schema.lots.c[column].in_(batch)))
    return found.set_index("lot_id").sort_index()


def findings(tx: Transaction, lot_ids: Collection[int], characteristic: str | None = None) -> pd.DataFrame:
    """The standing verdict of each characteristic of these lots, in the order that they first came."""

    def query(batch: list[int]) -> Select[*tuple[Any, ...]]:
        ends = select(func.min(verdicts.c.id).label("first"), func.max(verdicts.c.id).label("last"))
        if characteristic is not None:
            ends = ends.where(verdicts.c.characteristic == characteristic)
        each = (
            ends.where(verdicts.c.lot_id.in_(batch)).group_by(verdicts.c.lot_id, verdicts.c.characteristic).subquery()
        )
        return select(verdicts).join(each, each.c.last == verdicts.c.id).order_by(verdicts.c.lot_id, each.c.first)

    return _batched(tx, lot_ids, query).drop(columns=["id", "event_id"])


def history(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """Every verdict ever given to these lots, with the event behind it."""
    first_file = select(func.min(imports.c.id)).where(imports.c.event_id == events.c.id).correlate(events)
    return _batched(
        tx,
        lot_ids,
        lambda batch: (
            select(
                *verdicts.c["lot_id", "characteristic", "n", "verdict"],
                specifications.c.revision,
                *events.c["at", "actor", "kind", "reason"],
                imports.c.file_name,
            )
            .select_from(verdicts.join(events))
            .outerjoin(specifications, specifications.c.id == verdicts.c.specification_id)
            .outerjoin(imports, imports.c.id == first_file.scalar_subquery())
            .where(verdicts.c.lot_id.in_(batch))
            .order_by(verdicts.c.id)
        ),
    )


def readings(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """The readings of these lots, oldest first. A sample without readings gives one row without a value."""
    rows = schema.readings
    return _batched(
        tx,
        lot_ids,
        lambda batch: (
            select(
                samples.c.id.label("sample_id"),
                *samples.c["event_id", "lot_id", "characteristic", "unit", "resolution"],
                *(column for column in rows.c if column.name not in ("id", "sample_id")),
            )
            .select_from(samples.outerjoin(rows))
            .where(samples.c.lot_id.in_(batch))
            .order_by(samples.c.id, rows.c.id)
        ),
    )


def imports_like(tx: Transaction, sha256: str, fingerprint: str) -> pd.DataFrame:
    """Earlier imports of the same bytes or the same readings."""
    source = select(sources.c.id).where(sources.c.sha256 == sha256).correlate(None).scalar_subquery()
    query = (
        select(*imports.c["event_id", "file_name", "fingerprint"], sources.c.sha256, events.c.at)
        .select_from(imports.join(sources).join(events, events.c.id == imports.c.event_id))
        .where((imports.c.source_id == source) | (imports.c.fingerprint == fingerprint))
    )
    return _frame(tx, query.order_by(imports.c.id))


def series(tx: Transaction) -> list[tuple[str, str]]:
    """Each part and characteristic that has lots."""
    query = select(schema.lots.c.part, verdicts.c.characteristic).join(verdicts).distinct()
    return sorted((part, characteristic) for part, characteristic in tx.execute(query))
