"""The figures of docs/drift.md, on fewer runs. Each may differ from the manual's only by its sampling error."""

import numpy as np
import pytest
from scipy import stats

from benchmarks import drift
from benchmarks.drift import after_baseline, ramp


def assert_rate(share, trials, documented):
    """The count must lie in the central 99% of the binomial distribution that the manual's rate gives."""
    fewest, most = stats.binom.interval(0.99, trials, documented)
    assert fewest <= round(share * trials) <= most


@pytest.mark.parametrize(("sizes", "documented"), [((30,), 0.0061), ((1, 5, 30, 100), 0.0092)])
def test_a_stable_supplier_rarely_raises_an_alarm(sizes, documented):
    runs, lots_in_each = 60, 100
    assert_rate(drift.false_alarms(runs, sizes), runs * lots_in_each, documented)


def test_a_ramp_to_the_edge_in_30_lots_is_alarmed_by_lot_15_and_before_any_lot_fails():
    first, failed, count = drift.first_alarms(ramp(40), 100)
    assert_rate(np.mean(first <= 15), 100, 0.995)
    assert_rate(np.mean(first < failed), 100, 0.999)
    # The onset, and the last warning.
    assert np.median(count) == 2


def test_a_lasting_shift_that_is_tolerated_is_one_alarm():
    first, _, count = drift.first_alarms(np.full(40, 0.002), 100)
    assert_rate(np.mean(first <= 15), 100, 0.994)
    assert np.mean(count == 1) >= 0.8


@pytest.mark.parametrize(("offsets", "documented"), [(ramp(20), 0.881), (after_baseline(ramp(20)), 0.839)])
def test_the_forecasts_bounds_hold_the_true_exit(offsets, documented):
    held = drift.forecasts(offsets, 10, 150)[1]
    assert_rate(held, 150, documented)
    assert held >= 0.8


# The manual has no row for 40 lots, so they take the larger of its rates for 25 and for 100.
@pytest.mark.parametrize(("lots", "runs", "documented"), [(25, 500, 0.020), (40, 200, 0.022)])
def test_a_stable_series_rarely_gets_a_forecast(lots, runs, documented):
    assert_rate(drift.forecasts(np.zeros(lots), np.inf, runs)[0], runs, documented)


def test_later_lots_never_change_an_alarm():
    assert drift.changed_by_later_lots(2) == 0
