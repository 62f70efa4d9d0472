"""The guarantee against a search that knows only the printed callouts."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcaccept import ChainOptions, InputError, allocate, analyze, parse_callout, read_chain
from spcaccept.spec.domain import domain_span, max_sigma
from tests.helpers import chain_of, codes

GUARANTEEING = ["worst-case", "semi-quadratic", "corrected-inertial", "weighted-inertial"]


def edge(text, points=241):
    """Offsets and sigmas all along a callout's boundary; with limits only, the two limits."""
    callout = parse_callout(text)
    if not callout.terms:
        return np.array([callout.lower, callout.upper]) - callout.target, np.zeros(2)
    low, high = domain_span(callout)
    means = np.clip((low + high) / 2 + (high - low) / 2 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, points)), low, high)
    return means - callout.target, max_sigma(callout, means)


def cpk_of(alphas, offsets, sigmas, half, one_piece=0):
    """The first `one_piece` links add their sigmas."""
    own = [abs(alpha) * sigma for alpha, sigma in zip(alphas, sigmas, strict=True)]
    sigma = np.sqrt(sum(own[:one_piece]) ** 2 + sum(each**2 for each in own[one_piece:]))
    clear = half - np.abs(sum(alpha * offset for alpha, offset in zip(alphas, offsets, strict=True)))
    return np.where(
        sigma > 1e-7 * half, clear / np.maximum(3 * sigma, 1e-300), np.where(clear < -1e-9 * half, -np.inf, np.inf)
    )


def searched(alphas, callouts, half, one_piece=0):
    """From every mix of centred and extreme lots, move one lot at a time to its worst place."""
    edges, least = [edge(text) for text in callouts], np.inf
    for start in itertools.product((0.5, 1), repeat=len(alphas)):
        places = [
            round((len(o) - 1) * (s if a > 0 else 1 - s)) for (o, _), s, a in zip(edges, start, alphas, strict=True)
        ]
        for link in [*range(len(alphas))] * 4:
            lots = [
                (o, s) if i == link else (o[at], s[at])
                for i, ((o, s), at) in enumerate(zip(edges, places, strict=True))
            ]
            cpk = cpk_of(alphas, *zip(*lots, strict=True), half, one_piece)
            places[link], least = int(cpk.argmin()), min(least, cpk.min())
    return least


LINK = st.tuples(st.sampled_from([1, -1, 0.5, -2, 0.13, -3.7]), st.sampled_from([1, 1, 0.2, 4, 1.7]))
BOUGHT = [
    None,
    None,
    "0 ±0.002",
    "0 ±0.004 <ST> Ppk>=1.33",
    "0 ±0.003 <ST> I<=0.001",
    "0 +0.003/-0.001 <ST> T=0 / Ppk>=1",
]


@settings(max_examples=80)
@given(
    st.lists(LINK, min_size=2, max_size=5),
    st.sampled_from(GUARANTEEING),
    st.sampled_from([0.67, 1, 1.33, 2]),
    st.floats(0.05, 0.95),
    st.floats(0.05, 0.5),
    st.sampled_from(BOUGHT),
    st.sampled_from([0, 0, 2]),
)
def test_no_lots_inside_the_printed_callouts_fall_under_the_cpk(links, method, cpk, excursion, half, bought, one_piece):
    alphas, each = [alpha for alpha, _ in links], [{"beta": beta} for _, beta in links]
    each[-1] = {"callout": bought, "fixed": True} if bought else each[-1]
    each[:one_piece] = [keys | {"same_part": "a"} for keys in each[:one_piece]]
    result = allocate(chain_of(alphas, half, each, cpk=cpk), ChainOptions(method=method, excursion=excursion))
    worst = searched(alphas, [one.callout for one in result.dimensions.values()], half, one_piece)
    claimed = result.requirements["y"]
    assert claimed.guarantees
    assert worst >= cpk * (1 - 1e-8)
    # The claim is a floor, and a close one. Near a corner with no spread, the search's steps are coarse.
    assert claimed.guaranteed_cpk * (1 - 1e-8) <= worst <= claimed.guaranteed_cpk * 1.03


MIXED = [
    "0 ±1 <ST> Ppk>=1.33 / Pp>=2",
    "0 ±1 <ST> I<=0.4 / δ<=0.2",
    "0 ±1 <ST> I(w=0.1)<=0.25 / Ppk>=1",
    "0 <ST> SM(2, 1.5, δ<=0.5)",
    "0 +1/-0.4 <ST> T=0 / Ppk>=1",
    "0 <ST> δ<=0.5 / σ<=0.1",
    "0 ±1 <ST> I<=0.45",
]


@pytest.mark.parametrize("pair", list(itertools.combinations(MIXED, 2)))
def test_any_mix_of_callouts_agrees_with_trying_every_pair_of_lots(pair):
    (o1, s1), (o2, s2) = (edge(text, 1201) for text in pair)
    for half in (2.6, 4):
        worst = cpk_of([1, -1.5], (o1[:, None], o2), (s1[:, None], s2), half).min()
        claimed = (
            analyze(chain_of([1, -1.5], half, [{"callout": text} for text in pair])).requirements["y"].guaranteed_cpk
        )
        assert claimed * (1 - 1e-8) <= worst <= claimed * 1.004


def test_many_uneven_triangles_agree_with_trying_every_corner():
    halves = np.random.default_rng(0).uniform(0.5, 1.5, 14).round(3)
    at_apex = np.array(list(itertools.product((0, 1), repeat=14)))[1:]
    each = [{"callout": f"0 ±{half} <ST> Ppk>={0.2 + i / 10:.1f}"} for i, half in enumerate(halves)]
    sigmas = halves / (3 * (0.2 + np.arange(14) / 10))
    worst = ((14.5 - (1 - at_apex) @ halves) / (3 * np.sqrt(at_apex @ sigmas**2))).min()
    assert analyze(chain_of([1] * 14, 14.5, each)).requirements["y"].guaranteed_cpk == pytest.approx(worst)


@pytest.mark.parametrize("method", GUARANTEEING)
def test_a_fixed_link_with_limits_only_takes_its_half_width_off_the_requirement(method):
    with_fixed = allocate(
        chain_of([1, -1, 2], 0.05, [{}, {}, {"callout": "0 ±0.01", "fixed": True}]), ChainOptions(method=method)
    )
    worst = searched([1, -1], [with_fixed.dimensions["x0"].callout] * 2, 0.03)
    assert 1 <= worst * (1 + 1e-9) < 1.04
    assert with_fixed.dimensions["x2"].callout == "0 ±0.01"


def test_identical_parts_share_their_lots_offset_and_their_callout():
    each = [{"same_lot": "spacer"}] * 2
    box = {"callout": "0 <ST> δ<=0.01 / σ<=0.002", "same_lot": "spacer"}
    for alphas, offset in (([1, 1], 0.02), ([1, -1], 0)):
        claimed = analyze(chain_of(alphas, each=box)).requirements["y"].guaranteed_cpk
        assert claimed == pytest.approx((0.03 - offset) / (3 * 0.002 * 2**0.5))
    result = allocate(chain_of([1, 0.5, 1], each=[*each, {}]), ChainOptions(method="weighted-inertial"))
    assert result.dimensions["x0"].callout == result.dimensions["x1"].callout
    assert 1 <= result.requirements["y"].guaranteed_cpk < 1.03


def test_known_sigmas_leave_the_rest_to_the_offsets():
    each = [{"sigma": 0.003}, {"sigma": 0.004, "beta": 2}]
    result = allocate(chain_of([1, -1], each=each), ChainOptions(method="semi-quadratic"))
    assert [one.callout for one in result.dimensions.values()] == [
        "0 ±0.014 <ST> δ<=0.005 / σ<=0.003",
        "0 ±0.022 <ST> δ<=0.01 / σ<=0.004",
    ]


@pytest.mark.parametrize(
    "method", ["quadratic", "inflated", "probabilistic", "six-plus-two", "inertial", "weighted-inertial"]
)
def test_what_was_expected_of_a_free_dimension_does_not_widen_its_new_callout(method):
    def callouts(each):
        return [
            one.callout
            for one in allocate(chain_of([1, -1], each=each), ChainOptions(method=method)).dimensions.values()
        ]

    assert callouts([{"sigma": 0.0001}, {"cp": 2}]) == callouts({"model": "uniform"}) == callouts({})


def test_a_known_sigma_that_the_new_callout_rejects_is_warned_of():
    result = allocate(chain_of([1, -1], each=[{"sigma": 0.02}, {}]), ChainOptions(method="corrected-inertial", q=3))
    assert codes(result) == ["sigma-too-large", "unused-option"]


@pytest.mark.parametrize("keys", [{"callout": "0 ±0.02", "model": "uniform"}, {"callout": "0 ±0.02 <ST> Pp>=1.33"}])
def test_what_is_allocated_beside_a_fixed_link_is_met_and_guaranteed(keys):
    chain = chain_of([1, 1], 0.05, [{}, keys | {"fixed": True}], cpk=1.33)
    result = allocate(chain, ChainOptions(method="corrected-inertial")).requirements["y"]
    assert (result.met, result.guarantees) == (True, True)


def shared(first, second):
    requirements = {
        "tight": {"terms": {"a": 1, "b": -1}, "limits": [-0.02, 0.02], "method": first},
        "loose": {"terms": {"b": 1, "c": 1, "d": 1}, "max": 0.09, "method": second},
    }
    return read_chain({"dimensions": {name: {"nominal": 0} for name in "abcd"}, "requirements": requirements})


def test_a_shared_dimension_follows_the_tighter_requirement_and_the_others_take_what_it_leaves():
    result = allocate(shared("worst-case", "quadratic"))
    # √((0.09² − 0.01²) / 2) = 0.06325.
    assert [one.half_width for one in result.dimensions.values()] == [0.01, 0.01, 0.0632, 0.0632]
    assert [0 <= one.margin < 1e-4 for one in result.requirements.values()] == [True, True]


@pytest.mark.parametrize("methods", list(itertools.permutations(GUARANTEEING, 2)))
def test_each_of_two_requirements_keeps_its_guarantee_with_little_to_spare(methods):
    result = allocate(shared(*methods))
    callouts = [one.callout for one in result.dimensions.values()]
    assert searched([1, -1], callouts[:2], 0.02) >= 1 - 1e-8
    assert searched([1, 1, 1], callouts[1:], 0.09) >= 1 - 1e-8
    assert [
        0 <= one.margin < 0.01 * half for one, half in zip(result.requirements.values(), (0.02, 0.09), strict=True)
    ] == [True] * 2


@pytest.mark.parametrize(
    ("chain", "options", "message"),
    [
        (chain_of([1, 1], each=[{}, {"callout": "0 ±0.03", "fixed": True}]), {}, r"y cannot be met.*x1 \(fixed\)"),
        (chain_of([1, 1], each={"sigma": 0.008}), {"method": "semi-quadratic"}, r"x0 \(sigma 0.008\)"),
        (
            chain_of([1, -1], each={"sigma": 0.001, "same_lot": "s"}),
            {"method": "semi-quadratic"},
            "sets no limit to x0",
        ),
        (chain_of([1, 2]), {"method": "maximal-statistical"}, "y: the method maximal.*x1 differs from x0"),
        (chain_of([1, 1]), {"method": "inertial", "hypothesis": "m-of-n", "k": 1, "m": 3}, "fewer links than --m 3"),
        (chain_of([1, 1], inertia=0.01), {"method": "quadratic"}, "y limits the inertia"),
        (chain_of([1, 1], each={"nominal": 1}), {}, "y: with every dimension on target the result is 2"),
        (chain_of([1, 1], each=[{}, {"fixed": True}]), {}, "x1 has no tolerance"),
        (chain_of([1, 1], each=[{}, {"callout": "<=0.01", "fixed": True}]), {}, "x1 has no target"),
    ],
)
def test_what_cannot_be_allocated_is_named(chain, options, message):
    with pytest.raises(InputError, match=message):
        allocate(chain, ChainOptions(**options))
