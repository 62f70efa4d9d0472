"""Which of a cell's incoming readings are copies of those that it has, and which are changed copies."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from spcaccept.stats.samples import Bools

# How seldom a fresh sample may look like a copy by chance. A changed copy is only queried, so it may be less sure.
_CHANCE, _CHANCE_OF_CHANGED = 1e-4, 1e-3
# Fewer equal readings than this may well be a coincidence.
_FEW = 5


@dataclass(frozen=True)
class Match:
    """By position among the incoming readings.

    `known` are copies. `certain` are those that cannot be a coincidence, whatever the user says. `changed` maps
    a reading to the held one that it contradicts, or to None where it lies among copies but we cannot tell which.
    """

    known: Bools
    certain: Bools
    changed: dict[int, int | None]


def match(now: pd.DataFrame, before: pd.DataFrame) -> Match:
    """Both are in the same unit and have a value in every row."""
    return _by_serial(now, before) if _both_have("serial", now, before) else _by_order(now, before)


def repeats_a_run(now: pd.DataFrame, before: pd.DataFrame) -> bool:
    """Whether values recur in a way that measuring would not give, whatever their serials say."""
    return len(now) >= _FEW and bool(_shared_runs(now["value"].tolist(), before["value"].tolist())[0].any())


def _both_have(column: str, now: pd.DataFrame, before: pd.DataFrame) -> bool:
    return bool((now[column] != "").all() and (before[column] != "").all())


def _by_serial(now: pd.DataFrame, before: pd.DataFrame) -> Match:
    # Pieces may be numbered afresh in each subgroup or cavity.
    columns = ["serial", *(column for column in ("subgroup", "cavity") if _both_have(column, now, before))]
    mine, theirs = (list(zip(*(rows[c].tolist() for c in (*columns, "value")), strict=True)) for rows in (now, before))
    waiting: dict[tuple[object, ...], list[int]] = {}
    for position, reading in enumerate(theirs):
        waiting.setdefault(reading, []).append(position)
    known = np.array([bool(waiting.get(reading)) and waiting[reading].pop() >= 0 for reading in mine])
    unmatched: dict[tuple[object, ...], list[int]] = {}
    for reading, positions in waiting.items():
        unmatched.setdefault(reading[:-1], []).extend(positions)
    changed: dict[int, int | None] = {}
    for position in np.flatnonzero(~known).tolist():
        if rivals := unmatched.get(mine[position][:-1]):
            changed[position] = rivals.pop(0)
    # In a sample that was numbered afresh, a few readings match by chance.
    return Match(known, known & (known.sum() > len(changed)), changed)


def _by_order(now: pd.DataFrame, before: pd.DataFrame) -> Match:
    values, held = now["value"].tolist(), before["value"].tolist()
    samples = [np.arange(len(held)), *map(np.asarray, before.groupby("sample_id").indices.values())]
    alike = _chance_alike(before)
    for sample in samples:
        size = min(len(sample), len(values))
        same = np.array(values[:size]) == np.array(held)[sample[:size]]
        if size / 2 < same.sum() < size and special.bdtrc(same.sum() - 1, size, alike) < _CHANCE_OF_CHANGED:
            known = np.r_[same, np.zeros(len(values) - size, dtype=bool)]
            return Match(known, known, {int(i): int(sample[i]) for i in np.flatnonzero(~same)})

    runs, theirs = _shared_runs(values, held)
    whole = _whole_samples(values, [[held[i] for i in sample] for sample in samples])
    if whole.any():
        # Sorting the rows hides the runs, but many different values do not recur by chance.
        if runs.any() or len(set(np.array(values)[whole].tolist())) >= 2 * _FEW:
            return Match(whole | runs, whole | runs, {})
        minutes = (rows["measured_at"].str[:16] for rows in (now, before))
        later = _both_have("measured_at", now, before) and not next(minutes).isin(next(minutes)).any()
        return Match(runs if later and whole.sum() < _FEW else whole, runs, {})
    # A gauge may export its last so many readings, oldest or newest first.
    steps = np.diff(runs.astype(int))
    rolled = ((steps <= 0).all() and theirs[-1]) or ((steps >= 0).all() and theirs[0])
    return Match(runs, runs, dict.fromkeys(np.flatnonzero(~runs).tolist()) if runs.any() and not rolled else {})


def _chance_alike(rows: pd.DataFrame) -> float:
    """That two pieces of this lot read the same: as they have so far, or as a normal lot would on this gauge."""
    counts, spread = rows["value"].value_counts().to_numpy(), float(rows["value"].std(ddof=0))
    seen = float(np.sum(counts * (counts - 1))) / max(len(rows) * (len(rows) - 1), 1)
    return min(max(seen, rows["resolution"].min() / (2 * math.sqrt(math.pi) * spread)), 1.0) if spread else 1.0


def _whole_samples(values: list[float], samples: list[list[float]]) -> Bools:
    """The rows that repeat an entire earlier sample: in any order, or with more rows after or before."""
    place = np.arange(len(values))
    for sample in samples:
        size = len(sample)
        if _reordered(values, sample):
            return place >= 0
        if values[:size] == sample:
            return place < size
        if size >= _FEW and values[-size:] == sample:
            return place >= len(values) - size
    return place < 0


def _reordered(values: list[float], sample: list[float]) -> bool:
    if len(sample) != len(values) or (ordered := sorted(values)) != sorted(sample):
        return False
    # Two samples from a coarse gauge often hold the same values, so there the order must give the copy away.
    return 4 * len(set(values)) > len(values) or values == sample[::-1] or ordered in (values, values[::-1], sample)


def _shared_runs(values: list[float], held: list[float]) -> tuple[Bools, Bools]:
    """The rows on each side that lie in a common run too long for chance."""
    counts = np.array([*Counter(values + held).values()])
    alike = min(float(np.sum((counts / counts.sum()) ** 2)), 0.999)
    length = max(_FEW, math.ceil(math.log(_CHANCE / len(values) / len(held)) / math.log(alike)))
    # As text, since Python gives −1.0 and −2.0 the same hash.
    texts = (list(map(repr, values)), list(map(repr, held)))
    mine, theirs = ([hash(tuple(v[i : i + length])) for i in range(len(v) - length + 1)] for v in texts)
    if not mine or not theirs:
        return np.zeros(len(values), dtype=bool), np.zeros(len(held), dtype=bool)
    window = np.ones(length, dtype=int)
    return np.convolve(np.isin(mine, theirs), window) > 0, np.convolve(np.isin(theirs, mine), window) > 0
