"""Check every stored row against the hash chain. Nothing here trusts the data, not even its types."""

import hashlib
import json
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from sqlalchemy import Table, column, inspect, select, table

from spcaccept.errors import counted, some
from spcaccept.store import schema
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import GENESIS, digest, event_hash

TABLES = len(schema.metadata.tables)
Row = tuple[Any, ...]


@dataclass(frozen=True)
class Breach:
    """`lot_ids` are the lots that the rows in question belong to, as far as they say."""

    table: str
    event: int | None
    message: str
    lot_ids: tuple[int, ...] = ()


@dataclass(frozen=True)
class _Claim:
    event: int
    first: int
    count: int
    digest: str


@dataclass(frozen=True)
class Proof:
    """`sound` has the hashes of the events up to the first that is not as it was written."""

    breaches: list[Breach]
    sound: list[str]
    counts: dict[str, int]


def _rows(tx: Transaction, stored: Table) -> Iterator[Row]:
    """As the database has them: SQLAlchemy would read any 2 as True."""
    raw = table(stored.name, *(column(each.name) for each in stored.c))
    size = 1 if stored is schema.sources else 5000
    return (tuple(row) for row in tx.execute(select(raw).order_by(raw.c.id).execution_options(yield_per=size)))


def prove(tx: Transaction) -> Proof:
    present = {name: {each["name"] for each in its} for (_, name), its in inspect(tx).get_multi_columns().items()}
    breaches, sound, counts = list[Breach](), list[str](), {}
    claims: dict[str, list[_Claim]] = defaultdict(list)
    for stored in schema.metadata.sorted_tables:
        have = present.get(stored.name, set())
        if lost := set(stored.c.keys()) - have:
            what = f"has lost the columns {some(sorted(lost))}" if have else "is gone"
            breaches.append(Breach(stored.name, None, f"The table {stored.name} {what}."))
        elif stored is schema.events:
            counts["events"] = _check_events(tx, breaches, sound, claims)
        else:
            counts[stored.name] = sum(claim.count for claim in claims[stored.name])
            breaches += _check_rows(tx, stored, claims[stored.name])
    return Proof(breaches, sound, counts)


def _check_events(tx: Transaction, breaches: list[Breach], sound: list[str], claims: dict[str, list[_Claim]]) -> int:
    previous, expected, count = GENESIS, 1, 0
    for row in _rows(tx, schema.events):
        event, problems = dict(zip(schema.events.c.keys(), row, strict=True)), []
        number = event["id"]
        if number > expected:
            problems.append(f"Event {expected}{f' to {number - 1}' * (number > expected + 1)} is missing.")
        elif event["previous"] != previous:
            problems.append(f"Event {number} does not follow from the one before it.")
        try:
            if event_hash(event) != event["hash"]:
                problems.append(f"Event {number} ({event['kind']}, {event['at']}) does not match its hash.")
            for name, rows in json.loads(event["payload"])["rows"].items():
                claims[name].append(_Claim(number, int(rows["first"]), int(rows["count"]), rows["digest"]))
        except (ValueError, TypeError, KeyError, AttributeError):
            problems.append(f"Event {number} cannot be read.")
        breaches += [Breach("events", number, problem) for problem in problems]
        if not breaches:
            sound.append(event["hash"])
        previous, expected, count = event["hash"], number + 1, count + 1
    return count


def _check_rows(tx: Transaction, stored: Table, claims: list[_Claim]) -> Iterator[Breach]:
    names, rows, strangers = stored.c.keys(), _rows(tx, stored), list[Row]()
    ahead: list[Row] = []
    for claim in claims:
        own, end = list[Row](), claim.first + claim.count
        waiting, ahead = ahead, []
        for row in chain(waiting, rows):
            if row[0] >= end:
                ahead = [row]
                break
            if stored is schema.sources:
                yield from _check_source(dict(zip(names, row, strict=True)), claim.event)
                row = tuple(None if name == "content" else cell for name, cell in zip(names, row, strict=True))
            (own if row[0] >= claim.first else strangers).append(row)
        values = {name: [row[i] for row in own] for i, name in enumerate(names)}
        if len(own) < claim.count:
            ids = set(values["id"])
            gone = list(islice((number for number in range(claim.first, end) if number not in ids), 6))
            problem = (
                f"{counted(claim.count - len(own), 'row')} of event {claim.event} went missing (id {some(gone[:5])})"
            )
        elif _digest(stored, values) != claim.digest:
            ids_text = f"id {claim.first}" + f" to {end - 1}" * (claim.count > 1)
            problem = f"what event {claim.event} wrote has been changed ({ids_text})"
        else:
            continue
        yield Breach(stored.name, claim.event, f"In {stored.name}, {problem}.", _lots_of(stored, own))
    if strangers := [*strangers, *ahead, *rows]:
        problem = f"no event vouches for {counted(len(strangers), 'row')} (id {some(row[0] for row in strangers)})"
        yield Breach(stored.name, None, f"In {stored.name}, {problem}.", _lots_of(stored, strangers))


def _digest(stored: Table, values: dict[str, list[Any]]) -> str | None:
    try:
        return digest(stored, values)
    except (ValueError, TypeError):
        return None


def _lots_of(stored: Table, rows: list[Row]) -> tuple[int, ...]:
    names, key = stored.c.keys(), "id" if stored is schema.lots else "lot_id"
    found = {row[names.index(key)] for row in rows} if key in names else set()
    return tuple(sorted(lot_id for lot_id in found if isinstance(lot_id, int)))


def _check_source(source: dict[str, Any], event: int) -> Iterator[Breach]:
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(source["content"], source["size"] + 1)
    except (zlib.error, TypeError, ValueError, OverflowError):
        content = b""
    if hashlib.sha256(content).hexdigest() != source["sha256"] or unpacker.unused_data or not unpacker.eof:
        yield Breach("sources", event, f"In sources, the bytes of file {source['id']} do not match their SHA-256.")
