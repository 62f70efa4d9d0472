"""Positions, counts, classes, excluded readings, resolutions and times."""

from pathlib import Path

import pandas as pd
import pytest

from spcaccept import InputError, ReadOptions, check
from tests.formats.samples import lines, outcome
from tests.helpers import cells, said

BORE = "K0100 2\nK2002/1 Bore\nK2110/1 9\nK2111/1 11\n"
TREE = "K5112/2 1\nK5102/2 2\nK5102/2 3\n"


def position(kind=2, limit=0.2, links=TREE, axes="XY"):
    head = f"K0100 3\nK2002/1 Hole\nK2008/1 {kind}\nK2111/1 {limit}\n"
    return head + "".join(f"K2002/{i} {a}\nK2110/{i} 4.9\nK2111/{i} 5.1\n" for i, a in enumerate(axes, 2)) + links


@pytest.mark.parametrize("head", ["", "0", "0~256"])
@pytest.mark.parametrize(
    "links", [TREE, "K2030/1 7\nK2031/2 7\nK2031/3 7\n", "K5112/2 1\nK5112/3 2\nK5112/4 3\nK5103/2 3\nK5103/2 4\n"]
)
def test_a_position_is_twice_the_distance_from_nominal(read, head, links):
    content = position(links=links) + lines(f"{head}|5.03|4.96\n{head}|5.09|5.12\n")
    assert cells(read(content), "characteristic", "value")[:2] == [("Hole", 0.1), ("Hole", 0.3)]


def test_a_position_in_space_has_three_coordinates(read):
    content = position(10, links=TREE + "K5102/2 4\n", axes="XYZ") + lines("|5.02|5.03|4.94\n")
    assert cells(read(content), "value")[0] == (0.14,)


@pytest.mark.parametrize(
    ("description", "values", "verdict", "holds"),
    [
        (position(), "|5.06|5.08\n", "accept", []),
        (position(), "|5.08|5.08\n", "reject", []),
        (position(limit=0.1), "|5.03|5.04\n", "accept", []),
        (position(limit=0.1), "|5.06|5.08\n", "undecided", ["unreadable"]),
        (position(limit=0.1), "|5.08|5.08\n", "reject", []),
        (position(limit=0.1), "0.1|5.06|5.08\n", "accept", []),
        (position(limit=0.15), "|5|5\n|5.09|0~255\n", "undecided", ["unreadable"]),
        (position(), "|5|5\n|5\n", "undecided", ["unreadable"]),
        (position(links=""), "0|5|5\n", "undecided", ["unreadable"]),
        (position(kind=1), "|5|5\n", "undecided", ["unreadable"]),
    ],
)
def test_a_group_with_limits_is_judged_or_holds(write, description, values, verdict, holds):
    assert outcome(check(write(description + lines(values))))[::2] == (verdict, holds)


@pytest.mark.parametrize(
    ("keys", "values", "counts", "holds"),
    [
        ("K2004/2 1", "10|20000~0\n10|30000~0~0~0\n", (50, 0), []),
        ("K2004/2 1", "10|20000~2\nK0014/0 S1\n10|3000~7\n", (23, 5), []),
        ("K2004/2 6", "10\nK0020/2 5000\nK0021/2 1\nK0020/2 8\nK0021/2 0\n", (13, 1), []),
        ("K2004/2 5\nK8500/2 4", "10\nK0021/2 1\nK0021/2 0\n", (8, 1), []),
        ("K2004/2 1", "10|5000~0\n10|0~256\n10|0~0~0~255\n", (5, 0), []),
        ("K2004/2 1", "10|5000~0\n10|5000~1~0~290\n", (5, 0), ["file-fails"]),
        ("K2004/2 1", "10|5000~0\n10|5000~many\n", (5, 0), ["unreadable"]),
        ("K2004/2 1", "10|OK\n10|n.i.O.\n", (2, 1), []),
        ("K2004/2 4", "10|OK\n10|cracked\n", (1, 0), ["unknown-word"]),
        ("K2004/2 3\nK2111/2 2", "10|1\n10|2\n10|3\n", (3, 1), []),
        ("K2004/2 4", "10|1\n10|2\n", None, ["unclear-words"]),
        ("K2004/2 1", "10|1~0\n10|0~0\n", None, ["unclear-words"]),
        ("K2004/2 1", "10\n", None, ["unreadable"]),
    ],
)
def test_counts_and_classes_are_checks(write, keys, values, counts, holds):
    verdict, found, held = outcome(check(write(f"{BORE}K2002/2 Burr\n{keys}\n{lines(values)}")))
    assert (found.get("Burr") if counts else None, held) == (counts, holds)
    assert verdict == ("reject" if counts and counts[1] else "undecided" if holds else "accept")


def test_the_user_says_which_code_passes_and_what_to_ignore(write):
    path = write(f"{BORE}K2002/2 Burr\nK2004/2 1\n" + lines("10|1.000\n10|0\n10|1\n"))
    assert outcome(check(path, options=ReadOptions(good={"Burr": "1"})))[1]["Burr"] == (3, 1)
    assert check(path, options=ReadOptions(ignore=("Burr",))).verdict == "accept"


def test_a_count_cannot_exhaust_the_machine(read):
    with pytest.raises(InputError, match="over 1,000,000 pieces"):
        read("K0100 1\nK2002 Burr\nK2004 1\n" + lines("9000000000000~1\n"))


@pytest.mark.parametrize(
    ("reading", "holds"), [("10.5~290", 0), ("12~290", 1), ("12~255", 1), ("0~255", 0), ("x~1", 1), ("0~256", 0)]
)
def test_an_excluded_reading_holds_if_it_is_outside(write, reading, holds):
    assert outcome(check(write(BORE + lines(f"10\n{reading}\n"))))[2] == ["file-fails"] * holds


@pytest.mark.parametrize(("reading", "verdict"), [("10.1~290", "accept"), ("12~290", "undecided")])
def test_without_limits_an_excluded_reading_must_lie_among_the_others(write, reading, verdict):
    assert check(write("K0100 1\nK2002 D\n" + lines(f"10\n10.2\n{reading}\n")), "9..11").verdict == verdict


@pytest.mark.parametrize(("keys", "step"), [("K2404 0,05", 0.05), ("K2404 0", 0.01), ("K2404 0.001\nK2022 2", 0.01)])
def test_the_gauges_resolution_is_the_step(read, keys, step):
    assert cells(read(f"{BORE}{keys}\n10.05\n"), "resolution") == [(step,)]


@pytest.mark.parametrize(
    ("times", "order", "first", "warned"),
    [
        (["05-06-2026", "25-06-2026"], None, "2026-06-05T00:00:00", False),
        (["05/06/2026", "25/06/2026"], None, "2026-06-05T00:00:00", False),
        (["05-06-2026", "05-26-2026"], None, "2026-05-06T00:00:00", False),
        (["05-06-2026"], None, "2026-05-06T00:00:00", True),
        (["05-06-2026"], "dmy", "2026-06-05T00:00:00", False),
        (["26-06-05"], None, "2026-06-05T00:00:00", False),
        (["2026-01-01T02:00:00+05:30"], None, "2025-12-31T20:30:00", False),
        (["31.12.2025/11:00 pm -0200"], None, "2026-01-01T01:00:00", False),
    ],
)
def test_the_whole_file_settles_the_order_and_zones_become_utc(read, times, order, first, warned):
    delivery = read(BORE + lines("".join(f"10~0~{time}\n" for time in times)), date_order=order)
    assert (cells(delivery, "measured_at")[0], bool(said(delivery, "date-order-assumed"))) == ((first,), warned)


def test_checks_and_measured_ends_survive_an_export(db, url, run, write):
    content = BORE + "K1001 P\nK2404/1 0.5\nK2002/2 Burr\nK2004/2 1\n"
    content += lines("10|3000~1\nK0009/1 lowest=9.5 highest=11.5\n10.5|2000~0\n")
    db.import_data(write(content), adopt_specs=True)
    db.import_data(pd.DataFrame({"part": ["Q"], "lot": "lot", "characteristic": "D", "value": 1.5}))
    (warning,) = run("export", "--out", "all.dfq", "--db", url, "--json")["warnings"]
    assert "P Bore in lot lot is outside its limits by a measured Min or Max" in warning["message"]
    assert b"K2004/2 1\r\n" in Path("all.dfq").read_bytes()
    bore, burr = check("all.dfq").lots[0].characteristics
    assert (bore.n, bore.out_of_limits, bore.resolution, burr.n, burr.out_of_limits) == (2, 1, 0.5, 5, 1)
    assert [file.readings_stored for file in db.import_data("all.dfq").files] == [0]
