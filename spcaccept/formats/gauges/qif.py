"""Measurement results in QIF 2.1 and 3."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from xml.etree.ElementTree import Element

import pandas as pd

from spcaccept.errors import CalloutError, InputError, Notice, counted, some
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.tolerances import callout_between, shifted
from spcaccept.formats.delivery import Draft, Unjudged
from spcaccept.formats.gauges.qif_document import Document
from spcaccept.formats.gauges.safe_xml import declared_encoding, is_xml, text_at
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source, Sources
from spcaccept.spec.parse import parse_callout

_KINDS = ("Angular", "Area", "Force", "Mass", "Pressure", "Speed", "Temperature", "Time", "Unit")
_STATUS = "Status/CharacteristicStatusEnum"
_WARNINGS = {
    "negative": ("doubtful-limits", "{} has a negative tolerance, which no reading can meet. It was taken as written."),
    "absolute": ("doubtful-limits", "the deviations of {} look like limits. They were taken as the file says."),
    "bonus": ("bonus-tolerance", "{} may earn a bonus at its material condition, which is not applied."),
    "fit": ("doubtful-limits", "{} has a fit code and no numbers, so the file gives it no limits."),
    "padding": ("excluded-readings", "left out the second reading of 0 that pads the point profile {}."),
    "error": ("excluded-readings", "left out readings that the file marks as a system error: {}."),
    "beyond": (
        "status-differs",
        "{} has a maximum, minimum or signed deviation beyond its limits; only Value is judged.",
    ),
    "attribute": ("count-data", "left out results that have no number: {}."),
    "failed": ("status-differs", "the file fails piece {} for a reason that no reading shows."),
}


@dataclass(frozen=True)
class _Item:
    name: str
    kind: str
    unit: str
    callout: str
    problem: str


def read_file(source: Source, others: Sources, _options: ReadOptions) -> list[Draft]:
    documents = others.parsed(_documents)
    document = documents[source.name]
    if document.root.find("./*/MeasurementResultsSet/MeasurementResults") is None:
        return []
    return [_read(document, list(documents.values()))]


def _documents(sources: Sources) -> dict[str, Document]:
    return {source.name: Document(source) for source in sources if is_xml(source)}


def _read(document: Document, others: Sequence[Document]) -> Draft:
    reader = _Reader(document, others)
    pieces = document.root.iterfind("./*/MeasurementResultsSet/MeasurementResults")
    rows = [row for piece in pieces for row in reader.piece(piece)]
    name = document.source.name
    notices = document.source.doubts(declared_encoding(document.source))
    notices += [
        Notice(code, f"{name}: {message.format(some(_tally(reader.noted[key])))}")
        for key, (code, message) in _WARNINGS.items()
        if reader.noted[key]
    ]
    if not rows:
        found = " ".join(notice.message for notice in notices) or "It gives only a pass or fail."
        raise InputError(f"{name}: the file has no readings. {found} Ask for the measured values.", code="no-readings")
    cells = pd.DataFrame(rows).set_index("id")
    cells["characteristic"] = _told_apart(cells)
    cells["part"] = _part(reader.used)
    grid = Grid(name, cells.drop(columns=["item", "place"]).astype("str"), row_word="id")
    needed = tuple(other.source for other in reader.used if other is not document)
    return Draft(grid, "QIF", notices=notices, described_by=needed, unjudged=reader.unjudged)


def _tally(names: Counter[str]) -> list[str]:
    return [name if count == 1 else f"{name} ({counted(count, 'time')})" for name, count in names.items()]


def _told_apart(cells: pd.DataFrame) -> "pd.Series[str]":
    """One callout may be read at several places on a piece. Each is a characteristic, or n would count holes."""
    items = cells.groupby("characteristic")["item"].transform(lambda item: pd.factorize(item)[0] + 1)
    twins = cells.groupby("characteristic")["item"].transform("nunique") > 1
    names = cells["characteristic"].mask(twins, cells["characteristic"] + " #" + items.astype("str"))
    several = cells.groupby("item")["place"].transform("nunique") > 1
    return names.mask(several, names + " (" + cells["place"] + ")")


def _part(documents: Sequence[Document]) -> str:
    for document in documents:
        part = document.follow(document.root.find("Product/RootPart/Id"), documents)[1]
        part = document.root.find("Product/PartSet/Part") if part is None else part
        if part is not None and (name := text_at(part, "ModelNumber", "Header/Name", "Name") or part.get("label")):
            return name.strip()
    return ""


class _Reader:
    def __init__(self, document: Document, others: Sequence[Document]) -> None:
        self.document, self.others = document, others
        self.used = [document]
        self.noted: dict[str, Counter[str]] = defaultdict(Counter)
        self.unjudged: list[Unjudged] = []
        self._items: dict[Element, _Item] = {}

    def _follow(self, document: Document, reference: Element | None) -> tuple[Document, Element | None]:
        document, element = document.follow(reference, self.others)
        if document not in self.used:
            self.used.append(document)
        return document, element

    def piece(self, piece: Element) -> list[dict[str, object]]:
        root = self.document.root
        traces = [piece.find("InspectionTraceability"), root.find("./*/InspectionTraceability")]
        traces.append(root.find("PreInspectionTraceability"))
        time = next(filter(None, (text_at(t, "InspectionStart", "ReportPreparationDate") for t in traces)), "")
        supplier = next(filter(None, (text_at(trace, "SupplierCode") for trace in traces)), "")
        rows: list[dict[str, object]] = []
        seen: Counter[tuple[object, ...]] = Counter()
        failed, serial = False, ""
        for measurement in piece.iterfind("MeasuredCharacteristics/*/*"):
            if not measurement.tag.endswith(("CharacteristicMeasurement", "CharacteristicActual")):
                continue
            own = measurement.find("ActualComponentId")
            component = self._follow(self.document, piece.find("ActualComponentIds/Id") if own is None else own)[1]
            serial = text_at(component, "SerialNumber")
            number = int(key) if re.fullmatch("[0-9]{1,9}", key := measurement.get("id", "").strip()) else 0
            try:
                key_of_item, item = self._item(measurement)
                value = self._value(measurement, item)
                beyond = self._beyond(measurement, item, value)
            except InputError as error:
                if error.code == "partner-missing":
                    raise
                raise InputError(
                    f"{self.document.source.name}, id {number}: {error} Export the file again.", code=error.code
                ) from None
            status = text_at(measurement, _STATUS)
            failed |= status in ("FAIL", "REWORK")
            if beyond:
                self.noted["beyond"][item.name] += 1
            feature = self._feature(measurement)
            where = (component, key_of_item, feature)
            seen[where] += 1
            if measurement.tag.startswith("PointProfile") and seen[where] == 2 and value == 0:
                self.noted["padding"][item.name] += 1
                continue
            if status == "SYSERROR":
                self.noted["error"][item.name] += 1
                value = None
            elif value is None:
                self.noted["attribute"][f"{item.name} {status}".strip()] += 1
                if status in ("FAIL", "REWORK"):
                    self.unjudged.append(Unjudged("file-fails", item.name, f"{item.name} failed.", (number,)))
            if value is None and not item.callout:
                continue
            rows.append(
                {
                    "id": number,
                    "item": id(key_of_item),
                    "place": f"{feature} #{seen[where]}".strip() if seen[where] > 1 or not feature else feature,
                    "characteristic": item.name,
                    "value": "" if value is None else f"{value:f}",
                    "unit": item.unit,
                    "callout": item.callout,
                    "limits_problem": item.problem,
                    "status": "FAIL" if status == "REWORK" else status,
                    "serial": serial,
                    "lot": text_at(component, "Traceability/LotNumber"),
                    "supplier": supplier,
                    "measured_at": text_at(measurement, "TimeStamp") or time,
                }
            )
        if rows and not failed and text_at(piece, "InspectionStatus/InspectionStatusEnum") == "FAIL":
            self.noted["failed"][serial or f"id {piece.get('id')}"] += 1
        return rows

    def _feature(self, measurement: Element) -> str:
        """The names of the features measured; their ids where they have none."""
        names = []
        for path in ("FeatureMeasurementIds/Id", "FeatureActualIds/Id"):
            for reference in measurement.iterfind(path):
                document, measured = self._follow(self.document, reference)
                item = None if measured is None else self._follow(document, measured.find("FeatureItemId"))[1]
                names += [] if item is None else [text_at(item, "FeatureName") or f"feature {item.get('id')}"]
        return some(names, 2)[:80]

    def _value(self, measurement: Element, item: _Item) -> Decimal | None:
        if measurement.tag.startswith("UserDefinedAttribute"):
            return None
        return self.document.number(measurement.find("Value"), item.kind, item.unit)

    def _beyond(self, measurement: Element, item: _Item, value: Decimal | None) -> bool:
        """Whether a reading that is inside its limits comes with a sign that the piece is not."""
        try:
            limits = parse_callout(item.callout).limits
        except CalloutError:
            return False
        lower, upper = (
            Decimal(default) if x is None else x for x, default in ((limits.lower, "-inf"), (limits.upper, "inf"))
        )
        others = [
            self.document.number(measurement.find(path), item.kind, item.unit) for path in ("MaxValue", "MinValue")
        ]
        others += [abs(value)] if value and "Profile" in measurement.tag and limits.lower is None else []
        return (
            value is not None
            and lower <= value <= upper
            and any(x is not None and not lower <= x <= upper for x in others)
        )

    def _item(self, measurement: Element) -> tuple[Element, _Item]:
        document, element = self._follow(self.document, measurement.find("CharacteristicItemId"))
        if element is None or not element.tag.endswith("CharacteristicItem"):
            raise InputError("this reading names no characteristic that the file has.", code="file-damaged")
        if element not in self._items:
            type_ = element.tag.removesuffix("CharacteristicItem")
            designators = ("CharacteristicDesignator/Designator", "KeyCharacteristic/Designator")
            name = text_at(element, "Name", *designators) or f"{type_} {element.get('id')}"
            # Angularity is a length.
            angle = type_.startswith("Angle") or type_ == "AngularCoordinate"
            kind = "Angular" if angle else next((k for k in _KINDS if type_ == f"UserDefined{k}"), "Linear")
            unit = self.document.own_unit(measurement.find("Value"), kind) or document.unit(kind)
            of_nominal, nominal = self._follow(document, element.find("CharacteristicNominalId"))
            reference = None if nominal is None else nominal.find("CharacteristicDefinitionId")
            of_definition, definition = self._follow(of_nominal, reference)
            try:
                target = of_nominal.number(None if nominal is None else nominal.find("TargetValue"), kind, unit)
                item = _Item(name, kind, unit, "", "")
                callout = "" if definition is None else self._callout(of_definition, definition, target, item)
                self._items[element] = _Item(name, kind, unit, callout, "")
            except InputError as error:
                self._items[element] = _Item(name, kind, unit, "", str(error))
        return element, self._items[element]

    def _callout(self, document: Document, definition: Element, target: Decimal | None, item: _Item) -> str:
        def number(parent: Element, path: str) -> Decimal | None:
            return document.number(parent.find(path), item.kind, item.unit)

        def note(key: str, condition: bool) -> None:
            if condition:
                self.noted[key][item.name] += 1

        note("fit", definition.find("LimitsAndFitsSpecification") is not None)
        if (zone := number(definition, "ToleranceValue")) is not None:
            note("negative", zone < 0)
            note("bonus", text_at(definition, "MaterialCondition").startswith(("MAXIMUM", "LEAST")))
            if not definition.tag.startswith("PointProfile"):
                return callout_between(None, None, zone)
            # A point profile's readings are signed.
            outer, centre = number(definition, "OuterDisposition"), number(definition, "UnequallyDisposedZone")
            top = (centre or 0) + zone / 2 if outer is None else outer
            return callout_between(None, top - zone, top)

        tolerance = definition.find("Tolerance")
        # A user-defined unit has its limits directly in the definition.
        tolerance = definition if tolerance is None else tolerance
        shared = self._follow(document, tolerance.find("DefinitionId"))[1]
        lower, upper = (number(tolerance if shared is None else shared, path) for path in ("MinValue", "MaxValue"))
        if text_at(tolerance, "DefinedAsLimit").lower() in ("true", "1") or lower is upper:
            return callout_between(target, lower, upper)
        if target is None:
            raise InputError("it has deviations but no nominal.", code="limits-unclear")
        note("absolute", lower is not None and upper is not None and 0 < lower <= target <= upper)
        return callout_between(target, shifted(target, lower), shifted(target, upper))
