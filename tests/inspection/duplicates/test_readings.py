import numpy as np
import pandas as pd
import pytest

from spcaccept import Database, InputError, check
from tests.helpers import CALLOUT, codes, dump, lot, only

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
        pytest.param(PIECES[:10], PIECES[:13].sort_values("value"), 13, id="grown and sorted"),
        pytest.param(PIECES[:4][::-1], PIECES[:6][::-1], 6, id="short, and grown newest first"),
        pytest.param(PIECES[:5], PIECES[:5].drop(2), 5, id="a row deleted"),
        pytest.param(PIECES[:12], PIECES[:12].round(3), 12, id="saved as shown"),
        pytest.param(NUMBERED[:4], NUMBERED[:4].assign(serial=["000", "001", "Piece 2", "3"]), 4, id="serials respelt"),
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


def test_a_short_copy_with_a_value_changed_is_refused(both):
    with pytest.raises(InputError, match="changed copy"):
        both(PIECES[:6], changed(PIECES[:6], 3))


@pytest.mark.parametrize("table", [PIECES[:30], NUMBERED[:30]], ids=["by order", "by serial"])
def test_the_same_readings_in_another_unit_are_the_same(write, table):
    microns = table.assign(unit="µm", value=(table["value"] * 1000).round(1))
    assert only(check([write(table.assign(unit="mm"), "a.csv"), write(microns, "b.csv")], CALLOUT)).n == 30


def test_the_same_readings_under_another_file_name_are_not_another_lot(db, write):
    nameless = PIECES.drop(columns="lot")
    db.import_data(write(nameless, "a.csv"))
    report = db.import_data(write(nameless.to_csv(index=False, sep="\t").encode("utf-16"), "copy of a.txt")).judged
    assert (codes(report), len(db.lots().lots)) == (["already-imported"], 1)


def test_rows_that_one_file_has_twice_count_once_and_a_piece_measured_twice_is_warned_of():
    doubled = check(pd.concat([NUMBERED[:30], NUMBERED[:10]]), CALLOUT)
    assert (only(doubled).n, codes(doubled)) == (30, ["repeated-readings"])
    again = check(pd.concat([NUMBERED[:30], NUMBERED[30:].assign(serial=range(30))]), CALLOUT)
    assert (only(again).n, codes(again)) == (60, ["serial-repeated"])


@pytest.mark.parametrize("table", [PIECES[:30], NUMBERED[:30]], ids=["by order", "by serial"])
def test_an_amendment_replaces_a_reading_in_its_place_and_keeps_the_old_on_record(db, url, table):
    db.set_spec("P", "bore", CALLOUT)
    slip = table.assign(value=table["value"].mask(table.index == 3, 10.1))
    assert db.import_data(slip).judged.verdict == "reject"
    with pytest.raises(InputError, match="--reason"):
        db.import_data(table, amend=True)

    amended = only(db.import_data(table, amend=True, reason="Slip of the finger").judged)
    assert (amended.verdict, amended.looks) == ("accept", 2)
    assert amended.statistics == only(check(table, CALLOUT)).statistics
    assert db.readings()["value"].tolist() == table["value"].tolist()
    stored = dump(url)
    assert [stored["readings"][row["reading_id"] - 1]["value"] for row in stored["withdrawals"]] == [10.1]
    assert [(past.event, past.verdict, past.reason) for past in db.show("L1").lots[0].history] == [
        ("import", "reject", None),
        ("amend", "accept", "Slip of the finger"),
    ]

    # The first file, sent again, changes nothing; only another amendment puts its value back.
    assert db.import_data(slip).judged.verdict == "accept"
    assert db.import_data(slip, amend=True, reason="It was right after all").judged.verdict == "reject"
    assert db.readings()["value"].tolist() == slip["value"].tolist()


def test_files_imported_together_are_one_look(db, write):
    db.set_spec("P", "bore", CALLOUT)
    imported = db.import_data([write(NUMBERED[i : i + 12], f"{i}.csv") for i in (0, 10, 20)])
    assert [file.readings_stored for file in imported.files] == [12, 10, 10]
    assert (only(imported.judged).n, only(imported.judged).looks) == (32, 1)
    assert [past.file for past in db.show("L1").lots[0].history] == ["0.csv, 10.csv, 20.csv"]


def test_earlier_values_under_new_serials_are_kept_and_warned_of(both):
    report = both(NUMBERED[:30], NUMBERED[:30].assign(serial=range(30, 60)))
    assert (only(report).n, codes(report)) == (60, ["copied-values"])


def test_a_piece_without_a_serial_does_not_lift_the_guard_on_the_others(both):
    with pytest.raises(InputError, match="serial '2' of lot L1 bore already has"):
        both(NUMBERED[:5].assign(serial=["0", "1", "2", "3", ""]), changed(NUMBERED[2:3], 2))


def test_one_piece_files_that_read_the_same_are_more_pieces_only_when_so_said(db, write):
    first, second = (write(PIECES[:1], name) for name in ("1.csv", "2.csv"))
    db.import_data(first)
    assert "--append" in db.import_data(second).judged.warnings[0].message
    assert [only(db.import_data(second, append=True).judged).n for _ in range(2)] == [2, 2]
