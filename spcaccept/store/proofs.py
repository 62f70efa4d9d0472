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
from spcaccept.store.digests import GENESIS, Digest, event_hash
from spcaccept.store.engine import Transaction

TABLES = len(schema.metadata.tables)
Row = tuple[Any, ...]
_ROWS_AT_ONCE = 5000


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
    size = 1 if stored is schema.sources else _ROWS_AT_ONCE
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
            problems.append(f"Event {_span(expected, number - 1)} is missing.")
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


def _span(first: int, last: int) -> str:
    return f"{first} to {last}" if last > first else str(first)


def _check_rows(tx: Transaction, stored: Table, claims: list[_Claim]) -> Iterator[Breach]:
    names, rows, strangers = stored.c.keys(), _rows(tx, stored), list[Row]()
    ahead: list[Row] = []
    for claim in claims:
        own, end = _Tally(stored, claim), claim.first + claim.count
        waiting, ahead = ahead, []
        for row in chain(waiting, rows):
            if row[0] >= end:
                ahead = [row]
                break
            if stored is schema.sources:
                yield from _check_source(dict(zip(names, row, strict=True)), claim.event)
                row = tuple(None if name == "content" else cell for name, cell in zip(names, row, strict=True))
            (own.add if row[0] >= claim.first else strangers.append)(row)
        if problem := own.problem():
            yield Breach(stored.name, claim.event, f"In {stored.name}, {problem}.", tuple(sorted(own.lot_ids)))
    if strangers := [*strangers, *ahead, *rows]:
        problem = f"no event vouches for {counted(len(strangers), 'row')} (id {some(row[0] for row in strangers)})"
        yield Breach(stored.name, None, f"In {stored.name}, {problem}.", tuple(sorted(_lots_of(stored, strangers))))


class _Tally:
    """The rows in one claim's range of ids, taken a few thousand at a time."""

    def __init__(self, stored: Table, claim: _Claim) -> None:
        self._stored, self._claim, self._waiting = stored, claim, list[Row]()
        self._digest: Digest | None = Digest(stored)
        self._count, self._next, self._gone = 0, claim.first, list[int]()
        self.lot_ids: set[int] = set()

    def add(self, row: Row) -> None:
        if row[0] > self._next:
            self._note_gap(row[0])
        self._next = row[0] + 1
        self._waiting.append(row)
        if len(self._waiting) == _ROWS_AT_ONCE:
            self._take_waiting()

    def problem(self) -> str | None:
        claim, end = self._claim, self._claim.first + self._claim.count
        self._take_waiting()
        self._note_gap(end)
        if self._count < claim.count:
            missing = counted(claim.count - self._count, "row")
            return f"{missing} of event {claim.event} went missing (id {some(self._gone[:5])})"
        if self._digest is None or str(self._digest) != claim.digest:
            ids = f"id {_span(claim.first, end - 1)}"
            return f"what event {claim.event} wrote has been changed ({ids})"
        return None

    def _note_gap(self, until: int) -> None:
        self._gone += islice(range(int(self._next), int(until)), 5 - len(self._gone))

    def _take_waiting(self) -> None:
        rows, self._waiting = self._waiting, []
        self._count += len(rows)
        self.lot_ids |= _lots_of(self._stored, rows)
        try:
            if self._digest is not None:
                for name, values in zip(self._stored.c.keys(), zip(*rows, strict=True), strict=False):
                    self._digest.add(name, list(values))
        except (ValueError, TypeError):
            self._digest = None


def _lots_of(stored: Table, rows: list[Row]) -> set[int]:
    names, key = stored.c.keys(), "id" if stored is schema.lots else "lot_id"
    found = {row[names.index(key)] for row in rows} if key in names else set()
    return {lot_id for lot_id in found if isinstance(lot_id, int)}


def _check_source(source: dict[str, Any], event: int) -> Iterator[Breach]:
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(source["content"], source["size"] + 1)
    except (zlib.error, TypeError, ValueError, OverflowError):
        content = b""
    if hashlib.sha256(content).hexdigest() != source["sha256"] or unpacker.unused_data or not unpacker.eof:
        yield Breach("sources", event, f"In sources, the bytes of file {source['id']} do not match their SHA-256.")
