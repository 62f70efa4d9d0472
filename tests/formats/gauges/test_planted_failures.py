"""A good file is accepted. With one failure planted anywhere in it, it never is."""

import random

import pytest

from spcaccept import check
from tests.formats.samples import calypso_table, lines, qif, status, tags

# Each place has its good text first, and then the ways in which it can fail.
AQDEF_PLACES = [
    ["10", "11.1", "8~290", "12~255"],
    ["|5.01|5.01", "|5.09|5.09", "0.3|5|5", "|5.2|5"],
    ["4000~0", "4000~1", "4000~9", "4000~1~0~290", "1", "NOK"],
    ["1", "3", "3~280", "torn"],
]
QIF_PLACES = [
    [status("PASS"), *map(status, ("FAIL", "REWORK", "SYSERROR", "INDETERMINATE"))],
    [tags(Value=0.2), tags(Value=0.7), tags(Value=0.2, MaxValue=0.7), tags(Value=0.2, DatumsOk=0)],
    [tags(WorstPositiveDeviation=0.1), tags(WorstPositiveDeviation=0.3)],
    [tags(WorstNegativeDeviation=-0.1), tags(WorstNegativeDeviation=-0.5)],
    [
        *(tags(SecondCompositeSegmentProfileMeasurement=s) for s in (tags(Value=0.1), tags(Value=0.3), status("FAIL"))),
        "",
    ],
]
CALYPSO_PLACES = [
    ["xValue|0|0.1|-0.1", "xValue|-0.2|0.1|-0.1", "xValue|0|0.1|-0.1|||0.01", "xValue||0.1|-0.1|||0.01"],
    ["gdtPosPol2d|0.1|0.4|0|0.2|0", "gdtPosPol2d|0.3|0.4|0|0.2|0"],
    ["gdtPosPol2d.X|4", "gdtPosPol2d.X|4|0.1|-0.1", "gdtPosPol2d.X|4|||||0.2"],
]


def aqdef_file(pieces):
    return (
        "K0100 6\nK2110/1 9\nK2111/1 11\nK2008/2 2\nK2111/2 0.2\nK2101/3 5\nK2101/4 5\nK2004/5 1\nK2004/6 3\n"
        "K2111/6 2\nK5112/1 2\nK5102/1 3\nK5102/1 4\n" + lines("".join("|".join(piece) + "\n" for piece in pieces))
    )


def qif_file(pieces):
    second = tags(ToleranceValue=0.2)
    definition = tags(ToleranceValue=0.6, OuterDisposition=0.2, SecondCompositeSegmentProfileDefinition=second)
    return qif([["".join(piece)] for piece in pieces], definition, "SurfaceProfile")


def calypso_file(pieces):
    return calypso_table(*(f"C{number}|{row}" for number, row in enumerate(row for rows in pieces for row in rows)))


@pytest.mark.parametrize(
    ("places", "file"), [(AQDEF_PLACES, aqdef_file), (QIF_PLACES, qif_file), (CALYPSO_PLACES, calypso_file)]
)
def test_a_planted_failure_is_never_accepted(write, places, file):
    rng, good = random.Random(0), [ways[0] for ways in places]
    assert check(write(file([good] * 3))).verdict == "accept"
    for place, ways in enumerate(places):
        for failure in ways[1:]:
            pieces = [list(good) for _ in range(rng.randint(2, 5))]
            rng.choice(pieces)[place] = failure
            assert check(write(file(pieces))).verdict in ("reject", "undecided"), pieces
