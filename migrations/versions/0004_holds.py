"""Holds, pass-or-fail results, and what tells readings from pieces."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
_ADDED: dict[str, dict[str, type[sa.Integer | sa.Double[float] | sa.Text]]] = {
    "readings": {
        **dict.fromkeys(("is_check", "unsure", "hidden", "same_piece"), sa.Integer),
        **dict.fromkeys(("lowest", "highest"), sa.Double),
        "continues": sa.BigInteger,
    },
    "verdicts": {"kind": sa.Text, "readings": sa.Integer, "piece_range": sa.Double},
}
# For each new table: its links with the table that each leads to, and its texts. One that ends in ? may be NULL.
_TABLES = {
    "holds": ({"lot_id": "lots", "import_id?": "imports"}, ("code", "name", "message", "file", "place")),
    "clearances": ({"hold_id": "holds"}, ("resolution?",)),
    "unused_columns": ({"import_id": "imports"}, ("name",)),
    "non_characteristics": ({}, ("part", "name")),
}


def upgrade() -> None:
    for table, columns in _ADDED.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind))
    for table, (links, texts) in _TABLES.items():
        items: list[sa.schema.SchemaItem] = [
            sa.Column("id", _ID, autoincrement=False),
            sa.PrimaryKeyConstraint("id", name=f"pk_{table}"),
        ]
        for link, other in {"event_id": "events", **links}.items():
            key = sa.ForeignKey(f"{other}.id", name=f"fk_{table}_{link.rstrip('?')}")
            items.append(sa.Column(link.rstrip("?"), _ID, key, nullable=link.endswith("?")))
        items += [sa.Column(name.rstrip("?"), sa.Text, nullable=name.endswith("?")) for name in texts]
        if table == "clearances":
            items.append(sa.UniqueConstraint("hold_id", name="uq_clearances_hold_id"))
        op.create_table(table, *items)
    op.create_index("ix_holds_lot_id", "holds", ["lot_id"])
    op.create_index("ix_unused_columns_import_id", "unused_columns", ["import_id"])
