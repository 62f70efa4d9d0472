"""What each stage of an import hands to the next. `intake/pipeline.py` calls the stages."""

from collections.abc import Sequence
from typing import NamedTuple

from spcaccept.errors import Notice
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import (
    Cells,
    Findings,
    FreshReadings,
    IncomingReadings,
    Lots,
    LotStates,
    Readings,
)
from spcaccept.inspection.model.holds import HoldRow


class Adoption(NamedTuple):
    """From stage 3."""

    catalogue: Catalogue  # With any revisions that were adopted from the files.
    notices: list[Notice]


class MatchedLots(NamedTuple):
    """From stage 4."""

    lots: Lots  # Every lot that the files name. A new lot has a negative id until stage 6.
    stored: Lots  # The ones that the record already has, as it has them.
    readings: IncomingReadings  # The files' readings, each with its lot_id.
    notices: list[Notice]  # Warnings about lots that differ only in their supplier.


class NewReadings(NamedTuple):
    """From stage 5."""

    fresh: FreshReadings  # The rows to add, and the stored reading that each one replaces, if any.
    kept: Readings  # The stored readings of the files' lots that still count once those are added.
    notices: list[Notice]


class Resolution(NamedTuple):
    """The end of a hold."""

    hold: HoldRow
    how: str | None  # How its cause went away, or None if a person clears it.


class FileHold(NamedTuple):
    file: int  # The position of its delivery in the import.
    hold: HoldRow


class FileHolds(NamedTuple):
    """From stage 5: what the files have that gave no reading, as far as it is new to the record."""

    raised: list[FileHold]
    resolved: list[Resolution]


class Standing(NamedTuple):
    """What the record says of some lots."""

    findings: Findings
    holds: list[HoldRow]  # Those that have ended too.


class LotChanges(NamedTuple):
    """From stage 6, or from anything else that makes lots due for judging, such as a correction."""

    lots: Lots  # Those that change, with their lasting ids.
    due: Cells
    readings: Readings  # Every reading of those lots that counts.
    notices: tuple[Notice, ...] = ()
    raised: Sequence[HoldRow] = ()  # New holds, for what the files have that gave no reading.
    resolved: Sequence[Resolution] = ()  # Holds whose cause this change takes away.


class Judgement(NamedTuple):
    """From stage 7. None of it is on the record yet."""

    findings: Findings  # Only the new ones.
    states: LotStates
    notices: list[Notice]
    raised: Sequence[HoldRow] = ()
    resolved: Sequence[Resolution] = ()
