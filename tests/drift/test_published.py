"""Published charts, through the command line. The sources and tolerances are in the reference material."""

import json

import numpy as np
import pandas as pd
import pytest

from spcaccept import Database, ReadOptions


@pytest.fixture
def reference(shared):
    expected = json.loads((shared / "public/EXPECTED.json").read_text(encoding="utf-8"))

    def load(name, lot, value, **reading):
        table = pd.read_csv(shared / "public/reference" / name, **reading)
        readings = pd.DataFrame({"lot": table[lot], "value": table[value]})
        Database().import_data(readings, options=ReadOptions(part="P", characteristic="c"))
        return table, expected[f"reference/{name}"]

    return load


@pytest.fixture
def drift(run):
    return lambda *flags: run("drift", "P", "c", *flags, "--json")["series"][0]


def signals(chart):
    return [int(signal["lot"]) for signal in chart["signals"]]


def test_the_piston_rings_give_qccs_charts(reference, drift):
    published = reference("pistonrings.txt", "sample", "diameter", sep=r"\s+")[1]["published"]
    series = drift()
    xbar, ranges, s = (series["charts"][name] for name in ("xbar", "range", "s"))
    assert series["lots"] == [str(number) for number in range(1, 41)]
    assert xbar["center"] == pytest.approx(74.001176, abs=1e-6)
    assert (xbar["lcl"], xbar["ucl"]) == (
        pytest.approx([73.988048] * 40, abs=1e-6),
        pytest.approx([74.014304] * 40, abs=1e-6),
    )
    assert xbar["signals"] == [{"lot": lot, "rule": "beyond-limits"} for lot in ("37", "38", "39")]
    assert (ranges["center"], ranges["ucl"][0]) == pytest.approx((published["rbar"], published["r_ucl"]), abs=2e-6)
    assert (s["center"], s["ucl"][0]) == pytest.approx((published["sbar"], published["s_ucl"]), abs=1e-8)
    assert (ranges["lcl"][0], s["lcl"][0], ranges["signals"], s["signals"]) == (0, 0, [], [])
    assert [(alarm["kind"] in ("shift", "trend"), 35 <= int(alarm["lot"]) <= 39) for alarm in series["alarms"]] == [
        (True, True)
    ]

    charts = drift("--sigma", "within")["charts"]
    for sample, limits in published["ewma_lambda02_L3_limits"].items():
        assert [charts["ewma"][side][int(sample) - 1] for side in ("lcl", "ucl")] == pytest.approx(limits, abs=5e-6)
    assert signals(charts["ewma"]) == signals(charts["cusum"]) == [37, 38, 39, 40]


def test_viscosity_gives_qccs_individuals_chart_from_lots_of_one_reading(reference, drift):
    published = reference("viscosity.txt", "batch", "viscosity", sep=r"\s+")[1]["published"]
    charts = drift("--baseline", 20)["charts"]
    chart = charts["individuals"]
    assert chart["center"] == pytest.approx(published["center"], abs=1e-9)
    # qcc rounds d2 to 1.128.
    assert (chart["ucl"][0] - chart["center"]) / 3 * 2 / np.sqrt(np.pi) / 1.128 == pytest.approx(0.5076521, abs=1e-7)
    assert (chart["lcl"][-1], chart["ucl"][-1]) == pytest.approx((published["lcl"], published["ucl"]), abs=6e-4)
    assert signals(chart) == [4]
    assert charts["range"]["values"] == charts["s"]["ucl"] == charts["xbar"]["ucl"] == [None] * 35


def test_nists_ewma(reference, drift):
    table, given = reference("nist_ewma.csv", "t", "x")
    chart = drift("--center", given["start"], "--sigma", given["sigma"], "--ewma-lambda", given["lam"])["charts"][
        "ewma"
    ]
    assert chart["values"] == pytest.approx(table["ewma_published"].tolist(), abs=0.005 + 1e-9)
    assert (chart["lcl"][-1], chart["ucl"][-1]) == pytest.approx(
        (given["asymptotic_lcl"], given["asymptotic_ucl"]), abs=1e-3
    )
    assert chart["signals"] == []


def test_nists_cusum(reference, drift):
    table, given = reference("nist_cusum.csv", "t", "xbar")
    flags = ("--center", given["target"], "--sigma", 1, "--cusum-k", given["k"], "--cusum-h", given["h"])
    chart = drift(*flags)["charts"]["cusum"]
    assert chart["upper"] == pytest.approx(table["s_hi_published"].tolist(), abs=0.005 + 1e-9)
    assert chart["lower"] == pytest.approx((-table["s_lo_published"]).tolist(), abs=0.005 + 1e-9)
    assert signals(chart)[0] == given["first_signal"]


@pytest.mark.parametrize("baseline", [10, 15, 25])
def test_real_lots_that_differ_strongly_do_not_drown_in_alarms(reference, drift, baseline):
    reference("MONITOR-6_6_1_1.DAT", 0, 3, sep=r"\s+", skiprows=25, header=None)
    series = drift("--baseline", baseline)
    assert len(series["lots"]) == 30
    assert len(series["charts"]["xbar"]["signals"]) >= 10
    assert len(series["alarms"]) <= 2
