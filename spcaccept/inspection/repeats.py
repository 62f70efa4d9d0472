"""Tell a file's new readings from those that its lots have. Counting one twice would falsely narrow the bounds."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.readings import Delivery
from spcaccept.inspection.copies import Match, match, repeats_a_run, serial_keys
from spcaccept.inspection.judging import CELL, keys_of
from spcaccept.spec import units
from spcaccept.stats.digits import plain
from spcaccept.stats.flags import disagree
from spcaccept.stats.samples import Bools, Samples


@dataclass(frozen=True)
class Sifted:
    """`fresh` holds the rows to add, with the id of any that one `replaces`. The file repeats lots in `retold`."""

    fresh: pd.DataFrame
    retold: frozenset[int]
    notices: list[Notice]


def sift(file: Delivery, new: pd.DataFrame, held: pd.DataFrame, *, append: bool = False, amend: bool = False) -> Sifted:
    """Both tables have lot_id, and `held` has sample_id and reading_id.

    With `append`, readings in doubt are more pieces. With `amend`, one that contradicts a stored one replaces it.
    """
    new, notices = _without_doubles(file, new)
    known, replaces = np.zeros(len(new), dtype=bool), np.full(len(new), np.nan)
    if len(held) and not append:
        known = _unchanged(new, held)
    overlap = np.flatnonzero(_worth_comparing(new, held) & ~known)
    earlier = held.groupby(CELL).indices if len(overlap) else {}
    strangers, lookalikes, amended = [], [], []
    # Only cells that come again, and differ, are walked.
    for key, positions in new.iloc[overlap].groupby(CELL, sort=False).indices.items():
        rows = overlap[positions]
        measured = rows[~np.isnan(new["value"].to_numpy()[rows])]
        now, before = new.iloc[measured], held.iloc[earlier[key]].dropna(subset="value")
        if len(now) and len(before):
            before = units.in_unit(before, now["unit"].iloc[0])
            found = match(now, before)
            known[measured] = found.certain if append else found.known
            for position, old in [] if append else found.changed.items():
                if not amend or old is None or np.isnan(before["reading_id"].iloc[old]):
                    raise _contradiction(file, now, before, found)
                replaces[measured[position]] = before["reading_id"].iloc[old]
                amended.append(
                    f"{_label(now)} {plain(before['value'].iloc[old])} to {plain(now['value'].iloc[position])}"
                )
            added = now[~known[measured] & np.isnan(replaces[measured])]
            if repeats_a_run(added, before):
                lookalikes.append(_label(now))
            if _disagree(added, before):
                strangers.append(_label(now))
        if known[measured].all():
            known[rows] = True

    repeated = new[known & new["value"].notna()]
    if len(repeated):
        message = (
            f"{file.name}: skipped {counted(len(repeated), 'reading')} that lot {some(repeated['lot'].unique())} "
            "already has. If a few new pieces merely read the same as earlier ones, give --append."
        )
        notices.append(Notice("repeated-readings", message))
    if amended:
        notices.append(Notice("amended", f"{file.name}: amended lot {some(amended)}. The old values stay on record."))
    if lookalikes:
        message = (
            f"{file.name}: lot {some(lookalikes)} has earlier values again, in the same order, under other serials. "
            "They were added; check that they were measured and not copied."
        )
        notices.append(Notice("copied-values", message))
    if strangers:
        message = (
            f"{file.name}: the new sample of lot {some(strangers)} disagrees with the earlier one in mean or spread. "
            "Check that it is not another delivery."
        )
        notices.append(Notice("samples-disagree", message))
    retold = new["lot_id"][(known & new["value"].notna()) | ~np.isnan(replaces)]
    return Sifted(new.assign(replaces=replaces)[~known], frozenset(retold.tolist()), notices)


def _label(rows: pd.DataFrame) -> str:
    return f"{rows['lot'].iloc[0]} {rows['characteristic'].iloc[0]}".strip()


def _without_doubles(file: Delivery, rows: pd.DataFrame) -> tuple[pd.DataFrame, list[Notice]]:
    """Within one file: a row that is there twice, or a piece that was measured twice."""
    piece = [*CELL, "serial", "subgroup", "cavity"]
    numbered = rows[(rows["serial"] != "") & rows["value"].notna()]
    again = numbered.duplicated(piece)
    if not again.any():
        return rows, []
    exact = numbered.duplicated([*piece, "value", "measured_at"])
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
            "characteristic, and each counts as a piece. If a piece was measured again, keep one reading."
        )
        notices.append(Notice("serial-repeated", message))
    return rows.drop(numbered.index[doubles]), notices


def _unchanged(new: pd.DataFrame, held: pd.DataFrame) -> Bools:
    """Rows of cells that come just as they are held, as most do in a log that grows."""

    def places(rows: pd.DataFrame) -> pd.MultiIndex:
        rows = rows.dropna(subset="value")
        cells = rows.groupby(CELL)["value"]
        same = rows[[*CELL, "value", "unit", "serial", "measured_at"]]
        return pd.MultiIndex.from_frame(same.assign(nth=cells.cumcount(), n=cells.transform("size")))

    measured = keys_of(new.dropna(subset="value"))
    differing = measured[~places(new).isin(places(held))]
    return np.asarray(keys_of(new).isin(measured.unique().difference(differing.unique())))


def _worth_comparing(new: pd.DataFrame, held: pd.DataFrame) -> Bools:
    """Rows of cells that have readings already; not a lone piece whose serial is plainly new."""
    if held.empty:
        return np.zeros(len(new), dtype=bool)
    mine, theirs = keys_of(new), keys_of(held)
    pieces = [pd.MultiIndex.from_frame(rows[CELL].assign(serial=serial_keys(rows["serial"]))) for rows in (new, held)]
    seen = pieces[0].isin(pieces[1])
    unnumbered = (new["serial"] == "").to_numpy() | mine.isin(theirs[held["serial"] == ""])
    return np.asarray(mine.isin(theirs) & (seen | unnumbered | mine.duplicated(keep=False)))


def _contradiction(file: Delivery, now: pd.DataFrame, before: pd.DataFrame, found: Match) -> InputError:
    position, old = next(iter(found.changed.items()))
    row = now.iloc[position]
    copy = (
        f"this looks like a changed copy of lot {_label(now)} ({found.known.sum()} of {len(now)} readings are the same)"
    )
    remedy = "If this corrects it, import with --amend --reason TEXT. If these are more pieces, give --append."
    if old is None:
        problem, remedy = copy, "If the others are more pieces, give --append."
    else:
        what = f"serial {row['serial']!r} of lot {_label(now)}" if row["serial"] else f"{copy}, which here"
        problem = f"{what} already has the reading {plain(before['value'].iloc[old])}, not {plain(row['value'])}"
    return InputError(f"{file.name}, {file.row_word} {row['line']}: {problem}. {remedy}")


def _disagree(now: pd.DataFrame, before: pd.DataFrame) -> bool:
    if min(len(now), len(before)) < 2:
        return False
    samples = (
        Samples.of(len(rows), rows["value"].mean(), rows["value"].std(), rows["resolution"].min())
        for rows in (now, before)
    )
    return bool(disagree(*samples)[0])
