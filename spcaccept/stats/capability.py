"""The statistics reported for every lot, whether or not a clause limits them."""

import math
from dataclasses import replace

import numpy as np

from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import Floats, piece_span
from spcaccept.spec.quantities import Interval, Quantities
from spcaccept.stats.bounds import NormalQuantities
from spcaccept.stats.samples import Samples

LABELS = {
    "offset": "Offset",
    "sigma": "Sigma",
    "inertia": "Inertia",
    "weighted_inertia": "Weighted inertia",
    "cpi": "Cpi",
    "pp": "Pp",
    "ppk": "Ppk",
    "cp": "Cp",
    "cpk": "Cpk",
    "cpm": "Cpm",
}
PARTS = ("estimate", "lower", "upper")


def within_quantities(lots: Samples, sigma_within: Floats, confidence: float) -> Quantities:
    """The lots as they would be with only their short-term spread."""
    # Even in a lot measured whole, the within sigma is an estimate.
    return NormalQuantities(replace(lots, sigma=sigma_within, whole=np.zeros_like(lots.whole)), confidence)


def statistics_of(overall: Quantities, within: Quantities | None, callout: Callout) -> dict[str, Interval]:
    """Those of `LABELS` that the callout defines. Cp and Cpk need `within`."""
    span = piece_span(callout)
    width = span[1] - span[0]
    found = {"sigma": overall.sigma()}
    if callout.target is not None:
        found["offset"] = overall.offset(callout.target)
        found["inertia"] = overall.inertia(callout.target, 1.0)
        for term in callout.terms_on("I"):
            limited = found["inertia"]
            if term.weight is not None:
                limited = overall.inertia(callout.target, float(term.weight))
                found.setdefault("weighted_inertia", limited)
            cpi = limited.into(float(term.limit))
            found["cpi"] = _least(found.get("cpi", cpi), cpi)
    if any(map(math.isfinite, span)):
        found["ppk"] = overall.ppk(span)
        if within is not None:
            found["cpk"] = within.ppk(span)
    if math.isfinite(width):
        found["pp"] = found["sigma"].into(width / 6)
        if within is not None:
            found["cp"] = within.sigma().into(width / 6)
        found["cpm"] = found["inertia"].into(width / 6)
    return found


def _least(a: Interval, b: Interval) -> Interval:
    return Interval(*(np.minimum(getattr(a, part), getattr(b, part)) for part in PARTS))
