"""Repeated readings of one piece. They tell no more of the lot than the piece does."""

import numpy as np

from spcaccept.grouping import Codes
from spcaccept.spec.domain import Floats
from spcaccept.stats.samples import Bools

# Repeats may be averaged while their sigma is at most this share of the sigma of the pieces' means. Where serials
# only start again, it is √2 or more.
_MOST_SCATTER = 0.5


def piece_means(values: Floats, piece: Codes, first: Codes) -> Floats:
    """`piece` gives each reading's piece, and `first` each piece's first reading."""
    # Measured from the first, equal readings give exactly their own value.
    gaps = values - values[first][piece]
    return np.asarray(values[first] + np.bincount(piece, gaps) / np.bincount(piece))


def scatter_like_pieces(values: Floats, piece: Codes, first: Codes, lot: Codes, lots: int) -> Bools:
    """For each lot, whether its repeats differ nearly as much as its pieces do, as different pieces would.

    This compares the two variances of a one-way analysis. `lot` gives each reading's lot.
    """
    means, owner = piece_means(values, piece, first), lot[first]
    readings, pieces = np.bincount(lot, minlength=lots), np.bincount(owner, minlength=lots)
    within = np.bincount(lot, np.square(values - means[piece]), lots) / np.maximum(readings - pieces, 1)
    centre = np.bincount(owner, means, lots) / np.maximum(pieces, 1)
    between = np.bincount(owner, np.square(means - centre[owner]), lots) / np.maximum(pieces - 1, 1)
    return np.asarray((pieces > 1) & (within > _MOST_SCATTER**2 * between))
