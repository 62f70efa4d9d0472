import re
from decimal import Decimal

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from spcaccept import check

# Lengths are in braces, in gauge steps; {0} is the nominal.
CALLOUTS = st.sampled_from(
    [
        "{0} ±{40}",
        "{0} ±{60} <ST> I<={12}",
        "{0} <ST> I<={15} / Cpi>=1.33",
        "{0} <ST> I(w=0.056)<={6}",
        "{0} <ST> I(w=3)<={15}",
        "{0} <ST> δ<={10} / σ<={5}",
        "{0} ±{30} <ST> Ppk>=1.33 / Pp>=1.5",
        "{0} <ST> SM(3, {60}, δ<={12})",
    ]
)
LOT = st.builds(
    lambda centre, width, noise: [centre + round(width * x) for x in noise],
    st.integers(-20, 20),
    st.sampled_from([0, 0.7, 3, 10, 25]),
    st.lists(st.floats(-1, 1), min_size=1, max_size=25),
)
LOTS = st.lists(LOT, min_size=1, max_size=8)
HOW = st.fixed_dictionaries({"rule": st.sampled_from(["guarded", "estimate"]), "whole_lot": st.booleans()})


def judged(lots, callout, how, step="0.001", nominal=10_000, shuffle=None):
    step = Decimal(step)
    rows = [(f"L{i}", f"{(nominal + x) * step:f}") for i, lot in enumerate(lots) for x in lot]
    if shuffle:
        shuffle(rows)
    text = re.sub(r"\{(\d+)\}", lambda length: f"{(int(length[1]) or nominal) * step:f}", callout)
    return check(pd.DataFrame(rows, columns=["lot", "value"]), text, resolution=float(step), **how)


def verdicts(report):
    return {lot.lot: [lot.verdict, *(c.verdict for c in lot.characteristics[0].clauses)] for lot in report.lots}


@settings(max_examples=25)
@given(LOTS, CALLOUTS, HOW, st.randoms(), st.sampled_from(["1", "0.0254", "0.000001"]))
def test_row_order_unit_and_mirroring_change_no_verdict(lots, callout, how, random, step):
    expected = verdicts(judged(lots, callout, how))
    assert verdicts(judged(lots, callout, how, shuffle=random.shuffle)) == expected
    assert verdicts(judged(lots, callout, how, step=step)) == expected
    assert verdicts(judged([[-x for x in lot] for lot in lots], callout, how)) == expected


@settings(max_examples=50)
@given(LOTS, CALLOUTS, HOW, st.sampled_from([0.51, 0.8, 0.95, 0.9999]))
def test_a_lower_bound_is_never_above_its_upper(lots, callout, how, confidence):
    report = judged(lots, callout, {**how, "confidence": confidence})
    for lot in report.lots:
        result = lot.characteristics[0]
        for bounds in (*filter(None, result.statistics.values()), *result.clauses):
            assert None in (bounds.lower, bounds.upper) or bounds.lower <= bounds.upper
        assert not re.search(r"\b(nan|inf|None)\b", result.reason)


@settings(max_examples=25)
@given(LOTS, CALLOUTS, HOW)
def test_a_lot_is_judged_the_same_alone_as_among_others(lots, callout, how):
    alone, among = (judged(some, callout, how).to_frame().iloc[:1] for some in (lots[:1], lots))
    pd.testing.assert_frame_equal(alone, among, check_exact=True)


def test_mirroring_swaps_a_one_sided_callout():
    values = np.random.default_rng(0).normal(np.linspace(3, 9, 40)[:, None], 1, (40, 15)).round(2)
    table = pd.DataFrame({"lot": np.repeat(np.arange(40), 15), "value": values.ravel()})
    upper = verdicts(check(table, "<=10 <ST> Ppk>=1"))
    assert verdicts(check(table.assign(value=-table["value"]), ">=-10 <ST> Ppk>=1")) == upper
    assert {each[0] for each in upper.values()} == {"accept", "undecided", "reject"}
