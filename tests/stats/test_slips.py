import numpy as np
import pytest

from spcaccept.formats.plant.hand_entry import Typed
from spcaccept.spec.parse import parse_callout
from spcaccept.stats.slips import slips

CALLOUT = parse_callout("10 ±0.021")
OTHERS = ["10.012", "10.013", "10.011", "10.012", "10.014", "10.011", "10.013"]


@pytest.mark.parametrize("typed", ["100.12", "10012", "-10.012", "10.102", "10.12", "110.012", "1.0012"])
def test_a_slip_is_queried_with_what_was_meant(typed):
    assert slips([*OTHERS, typed], CALLOUT) == {7: "10.012"}


def test_a_piece_that_is_merely_outside_is_not_queried():
    assert slips(["10.019", "10.023", "10.016", "10.020", "10.025"], CALLOUT) == {}


def test_honest_samples_are_seldom_queried():
    samples = np.random.default_rng(1).normal(10, 0.004, (500, 10))
    assert sum(bool(slips([f"{value:.3f}" for value in sample], CALLOUT)) for sample in samples) <= 5


def test_a_typed_comma_is_the_decimal_mark_and_a_space_is_no_separator():
    assert Typed.of("d", None, " 1,234\n\n1.5\n").numbers == ["1.234", "1.5"]
    assert len(Typed.of("d", None, "10 01\n1e1\n10..1\n10,0,1\nnan").problems) == 5
