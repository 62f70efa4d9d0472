"""The tables as the newest migration leaves them. Rows are only ever added."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
)
from sqlalchemy.schema import SchemaItem

from spcaccept.stats.capability import LABELS, PARTS

# Known here so that opening a current database need not load Alembic.
HEAD = "0004"

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
    }
)
# Only INTEGER is SQLite's own row id, and it has 64 bits there.
_Id = BigInteger().with_variant(Integer(), "sqlite")


def _table(name: str, *items: SchemaItem) -> Table:
    return Table(name, metadata, Column("id", _Id, primary_key=True, autoincrement=False), *items)


def _link(name: str, table: str, *, nullable: bool = False, index: bool = False) -> Column[int]:
    return Column(name, _Id, ForeignKey(f"{table}.id"), nullable=nullable, index=index)


def _required(kind: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, kind, nullable=False) for name in names]


def _optional(kind: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, kind) for name in names]


events = _table(
    "events",
    *_required(Text, "at", "actor", "kind"),
    *_optional(Text, "reason"),
    *_required(Text, "payload", "previous", "hash"),
    # Two events cannot follow the same one, so the chain cannot fork.
    UniqueConstraint("previous"),
)

sources = _table(
    "sources",
    _link("event_id", "events"),
    *_required(Text, "sha256"),
    *_required(BigInteger, "size"),
    *_required(LargeBinary, "content"),
    UniqueConstraint("sha256"),
)

imports = _table(
    "imports",
    _link("event_id", "events", index=True),
    _link("source_id", "sources", index=True),
    *_required(Text, "file_name", "fingerprint"),
    Index(None, "fingerprint"),
)

specifications = _table(
    "specifications",
    _link("event_id", "events"),
    *_required(Text, "part", "characteristic"),
    *_required(Integer, "revision"),
    *_required(Text, "callout", "rule"),
    *_required(Double, "confidence"),
    *_optional(Text, "unit"),
    *_optional(Integer, "sample_size"),
    *_optional(Double, "resolution"),
    UniqueConstraint("part", "characteristic", "revision"),
)

lots = _table(
    "lots",
    _link("event_id", "events"),
    # No supplier is the empty text: NULLs would slip past the unique constraint.
    *_required(Text, "lot", "part", "supplier"),
    *_required(Boolean, "named_after_file"),
    UniqueConstraint("lot", "part", "supplier"),
    Index(None, "part"),
)

samples = _table(
    "samples",
    _link("event_id", "events"),
    _link("import_id", "imports", index=True),
    _link("lot_id", "lots", index=True),
    *_required(Text, "characteristic"),
    *_optional(Text, "unit"),
    *_optional(Double, "resolution"),
)

readings = _table(
    "readings",
    _link("sample_id", "samples", index=True),
    *_required(Double, "value"),
    *_optional(Integer, "line"),
    # An amendment stands in the order of readings where the first reading of that piece stood.
    *_optional(BigInteger, "place"),
    *_optional(Text, "measured_at", "serial", "subgroup", "operator", "gauge", "cavity"),
    # The reading that this one replaces, where no file gave it.
    *_optional(BigInteger, "amends"),
    # These are as `formats.delivery.EXTRAS` describes them.
    *_optional(Integer, "is_check", "unsure", "hidden", "same_piece"),
    *_optional(Double, "lowest", "highest"),
    # The earlier sample whose piece this reading is of, where a file has grown or corrects it.
    *_optional(BigInteger, "continues"),
)

withdrawals = _table(
    "withdrawals", _link("event_id", "events"), _link("reading_id", "readings"), UniqueConstraint("reading_id")
)

mappings = _table("mappings", _link("event_id", "events"), *_required(Text, "name", "options"))

verdicts = _table(
    "verdicts",
    _link("event_id", "events"),
    _link("lot_id", "lots"),
    *_required(Text, "characteristic"),
    _link("specification_id", "specifications", nullable=True),
    *_required(Integer, "method_version"),
    *_required(Text, "verdict", "reason", "clauses"),
    *_optional(Text, "flags", "unit", "within_estimator"),
    *_required(Integer, "n", "out_of_limits", "looks"),
    *_required(Boolean, "whole", "waiting"),
    *_optional(Integer, "pieces_needed"),
    *_optional(Double, "mean", "s", "minimum", "maximum", "sigma_within", "resolution"),
    *_optional(Double, *(f"{name}_{part}" for name in LABELS for part in PARTS)),
    # `attribute` for pass or fail. The other two are set only where a piece has several readings.
    *_optional(Text, "kind"),
    *_optional(Integer, "readings"),
    *_optional(Double, "piece_range"),
    Index(None, "lot_id", "characteristic", "id"),
)

lot_states = _table(
    "lot_states",
    _link("event_id", "events"),
    _link("lot_id", "lots"),
    *_required(Text, "verdict"),
    *_required(Boolean, "is_open"),
    *_optional(BigInteger, "lot_size"),
    *_optional(Text, "measured_at"),
    Index(None, "lot_id", "id"),
    Index(None, "is_open"),
)


def _of_series(name: str, *items: SchemaItem) -> Table:
    """A lot gives the part and the supplier."""
    lot = _link("lot_id", "lots", index=True)
    return _table(name, _link("event_id", "events"), lot, *_required(Text, "characteristic"), *items)


# The rows of one event and one series are the lots of one baseline.
baselines = _of_series("baselines")

# The lot is the last before the tool change or adjustment.
interventions = _of_series("interventions", *_required(Text, "kind"))

alarms = _of_series(
    "alarms",
    _link("since_lot_id", "lots"),
    *_required(Text, "kind", "subject", "message"),
    *_optional(Text, "standing"),
)

acknowledgements = _table(
    "acknowledgements", _link("event_id", "events"), _link("alarm_id", "alarms"), UniqueConstraint("alarm_id")
)

# `verdict` is the lot's when it was decided.
dispositions = _table(
    "dispositions",
    _link("event_id", "events"),
    _link("lot_id", "lots"),
    *_required(Text, "kind", "verdict"),
    Index(None, "lot_id", "id"),
)

voids = _table("voids", _link("event_id", "events"), _link("sample_id", "samples"), UniqueConstraint("sample_id"))

# What could not be judged. One that was found in a file has its import, and one that was found by judging has none.
holds = _table(
    "holds",
    _link("event_id", "events"),
    _link("lot_id", "lots", index=True),
    _link("import_id", "imports", nullable=True),
    *_required(Text, "code", "name", "message", "file", "place"),
)

# A hold that has ended. Without a `resolution` that says how its cause went away, a person cleared it.
clearances = _table(
    "clearances",
    _link("event_id", "events"),
    _link("hold_id", "holds"),
    *_optional(Text, "resolution"),
    UniqueConstraint("hold_id"),
)

unused_columns = _table(
    "unused_columns", _link("event_id", "events"), _link("import_id", "imports", index=True), *_required(Text, "name")
)

# Names that an engineer has declared to be no characteristic of a part.
non_characteristics = _table("non_characteristics", _link("event_id", "events"), *_required(Text, "part", "name"))
