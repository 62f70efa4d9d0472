"""A QIF document: its objects by id, its references to other documents, and its units."""

from collections.abc import Sequence
from decimal import Decimal
from xml.etree.ElementTree import Element

from spcaccept.errors import InputError
from spcaccept.formats.cells.tolerances import decimal_of
from spcaccept.formats.gauges.safe_xml import read_xml, text_at
from spcaccept.formats.source import Source
from spcaccept.spec import units
from spcaccept.spec.callout import EXACT

_LENGTHS = ("mm", "inch", "µm", "cm", "m")


class Document:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.root = read_xml(source)
        if self.root.tag != "QIFDocument":
            raise InputError(
                f"{source.name}: this XML is {self.root.tag}, not QIF. Export QIF results, AQDEF or CSV.",
                code="not-qif",
            )
        self.qpid = text_at(self.root, "QPId", "Version/ThisInstanceQPId").lower()
        self._objects = {key.strip(): element for element in self.root.iter() if (key := element.get("id"))}

    def follow(self, reference: Element | None, others: Sequence["Document"] = ()) -> tuple["Document", Element | None]:
        """What a reference names. Another document is sought by its QPId among `others`, and never at its URI."""
        if reference is None:
            return self, None
        target = self._objects.get((reference.text or "").strip())
        if (external := reference.get("xId")) is None:
            return self, target
        qpid = text_at(target, "QPId").lower()
        for other in others:
            if qpid and other.qpid == qpid:
                return other, other._objects.get(external.strip())
        raise InputError(
            f"{self.source.name}: its characteristics are in another QIF file ({text_at(target, 'URI') or qpid}). "
            "Give that file too.",
            code="partner-missing",
        )

    def unit(self, kind: str) -> str:
        """The unit of characteristics of a kind, such as Linear or Angular; empty if the file does not say.

        The schema's default is the metre, but real files that say nothing are in millimetres.
        """
        for name in (f"PMI{kind}Unit", f"{kind}Unit"):
            if (element := self.root.find(f"FileUnits/PrimaryUnits/{name}")) is not None:
                return _unit_name(element)
        return ""

    def number(self, element: Element | None, kind: str, unit: str) -> Decimal | None:
        """An element's number in `unit`."""
        number = decimal_of("" if element is None else element.text or "")
        if number is None or element is None:
            return None
        own = self.own_unit(element, kind)
        factor = units.factor(own, unit)
        if factor is None or (own and not unit):
            raise InputError(
                f"a number is in {own!r} beside others in {repr(unit) if unit else 'no stated unit'}.",
                code="units-differ",
            )
        return number if factor == 1 else Decimal(f"{float(EXACT.multiply(number, factor)):.15g}")

    def own_unit(self, element: Element | None, kind: str) -> str:
        named = None if element is None else element.get(f"{kind.lower()}Unit") or element.get("unitName")
        if named is None:
            return self.unit(kind)
        declared = self.root.iterfind(f"FileUnits/*/{kind}Unit")
        return next((_unit_name(each) for each in declared if text_at(each, "UnitName") == named), named.strip())


def _unit_name(element: Element) -> str:
    """A length is known by its factor to the metre, whatever the file calls it."""
    if element.tag.endswith("LinearUnit") and (factor := decimal_of(text_at(element, "UnitConversion/Factor"))):
        for name in _LENGTHS:
            if units.factor(name, "m") == factor:
                return name
    return text_at(element, "UnitName")
