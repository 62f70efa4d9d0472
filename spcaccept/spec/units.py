"""Units of length, converted in decimal so that a reading on a limit stays on it."""

from decimal import Decimal

import numpy as np

from spcaccept.spec.callout import EXACT
from spcaccept.spec.domain import Floats

# casefold() turns the micro sign into a Greek mu, so one spelling serves both.
_MILLIMETRES = {
    name: Decimal(size)
    for size, names in {
        "0.000001": "nm",
        "0.001": "μm um micron microns",
        "1": "mm",
        "10": "cm",
        "1000": "m",
        "25.4": 'in inch inches "',
        "0.0254": "mil thou",
        "0.0000254": "μin uin",
    }.items()
    for name in names.split()
}


def factor(source: str, target: str) -> Decimal | None:
    """What takes a number in `source` to `target`; None where we cannot tell. No unit matches any."""
    if not source or not target or source == target:
        return Decimal(1)
    # Only lengths ignore case: mPa is not MPa.
    sizes = _MILLIMETRES.get(source.casefold()), _MILLIMETRES.get(target.casefold())
    return None if sizes[0] is None or sizes[1] is None else EXACT.divide(sizes[0], sizes[1])


def scaled(values: Floats, by: Decimal) -> Floats:
    distinct, index = np.unique(values, return_inverse=True)
    return np.array([float(EXACT.multiply(Decimal(repr(v)), by)) for v in distinct.tolist()])[index]
