"""The marks of an xlsb. Only Excel writes these, so each formula has its result."""

import struct
from collections.abc import Iterator

from spcaccept.formats.containers.workbook_formats import says_more
from spcaccept.formats.containers.workbook_marks import BUILT_IN_FORMATS, ERROR_CODES, LEAST_HEIGHT, LEAST_WIDTH, Marks
from spcaccept.formats.containers.workbook_xml import Package

_ROW, _SHORT_NUMBER, _FORMAT, _STYLE, _COLUMNS, _SHEET, _CELL_STYLES = 0, 2, 44, 47, 60, 156, 617
# Each as a constant, and as a formula's result.
_ERRORS, _NUMBERS = (3, 11), (5, 9)


def read_marks(package: Package) -> dict[str, Marks]:
    codes, marks = _format_codes(package.read(package.styles)), {}
    for kind, data in _records(package.read(package.main)):
        if kind == _SHEET:
            relation, end = _text(data, 8)
            marks[_text(data, end)[0]] = _sheet(package.read(package.parts[relation]), codes)
    return marks


def _format_codes(styles: bytes) -> dict[int, str]:
    known, codes = dict(BUILT_IN_FORMATS), []
    for kind, data in _records(styles):
        if kind == _FORMAT:
            known[int.from_bytes(data[:2], "little")] = _text(data, 2)[0]
        elif kind == _STYLE:
            codes.append(known.get(int.from_bytes(data[2:4], "little"), ""))
        elif kind == _CELL_STYLES:
            # Those before were the named styles.
            codes = []
    return {style: code for style, code in enumerate(codes) if says_more(code)}


def _sheet(content: bytes, codes: dict[int, str]) -> Marks:
    marks, row = Marks(), 0
    for kind, data in _records(content):
        if kind == _ROW:
            row, _, height, _, flags = struct.unpack_from("<IIHBB", data)
            if flags & 0x10 or height < 20 * LEAST_HEIGHT:
                marks.hidden_rows.append(range(row, row + 1))
        elif kind == _COLUMNS:
            first, last, width, _, flags = struct.unpack_from("<IIIIH", data)
            if flags & 1 or width < 256 * LEAST_WIDTH:
                marks.hidden_columns.append(range(first, last + 1))
        elif kind in _ERRORS:
            marks.error((row, int.from_bytes(data[:4], "little")), ERROR_CODES.get(data[8], ""))
        elif kind in (_SHORT_NUMBER, *_NUMBERS) and (code := codes.get(int.from_bytes(data[4:7], "little"))):
            number = _short_number(data[8:12]) if kind == _SHORT_NUMBER else struct.unpack_from("<d", data, 8)[0]
            marks.formatted[row, int.from_bytes(data[:4], "little")] = number, code
    return marks


def _short_number(data: bytes) -> float:
    """Thirty bits of an integer or of a float, and two that say which, and whether it is in hundredths."""
    bits = int.from_bytes(data, "little", signed=True)
    number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return number / (100 if bits & 1 else 1)


def _text(data: bytes, start: int) -> tuple[str, int]:
    end = start + 4 + 2 * int.from_bytes(data[start : start + 4], "little")
    return data[start + 4 : end].decode("utf-16-le"), end


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    position = 0

    def number() -> int:
        nonlocal position
        value = 0
        for shift in (0, 7, 14, 21):
            byte, position = content[position], position + 1
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return value

    while position < len(content):
        kind, size = number(), number()
        yield kind, content[position : position + size]
        position += size
