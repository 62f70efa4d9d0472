"""The specifications that lots are judged by, stored or not."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Annotated, Literal

import pandas as pd

from spcaccept.formats.cells.names import normal_form
from spcaccept.shapes import FLAG, NUMBER, TEXT, Shape
from spcaccept.spec.specification import Revision, Specification

if TYPE_CHECKING:
    from spcaccept.store.engine import Transaction

Specifications = Mapping[tuple[str, str], Specification]
# The specifications in force. A lot that lacks a `required` one is undecided.
InForce = Annotated[
    pd.DataFrame, Shape({"part": TEXT, "characteristic": TEXT, "specification_id": NUMBER, "required": FLAG})
]
NameKind = Literal["part", "characteristic", "supplier", "lot"]


@dataclass(frozen=True)
class Catalogue:
    """The specifications, and the names that the record knows things by."""

    specs: Mapping[int, Specification]  # By the revision's id.
    numbers: Mapping[int, int]  # Each revision's number, by its id.
    current: Mapping[tuple[str, str], int]  # The id in force for each part and characteristic.
    lists_all: bool = True  # A lot must have every characteristic that is specified for its part.
    # The name on record for another, by kind, part and that other name. A part or supplier has the part None.
    aliases: Mapping[tuple[NameKind, str | None, str], str] = field(default_factory=dict)
    # Each part, with each name that an engineer has declared to be none of its characteristics.
    non_characteristics: frozenset[tuple[str, str]] = frozenset()

    @classmethod
    def read(cls, tx: "Transaction") -> "Catalogue":
        # `check` has no database, and must not wait for SQLAlchemy to load.
        from spcaccept.store import hold_queries, queries

        return replace(cls.stored(queries.revisions(tx)), non_characteristics=hold_queries.non_characteristics(tx))

    @classmethod
    def stored(cls, revisions: Iterable[Revision]) -> "Catalogue":
        """From revisions, oldest first."""
        by_id = {revision.id: revision for revision in revisions}
        return cls(
            {key: revision.specification for key, revision in by_id.items()},
            {key: revision.number for key, revision in by_id.items()},
            {(revision.part, revision.characteristic): key for key, revision in by_id.items()},
        )

    @classmethod
    def loose(cls, specs: Specifications, *, lists_all: bool = True) -> "Catalogue":
        """From specifications that are not stored."""
        # Equal specifications share an id, unless 0.1 is written 0.10 in one of them.
        ids = {repr(spec): key for key, spec in enumerate(specs.values())}
        current = {name: ids[repr(spec)] for name, spec in specs.items()}
        return cls({current[name]: spec for name, spec in specs.items()}, {}, current, lists_all)

    def resolve(self, kind: NameKind, name: str, part: str | None = None) -> str:
        """The name that the record has for one that a user or a file gave.

        A characteristic or a lot is named within its `part`. A name that the record does not know stays as it is.
        """
        # No stored name has these, and neither database can be asked for them.
        name = re.sub("[\0\ud800-\udfff]", "\ufffd", normal_form(name))
        return self.aliases.get((kind, part, name), name)

    def in_force(self, part: str, characteristic: str) -> Specification | None:
        return self.specs.get(self.current.get((part, characteristic), -1))

    def judges(self, part: str, characteristic: str) -> bool:
        """Whether it has a specification that a lot can fail."""
        spec = self.in_force(part, characteristic)
        return spec is not None and spec.callout.judges

    def table(self) -> InForce:
        rows = [(*name, key, self.lists_all and self.specs[key].callout.judges) for name, key in self.current.items()]
        types = {"part": "str", "characteristic": "str", "specification_id": "float", "required": "bool"}
        return pd.DataFrame(rows, columns=list(types)).astype(types)
