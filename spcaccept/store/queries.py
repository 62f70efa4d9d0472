"""Reading the record. In the tables returned, NULL is the empty text or NaN."""

from collections.abc import Collection
from typing import Any, Literal

import pandas as pd
from sqlalchemy import ColumnElement, Select, Text, case, func, or_, select, true

from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Revision, Specification
from spcaccept.store import schema
from spcaccept.store.engine import Transaction
from spcaccept.store.frames import batched, frame_of, of_ids
from spcaccept.store.schema import events, imports, lot_states, samples, sources, specifications, verdicts

# The kinds of event after which a lot needs a new disposition, whatever its verdict.
CHANGING_READINGS = ("import", "amend", "void")
# Releases that rest on what each characteristic showed, and not on the lot's verdict alone.
CONDITIONAL = ("on-estimate", "concession")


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


def _disposition() -> ColumnElement[str]:
    """A lot's newest, unless it has had other readings, another verdict or a hold since. The empty text is none."""
    decided, later, cause = schema.dispositions.alias(), lot_states.alias(), events.alias()
    changed = (
        select(later.c.id)
        .join(cause, cause.c.id == later.c.event_id)
        .where(later.c.lot_id == decided.c.lot_id, later.c.event_id > decided.c.event_id)
        .where(
            (later.c.verdict != decided.c.verdict) & (decided.c.kind != "void") | cause.c.kind.in_(CHANGING_READINGS)
        )
    )
    again = verdicts.alias()
    failed = select(again.c.id).where(again.c.lot_id == decided.c.lot_id, again.c.event_id > decided.c.event_id)
    lapsed = changed.exists() | decided.c.kind.in_(CONDITIONAL) & failed.where(again.c.verdict != "accept").exists()
    raised = schema.holds.alias()
    lapsed |= (
        select(raised.c.id).where(raised.c.lot_id == decided.c.lot_id, raised.c.event_id > decided.c.event_id).exists()
    )
    kind = select(case((lapsed, ""), else_=decided.c.kind)).where(decided.c.lot_id == schema.lots.c.id)
    return func.coalesce(kind.order_by(decided.c.id.desc()).limit(1).scalar_subquery(), "", type_=Text)


def _on_hold() -> ColumnElement[bool]:
    holds = select(schema.holds.c.id).outerjoin(schema.clearances).where(schema.clearances.c.id.is_(None))
    return holds.where(schema.holds.c.lot_id == schema.lots.c.id).exists()


def _lots(*conditions: ColumnElement[bool]) -> Select[*tuple[Any, ...]]:
    lots, other = schema.lots, lot_states.alias()
    newest = select(func.max(other.c.id)).where(other.c.lot_id == lots.c.id).scalar_subquery()
    return (
        select(
            lots.c.id.label("lot_id"),
            *lots.c["part", "supplier", "lot", "named_after_file"],
            *lot_states.c["verdict", "is_open", "lot_size", "measured_at"],
            events.c.at.label("received_at"),
            _disposition().label("disposition"),
            _on_hold().label("on_hold"),
        )
        .select_from(lots.join(lot_states, lot_states.c.id == newest).join(events, events.c.id == lots.c.event_id))
        .where(*conditions)
        .order_by(lots.c.id)
    )


def lots(
    tx: Transaction,
    *,
    verdict: str | None = None,
    disposition: str | None = None,
    on_hold: bool = False,
    search: str = "",
    newest: int | None = None,
    **names: str | None,
) -> pd.DataFrame:
    """Lots in their present state, by id, of the given verdict, disposition, part, supplier and lot number."""
    conditions = [schema.lots.c[name] == value for name, value in names.items() if value is not None]
    if verdict is not None:
        conditions.append(lot_states.c.verdict == str(verdict))
    if disposition is not None:
        conditions.append(_disposition() == disposition.replace("none", ""))
    if on_hold:
        conditions.append(_on_hold())
    for word in search.replace("\0", " ").split():
        conditions.append(
            or_(*(name.icontains(word, autoescape=True) for name in schema.lots.c["lot", "part", "supplier"]))
        )
    query = _lots(*conditions)
    if newest is not None:
        query = query.order_by(None).order_by(schema.lots.c.id.desc()).limit(newest)
    return frame_of(tx, query).set_index("lot_id").sort_index()


def waiting(tx: Transaction) -> dict[str, int]:
    """How many lots of each verdict have no disposition."""
    query = _lots(_disposition() == "").with_only_columns(lot_states.c.verdict, func.count()).order_by(None)
    return {row[0]: row[1] for row in tx.execute(query.group_by(lot_states.c.verdict))}


def parts_and_suppliers(tx: Transaction) -> list[tuple[str, str]]:
    return sorted((row[0], row[1]) for row in tx.execute(select(*schema.lots.c["part", "supplier"]).distinct()))


def lots_among(tx: Transaction, column: Literal["id", "lot", "part"], values: Collection[Any]) -> pd.DataFrame:
    if column == "id":
        found = of_ids(tx, _lots(), schema.lots.c.id, values)
    elif len(values) > (tx.scalar(select(func.max(schema.lots.c.id))) or 0):
        # Reading so few lots is quicker than sending so many names.
        found = frame_of(tx, _lots())
        found = found[found[column].isin(list(values))]
    else:
        found = batched(tx, values, lambda batch: _lots(schema.lots.c[column].in_(batch)))
    return found.set_index("lot_id").sort_index()


def lots_with(tx: Transaction, lot_ids: Collection[int], characteristic: str) -> "pd.Series[int]":
    """Those of these lots that have a verdict on this characteristic."""
    query = select(verdicts.c.lot_id).where(verdicts.c.characteristic == characteristic).distinct()
    return of_ids(tx, query, verdicts.c.lot_id, lot_ids)["lot_id"]


def lots_beginning(tx: Transaction, start: str, part: str) -> pd.DataFrame:
    query = _lots(schema.lots.c.part == part, schema.lots.c.lot.startswith(start, autoescape=True))
    return frame_of(tx, query).set_index("lot_id")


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

    return batched(tx, lot_ids, query).drop(columns=["id", "event_id"])


def history(tx: Transaction, lot_ids: Collection[int]) -> pd.DataFrame:
    """Every verdict ever given to these lots, with the event and the files behind it."""
    past = batched(
        tx,
        lot_ids,
        lambda batch: (
            select(
                *verdicts.c["event_id", "lot_id", "characteristic", "n", "verdict"],
                specifications.c.revision,
                lot_states.c.verdict.label("lot_verdict"),
                *events.c["at", "actor", "kind", "reason"],
            )
            .select_from(verdicts.join(events))
            .outerjoin(lot_states, (lot_states.c.event_id == events.c.id) & (lot_states.c.lot_id == verdicts.c.lot_id))
            .outerjoin(specifications, specifications.c.id == verdicts.c.specification_id)
            .where(verdicts.c.lot_id.in_(batch))
            .order_by(verdicts.c.id)
        ),
    )
    keys = ["event_id", "lot_id", "characteristic"]
    from_files = select(*samples.c[tuple(keys)], imports.c.file_name).join(imports).order_by(samples.c.id)
    files = batched(tx, lot_ids, lambda batch: from_files.where(samples.c.lot_id.in_(batch)))
    return past.join(files.drop_duplicates().groupby(keys)["file_name"].agg(", ".join), on=keys)


def is_void() -> ColumnElement[bool]:
    return select(schema.voids.c.id).where(schema.voids.c.sample_id == samples.c.id).exists()


def readings(tx: Transaction, lot_ids: Collection[int], *, withdrawn: bool = False) -> pd.DataFrame:
    """The readings that count in these lots, in order. A sample that had none gives one row without a value.

    With `withdrawn`, also those that were replaced or struck out one by one.
    """
    rows = schema.readings
    place = func.coalesce(rows.c.place, rows.c.id)
    query = (
        select(
            samples.c.id.label("sample_id"),
            *samples.c["lot_id", "characteristic", "unit", "resolution"],
            sources.c.sha256,
            imports.c.file_name,
            rows.c.id.label("reading_id"),
            place.label("place"),
            schema.withdrawals.c.id.is_not(None).label("withdrawn"),
            *(column for column in rows.c if column.name not in ("id", "sample_id", "place")),
        )
        .select_from(samples.join(imports).join(sources).outerjoin(rows, rows.c.sample_id == samples.c.id))
        .outerjoin(schema.withdrawals, schema.withdrawals.c.reading_id == rows.c.id)
        .where(~is_void(), true() if withdrawn else schema.withdrawals.c.id.is_(None))
        .order_by(place.nulls_last(), rows.c.id, samples.c.id)
    )
    return of_ids(tx, query, samples.c.lot_id, lot_ids)


def series(tx: Transaction) -> list[tuple[str, str, str]]:
    """Each part, characteristic and supplier that has lots."""
    query = select(schema.lots.c.part, verdicts.c.characteristic, schema.lots.c.supplier).join(verdicts).distinct()
    return sorted((part, characteristic, supplier) for part, characteristic, supplier in tx.execute(query))
