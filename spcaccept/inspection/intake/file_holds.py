"""The holds that are found in a file: what it has that could not be read, and what it fails that we do not."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from spcaccept.errors import CalloutError, counted, some
from spcaccept.formats.cells.vocabulary import FOR_REFERENCE
from spcaccept.formats.delivery import PIECE_FAIL, Delivery, marked
from spcaccept.grouping import as_text
from spcaccept.inspection.intake.file_limits import failing
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import FreshReadings
from spcaccept.inspection.model.holds import HOLD_KINDS, HoldRow, open_holds, place_of
from spcaccept.inspection.model.stages import FileHold, FileHolds, MatchedLots, Resolution
from spcaccept.spec.parse import parse_callout


class _Doubt(NamedTuple):
    code: str
    name: str
    message: str
    rows: pd.DataFrame  # The file's readings that it is about, which give its lots.
    lines: Sequence[int] | None = None  # Where it stands, if not on the lines of those readings.


def holds_in_files(
    deliveries: Sequence[Delivery],
    matched: MatchedLots,
    fresh: FreshReadings,
    earlier: Sequence[HoldRow],
    catalogue: Catalogue,
) -> FileHolds:
    """The holds to raise for these files, and the `earlier` ones that reading a file again has resolved.

    Every file is searched, even one whose readings have all come before: only its verdicts may be new.
    """
    changes = FileHolds([], [])
    waiting = {hold.subject for hold in open_holds(earlier)}
    cleared = {hold.subject for hold in earlier if hold.ending and hold.ending.by_person}
    ends = np.cumsum([len(delivery.readings) for delivery in deliveries])
    for position, delivery in enumerate(deliveries):
        rows = matched.readings.iloc[ends[position] - len(delivery.readings) : ends[position]]
        sheet = delivery.name.removeprefix(delivery.sources[0].name).lstrip(", ")
        doubted = set()
        for doubt in _doubts(delivery, rows, fresh, matched, catalogue):
            for lot_id, own in doubt.rows.groupby("lot_id"):
                lot_id, is_new = int(str(lot_id)), own.index.isin(fresh.index).any()
                doubted.add((lot_id, doubt.name))
                place = place_of(own["line"] if doubt.lines is None else doubt.lines, delivery.row_word)
                place = ", ".join(filter(None, (sheet, place))) or "the whole file"
                hold = HoldRow(
                    lot_id, doubt.code, doubt.name, _storable(doubt.message), delivery.sources[0].file_name, place
                )
                declared = (
                    HOLD_KINDS[doubt.code].declarable
                    and (own["part"].iloc[0], doubt.name) in catalogue.non_characteristics
                )
                # A file that is a copy of another lot's stores no lot to hold.
                exists = lot_id > 0 or bool((fresh["lot_id"] == lot_id).any())
                if exists and not declared and hold.subject not in waiting and (is_new or hold.subject not in cleared):
                    waiting.add(hold.subject)
                    changes.raised.append(FileHold(position, hold))
        changes.resolved.extend(_read_again(delivery, rows, earlier, doubted))
    return changes


def _storable(text: str) -> str:
    return text.replace("\0", " ").encode(errors="backslashreplace").decode()


def _doubts(
    delivery: Delivery, rows: pd.DataFrame, fresh: FreshReadings, matched: MatchedLots, catalogue: Catalogue
) -> Iterator[_Doubt]:
    for one in delivery.unjudged:
        if one.code != "unused":
            own = rows[rows["line"].isin(one.lines)]
            if one.reading is not None:
                value, unit = one.reading
                own = own[own["characteristic"].str.casefold() == one.name.casefold()]
                if not failing(
                    as_text(own[["part", "characteristic"]]).assign(value=value, unit=unit), catalogue
                ).any():
                    continue
            yield _Doubt(one.code, one.name, one.message, own if len(own) else rows, None if len(own) else one.lines)
    yield from _unexplained(rows, catalogue)
    yield from _unspecified(delivery, rows, catalogue)
    if "lowest" in rows:
        # Readings are compared by their values alone, so a copy may bring ends that the record never had.
        passing = matched.stored.index[matched.stored["verdict"] != "reject"]
        copies = rows[~rows.index.isin(fresh.index) & rows["lot_id"].isin(passing) & ~marked(rows, "is_check")]
        for name, own in copies[failing(copies.assign(value=np.nan), catalogue)].groupby("characteristic"):
            message = f"{name} has a measured Min or Max outside its limits, and was stored before without it."
            yield _Doubt("file-fails", str(name), message, own)


def _unexplained(rows: pd.DataFrame, catalogue: Catalogue) -> Iterator[_Doubt]:
    """What the file fails, although nothing on that line is outside our limits or the file's own."""
    of_line, of_piece = (rows["status"] == word for word in ("fail", PIECE_FAIL))
    if not of_line.any() and not of_piece.any():
        return
    bad = pd.Series(failing(rows, catalogue) | marked(rows, "beyond"), rows.index)
    lines = rows[of_line & ~bad.groupby([rows["lot_id"], rows["line"]]).transform("any")]
    # A line with several characteristics is a piece, and its status is not about any one of them.
    several = lines.groupby("line")["characteristic"].transform("nunique") > 1
    for name, own in lines.groupby(lines["characteristic"].astype("str").mask(several, "")):
        why = "and gives no reading" if own["value"].isna().all() else "although no reading there is outside the limits"
        yield _Doubt("file-fails", str(name), f"The file fails {name or 'a piece'}, {why}.", own)
    pieces = rows[of_piece & ~bad.groupby([rows["lot_id"], rows["serial"]]).transform("any")]
    for _, own in pieces.groupby("lot_id"):
        serials = some(filter(None, own["serial"].unique())) or "without a serial"
        yield _Doubt(
            "file-fails",
            "",
            f"The file fails piece {serials}, although none of its readings is outside the limits.",
            own,
        )


def _unspecified(delivery: Delivery, rows: pd.DataFrame, catalogue: Catalogue) -> Iterator[_Doubt]:
    """Characteristics that nothing judges, and that are outside the file's own limits or cannot be held to them."""
    if "beyond" in rows:
        for (_, part, name), own in rows[marked(rows, "beyond")].groupby(["lot_id", "part", "characteristic"]):
            if not catalogue.judges(str(part), str(name)):
                message = f"has no specification, and has {counted(len(own), 'reading')} outside the file's own limits."
                yield _Doubt("outside-file-limits", str(name), f"{name or 'The file'} {message}", own)
    for limits in delivery.limits.to_dict("records"):
        part, name = limits["part"], limits["characteristic"]
        if catalogue.in_force(part, name) is None and _is_unreadable(limits["callout"], limits["limits_problem"]):
            own = rows[(rows["part"] == part) & (rows["characteristic"] == name)]
            message = f"{name or 'The file'} has no specification, and its limits in the file cannot be read."
            yield _Doubt("unreadable-limits", name, message, own, [limits["line"]])


def _is_unreadable(callout: str, problem: str) -> bool:
    try:
        parse_callout(callout)
    except CalloutError:
        return bool(problem) or not FOR_REFERENCE.search(callout)
    return False


def _read_again(
    delivery: Delivery, rows: pd.DataFrame, earlier: Sequence[HoldRow], doubted: set[tuple[int, str]]
) -> Iterator[Resolution]:
    """The holds from these very bytes that the options now explain."""
    for hold in open_holds(earlier):
        kind = HOLD_KINDS.get(hold.code)
        if (
            kind
            and kind.ends_with_options
            and hold.sha256 == delivery.sources[0].sha256
            and (hold.lot_id, hold.name) not in doubted
        ):
            own = rows[rows["lot_id"] == hold.lot_id]
            read = own.dropna(subset="value")["characteristic"].unique().tolist()
            accounted = {*read, *delivery.columns.values(), *(one.name for one in delivery.unjudged)}
            if len(own) and hold.name in accounted:
                yield Resolution(hold, "The file was read again, with options that explain it.")
