import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcaccept import Specification, parse_callout
from spcaccept.drift.alarms import onsets_of
from spcaccept.drift.baseline import stages_of
from spcaccept.drift.correction import move_for
from spcaccept.drift.forecast import outlook
from spcaccept.drift.points import Points
from spcaccept.drift.process import Process
from spcaccept.drift.room import Room
from tests.helpers import wobble

WIDE, TIGHT = "0 <ST> I<=0.05", "0 <ST> I<=0.0064"


def onsets(after, callout=WIDE, s=0.002, n=30, baseline=25, recorded=(), noise=0.001, first=None):
    means = np.r_[np.zeros(baseline), after]
    points = Points.of(n, means + wobble(len(means), noise), s, np.multiply(s, 4), 1e-5)
    stages = stages_of(points, [np.arange(first or baseline)])
    return onsets_of(Process.behind(points, recorded), stages, Room.of(parse_callout(callout)))


def told(*arguments, **options):
    return [(o.kind, o.subject, o.since, o.standing) for o in onsets(*arguments, **options)]


def test_a_shift_is_told_once_and_again_if_it_comes_back_after_being_put_right():
    first, second = onsets(np.repeat([0.008, 0, 0.008], 15))
    assert (first.at, first.now) == (25, pytest.approx(0.008, abs=0.0015))
    assert 40 <= first.until <= 42
    assert (second.since, second.until) == (55, None)


def test_a_second_shift_on_top_of_the_first_is_told():
    assert told(np.repeat([-0.008, -0.018], 10)) == [("shift", "down", 25, "inside"), ("shift", "down", 35, "inside")]


def test_so_is_one_back_towards_a_baseline_that_is_far_away():
    *_, second = onsets(np.repeat([0.04, 0.036], [20, 6]), "0.04 <ST> I<=0.05")
    assert (second.subject, second.since, second.usual - second.now) == ("down", 45, pytest.approx(0.004, abs=0.001))


def test_a_wild_lot_in_the_baseline_hides_no_later_change():
    wild = np.arange(40) == 10
    means = np.r_[np.zeros(25), np.full(15, 0.004)] + 3 * wild
    found = onsets(means, baseline=0, first=25, s=np.where(wild, 17, np.repeat([0.002, 0.004], [33, 7])))
    assert [(o.kind, o.since) for o in found] == [("spread", 10), ("shift", 25), ("spread", 33)]
    assert found[-1].now == pytest.approx(0.004, rel=0.1)


def test_a_stray_lot_does_not_mask_a_change_that_follows_it():
    s = np.r_[np.full(25, 0.002), 0.02, 0.002, np.full(5, 0.01)]
    assert [(kind, since) for kind, _, since, _ in told(np.zeros(7), s=s)] == [("spread", 25), ("spread", 27)]


def test_a_process_that_was_never_inside_is_told_once():
    assert told(np.full(40, 0.009), TIGHT, baseline=0, first=25) == [("limit", "up", 0, "outside")]


def test_a_trend_on_top_of_a_shift_is_told():
    found = onsets(0.008 + np.r_[np.zeros(25), 0.0005 * np.arange(25)])
    assert [(o.kind, abs(o.since - since) <= 3) for o, since in zip(found, (25, 50), strict=True)] == [
        ("shift", True),
        ("trend", True),
    ]


def test_a_tolerated_trend_gets_one_last_warning_while_it_is_still_inside():
    first, last = onsets(0.0002 * np.arange(1, 100), TIGHT, noise=0.0004)
    assert (first.standing, last.kind, last.standing) == ("inside", "limit", "leaving")
    assert 3 <= 24 + 0.00608 / 0.0002 - last.at <= 9


def test_a_wider_spread_is_told_as_such_and_a_narrower_one_is_not():
    (found,) = onsets(np.zeros(20), s=np.repeat([0.002, 0.004], [25, 20]))
    assert (found.kind, found.since, found.now / found.usual) == ("spread", 25, pytest.approx(2, rel=0.01))
    assert told(np.zeros(20), s=np.repeat([0.002, 0.001], [25, 20])) == []


def test_single_readings_that_begin_to_scatter_do_not_alarm_at_every_swing():
    found = told(wobble(60, 0.01), n=1)
    assert [kind for kind, *_ in found] == ["shift", "shift", "spread"]


def test_wear_and_its_resets_give_one_alarm_a_tool():
    tooth = -0.005 + 0.0008 * np.arange(13)
    found = onsets(np.tile(tooth, 4), TIGHT, baseline=0, noise=0.0002)
    assert [(o.kind, o.since, o.standing) for o in found] == [("trend", lot, "leaving") for lot in (0, 13, 26, 39)]


def test_a_reset_that_overshoots_the_domain_is_told():
    *_, last = onsets(np.r_[0.0004 * np.arange(12), np.full(3, -0.008)], TIGHT, noise=0.0003)
    assert (last.at, last.subject, last.standing) == (37, "down", "outside")


def test_a_jump_out_of_the_domain_needs_no_baseline():
    assert told(np.repeat([0, 0.009], 8), TIGHT, baseline=0, noise=0.0003) == [("shift", "up", 8, "outside")]


def test_an_adjustment_that_did_not_cure_a_shift_is_told():
    assert [since for _, _, since, _ in told(np.full(12, 0.008), recorded={31})] == [25, 31]


def test_a_coarse_gauge_may_flicker_by_a_step_but_not_move_by_three():
    def kinds(mean):
        points = Points.of(5, np.r_[np.full(25, 10.0), mean], 0, 0, 0.01)
        return [o.kind for o in onsets_of(Process.behind(points), stages_of(points, [np.arange(25)]), Room(()))]

    assert (kinds([10.01, 10, 10, 9.99]), kinds([10.03])) == ([], ["shift"])


LOT = st.tuples(
    st.sampled_from([1, 2, 30]), st.sampled_from([0, 0, 1e-3, -2e-3, 0.05, 1e6]), st.sampled_from([0, 2e-3, 9])
)
CALLOUTS = [TIGHT, "0", "<=0.01", ">=-1 <ST> Ppk>=1.33", "0 ±0.02 <ST> Pp>=1", "0 <ST> SM(2, 0.03, δ<=0.01)"]


@settings(max_examples=120)
@given(st.lists(LOT, min_size=3, max_size=30), st.sampled_from(CALLOUTS), st.sets(st.integers(1, 29), max_size=3))
def test_any_series_has_finite_figures_and_alarms_that_later_lots_leave_alone(lots, callout, recorded):
    spec, (n, means, s) = Specification(parse_callout(callout)), np.array(lots).T
    points = Points.of(n, means, s, 2 * s, 1e-4)

    def until(count):
        process = Process.behind(points.take(slice(count)), {lot for lot in recorded if lot < count})
        stages = stages_of(process.points, [np.arange(5)] if count >= 5 else [])
        return process, onsets_of(process, stages, Room.of(spec.callout))

    process, found = until(len(lots))
    assert all(o.since <= o.at and np.isfinite([o.now, o.slope]).all() for o in found)
    assert [(o.at, o.kind) for o in until(len(lots) - 1)[1]] == [(o.at, o.kind) for o in found if o.at < len(lots) - 1]
    seen = outlook(process, spec)
    move = move_for(process, seen, spec)
    assert np.isfinite([seen.mean, seen.sigma, move.aim if move else 0]).all()
    assert seen.lots is None or 0 <= seen.lots[1] <= seen.lots[0] <= seen.lots[2]
