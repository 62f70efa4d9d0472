from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import sqlalchemy as sa

from spcaccept import Database, InputError
from tests.helpers import codes, connect, dump, lots_at, wobble
from tests.store.dumps import restored

CALLOUT = "10 ±0.03 <ST> I<=0.0064"
SHIFT = np.r_[wobble(25, 0.0005), np.full(5, 0.004)]
WEAR = 0.0003 * np.arange(12)


@pytest.fixture
def plant():
    db = Database(by="Ana")
    db.set_spec("P", "bore", CALLOUT, unit="mm")
    return db


def one(db, **how):
    (series,) = db.drift("P", "bore", **how).series
    return series


def test_an_alarm_is_raised_once_says_what_an_operator_needs_and_is_signed_once(db):
    db.set_spec("P", "bore", CALLOUT, unit="mm")
    assert db.import_data(lots_at(SHIFT[:25])).judged.alarms == ()
    (alarm,) = db.import_data(lots_at(SHIFT[25], first=26)).judged.alarms
    assert alarm.message == (
        "The mean moved up by 0.004 mm, to 10.0040 mm, at about lot L26 (2026-06-25). The callout still tolerates it."
    )
    assert db.import_data(lots_at(SHIFT)).judged.alarms == ()
    assert (one(db).alarms, one(db).status) == ((alarm,), "alarm")

    (signed,) = db.acknowledge("P", reason="new fixture")
    assert replace(signed, acknowledged=None) == alarm
    assert (signed.acknowledged.by, signed.acknowledged.reason) == ("Inspector", "new fixture")
    assert (db.acknowledge("P"), one(db).alarms, one(db).status) == ((), (signed,), "changed")


def test_lots_one_by_one_raise_what_they_raise_together_and_never_move_a_limit(plant):
    story = np.r_[SHIFT[:27], np.zeros(2), 0.0009 * np.arange(8)]
    plant.import_data(lots_at(story[:24]))
    before = one(plant)
    for number, offset in enumerate(story[24:], 25):
        new = plant.import_data(lots_at(offset, first=number)).judged.alarms
        after = one(plant)
        assert [a.message for a in after.alarms] == [a.message for a in (*before.alarms, *new)]
        assert number == 25 or all(after.charts[name].ucl[:-1] == chart.ucl for name, chart in before.charts.items())
        before = after
    together = Database("together.db")
    together.set_spec("P", "bore", CALLOUT, unit="mm")
    together.import_data(lots_at(story))
    assert [a.message for a in one(together).alarms] == [a.message for a in before.alarms]
    assert len(before.alarms) >= 2


def test_history_that_comes_late_is_charted_in_its_place_and_changes_nothing(plant):
    plant.import_data(lots_at(SHIFT, first=11))
    before = one(plant)
    assert plant.import_data(lots_at(wobble(10, 0.002))).judged.alarms == ()
    late = lots_at(0.004, lot="late", measured_at="2026-09-01")
    assert plant.import_data(late).judged.alarms == ()
    after = one(plant)
    assert after.lots == (*(f"L{number}" for number in range(1, 36)), "late", *before.lots[25:])
    assert (after.alarms, after.baselines) == (before.alarms, before.baselines)
    assert set(after.charts["individuals"].ucl) == set(before.charts["individuals"].ucl)


def test_an_amended_slip_in_the_baseline_mends_the_limits(plant):
    table = lots_at(SHIFT[:25]).assign(serial=range(750))
    plant.import_data(table.assign(value=table["value"].mask(table.index == 40, 100.0)))
    assert one(plant).charts["individuals"].ucl[0] > 10.5
    plant.import_data(table, amend=True, reason="slip")
    assert one(plant).charts["individuals"].ucl[0] < 10.003


def test_order_is_by_time_and_without_times_by_file(plant):
    plant.import_data(lots_at(WEAR).iloc[::-1])
    plant.import_data(lots_at(WEAR, days=0, supplier="S").iloc[::-1])
    dated, undated = one(plant, supplier=""), one(plant, supplier="S")
    assert dated.lots == undated.lots[::-1] == tuple(f"L{number}" for number in range(1, 13))
    # Lot 12 is of 19 March, and 9.2 weeks on is 22 May.
    assert dated.forecast.lots_to_limit.estimate == pytest.approx(9.2, abs=0.1)
    assert dated.forecast.date_of_limit.estimate in ("2026-05-21", "2026-05-22")
    assert undated.forecast.date_of_limit is None


@pytest.mark.parametrize(
    ("dates", "code"), [({"days": 0}, "undated-lots"), ({"measured_at": "2135-01-01"}, "future-date")]
)
def test_lots_without_a_usable_date_do_not_hide_those_that_come_later(plant, dates, code):
    plant.import_data(lots_at(SHIFT[:25], **dates))
    (alarm,) = plant.import_data(lots_at([0.009] * 3, first=26)).judged.alarms
    assert (alarm.lot, one(plant).status, codes(plant.drift())) == ("L26", "outside", [code])


def test_one_undated_lot_keeps_the_pace(plant):
    plant.import_data(lots_at(WEAR[:11]))
    plant.import_data(lots_at(WEAR[11], first=12, days=0))
    assert one(plant).forecast.date_of_limit.estimate in ("2026-05-21", "2026-05-22")


def test_lots_that_fail_on_either_side_are_not_steady(plant):
    (alarm,) = plant.import_data(lots_at([0.008, -0.008] * 10 + [0])).judged.alarms
    assert (alarm.kind, one(plant).status) == ("limit", "rejected")
    assert "why lots differ" in one(plant).forecast.correction.message


def test_a_series_whose_only_lot_is_open_is_still_listed(plant):
    plant.import_data(lots_at(0), open=True)
    assert (one(plant).status, one(plant).charts["ewma"].values) == ("learning", ())


def test_too_few_lots_give_a_message_and_no_limits(plant):
    plant.import_data(lots_at(wobble(2)))
    found = plant.drift()
    (series,) = found.series
    assert (codes(found), series.status, series.forecast.lots_to_limit) == (["too-few-lots"], "learning", None)
    assert (series.charts["xbar"].center, series.charts["xbar"].ucl) == (None, (None, None))
    assert series.charts["inertia"].ucl == (0.0064, 0.0064)


def test_an_open_lot_is_charted_and_alarmed_when_it_closes(plant):
    plant.import_data(lots_at(SHIFT[:25]))
    assert plant.import_data(lots_at(0.009, first=26), open=True).judged.alarms == ()
    assert (len(one(plant).lots), codes(plant.drift())) == (25, ["open-lots"])
    (alarm,) = plant.close("L26").alarms
    assert (alarm.tolerated, alarm.message.endswith("does not tolerate it: lot L26 is rejected.")) == (False, True)


def test_a_new_baseline_governs_from_its_first_lot_and_ends_the_alarm(plant):
    plant.import_data(lots_at(np.r_[SHIFT[:25], 0.004 + wobble(10, 0.0003)]))
    before = one(plant)
    plant.set_baseline("P", "bore", first_lot="L26", reason="new fixture")
    after = one(plant)
    assert after.charts["individuals"].ucl[:25] == before.charts["individuals"].ucl[:25]
    assert after.charts["individuals"].centers[25:] == pytest.approx([10.004] * 10)
    assert after.alarms == (replace(before.alarms[0], active=False),)
    assert (after.baselines[-1].signed.by, after.baselines[-1].signed.reason) == ("Ana", "new fixture")
    assert codes(plant.set_baseline("P", "bore", first_lot="L26", reason="again")) == ["already-recorded"]
    assert one(plant, baseline=25).charts["individuals"] == before.charts["individuals"]
    (alarm,) = plant.import_data(lots_at(0, first=36)).judged.alarms
    assert "moved down by 0.004" in alarm.message


def test_after_a_recorded_tool_change_the_old_correction_is_withdrawn(plant):
    plant.import_data(lots_at(WEAR))
    assert one(plant).forecast.correction.by < -0.005
    plant.record("tool-change", "P", reason="worn")
    assert codes(plant.record("tool-change", "P", reason="worn")) == ["already-recorded"]
    assert (one(plant).status, one(plant).forecast.correction) == ("adjusted", None)
    plant.import_data(lots_at(-0.004, first=13))
    series = one(plant)
    assert [(reset.kind, reset.first_lot, reset.signed.by) for reset in series.resets] == [
        ("tool-change", "L13", "Ana")
    ]
    assert series.forecast.lots_to_limit.estimate == pytest.approx(0.01008 / 0.0003, rel=0.02)


def test_a_callout_that_comes_later_or_tightens_is_held_against_the_process():
    db = Database()
    (alarm,) = db.import_data(lots_at(SHIFT)).judged.alarms
    assert (alarm.tolerated, alarm.message.endswith("There is no callout.")) == (None, True)
    assert db.set_spec("P", "bore", CALLOUT).judged.alarms == ()
    assert one(db).alarms[0].message.endswith("The callout still tolerates it.")
    (last,) = db.set_spec("P", "bore", "10 <ST> I<=0.003").judged.alarms
    assert (last.lot, last.kind, last.tolerated) == ("L30", "limit", False)
    assert [alarm.active for alarm in one(db).alarms] == [True, True]
    assert one(db).status == "outside"
    assert one(db).charts["inertia"].ucl == (0.0064,) * 30
    assert db.import_data(lots_at([0.004] * 2, first=31)).judged.alarms == ()


def test_lots_in_other_units_are_one_series():
    db, microns = Database(), lots_at(wobble(2), first=3, unit="µm")
    db.import_data(pd.concat([lots_at(wobble(2), unit="mm"), microns.assign(value=microns["value"] * 1000)]))
    db.import_data(lots_at(0, first=5, unit="kg"))
    assert one(db).charts["xbar"].values == pytest.approx(10 + np.tile(wobble(2), 2))
    assert one(db).charts["sigma"].values == pytest.approx([0.002] * 4, rel=1e-3)
    assert "other-unit" in codes(db.drift())


def test_the_screen_puts_the_most_urgent_first_and_reads_no_reading(plant):
    stories = {"steady": wobble(26), "drifting": WEAR[:8], "alarm": SHIFT, "leaving": 0.0003 * np.arange(18)}
    stories |= {"outside": np.full(5, 0.008), "learning": wobble(5)}
    plant.import_data(pd.concat([lots_at(offsets, supplier=name) for name, offsets in stories.items()]))
    with connect("spcaccept.db") as connection:
        for table in ("readings", "samples", "sources"):
            connection.execute(sa.text(f"DROP TABLE {table}"))
    order = ["outside", "leaving", "alarm", "drifting", "learning", "steady"]
    assert [(series.supplier, series.status) for series in plant.drift().series] == [(name, name) for name in order]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda db: db.drift("Q"), "that part, 'Q'. There are: 'P'"),
        (lambda db: db.drift("P", "depth"), "There are: 'bore'"),
        (lambda db: db.drift(baseline=1), "give 2 or more"),
        (lambda db: db.record("adjustment", "P", reason="x"), "several suppliers"),
        (lambda db: db.record("adjustment", "P", supplier="A", reason=" "), "Say why"),
        (lambda db: db.record("polish", "P", supplier="A", reason="x"), "use tool-change or adjustment"),
        (lambda db: db.record("adjustment", "P", supplier="A", first_lot="L99", reason="x"), "no lot 'L99'"),
        (lambda db: db.set_baseline("P", supplier="A", first_lot="L9", last_lot="L2", reason="x"), "Swap"),
        (lambda db: db.set_baseline("P", supplier="A", first_lot="L9", reason="x"), "at least 5"),
        (lambda db: db.acknowledge("P", lot="L3"), "No alarm was raised"),
    ],
)
def test_a_slip_is_refused_and_stores_nothing(plant, call, message):
    plant.import_data(pd.concat([lots_at(wobble(10), n=3, supplier=name) for name in "AB"]))
    before = dump("spcaccept.db")
    with pytest.raises(InputError, match=message):
        call(plant)
    assert dump("spcaccept.db") == before


def test_a_record_from_before_alarms_opens_whole_and_shows_the_change_that_is_going_on():
    db = restored("0001")
    old = one(db)
    assert [(alarm.id, alarm.lot, alarm.active) for alarm in old.alarms] == [(None, "L26", True)]
    assert db.verify().ok
    (alarm,) = db.import_data(lots_at(wobble(3), n=3, first=-3)).judged.alarms
    assert (alarm.id, alarm.message, one(db).baselines) == (1, old.alarms[0].message, old.baselines)
