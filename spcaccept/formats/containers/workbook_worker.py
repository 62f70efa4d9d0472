"""A workbook's bytes on stdin to its cells as JSON on stdout.

This runs as a process of its own, since the reader aborts when a damaged or sparse sheet asks for too much memory.
"""

import io
import json
import re
import sys
import zipfile
from datetime import date, time

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MEMORY_BYTES = 8_000_000_000


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # The fifteen digits that a spreadsheet shows: its 10.020000000000001 is 10.02.
        return f"{cell:.15g}" if cell % 1 or abs(cell) >= 1e18 else str(int(cell))
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)


def _as_seen(file: io.BytesIO) -> io.BytesIO:
    """The reader takes an xlsx error cell for empty, and the 0 that a script stores with a formula for its result."""
    if not file.getvalue().startswith(b"PK") or "xl/workbook.xml" not in (book := zipfile.ZipFile(file)).namelist():
        return io.BytesIO(file.getvalue())
    uncalculated = b'fullCalcOnLoad="1"' in book.read("xl/workbook.xml")
    mended = io.BytesIO()
    with zipfile.ZipFile(mended, "w") as copy:
        for name in book.namelist():
            content = book.read(name)
            if name.startswith("xl/worksheets/"):
                content = re.sub(rb'(<c [^>]*t=)"e"', rb'\1"str"', content)
                content = content.replace(b"</f><v>0</v>", b"</f>") if uncalculated else content
            copy.writestr(name, content)
    mended.seek(0)
    return mended


def main(most_columns: int, most_cells: int) -> None:
    if sys.platform == "linux":
        import resource

        allowed = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES if allowed < 0 else min(allowed, _MEMORY_BYTES), allowed))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    book = CalamineWorkbook.from_filelike(_as_seen(io.BytesIO(sys.stdin.buffer.read())))
    sheets = []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            fits = sheet.width <= most_columns and sheet.width * sheet.height <= most_cells
            sheets.append(
                {
                    "name": about.name,
                    "hidden": about.visible != SheetVisibleEnum.Visible,
                    "first_row": (sheet.start or (0, 0))[0] + 1,
                    "rows": [list(map(_text, row)) for row in sheet.to_python()] if fits else None,
                }
            )
    sys.stdout.write(json.dumps(sheets))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
