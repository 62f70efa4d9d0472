"""The event chain, sources, specifications, lots, readings and verdicts."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
_STATISTICS = ("offset", "sigma", "inertia", "weighted_inertia", "cpi", "pp", "ppk", "cp", "cpk", "cpm")


def _create(
    table: str,
    links: dict[str, str],
    columns: dict[Any, str],
    unique: str = "",
    indexes: tuple[str, ...] = (),
) -> None:
    """`links` maps a column to the table that it refers to. A ? after a column's name allows NULL."""
    op.create_table(
        table,
        sa.Column("id", _ID, autoincrement=False),
        *(_column(name, _ID) for name in links),
        *(_column(name, kind) for kind, names in columns.items() for name in names.split()),
        sa.PrimaryKeyConstraint("id", name=f"pk_{table}"),
        *(
            sa.ForeignKeyConstraint([name.rstrip("?")], [f"{other}.id"], name=f"fk_{table}_{name.rstrip('?')}")
            for name, other in links.items()
        ),
        *([sa.UniqueConstraint(*unique.split(), name=f"uq_{table}_{unique.split()[0]}")] if unique else []),
    )
    for index in indexes:
        op.create_index(f"ix_{table}_{index.split()[0]}", table, index.split())


def _column(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name.rstrip("?"), kind, nullable=name.endswith("?"))


def upgrade() -> None:
    event = {"event_id": "events"}
    of_lot = {**event, "lot_id": "lots"}
    _create("events", {}, {sa.Text: "at actor kind reason? payload previous hash"}, unique="previous")
    _create(
        "sources",
        event,
        {sa.Text: "sha256", sa.BigInteger: "size", sa.LargeBinary: "content"},
        unique="sha256",
    )
    _create(
        "imports",
        {**event, "source_id": "sources"},
        {sa.Text: "file_name fingerprint"},
        indexes=("event_id", "source_id", "fingerprint"),
    )
    _create(
        "specifications",
        event,
        {
            sa.Text: "part characteristic callout unit? rule",
            sa.Integer: "revision sample_size?",
            sa.Double: "confidence resolution?",
        },
        unique="part characteristic revision",
    )
    _create(
        "lots",
        event,
        {sa.Text: "part supplier lot", sa.Boolean: "named_after_file"},
        unique="lot part supplier",
        indexes=("part",),
    )
    _create(
        "samples",
        {**of_lot, "import_id": "imports"},
        {sa.Text: "characteristic unit?", sa.Double: "resolution?"},
        indexes=("lot_id", "import_id"),
    )
    _create(
        "readings",
        {"sample_id": "samples"},
        {
            sa.Double: "value",
            sa.Integer: "line?",
            sa.BigInteger: "place?",
            sa.Text: "measured_at? serial? subgroup? operator? gauge? cavity?",
        },
        indexes=("sample_id",),
    )
    _create("withdrawals", {**event, "reading_id": "readings"}, {}, unique="reading_id")
    _create("mappings", event, {sa.Text: "name options"})
    figures = " ".join(f"{name}_{part}?" for name in _STATISTICS for part in ("estimate", "lower", "upper"))
    _create(
        "verdicts",
        {**of_lot, "specification_id?": "specifications"},
        {
            sa.Text: "characteristic verdict reason clauses flags? unit? within_estimator?",
            sa.Integer: "method_version n out_of_limits looks pieces_needed?",
            sa.Boolean: "whole waiting",
            sa.Double: f"mean? s? minimum? maximum? sigma_within? resolution? {figures}",
        },
        indexes=("lot_id characteristic id",),
    )
    _create(
        "lot_states",
        of_lot,
        {sa.Text: "verdict measured_at?", sa.Boolean: "is_open", sa.BigInteger: "lot_size?"},
        indexes=("lot_id id", "is_open"),
    )
