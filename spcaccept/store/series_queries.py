"""Reading series: summaries, never readings, and what has been put on record about them."""

from collections.abc import Collection
from typing import Any

import pandas as pd
from sqlalchemy import Integer, Select, cast, func, select

from spcaccept.store.engine import Transaction
from spcaccept.store.frames import batched, frame_of
from spcaccept.store.schema import (
    acknowledgements,
    alarms,
    baselines,
    events,
    interventions,
    lot_states,
    lots,
    specifications,
    verdicts,
)

_FIGURES: tuple[str, ...] = (
    "n",
    "mean",
    "s",
    "minimum",
    "maximum",
    "resolution",
    "unit",
    "verdict",
    "looks",
    "specification_id",
)
_FIGURES += ("kind", "out_of_limits", "piece_range")
_BOUNDS = tuple(
    f"{name}_{part}"
    for name in ("offset", "sigma", "inertia", "weighted_inertia")
    for part in ("estimate", "lower", "upper")
)


def _of_parts(tx: Transaction, query: Select[*tuple[Any, ...]], parts: Collection[str] | None) -> pd.DataFrame:
    return frame_of(tx, query) if parts is None else batched(tx, parts, lambda some: query.where(lots.c.part.in_(some)))


def summaries(
    tx: Transaction, parts: Collection[str] | None, characteristic: str | None = None, *, bounds: bool = True
) -> pd.DataFrame:
    """The standing figures of each measured characteristic of these parts' lots, or of all."""
    states, later = lot_states.alias(), verdicts.alias()
    of_lot = states.c.lot_id == lots.c.id
    superseded = select(later.c.id).where(
        later.c.lot_id == verdicts.c.lot_id,
        later.c.characteristic == verdicts.c.characteristic,
        later.c.id > verdicts.c.id,
    )
    query = (
        select(
            *lots.c["part", "supplier", "lot"],
            *verdicts.c[("lot_id", "characteristic", *_FIGURES, *(_BOUNDS if bounds else ()))],
            lot_states.c.measured_at,
            events.c.at.label("received_at"),
            lots.c.event_id.label("first_event"),
            lot_states.c.event_id.label("last_event"),
            # Asked for a closed state, SQLite would search all closed ones for each lot.
            (select(func.min(cast(states.c.is_open, Integer))).where(of_lot).scalar_subquery() == 0).label(
                "was_closed"
            ),
        )
        .select_from(lots.join(verdicts).join(events, events.c.id == lots.c.event_id))
        .join(lot_states, lot_states.c.id == select(func.max(states.c.id)).where(of_lot).scalar_subquery())
        .where(~superseded.exists(), verdicts.c.n > 0)
    )
    return _of_parts(
        tx, query if characteristic is None else query.where(verdicts.c.characteristic == characteristic), parts
    )


def notes(tx: Transaction, parts: Collection[str] | None) -> dict[str, pd.DataFrame]:
    """The rows of `baselines`, `interventions` and `alarms`, each with its series and its event, oldest first."""
    found = {}
    for table in (baselines, interventions, alarms):
        query = (
            select(table, *lots.c["part", "supplier", "lot"], *events.c["at", "actor", "reason"])
            .add_columns(events.c.kind.label("event"))
            .select_from(table.join(lots, lots.c.id == table.c.lot_id).join(events, events.c.id == table.c.event_id))
        )
        if table is alarms:
            since, signed = lots.alias(), events.alias()
            query = (
                query.add_columns(since.c.lot.label("since"))
                .add_columns(*(signed.c[name].label(f"signed_{name}") for name in ("at", "actor", "reason")))
                .join(since, since.c.id == alarms.c.since_lot_id)
                .outerjoin(acknowledgements, acknowledgements.c.alarm_id == alarms.c.id)
                .outerjoin(signed, signed.c.id == acknowledgements.c.event_id)
            )
        found[table.name] = _of_parts(tx, query.order_by(table.c.id), parts)
    return found


def specified_by(tx: Transaction) -> dict[tuple[str, str], int]:
    """The event that stored each part and characteristic's newest revision."""
    key = specifications.c["part", "characteristic"]
    rows = tx.execute(select(*key, func.max(specifications.c.event_id)).group_by(*key))
    return {(row.part, row.characteristic): row[2] for row in rows}


def names(tx: Transaction) -> list[tuple[str, str, str]]:
    """The part, characteristic and supplier of every series."""
    query = select(lots.c.part, verdicts.c.characteristic, lots.c.supplier).join(verdicts).where(verdicts.c.n > 0)
    return sorted((part, characteristic, supplier) for part, characteristic, supplier in tx.execute(query.distinct()))
