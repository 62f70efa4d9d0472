"""A workbook's bytes on stdin to its cells as JSON on stdout.

This runs as a process of its own, since the reader aborts when a damaged or sparse sheet asks for too much memory.
"""

import io
import json
import re
import sys
import zipfile
from datetime import date, time
from functools import cache, partial
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from spcaccept.formats.containers import workbook_ods, workbook_xlsb, workbook_xlsx
from spcaccept.formats.containers.workbook_formats import digits_of, shown
from spcaccept.formats.containers.workbook_marks import Marks
from spcaccept.formats.containers.workbook_xml import Package

_MEMORY_BYTES = 8_000_000_000
_HEADER_ROWS = 100


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return digits_of(cell)
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)


def _read_marks(content: bytes, most_cells: int) -> tuple[dict[str, Marks], bytes]:
    """The marks of each sheet, and the workbook to take the values from."""
    if not content.startswith(b"PK"):
        # Only this kind needs xlrd.
        from spcaccept.formats.containers import workbook_xls

        return workbook_xls.read_marks(content), content
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "content.xml" in archive.namelist():
        return workbook_ods.read_marks(archive, most_cells), content
    package = Package(archive)
    if package.main.endswith(".bin"):
        return workbook_xlsb.read_marks(package), content
    marks, mended = workbook_xlsx.read_marks(package)
    return marks, mended or content


def _as_seen(sheet: CalamineSheet, marks: Marks, most_columns: int, most_cells: int) -> dict[str, Any]:
    """`rows` is None for a sheet that is too large."""
    # An error or a formula without a result may stand outside the stored values.
    corners = [*marks.texts, *marks.formatted, *filter(None, (sheet.start, sheet.end))]
    if not corners:
        return {"rows": []}
    lines, columns = (range(min(each), max(each) + 1) for each in zip(*corners, strict=True))
    if len(columns) > most_columns or len(lines) * len(columns) > most_cells:
        return {"rows": None}
    rows = [list(map(_text, row)) for row in sheet.to_python()]
    if (len(rows), len(rows[0]) if rows else 0) != (len(lines), len(columns)):
        top, left = sheet.start or (lines.start, columns.start)
        stored, rows = rows, [[""] * len(columns) for _ in lines]
        for row, cells in zip(rows[top - lines.start :], stored, strict=False):
            row[left - columns.start : left - columns.start + len(cells)] = cells
    _apply(marks, rows, lines.start, columns.start)
    return {
        "rows": rows,
        "first_row": lines.start + 1,
        "hidden_lines": [line + 1 for line in _within(marks.hidden_rows, lines)],
        "hidden_columns": [column - columns.start for column in _within(marks.hidden_columns, columns)],
    }


def _apply(marks: Marks, rows: list[list[str]], top: int, left: int) -> None:
    def has(cells: list[str], word: str) -> bool:
        return any(re.search(rf"(?<!\w){re.escape(word)}(?!\w)", cell) for cell in cells if word in cell)

    @cache
    def heads(column: int, word: str) -> bool:
        return has([row[column] for row in rows[:_HEADER_ROWS]], word)

    def is_named(row: int, column: int, word: str) -> bool:
        return heads(column, word) or has(rows[row], word)

    texts = {
        (row, column): shown(number, code, partial(is_named, row - top, column - left))
        for (row, column), (number, code) in marks.formatted.items()
    }
    for (row, column), text in (texts | marks.texts).items():
        rows[row - top][column - left] = text


def _within(spans: list[range], used: range) -> list[int]:
    return [at for span in spans for at in range(max(span.start, used.start), min(span.stop, used.stop))]


def main(most_columns: int, most_cells: int) -> None:
    if sys.platform == "linux":
        import resource

        allowed = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES if allowed < 0 else min(allowed, _MEMORY_BYTES), allowed))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    marks, content = _read_marks(sys.stdin.buffer.read(), most_cells)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [
        {"name": about.name, "hidden": about.visible != SheetVisibleEnum.Visible}
        | _as_seen(book.get_sheet_by_name(about.name), marks[about.name], most_columns, most_cells)
        for about in book.sheets_metadata
        if about.typ == SheetTypeEnum.WorkSheet
    ]
    sys.stdout.write(json.dumps(sheets))
