"""What a QIF characteristic asks of a piece. One definition may ask several things, and each is judged by itself."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple
from xml.etree.ElementTree import Element

from spcaccept.errors import InputError
from spcaccept.formats.cells.tolerances import callout_between, shifted
from spcaccept.formats.gauges.safe_xml import text_at

NumberAt = Callable[[Element | None, str], Decimal | None]
_SEGMENTS = {"Second": 2, "Third": 3, "Fourth": 4}
_PER_UNIT = "ToleranceZonePerUnit"
_UNITS = {"Area": "area", "PolarArea": "area", "Angle": "angle"}
_WORST = ("WorstNegativeDeviation", "WorstPositiveDeviation")


@dataclass(frozen=True)
class Requirement:
    label: str = ""  # What it adds to the characteristic's name.
    callout: str = ""
    problem: str = ""
    field: str = "Value"  # The element that has its reading.
    segment: str = ""  # How the name begins of the element that has that one, in a composite tolerance.
    is_zone: bool = False  # It has only an upper limit, so its greatest reading is the one that counts.
    signed: tuple[Decimal, Decimal] | None = None  # The two sides of a profile's zone, if it is about deviations.
    optional: bool = False  # A file need not give it.

    def holder(self, measurement: Element) -> Element | None:
        if not self.segment:
            return measurement
        return next((child for child in measurement if child.tag.startswith(self.segment)), None)


class Measured(NamedTuple):
    value: Decimal | None = None
    lowest: Decimal | None = None
    highest: Decimal | None = None


@dataclass(frozen=True)
class Definition:
    """`number` reads a number in the characteristic's unit, and `note` takes the key of a warning."""

    type_: str
    element: Element
    target: Decimal | None
    shared: Element | None  # The tolerance that it refers to, if it has none of its own.
    number: NumberAt
    note: Callable[[str], None]

    def requirements(self) -> list[Requirement]:
        if self.type_ == "SurfaceTexture":
            limit = callout_between(None, None, self.number(self.element, "RoughnessAverage"))
            return [Requirement(callout=limit, field="RoughnessAverageValue", is_zone=True)]
        found = list(self._zones(self.element)) or [Requirement(callout=self._size())]
        for child in self.element:
            if number := segment_number(child):
                start = child.tag.partition("Composite")[0] + "Composite"
                zones = list(self._zones(child)) or [Requirement(problem="a composite segment has no tolerance.")]
                for each in zones:
                    found.append(replace(each, label=f"segment {number} {each.label}".strip(), segment=start))
        return found

    def _zones(self, element: Element) -> Iterator[Requirement]:
        zone = self.number(element, "ToleranceValue")
        local = [(self.number(c, "ToleranceValuePerUnit"), c.tag) for c in element if c.tag.startswith(_PER_UNIT)]
        if text_at(element, "MaterialCondition").startswith(("MAXIMUM", "LEAST")):
            self.note("bonus")
        if zone is not None and zone < 0:
            self.note("negative")
        if local:
            # Value is then the worst of any one stretch, and the whole feature's figure has its own element.
            limits = [(limit, tag) for limit, tag in local if limit is not None]
            if len(limits) < len(local):
                raise InputError("its tolerance per unit has no number.", code="limits-unclear")
            limit, tag = min(limits)
            label = f"per unit {_UNITS.get(tag.removeprefix(_PER_UNIT), 'length')}"
            yield _up_to(limit, label="" if zone is None else label)
            if zone is not None:
                yield replace(_up_to(zone), field=f"Max{self.type_}")
        elif zone is not None and "Profile" in self.type_:
            yield from self._profile(element, zone)
        elif zone is not None:
            yield _up_to(zone)

    def _profile(self, element: Element, zone: Decimal) -> Iterator[Requirement]:
        outer, centre = self.number(element, "OuterDisposition"), self.number(element, "UnequallyDisposedZone")
        top = (centre or 0) + zone / 2 if outer is None else outer
        signed = Requirement(callout=callout_between(None, top - zone, top), signed=(top - zone, top))
        if self.type_ == "PointProfile":
            yield signed
        elif (far_end := self.number(element, "ToPointToleranceValue")) is not None:
            # The zone's width varies along the surface, and only the gauge knows where each point lay.
            yield _up_to(max(zone, far_end))
            yield Requirement("zone", field="")
        else:
            yield _up_to(zone)
            floats = any(_is_true(element, name) for name in ("OffsetZone", "VariableAngle", "OrientationOnly"))
            if not floats:
                # A width says nothing of where the surface lies in a zone that is not centred.
                yield replace(signed, label="deviation", field="", optional=2 * top == zone)

    def _size(self) -> str:
        tolerance = self.element.find("Tolerance")
        # A user-defined unit has its limits directly in the definition.
        tolerance = self.element if tolerance is None else tolerance
        numbers = tolerance if self.shared is None else self.shared
        lower, upper = self.number(numbers, "MinValue"), self.number(numbers, "MaxValue")
        if lower is None and upper is None:
            if self.element.find(".//LimitsAndFitsSpecification") is not None:
                raise InputError("it has a fit code and no numbers.", code="limits-unclear")
            if tolerance is not self.element:
                raise InputError("its tolerance has no numbers.", code="limits-unclear")
            return ""
        if _is_true(tolerance, "DefinedAsLimit"):
            return callout_between(self.target, lower, upper)
        if self.target is None:
            raise InputError("it has deviations but no nominal.", code="limits-unclear")
        if lower is not None and upper is not None and 0 < lower <= self.target <= upper:
            self.note("absolute")
        return callout_between(self.target, shifted(self.target, lower), shifted(self.target, upper))


def segment_number(element: Element) -> int | None:
    ordinal, found, _ = element.tag.partition("CompositeSegment")
    return _SEGMENTS.get(ordinal) if found else None


def _up_to(zone: Decimal, label: str = "") -> Requirement:
    return Requirement(label, callout_between(None, None, zone), is_zone=True)


def _is_true(element: Element, path: str) -> bool:
    return text_at(element, path).lower() in ("true", "1")


def measured(requirement: Requirement, holder: Element | None, number: NumberAt) -> Measured:
    """The reading that a measurement gives for one requirement, and the least and the greatest on that piece."""
    value = number(holder, requirement.field) if requirement.field else None
    has_ends = requirement.field == "Value" or requirement.signed
    ends = [number(holder, path) for path in ("MinValue", "MaxValue")] if has_ends else []
    if requirement.signed and not requirement.field:
        # These are widths, unless one is negative.
        ends = ends if any(end is not None and end < 0 for end in ends) else []
        ends += [width] if (width := number(holder, "Value")) and width < 0 else []
    if requirement.signed:
        ends += [number(holder, path) for path in _WORST]
    known = [end for end in ends if end is not None]
    if not known:
        return Measured(value)
    if value is None and requirement.signed:
        middle = (requirement.signed[0] + requirement.signed[1]) / 2
        value = max(known, key=lambda end: abs(end - middle))
    elif value is None:
        value = max(known) if requirement.is_zone else (min(known) + max(known)) / 2
    return Measured(value, min(known), max(known))
