"""The kinds of clause that a callout may hold. `clause.Clause` says what each must declare."""

from spcaccept.spec.callout import AnyTerm
from spcaccept.spec.clause import Clause
from spcaccept.spec.kinds.capability import PpClause, PpkClause
from spcaccept.spec.kinds.inertia import CpiClause, InertiaClause
from spcaccept.spec.kinds.maximal import MaximalClause
from spcaccept.spec.kinds.offset import OffsetClause
from spcaccept.spec.kinds.sigma import SigmaClause

# The parser tries them in this order, and an error lists them in it.
CLAUSE_KINDS: dict[str, type[Clause]] = {
    "inertia": InertiaClause,
    "cpi": CpiClause,  # type: ignore[type-abstract]  # It makes no clause of its own.
    "offset": OffsetClause,
    "sigma": SigmaClause,
    "ppk": PpkClause,
    "pp": PpClause,
    "maximal": MaximalClause,
}


def kind_of(term: AnyTerm) -> type[Clause]:
    """The kind that a term was read by."""
    for kind in CLAUSE_KINDS.values():
        if term.statistic in kind.names.values():
            return kind
    raise LookupError(f"No kind of clause is printed as {term.statistic}.")
