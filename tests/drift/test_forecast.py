import numpy as np
import pytest
from scipy import optimize, stats

from spcaccept import Specification, parse_callout
from spcaccept.drift.correction import move_for
from spcaccept.drift.forecast import outlook
from spcaccept.drift.points import Points
from spcaccept.drift.process import Process
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import ACCEPT, judge_population
from tests.helpers import exactly, wobble

# So many readings that s is sigma.
MANY = 100_000


def seen(means, callout="0 <ST> I<=0.0064", s=0.002, n=MANY, recorded=()):
    process, spec = Process.behind(Points.of(n, means, s), recorded), Specification(parse_callout(callout))
    found = outlook(process, spec)
    return found, move_for(process, found, spec)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    ("callout", "edge"),
    [
        ("0 <ST> I<=0.0064", np.sqrt(0.0064**2 - 0.002**2)),
        ("0 <ST> I<=0.008 / Cpi>=1.25", np.sqrt(0.0064**2 - 0.002**2)),
        ("0 <ST> I(w=0.056)<=0.0032", np.sqrt((0.0032**2 - 0.002**2) / 0.056)),
        ("0 ±0.03 <ST> δ<=0.012 / σ<=0.003", 0.012),
        ("0 ±0.02 <ST> Ppk>=1.33", 0.02 - 3 * 1.33 * 0.002),
        ("0 ±0.02 <ST> Ppk>=0.8", 0.02 - 3 * 0.8 * 0.002),
        ("0 <ST> SM(4, 0.06, δ<=0.013)", (0.06 - 3 * 2 * 0.002) / 4),
        # Here the pieces fail first.
        ("0 ±0.02", 0.014),
        ("0 ±0.02 <ST> Pp>=1.33", 0.014),
        ("0 ±0.015 <ST> δ<=0.012", 0.009),
    ],
)
def test_the_exit_is_where_the_line_meets_each_kind_of_edge(callout, edge, way):
    found, _ = seen(way * 0.0003 * np.arange(12), callout)
    assert found.lots[0] == pytest.approx(edge / 0.0003 - 11, abs=0.02)
    assert found.slope[0] == pytest.approx(way * 0.0003, rel=1e-3)


def test_one_limit_is_left_only_by_heading_for_it():
    means = 0.02 + 0.001 * np.arange(12)
    found, move = seen(means, "<=0.05 <ST> Ppk>=1.33")
    assert found.lots[0] == pytest.approx(0.05 / 0.001 - 3 * 1.33 * 2 - 31, abs=0.02)
    assert move.aim == pytest.approx(0.02)
    for callout in (">=0 <ST> Ppk>=1.33", "0.02", "0.02 <ST> σ<=0.003"):
        assert seen(means, callout)[0].lots is None
    assert seen(means, ">=0 <ST> Ppk>=1.33")[1] is None


def test_a_rising_sigma_leaves_a_domain_that_no_offset_can():
    found, move = seen(np.zeros(15), "0 <ST> σ<=0.005", s=0.002 + 0.0001 * np.arange(15), n=200)
    assert found.lots[1] < 16 < 1.15 * found.lots[2]
    assert (found.trend, found.limited_by, move) == (0, "σ<=0.005", None)


def test_on_a_plain_line_the_bounds_are_fiellers():
    lots, means = np.arange(20), 0.001 * np.arange(20) + wobble(20, 0.0005)
    line = stats.linregress(lots, means)
    noise = line.stderr * np.sqrt(((lots - 9.5) ** 2).sum())

    def band(lot, side):
        error = noise * np.sqrt(1 / 20 + (lot - 9.5) ** 2 / ((lots - 9.5) ** 2).sum())
        return line.intercept + line.slope * lot + side * stats.t.ppf(0.95, 18) * error - 0.05

    found, _ = seen(means, "0 <ST> δ<=0.05")
    assert found.lots == pytest.approx(
        [optimize.brentq(band, 19, 99, args=(side,)) - 19 for side in (0, 1, -1)], abs=0.2
    )


def test_the_slope_without_a_trend_is_the_regressions():
    means = exactly(30, 0, 0.001, seed=3)
    line, reach = stats.linregress(np.arange(30), means), stats.t.ppf(0.95, 28)
    found, move = seen(means)
    assert found.slope == pytest.approx([line.slope + side * reach * line.stderr for side in (0, -1, 1)], abs=3e-7)
    assert (found.lots, move) == (None, None)


def test_only_the_lots_since_wear_began_give_its_rate():
    found, _ = seen(np.r_[np.zeros(40), 0.0004 * np.arange(1, 11)] + wobble(50, 0.0001))
    assert (found.since, found.trend) == (pytest.approx(40, abs=1), pytest.approx(0.0004, rel=0.1))


@pytest.mark.parametrize("after", [1, 2, 8])
def test_a_sawtooth_is_followed_from_the_first_lot_after_a_reset(after):
    tooth = -0.005 + 0.0008 * np.arange(13)
    found, _ = seen(np.r_[tooth, tooth, tooth[:after]] + wobble(26 + after, 0.0002))
    assert (found.since, found.borrowed) == (26, True)
    assert found.lots[1] < (0.00608 - tooth[after - 1]) / 0.0008 < found.lots[2] < 30


def test_a_new_tool_that_does_not_wear_ends_the_forecast():
    assert seen(np.r_[0.0004 * np.arange(13), np.zeros(10)] + wobble(23, 0.0002))[0].lots is None


def test_a_recorded_change_cuts_the_run_even_where_nothing_jumps():
    means = np.r_[0.0004 * np.arange(10), 0.0036 - 0.0002 * np.arange(6)]
    found, _ = seen(means, recorded={10})
    assert (found.since, found.trend) == (10, pytest.approx(-0.0002, rel=0.02))


def test_one_stray_lot_does_not_end_the_run():
    means = 0.0002 * np.arange(20) + wobble(20, 0.0002)
    means[16] -= 0.01
    found, _ = seen(means)
    assert (found.since, found.lots[0]) == (0, pytest.approx(11.4, abs=1))


def test_a_step_is_no_trend_and_is_corrected_to_the_target():
    found, move = seen(np.r_[np.zeros(20), np.full(10, 0.004)] + wobble(30, 0.0005))
    assert (found.lots, found.since, found.mean, move.aim) == (None, 20, pytest.approx(0.004, abs=1e-4), 0)


def test_under_wear_the_aim_is_the_far_side_of_where_lots_are_still_accepted():
    found, move = seen(0.0003 * np.arange(15) + wobble(15, 0.0003), n=30)
    spec = Specification(parse_callout("0 <ST> I<=0.0064"))
    at_aim, further = judge_population(Samples.of(30, [move.aim - 0.0005, move.aim - 0.001], 0.002), spec)
    assert at_aim == ACCEPT != further
    assert move.lots == pytest.approx((0.00608 - move.aim) / 0.0003, rel=0.06)
    assert 0 < found.doubt < found.lots[0]


def test_a_fresh_step_that_may_be_a_trend_is_centred_and_not_mirrored():
    step = np.r_[np.zeros(30), np.full(3, 0.004)]
    moves = [seen(step + exactly(33, 0, 0.001, seed), "0 ±0.021", n=30)[1] for seed in range(40)]
    assert sum(move is not None and move.aim != 0 for move in moves) <= 2


@pytest.mark.parametrize("place", [2, 9, 22])
def test_one_wild_reading_moves_neither_the_mean_nor_the_correction(place):
    wild = np.arange(40) == place
    found, move = seen(wobble(40) - wild / 3, s=np.where(wild, 1.8, 0.002), n=30)
    assert (found.mean, found.inside, move) == (pytest.approx(0, abs=2e-4), True, None)


def test_with_one_limit_the_aim_is_the_level_before_the_jump_and_never_below_zero():
    assert seen(np.repeat([0.01, 0.06], [20, 3]), "<=0.05")[1].aim == pytest.approx(0.01)
    found, move = seen(np.full(9, 0.03), "<=0.05", s=0.019)
    assert (found.inside, move) == (False, None)


def test_single_readings_that_scatter_more_of_late_have_the_larger_sigma():
    readings = np.r_[exactly(200, 0, 0.002), exactly(25, 0, 0.0065)]
    assert seen(readings, "0 ±0.021", n=1)[0].sigma == pytest.approx(0.0065, rel=0.3)


def test_a_process_that_is_out_has_no_lots_left():
    found, move = seen(0.0005 * np.arange(16))
    assert (found.inside, found.lots, move.enough) == (False, (0, 0, 0), True)
    found, move = seen(np.full(9, 0.003), s=0.007)
    assert (found.inside, move.aim, move.enough) == (False, 0, False)


def test_lots_of_one_reading_take_sigma_from_their_scatter():
    means = 0.0002 * np.arange(40) + exactly(40, 0, 0.001)
    assert seen(means, "0 ±0.02", n=1)[0].sigma == pytest.approx(0.001, rel=0.05)
