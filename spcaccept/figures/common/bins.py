"""A characteristic's readings, ready for a histogram."""

import math

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spcaccept.inspection.model.lot_results import CharacteristicResult
from spcaccept.spec import units
from spcaccept.spec.domain import Floats


def counting(readings: pd.DataFrame, result: CharacteristicResult) -> pd.DataFrame:
    """Of a dossier's readings of one lot, those behind this result, in its unit."""
    own = readings[(readings["characteristic"] == result.name) & (readings["state"] == "counts")]
    own = own[(own["result"] != "") == (result.kind == "attribute")]
    return units.in_unit(own, result.unit or "")


def bins(values: Floats, step: float | None) -> tuple[NDArray[np.intp], Floats]:
    """Counts and edges. A bin is a whole number of the gauge's steps, or its rounding would show as a comb."""
    low, reach = float(values.min()), float(np.ptp(values))
    step = max(step or 0, reach * 1e-6) or max(abs(low), 1) * 1e-6
    width = step * math.ceil((reach + step) / step / min(math.ceil(math.sqrt(len(values))) + 2, 40))
    places = ((values - low + step / 2) // width).astype(int)
    counts = np.bincount(places)
    # The last bin stops at the last reading, so that it never seems to pass a limit that no piece did.
    return counts, np.minimum(low - step / 2 + width * np.arange(len(counts) + 1.0), low + reach + step / 2)
