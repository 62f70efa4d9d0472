import statistics

import numpy as np
import pandas as pd
import pytest

from spcaccept import ReadOptions, check
from tests.helpers import CALLOUT, exactly, lot, only

SIZES = [10.004, 9.997, 10.001, 9.999]


def repeated(times=3, **columns):
    """Four pieces, each read several times to within 0.0001 and with its size as the mean."""
    rows = [
        (f"S{i}", round(size + 0.0001 * (trial - (times - 1) / 2), 5))
        for trial in range(times)
        for i, size in enumerate(SIZES)
    ]
    return pd.DataFrame(rows, columns=["serial", "value"]).assign(part="P", characteristic="bore", lot="L1", **columns)


def test_repeats_are_one_piece_whose_mean_is_judged():
    result = only(check(repeated(), CALLOUT))
    assert (result.n, result.readings, result.minimum, result.maximum) == (4, 12, 9.9969, 10.0041)
    assert result.mean == pytest.approx(statistics.mean(SIZES))
    assert result.statistics["sigma"].estimate == pytest.approx(statistics.stdev(SIZES))


def test_every_repeat_must_meet_the_limits():
    result = only(check(repeated(), "10 +0.004/-0.004"))
    assert (result.verdict, result.out_of_limits) == ("reject", 1)
    assert result.reason == "1 of 4 pieces is outside the limits: 10.0041 is over the upper limit of 10.004."


def test_a_lot_whose_pieces_were_each_read_twice_is_still_whole():
    assert only(check(repeated(2, lot_size=4), CALLOUT, whole_lot=True)).whole_lot


@pytest.mark.parametrize("column", ["cavity", "subgroup"])
def test_serials_start_again_in_each_cavity_and_subgroup(column):
    report = check(lot(serial=np.tile(range(10), 3), **{column: np.repeat([1, 2, 3], 10)}), CALLOUT)
    assert (only(report).n, report.verdict) == (30, "accept")


def test_repeats_that_scatter_like_pieces_are_asked_about():
    table = lot(serial=np.tile(range(10), 3))
    report = check(table, CALLOUT)
    assert (only(report).n, report.verdict, [hold.code for hold in report.lots[0].holds]) == (
        30,
        "undecided",
        ["repeats-scatter"],
    )
    for answer, n in (("different-pieces", 30), ("same-piece", 10)):
        report = check(table, CALLOUT, options=ReadOptions(repeats=answer))
        assert (only(report).n, report.verdict) == (n, "accept")


def test_serials_that_start_again_are_hardly_ever_averaged():
    """With 10 serials read twice, averaging takes F(9, 10) > 8, which has the chance 0.0016."""
    values = np.random.default_rng(0).normal(10, 0.002, 500 * 20).round(5)
    table = pd.DataFrame({"lot": np.repeat(range(500), 20), "serial": np.tile(range(10), 1000), "value": values})
    assert (check(table, CALLOUT).to_frame()["n"] == 10).sum() <= 4


def test_an_appended_sample_is_other_pieces_and_a_grown_file_is_not(db, write):
    db.set_spec("P", "bore", CALLOUT)
    pieces = repeated()
    db.import_data(write(pieces[:4]), open=True)
    assert only(db.import_data([write(pieces[:8], "b.csv"), write(pieces, "c.csv")]).judged).n == 4
    assert only(db.amend("L1", 10.0039, reading=5, reason="Misread")).n == 4
    other = pieces[:4].assign(value=exactly(4, 10, 0.002).round(5))
    assert only(db.import_data(other, append=True).judged).n == 8
    assert db.verify().ok


def test_a_file_that_amends_a_repeat_leaves_it_with_its_piece(db):
    pieces = repeated()
    db.import_data(pieces)
    pieces.loc[0, "value"] = 10.0042
    result = only(db.import_data(pieces, amend=True, reason="Misread").judged)
    assert (result.n, result.readings, result.maximum, db.verify().ok) == (4, 12, 10.0042, True)


def test_a_small_sample_claims_nothing_of_the_lot():
    assert only(check([10.0, 10.01, 9.99], "10 ±0.05")).reason == (
        "All 3 readings are inside the limits: these pieces conform, "
        "and the sample is too small to say more of the lot."
    )
    # 1 − 0.05^(1/59) is the textbook 5%.
    assert "at most 4.95% of the lot" in only(check(exactly(59, 10, 0.01), "10 ±0.05")).reason
