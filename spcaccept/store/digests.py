"""The hashes of the chain, as docs/record.md specifies them. Writing and verifying both come through here."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import LargeBinary, Table, Text

GENESIS = "0" * 64


def canonical(value: object) -> str:
    return json.dumps(value, sort_keys=True, separators=(",", ":"), allow_nan=False)


def event_hash(event: Mapping[str, Any]) -> str:
    """SHA-256 of an event's columns, other than its hash."""
    return hashlib.sha256(canonical({k: v for k, v in event.items() if k != "hash"}).encode()).hexdigest()


class Digest:
    """SHA-256 of rows in id order, taken column by column, and the same on every database.

    Columns of NULLs are left out, so that a migration may add one. Bytes are left out: their sha256 is not.
    """

    def __init__(self, table: Table) -> None:
        self._table = table
        self._hashes: dict[str, Any] = defaultdict(hashlib.sha256)
        self._filled: set[str] = set()

    def add(self, name: str, values: list[Any] | NDArray[Any]) -> None:
        """The next values of a column. An array holds numbers, with NaN for NULL, and is of a column that has some."""
        kind = self._table.c[name].type
        if isinstance(kind, LargeBinary) or not len(values):
            return
        if not isinstance(values, list) or values.count(None) < len(values):
            self._filled.add(name)
        if isinstance(kind, Text):
            # One JSON array, written in pieces.
            data = (("," if name in self._hashes else "[") + canonical(values)[1:-1]).encode()
        else:
            data = np.asarray(values, dtype="<f8").tobytes()
        self._hashes[name].update(data)

    def __str__(self) -> str:
        hashes = {name: self._hashes[name].copy() for name in self._filled}
        for name, each in hashes.items():
            if isinstance(self._table.c[name].type, Text):
                each.update(b"]")
        return hashlib.sha256(canonical({name: each.hexdigest() for name, each in hashes.items()}).encode()).hexdigest()
