import numpy as np

from tests.helpers import lots_at, wobble

CALLOUT = "10 ±0.03 <ST> I<=0.0064"
RAMP = np.r_[wobble(25, 0.0005), 0.0004 * np.arange(1, 9)]


def test_a_day_with_a_wearing_tool(run, write):
    run("spec", "set", "P", "bore", CALLOUT)
    assert run("drift").stdout == "No series.\n"
    assert "Alarm" not in run("import", write(lots_at(RAMP[:25]))).stdout
    assert run("import", write(lots_at(RAMP)), "--dry-run", "--json")["alarms"]
    assert "Alarm (trend) on P bore at lot L" in run("import", write(lots_at(RAMP))).stdout
    assert run("import", "lot.csv", "--json")["alarms"] == []

    assert run("drift").stdout.splitlines()[1].split()[:3] == ["leaving", "P", "bore"]
    text = run("drift", "P").stdout
    assert "It leaves the domain in about" in text
    assert "Correction: Lower the mean by" in text
    listing = run("drift", "P", "bore", "--chart", "individuals", "--rules", "all").stdout.splitlines()[-1]
    assert listing.split()[:3] == ["L33", "30", "10.003200"]
    assert all(rule in listing for rule in ("beyond-limits", "six-trending", "two-of-three"))

    assert "Acknowledged" in run("acknowledge", "P", "--by", "Ana", "--reason", "[bold]seen").stdout
    assert "tool-change after the newest lot" in run("record", "tool-change", "P", "--reason", "worn").stdout
    assert (
        "baseline of 10 lots, L2 to L11" in run("baseline", "P", "--from", "L2", "--to", "L11", "--reason", "x").stdout
    )
    assert all(
        words in run("drift", "P").stdout for words in ("Ana, 20", "[bold]seen", "Tool change", "Baseline, to L11")
    )


def test_the_json_has_the_promised_keys(run, write):
    run("import", write(lots_at(RAMP)))
    run("spec", "set", "P", "bore", CALLOUT)
    (series,) = run("drift", "--json")["series"]
    assert (series["part"], series["characteristic"], series["supplier"]) == ("P", "bore", None)
    for name in ("xbar", "range", "s", "individuals", "ewma", "cusum", "inertia"):
        assert {"center", "signals"} <= set(series["charts"][name])
        assert [len(series["charts"][name][key]) for key in ("values", "lcl", "ucl")] == [33] * 3
    assert {"lot", "kind", "message"} <= set(series["alarms"][0])
    for key in ("slope_per_lot", "lots_to_limit"):
        bounds = series["forecast"][key]
        assert 0 < bounds["lower"] < bounds["estimate"] < bounds["upper"]


def test_watch_prints_the_alarm_when_it_closes_the_lot(run, write):
    run("import", write(lots_at(RAMP[:25])))
    write(lots_at(0.01, first=26), "drop/a.csv")
    once = ("watch", "drop", "--once", "--wait", 0, "--settle", 0)
    assert "Alarm (shift) on P bore at lot L26" in run(*once).stdout


def test_bad_options_and_a_database_that_is_not_there(run, tmp_path):
    assert "such as 1,2,5" in run("drift", "--rules", "one", code=2).stderr
    assert "--reason" in run("record", "adjustment", "P", code=2).stderr
    assert "correct --db" in run("acknowledge", "P", code=2).stderr
    assert [warning["code"] for warning in run("drift", "--json")["warnings"]] == ["no-database"]
    assert list(tmp_path.iterdir()) == []
