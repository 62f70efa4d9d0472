import numpy as np
import pandas as pd
import pytest

from spcaccept import Database, InputError, check
from tests.helpers import CALLOUT, codes, lot, only

PIECES = lot(60).round(4)
NUMBERED = PIECES.assign(serial=range(60))


def changed(table, row):
    return table.assign(value=np.where(table.index == row, 10.0123, table["value"]))


@pytest.fixture(params=["import", "check"])
def both(request, write):
    """Two files for one lot, imported in turn or checked together."""

    def judge(first, second, **how):
        files = [write(first, "first.csv"), write(second.to_csv(index=False, sep=";"), "second.csv")]
        if request.param == "check":
            return check(files, CALLOUT, **how)
        Database().set_spec("P", "bore", CALLOUT)
        Database().import_data(files[0])
        return Database().import_data(files[1], **how).judged

    return judge


@pytest.mark.parametrize(
    ("first", "second", "n"),
    [
        pytest.param(PIECES[:30], PIECES[:30], 30, id="saved again"),
        pytest.param(PIECES[:30], PIECES[:30].sort_values("value"), 30, id="sorted"),
        pytest.param(PIECES[:2], PIECES[:3], 3, id="grown by one"),
        pytest.param(PIECES[:30], PIECES[:45], 45, id="grown"),
        pytest.param(PIECES[:30][::-1], PIECES[:45][::-1], 45, id="grown, newest first"),
        pytest.param(PIECES[:30], PIECES[15:45], 45, id="the last thirty"),
        pytest.param(PIECES[:30], PIECES[5:20], 30, id="an excerpt"),
        pytest.param(PIECES[:30], PIECES[30:], 60, id="a second sample"),
        pytest.param(PIECES[:30], PIECES[7:8], 31, id="one more piece that reads like another"),
        pytest.param(NUMBERED[:30], NUMBERED[27:40][::-1], 40, id="overlapping serials"),
        pytest.param(NUMBERED[:1], NUMBERED[:1].assign(serial=9), 2, id="another serial, the same value"),
        pytest.param(
            PIECES[:1].assign(measured_at="2026-01-01 10:00"),
            PIECES[:1].assign(measured_at="2026-01-01 10:05"),
            2,
            id="another time, the same value",
        ),
    ],
)
def test_each_reading_counts_once(both, first, second, n):
    report = both(first, second)
    assert only(report).n == n
    warned = {"repeated-readings", "already-imported"} & set(codes(report))
    assert bool(warned) == (n < len(first) + len(second))


@pytest.mark.parametrize("table", [PIECES[:30], NUMBERED[:30]], ids=["by order", "by serial"])
@pytest.mark.parametrize("row", [0, 12, 29])
def test_a_copy_with_one_value_changed_is_refused(both, table, row):
    with pytest.raises(InputError, match=rf"second.csv, line {row + 2}: .*--append"):
        both(table, changed(table, row))


@pytest.mark.parametrize(
    ("first", "second", "n"),
    [
        pytest.param(NUMBERED[:30], changed(NUMBERED[:30], 3), 31, id="only the changed one"),
        pytest.param(NUMBERED[:30], PIECES[30:].assign(serial=range(30)), 60, id="numbered afresh"),
        pytest.param(PIECES[:1], PIECES[:1], 2, id="a coincidence"),
        pytest.param(PIECES[:30], PIECES[:30], 30, id="never a plain copy"),
    ],
)
def test_append_settles_what_is_in_doubt(both, first, second, n):
    assert only(both(first, second, append=True)).n == n


def test_fresh_samples_from_a_coarse_gauge_are_not_taken_for_copies(write):
    random = np.random.default_rng(0)
    samples = [
        pd.DataFrame({"lot": np.repeat(range(200), 30), "value": random.normal(10, 0.7, 6000).round()}) for _ in "ab"
    ]
    report = check([write(sample, f"{i}.csv") for i, sample in enumerate(samples)], "10 ±5")
    assert set(report.to_frame()["n"]) == {60}
