"""What the user can say about a file that the file does not say itself."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Literal, get_args

from spcaccept.errors import InputError

Layout = Literal["long", "row-per-piece", "row-per-lot", "report"]
LAYOUTS: tuple[Layout, ...] = get_args(Layout)
Repeats = Literal["same-piece", "different-pieces"]
REPEATS: tuple[Repeats, ...] = get_args(Repeats)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """`part` to `lot_size` hold for the whole file and override it. `unit` is for readings that state none.

    `columns` maps our names to the file's headers, as {"value": "diameter"}; an empty header means that the
    file has no such column. `ignore` lists headers to leave out. `good` gives the word that passes a check whose
    cells do not say, as {"Burrs": "no"}; under the empty name it holds for every such check that has words in it.
    `repeats` says what readings with the same serial are. The rest settle what would be detected.
    """

    part: str | None = None
    characteristic: str | None = None
    lot: str | None = None
    supplier: str | None = None
    lot_size: int | None = None
    unit: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    ignore: tuple[str, ...] = ()
    layout: Layout | None = None
    header_row: int | None = None
    sheet: str | None = None
    decimal: Literal["point", "comma"] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    encoding: str | None = None
    good: Mapping[str, str] = field(default_factory=dict)
    repeats: Repeats | None = None

    def __post_init__(self) -> None:
        if self.lot_size is not None and not 0 < self.lot_size < 10**12:
            raise InputError(
                f"The lot size {self.lot_size} is not usable; give the number of pieces in the lot.",
                code="bad-lot-size",
            )
        known = {"layout": LAYOUTS, "decimal": ("point", "comma"), "date_order": ("dmy", "mdy"), "repeats": REPEATS}
        for name, choices in known.items():
            if getattr(self, name) not in (None, *choices):
                raise InputError(
                    f"The {name} {getattr(self, name)!r} is unknown; use {' or '.join(choices)}.", code="unknown-choice"
                )

    def to_json(self) -> str:
        """What holds for a supplier's next file too: not the lot or its size."""
        kept = asdict(replace(self, lot=None, lot_size=None, columns=dict(self.columns), good=dict(self.good)))
        return json.dumps({name: value for name, value in kept.items() if value}, sort_keys=True)

    @classmethod
    def from_json(cls, text: str) -> "ReadOptions":
        saved = json.loads(text)
        return cls(**saved | {"ignore": tuple(saved.get("ignore", ()))})

    def over(self, saved: "ReadOptions") -> "ReadOptions":
        """These options, with the gaps filled from a saved mapping."""
        given = {name: value for name, value in vars(self).items() if value}
        ignore = tuple(dict.fromkeys((*saved.ignore, *self.ignore)))
        columns, good = {**saved.columns, **self.columns}, {**saved.good, **self.good}
        return replace(replace(saved, **given), columns=columns, good=good, ignore=ignore)
