"""Rows are altered, deleted and inserted behind the product's back."""

import json
import zlib
from contextlib import contextmanager

import pytest
import sqlalchemy as sa

from spcaccept import InputError, StoreError
from spcaccept.inspection.audit.verification import verify
from spcaccept.store import digests, proofs, schema
from tests.helpers import CALLOUT, connect, dump, lot
from tests.store.busy import busy_day


@contextmanager
def unguarded(url):
    """A transaction with no foreign keys to stop it."""
    with connect(url) as connection:
        if "://" in url:
            connection.exec_driver_sql("SET session_replication_role = replica")
        yield connection


def other(value, kind):
    if isinstance(kind, sa.Boolean):
        return not value
    if isinstance(kind, sa.LargeBinary):
        return zlib.compress(zlib.decompress(value).replace(b"0", b"1", 1))
    if isinstance(kind, sa.Text):
        return f"{value or ''}x"
    return (value or 0) * (1 + 2**-52) + 5e-324 * (not value) if isinstance(kind, sa.Double) else (value or 0) + 10**6


def columns_of(table):
    """One statistic stands for the thirty."""
    return [c for c in table.c if c.name == "cpm_upper" or not c.name.endswith(("_estimate", "_lower", "_upper"))]


def attacks(table, rows):
    """Each column of one row by the least that it can change; the first and the last row gone; a row more."""
    row = rows[len(rows) // 2]
    for column in columns_of(table):
        yield table.update().where(table.c.id == row["id"]).values({column.name: other(row[column.name], column.type)})
    for end in (rows[0], rows[-1]):
        yield table.delete().where(table.c.id == end["id"])
    unique = {c.name for key in table.constraints if isinstance(key, sa.UniqueConstraint) for c in key.columns}
    for number in (0, rows[-1]["id"] + 1):
        yield table.insert().values(
            row | {name: other(row[name], table.c[name].type) for name in unique} | {"id": number}
        )


def test_every_change_to_every_table_is_found(db, url):
    list(busy_day(db))
    tables = dump(url)
    assert (db.verify().ok, db.verify().head) == (True, tables["events"][-1]["hash"])
    for table in schema.metadata.sorted_tables:
        for number, attack in enumerate(attacks(table, tables[table.name])):
            with unguarded(url) as connection:
                assert connection.execute(attack).rowcount
                # The whole check for one attack of each kind, and its first half for the others.
                whole = number == 1 or number in (len(columns_of(table)), len(columns_of(table)) + 3)
                found = verify(connection, None, print).differences if whole else proofs.prove(connection).breaches
                connection.rollback()
            assert found, attack
            assert table is schema.events or table.name in {one.table for one in found}, attack
    assert db.verify().ok


def test_the_command_names_the_lot_whose_reading_was_changed(db, url, run):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(lot())
    assert "The record is as it was written" in run("audit", "verify", "--db", url).stdout
    with unguarded(url) as connection:
        connection.execute(sa.text("UPDATE readings SET value = 10.5 WHERE id = 7"))
    printed = run("audit", "verify", "--db", url, code=1).stdout
    assert "In readings, what event 2 wrote has been changed (id 1 to 30)." in printed
    assert (
        "Lot L1 of P, bore: its verdict is stored as accept (clauses: accept), but its readings give reject" in printed
    )
    assert run("audit", "lot", "L1", "--db", url, "--json", code=1)["verification"]["ok"] is False


def rechain(connection):
    """What someone who can write to the database, and has read the manual, can do."""
    previous = digests.GENESIS
    for event in connection.execute(sa.select(schema.events).order_by("id")).mappings().all():
        payload = json.loads(event["payload"])
        for name, claim in payload["rows"].items():
            table = schema.metadata.tables[name]
            own = table.c.id.between(claim["first"], claim["first"] + claim["count"] - 1)
            rows = connection.execute(sa.select(table).where(own).order_by("id")).mappings().all()
            digest = digests.Digest(table)
            for key in rows[0]:
                digest.add(key, [row[key] for row in rows])
            claim["digest"] = str(digest)
        forged = {**event, "payload": json.dumps(payload), "previous": previous}
        previous = digests.event_hash(forged)
        connection.execute(
            schema.events.update().where(schema.events.c.id == event["id"]).values(forged | {"hash": previous})
        )


def test_a_forged_verdict_under_a_rebuilt_chain_is_caught_by_judging_again(db, url):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(lot(mean=10.01))
    with unguarded(url) as connection:
        for table in ("verdicts", "lot_states"):
            connection.execute(sa.text(f"UPDATE {table} SET verdict = 'accept'"))
        rechain(connection)
    assert [one.table for one in db.verify().differences] == ["verdicts"]


def test_only_a_noted_head_shows_a_rebuilt_or_shortened_chain(db, url):
    db.import_data(lot())
    early = db.verify().head
    db.dispose("L1", "scrap", reason="burrs")
    head = db.verify(expect=early[:16].upper()).head
    assert db.verify(expect=early).ok
    with unguarded(url) as connection:
        connection.execute(sa.text("DELETE FROM dispositions"))
        connection.execute(sa.text("DELETE FROM events WHERE id = 2"))
    assert (db.verify().ok, db.verify(expect=early).ok, db.verify(expect=head).ok) == (True, True, False)
    with unguarded(url) as connection:
        connection.execute(sa.text("UPDATE events SET actor = 'Someone else'"))
        rechain(connection)
    assert (db.verify().ok, db.verify(expect=early).ok) == (True, False)
    with pytest.raises(InputError, match="16 digits"):
        db.verify(expect="abc")


@pytest.mark.parametrize(
    "statement",
    [
        "DROP TABLE voids",
        "ALTER TABLE readings DROP COLUMN gauge",
        "UPDATE specifications SET callout = '('",
        "UPDATE events SET payload = '[]'",
    ],
)
def test_damage_that_stops_other_commands_is_reported_too(db, url, statement):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(lot())
    with unguarded(url) as connection:
        connection.execute(sa.text(statement))
    assert not db.verify().ok


def test_a_changed_source_is_not_handed_back_and_no_record_does_not_pass(db, url):
    with pytest.raises(InputError, match="no record"):
        db.verify()
    db.import_data(lot())
    with unguarded(url) as connection:
        connection.execute(schema.sources.update().values(content=zlib.compress(b"other")))
    with pytest.raises(StoreError, match="has been changed"):
        db.source(db.show("L1").lots[0].sources[0].sha256)
