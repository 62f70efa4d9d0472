"""How far to move the mean now."""

import math
from dataclasses import dataclass

import numpy as np

from spcaccept.drift.forecast import Outlook, usual_size
from spcaccept.drift.process import Course, Process
from spcaccept.drift.room import Room
from spcaccept.spec.specification import Specification

# Nineteen lots in twenty stay within so many sigmas of the aim, on its risky side.
_MARGIN = 1.645


@dataclass(frozen=True)
class Move:
    """`lots` is how long the run from `aim` should last. Without `enough`, the spread is too wide for any mean."""

    aim: float
    lots: float
    enough: bool


def move_for(process: Process, outlook: Outlook, spec: Specification) -> Move | None:
    """Under wear, go back as far as lots are still accepted. Otherwise centre, but never chase noise."""
    room, target = Room.of(spec.callout), spec.callout.target
    low, high = (float(end[0]) for end in room.span(np.array([outlook.sigma])))
    centre = (low + high) / 2 if math.isfinite(high - low) else None
    if target is not None and not (target < low or target > high):
        centre = target
    way = int(np.sign(outlook.trend))
    error = float(np.diff(np.quantile(outlook.paths.mean, [0.16, 0.84]))[0] / 2)
    aim = centre
    if (way and math.isfinite(low if way < 0 else high)) or (centre is None and not math.isnan(low)):
        margin = _MARGIN * process.mean.noise[-1] / np.sqrt(np.median(process.mean.weight[-10:]) or 1)
        accepted = room.accepted(spec, usual_size(process), outlook.sigma)
        near, far = accepted or (low, high)
        if math.isfinite(high - low):
            aim = centre if accepted is None else _towards_the_end(near + margin, far - margin, way, centre)
        else:
            # With one limit there is no far side to stop at, so go back to where the trend began.
            began = outlook.mean - outlook.trend * (len(process.points) - 1 - outlook.since)
            back = began if math.isfinite(low if way < 0 else high) else outlook.mean
            aim = min(max(back if centre is None else centre, near + margin), far - margin)
    if aim is None:
        return None
    by = aim - outlook.mean
    worthwhile = abs(by) > max(3 * error, 0.1 * (high - low) if math.isfinite(high - low) else 0)
    # Wear will itself carry the mean to an aim that lies ahead.
    if outlook.inside and (not worthwhile or by * way > 0):
        return None
    if not outlook.inside and math.isnan(low) and not worthwhile:
        return None
    root = outlook.sigma ** (2 / 3)
    rise = (outlook.sigma + outlook.sigma_slope) ** (2 / 3) - root
    lots = Course(*np.array([[aim], [outlook.trend], [root], [rise]])).lots_inside(room)[0]
    return Move(float(aim), float(lots), not math.isnan(low))


def _towards_the_end(low: float, high: float, way: int, centre: float | None) -> float | None:
    return centre if low > high else low if way > 0 else high
