"""The statistics reported for every lot, whether or not a clause limits them."""

import math
from dataclasses import replace

import numpy as np

from spcaccept.spec.domain import Floats, piece_span
from spcaccept.spec.specification import Specification
from spcaccept.stats import bounds
from spcaccept.stats.bounds import Interval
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


def statistics_of(lots: Samples, sigma_within: Floats, spec: Specification) -> dict[str, Interval]:
    """Those of `LABELS` that the callout defines."""
    callout, confidence = spec.callout, spec.confidence
    span = piece_span(callout)
    width = span[1] - span[0]
    # Even in a lot measured whole, the within sigma is an estimate.
    within = replace(lots, sigma=sigma_within, whole=np.zeros_like(lots.whole))
    found = {"sigma": bounds.sigma(lots, confidence)}
    if callout.target is not None:
        found["offset"] = bounds.offset(lots, callout.target, confidence)
        found["inertia"] = bounds.inertia(lots, callout.target, 1.0, confidence)
        for term in callout.terms_on("I"):
            limited = found["inertia"]
            if term.weight is not None:
                limited = bounds.inertia(lots, callout.target, float(term.weight), confidence)
                found.setdefault("weighted_inertia", limited)
            cpi = limited.into(float(term.limit))
            found["cpi"] = _least(found.get("cpi", cpi), cpi)
    if any(map(math.isfinite, span)):
        found["ppk"] = bounds.ppk(lots, span, confidence)
        found["cpk"] = bounds.ppk(within, span, confidence)
    if math.isfinite(width):
        found["pp"] = found["sigma"].into(width / 6)
        found["cp"] = bounds.sigma(within, confidence).into(width / 6)
        found["cpm"] = found["inertia"].into(width / 6)
    return found


def _least(a: Interval, b: Interval) -> Interval:
    return Interval(*(np.minimum(getattr(a, part), getattr(b, part)) for part in PARTS))
