import pandas as pd
import pytest

from spcaccept import Database
from spcaccept.figures import floor_tiles
from spcaccept.figures.plots.control_charts import chart_figure


def test_a_check_has_a_p_chart(run):
    failures = [4, 6, 5, 3, 7] * 5 + [14]
    rows = [(f"L{lot}", "NG" if piece < failed else "OK") for lot, failed in enumerate(failures) for piece in range(50)]
    db = Database()
    db.set_spec("P", "Visual", "pass")
    db.import_data(pd.DataFrame(rows, columns=["lot", "value"]).assign(part="P", characteristic="Visual"))
    (series,) = db.drift("P").series
    chart = series.charts["p"]
    # The first 25 lots fail 10%, and 3 √(0.1 × 0.9 / 50) is 0.1273.
    assert (chart.center, chart.lcl[-1], chart.ucl[-1]) == pytest.approx((0.1, 0, 0.2273), abs=1e-4)
    assert (chart.values[-1], [signal.lot for signal in chart.signals]) == (0.28, ["L25"])
    assert (series.kind, series.status) == ("attribute", "rejected")
    assert "14 of 50 failed" in str(chart_figure(series, "p").data)
    assert "The share that failed" in floor_tiles.tile(series, [series])
    assert "0.2273" in run("drift", "P", "--chart", "p").stdout
    assert db.record("adjustment", "P", reason="New deburring tool").series[0].resets[0].kind == "adjustment"
