import spcaccept
from tests.interface import RELEASED, interface, returned_types


def test_nothing_that_was_released_has_gone():
    released = set(RELEASED.read_text(encoding="utf-8").splitlines())
    assert len(released) > 2000
    assert sorted(released - interface()) == []


def test_every_type_that_a_public_call_gives_is_public():
    assert [kind for kind in returned_types() if getattr(spcaccept, kind.__name__, None) is not kind] == []
