import math

import numpy as np
import pytest

from spcaccept.spec.domain import clauses_of, domain_span, max_sigma
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.units import factor, scaled


# The 2015 paper's two-part assembly: these domains all touch (0.012, 0.00141), as its benchmark triangle does.
@pytest.mark.parametrize(
    "text",
    [
        "0 <ST> I(w=0.0556)<=0.00316",
        "0 <ST> δ<=0.012 / σ<=0.00141",
        "0 <ST> SM(2, 0.03, δ<=0.013)",
        "0 ±0.01624 <ST> Ppk>=1",
    ],
)
def test_the_papers_domains_pass_through_its_critical_point(text):
    assert max_sigma(parse_callout(text), np.array([-0.012, 0.012])) == pytest.approx(0.00141, abs=1e-5)


def test_the_domain_ends_at_the_tightest_clause():
    callout = parse_callout("10 <ST> SM(2, 0.03, δ<=0.00975)")
    assert domain_span(callout) == pytest.approx((9.99025, 10.00975))
    assert math.isnan(max_sigma(callout, np.array([10.01]))[0])


@pytest.mark.parametrize(("cpi", "limit"), [("1.33", 0.0071 / 1.33), ("0.8", 0.0071)])
def test_cpi_tightens_the_inertia_and_never_loosens_it(cpi, limit):
    (clause,) = clauses_of(parse_callout(f"10 <ST> Cpi>={cpi} / I<=0.0071"))
    assert clause.limit == pytest.approx(limit)


def test_a_converted_reading_on_a_limit_stays_on_it():
    assert 0.3 * 25.4 != 7.62
    assert scaled(np.array([10021.0]), factor("µm", "MM")).tolist() == [10.021]
    assert scaled(np.array([0.3]), factor("inch", "mm")).tolist() == [7.62]


def test_unknown_units_do_not_convert():
    assert factor("mPa", "MPa") is None
    assert factor("N", "mm") is None
    assert factor("N", "N") == 1
