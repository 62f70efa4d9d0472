"""xlsx, xls and ods: a grid per sheet."""

import io
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats import size_limits
from spcaccept.formats.cells.grid import Grid, trimmed
from spcaccept.formats.source import Source
from spcaccept.messages import Message, Option

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SECONDS = 600


def is_workbook(source: Source) -> bool:
    return source.content.startswith((_ZIP, _COMPOUND))


def read_sheets(source: Source, only: str | None = None) -> tuple[dict[str, Grid], list[Notice]]:
    """The visible sheets that are not empty, or the one named."""
    too_large = InputError(
        f"{source.name}: a sheet spans more than {size_limits.COLUMNS:,} columns or {size_limits.SHEET_CELLS:,} cells, "
        "or is damaged. Delete stray cells far from the table, or save it as CSV.",
        code="file-too-large",
    )
    unreadable = InputError(
        f"{source.name}: this is not a workbook that we can read. It may be cut short, damaged or locked with a "
        "password; save it again as xlsx or CSV.",
        code="file-damaged",
    )
    if source.content.startswith(_ZIP):
        try:
            unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(source.content)).infolist())
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise unreadable from None
        if unpacked > size_limits.UNPACKED_BYTES:
            raise InputError(
                f"{source.name}: unpacked, it is past the limit of {size_limits.UNPACKED_BYTES:,} bytes. "
                "Save it as CSV.",
                code="file-too-large",
            )
    # With -P, neither the worker's folder nor the user's is searched for modules.
    worker = [sys.executable, "-P", str(Path(__file__).with_name("workbook_worker.py"))]
    try:
        done = subprocess.run(
            [*worker, str(size_limits.COLUMNS), str(size_limits.SHEET_CELLS)],
            input=source.content,
            capture_output=True,
            timeout=_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise too_large from None
    if done.returncode:
        raise too_large if re.search(rb"(?i)memory|limit exceeded", done.stderr) else unreadable

    sheets = [sheet for sheet in json.loads(done.stdout) if sheet["rows"] != []]
    chosen = [sheet for sheet in sheets if (sheet["name"] == only if only else not sheet["hidden"])]
    if not chosen:
        names = some(repr(sheet["name"]) for sheet in sheets)
        problem = f"there is no sheet {only!r}" if only else "it shows no readings"
        choose = Message(" Choose among {names} with {sheet}.", names=names, sheet=Option("sheet"))
        raise InputError(
            f"{source.name}: {problem}." + (choose if sheets else " Export it again."), code="no-such-sheet"
        )
    if any(sheet["rows"] is None for sheet in chosen):
        raise too_large
    notices = []
    if hidden := [repr(sheet["name"]) for sheet in sheets if sheet["hidden"] and not only]:
        notices.append(Notice("sheet-skipped", f"{source.name}: skipped the hidden sheet {some(hidden)}."))
    grids = {}
    for sheet in chosen:
        lines = pd.RangeIndex(sheet["first_row"], sheet["first_row"] + len(sheet["rows"]))
        name = source.name if len(sheets) == 1 else f"{source.name}, sheet {sheet['name']!r}"
        grids[sheet["name"]] = Grid(name, trimmed(pd.DataFrame(sheet["rows"], lines, dtype="str")), row_word="row")
    return grids, notices
