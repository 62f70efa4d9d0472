"""The p chart: the share of each lot's pieces that failed a check."""

from collections.abc import Sequence

import numpy as np

from spcaccept.drift.charts import Lines
from spcaccept.spec.domain import Floats, Ints


def p_chart(failed: Floats, n: Floats, baselines: Sequence[Ints]) -> Lines:
    """Three binomial sigmas about the pooled share of a baseline's lots, within 0 and 1.

    Each baseline governs from its first lot on, and the first also governs the lots before it.
    """
    share, centers = failed / n, np.full(len(n), np.nan)
    for number, members in enumerate(baselines):
        centers[members[0] if number else 0 :] = failed[members].sum() / n[members].sum()
    reach = 3 * np.sqrt(centers * (1 - centers) / n)
    lcl, ucl = np.maximum(centers - reach, 0), np.minimum(centers + reach, 1)
    return Lines(share, centers, lcl, ucl, {"beyond-limits": (share > ucl) | (share < lcl)})
