"""Typed readings that look like a slip of the finger."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import piece_span


def _mistypings(text: str) -> Iterator[str]:
    """What may have been meant: the point elsewhere, the sign, two digits swapped, or a digit more or less."""
    sign, digits = "-" if text.startswith("-") else "", text.lstrip("+-")
    bare = digits.replace(".", "")
    yield from (f"{sign}{bare[:at] or 0}.{bare[at:]}".rstrip(".") for at in range(len(bare) + 1))
    yield digits if sign else f"-{digits}"
    for at in range(len(digits)):
        yield sign + digits[:at] + digits[at : at + 2][::-1] + digits[at + 2 :]
    for at in range(len(digits)):
        yield from (sign + digits[:at] + middle + digits[at + 1 :] for middle in ("", "0" + digits[at], 2 * digits[at]))


def slips(texts: Sequence[str], callout: Callout) -> dict[int, str | None]:
    """By position, the readings that are far from the others or from the callout, each with a likely intent.

    `texts` are numbers with a decimal point. A piece that is merely outside its limits is no slip.
    """
    values = np.array(texts, dtype=float)
    low, high = piece_span(callout)
    centre, reach = math.nan, math.inf
    if len(values) >= 4:
        step = 10.0 ** -max(len(text.partition(".")[2]) for text in texts)
        centre = float(np.median(values))
        # Few readings give a rough spread, so they must be further apart.
        reach = (5 + 40 / len(values)) * max(1.48 * float(np.median(np.abs(values - centre))), step)
    doubtful, near = np.abs(values - centre) > reach, reach / 2
    if math.isfinite(high - low):
        doubtful |= np.abs(values - (low + high) / 2) > 2.5 * (high - low)
        centre, near = (centre, near) if low <= centre <= high else ((low + high) / 2, (high - low) / 2)

    def meant(text: str) -> str | None:
        guesses = (
            each for each in _mistypings(text.lower()) if "e" not in each and each.strip("-.") and each.count(".") < 2
        )
        return next((each for each in guesses if abs(float(each) - centre) <= near), None)

    return {at: meant(texts[at]) for at in np.flatnonzero(doubtful).tolist()}
