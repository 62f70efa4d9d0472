"""AQDEF groups that have limits of their own. A position is worked out from its coordinates."""

from decimal import ROUND_CEILING, Decimal
from typing import NamedTuple

from spcaccept.formats.delivery import Unjudged
from spcaccept.formats.gauges import aqdef_syntax as k
from spcaccept.formats.gauges.aqdef_limits import Tolerance, number_in, tolerance_of
from spcaccept.formats.gauges.aqdef_syntax import AqdefFile, Reading
from spcaccept.spec import units

# By K2008, the kind of group: how many coordinates a position has.
_AXES = {"2": 2, "10": 3}


class _Axis(NamedTuple):
    readings: list[Reading]
    offsets: list[Decimal | None]  # From the nominal, in the position's unit.
    reach: Decimal | None  # Half of its own tolerance.


def is_group(file: AqdefFile, number: int) -> bool:
    return bool(file.keys_of(number).get(2008, "").strip("0"))


def group_readings(file: AqdefFile, number: int, name: str) -> tuple[list[Reading], list[Unjudged]]:
    """The readings of a group's head, with those that it lacks worked out where that can be done."""
    keys, own = file.keys_of(number), file.characteristics[number].readings
    tolerance = tolerance_of(keys)
    # Writers fill the head's place with 0 where they leave the working out to the reader.
    stated = [bool(each.counts and number_in(each.keys.get(k.VALUE, ""))) for each in own]
    if not tolerance.is_stated:
        return own, []
    axes = _axes(file, number)
    if axes and len(own) > len(axes[0].readings):
        axes = []
    if axes and any(stated) and len(own) < len(axes[0].readings):
        # Nothing says which pieces the head's few readings belong to.
        axes, stated = [], []
    if not axes:
        is_position = keys[2008] in _AXES
        if any(stated) or (not is_position and any(each.counts for each in own)):
            return own, []
        message = f"{name} is a group with limits. The file lacks its readings, and they cannot be worked out."
        return own, [Unjudged("unreadable", name, message)]
    readings, unjudged = [], []
    for piece, first in enumerate(axes[0].readings):
        given = own[piece] if piece < len(own) else None
        if given and given.keys.get(k.VALUE, "").strip("0.,Ee+-") and given.attribute not in k.DUMMIES:
            readings.append(given)
        elif any(axis.readings[piece].attribute != k.PADDING for axis in axes):
            value, doubt = _position(axes, piece, tolerance)
            readings.append(
                Reading(first.line, first.keys | {k.VALUE: value, k.ATTRIBUTE: "0", k.TEXT: ""}, first.of_row)
            )
            unjudged += [Unjudged("unreadable", name, f"{name} {doubt}", (first.line,))] if doubt else []
    return readings, unjudged


def _axes(file: AqdefFile, head: int) -> list[_Axis]:
    """Empty unless the group has just the coordinates that it should, with nominals, and for the same pieces."""
    keys, axes = file.keys_of(head), []
    for member in file.members_of(head):
        own, readings = file.keys_of(member), file.characteristics[member].readings
        limits, factor = tolerance_of(own), units.factor(own.get(2142, ""), keys.get(2142, ""))
        centre, reach = limits.nominal, None
        if limits.callout and limits.lower is not None and limits.upper is not None:
            reach = (limits.upper - limits.lower) / 2
            centre = limits.lower + reach if centre is None else centre
        if centre is None or factor is None:
            return []
        values = [number_in(each.keys.get(k.VALUE, "")) if each.counts else None for each in readings]
        offsets = [None if value is None else (value - centre) * factor for value in values]
        axes.append(_Axis(readings, offsets, reach and reach * factor))
    if len(axes) != _AXES.get(keys[2008]) or len({len(axis.readings) for axis in axes}) > 1 or not axes[0].readings:
        return []
    for piece in zip(*(axis.readings for axis in axes), strict=True):
        if len({each.keys.get(k.SERIAL, "") for each in piece} - {""}) > 1:
            return []
    return axes


def _position(axes: list[_Axis], piece: int, tolerance: Tolerance) -> tuple[str, str]:
    """One piece's position, and what is in doubt about it. Either may be empty."""
    offsets = [offset for axis in axes if (offset := axis.offsets[piece]) is not None]
    radius = sum((offset**2 for offset in offsets), Decimal(0)).sqrt()
    too_far = tolerance.upper is not None and 2 * radius > tolerance.upper
    if len(offsets) < len(axes):
        return "", "lacks a coordinate, and the others alone put it outside its limit." if too_far else ""
    # A drawing gives the zone's diameter. Q-DAS's own example has its radius, which the coordinates' limits then equal.
    may_be_radius = tolerance.upper is not None and all(axis.reach == tolerance.upper for axis in axes)
    value = radius if may_be_radius else 2 * radius
    # One place more than the coordinates have, and never rounded down into the limit.
    places = 1 + max(0, *(-int(offset.as_tuple().exponent) for offset in offsets))
    value = value.scaleb(places).to_integral_value(ROUND_CEILING).scaleb(-places)
    in_doubt = may_be_radius and too_far and not tolerance.excludes(value)
    return f"{value:f}", "is inside its limit if that is a radius, and outside if it is a diameter." if in_doubt else ""
