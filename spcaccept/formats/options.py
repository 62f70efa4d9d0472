"""What the user can say about a file that the file does not say itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from spcaccept.errors import InputError


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """`part` to `unit` hold for the whole file and override its columns.

    `columns` maps our names to the file's headers, as {"value": "diameter"}; an empty header means that
    the file has no such column. `decimal`, `date_order` and `encoding` settle what a file leaves ambiguous.
    """

    part: str | None = None
    characteristic: str | None = None
    lot: str | None = None
    supplier: str | None = None
    lot_size: int | None = None
    unit: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    decimal: Literal["point", "comma"] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.lot_size is not None and not 0 < self.lot_size < 10**12:
            raise InputError(f"The lot size {self.lot_size} is not usable; give the number of pieces in the lot.")
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"The decimal mark {self.decimal!r} is unknown; use point or comma.")
        if self.date_order not in (None, "dmy", "mdy"):
            raise InputError(f"The date order {self.date_order!r} is unknown; use dmy or mdy.")
