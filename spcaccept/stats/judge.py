"""From the summaries of many lots and one specification to everything that is reported of them."""

import json
import math
from collections.abc import Iterator
from itertools import compress, product
from typing import Any

import numpy as np
import pandas as pd

from spcaccept.spec.domain import clauses_of
from spcaccept.spec.specification import Specification
from spcaccept.stats.advice import pieces_to_decide
from spcaccept.stats.capability import LABELS, PARTS, statistics_of, within_quantities
from spcaccept.stats.flags import flags_of
from spcaccept.stats.methods import Evidence, LotReadings, method_for
from spcaccept.stats.reasons import Facts, Outcome, reason
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import (
    ACCEPT,
    NO_SPEC,
    REJECT,
    UNDECIDED,
    VERDICTS,
    decide,
    fewest_pieces,
)

# Stored with each verdict. Raise it with any change that could alter one.
METHOD_VERSION = 3
# Before this version, every reading counted as a piece.
COUNTS_PIECES_SINCE = 3


def judge(summary: pd.DataFrame, spec: Specification, readings: LotReadings) -> pd.DataFrame:
    """Judge rows of a method's summary of `readings`, which keep their index. The caller has added the columns:

    out_of_limits, resolution, lot_size (or NaN), whole (every piece was measured), is_open (more
    readings are due), earlier_looks (how often the lot was judged), and is_new (it has grown since). Also
    readings (how many the n pieces have), lowest and highest (of all of them, where minimum and maximum are of the
    pieces' means), and scattered (equal serials were not taken as one piece).
    """
    n, s, whole = (summary[name].to_numpy() for name in ("n", "s", "whole"))
    sigma = np.where(whole, np.where(n > 1, s, 0) * np.sqrt(1 - 1 / np.maximum(n, 1)), s)
    lots = Samples.of(n, summary["mean"], sigma, spec.resolution or summary["resolution"], whole)
    method, evidence = method_for(spec), Evidence(lots, summary, readings)
    waiting = summary["is_open"].to_numpy() & (n < (spec.sample_size or math.inf)) & spec.callout.judges

    # A lot measured whole has no more pieces to give.
    short = (n < fewest_pieces(spec)) & ~whole
    ranks_of_clauses = np.full(len(n), ACCEPT)
    outcomes = []
    for clause in clauses_of(spec.callout):
        statistic = method.bound(clause, evidence, spec)
        verdicts = np.where(waiting, UNDECIDED, decide(clause, statistic, spec.rule))
        ranks_of_clauses = np.maximum(ranks_of_clauses, verdicts)
        figures = zip(*(getattr(statistic, part).tolist() for part in PARTS), verdicts.tolist(), strict=True)
        outcomes.append([Outcome(clause, *row) for row in figures])
    ranks = np.maximum(ranks_of_clauses, np.where(short | waiting, UNDECIDED, ACCEPT))
    ranks = np.where(summary["out_of_limits"] > 0, REJECT, ranks) if spec.callout.judges else np.full(len(n), NO_SPEC)

    needed = np.where(ranks == UNDECIDED, float(fewest_pieces(spec)), np.nan)
    needed[whole | waiting] = np.nan
    doubtful = ~np.isnan(needed) & (n > 1) & (ranks_of_clauses == UNDECIDED)
    if method.is_normal:
        needed[doubtful] = np.maximum(needed[doubtful], pieces_to_decide(lots.take(doubtful), spec))
    else:
        needed[doubtful] = np.nan

    earlier = summary["earlier_looks"].to_numpy()
    looked = (ranks != NO_SPEC) & (n > 0) & ~waiting & (summary["is_new"].to_numpy() | (earlier == 0))
    flags = flags_of(summary, lots)
    sigma_within = np.where(flags["sorted"], np.nan, summary["sigma_within"])
    table: dict[str, Any] = {str(name): column.array for name, column in summary.items()} | {
        "verdict": pd.array(VERDICTS, dtype="str").take(ranks),
        "sigma_within": sigma_within,
        "within_estimator": summary["within_estimator"].where(~np.isnan(sigma_within)).array,
        "resolution": lots.resolution,
        "minimum": summary["lowest"].array,
        "maximum": summary["highest"].array,
        "waiting": waiting,
        "looks": earlier + looked,
        "pieces_needed": needed,
    }
    # Only the wording goes lot by lot.
    known = table | {"rank": ranks, "sigma": sigma, "coarse": lots.coarse}
    facts = map(Facts._make, zip(*(np.asarray(known[name]).tolist() for name in Facts._fields), strict=True))
    by_lot = [list(row) for row in zip(*outcomes, strict=True)] or [[]] * len(n)
    table["flags"] = [" ".join(compress(flags, row)) for row in np.transpose([*flags.values()]).tolist()]
    table["reason"] = [reason(spec, lot, its) for lot, its in zip(facts, by_lot, strict=True)]
    table["clauses"] = [f"[{', '.join(row)}]" for row in zip(*map(_records, outcomes), strict=True)] or ["[]"] * len(n)
    # Cp and Cpk rest on a sigma from ranges, which holds only for normal lots.
    within = within_quantities(lots, sigma_within, spec.confidence) if method.is_normal else None
    statistics = statistics_of(method.quantities(evidence, spec), within, spec.callout)
    for name, part in product(LABELS, PARTS):
        table[f"{name}_{part}"] = _finite(getattr(statistics[name], part)) if name in statistics else np.nan
    return pd.DataFrame(table, summary.index)


def _finite(values: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(values), values, np.nan)


def _records(outcomes: list[Outcome]) -> Iterator[str]:
    """One clause of each lot, as JSON. The encoder would take longer over each than its digits do."""
    clause = outcomes[0].clause
    start = json.dumps({"clause": clause.text, "limit": clause.limit}, ensure_ascii=False)[:-1]
    for _, *figures, rank in outcomes:
        estimate, lower, upper = [repr(figure) if math.isfinite(figure) else "null" for figure in figures]
        yield f'{start}, "estimate": {estimate}, "lower": {lower}, "upper": {upper}, "verdict": "{VERDICTS[rank]}"}}'
