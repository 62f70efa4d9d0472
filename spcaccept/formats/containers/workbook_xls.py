"""The marks of an xls."""

import io
import struct
from collections.abc import Iterator

import xlrd
from xlrd.compdoc import CompDoc

from spcaccept.formats.containers.workbook_formats import says_more
from spcaccept.formats.containers.workbook_marks import ERROR_CODES, LEAST_HEIGHT, LEAST_WIDTH, UNCALCULATED, Marks

_FORMULA, _END, _SHEET, _CALCULATED_BY = 0x06, 0x0A, 0x85, 0x1C1
_EMPTY_RESULT = 3


def read_marks(content: bytes) -> dict[str, Marks]:
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    spelt = {key: one.format_str or "" for key, one in book.format_map.items()}
    codes = {style: code for style, xf in enumerate(book.xf_list) if says_more(code := spelt.get(xf.format_key, ""))}
    marks = {}
    for sheet in book.sheets():
        marks[sheet.name] = found = Marks()
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    found.error((row, column), ERROR_CODES.get(sheet.cell_value(row, column), ""))
                elif (
                    codes
                    and kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE)
                    and (code := codes.get(sheet.cell_xf_index(row, column)))
                ):
                    found.formatted[row, column] = sheet.cell_value(row, column), code
        # Heights are in twentieths of a point, and widths in 256ths of a character.
        rows = (
            at
            for at, row in sheet.rowinfo_map.items()
            if row.hidden or (row.height < 20 * LEAST_HEIGHT and not row.has_default_height)
        )
        columns = (at for at, column in sheet.colinfo_map.items() if column.hidden or column.width < 256 * LEAST_WIDTH)
        found.hidden_rows, found.hidden_columns = ([range(at, at + 1) for at in each] for each in (rows, columns))
    _mark_formulas(content, list(marks.values()))
    return marks


def _mark_formulas(content: bytes, sheets: list[Marks]) -> None:
    """xlrd does not tell a formula from its result, and a script stores 0 or an empty text for every result."""
    document = CompDoc(content, logfile=io.StringIO(), ignore_workbook_corruption=True)
    stream = document.get_named_stream("Workbook") or document.get_named_stream("Book")
    heading = list(_records(stream, 0))
    if any(kind == _CALCULATED_BY for kind, _ in heading):
        return
    starts = [int.from_bytes(data[:4], "little") for kind, data in heading if kind == _SHEET and data[5] == 0]
    empty, has_results = [], False
    for marks, start in zip(sheets, starts, strict=True):
        for kind, data in _records(stream, start):
            if kind == _FORMULA:
                row, column, _, number = struct.unpack_from("<HHHd", data)
                if data[12:14] != b"\xff\xff":
                    marks.result((row, column), number)
                    has_results |= bool(number)
                elif data[6] == _EMPTY_RESULT:
                    empty.append((marks, (row, column)))
        marks.doubt_zeros()
    for marks, place in () if has_results else empty:
        marks.texts[place] = UNCALCULATED


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        if kind == _END:
            return
        yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size
