"""Which of a cell's incoming readings are copies of those that it has, and which are changed copies."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from spcaccept.formats.cells.vocabulary import PIECE_WORDS
from spcaccept.inspection.model.frames import Readings
from spcaccept.stats.samples import Bools

# How seldom a fresh sample may look like a copy by chance. A likely copy is queried or skipped with a warning,
# and the user can overrule that, so it may be less sure.
_CHANCE, _CHANCE_OF_LIKELY = 1e-4, 0.01
# Fewer equal readings than this may well be a coincidence.
_FEW = 5
_PIECE_NUMBER = rf"^(?:{'|'.join(word for word in PIECE_WORDS if len(word) > 2)})?[ #.]*0*([0-9]+)$"


@dataclass(frozen=True)
class Match:
    """By position among the incoming readings.

    `known` are copies. `certain` are those that cannot be a coincidence, whatever the user says. `changed` maps
    a reading to the stored one that it contradicts, or to None where it lies among copies but we cannot tell which.
    """

    known: Bools
    certain: Bools
    changed: dict[int, int | None]


def match(now: Readings, before: Readings) -> Match:
    """Compare the readings that come `now` with those `before`. All are in one unit, and have a value."""
    mine, theirs = ((rows["serial"] != "").to_numpy() for rows in (now, before))
    found = Match(np.zeros(len(now), dtype=bool), np.zeros(len(now), dtype=bool), {})

    def compare(how: Callable[[pd.DataFrame, pd.DataFrame], Match], rows: Bools, others: Bools) -> None:
        if rows.any() and others.any():
            here, there = np.flatnonzero(rows), np.flatnonzero(others)
            part = how(now.iloc[here], before.iloc[there])
            found.known[here], found.certain[here] = part.known, part.certain
            found.changed.update({int(here[i]): None if j is None else int(there[j]) for i, j in part.changed.items()})

    compare(_by_serial, mine, theirs)
    # What serials leave open is compared by order: with the readings that have none, or with all.
    rest = ~found.known & ~np.isin(np.arange(len(now)), list(found.changed))
    compare(_by_order, rest, ~theirs if mine.any() else np.ones(len(before), dtype=bool))
    return found


def serial_keys(serials: "pd.Series[str]") -> "pd.Series[str]":
    """001, 1 and Sample 1 are one piece."""
    return serials.str.lower().str.replace(_PIECE_NUMBER, r"\1", regex=True)


def repeats_a_run(now: Readings, before: Readings) -> bool:
    """Whether values recur in a way that measuring would not give, whatever their serials say."""
    return len(now) >= _FEW and bool(_shared_runs(now["value"].tolist(), before["value"].tolist())[0].any())


def _both_have(column: str, now: pd.DataFrame, before: pd.DataFrame) -> bool:
    return bool((now[column] != "").all() and (before[column] != "").all())


def _by_serial(now: pd.DataFrame, before: pd.DataFrame) -> Match:
    # Pieces may be numbered afresh in each subgroup or cavity.
    columns = ["serial", *(column for column in ("subgroup", "cavity") if _both_have(column, now, before))]
    now, before = (rows.assign(serial=serial_keys(rows["serial"])) for rows in (now, before))
    mine, theirs = (list(zip(*(rows[c].tolist() for c in (*columns, "value")), strict=True)) for rows in (now, before))
    waiting: dict[tuple[object, ...], list[int]] = {}
    for position, reading in enumerate(theirs):
        waiting.setdefault(reading, []).append(position)
    known = np.zeros(len(mine), dtype=bool)
    for position, reading in enumerate(mine):
        if waiting.get(reading):
            waiting[reading].pop()
            known[position] = True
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
    values, stored = now["value"].tolist(), before["value"].tolist()
    samples = [np.arange(len(stored)), *map(np.asarray, before.groupby("sample_id").indices.values())]
    # A file saved as shown, or in another unit, has its readings rounded.
    steps = sorted(float(rows["resolution"].min()) for rows in (now, before))
    rounding = 0.0 if math.isclose(*steps) else (steps[0] + steps[1]) / 2
    alike = _chance_alike(before, sum(steps) if rounding else steps[1])
    for sample in samples:
        size = min(len(sample), len(values))
        gaps = np.abs(np.array(values[:size]) - np.array(stored)[sample[:size]])
        same = gaps <= rounding
        chance = special.bdtrc(same.sum() - 1, size, alike)
        if same.sum() > max(size / 2, 1) and gaps.any() and chance < (_CHANCE_OF_LIKELY if size < 10 else _CHANCE):
            known = np.r_[same, np.zeros(len(values) - size, dtype=bool)]
            certain = known & (chance < _CHANCE or not same.all())
            return Match(known, certain, {int(i): int(sample[i]) for i in np.flatnonzero(~same)})

    runs, theirs = _shared_runs(values, stored)
    earlier = [[stored[i] for i in sample] for sample in samples]
    whole = _whole_samples(values, earlier, alike)
    if whole.any():
        # Sorting the rows hides the runs, but many different values do not recur by chance.
        grown = len(values) > len(stored) and values[: len(stored)] == stored
        if grown or runs.any() or len(set(np.array(values)[whole].tolist())) >= 2 * _FEW:
            return Match(whole | runs, whole | runs, {})
        minutes, stored_minutes = (rows["measured_at"].str[:16] for rows in (now, before))
        later = _both_have("measured_at", now, before) and not minutes.isin(stored_minutes).any()
        return Match(runs if later and whole.sum() < _FEW else whole, runs, {})
    if not runs.any():
        contained = (_contained(values, sample, alike) for sample in earlier)
        return Match(next((rows for rows in contained if rows.any()), runs), runs, {})
    # A gauge may export its last so many readings, oldest or newest first.
    edges = np.diff(runs.astype(int))
    rolled = ((edges <= 0).all() and theirs[-1]) or ((edges >= 0).all() and theirs[0])
    return Match(runs, runs, {} if rolled else dict.fromkeys(np.flatnonzero(~runs).tolist()))


def _chance_alike(rows: pd.DataFrame, step: float) -> float:
    """That two pieces of this lot read the same: as they have so far, or as a normal lot would on this gauge."""
    counts, spread = rows["value"].value_counts().to_numpy(), float(rows["value"].std(ddof=0))
    seen = float(np.sum(counts * (counts - 1))) / max(len(rows) * (len(rows) - 1), 1)
    return min(max(seen, step / (2 * math.sqrt(math.pi) * spread)), 1.0) if spread else 1.0


def _whole_samples(values: list[float], samples: list[list[float]], alike: float) -> Bools:
    """The rows that repeat an entire earlier sample: in any order, or with more rows after or before."""
    place = np.arange(len(values))
    for sample in samples:
        size = len(sample)
        if _reordered(values, sample):
            return place >= 0
        if values[:size] == sample:
            return place < size
        if (size >= _FEW or alike**size < _CHANCE_OF_LIKELY) and values[-size:] == sample:
            return place >= len(values) - size
    return place < 0


def _contained(values: list[float], sample: list[float], alike: float) -> Bools:
    """The rows that a sample of like size has too, where one holds all of the other: sorted, grown or cut."""
    fewer, more = sorted((len(values), len(sample)))
    left = Counter(sample)
    shared = np.zeros(len(values), dtype=bool)
    for position, value in enumerate(values):
        shared[position] = left[value] > 0
        left[value] -= 1
    chance = np.prod(1 - (1 - alike) ** np.arange(more - fewer + 1, more + 1))
    return shared & bool(shared.sum() == fewer >= max(3, more / 2) and chance < _CHANCE_OF_LIKELY)


def _reordered(values: list[float], sample: list[float]) -> bool:
    if len(sample) != len(values) or (ordered := sorted(values)) != sorted(sample):
        return False
    # Two samples from a coarse gauge often hold the same values, so there the order must give the copy away.
    return 4 * len(set(values)) > len(values) or values == sample[::-1] or ordered in (values, values[::-1], sample)


def _shared_runs(values: list[float], stored: list[float]) -> tuple[Bools, Bools]:
    """The rows on each side that lie in a common run too long for chance."""
    counts = np.array([*Counter(values + stored).values()])
    alike = min(float(np.sum((counts / counts.sum()) ** 2)), 0.999)
    length = max(_FEW, math.ceil(math.log(_CHANCE / len(values) / len(stored)) / math.log(alike)))
    # As text, since Python gives −1.0 and −2.0 the same hash.
    texts = (list(map(repr, values)), list(map(repr, stored)))
    mine, theirs = ([hash(tuple(v[i : i + length])) for i in range(len(v) - length + 1)] for v in texts)
    if not mine or not theirs:
        return np.zeros(len(values), dtype=bool), np.zeros(len(stored), dtype=bool)
    window = np.ones(length, dtype=int)
    return np.convolve(np.isin(mine, theirs), window) > 0, np.convolve(np.isin(theirs, mine), window) > 0
