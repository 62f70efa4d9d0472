import math

import numpy as np
import pytest
from scipy import stats

from spcaccept import ChainOptions, InputError, analyze, optimize, read_chain, simulate, simulate_lots
from tests.helpers import chain_of, codes

ONE = {"callout": "0 ±0.03"}
MODELS = [{"model": "uniform"}, {"model": "centred"}, {"q": 3}, {"cp": 1.5}, {"model": "six-plus-two"}]
MODELS += [{"model": "semi-quadratic", "sigma": 0.004}]


def result(chain, **options):
    return analyze(chain, ChainOptions(**options)).requirements["y"]


def test_mixed_models_add_their_variances_and_their_offsets():
    found = result(chain_of([1] * 6, 0.12, [ONE | keys for keys in MODELS]), method="quadratic")
    # Anselmetti's Figure 11, in widths.
    sigma = math.hypot(0.06 / 3.4641, 0.06 / 4, 0.06 / 6, 0.06 / 9, 0.06 / 5.0718, 0.004)
    assert (found.sigma, found.offset, found.margin) == pytest.approx(
        (sigma, 0.018, 0.12 - 0.018 - 3 * sigma), rel=1e-4
    )
    assert found.contributions["x0"].variance == pytest.approx(0.0003 / sigma**2, rel=1e-4)
    assert (found.contributions["x0"].worst_case, found.worst_case) == (pytest.approx(1 / 6), (-0.18, 0.18))
    assert "quadratic method guarantees no Cpk" in found.guarantee


def test_combined_offsets_are_figure_12s():
    chain = chain_of([1] * 6, 0.12, ONE | MODELS[-1])
    reach = 3 * 0.004 * 6**0.5 + 3 / (2 * 3**0.5) * 0.036 * 6**0.5
    assert result(chain, method="semi-quadratic", offsets="combine").margin == pytest.approx(0.12 - reach)
    assert result(chain, method="semi-quadratic").margin == pytest.approx(0.12 - 3 * 0.004 * 6**0.5 - 6 * 0.018)


@pytest.mark.parametrize(
    ("alphas", "keys", "variance"),
    [
        ([1, 1], {"same_lot": "c"}, 0.02**2),
        ([0.5, 0.5], {"same_lot": "c"}, 0.01**2),
        ([1, -1], {"same_lot": "c", "model": "uniform", "sigma": 0.002}, 2 * 0.002**2),
        ([1, -1], {"same_lot": "c"}, 2 * 0.01**2),
        ([1, -2.5], {"same_part": "a", "model": "uniform"}, (3.5 * 0.03) ** 2 / 3),
        ([1, -1], {"same_part": "a", "q": 2}, 0.03**2),
    ],
)
def test_dependent_links_in_the_formula_and_in_the_draws(alphas, keys, variance):
    chain = chain_of([*alphas, 1], 1, [ONE | keys, ONE | keys, ONE])
    assert result(chain).sigma == pytest.approx(math.sqrt(variance + 0.01**2))
    assert simulate(chain, draws=40_000).requirements["y"].sigma == pytest.approx(
        math.sqrt(variance + 0.01**2), rel=0.015
    )


def test_the_margin_is_to_the_nearer_limit_and_by_the_worst_case_unless_a_method_is_named():
    chain = chain_of([1, -1], each=[{"callout": "0 +0.03/-0.01"}, {"callout": "0 ±0.015"}], limits=[-0.05, 0.04])
    assert (result(chain).margin, result(chain).met, codes(analyze(chain))) == (-0.005, False, ["off-centre"])
    assert result(chain, method="quadratic").margin == pytest.approx(0.005)
    assert result(chain, method="probabilistic").margin == pytest.approx(0.03 - 0.025 * 3**0.5)


def test_the_worst_inertia_counts_the_offset_that_a_weight_allows():
    chain = chain_of([1, 1], 1, {"callout": "0 <ST> I(w=0.01)<=0.004"}, inertia=0.01)
    assert result(chain, hypothesis="worst").inertia == pytest.approx(0.08)


def test_a_margin_without_a_guarantee_is_warned_of():
    assert codes(analyze(chain_of([1, 1], each={"callout": "0 ±0.015 <ST> Ppk>=0.67"}, cpk=1.67))) == ["no-guarantee"]


def test_pieces_fill_their_limits_whatever_target_is_stated():
    chain = chain_of([1], 0.03, {"callout": "0 +0.04/0 <ST> T=0", "model": "uniform"})
    assert simulate(chain, draws=40_000).requirements["y"].scrap == pytest.approx(0.25, abs=0.01)


def test_the_advice_follows_the_number_of_like_links():
    assert "use worst-case" in result(chain_of([1] * 4, each=ONE)).advice
    assert "1 independent link of like size" in result(chain_of([10, 1, 1, 1, 1], each=ONE)).advice
    assert "use six-plus-two" in result(chain_of([1] * 5, each=ONE)).advice
    assert "use semi-quadratic" in result(chain_of([1] * 5, each=ONE | {"sigma": 0.002})).advice


@pytest.mark.parametrize(
    ("keys", "scrap"),
    [
        ({}, 2 * stats.norm.sf(2)),
        ({"model": "uniform"}, 1 / 3),
        ({"q": 3}, 2 * stats.beta(4, 4).sf(5 / 6)),
        (
            {"model": "semi-quadratic", "sigma": 0.005},
            2 * stats.norm.sf(0.02, np.linspace(-0.015, 0.015, 9001), 0.005).mean(),
        ),
    ],
)
def test_simulated_scrap_is_the_models_and_its_interval_is_the_binomials(keys, scrap):
    found = simulate(chain_of([1], 0.02, ONE | keys), draws=200_000).requirements["y"]
    assert found.scrap == pytest.approx(scrap, abs=4 * math.sqrt(scrap / 200_000))
    assert found.scrap_interval == pytest.approx(
        stats.binomtest(round(found.scrap * 200_000), 200_000).proportion_ci(method="wilsoncc")
    )


def test_lots_are_drawn_evenly_from_their_domain():
    drawn = []
    chain = chain_of([1], 0.05, {"callout": "0 ±0.03 <ST> Ppk>=1"})
    found = simulate_lots(chain, draws=50_000, sink=drawn.append).requirements["y"]
    offset, sigma, cpk = (
        np.concatenate([block[name] for block in drawn]) for name in ("x0 offset", "x0 sigma", "y cpk")
    )
    # A triangle's centre of gravity is a third of the way up.
    assert (len(cpk), sigma.mean(), np.abs(offset).mean()) == pytest.approx((50_000, 0.01 / 3, 0.01), rel=0.01)
    assert (np.abs(offset) + 3 * sigma).max() <= 0.03
    assert (found.lots.least, found.lots.percentiles["50"]) == pytest.approx((cpk.min(), np.median(cpk)))
    with pytest.raises(InputError, match="clauses"):
        simulate_lots(chain_of([1], each=ONE))


def test_optimize_narrows_the_widest_first():
    each = [{"callout": f"0 ±{half}"} for half in (0.09, 0.01, 0.06)]
    halves = [
        one.half_width for one in optimize(chain_of([1] * 3, 0.04, each), scrap=0.05, draws=200_000).dimensions.values()
    ]
    widest = math.sqrt(((3 * 0.04 / stats.norm.isf(0.025)) ** 2 - 0.01**2) / 2)
    assert halves == pytest.approx([widest, 0.01, widest], rel=0.01)


def test_optimize_takes_each_requirement_to_its_scrap():
    requirements = {"y": {"terms": {"a": 1, "b": 1}, "max": 0.03}, "z": {"terms": {"b": 1, "c": 1}, "min": -0.2}}
    found = optimize(
        read_chain({"dimensions": dict.fromkeys("abc", ONE), "requirements": requirements}), scrap=0.01, draws=100_000
    )
    assert [0.0095 < one.scrap <= 0.01 for one in found.requirements.values()] == [True, True]


@pytest.mark.parametrize(
    ("each", "how", "message"),
    [
        ([ONE, {"callout": "0 ±0.09", "fixed": True}], {"scrap": 0.01}, "already used up by x1"),
        (ONE | {"fixed": True}, {"scrap": 0.01}, "no tolerance to change"),
        (ONE, {"scrap": 1}, "out of range"),
        (ONE, {"scrap": 1e-6}, "too rare to count"),
    ],
)
def test_optimize_says_when_it_cannot(each, how, message):
    with pytest.raises(InputError, match=message):
        optimize(chain_of([1, 1], each=each), draws=20_000, **how)
