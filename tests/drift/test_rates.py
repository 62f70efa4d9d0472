"""The figures of docs/drift.md, on fewer runs."""

import numpy as np
import pytest

from benchmarks import drift
from benchmarks.drift import after_baseline, ramp


@pytest.mark.parametrize("sizes", [(30,), (1, 5, 30, 100)])
def test_a_stable_supplier_raises_an_alarm_on_at_most_two_lots_in_a_hundred(sizes):
    assert 0 < drift.false_alarms(60, sizes) <= 0.02


def test_a_ramp_to_the_edge_in_30_lots_is_alarmed_by_lot_15_and_before_any_lot_fails():
    first, failed, count = drift.first_alarms(ramp(40), 100)
    assert np.mean(first <= 15) >= 0.9
    assert np.mean(first < failed) >= 0.98
    # The onset, and the last warning.
    assert np.median(count) == 2


def test_a_lasting_shift_that_is_tolerated_is_one_alarm():
    assert np.mean(drift.first_alarms(np.full(40, 0.002), 100)[2] == 1) >= 0.8


@pytest.mark.parametrize("offsets", [ramp(20), after_baseline(ramp(20))])
def test_the_forecasts_bounds_hold_the_true_exit(offsets):
    assert drift.forecasts(offsets, 10, 150)[1] >= 0.8


def test_a_stable_series_rarely_gets_a_forecast():
    assert drift.forecasts(np.zeros(40), np.inf, 200)[0] <= 0.06


def test_later_lots_never_change_an_alarm():
    assert drift.changed_by_later_lots(2) == 0
