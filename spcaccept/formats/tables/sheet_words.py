"""What the words on a sheet are: a list to choose from, a legend, or a statement that the lot failed."""

import re
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from spcaccept.errors import InputError
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.numbers import is_number
from spcaccept.formats.cells.pass_fail import FAIL, PASS, is_plain_result, status_of
from spcaccept.formats.cells.remarks import has_boxes, mentions_failure
from spcaccept.formats.tables.headers import find_header

_LEGEND = re.compile(
    r"(?i)\b(?:legend[e]?|légende|key|abbreviations|symbols|lists?|listen?|listes|lookups?|drop-?downs?)\b|凡例|图例"
)
_COLOUR = re.compile(r"(?i)(?:red|orange|amber|yellow|rot|gelb|rouge|jaune)\b")
_SUBJECT = re.compile(r"(?i)\b(?:lot|batch|shipment|delivery|charge|los|lieferung|result|inspection|test|[0-9]+)\b|批")
# A rule, an explanation or a form's title, as opposed to what happened.
_NOT_A_FACT = re.compile(
    r"(?i)\b(?:shall|must|should|will|may|when|unless|any|means?|mark|enter|criteria|report|form|rate|procedure|number"
    r"|wenn|bei|si|doit)\b|pass ?(?:/|or) ?fail|=|^reject\b"
)
_QUANTITY = re.compile(r"(?i)quantit|qty|menge|inspected|accepted|rejected|sample size|order|\brev|\bpage")
_TICKED = re.compile(r"[xX✓✔☑☒✅√]|[1-9][0-9]*")


def is_legend(title: str) -> bool:
    """Whether the name of a sheet, or a heading, announces explanations or lists. A check list is neither."""
    return len(title) < 20 and _LEGEND.match(title) is not None


def is_cover(grid: Grid) -> bool:
    """Whether a sheet only has labels such as Part and Lot, each with its answer, and no number but a quantity."""
    rows = [[cell for cell in row if cell] for row in grid.cells.to_numpy().tolist()]
    if any(len(row) > 2 for row in rows):
        return False
    pairs = [(words.role_of(row[0]), row) for row in rows if len(row) == 2]
    names = {"part", "lot", "supplier", "measured_at", "operator", "lot_size"}
    others = [row for role, row in pairs if role not in names and not _QUANTITY.search(row[0])]
    others += [row for row in rows if len(row) == 1]
    has_readings = any(is_number(row[-1]) or words.LIKE_A_READING.match(row[-1]) or is_number(row[0]) for row in others)
    return len(names & {role for role, _ in pairs}) >= 2 and not has_readings


def is_list(grid: Grid) -> bool:
    """Whether a sheet offers words to choose from, and is no record of pieces."""
    try:
        header = find_header(grid, {})
    except InputError:
        return True
    body, names = header.body.cells, header.names
    statuses = body.map(status_of)
    repeats = any(body[at][statuses[at] != ""].duplicated().any() for at in body.columns)
    keys, roles = list(map(words.key_of, names)), set(map(words.role_of, names))
    if "serial" in roles or "sample" in keys or any(words.piece_word(name) in words.PIECE_WORDS for name in names):
        return False
    # Lists that stand side by side are of different lengths.
    is_table = body.shape[1] > 1 and (body != "").sum().nunique() == 1
    if roles & {"lot", "measured_at", "characteristic", "value"} and "description" not in keys:
        return not repeats and not is_table
    if is_table and any(map(names_a_check, body[(statuses == FAIL).any(axis=1)].to_numpy()[:100].ravel())):
        return not any(map(words.is_verdict_label, names)) and "status" not in roles
    is_checked = any(map(names_a_check, names))
    if is_checked and not set(keys).isdisjoint(words.COUNTERS):
        return False
    # Results repeat in a table of defects and what to do about each, too. That has words beside them.
    has_words = any((body[at].str.match(r"[A-Za-z]{3}") & (statuses[at] == "")).all() for at in body.columns)
    return not repeats or (has_words and not is_checked)


def names_a_check(cell: str) -> bool:
    return words.sounds_like_a_check(cell) and not re.search("(?i)defect|pass|fail|ok", cell) and not status_of(cell)


def failure_on(grid: Grid, *, labelled_only: bool) -> str:
    """Where a sheet without a table says that the lot failed, or the empty text.

    With `labelled_only`, a word counts only after a label such as Result.
    """
    cells = grid.cells.to_numpy()
    distinct = pd.Series(pd.unique(cells.ravel()), dtype="str")
    said = list(filter(_may_fail, distinct[distinct.str.contains(r"[^0-9 :./T,+-]")]))
    legend = next((at for at, row in enumerate(cells[:1000]) if is_legend(next(filter(None, row), ""))), len(cells))
    has_passes = cache(lambda column: PASS in map(status_of, cells[:, column]))
    for at, column in np.argwhere(grid.cells.isin(said).to_numpy()):
        pieces = [piece.strip() for cell in cells[at] for piece in re.split("(?<=[:：])", cell) if piece.strip()]
        below = cells[at + 1, column] if at + 1 < len(cells) else ""
        for before, piece, after in zip(["", *pieces], pieces, [*pieces[1:], ""], strict=False):
            if piece in cells[at, column] and _may_fail(piece):
                place = _Place(before, piece, after, below, PASS in map(status_of, pieces), has_passes(column))
                if _is_verdict(place) or (not labelled_only and at < legend and _is_failure(place)):
                    return f"says {' '.join(filter(None, cells[at]))[:120]!r} in row {grid.cells.index[at]}"
    return ""


class _Place(NamedTuple):
    """Words that may fail the lot, and what stands around them."""

    before: str
    text: str
    after: str
    below: str
    row_has_pass: bool
    column_has_pass: bool


def _may_fail(text: str) -> bool:
    if has_boxes(text):
        return mentions_failure(text)
    return status_of(text) == FAIL or mentions_failure(text) or status_of(re.split("[:：]", text)[-1]) == FAIL


def _is_verdict(place: _Place) -> bool:
    is_label = place.row_has_pass or is_number(place.after) or re.search("(?i)pass|=|:$", place.text)
    return words.is_verdict_label(place.before) and not is_label


def _is_failure(place: _Place) -> bool:
    before, text, after = place[:3]
    if has_boxes(text):
        return True
    if not mentions_failure(text):
        return False
    # A label counts if it is ticked, or has a count other than 0 beside it or under it.
    if _TICKED.fullmatch(after) or is_number(after) or text.endswith(":"):
        return bool(_TICKED.fullmatch(after)) and not _NOT_A_FACT.search(text)
    if not is_plain_result(text):
        return bool(_SUBJECT.search(text)) and not _NOT_A_FACT.search(text) and not status_of(before)
    if is_number(place.below):
        return bool(_TICKED.fullmatch(place.below)) and not _NOT_A_FACT.search(text)
    if place.row_has_pass:
        return False
    if before:
        # In a legend, a sign, a colour or another such word stands before it.
        return not (len(before) < 3 or status_of(before) or _COLOUR.match(before))
    return not place.column_has_pass
