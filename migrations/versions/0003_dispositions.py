"""Dispositions, voided samples, and readings amended by hand."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def _create(table: str, links: dict[str, str], *items: sa.schema.SchemaItem) -> None:
    op.create_table(
        table,
        sa.Column("id", _ID, autoincrement=False),
        sa.PrimaryKeyConstraint("id", name=f"pk_{table}"),
        *(
            sa.Column(name, _ID, sa.ForeignKey(f"{other}.id", name=f"fk_{table}_{name}"), nullable=False)
            for name, other in {"event_id": "events", **links}.items()
        ),
        *items,
    )


def upgrade() -> None:
    _create(
        "dispositions", {"lot_id": "lots"}, *(sa.Column(name, sa.Text, nullable=False) for name in ("kind", "verdict"))
    )
    op.create_index("ix_dispositions_lot_id", "dispositions", ["lot_id", "id"])
    _create("voids", {"sample_id": "samples"}, sa.UniqueConstraint("sample_id", name="uq_voids_sample_id"))
    op.add_column("readings", sa.Column("amends", sa.BigInteger))
