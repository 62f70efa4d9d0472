"""A table of specifications: part, characteristic, callout, and optional settings."""

from pathlib import Path

from spcaccept.errors import InputError, Notice
from spcaccept.formats.delimited import read_delimited
from spcaccept.formats.headers import find_table
from spcaccept.formats.numbers import is_number
from spcaccept.formats.source import Source
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Change

_SETTINGS = ("unit", "rule", "confidence", "sample_size", "resolution")


def read_changes(path: Path) -> tuple[list[Change], tuple[Notice, ...]]:
    """A change per row. An empty cell gives a setting its default; an absent column leaves it alone."""
    source = Source.read(path)
    grid = read_delimited(source)
    table = find_table(grid, ("part", "characteristic", "callout", *_SETTINGS), "callout", {})
    for name in ("part", "characteristic"):
        if name not in table.columns:
            raise InputError(f"{path}: there is no column {name!r}. It needs part, characteristic and callout.")
    if table.grid.cells.empty:
        raise InputError(f"{path}: the file has no specifications. Add a row under the header.")
    columns = {name: table.grid.names(position) for name, position in table.columns.items()}
    changes: dict[tuple[str, str], Change] = {}
    for line in table.grid.cells.index:
        row = {name: column[line] for name, column in columns.items()}
        try:
            change = _change(row)
        except InputError as error:
            grid.refuse(line, str(error))
        if changes.setdefault((change.part, change.characteristic), change) != change:
            grid.refuse(line, f"{change.part} {change.characteristic} is specified twice. Keep one row.")
    return list(changes.values()), (*source.doubts(), *table.notices)


def _change(row: dict[str, str]) -> Change:
    if not row["part"] or not row["characteristic"]:
        raise InputError("the part or the characteristic is empty. Fill it in on every row.")
    settings = {name: _setting(name, row[name]) for name in _SETTINGS if name in row}
    change = Change(row["part"], row["characteristic"], parse_callout(row["callout"]), settings)
    change.applied_to(None)
    return change


def _setting(name: str, text: str) -> str | float | None:
    if name == "unit":
        return text or None
    if name == "rule":
        return text.lower() or "guarded"
    if not text:
        return 0.95 if name == "confidence" else None
    number = text.removesuffix("%").strip() if name == "confidence" else text
    if not is_number(number):
        raise InputError(f"the {name} {text!r} is not a number. Correct it or empty the cell.")
    value = float(number.replace(",", ".").replace("−", "-"))
    if number != text:
        return round(value / 100, 10)
    return int(value) if name == "sample_size" and value.is_integer() else value
