"""A record with rows in every table."""

import pandas as pd

from spcaccept import ReadOptions
from tests.helpers import CALLOUT, lot, lots_at, wobble


def busy_day(db):
    db.import_data(lot(measured_at="2026-01-05 10:00", serial=range(30), supplier="Ünï"))
    yield
    db.set_spec("P", "bore", CALLOUT, unit="mm", reason="drawing A")
    yield
    db.import_data(lot(3, mean=-0.0, s=0, lot="L2", lot_size=50), open=True)
    yield
    db.close("L2")
    yield
    db.set_spec("P", "bore", "10 ±0.01 <ST> Ppk>=1.33", sample_size=5, rejudge=True)
    yield
    db.import_data(lots_at([*wobble(25), 0.008], first=3, n=8))
    yield
    db.acknowledge("P", reason="seen")
    yield
    db.record("tool-change", "P", supplier="", reason="worn")
    yield
    db.set_baseline("P", supplier="", first_lot="L10", reason="new fixture")
    yield
    db.dispose("L1", "concession", reason="line down")
    yield
    db.amend("L1", 10.001, serial="3", reason="slip")
    yield
    db.void_import(lot="L3", reason="wrong part")
    yield
    db.import_data(pd.concat([lot(lot="H"), lot(lot="H", characteristic="bores")]).assign(Fixture="left"))
    yield
    db.clear("H", all=True, always=True, reason="not on the drawing")
    yield
    db.save_mapping("gauge", ReadOptions(part="P"))
    yield
