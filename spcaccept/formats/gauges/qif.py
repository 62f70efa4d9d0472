"""Measurement results in QIF 2.1 and 3."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.pass_fail import FAIL, PASS, UNKNOWN
from spcaccept.formats.delivery import PIECE_FAIL, Draft, Unjudged, UnjudgedCode
from spcaccept.formats.gauges.qif_document import Document
from spcaccept.formats.gauges.qif_items import Item, Items, numbers_of
from spcaccept.formats.gauges.qif_requirements import Requirement, measured, segment_number
from spcaccept.formats.gauges.qif_status import (
    BASIC,
    ERROR,
    INDETERMINATE,
    attribute_result,
    other_failure,
    stated,
    status,
)
from spcaccept.formats.gauges.safe_xml import declared_encoding, is_xml, text_at
from spcaccept.formats.gauges.unjudged import gathered
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source, Sources

# The check of a piece for which the file gives a verdict and nothing else.
_WHOLE_PIECE = "Inspection"
_WARNINGS = {
    "negative": ("doubtful-limits", "{} has a negative tolerance, which no reading can meet. It was taken as written."),
    "absolute": ("doubtful-limits", "the deviations of {} look like limits. They were taken as the file says."),
    "bonus": ("bonus-tolerance", "{} may earn a bonus at its material condition, which is not applied."),
    "padding": ("excluded-readings", "left out the second reading of 0 that pads the point profile {}."),
}

Row = dict[str, object]


def read_file(source: Source, others: Sources, options: ReadOptions) -> list[Draft]:
    documents = others.parsed(_documents)
    document = documents[source.name]
    if document.root.find("./*/MeasurementResultsSet/MeasurementResults") is None:
        return []
    return [_read(document, list(documents.values()), options)]


def _documents(sources: Sources) -> dict[str, Document]:
    return {source.name: Document(source) for source in sources if is_xml(source)}


def _read(document: Document, others: Sequence[Document], options: ReadOptions) -> Draft:
    items = Items(document, others)
    reader = _Reader(document, items)
    rows = reader.rows()
    name = document.source.name
    notices = document.source.doubts(declared_encoding(document.source))
    notices += [
        Notice(code, f"{name}: {message.format(some(_tally(items.noted[key])))}")
        for key, (code, message) in _WARNINGS.items()
        if items.noted[key]
    ]
    unjudged = gathered(reader.unjudged, options)
    if not rows:
        found = " ".join(["the file has no readings.", *(one.message for one in unjudged[:5])])
        raise InputError(f"{name}: {found} Ask for the measured values.", code="no-readings")
    cells = pd.DataFrame(rows).set_index("id").fillna("")
    cells["characteristic"] = _told_apart(cells) + cells["label"].where(
        cells["label"] == "", " (" + cells["label"] + ")"
    )
    cells["part"] = _part(items.used)
    cells = cells.drop(columns=["item", "place", "label"])
    grid = Grid(name, cells.assign(value=cells.get("value", "")).astype("str"), row_word="id")
    needed = tuple(other.source for other in items.used if other is not document)
    return Draft(grid, "QIF", notices=notices, described_by=needed, unjudged=unjudged)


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


def _id(element: Element) -> int:
    return int(key) if re.fullmatch("[0-9]{1,9}", key := element.get("id", "").strip()) else 0


class _Reader:
    def __init__(self, document: Document, items: Items) -> None:
        self.document, self.items = document, items
        self.unjudged: list[Unjudged] = []
        self._components: set[Element | None] = set()
        self._answered: set[Item] = set()
        self._unanswered: dict[Item, None] = {}

    def _hold(self, code: UnjudgedCode, name: str, message: str, *ids: int) -> None:
        self.unjudged.append(Unjudged(code, name, message, ids))

    def rows(self) -> list[Row]:
        root = self.document.root
        rows = [
            row for piece in root.iterfind("./*/MeasurementResultsSet/MeasurementResults") for row in self._piece(piece)
        ]
        for component in root.iterfind("./*/ActualComponentSets/*/ActualComponent"):
            if component not in self._components and status(component) == FAIL:
                which = text_at(component, "SerialNumber") or f"with id {_id(component)}"
                self._hold("file-fails", "", f"The file fails piece {which}, and gives no results for it.")
        wholes = [whole for results in root.iterfind("./*/MeasurementResultsSet/..") for whole in (results, *results)]
        if FAIL in map(status, wholes) and not any(row["status"] in (FAIL, PIECE_FAIL) for row in rows):
            self._hold("file-fails", "", "The file fails its results as a whole, and none of them in particular.")
        for item in (*self._unanswered, *self.items.unmeasured()):
            if item not in self._answered and item.asks_something:
                self._hold("unreadable", item.name, f"The file asks for {item.name}, and has no result for it.")
        # Where every piece was gauged, the numbers are not missing.
        numbered = {(row["item"], row["label"]) for row in rows if row.get("value")}
        return [row for row in rows if not row.pop("gauged", False) or (row["item"], row["label"]) in numbered]

    def _about(self, piece: Element, component: Element | None) -> Row:
        root = self.document.root
        traces = [piece.find("InspectionTraceability"), root.find("./*/InspectionTraceability")]
        traces.append(root.find("PreInspectionTraceability"))
        self._components.add(component)
        return {
            "serial": text_at(component, "SerialNumber"),
            "lot": text_at(component, "Traceability/LotNumber"),
            "supplier": next(filter(None, (text_at(trace, "SupplierCode") for trace in traces)), ""),
            "measured_at": next(
                filter(None, (text_at(t, "InspectionStart", "ReportPreparationDate") for t in traces)), ""
            ),
        }

    def _piece(self, piece: Element) -> list[Row]:
        listed = [self.items.follow(self.document, each)[1] for each in piece.iterfind("ActualComponentIds/Id")] or [
            None
        ]
        rows: dict[Element | None, list[Row]] = {}
        about: dict[Element | None, Row] = {}
        seen: Counter[tuple[object, ...]] = Counter()
        for measurement in piece.iterfind("MeasuredCharacteristics/*/*"):
            if not measurement.tag.endswith(("CharacteristicMeasurement", "CharacteristicActual")):
                continue
            own = measurement.find("ActualComponentId")
            component = listed[0] if own is None else self.items.follow(self.document, own)[1]
            if component not in about:
                about[component] = self._about(piece, component)
            try:
                item = self.items.of(measurement)
                found = list(self._measurement(measurement, item))
            except InputError as error:
                if error.code == "partner-missing":
                    raise
                where = f"{self.document.source.name}, id {_id(measurement)}"
                raise InputError(f"{where}: {error} Export the file again.", code=error.code) from None
            feature = self._feature(measurement)
            seen[component, item, feature] += 1
            nth = seen[component, item, feature]
            if item.type_ == "PointProfile" and nth == 2 and _is_padding(found, rows.get(component, []), item):
                self.items.noted["padding"][item.name] += 1
                continue
            shared = about[component] | {"id": _id(measurement), "item": id(item), "characteristic": item.name}
            shared["place"] = f"{feature} #{nth}".strip() if nth > 1 or not feature else feature
            shared["measured_at"] = text_at(measurement, "TimeStamp") or shared["measured_at"]
            rows.setdefault(component, []).extend(shared | row for row in found)
        if any(rows.values()):
            self._verdicts(piece, {component: rows.get(component, []) for component in (*listed, *rows)})
            return [row for own_rows in rows.values() for row in own_rows]
        return [row for component in listed for row in self._verdict_alone(piece, component)]

    def _verdict_alone(self, piece: Element, component: Element | None) -> Iterator[Row]:
        said = [status(piece), status(component)]
        self._doubts(piece, "", "A piece", _id(piece))
        if result := FAIL if FAIL in said else PASS if PASS in said else "":
            names = {"id": _id(piece), "item": 0, "characteristic": _WHOLE_PIECE, "place": "", "label": ""}
            yield self._about(piece, component) | names | {"check": result, "status": result}

    def _verdicts(self, piece: Element, rows: dict[Element | None, list[Row]]) -> None:
        """Pass on the failure of a piece, where none of its measurements owns up to it."""
        every = [row for own in rows.values() for row in own]
        self._doubts(piece, "", "A piece", int(str(every[0]["id"])))
        for element, own in ((piece, every), *rows.items()):
            self._components.add(element)
            if status(element) != FAIL or any(row["status"] in (FAIL, PIECE_FAIL) for row in own):
                continue
            if own and all(row["serial"] for row in own):
                for row in own:
                    row["status"] = PIECE_FAIL
            else:
                message = "The file fails a piece, and none of that piece's measurements."
                self._hold("file-fails", "", message, int(str((own or every)[0]["id"])))

    def _doubts(self, element: Element | None, name: str, subject: str, where: int) -> None:
        said = status(element)
        if said in (ERROR, INDETERMINATE):
            self._hold("unreadable", name, f"{subject} has the status {said}, so its result is not known.", where)
        elif said == UNKNOWN:
            message = f"{subject} has the status {stated(element)[:60]!r}, which is neither a pass nor a failure."
            self._hold("unknown-word", name, message, where)

    def _measurement(self, measurement: Element, item: Item) -> Iterator[Row]:
        """A row for each of the item's requirements."""
        name, where = item.name, _id(measurement)
        segments = [child for child in measurement if segment_number(child)]
        for element in (measurement, *segments):
            self._doubts(element, name, name, where)
        if (how := other_failure(measurement)) and status(measurement) != FAIL:
            self._hold("file-fails", name, f"{name} {how}.", where)
        if set(segments) - {each.holder(measurement) for each in item.requirements}:
            self._hold("unreadable", name, f"{name} has a composite segment that has no limits.", where)
        rows = [row for requirement in item.requirements for row in self._result(measurement, item, requirement)]
        answered = [row for row in rows if row.get("value") or row.get("check") in (PASS, FAIL)]
        if answered or status(measurement) == BASIC:
            self._answered.add(item)
        self._unanswered[item] = None
        for row in rows:
            if row.pop("lacking", False) and answered:
                which = f"{name} ({row['label']})" if row["label"] else name
                self._hold("unreadable", which, f"{which} has limits, and the measurement leaves it out.", where)
            yield row

    def _result(self, measurement: Element, item: Item, requirement: Requirement) -> Iterator[Row]:
        holder, number = requirement.holder(measurement), numbers_of(self.document, item.kind, item.unit)
        said = status(holder)
        if item.type_ == "UserDefinedAttribute":
            said = self._attribute(measurement, item, said)
        verdict = said if said in (PASS, FAIL) else ""
        row: Row = {"label": requirement.label, "status": verdict}
        reading = row | {"unit": item.unit, "callout": requirement.callout, "limits_problem": requirement.problem}
        found = measured(requirement, None if said == ERROR else holder, number)
        if found.value is not None:
            yield reading | {key: f"{value:f}" for key, value in found._asdict().items() if value is not None}
        elif requirement.optional or said == BASIC:
            return
        elif not requirement.callout and not requirement.problem:
            if not requirement.field:
                yield row | {"check": verdict or "none", "lacking": not verdict and bool(requirement.label)}
            elif verdict:
                yield row | {"label": "gauge", "check": verdict}
        elif verdict and not (requirement.field and _has_number(holder)):
            # A hard gauge gives no number. Its results are kept apart from the numbers that other pieces may have.
            yield reading | {"gauged": True}
            if requirement.field or _has_number(holder):
                yield row | {
                    "label": f"{requirement.label} gauge".strip() if requirement.field else "zone",
                    "check": verdict,
                }
        else:
            yield reading | {"lacking": True}

    def _attribute(self, measurement: Element, item: Item, said: str) -> str:
        """The worse of an attribute's status and its value."""
        result = attribute_result(measurement, item.nominal)
        if FAIL in (result, said):
            return FAIL
        if result == UNKNOWN or (not result and not said and text_at(measurement, "Value")):
            message = f"{item.name} has the value {text_at(measurement, 'Value')[:60]!r}, which is not known to pass."
            self._hold("unknown-word", item.name, message, _id(measurement))
            return ""
        return said or result

    def _feature(self, measurement: Element) -> str:
        """The names of the features measured; their ids where they have none."""
        names = []
        for path in ("FeatureMeasurementIds/Id", "FeatureActualIds/Id"):
            for reference in measurement.iterfind(path):
                document, feature = self.items.follow(self.document, reference)
                item = None if feature is None else self.items.follow(document, feature.find("FeatureItemId"))[1]
                names += [] if item is None else [text_at(item, "FeatureName") or f"feature {item.get('id')}"]
        return some(names, 2)[:80]


def _has_number(holder: Element | None) -> bool:
    return holder is not None and any(child.tag == "Value" or child.tag.startswith("Max") for child in holder)


def _is_padding(found: list[Row], earlier: list[Row], item: Item) -> bool:
    """A bare 0, which fails nothing that the reading before it did not."""
    if len(found) != 1 or "lowest" in found[0] or not re.fullmatch(r"-?0\.?0*", str(found[0].get("value"))):
        return False
    return found[0]["status"] != FAIL or any(row["item"] == id(item) and row["status"] == FAIL for row in earlier)
