"""Units of length, converted in decimal so that a reading on a limit stays on it."""

import unicodedata
from collections.abc import Collection
from decimal import Decimal

import numpy as np
import pandas as pd

from spcaccept.spec.callout import EXACT
from spcaccept.spec.domain import Floats

# casefold() turns the micro sign into a Greek mu, so one spelling serves both.
_MILLIMETRES = {
    name: Decimal(size)
    for size, names in {
        "0.000001": "nm",
        "0.001": "μm um micron microns micrometer micrometers micrometre micrometres mikrometer",
        "1": "mm millimeter millimeters millimetre millimetres",
        "10": "cm",
        "1000": "m meter metre",
        "25.4": 'in inch inches pouce pouces zoll "',
        "0.0254": "mil mils thou",
        "0.0000254": "μin uin",
    }.items()
    for name in names.split()
}


_DEGREES = {"°", "deg", "degree", "degrees"}


def _spelling(unit: str) -> str:
    return unicodedata.normalize("NFKC", unit).casefold().rstrip(".")


def is_length(unit: str) -> bool:
    return _spelling(unit) in _MILLIMETRES


def factor(source: str, target: str) -> Decimal | None:
    """What takes a number in `source` to `target`; None where we cannot tell. No unit matches any."""
    if not source or not target or source == target or {source.lower(), target.lower()} <= _DEGREES:
        return Decimal(1)
    # Only lengths ignore case: mPa is not MPa.
    sizes = _MILLIMETRES.get(_spelling(source)), _MILLIMETRES.get(_spelling(target))
    return None if sizes[0] is None or sizes[1] is None else EXACT.divide(sizes[0], sizes[1])


def scales(sources: Collection[str], target: str) -> Floats:
    """The factor of each; NaN where there is none."""
    factors = {source: float(factor(source, target) or "nan") for source in set(sources)}
    return np.array([factors[source] for source in sources])


def scaled(values: Floats, by: Decimal) -> Floats:
    if by == 1:
        return values
    distinct, index = np.unique(values, return_inverse=True)
    return np.array([float(EXACT.multiply(Decimal(repr(v)), by)) for v in distinct.tolist()])[index]


def in_unit(rows: pd.DataFrame, unit: str) -> pd.DataFrame:
    """Convert the value and resolution of each row that can be. The others keep their own unit."""
    lengths = [name for name in ("value", "resolution", "lowest", "highest") if name in rows]
    for own in set(rows["unit"].unique()) - {unit}:
        if (by := factor(own, unit)) is not None:
            new = {name: scaled(rows[name].to_numpy(), by) for name in lengths} | {"unit": unit}
            rows = rows.assign(**{name: rows[name].mask(rows["unit"] == own, cells) for name, cells in new.items()})
    return rows
