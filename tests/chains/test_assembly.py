import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from benchmarks import assembly_risk
from spcaccept import Database, InputError
from spcaccept.chains.matching import best_sets
from tests.helpers import chain_of, codes, lot

BORE, SHAFT = ({"nominal": 10, "part": part, "characteristic": "d"} for part in "BS")
GAP = chain_of([1, -1], each=[BORE, SHAFT])


def stock(db, part, offsets, s=0.002, **columns):
    tables = (
        lot(30, 10 + offset, s, i, part=part, characteristic="d", lot=f"{part}{i}", **columns)
        for i, offset in enumerate(offsets)
    )
    db.import_data(pd.concat(tables))


@pytest.mark.parametrize("case", assembly_risk.CASES)
def test_the_lower_bound_holds_its_confidence(case):
    # 5% and 2.6 standard errors.
    assert assembly_risk.misses(assembly_risk.CASES[case], 400)[0] <= 0.079


def test_a_blends_bounds_hold_theirs():
    assert max(assembly_risk.blend_misses(assembly_risk.CASES["Two like lots of 30, off centre"], 300)) <= 0.083


def test_a_rejected_lot_is_harmless_with_one_partner_and_not_with_another(db):
    db.set_spec("B", "d", "10 ±0.03 <ST> I<=0.0064")
    stock(db, "B", [0.015], 0.003)
    stock(db, "S", [0.012, -0.012], 0.004)
    good, bad = (db.assemble(GAP, {"x0": "B0", "x1": partner}) for partner in ("S0", "S1"))
    gap = good.requirements["y"]
    assert (good.lots["x0"].verdict, good.verdict, bad.verdict) == ("reject", "accept", "reject")
    assert (gap.offset, gap.sigma, gap.cpk.estimate) == pytest.approx((0.003, 0.005, 1.8), rel=1e-3)
    assert bad.requirements["y"].ppm == pytest.approx(1e6 * stats.norm.sf(0.6), rel=1e-3)


def test_with_one_lot_the_bound_is_the_noncentral_ts_and_a_bought_part_takes_its_limits_off():
    stock(db := Database(), "B", [0.008])
    assembly = db.assemble(chain_of([1, 2], each=[BORE, {"callout": "-5 ±0.005"}]), {"x0": "B0"})
    exact = optimize.brentq(lambda cpk: stats.nct.cdf(2 * 3 * 30**0.5, 29, cpk * 3 * 30**0.5) - 0.95, 1, 2)
    cpk = assembly.requirements["y"].cpk
    assert ((cpk.estimate, cpk.lower), codes(assembly)) == (pytest.approx((2, exact), rel=0.004), ["unmeasured"])


def test_a_link_without_a_lot_is_its_worst_allowed_lot_and_never_the_cause_of_a_rejection():
    stock(db := Database(), "B", [0])
    bought = {"callout": "10 ±0.03 <ST> I<=0.008"}
    offsets = np.linspace(0, 0.008, 2001)
    worst = ((0.03 - offsets) / (3 * np.sqrt(0.002**2 + 0.008**2 - offsets**2))).min()
    found = db.assemble(chain_of([1, -1], each=[BORE, bought]), {"x0": "B0"}).requirements["y"]
    assert (found.cpk.estimate, found.verdict) == (pytest.approx(worst, rel=0.005), "accept")
    assert db.assemble(chain_of([1, -1], each=[BORE, bought], cpk=2), {"x0": "B0"}).verdict == "undecided"


def test_a_part_that_comes_twice_takes_a_lot_and_a_supplier_for_each_link():
    db = Database()
    for supplier, offset in (("X", 0.02), ("Y", -0.02)):
        stock(db, "B", [offset], supplier=supplier)
    twice = chain_of([1, -1], each=BORE)
    assembly = db.assemble(twice, {"x0": "B0", "x1": "B0"}, suppliers={"x0": "X", "x1": "Y"})
    assert (assembly.requirements["y"].offset, assembly.verdict) == (pytest.approx(0.04, rel=1e-3), "reject")
    added = db.match(chain_of([1, 1], each=BORE, limits=[19.97, 20.03]))
    assert [one.verdict for one in added.sets] == ["accept"] * 2


def test_an_inertia_that_the_limits_cannot_hold_accepts_nothing_that_is_scrap():
    stock(db := Database(), "B", [0.035])
    assembly = db.assemble(chain_of([1], each=BORE, limits=[9.97, 10.03], inertia=0.05), {"x0": "B0"})
    assert (assembly.verdict, codes(assembly)) == ("undecided", ["inertia-past-limits"])


def test_units_whole_lots_and_identical_parts():
    db = Database()
    db.import_data(lot(30, 10_004, 2, part="B", characteristic="d", unit="µm"), whole_lot=True)
    twice = chain_of([1, 1], each=BORE | {"same_lot": "b"}, limits=[19.97, 20.03])
    found = db.assemble(type(twice)(twice.dimensions, twice.requirements, "mm"), {"x0": "L1"}).requirements["y"]
    cpk = 0.022 / (3 * 0.002 * (2 * 29 / 30) ** 0.5)
    assert (found.cpk.lower, found.cpk.estimate, found.cpk.upper) == pytest.approx([cpk] * 3, rel=1e-4)


@pytest.mark.parametrize("callout", ["10 ±0.01", "10 <ST> I<=0.01"])
def test_a_stray_piece_is_never_called_harmless(callout):
    db = Database()
    db.set_spec("B", "d", callout)
    stray = lot(200, s=0.001, part="B", characteristic="d", lot="B0")
    db.import_data(stray.assign(value=stray["value"].mask(stray.index == 7, 10.04)))
    stock(db, "S", [0])
    assembly = db.assemble(GAP, {"x0": "B0", "x1": "S0"})
    assert (assembly.requirements["y"].cpk.lower > 1, assembly.verdict, "stray-pieces" in codes(assembly)) == (
        True,
        "undecided",
        True,
    )


@pytest.mark.parametrize("counts", [(5, 5), (4, 6), (6, 3), (1, 4), (4, 4, 4)])
def test_matching_finds_the_best_worst_set(counts):
    for seed in range(10):
        random = np.random.default_rng(seed)
        offsets, sigmas = ([random.uniform(*span, count) for count in counts] for span in ((-1, 1), (0.1, 0.4)))

        def score(lots, offsets=offsets, sigmas=sigmas):
            offset = sum(own[which] for own, which in zip(offsets, lots, strict=True))
            return (3 - np.abs(offset)) / np.sqrt(sum(own[which] ** 2 for own, which in zip(sigmas, lots, strict=True)))

        chosen, sets = best_sets(list(counts), score), min(counts)
        orders = [np.array(list(itertools.permutations(range(count), sets))) for count in counts]
        every = [
            order[index] for order, index in zip(orders, np.ix_(*(range(len(order)) for order in orders)), strict=True)
        ]
        assert [len(set(lots)) for lots in chosen] == [sets] * len(counts)
        assert score(chosen).min() == pytest.approx(score(every).min(axis=-1).max(), rel=0.02 * (len(counts) > 2))


def test_match_pairs_stored_lots_and_says_what_is_left(db):
    stock(db, "B", [0.012, -0.012, 0])
    stock(db, "S", [-0.011, 0.025, 0.001, 0.013])
    db.import_data(lot(part="S", characteristic="d", lot="filling"), open=True)
    matching = db.match(GAP)
    pairs = sorted((one.lots["x0"].lot, one.lots["x1"].lot) for one in matching.sets)
    assert pairs == [("B0", "S3"), ("B1", "S0"), ("B2", "S2")]
    assert (matching.left_over, matching.exact, codes(matching)[0]) == (
        {"x0": (), "x1": ("S1",)},
        True,
        "lots-left-out",
    )
    assert [one.lots["x0"].lot for one in db.match(GAP, {"x1": ["S1"]}).sets] == ["B0"]


def test_two_good_lots_can_make_a_bad_blend_except_under_plain_inertia():
    db = Database()
    db.set_spec("B", "d", "10 ±0.03 <ST> δ<=0.012 / σ<=0.004")
    stock(db, "B", [0.008, -0.008])
    mixed = db.blend("B", "d", {"B0": 300, "B1": 100})
    assert ([one.verdict for one in mixed.lots], mixed.verdict) == (["accept"] * 2, "reject")
    assert (mixed.offset, mixed.sigma) == pytest.approx((0.004, np.sqrt(0.002**2 + 0.75 * 0.25 * 0.016**2)), rel=1e-3)
    db.set_spec("B", "d", "10 ±0.03 <ST> I<=0.0092")
    mixed = db.blend("B", "d", {"B0": None, "B1": None})
    assert (mixed.verdict, codes(mixed)[-1]) == ("accept", "equal-shares")
    db.set_spec("B", "d", "10 ±0.01")
    assert "pieces outside the limits" in db.blend("B", "d", {"B0": 1, "B1": 1}).reason


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda db: db.assemble(GAP, {"x0": "B0"}), "x1 needs a lot"),
        (lambda db: db.assemble(GAP, {"x0": "B9", "x1": "S0"}), "x0 .* has no stored lot 'B9'"),
        (lambda db: db.assemble(GAP, {"bore": "B0"}), "'bore' is not a dimension"),
        (lambda db: db.assemble(GAP, {"x0": "B0", "x1": "S0"}), "Say which with --supplier"),
        (lambda db: db.assemble(GAP, {"x0": "single"}), "has one reading"),
        (lambda db: db.match(GAP, confidence=95), "confidence 95 is out of range"),
        (lambda db: db.match(chain_of([1])), "No dimension names a part"),
        (lambda db: db.blend("B", "d", {"B0": 1, "B1": 1}), "no specification"),
    ],
)
def test_slips_are_refused(call, message):
    stock(db := Database(), "B", [0])
    db.import_data(lot(part="B", characteristic="d", lot="single").head(1))
    for supplier in "XY":
        stock(db, "S", [0], supplier=supplier)
    with pytest.raises(InputError, match=message):
        call(db)
