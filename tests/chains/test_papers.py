"""The papers' worked values and tables. A printed figure must hold to within half its last place."""

import math

import pytest

from spcaccept import ChainOptions, allocate, analyze, compare, optimize, read_chain, simulate, simulate_lots
from spcaccept.chains.allocation import exact_callouts
from spcaccept.chains.edges import extents
from tests.helpers import chain_of


def printed(text):
    return pytest.approx(float(text), abs=0.5 * 10.0 ** -len(text.partition(".")[2]) + 1e-9)


def rows(table):
    return [line.split() for line in table.strip().splitlines()]


def exact(chain, method, **settings):
    """The first link's callout before rounding."""
    return exact_callouts(chain, ChainOptions(method=method, **settings), list(chain.dimensions))["x0"]


def allocated(chain, method, **settings):
    return allocate(chain, ChainOptions(method=method, **settings))


@pytest.mark.parametrize(
    ("method", "callout"),
    [
        ("worst-case", "0 ±0.015 <ST> Ppk>=1"),
        ("quadratic", "0 ±0.0212 <ST> Ppk>=1"),
        ("inertial", "0 ±0.0212 <ST> I<=0.00707"),
        # 0.00640 and 0.0192 to the nearest.
        ("corrected-inertial", "0 ±0.0191 <ST> I<=0.00639"),
        ("semi-quadratic", "0 ±0.0162 <ST> δ<=0.012 / σ<=0.00141"),
        ("weighted-inertial", "0 ±0.0162 <ST> I(w=0.0556)<=0.00316"),
        ("maximal-statistical", "0 <ST> SM(2, 0.03, δ<=0.00975, Cpk=1)"),
    ],
)
def test_2015_shaft_and_bore(method, callout):
    assert allocated(chain_of([1, -1]), method, excursion=0.8).dimensions["x1"].callout == callout


def test_2015_corrected_inertia_before_rounding_and_with_a_cpi():
    callout = exact(chain_of([1, -1]), "corrected-inertial")
    assert (extents(callout)[1], callout.upper) == (printed("0.00640"), printed("0.0192"))
    result = allocated(chain_of([1, -1]), "corrected-inertial", cpi=1.33)
    assert (result.dimensions["x0"].callout, result.requirements["y"].guarantees) == (
        "0 ±0.0191 <ST> I<=0.0085 / Cpi>=1.33",
        True,
    )


def test_2015s_own_rounding_loses_its_guarantee():
    result = analyze(chain_of([1, -1], each={"callout": "0 ±0.0162 <ST> I(w=0.056)<=0.0032"})).requirements["y"]
    assert (result.guaranteed_cpk, result.guarantees) == (printed("0.956"), False)


@pytest.mark.parametrize(
    "row",
    rows("""
    2  71 141  74 61 49  100 141  47 43 59
    3  58 173  91 68 46  100 173  58 50 63
    4  50 200 105 72 44  100 200  67 55 67
    5  45 224 117 75 43  100 224  75 60 69
    6  41 245 128 77 41  100 245  82 63 71
    7  38 265 139 78 40  100 265  88 66 73
    9  33 300 157 79 38  100 300 100 71 75
    """),
)
def test_2015_tables_1_and_2(row):
    methods = compare(int(row[0]))
    shown = [
        methods[name]
        for name in ("worst-case", "quadratic", "inertial", "corrected-inertial", "semi-quadratic-balanced")
    ]
    assert [100 * one.domain_ratio for one in shown] + [100 * one.excursion_ratio for one in shown] == [
        *map(printed, row[1:])
    ]


@pytest.mark.parametrize(
    "row",
    rows("""
    2  0.89 0.52 0.33 0.22 0.15 0.10 0.06 0.02
    3  1.33 0.78 0.50 0.33 0.22 0.14 0.08 0.04
    4  1.78 1.04 0.67 0.44 0.30 0.19 0.11 0.05
    5  2.22 1.30 0.83 0.56 0.37 0.24 0.14 0.06
    6  2.67 1.56 1.00 0.67 0.44 0.29 0.17 0.07
    7  3.11 1.81 1.17 0.78 0.52 0.33 0.19 0.09
    8  3.56 2.07 1.33 0.89 0.59 0.38 0.22 0.10
    9  4.00 2.33 1.50 1.00 0.67 0.43 0.25 0.11
    """),
)
def test_2015_table_3(row):
    callouts = [exact(chain_of([1] * int(row[0])), "weighted-inertial", excursion=p / 10) for p in range(2, 10)]
    assert [float(callout.terms[0].weight) for callout in callouts] == [*map(printed, row[1:])]


@pytest.mark.parametrize(
    "row",
    rows("""
    2  5.0 6.4 5.8 5.8  5.0 2.1 3.0 3.9  1.7 2.1 0.9 1.5  70.7 60.6 48.0 77.0
    3  3.3 5.0 4.3 4.3  3.3 1.7 2.0 2.6  1.1 1.7 0.8 1.2  57.7 68.0 48.0 77.0
    5  2.0 3.6 3.0 3.0  2.0 1.2 1.2 1.5  0.7 1.2 0.6 0.9  44.7 75.3 48.0 77.0
    8  1.3 2.6 2.2 2.2  1.3 0.9 0.8 1.0  0.4 0.9 0.5 0.7  35.4 78.4 48.0 77.0
    """),
)
def test_2015_table_4(row):
    methods = compare(int(row[0]))
    shown = [methods[name] for name in ("worst-case", "corrected-inertial", "semi-quadratic", "weighted-inertial")]
    figures = [getattr(one, key) for key in ("half_width", "offset_max", "sigma_max") for one in shown]
    assert figures + [100 * one.domain_ratio for one in shown] == [*map(printed, row[1:])]
    assert [one.guaranteed_cpk for one in shown] == pytest.approx([1] * 4)


@pytest.mark.parametrize(("n", "cpk"), [(2, "0.901"), (3, "0.850"), (4, "0.803")])
def test_2015_maximal_statistical_falls_short(n, cpk):
    assert compare(n)["maximal-statistical"].guaranteed_cpk == printed(cpk)


@pytest.mark.parametrize("method", ["worst-case", "corrected-inertial", "semi-quadratic", "weighted-inertial"])
def test_2015s_simulation_of_lots_stays_above_the_guarantee(method):
    result = simulate_lots(chain_of([1, 1, 1]), ChainOptions(method=method), draws=100_000).requirements["y"]
    assert (result.guaranteed_cpk <= result.lots.least < 1.5, result.lots.share_below) == (True, 0)


@pytest.mark.parametrize(("method", "cpk"), [("corrected-inertial", "1.353"), ("weighted-inertial", "1.613")])
def test_uneven_links_have_more_than_the_closed_form(method, cpk):
    chain = chain_of([1, -1, -0.5, 2], 0.1, [{"beta": beta} for beta in (4, 1, 1, 0.2)], cpk=1.33)
    unrounded = chain.with_callouts(exact_callouts(chain, ChainOptions(method=method), list(chain.dimensions)))
    assert analyze(unrounded).requirements["y"].guaranteed_cpk == printed(cpk)


def test_2006s_application():
    chain = chain_of([1, -1, -1, -1, -1], 0.5)
    for method, width, sigma in rows("worst-case 0.200 0.033\nquadratic 0.447 0.075\ninflated 0.298 0.050"):
        assert (2 * exact(chain, method).upper, extents(exact(chain, method))[1]) == (printed(width), printed(sigma))
    inertial = [
        exact(chain, "inertial", hypothesis="worst"),
        exact(chain, "inertial"),
        exact(chain, "corrected-inertial"),
    ]
    assert [extents(callout)[1] for callout in inertial] == [*map(printed, ("0.033", "0.075", "0.060"))]


@pytest.mark.parametrize("row", rows("1  0.816 0.577 0.000 none\n1.5  1.384 1.258 1.118 0.957"))
def test_2006s_least_cpk(row):
    callouts = {n: f"0 <ST> I<={1 / (6 * float(row[0]) * math.sqrt(n)):.16f}" for n in (3, 6, 9, 12)}
    found = [
        analyze(chain_of([1] * n, 0.5, {"callout": c})).requirements["y"].guaranteed_cpk for n, c in callouts.items()
    ]
    assert found == [None if text == "none" else printed(text) for text in row[1:]]


@pytest.mark.parametrize(("hypothesis", "m"), [({"hypothesis": "k-sigma"}, 5), ({"hypothesis": "m-of-n", "m": 3}, 3)])
def test_2006s_offsets_of_k_sigma_give_just_the_required_inertia(hypothesis, m):
    inertia = extents(exact(chain_of([2, -2, 2, 2, 2], 9, inertia=0.1), "inertial", k=1.5, **hypothesis))[1]
    sigma = inertia / math.sqrt(1 + 1.5**2)
    assert 2 * math.sqrt((m * 1.5 * sigma) ** 2 + m * sigma**2 + (5 - m) * inertia**2) == pytest.approx(0.1)


FIGURE_13 = rows("""
    worst-case     3     1    0.030 0.024 0.020 0.015 0.012
    probabilistic  sqrt  1    0.035 0.031 0.028 0.024 0.022
    probabilistic  2     1    0.040 0.036 0.033 0.028 0.025
    probabilistic  3     2    0.030 0.027 0.024 0.021 0.019
    probabilistic  3     4/3  0.045 0.040 0.037 0.032 0.028
    probabilistic  3     1    0.060 0.054 0.049 0.042 0.038
    six-plus-two   3     1   0.0507 0.045 0.041 0.036 0.032
""")


@pytest.mark.parametrize("row", FIGURE_13)
def test_2003_figure_13(row):
    method, q, cpk, *widths = row
    q, cpk = math.sqrt(3) if q == "sqrt" else float(q), 4 / 3 if cpk == "4/3" else float(cpk)
    found = [2 * exact(chain_of([1] * n, 0.06, cpk=cpk), method, q=q).upper for n in (4, 5, 6, 8, 10)]
    assert found == [*map(printed, widths)]


def propeller_cover():
    callouts = {"C1": "24 0/-0.05", "C3": "5 0/-0.05", "C4": "10.5 0/-0.05", "C7": "8.25 0/-0.05"}
    dimensions = {name: {"callout": callout, "fixed": name in ("C4", "C7")} for name, callout in callouts.items()}
    play = {"terms": {"C1": 1, "C3": -1, "C4": -1, "C7": -1}, "limits": [0.2, 0.4]}
    return read_chain({"dimensions": dimensions, "requirements": {"J": play}})


def test_2009s_play():
    play = analyze(propeller_cover()).requirements["J"]
    assert (play.worst_case, play.mean, play.sigma, play.margin, play.met) == (
        (0.2, 0.4),
        0.3,
        printed("0.0167"),
        0,
        True,
    )
    play = simulate(propeller_cover()).requirements["J"]
    assert (play.mean, play.sigma, play.scrap) == (printed("0.3000"), printed("0.0167"), 0)


def test_2009s_tolerances_for_one_percent_of_scrap():
    result = optimize(propeller_cover(), scrap=0.01)
    assert [2 * one.half_width for one in result.dimensions.values()] == pytest.approx(
        [0.157, 0.157, 0.05, 0.05], abs=8e-4
    )
    assert (result.dimensions["C1"].target, result.dimensions["C4"].callout) == (23.975, "10.5 0/-0.05")
    assert 0.0098 < result.requirements["J"].scrap <= 0.01
