"""Tell a file's new readings from those that its lots have. Counting one twice would falsely narrow the bounds."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.delivery import Delivery
from spcaccept.grouping import as_text, groups_by
from spcaccept.inspection.duplicates.matches import Match, match, repeats_a_run, serial_keys
from spcaccept.inspection.model.frames import CELL, FreshReadings, Readings, keys_of
from spcaccept.messages import Message, Option
from spcaccept.spec import units
from spcaccept.spec.domain import Floats, Ints
from spcaccept.stats.digits import plain
from spcaccept.stats.flags import disagree
from spcaccept.stats.samples import Bools, Samples

_APPEND = Option("append")
AMEND_OR_APPEND = Message(
    " If this corrects it, import with {amend} {reason}. If these are more pieces, give {append}.",
    amend=Option("amend"),
    reason=Option("reason", "TEXT"),
    append=_APPEND,
)


@dataclass(frozen=True)
class Sifted:
    """`fresh` holds the rows to add, with the id of any that one `replaces`. The file repeats lots in `retold`."""

    fresh: FreshReadings
    retold: frozenset[int]
    notices: list[Notice]


def sift(file: Delivery, new: Readings, stored: Readings, *, append: bool = False, amend: bool = False) -> Sifted:
    """Compare one file's `new` readings with `stored` ones, which have their sample_id and reading_id.

    With `append`, readings in doubt are more pieces. With `amend`, one that contradicts a stored one replaces it.
    """
    new, notices = _without_doubles(file, new)
    found = _Comparison(np.zeros(len(new), dtype=bool), np.full(len(new), np.nan), append, amend)
    if len(stored):
        shared = np.flatnonzero(new["lot_id"].isin(stored["lot_id"].unique()))
        again = as_text(new.iloc[shared])
        if not append:
            found.known[shared] = _unchanged(again, stored)
        overlap = np.flatnonzero(_worth_comparing(again, stored) & ~found.known[shared])
        earlier = stored.groupby(CELL).indices if len(overlap) else {}
        # Only cells that come again, and differ, are walked.
        for key, positions in again.iloc[overlap].groupby(CELL, sort=False).indices.items():
            rows = overlap[positions]
            found.compare(file, again.iloc[rows], shared[rows], stored.iloc[earlier[key]])

    repeated = found.known & new["value"].notna().to_numpy()
    retold = new["lot_id"][repeated | ~np.isnan(found.replaces)]
    fresh = new.assign(replaces=pd.Series(found.replaces, new.index, copy=False))
    if found.known.any():
        fresh = fresh[~found.known]
    return Sifted(fresh, frozenset(retold.tolist()), notices + _told(file, new["lot"][repeated], found))


@dataclass
class _Comparison:
    """`known` and `replaces` have an entry for each new row. The lists name cells."""

    known: Bools
    replaces: Floats
    append: bool
    amend: bool
    amended: list[str] = field(default_factory=list)
    lookalikes: list[str] = field(default_factory=list)
    strangers: list[str] = field(default_factory=list)

    def compare(self, file: Delivery, new: pd.DataFrame, rows: Ints, stored: pd.DataFrame) -> None:
        """One cell, whose `new` readings are at `rows`."""
        measured = rows[new["value"].notna()]
        now, before = new.dropna(subset="value"), stored.dropna(subset="value")
        if len(now) and len(before):
            before = units.in_unit(before, now["unit"].iloc[0])
            found = match(now, before)
            self.known[measured] = found.certain if self.append else found.known
            for position, old in [] if self.append else found.changed.items():
                if not self.amend or old is None or np.isnan(before["reading_id"].iloc[old]):
                    raise _contradiction(file, now, before, found)
                self.replaces[measured[position]] = before["reading_id"].iloc[old]
                was, value = before["value"].iloc[old], now["value"].iloc[position]
                self.amended.append(f"{_label(now)} {plain(was)} to {plain(value)}")
            added = now[~self.known[measured] & np.isnan(self.replaces[measured])]
            if repeats_a_run(added, before):
                self.lookalikes.append(_label(now))
            if _disagree(added, before):
                self.strangers.append(_label(now))
        if self.known[measured].all():
            self.known[rows] = True


def _told(file: Delivery, repeated: "pd.Series[str]", found: _Comparison) -> list[Notice]:
    """`repeated` has the lot of each reading that is skipped."""
    notices = []
    if len(repeated):
        message = (
            f"{file.name}: skipped {counted(len(repeated), 'reading')} that lot {some(repeated.unique())} already has."
        )
        remedy = Message(" If a few new pieces merely read the same as earlier ones, give {append}.", append=_APPEND)
        notices.append(Notice("repeated-readings", message + remedy))
    if found.amended:
        notices.append(
            Notice("amended", f"{file.name}: amended lot {some(found.amended)}. The old values stay on record.")
        )
    if found.lookalikes:
        message = (
            f"{file.name}: lot {some(found.lookalikes)} has earlier values again, in the same order, under "
            "other serials. They were added; check that they were measured and not copied."
        )
        notices.append(Notice("copied-values", message))
    if found.strangers:
        message = (
            f"{file.name}: the new sample of lot {some(found.strangers)} disagrees with the earlier one in "
            "mean or spread. Check that it is not another delivery."
        )
        notices.append(Notice("samples-disagree", message))
    return notices


def _label(rows: pd.DataFrame) -> str:
    return f"{rows['lot'].iloc[0]} {rows['characteristic'].iloc[0]}".strip()


def _without_doubles(file: Delivery, rows: pd.DataFrame) -> tuple[pd.DataFrame, list[Notice]]:
    """Within one file: a row that is there twice, or a piece that was measured twice."""
    piece = [*CELL, "serial", "subgroup", "cavity"]
    numbered = rows[(rows["serial"] != "") & rows["value"].notna()]
    again = pd.Series(~groups_by(numbered, piece).first, numbered.index)
    if not again.any():
        return rows, []
    exact = numbered.duplicated([*piece, "value", "measured_at", *numbered.columns.intersection(["lowest", "highest"])])
    cells = numbered.assign(differs=again & ~exact).groupby(CELL)
    # Where serials come round with other values, or never change, an equal value proves nothing.
    doubles = exact & ~cells["differs"].transform("any") & (cells["serial"].transform("nunique") > 1)
    notices = []
    if doubles.any():
        lines = f"{file.row_word} {some(numbered['line'][doubles].unique())}"
        message = f"{file.name}: skipped {counted(int(doubles.sum()), 'reading')} that it has twice ({lines})."
        notices.append(Notice("repeated-readings", message))
    if (kept := again & ~doubles).any():
        message = (
            f"{file.name}: serial {some(numbered['serial'][kept].unique())} has several readings of one "
            "characteristic. Each must meet the limits, and where they agree, their mean counts as one piece."
        )
        notices.append(Notice("serial-repeated", message))
    return rows.drop(numbered.index[doubles]), notices


def _unchanged(new: pd.DataFrame, stored: pd.DataFrame) -> Bools:
    """Rows of cells that come just as they are stored, as most do in a log that grows."""

    def places(rows: pd.DataFrame) -> pd.MultiIndex:
        rows = rows.dropna(subset="value")
        cells = rows.groupby(CELL)["value"]
        same = rows[[*CELL, "value", "unit", "serial", "measured_at"]]
        return pd.MultiIndex.from_frame(same.assign(nth=cells.cumcount(), n=cells.transform("size")))

    measured = keys_of(new.dropna(subset="value"))
    differing = measured[~places(new).isin(places(stored))]
    return np.asarray(keys_of(new).isin(measured.unique().difference(differing.unique())))


def _worth_comparing(new: pd.DataFrame, stored: pd.DataFrame) -> Bools:
    """Rows of cells that have readings already; not a lone piece whose serial is plainly new."""
    mine, theirs = keys_of(new), keys_of(stored)
    pieces = [pd.MultiIndex.from_frame(rows[CELL].assign(serial=serial_keys(rows["serial"]))) for rows in (new, stored)]
    seen = pieces[0].isin(pieces[1])
    unnumbered = (new["serial"] == "").to_numpy() | mine.isin(theirs[stored["serial"] == ""])
    return np.asarray(mine.isin(theirs) & (seen | unnumbered | mine.duplicated(keep=False)))


def _contradiction(file: Delivery, now: pd.DataFrame, before: pd.DataFrame, found: Match) -> InputError:
    position, old = next(iter(found.changed.items()))
    row = now.iloc[position]
    copy = (
        f"this looks like a changed copy of lot {_label(now)} ({found.known.sum()} of {len(now)} readings are the same)"
    )
    remedy = AMEND_OR_APPEND
    if old is None:
        problem, remedy = copy, Message(" If the others are more pieces, give {append}.", append=_APPEND)
    else:
        what = f"serial {row['serial']!r} of lot {_label(now)}" if row["serial"] else f"{copy}, which here"
        problem = f"{what} already has the reading {plain(before['value'].iloc[old])}, not {plain(row['value'])}"
    return InputError(f"{file.name}, {file.row_word} {row['line']}: {problem}." + remedy, code="readings-contradict")


def _disagree(now: pd.DataFrame, before: pd.DataFrame) -> bool:
    if min(len(now), len(before)) < 2:
        return False
    samples = (
        Samples.of(len(rows), rows["value"].mean(), rows["value"].std(), rows["resolution"].min())
        for rows in (now, before)
    )
    return bool(disagree(*samples)[0])
