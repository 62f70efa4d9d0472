import pandas as pd
import pytest

from spcaccept.chains.options import METHODS
from tests.helpers import lot

CHAIN = """
[dimensions.bore]
nominal = 10.03
part = "P"
characteristic = "bore"

[dimensions.shaft]
nominal = 10.0

[requirements.gap]
terms = { bore = 1, shaft = -1 }
limits = [0.0, 0.06]
"""
TOLERANCED = CHAIN.replace("nominal = 10.03", 'callout = "10.03 ±0.02"').replace(
    "nominal = 10.0", 'callout = "10 ±0.02"'
)


def test_saved_callouts_judge_the_next_lot(run, write, url):
    flags = ("--method", "corrected-inertial", "--db", url)
    result = run("chain", "allocate", write(CHAIN, "c.toml"), *flags, "--save", "--by", "Ana", "--json")
    assert {"callout", "half_width", "inertia_max", "weight", "offset_max", "sigma_max"} <= set(
        result["dimensions"]["shaft"]
    )
    assert 1 <= result["requirements"]["gap"]["guaranteed_cpk"] < 1.01
    assert [warning["code"] for warning in result["warnings"]] == ["not-saved"]
    assert "revision 1 unchanged" in run("chain", "allocate", "c.toml", *flags, "--save").stdout
    (spec,) = run("spec", "list", "--db", url, "--json")["specifications"]
    assert (spec["callout"], spec["set_by"]) == ("10.03 ±0.0191 <ST> I<=0.00639", "Ana")
    assert spec["reason"] == "Allocated for gap by corrected-inertial"
    assert run("import", write(lot(mean=10.04)), "--db", url, "--json")["lots"][0]["verdict"] == "reject"
    assert run("chain", "analyze", "c.toml", *flags, "--json")["dimensions"]["bore"]["callout"] == spec["callout"]


@pytest.mark.parametrize("method", METHODS)
def test_a_method_without_a_guarantee_says_so(run, write, method):
    loose = write(CHAIN.replace('part = "P"\ncharacteristic = "bore"\n', ""), "c.toml")
    sure = method in ("worst-case", "semi-quadratic", "corrected-inertial", "weighted-inertial")
    for command in (["allocate"], ["analyze"], ["simulate", "--draws", 100]):
        assert ("guarantees no Cpk" in run("chain", *command, loose, "--method", method).stdout) != sure
    (row,) = (line for line in run("chain", "compare", "-n", 2).stdout.splitlines() if line.split()[0] == method)
    assert ("guarantees no Cpk" in row) != sure


def test_analyze_exits_1_on_a_negative_margin(run, write, tmp_path):
    gap = run("chain", "analyze", write(TOLERANCED, "c.toml"), "--json", code=1)["requirements"]["gap"]
    assert (gap["worst_case"], gap["mean"], gap["margin"], gap["guaranteed_cpk"]) == ([-0.01, 0.07], 0.03, -0.01, None)
    assert (
        "gap (0..0.06, Cpk 1, quadratic (guarantees no Cpk)): MET"
        in run("chain", "analyze", "c.toml", "--method", "quadratic").stdout
    )
    assert not list(tmp_path.glob("*.db"))


def test_the_saved_draws_are_those_that_were_counted(run, write):
    flags = ("simulate", write(TOLERANCED.replace("gap", '"=gap"'), "c.toml"), "--draws", 20_000, "--seed", 3, "--json")
    gap = run("chain", *flags, "--out", "draws.csv")["requirements"]["=gap"]
    draws = pd.read_csv("draws.csv")
    assert (list(draws.columns), len(draws)) == (["bore", "shaft", "'=gap"], 20_000)
    result = draws["bore"] - draws["shaft"]
    assert (result.mean(), result.std(), 1 - result.between(0, 0.06).mean()) == pytest.approx(
        (gap["mean"], gap["sigma"], gap["scrap"])
    )
    assert run("chain", *flags)["requirements"]["=gap"] == gap
    run("chain", "simulate", "c.toml", "--lots", "--out", "draws.csv", code=2)
    assert len(pd.read_csv("draws.csv")) == 20_000


def test_the_demos_rejected_bush_has_a_partner(run, root):
    run("demo", "--no-dashboard", "--db", "spcaccept.db")
    chain = root / "sample_data/chain.toml"
    assert "B260831 (reject)" in run("chain", "match", chain).stdout
    for shaft, words in (("S260803", "evidence for a concession on lot B260831"), ("S260817", "do not go together")):
        assert words in run("chain", "assemble", chain, "--lot", "bore=B260831", "--lot", f"shaft={shaft}").stdout
    assert (
        "REJECT" in run("chain", "blend", "SHAFT-10", "diameter", "--lot", "S260817=500", "--lot", "S260727=300").stdout
    )
    assert "guarantee no Cpk" in run("chain", "optimize", chain, "--scrap", 0.01, "--draws", 20_000).stderr


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("nominal = 10.0\n", "nominl = 10.0\n", "dimensions.shaft.nominl: this key is unknown. Did you mean nominal?"),
        ("[requirements.gap]", "[requirement.gap]", "requirement: this key is unknown"),
        ("shaft = -1", "axle = -1", "requirements.gap.terms.axle: there is no such dimension"),
        ("shaft = -1", "shaft = 0", "requirements.gap.terms.shaft: a coefficient cannot be 0"),
        ("shaft = -1", "shaft = true", "terms.shaft: True is not a number"),
        ("shaft = -1", "shaft = 1", "requirements.gap: with every dimension on target the result is 20.03"),
        ("nominal = 10.0\n", 'callout = "10 ±0.03"\nfixed = true\n', "requirements.gap cannot be met"),
        ("nominal = 10.0\n", 'callout = "10 ±"\n', "dimensions.shaft.callout: Bad callout at column 5"),
        ("nominal = 10.0\n", 'nominal = 10.0\ncallout = "11 ±1"\n', "shaft.nominal: 10 is neither"),
        ("nominal = 10.0\n", "nominal = nan\n", "shaft.nominal: NaN is out of range"),
        ("nominal = 10.0\n", "nominal = 10.0\nbeta = 0\n", "shaft.beta: 0 is out of range"),
        ("nominal = 10.0\n", 'nominal = 10.0\nmodel = "gauss"\n', "shaft.model: 'gauss' is unknown"),
        ("nominal = 10.0\n", 'nominal = 10.0\nsame_lot = "spacer"\n', "shaft.same_lot: no other dimension"),
        ("nominal = 10.0\n", 'nominal = 10.0\nsame_lot = "bore"\n', "shaft is the same part as bore"),
        ("nominal = 10.0\n", "nominal = 10,0\n", "this is not TOML"),
        ('characteristic = "bore"\n', "", "dimensions.bore: give both part and characteristic"),
        ("[0.0, 0.06]", "[0.06, 0.0]", "gap.limits: the limits are swapped"),
        ("[0.0, 0.06]", '[0.0, 0.06]\nmethod = "rss"', "gap.method: 'rss' is unknown"),
        ("limits = [0.0, 0.06]", "", "requirements.gap: give limits"),
    ],
)
def test_a_bad_chain_is_refused_by_its_entry_and_nothing_is_stored(run, write, tmp_path, old, new, message):
    error = run("chain", "allocate", write(CHAIN.replace(old, new), "c.toml"), "--save", code=2).stderr
    assert (error.startswith("Error: c.toml: "), message in error) == (True, True), error
    assert not list(tmp_path.glob("*.db"))
