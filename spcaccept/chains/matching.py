"""Put lots together, one of each part and each lot once, so that the worst assembly is as good as it can be."""

from collections.abc import Callable, Sequence

import numpy as np

from spcaccept.spec.domain import Floats, Ints

# From an array of lots' positions per part, which broadcast, to how good each combination is.
Score = Callable[[Sequence[Ints]], Floats]
_RESTARTS = 8


def best_pairs(scores: Floats) -> Ints:
    """A column for each row: exactly the highest least score, and of such pairings the one of highest ranks."""
    # It takes a fifth of a second to load, and every command on a database loads this module.
    from scipy.optimize import linear_sum_assignment

    levels, ranks = np.unique(scores, return_inverse=True)
    ranks = ranks.reshape(scores.shape)
    low, high = 0, len(levels) - 1
    while low < high:
        middle = (low + high + 1) // 2
        short = ranks < middle
        low, high = (low, middle - 1) if short[linear_sum_assignment(short)].any() else (middle, high)
    # A falling cost, steepest at the bottom, lifts the next worst too.
    cost = np.where(ranks >= low, -np.log1p(np.maximum(ranks - low, 0)), np.inf)
    return np.asarray(linear_sum_assignment(cost)[1])


def best_sets(counts: Sequence[int], score: Score) -> list[Ints]:
    """As many sets as the scarcest part has lots. Exact for two parts.

    With more, each part's lots are dealt again in turn, with the others' held, until that gains nothing.
    """
    sets, random = min(counts), np.random.RandomState(0)
    scarcest = counts.index(sets)
    best: tuple[list[float], list[Ints]] = ([], [])
    for _ in range(_RESTARTS if len(counts) > 2 else 1):
        chosen = [random.permutation(count)[:sets] for count in counts]
        standing: list[float] = []
        while True:
            trial = list(chosen)
            for part, count in enumerate(counts):
                if part != scarcest or len(counts) > 2:
                    lots = [np.arange(count)[None, :] if i == part else held[:, None] for i, held in enumerate(trial)]
                    trial[part] = best_pairs(np.broadcast_to(score(lots), (sets, count)))
            reached = sorted(np.broadcast_to(score(trial), sets).tolist())
            if reached <= standing:
                break
            chosen, standing = trial, reached
            if len(counts) <= 2:
                break
        if standing > best[0]:
            best = standing, chosen
    return best[1]
