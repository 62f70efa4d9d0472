import math

import pytest

from spcaccept import check
from spcaccept.figures.plots.goal import usage
from tests.helpers import exactly, only


@pytest.mark.parametrize(
    ("callout", "share"),
    [
        ("10 ±0.03 <ST> I<=0.01", math.sqrt(0.004**2 + 0.003**2 * 29 / 30) / 0.01),
        ("10 ±0.03 <ST> Ppk>=2", 2 / (0.026 / 0.009)),
        ("10 ±0.03 <ST> δ<=0.002 / σ<=0.01", 2),
    ],
)
def test_a_point_is_as_far_out_as_its_hardest_clause(callout, share):
    found = usage(only(check(exactly(30, 10.004, 0.003), callout)))
    assert (found.estimate, found.angle < math.pi / 2) == (pytest.approx(share), True)


@pytest.mark.parametrize("callout", ["10 ±0.03 <ST> I<=0.01", "10 ±0.03 <ST> Ppk>=1.33", "<=10.03 <ST> Ppk>=1.33"])
def test_a_bar_is_inside_the_arc_just_when_the_lot_is_accepted(callout):
    results = [only(check(exactly(30, 10 + step * 0.002, 0.003), callout)) for step in range(14)]
    assert {result.verdict for result in results} == {"accept", "undecided", "reject"}
    assert [usage(result).most <= 1 for result in results] == [result.verdict == "accept" for result in results]
