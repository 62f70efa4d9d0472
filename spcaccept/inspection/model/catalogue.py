"""The specifications that lots are judged by, stored or not."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from spcaccept.spec.specification import Revision, Specification

if TYPE_CHECKING:
    from spcaccept.store.engine import Transaction

Specifications = Mapping[tuple[str, str], Specification]


@dataclass(frozen=True)
class Catalogue:
    """Specifications and their revision numbers by id, and the id in force for each part and characteristic."""

    specs: Mapping[int, Specification]
    numbers: Mapping[int, int]
    current: Mapping[tuple[str, str], int]

    @classmethod
    def read(cls, tx: "Transaction") -> "Catalogue":
        # `check` has no database, and must not wait for SQLAlchemy to load.
        from spcaccept.store import queries

        return cls.stored(queries.revisions(tx))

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
    def loose(cls, specs: Specifications) -> "Catalogue":
        # Equal specifications share an id, unless 0.1 is written 0.10 in one of them.
        ids = {repr(spec): key for key, spec in enumerate(specs.values())}
        current = {name: ids[repr(spec)] for name, spec in specs.items()}
        return cls({current[name]: spec for name, spec in specs.items()}, {}, current)

    def in_force(self, part: str, characteristic: str) -> Specification | None:
        return self.specs.get(self.current.get((part, characteristic), -1))

    def table(self) -> pd.DataFrame:
        """part, characteristic, specification_id and `required`, for those in force."""
        rows = [(*name, key, self.specs[key].callout.judges) for name, key in self.current.items()]
        types = {"part": "str", "characteristic": "str", "specification_id": "float", "required": "bool"}
        return pd.DataFrame(rows, columns=list(types)).astype(types)
