"""What the receiver says of the files in one import."""

from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from spcaccept.errors import InputError
from spcaccept.messages import Message, Option


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """The names of these fields go into stored events, so they never change."""

    open: bool = False  # More readings are due.
    whole_lot: bool = False  # Every piece was measured.
    append: bool = False  # Readings that might repeat stored ones are more pieces.
    amend: bool = False  # Readings that contradict stored ones correct them.
    adopt_specs: bool = False
    reason: str | None = None
    watched: str | None = None  # The folder, if a watcher found the file.
    written: datetime | None = None  # When that file was last written.

    def __post_init__(self) -> None:
        if self.open and self.whole_lot:
            raise _either("A lot that is still open has not been measured whole.", "open", "whole-lot")
        if self.amend and self.append:
            raise _either("Readings either correct earlier ones or add to them.", "amend", "append")
        if self.amend:
            require_reason(self.reason, "An amendment")

    def for_event(self) -> dict[str, Any]:
        """What the import's event says of them. It has the reason and the time already."""
        return {name: value for name, value in asdict(self).items() if value and name not in ("reason", "written")}


def _either(why: str, one: str, other: str) -> InputError:
    message = Message("{why} Give {one} or {other}.", why=why, one=Option(one), other=Option(other))
    return InputError(message, code="options-conflict")


def require_reason(reason: str | None, what: str) -> None:
    """Refuse `what`, such as "A correction", if no reason is given for it."""
    if not (reason or "").strip():
        message = Message(
            "{what} goes on the record with its reason. Add {reason}.", what=what, reason=Option("reason", "TEXT")
        )
        raise InputError(message, code="reason-required")
