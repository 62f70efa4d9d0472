"""Another method gets the readings, decides the verdicts, and is refused wherever lots are taken to be normal."""

import numpy as np
import pandas as pd
import pytest

from spcaccept import Database, InputError, Specification, check, parse_callout, plan_for_lot, read_chain
from spcaccept.spec.quantities import Interval
from spcaccept.stats import methods
from spcaccept.stats.advice import pieces_for_typical_lot
from spcaccept.stats.methods import METHODS, LotReadings, Method, summarise_by_method
from spcaccept.stats.zone import Window, domain_regions

CALLOUT = "10 <ST> δ<=1"


class Extremes:
    """The offset is the median's, between the least and the greatest reading. It bounds nothing else."""

    def __init__(self, values):
        self.three = np.array([(np.median(lot), lot.min(), lot.max()) for lot in values]).T

    def offset(self, target):
        return Interval(*(self.three - target))

    def sigma(self, *_):
        return Interval(*np.full_like(self.three, np.nan))

    inertia = ppk = sigma


class ByExtremes(Method):
    name = "extremes"

    def quantities(self, lots, spec):
        return Extremes(lots.values)


@pytest.fixture
def extremes(monkeypatch):
    monkeypatch.setitem(METHODS, "normal", ByExtremes())


def table(lots):
    rows = [("P", lot, "d", value) for lot, values in lots.items() for value in values]
    return pd.DataFrame(rows, columns=["part", "lot", "characteristic", "value"])


@pytest.mark.usefixtures("extremes")
def test_the_method_bounds_each_lot_from_its_own_readings():
    lots = {"A": [10.1, 9.5, 10.9], "B": [10.0] * 30 + [11.5], "C": [11.2, 13.0, 11.4]}
    results = {
        lot.lot: lot.characteristics[0] for lot in check(table(lots).sample(frac=1, random_state=0), CALLOUT).lots
    }
    assert {name: one.verdict for name, one in results.items()} == {"A": "accept", "B": "undecided", "C": "reject"}
    for name, values in lots.items():
        (clause,) = results[name].clauses
        assert (clause.lower, clause.upper) == pytest.approx((min(values) - 10, max(values) - 10))
    assert results["B"].pieces_needed is None
    assert "more pieces may decide it" in results["B"].reason


@pytest.mark.usefixtures("extremes")
def test_a_clause_that_the_method_cannot_bound_is_undecided():
    assert check([10.001, 9.999, 10.002, 10.0], "10 <ST> I<=1").verdict == "undecided"


def test_each_method_summarises_its_own_lots(monkeypatch):
    class Doubling(ByExtremes):
        def summarise(self, readings):
            return super().summarise(readings).assign(mean=[2 * lot.mean() for lot in readings.by_lot])

    usual, other = Specification(parse_callout("1")), Specification(parse_callout("2"))
    monkeypatch.setattr(methods, "method_for", {usual: METHODS["normal"], other: Doubling()}.get)
    readings = LotReadings(np.array([1.0, 10, 100, 3, 30, 300]), np.array([0, 1, 2, 0, 1, 2]), 3)
    assert summarise_by_method(readings, [usual, other], np.array([1, 0, 1]))["mean"].tolist() == [4, 20, 400]


@pytest.mark.usefixtures("extremes")
def test_nothing_falls_back_on_the_normal(write):
    db, random = Database("methods.db"), np.random.default_rng(0)
    db.set_spec("P", "d", CALLOUT)
    # The step at lot 26 would raise an alarm on normal lots.
    lots = {f"L{at}": random.normal(10 if at < 26 else 15, 0.1, 5) for at in range(30)}
    assert db.import_data(table(lots)).judged.alarms == ()
    drift = db.drift()
    assert (drift.series, [notice.code for notice in drift.warnings]) == ((), ["method-not-modelled"])

    text = '[dimensions.a]\npart = "P"\ncharacteristic = "d"\n[requirements.r]\nterms = {a = 1}\nlimits = [0, 20]\n'
    chain = read_chain(write(text, "chain.toml"))
    for work in (
        lambda: db.with_specs(chain),
        lambda: db.assemble(chain, {"a": "L0"}),
        lambda: db.blend("P", "d", {"L0": 1, "L1": 1}),
        lambda: plan_for_lot(CALLOUT, sigma=0.1),
    ):
        with pytest.raises(InputError, match="is judged by the method extremes") as refusal:
            work()
        assert refusal.value.code == "method-not-modelled"
    spec = Specification(parse_callout("10 <ST> I<=0.123"))
    assert (domain_regions(spec, Window(9, 11, 1)), pieces_for_typical_lot(spec)) == ([], None)
