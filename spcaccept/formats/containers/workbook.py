"""xlsx, xlsb, xls and ods: a grid per sheet."""

import io
import json
import os
import re
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from spcaccept.errors import InputError, some
from spcaccept.formats import size_limits
from spcaccept.formats.cells.grid import Grid, trimmed
from spcaccept.formats.source import Source
from spcaccept.messages import Message, Option

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SECONDS = 600
# The worker must be of this very copy of the package, wherever that was found.
_START_WORKER = """
import sys
sys.path.insert(0, sys.argv[1])
import spcaccept
del sys.path[0]
from spcaccept.formats.containers.workbook_worker import main
main(*map(int, sys.argv[2:]))
"""


@dataclass(frozen=True)
class Sheets:
    """Those that are not empty, by name. If the user names one, it is the only one, and counts as visible."""

    visible: dict[str, Grid]
    hidden: dict[str, Grid | None]  # None where it is too large to read.


def is_workbook(source: Source) -> bool:
    return source.content.startswith((_ZIP, _COMPOUND))


def read_sheets(source: Source, only: str | None = None) -> Sheets:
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
    # With -P, the user's folder is not searched for modules.
    worker = [sys.executable, "-P", "-c", _START_WORKER, str(Path(__file__).parents[3])]
    try:
        done = subprocess.run(
            [*worker, str(size_limits.COLUMNS), str(size_limits.SHEET_CELLS)],
            input=source.content,
            capture_output=True,
            timeout=_SECONDS,
            # Each of NumPy's threads would count against the worker's memory.
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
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

    def grid(sheet: dict[str, Any]) -> Grid:
        lines = pd.RangeIndex(sheet["first_row"], sheet["first_row"] + len(sheet["rows"]))
        return Grid(
            source.name if len(sheets) == 1 else f"{source.name}, sheet {sheet['name']!r}",
            trimmed(pd.DataFrame(sheet["rows"], lines, dtype="str")),
            row_word="row",
            hidden_lines=frozenset(sheet["hidden_lines"]),
            hidden_columns=frozenset(sheet["hidden_columns"]),
        )

    hidden = [sheet for sheet in sheets if sheet["hidden"] and not only]
    return Sheets(
        {sheet["name"]: grid(sheet) for sheet in chosen},
        {sheet["name"]: grid(sheet) if sheet["rows"] else None for sheet in hidden},
    )
