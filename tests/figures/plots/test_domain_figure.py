import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcaccept import check, parse_callout
from spcaccept.figures.plots.domain import domain_figure
from spcaccept.spec.domain import max_sigma
from tests.helpers import CALLOUT, exactly, lot

CALLOUTS = [
    "10 <ST> I<=1",
    "10 <ST> I(w=0.056)<=0.4",
    "10 <ST> I(w=3)<=1.5 / Cpi>=1.33",
    "10 <ST> δ<=1 / σ<=0.4",
    "10 <ST> δ<=1",
    "10 ±2 <ST> Ppk>=1.33 / Pp>=1.5",
    "10 ±2 <ST> T=10.8 / I<=1 / Ppk>=1",
    "<=11 <ST> Ppk>=1",
    ">=9 <ST> Ppk>=1 / σ<=0.5",
    "10 <ST> SM(2, 3, δ<=1)",
]


def trace(figure, name):
    return next((each for each in figure.data if each.name.startswith(name)), None)


def inside(outline, x, y):
    """Ray casting, on each polygon of the trace as Plotly gets it."""
    crossings = np.zeros(len(x), dtype=int)
    corners = np.c_[outline.x, outline.y] if outline else np.empty((0, 2))
    for polygon in np.split(corners, np.flatnonzero(np.isnan(corners[:, 0])) + 1):
        for (x0, y0), (x1, y1) in zip(polygon[:-1], np.roll(polygon[:-1], 1, axis=0), strict=True):
            if y0 != y1:
                crossings += ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return crossings % 2 == 1


def clear_of_edge(outline, x, y, dx, dy):
    """A drawn line has a width: leave out points within a pixel or two of it."""
    around = [inside(outline, x + i * dx, np.maximum(y + j * dy, 1e-6)) for i in (-1, 0, 1) for j in (-1, 0, 1)]
    return np.all(around, axis=0) | ~np.any(around, axis=0)


@pytest.mark.parametrize("callout", CALLOUTS)
@settings(max_examples=3)
@given(
    n=st.sampled_from([30, 3, 8, 100]),
    rule=st.sampled_from(["guarded", "estimate"]),
    resolution=st.sampled_from([1e-6, 0.3]),
    whole_lot=st.booleans(),
)
def test_a_point_in_the_drawn_zone_passes_its_clauses_and_one_outside_does_not(callout, n, rule, resolution, whole_lot):
    random = np.random.default_rng(n)
    means, sigmas = random.uniform(8, 12, 250), 1.2 * random.uniform(0.05, 1, 250) ** 2
    values = np.concatenate([exactly(n, mean, sigma) for mean, sigma in zip(means, sigmas, strict=True)])
    table = pd.DataFrame({"lot": np.repeat(np.arange(250), n), "value": values})
    lots = check(table, callout, rule=rule, resolution=resolution, whole_lot=whole_lot).lots
    figure = domain_figure(lots, 0)

    points = [p for t in figure.data if t.customdata for p in zip(t.customdata, t.x, t.y, strict=True)]
    x, y = np.array([point[1:] for point in sorted(points)]).T
    clauses = [{clause.verdict for clause in each.characteristics[0].clauses} for each in lots]
    for name, expected in {
        "Accepted inside": np.array([verdicts == {"accept"} for verdicts in clauses]),
        "Rejected beyond": np.array(["reject" not in verdicts for verdicts in clauses]),
    }.items():
        clear = clear_of_edge(trace(figure, name), x, y, 0.008, 0.003)
        assert clear.sum() > 220
        assert (inside(trace(figure, name), x, y) == expected)[clear].all()


@pytest.mark.parametrize("callout", CALLOUTS)
def test_the_drawn_domain_is_the_callouts(callout):
    figure = domain_figure(check(exactly(30, 9.5, 0.2), callout).lots, 0)
    random, parsed = np.random.default_rng(0), parse_callout(callout)
    x, y = random.uniform(*figure.layout.xaxis.range, 2000), random.uniform(0.001, figure.layout.yaxis.range[1], 2000)
    clear = clear_of_edge(trace(figure, "Domain"), x, y, 0.008, 0.003)
    expected = y <= max_sigma(parsed, x + (parsed.target or 0))
    assert expected.sum() > 100
    assert (inside(trace(figure, "Domain"), x, y) == expected)[clear].all()


def test_a_lot_with_a_piece_outside_has_its_own_marker_and_names_stay_text():
    table = pd.concat([lot(lot="<b>x</b>"), lot(lot="wide", s=0.015), lot(lot="off", mean=10.012)])
    figure = domain_figure(check(table, CALLOUT).lots, 0)
    assert len({trace(figure, name).marker.symbol for name in ("accept", "reject (", "reject: piece")}) == 3
    assert trace(figure, "accept").hovertext[0].startswith("&lt;b&gt;x&lt;/b&gt;: accept")


@pytest.mark.parametrize(
    ("readings", "callout"),
    [([10.0], CALLOUT), ([10.0, 10.0], "10 ±1"), ([0.0], None), ([5.0, 6.0], ">=1"), ([1.0, 2.0], "<ST> σ<=1")],
)
def test_the_lot_is_in_view_whatever_the_callout(readings, callout):
    figure = domain_figure(check(readings, callout).lots, 0)
    ring = trace(figure, "Chosen")
    assert figure.layout.xaxis.range[0] < ring.x[0] < figure.layout.xaxis.range[1]
    assert figure.layout.yaxis.range[0] < ring.y[0] < figure.layout.yaxis.range[1]


def test_a_sample_that_is_too_small_has_no_acceptance_zone():
    assert trace(domain_figure(check(lot(10), CALLOUT, sample_size=30).lots, 0), "Accepted inside") is None
