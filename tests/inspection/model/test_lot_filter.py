from dataclasses import replace

import pandas as pd
import pytest

from spcaccept import InputError
from spcaccept.inspection.model.catalogue import Catalogue
from tests.helpers import CALLOUT, lot, lots_at

NAMES = {"part": "Pé", "characteristic": "alésage", "supplier": "Créa", "lot": "É1"}
# With a space before it, and each accent as a character of its own.
TYPED = {"part": " Pe\u0301", "characteristic": " ale\u0301sage", "supplier": " Cre\u0301a", "lot": " E\u03011"}


def test_every_query_takes_a_name_as_it_is_typed(db):
    db.set_spec(NAMES["part"], NAMES["characteristic"], CALLOUT)
    db.import_data(pd.concat([lot(serial=range(30), **NAMES), lot(seed=1, serial=range(30), supplier="Other")]))
    which = {name: TYPED[name] for name in ("part", "supplier")}
    assert [one.lot for one in db.lots(**TYPED).lots] == ["É1"]
    assert db.find_lots(**TYPED)["lot"].tolist() == db.find_lots(TYPED["lot"])["lot"].tolist() == ["É1"]
    assert set(db.readings(lot=TYPED["lot"], **which)["lot"]) == {"É1"}
    assert [revision.part for revision in db.specs(TYPED["part"])] == ["Pé"]
    assert [card.supplier for card in db.suppliers(**which)] == ["Créa"]
    assert [entry.kind for entry in db.log(**which)] == ["specify", "import"]
    assert len(db.dossier(**which).report.lots) == len(db.show(TYPED["lot"], **which).lots) == 1
    assert len(db.drift(characteristic=TYPED["characteristic"], **which).series) == 1
    assert db.void_reading(serial="1", reason="Dropped", **TYPED).lots[0].characteristics[0].n == 29
    assert [one.lot for one in db.release_accepted(**which).lots] == ["É1"]
    assert db.find_lots(lot="É\0", part="\ud800").empty


def test_find_lots_takes_the_filters_of_lots(db):
    db.import_data(pd.concat([lots_at([0] * 5), lots_at([0], first=6, characteristic="depth")]))
    assert db.find_lots(start="2026-01-08", end="2026-01-22", most=2)["lot"].tolist() == ["L4", "L3"]
    assert db.find_lots(characteristic="bore", most=1)["lot"].tolist() == ["L5"]
    for wrong in ({"verdict": "accepted"}, {"disposition": "released"}, {"start": "yesterday"}):
        with pytest.raises(InputError, match=next(iter(wrong.values()))):
            db.find_lots(**wrong)


def test_series_by_supplier(db):
    db.import_data(pd.concat([lot(supplier="B"), lot(lot="L2", seed=1, supplier="A"), lot(lot="L3", seed=2)]))
    assert db.series() == [("P", "bore")]
    assert db.series(by_supplier=True) == [("P", "bore", ""), ("P", "bore", "A"), ("P", "bore", "B")]


def test_imports_and_queries_follow_the_catalogues_aliases(db, monkeypatch):
    aliases = {("part", None, "Q"): "P", ("characteristic", "P", "hole"): "bore", ("lot", "P", "7"): "L7"}
    aliases["supplier", None, "ACME"] = "Acme"
    stored = Catalogue.stored
    monkeypatch.setattr(Catalogue, "stored", lambda revisions: replace(stored(revisions), aliases=aliases))
    db.set_spec("P", "bore", CALLOUT)
    old = {"part": "Q", "characteristic": "hole", "lot": "7", "supplier": "ACME"}
    db.import_data(lot(**old))
    (found,) = db.lots(**old).lots
    assert (found.part, found.lot, found.supplier, found.verdict) == ("P", "L7", "Acme", "accept")
