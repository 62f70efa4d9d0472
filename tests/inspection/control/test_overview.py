import pandas as pd

from tests.helpers import CALLOUT, lots_at, wobble


def test_an_overview_that_is_kept_up_equals_a_fresh_one(db):
    def gist(overview):
        return [(one.part, one.status, one.verdicts) for one in overview.series], overview.waiting

    db.import_data(pd.concat([lots_at(wobble(4), part=part) for part in "AB"]))
    kept = db.overview(None)
    for change in (
        lambda: db.set_spec("B", "bore", CALLOUT),
        lambda: db.import_data(lots_at([0.012], first=5, part="B")),
        lambda: db.void_import(lot="L5", reason="another part"),
        lambda: db.release_accepted(),
    ):
        change()
        earlier, kept = kept, db.overview(kept)
        assert gist(earlier) != gist(kept) == gist(db.overview(None))
    assert db.overview(kept) is kept
