import pytest

from spcaccept import Database, InputError, ReadOptions, allocate, read_chain
from spcaccept.roles import PERMISSIONS, Role
from tests.helpers import CALLOUT, dump, lots_at

READS = {
    *("specs", "mappings", "lots", "show", "readings", "find_lots", "parts_and_suppliers", "series", "verify", "head"),
    *("log", "dossier", "log_of", "source", "suppliers", "drift", "overview", "with_specs", "assemble", "match"),
    *("blend", "recheck"),
}
CHAIN = {
    "dimensions": {"x": {"nominal": 10, "part": "P", "characteristic": "bore"}},
    "requirements": {"y": {"terms": {"x": 1}, "limits": [9.9, 10.1]}},
}
WHY = {"reason": "Because"}
# Each write, the least role that the manual gives it, and a call of it.
WRITES = [
    ("import_data", "inspector", [lots_at([0], first=9)], {}),
    ("import_data", "engineer", [lots_at([0], first=9)], {"adopt_specs": True}),
    ("save_mapping", "inspector", ["m", ReadOptions(part="P")], {}),
    ("close", "inspector", ["L1"], {"whole_lot": True}),
    ("dispose", "inspector", ["L1", "accept"], {}),
    ("dispose", "engineer", ["L6", "concession"], WHY),
    ("clear", "engineer", ["L1"], {"all": True, **WHY}),
    ("release_accepted", "inspector", [], {}),
    ("amend", "inspector", ["L1", 10], {"reading": 1, **WHY}),
    ("void_reading", "inspector", ["L1"], {"reading": 1, **WHY}),
    ("void_import", "inspector", [], {"lot": "L1", **WHY}),
    ("acknowledge", "inspector", ["P"], {}),
    ("record", "inspector", ["adjustment", "P"], WHY),
    ("set_baseline", "engineer", ["P"], WHY),
    ("set_spec", "engineer", ["P", "bore", "10 ±1"], {}),
    ("add_specs", "engineer", ["specs.csv"], {}),
    ("save_callouts", "engineer", [allocate(read_chain(CHAIN))], {}),
    ("backup", "engineer", ["copy.db"], {}),
]


def test_no_call_is_left_out():
    assert {name for name in dir(Database) if not name.startswith("_")} == READS | {write[0] for write in WRITES}


@pytest.mark.parametrize(("call", "least", "arguments", "named"), WRITES, ids=[write[0] for write in WRITES])
def test_a_write_needs_its_role(write, call, least, arguments, named):
    write("part,characteristic,callout\nP,depth,4 ±1\n", "specs.csv")
    Database().set_spec("P", "bore", CALLOUT)
    Database().import_data(lots_at([0, 0, 0, 0, 0, 0.01]))
    before = dump("spcaccept.db")
    with pytest.raises(InputError, match=f"Only an {least}") as refusal:
        getattr(Database(role=Role(Role.of(least) - 1)), call)(*arguments, **named)
    assert (refusal.value.code, dump("spcaccept.db")) == ("not-allowed", before)
    getattr(Database(role=least), call)(*arguments, **named)


def test_a_viewer_reads_and_an_unknown_role_is_refused():
    assert Database(role="viewer").lots().lots == ()
    assert Role.VIEWER not in PERMISSIONS.values()
    with pytest.raises(InputError, match="'admin' is unknown"):
        Database(role="admin")
