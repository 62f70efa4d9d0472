"""How far to move the mean now."""

import math
from dataclasses import dataclass

import numpy as np

from spcaccept.drift.forecast import Outlook, usual_size
from spcaccept.drift.process import RECENT, Course, Process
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
    """Under sure wear, go back as far as lots are still accepted. Otherwise centre, but never chase noise."""
    room, target = Room.of(spec.callout), spec.callout.target
    low, high = (float(end[0]) for end in room.span(np.array([outlook.sigma])))
    way, enough = int(np.sign(outlook.trend)) * outlook.sure, not math.isnan(low)
    aim = (low + high) / 2 if math.isfinite(high - low) else None
    if target is not None and not (target < low or target > high):
        aim = target
    if enough and (aim is None or (way and math.isfinite(high - low))):
        margin = _MARGIN * process.mean.noise[-1] / np.sqrt(np.median(process.mean.weight[-RECENT:]) or 1)
        accepted = room.accepted(spec, usual_size(process), outlook.sigma)
        near, far = (end + side * margin for end, side in zip(accepted or (low, high), (1, -1), strict=True))
        if aim is None:
            aim, enough = _with_one_limit(process, outlook, spec, near, far)
        elif accepted and near <= far:
            aim = near if way > 0 else far
    if aim is None:
        return None
    by = aim - outlook.mean
    error = float(np.diff(np.quantile(outlook.paths.mean, [0.16, 0.84]))[0] / 2)
    worthwhile = abs(by) > max(3 * error, 0.1 * (high - low) if math.isfinite(high - low) else 0)
    # Wear will itself carry the mean to an aim that lies ahead.
    if (outlook.inside and (not worthwhile or by * way > 0)) or not (enough or worthwhile):
        return None
    root = outlook.sigma ** (2 / 3)
    rise = (outlook.sigma + outlook.sigma_slope) ** (2 / 3) - root
    lots = Course(*np.array([[aim], [outlook.trend * outlook.sure], [root], [rise]])).lots_inside(room)[0]
    return Move(float(aim), float(lots), enough)


def _with_one_limit(
    process: Process, outlook: Outlook, spec: Specification, near: float, far: float
) -> tuple[float | None, bool]:
    """There is no centre, so go back to where the mean was before it made for the limit, and at least clear of that."""
    if math.isinf(near) == math.isinf(far):
        return None, True
    track, side = process.mean, 1 if math.isfinite(far) else -1
    since = int(track.since[-1])
    began = outlook.mean - outlook.trend * (len(process.points) - 1 - since)
    earlier = began if outlook.trend or not since else float(track.level[since - 1])
    if outlook.inside and outlook.trend * side <= 0:
        return None, True
    aim = min(max(earlier if (earlier - outlook.mean) * side < 0 else outlook.mean, near), far)
    # A runout or a flatness cannot be set below zero.
    if aim < 0 <= min(process.points.mean.min(), spec.callout.upper or 0) and side > 0:
        return (0.0, True) if far >= 0 else (None, False)
    return aim, True
