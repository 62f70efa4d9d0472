import numpy as np
import pytest

from spcaccept import ChartOptions, InputError
from spcaccept.drift.baseline import stages_of
from spcaccept.drift.charts import control_charts
from spcaccept.drift.points import Points
from spcaccept.drift.rules import broken_rules


def charts(points, baseline, **options):
    return control_charts(points, stages_of(points, [np.arange(baseline)]), ChartOptions(**options))


@pytest.mark.parametrize(
    ("number", "z", "near_miss"),
    [
        (1, [0, -3.1], [0, -3]),
        (2, [0.1, 2] * 4 + [0.1], [0.1, 2] * 4 + [0]),
        (3, [1, 0.8, 0.4, 0, -0.5, -0.6], [1, 0.8, 0.4, 0.4, -0.5, -0.6]),
        (4, [0.5, -0.5] * 7, [-0.6, -0.5] + [0.5, -0.5] * 6),
        (5, [2.1, -1, 2.1], [2.1, 0, -2.1]),
        (6, [-1.1, -1.1, 2, -1.1, -1.1], [-1.1, -1.1, 1.1, 1.1, -1.1]),
        (7, [0.9, -0.9, 0] * 5, [0.9, -0.9, 0] * 4 + [1.1, 0, 0]),
        (8, [1.1, -1.1] * 4, [1.1] * 8),
    ],
)
def test_each_of_nelsons_rules_marks_the_lot_that_completes_its_pattern(number, z, near_miss):
    def marked(values):
        (flags,) = broken_rules(np.array(values, dtype=float), np.array(values, dtype=float), [number]).values()
        return np.flatnonzero(flags).tolist()

    assert marked(z) == marked([-value for value in z]) == [len(z) - 1]
    assert marked(near_miss) == []


def test_unequal_sizes_get_their_own_limits_from_a_weighted_sigma():
    # Tabled: d2 and d3 are 1.128 and 0.853 for 2, 2.326 and 0.864 for 5; c4 is 0.9869 for 20.
    points = Points.of([2, 5, 20, 1], [1, 2, 3, 9], [0.7, 1.1, 1.3, 0], [1, 3, 5, 0])
    weights = [(1.128 / 0.853) ** 2, (2.326 / 0.864) ** 2, 0.9869**2 / (1 - 0.9869**2)]
    sigma = np.average([1 / 1.128, 3 / 2.326, 1.3 / 0.9869], weights=weights)
    found = charts(points, 4)
    assert found["xbar"].centers[0] == pytest.approx((2 + 10 + 60 + 9) / 28)
    assert found["xbar"].ucl - found["xbar"].centers == pytest.approx(3 * sigma / np.sqrt([2, 5, 20, 1]), rel=1e-3)
    assert found["range"].centers[1] / found["range"].centers[0] == pytest.approx(2.326 / 1.128, rel=1e-3)
    # D4 for 5, and B3 and B4 for 20.
    assert found["range"].ucl[1] / found["range"].centers[1] == pytest.approx(2.114, abs=1e-3)
    assert [limit[2] / found["s"].centers[2] for limit in (found["s"].lcl, found["s"].ucl)] == pytest.approx(
        [0.510, 1.490], abs=1e-3
    )
    assert np.isnan([found[name].values[3] for name in ("range", "s")]).all()


def test_small_lots_among_large_ones_signal_no_more_often_than_they_should():
    random = np.random.default_rng(1)
    n = random.choice([1, 4, 100], 6000)
    s = np.sqrt(random.chisquare(np.maximum(n - 1, 1)) / np.maximum(n - 1, 1))
    points = Points.of(n, random.normal(0, np.sqrt(0.3**2 + 1 / n)), s, s * 2.059 / 0.9213)
    chart = charts(points, 3000)["individuals"]
    for size in (1, 4, 100):
        assert np.median(chart.ucl[n == size]) == pytest.approx(3 * np.sqrt(0.3**2 + 1 / size), rel=0.15, abs=0.2)


def test_a_baseline_without_spread_gives_no_limits_rather_than_limits_of_no_width():
    for lines in charts(Points.of(5, [0.1 + 0.2, 0.3, 0.3, 0.4], 0, 0), 3).values():
        assert np.isnan(lines.ucl).all()
        assert not lines.signals["beyond-limits"].any()


@pytest.mark.parametrize(
    "options",
    [{"rules": (9,)}, {"ewma_lambda": 0}, {"sigma": 0}, {"sigma": "wide"}, {"cusum_h": np.nan}, {"center": np.inf}],
)
def test_settings_that_would_silence_a_chart_are_refused(options):
    with pytest.raises(InputError):
        ChartOptions(**options)
