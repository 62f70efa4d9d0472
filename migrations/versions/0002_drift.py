"""Baselines, tool changes and adjustments, alarms, and their acknowledgements."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def _link(table: str, name: str, other: str) -> sa.Column[int]:
    return sa.Column(name, _ID, sa.ForeignKey(f"{other}.id", name=f"fk_{table}_{name}"), nullable=False)


def _texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text, nullable=False) for name in names]


def upgrade() -> None:
    added: dict[str, list[sa.schema.SchemaItem]] = {
        "baselines": [_link("baselines", "lot_id", "lots"), *_texts("characteristic")],
        "interventions": [_link("interventions", "lot_id", "lots"), *_texts("characteristic", "kind")],
        "alarms": [
            _link("alarms", "lot_id", "lots"),
            _link("alarms", "since_lot_id", "lots"),
            *_texts("characteristic", "kind", "subject", "message"),
            sa.Column("standing", sa.Text),
        ],
        "acknowledgements": [
            _link("acknowledgements", "alarm_id", "alarms"),
            sa.UniqueConstraint("alarm_id", name="uq_acknowledgements_alarm_id"),
        ],
    }
    for table, items in added.items():
        key = sa.Column("id", _ID, autoincrement=False), sa.PrimaryKeyConstraint("id", name=f"pk_{table}")
        op.create_table(table, *key, _link(table, "event_id", "events"), *items)
    for table in ("baselines", "interventions", "alarms"):
        op.create_index(f"ix_{table}_lot_id", table, ["lot_id"])
