"""Has anything been changed? Check the hash chain, and judge every lot again from its readings."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice, SpcError, counted, some
from spcaccept.formats.readers import Progress
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL, Findings, Lots
from spcaccept.inspection.verdicts.findings import judge_cells, lot_verdicts
from spcaccept.messages import Message, Option
from spcaccept.plain import to_plain
from spcaccept.stats.digits import plain
from spcaccept.stats.judge import METHOD_VERSION
from spcaccept.store import audit_queries, proofs, queries
from spcaccept.store.digests import GENESIS
from spcaccept.store.engine import Transaction

_LOTS_AT_ONCE = 1000
_FIGURES = ("n", "out_of_limits", "mean", "s", "minimum", "maximum")


@dataclass(frozen=True)
class Difference:
    """`table` is head where the chain does not hold the expected one."""

    table: str
    event: int | None
    message: str


@dataclass(frozen=True)
class Verification:
    """`head` is the newest event's hash. `checked` counts the rows of each table, and `recomputed` the verdicts."""

    ok: bool
    head: str
    checked: dict[str, int]
    recomputed: int
    differences: tuple[Difference, ...]
    warnings: tuple[Notice, ...]

    def to_dict(self) -> dict[str, Any]:
        return dict(to_plain(self))


def verify(tx: Transaction, expect: str | None, progress: Progress) -> Verification:
    if expect is not None and not re.fullmatch(r"[0-9a-f]{16,64}", expect := expect.strip().lower()):
        raise InputError(
            Message(
                "{expect} takes a head as audit verify printed it, or at least its first 16 digits.",
                expect=Option("expect"),
            ),
            code="bad-head",
        )
    progress("Checking the hash chain")
    proof, notices, recomputed = proofs.prove(tx), list[Notice](), 0
    differences = [Difference(one.table, one.event, one.message) for one in proof.breaches]
    if expect is not None and not any(known.startswith(expect) for known in proof.sound):
        message = f"No sound event has the hash {expect}: the record was rewritten or cut off since, or is another."
        differences.append(Difference("head", None, message))
    # A table that is gone would end the transaction.
    if len(proof.counts) == proofs.TABLES:
        try:
            lots, catalogue = queries.lots(tx), Catalogue.read(tx)
            for place, breach in enumerate(proof.breaches):
                if names := lots["lot"][lots.index.isin(breach.lot_ids)].tolist():
                    differences[place] = Difference(breach.table, breach.event, f"{breach.message} Lot {some(names)}.")
            for start in range(0, len(lots), _LOTS_AT_ONCE):
                progress(f"Judging again: {start:,} of {len(lots):,} lots")
                stored = queries.findings(tx, lots.index[start : start + _LOTS_AT_ONCE])
                differences += _rejudged(tx, lots, stored, catalogue, notices)
                recomputed += len(stored)
        # Rows that were tampered with may hold anything.
        except (SpcError, ValueError, TypeError, LookupError) as error:
            differences.append(Difference("verdicts", None, f"The verdicts cannot be worked out again: {error}"))
    newest = audit_queries.head(tx)
    return Verification(
        not differences,
        str(newest[1]) if newest else GENESIS,
        proof.counts,
        recomputed,
        tuple(differences),
        tuple(notices),
    )


def rejudged(tx: Transaction, lots: Lots) -> Iterator[Difference]:
    """These lots alone, and without the hash chain."""
    return _rejudged(tx, lots, queries.findings(tx, lots.index), Catalogue.read(tx), [])


def _rejudged(
    tx: Transaction, lots: Lots, stored: Findings, catalogue: Catalogue, notices: list[Notice]
) -> Iterator[Difference]:
    """Each standing verdict, by the revision and on the terms that it names."""
    if stored.empty:
        return
    cells = stored[[*CELL, "specification_id", "whole", "looks", "method_version"]].join(
        lots[["part", "lot", "lot_size"]], on="lot_id"
    )
    cells = cells.assign(is_open=stored["waiting"], is_new=False, pieces=0)
    with np.errstate(all="ignore"):
        anew = judge_cells(cells, queries.readings(tx, stored["lot_id"].unique().tolist()), catalogue)
    name = "Lot " + cells["lot"] + " of " + cells["part"] + ", " + cells["characteristic"]
    scale = 1e-9 * anew["s"].fillna(0) + 1e-13 * anew["mean"].abs().fillna(0)
    same = pd.DataFrame({key: np.isclose(stored[key], anew[key], 0, scale, equal_nan=True) for key in _FIGURES})
    for row in np.flatnonzero(~same.all(axis=1)).tolist():
        key = next(key for key in _FIGURES if not same[key][row])
        was, now = (plain(float(table[key][row]), 12) for table in (stored, anew))
        yield Difference("readings", None, f"{name[row]}: its {key} is stored as {was}, but its readings give {now}.")

    ranks = [[[c["verdict"] for c in json.loads(text)] for text in table["clauses"]] for table in (stored, anew)]
    other = (stored["verdict"] != anew["verdict"]) | np.array([a != b for a, b in zip(*ranks, strict=True)])
    older = other & (stored["method_version"] < METHOD_VERSION) & same.all(axis=1)
    for row in np.flatnonzero(other & ~older).tolist():
        was, now = (
            f"{table['verdict'][row]} (clauses: {some(its[row]) or 'none'})"
            for table, its in zip((stored, anew), ranks, strict=True)
        )
        yield Difference("verdicts", None, f"{name[row]}: its verdict is stored as {was}, but its readings give {now}.")
    if older.any():
        message = f"{counted(int(older.sum()), 'verdict')} by an earlier method would now differ: {some(name[older])}."
        notices.append(Notice("earlier-method", message))
    worst = lot_verdicts(stored, lots.index[lots["on_hold"]])
    for lot_id in worst.index[worst != lots["verdict"][worst.index]]:
        message = (
            f"Lot {lots['lot'][lot_id]} is stored as {lots['verdict'][lot_id]}, but its verdicts give {worst[lot_id]}."
        )
        yield Difference("lot_states", None, message)
