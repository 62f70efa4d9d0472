"""XML without namespaces, entities or external references."""

import io
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from spcaccept.errors import InputError
from spcaccept.formats import size_limits
from spcaccept.formats.source import Source


def is_xml(source: Source) -> bool:
    return re.match(r"<[?!]|<(?:\w+:)?QIFDocument|<[^>]*xmlns", source.head) is not None


def declared_encoding(source: Source) -> str | None:
    """A code page that the XML names. Unicode shows in the bytes, whatever is declared."""
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!(?i:utf))([\w-]+)", source.content)
    return declared[1].decode() if declared else None


def read_xml(source: Source) -> Element:
    if len(source.content) > size_limits.XML_BYTES:
        raise InputError(
            f"{source.name}: XML is limited to {size_limits.XML_BYTES:,} bytes. Export fewer pieces to a file.",
            code="file-too-large",
        )
    # The parser itself knows no multi-byte code page.
    text = source.text(declared_encoding(source)).lstrip()
    depth, root = 0, Element("")
    try:
        for event, element in iterparse(io.StringIO(text), ("start", "end"), forbid_dtd=True):
            depth += 1 if event == "start" else -1
            if depth > size_limits.XML_DEPTH:
                raise InputError(
                    f"{source.name}: its elements nest over {size_limits.XML_DEPTH} deep. Export it again.",
                    code="file-too-large",
                )
            element.tag = element.tag.rpartition("}")[2]
            root = element
    except DefusedXmlException:
        raise InputError(
            f"{source.name}: it has a DOCTYPE, whose entities and references we never follow. Remove that line.",
            code="doctype",
        ) from None
    except ParseError as error:
        raise InputError(
            f"{source.name}: the XML is damaged or cut short ({error}). Export it again.", code="file-damaged"
        ) from None
    return root


def text_at(element: Element | None, *paths: str) -> str:
    """The first text found, with its white space folded."""
    found = (" ".join((element.findtext(path) or "").split()) for path in paths if element is not None)
    return next(filter(None, found), "")
