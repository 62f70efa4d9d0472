import hashlib
import json
import shutil
import sqlite3
import struct
import zlib
from pathlib import Path

import pandas as pd
import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from spcaccept import Database, StoreError, resources
from spcaccept.store import bulk, engine, ledger, proofs, schema
from tests.helpers import CALLOUT, connect, dump, lot
from tests.store.busy import busy_day


def sha256_of_json(value):
    return hashlib.sha256(json.dumps(value, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def digest(rows):
    """As docs/record.md describes it."""
    hashes = {}
    for name in rows[0]:
        column = [row[name] for row in rows]
        if any(isinstance(value, str) for value in column):
            hashes[name] = sha256_of_json(column)
        elif any(isinstance(value, int | float) for value in column):
            packed = b"".join(struct.pack("<d", float("nan") if v is None else v) for v in column)
            hashes[name] = hashlib.sha256(packed).hexdigest()
    return sha256_of_json(hashes)


def test_the_migrations_build_the_schema_that_the_code_uses(db, url):
    db.set_spec("P", "bore", CALLOUT)
    assert ScriptDirectory(str(resources.folder("migrations"))).get_heads() == [schema.HEAD]
    with connect(url) as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []


def test_rows_are_only_ever_added(db, url):
    before = {}
    for _ in busy_day(db):
        after = dump(url)
        assert all(after[table][: len(rows)] == rows for table, rows in before.items())
        assert len(after["events"]) > len(before.get("events", []))
        before = after


def test_the_chain_vouches_for_every_row(db, url):
    list(busy_day(db))
    tables, previous = dump(url), "0" * 64
    del tables["alembic_version"]
    for event in tables.pop("events"):
        assert (event["previous"], event["actor"]) == (previous, "Inspector")
        previous = event.pop("hash")
        assert sha256_of_json(event) == previous
        for table, claim in json.loads(event["payload"])["rows"].items():
            rows, tables[table] = tables[table][: claim["count"]], tables[table][claim["count"] :]
            assert (rows[0]["id"], digest(rows)) == (claim["first"], claim["digest"])
    assert not any(tables.values())
    assert all(dump(url).values())


def test_the_digest_is_the_same_however_the_rows_are_batched(monkeypatch):
    monkeypatch.setattr(bulk, "_CELLS_AT_ONCE", 49)
    monkeypatch.setattr(proofs, "_ROWS_AT_ONCE", 1)
    Database().import_data(lot(serial=["", *range(1, 30)]))
    tables = dump("spcaccept.db")
    assert json.loads(tables["events"][0]["payload"])["rows"]["readings"]["digest"] == digest(tables["readings"])
    assert Database().verify().ok


def test_the_source_is_kept_byte_for_byte_and_each_reading_is_a_row(db, url, write):
    content = "part;characteristic;value\r\nP;Alésage;10,01\r\n\r\nP;Alésage;9,99\r\n".encode("cp1252")
    db.import_data(write(content))
    tables = dump(url)
    assert zlib.decompress(tables["sources"][0]["content"]) == content
    assert tables["sources"][0]["sha256"] == hashlib.sha256(content).hexdigest()
    assert [(row["line"], row["value"]) for row in tables["readings"]] == [(2, 10.01), (4, 9.99)]


def test_a_failure_at_the_last_table_leaves_nothing(db, url, monkeypatch):
    db.set_spec("P", "bore", CALLOUT)
    before, insert = dump(url), ledger.insert_columns

    def fail_on_verdicts(tx, table, values):
        insert(tx, table, {**values, "lot_id": [999]} if table.name == "verdicts" else values)

    monkeypatch.setattr(ledger, "insert_columns", fail_on_verdicts)
    with pytest.raises(StoreError, match=r"(?i)foreign key"):
        db.import_data(lot())
    assert dump(url) == before


def test_more_lots_than_one_query_can_name(db):
    table = pd.DataFrame({"part": "P", "characteristic": "c", "lot": range(5100), "value": 1.0})
    assert db.import_data(table).judged.to_frame()["lot"].tolist() == [str(i) for i in range(5100)]


def test_a_newer_database_is_refused_untouched(db, url):
    db.set_spec("P", "bore", CALLOUT)
    with connect(url) as connection:
        connection.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    before = dump(url)
    for use in (db.lots, lambda: db.import_data(lot())):
        with pytest.raises(StoreError, match="newer spcaccept"):
            use()
    assert dump(url) == before


def test_an_older_database_is_migrated_on_opening_after_a_backup(db, url, tmp_path, monkeypatch):
    db.import_data(lot())
    before = dump(url)
    shutil.copytree(resources.folder("migrations"), tmp_path / "migrations")
    (tmp_path / "migrations/versions/next.py").write_text(
        f"from alembic import op\nrevision, down_revision = '9000', '{schema.HEAD}'\n"
        "def upgrade():\n    op.execute('CREATE TABLE added (id INTEGER PRIMARY KEY)')\n"
    )
    monkeypatch.setattr(resources, "folder", lambda name: tmp_path / name)
    monkeypatch.setattr(schema, "HEAD", "9000")
    with pytest.raises(StoreError, match="read-only"):
        Database(url, read_only=True).lots()
    assert len(db.lots().lots) == 1
    assert dump(url) == {**before, "added": [], "alembic_version": [{"version_num": "9000"}]}
    assert [dump(copy) for copy in tmp_path.glob("*.bak")] == ([] if "://" in url else [before])


def test_another_programs_tables_are_left_alone(db, url):
    with connect(url) as connection:
        connection.execute(sa.text("CREATE TABLE lots (name TEXT)"))
    with pytest.raises(StoreError, match="not an spcaccept database"):
        db.import_data(lot())
    assert dump(url) == {"lots": []}


def test_a_file_that_is_no_database_is_left_alone(write):
    name = write(lot())
    before = Path(name).read_bytes()
    with pytest.raises(StoreError, match="not an spcaccept database"):
        Database(name).import_data(lot())
    assert Path(name).read_bytes() == before


def test_read_only_refuses_every_write(db, url):
    db.import_data(lot())
    with pytest.raises(StoreError, match="read-only"):
        Database(url, read_only=True).set_spec("P", "bore", CALLOUT)


def test_sqlite_reads_while_another_writes_and_says_when_it_is_locked(monkeypatch):
    monkeypatch.setattr(engine, "BUSY_SECONDS", 0.05)
    db = Database("plant.db")
    db.import_data(lot())
    other = sqlite3.connect("plant.db")
    other.execute("BEGIN EXCLUSIVE")
    assert len(db.lots().lots) == 1
    with pytest.raises(StoreError, match="Another program"):
        db.import_data(lot(lot="L2"))
    other.close()


def test_reading_and_dry_runs_create_no_file(tmp_path):
    assert [notice.code for notice in Database().lots().warnings] == ["no-database"]
    assert len(Database().import_data(lot(), dry_run=True).judged.lots) == 1
    assert list(tmp_path.iterdir()) == []
