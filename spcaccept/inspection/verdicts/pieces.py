"""From a cell's readings to its pieces.

Equal serials are one piece within one sample, subgroup and cavity. Piece numbers often start again, so never beyond.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from spcaccept.formats.cells.numbers import MISSING
from spcaccept.grouping import Codes, Groups, factorized, groups, groups_by
from spcaccept.inspection.model.frames import CELL, Readings
from spcaccept.spec.domain import Floats
from spcaccept.stats.repeats import scatter_like_pieces
from spcaccept.stats.samples import Bools


class Pieces(NamedTuple):
    groups: Groups | None  # Each reading's piece. None where every reading is a piece of its own.
    scattered: Bools  # For each cell: its repeats differ too much to be of one piece, so each counts as a piece.


def _by_serial(readings: pd.DataFrame, cell: Codes, apart: Bools) -> Groups | None:
    """Readings that have no serial, or that are to be kept `apart`, are each a piece."""
    codes, serials = factorized(readings["serial"])
    apart = apart | serials.str.lower().isin(MISSING).to_numpy()[codes]
    if "same_piece" in readings:
        apart |= readings["same_piece"].to_numpy() == 0
    if apart.all():
        return None
    sample = readings["sample_id"]
    if "continues" in readings:
        sample = readings["continues"].fillna(sample)
    serial = np.where(apart, len(serials) + np.arange(len(readings)), codes)
    found = groups(
        pd.Series(cell), pd.Series(serial), sample, *(readings[name] for name in ("unit", "subgroup", "cavity"))
    )
    return found if len(found.heads) < len(readings) else None


def pieces_of(readings: pd.DataFrame, values: Floats, cell: Codes, *, singly: Bools, counted: Bools) -> Pieces:
    """`cell` gives each reading's cell. Some cells count their readings `singly`, and those `counted` are checks."""
    found, scattered = _by_serial(readings, cell, singly[cell]), np.zeros(len(singly), dtype=bool)
    if found is None:
        return Pieces(None, scattered)
    scattered = scatter_like_pieces(values, found.of, found.heads, cell, len(singly)) & ~counted
    if "same_piece" in readings:
        unsaid = np.isnan(readings["same_piece"].to_numpy(dtype=float)) & (np.bincount(found.of) > 1)[found.of]
        scattered &= np.bincount(cell[unsaid], minlength=len(singly)) > 0
    return Pieces(_by_serial(readings, cell, (singly | scattered)[cell]) if scattered.any() else found, scattered)


def pieces_in(readings: Readings) -> "pd.Series[int]":
    """By lot_id, the most pieces that any cell has. A row without a value is a piece that was not measured."""
    cells = groups_by(readings, CELL)
    found = _by_serial(readings, cells.of, np.zeros(len(readings), dtype=bool))
    counts = np.bincount(cells.of if found is None else cells.of[found.heads])
    return pd.Series(counts).groupby(readings["lot_id"].to_numpy()[cells.heads]).max()
