"""Tell new readings from those that a lot already has. Counting one twice would falsely narrow the bounds."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.inspection.judging import CELL, keys_of
from spcaccept.stats.digits import plain
from spcaccept.stats.flags import disagree
from spcaccept.stats.samples import Bools, Samples

# How seldom a fresh sample may look like a copy by chance.
_CHANCE = 1e-4
# Fewer equal readings than this may well be a coincidence.
_FEW = 5


@dataclass(frozen=True)
class Sifted:
    """`fresh` holds the rows to add. `retold` names the lots of which the file repeats something."""

    fresh: pd.DataFrame
    retold: frozenset[int]
    notices: list[Notice]


def sift(file: str, new: pd.DataFrame, held: pd.DataFrame, *, append: bool) -> Sifted:
    """Both tables have lot_id, and `held` has sample_id. With `append`, doubtful readings count as new."""
    known = np.zeros(len(new), dtype=bool)
    overlap = np.flatnonzero(keys_of(new).isin(keys_of(held)))
    earlier = held.groupby(CELL).indices
    strangers = []
    # Only cells that come a second time are walked.
    for key, positions in new.iloc[overlap].groupby(CELL, sort=False).indices.items():
        rows = overlap[positions]
        measured = rows[~np.isnan(new["value"].to_numpy()[rows])]
        now, before = new.iloc[measured], held.iloc[earlier[key]].dropna(subset="value")
        if len(now) and len(before):
            known[measured] = _known(file, now, before, append)
            if _disagree(now[~known[measured]], before):
                strangers.append(f"{now['lot'].iloc[0]} {now['characteristic'].iloc[0]}".strip())
        if known[measured].all():
            known[rows] = True

    notices = []
    repeated = new[known & new["value"].notna()]
    if len(repeated):
        message = (
            f"{file}: skipped {counted(len(repeated), 'reading')} that lot {some(repeated['lot'].unique())} already "
            "has. If a few new pieces merely read the same as earlier ones, give --append."
        )
        notices.append(Notice("repeated-readings", message))
    if strangers:
        message = (
            f"{file}: the new sample of lot {some(strangers)} disagrees with the earlier one in mean or spread. "
            "Check that it is not another delivery."
        )
        notices.append(Notice("samples-disagree", message))
    return Sifted(new[~known], frozenset(repeated["lot_id"].tolist()), notices)


def _known(file: str, now: pd.DataFrame, before: pd.DataFrame, append: bool) -> Bools:
    if _both_have("serial", now, before):
        return _known_by_serial(file, now, before, append)
    values, held = now["value"].tolist(), before["value"].tolist()
    runs, theirs = _shared_runs(values, held)
    whole = _whole_samples(values, [held, *(sample.tolist() for _, sample in before.groupby("sample_id")["value"])])
    if whole.any():
        # Sorting the rows hides the runs, but many different values do not recur by chance.
        certain = runs.any() or len(set(np.array(values)[whole].tolist())) >= 2 * _FEW
        later = _both_have("measured_at", now, before) and not (
            now["measured_at"].str[:16].isin(before["measured_at"].str[:16]).any()
        )
        return whole if certain or not (append or (later and whole.sum() < _FEW)) else runs
    # A gauge may export its last so many readings, oldest or newest first.
    steps = np.diff(runs.astype(int))
    rolled = ((steps <= 0).all() and theirs[-1]) or ((steps >= 0).all() and theirs[0])
    if runs.any() and not (runs.all() or rolled or append):
        first = now.iloc[int(np.argmin(runs))]
        raise InputError(
            f"{file}, line {first['line']}: this looks like a changed copy of readings that lot {first['lot']} "
            f"already has ({runs.sum()} of {len(runs)} are the same). If the others are more pieces, give --append."
        )
    return runs


def _both_have(column: str, now: pd.DataFrame, before: pd.DataFrame) -> bool:
    return bool((now[column] != "").all() and (before[column] != "").all())


def _known_by_serial(file: str, now: pd.DataFrame, before: pd.DataFrame, append: bool) -> Bools:
    # Pieces may be numbered afresh in each subgroup or cavity.
    piece = ["serial", *(column for column in ("subgroup", "cavity") if _both_have(column, now, before))]
    mine, theirs = (
        pd.MultiIndex.from_frame(rows[[*piece, "value"]].assign(nth=rows.groupby([*piece, "value"]).cumcount()))
        for rows in (now, before)
    )
    known = np.asarray(mine.isin(theirs))
    clashes = now[~known].merge(before[~theirs.isin(mine)], on=piece, suffixes=("", "_held"))
    if len(clashes) and not append:
        first = clashes.iloc[0]
        raise InputError(
            f"{file}, line {first['line']}: serial {first['serial']!r} of lot {first['lot']} already has the reading "
            f"{plain(first['value_held'])}, not {plain(first['value'])}. If these are other pieces, give --append."
        )
    # In a sample that was numbered afresh, a few readings match by chance.
    return known & (clashes.empty or known.mean() > 0.5)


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
    ordered = sorted(values)
    if len(sample) != len(values) or ordered != sorted(sample):
        return False
    # Two samples from a coarse gauge often hold the same values, so there the order must give the copy away.
    return 4 * len(set(values)) > len(values) or values == sample[::-1] or ordered in (values, values[::-1], sample)


def _shared_runs(values: list[float], held: list[float]) -> tuple[Bools, Bools]:
    """The rows on each side that lie in a common run too long for chance."""
    counts = np.array([*Counter(values + held).values()])
    alike = min(float(np.sum((counts / counts.sum()) ** 2)), 0.999)
    length = max(_FEW, math.ceil(math.log(_CHANCE / len(values) / len(held)) / math.log(alike)))
    mine, theirs = ([hash(tuple(v[i : i + length])) for i in range(len(v) - length + 1)] for v in (values, held))
    if not mine or not theirs:
        return np.zeros(len(values), dtype=bool), np.zeros(len(held), dtype=bool)
    window = np.ones(length, dtype=int)
    return np.convolve(np.isin(mine, theirs), window) > 0, np.convolve(np.isin(theirs, mine), window) > 0


def _disagree(now: pd.DataFrame, before: pd.DataFrame) -> bool:
    if min(len(now), len(before)) < 2 or now["unit"].iloc[0] != before["unit"].iloc[0]:
        return False
    samples = (
        Samples.of(len(rows), rows["value"].mean(), rows["value"].std(), rows["resolution"].min())
        for rows in (now, before)
    )
    return bool(disagree(*samples)[0])
