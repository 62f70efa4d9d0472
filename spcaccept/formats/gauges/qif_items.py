"""The characteristics of a QIF document: each item's name, unit and requirements."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from xml.etree.ElementTree import Element

from spcaccept.errors import InputError
from spcaccept.formats.gauges.qif_document import Document
from spcaccept.formats.gauges.qif_requirements import Definition, NumberAt, Requirement
from spcaccept.formats.gauges.safe_xml import text_at

_KINDS = ("Angular", "Area", "Force", "Mass", "Pressure", "Speed", "Temperature", "Time", "Unit")
_THREAD = [
    Requirement(field=""),
    Requirement("pitch diameter", field="PitchDiameter", optional=True),
    Requirement("functional size", field="FunctionalSize", optional=True),
]


@dataclass(frozen=True, eq=False)
class Item:
    name: str
    type_: str
    kind: str  # Of its unit, such as Linear or Angular.
    unit: str
    nominal: Element | None
    requirements: list[Requirement]

    @property
    def asks_something(self) -> bool:
        return any(each.callout or each.problem or not each.field for each in self.requirements)


def numbers_of(document: Document, kind: str, unit: str) -> NumberAt:
    def number(parent: Element | None, path: str) -> Decimal | None:
        return document.number(None if parent is None else parent.find(path), kind, unit)

    return number


class Items:
    """Follows references from a document with results. It keeps the documents that it `used`, and what it `noted`."""

    def __init__(self, document: Document, others: Sequence[Document]) -> None:
        self.document, self.others = document, others
        self.used = [document]
        self.noted: dict[str, Counter[str]] = defaultdict(Counter)
        self._items: dict[Element, Item] = {}

    def follow(self, document: Document, reference: Element | None) -> tuple[Document, Element | None]:
        document, element = document.follow(reference, self.others)
        if document not in self.used:
            self.used.append(document)
        return document, element

    def of(self, measurement: Element) -> Item:
        document, element = self.follow(self.document, measurement.find("CharacteristicItemId"))
        if element is None or not element.tag.endswith("CharacteristicItem"):
            raise InputError("this reading names no characteristic that the file has.", code="file-damaged")
        if element not in self._items:
            self._items[element] = self._read(document, element, measurement)
        return self._items[element]

    def unmeasured(self) -> list[Item]:
        """The document's own items that no measurement has named so far."""
        elements = self.document.root.iterfind("Characteristics/CharacteristicItems/*")
        return [self._read(self.document, each, each) for each in elements if each not in self._items]

    def _read(self, document: Document, element: Element, measurement: Element) -> Item:
        type_ = element.tag.removesuffix("CharacteristicItem")
        designators = ("CharacteristicDesignator/Designator", "KeyCharacteristic/Designator")
        name = text_at(element, "Name", *designators) or f"{type_} {element.get('id')}"
        # Angularity is a length.
        angle = type_.startswith("Angle") or type_ == "AngularCoordinate"
        kind = "Angular" if angle else next((k for k in _KINDS if type_ == f"UserDefined{k}"), "Linear")
        first = measurement.find("RoughnessAverageValue" if type_ == "SurfaceTexture" else "Value")
        unit = self.document.own_unit(first, kind) or document.unit(kind)
        of_nominal, nominal = self.follow(document, element.find("CharacteristicNominalId"))
        reference = None if nominal is None else nominal.find("CharacteristicDefinitionId")
        of_definition, definition = self.follow(of_nominal, reference)
        if type_ == "Thread":
            requirements = _THREAD
        elif type_ == "UserDefinedAttribute" or type_.startswith("Weld"):
            requirements = [Requirement(field="")]
        elif definition is None:
            lost = reference is not None or (nominal is None and element.find("CharacteristicNominalId") is not None)
            requirements = [Requirement(problem="its definition is not in the file." if lost else "")]
        else:
            shared = self.follow(of_definition, definition.find("Tolerance/DefinitionId"))[1]
            try:
                target = numbers_of(of_nominal, kind, unit)(nominal, "TargetValue")
                number = numbers_of(of_definition, kind, unit)
                requirements = Definition(
                    type_, definition, target, shared, number, lambda key: self.noted[key].update([name])
                ).requirements()
            except InputError as error:
                field = "RoughnessAverageValue" if type_ == "SurfaceTexture" else "Value"
                requirements = [Requirement(problem=str(error), field=field)]
        return Item(name, type_, kind, unit, nominal, requirements)
