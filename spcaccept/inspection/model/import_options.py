"""What the receiver says of the files in one import."""

from dataclasses import dataclass
from datetime import datetime

from spcaccept.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What the receiver says of the files. A watcher adds its folder, and when the file was `written`."""

    open: bool = False
    whole_lot: bool = False
    append: bool = False
    amend: bool = False
    adopt_specs: bool = False
    reason: str | None = None
    watched: str | None = None
    written: datetime | None = None

    def __post_init__(self) -> None:
        if self.open and self.whole_lot:
            raise InputError("A lot that is still open has not been measured whole. Give --open or --whole-lot.")
        if self.amend and self.append:
            raise InputError("Readings either correct earlier ones or add to them. Give --amend or --append.")
        if self.amend and not (self.reason or "").strip():
            raise InputError("An amendment goes on the record with its reason. Add --reason TEXT.")
