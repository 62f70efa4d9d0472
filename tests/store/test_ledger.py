import pandas as pd

from spcaccept.store.engine import Store
from spcaccept.store.ledger import Entry
from spcaccept.store.location import Location
from tests.helpers import dump


def test_rows_that_are_added_twice_are_all_kept(url, db):
    with Store(Location.of(url)).writing() as tx:
        entry = Entry(tx, "mapping")
        first = entry.add("mappings", pd.DataFrame({"name": ["a", "b"], "options": "{}"}))
        assert entry.add("mappings", pd.DataFrame()).empty
        second = entry.add("mappings", pd.DataFrame({"options": ["{}"], "name": "c", "ignored": 1}))
        empty = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"
        assert entry.add_sources({empty: b""}) == entry.add_sources({empty: b""}) == {empty: 1}
        entry.write({})
    assert (list(first), list(second)) == ([1, 2], [3])
    assert [(row["id"], row["name"]) for row in dump(url)["mappings"]] == [(1, "a"), (2, "b"), (3, "c")]
    assert db.verify().ok
