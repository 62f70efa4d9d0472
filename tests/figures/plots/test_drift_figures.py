import numpy as np
import pytest

from spcaccept import Database
from spcaccept.figures.plots.control_charts import chart_figure, timeline_figure
from spcaccept.figures.plots.drift_path import path_figure
from spcaccept.text.series import CHART_TITLES
from tests.helpers import lots_at, wobble


def series_of(table, callout):
    db = Database()
    if callout:
        db.set_spec("P", "bore", callout)
    db.import_data(table)
    return db.drift().series[0]


def levels(figure, name, axis="y"):
    return sorted({y for trace in figure.data if trace.name == name and trace.yaxis == axis for y in trace.y})


def test_the_limits_are_in_view_however_far_the_lots_are_from_them():
    series = series_of(lots_at(0.0001 * np.arange(26)), "10 ±0.03 <ST> I<=0.0064")
    edge = np.sqrt(0.0064**2 - 0.002**2)
    path, timeline = path_figure(series), timeline_figure(series)
    assert path.layout.xaxis.range[0] < -0.03 < 0.03 < path.layout.xaxis.range[1]
    assert levels(timeline, "Piece limit") == pytest.approx([-0.03, 0.03])
    assert levels(timeline, "Callout's limit") == pytest.approx([-edge, edge], rel=0.002)
    assert levels(timeline, "Callout's limit", "y2") == [0.0064]
    assert levels(chart_figure(series, "ewma"), "Callout's limit") == pytest.approx([10 - edge, 10 + edge], abs=2e-5)
    (ahead,) = (trace for trace in path.data if trace.name == "Forecast")
    assert (ahead.x[0], ahead.x[-1]) == pytest.approx((0.0025, 0.0051), rel=0.01)


@pytest.mark.parametrize("callout", [None, "10", "<=10.02 <ST> Ppk>=1.33", "10 <ST> σ<=0.001"])
@pytest.mark.parametrize(("count", "n"), [(1, 1), (26, 1), (26, 4)])
def test_every_lot_is_drawn_whatever_the_callout_and_the_sizes(callout, count, n):
    series = series_of(lots_at(wobble(count), n=n), callout)

    def drawn(figure):
        named = [text.partition(":")[0] for trace in figure.data for text in trace.hovertext or ()]
        return {name for name in named if name.startswith("L")}

    figures = [path_figure(series, 20), timeline_figure(series, 20)]
    for figure in figures + [chart_figure(series, name, 20) for name in CHART_TITLES if name != "p"]:
        assert drawn(figure) == set(series.lots[-20:])
