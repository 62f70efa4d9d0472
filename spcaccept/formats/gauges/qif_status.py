"""What a QIF file itself says of a result: its status, or the word that an attribute has."""

from xml.etree.ElementTree import Element

from spcaccept.formats.cells.pass_fail import FAIL, PASS, UNKNOWN, is_empty, status_of
from spcaccept.formats.gauges.safe_xml import text_at

ERROR, INDETERMINATE, BASIC = "SYSERROR", "INDETERMINATE", "BASIC_OR_TED"
_NOT_JUDGED = ("", "NOT_ANALYZED", "UNDEFINED", "UNKNOWN", "NOT_CALCULATED", "NOT_MEASURED")


def stated(element: Element | None) -> str:
    """The status of a measurement, a segment, a piece or a component, as the file spells it."""
    return text_at(element, "Status/*", "InspectionStatus/*", "Status", "InspectionStatus")


def status(element: Element | None) -> str:
    """`PASS`, `FAIL`, `ERROR`, `INDETERMINATE`, `BASIC`, `UNKNOWN` for a word of the writer's own, or empty."""
    word = stated(element).upper()
    if word in (ERROR, INDETERMINATE):
        return word
    if word.startswith("BASIC"):
        return BASIC
    return "" if word in _NOT_JUDGED else status_of(word) or UNKNOWN


def attribute_result(measurement: Element, nominal: Element | None) -> str:
    """`PASS`, `FAIL`, `UNKNOWN` for a value that the file's lists leave out, or empty where the value does not say."""
    word = text_at(measurement, "Value").casefold()
    passing, failing = (
        {
            " ".join((each.text or "").split()).casefold()
            for each in ([] if nominal is None else nominal.iterfind(f"{name}/*"))
        }
        for name in ("PassValues", "FailValues")
    )
    if not word:
        return ""
    if word in failing or word in passing:
        return FAIL if word in failing else PASS
    return FAIL if status_of(word) == FAIL else UNKNOWN if passing else status_of(word)


def other_failure(measurement: Element) -> str:
    """What else marks a measurement as bad, as the end of a sentence."""
    designator = text_at(measurement, "NonConformanceDesignator")
    if not is_empty(designator) and designator.lower() not in ("0", "no", "none", "false"):
        return f"has the nonconformance number {designator[:60]!r}"
    return "rests on datum features that failed" if text_at(measurement, "DatumsOk") in ("false", "0") else ""
