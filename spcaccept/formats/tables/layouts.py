"""Tell how a table is laid out, and which of its columns hold readings."""

import numpy as np
import pandas as pd

from spcaccept.errors import Notice
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.numbers import MISSING, NUMBER_AND_UNIT
from spcaccept.formats.cells.pass_fail import results_of
from spcaccept.formats.options import Layout
from spcaccept.formats.tables.checks import is_verdict
from spcaccept.formats.tables.columns import Table
from spcaccept.formats.tables.extremes import end_columns, take_min_and_max
from spcaccept.formats.tables.headers import NoTableError
from spcaccept.formats.tables.leftovers import has_limits
from spcaccept.messages import Message, Option

DESCRIPTIONS: dict[Layout, str] = {
    "long": "a row per reading",
    "row-per-piece": "a row per piece, with a column per characteristic",
    "row-per-lot": "a row per lot or subgroup, with a column per reading",
    "report": "a report with a row per characteristic and a column per piece",
}
_VALUE_COLUMN = Option("column", "HEADER", of="value")


def settle_layout(table: Table, given: Layout | None, checks: list[int], *, mapped: bool) -> tuple[Layout, list[int]]:
    """The layout and the columns of readings. Gives `table` the roles that only the layout makes clear.

    `checks` are the columns of pass-or-fail results, and `mapped` says that the user named the column of values.
    """
    _find_by_content(table)
    first_of_series = None
    if "value" in table.roles:
        value = table.roles["value"]
        siblings = any(words.piece_word(table.names[p]) == words.key_of(table.names[value]) for p in table.spare)
        if mapped or given == "long" or not (given or siblings or _only_counts(table, value)):
            take_min_and_max(table, [value])
            _find_serial(table, by_header=False)
            return "long", [value]
        table.release("value")
        if siblings:
            first_of_series = value
        elif _only_counts(table, value):
            table.assign("serial", value)

    limited = not table.roles.keys().isdisjoint(words.LIMITS)
    if "characteristic" not in table.roles and (given == "report" or (given is None and limited)):
        _name_rows(table, checks)
    numeric = _candidates(table, checks)
    ends = end_columns(table)
    if "characteristic" in table.roles and len(ends) == 2 and set(numeric) <= set(ends.values()):
        for end in ends.keys() - table.roles.keys():
            table.assign(end, ends[end])
        table.only_ends = True
        _find_serial(table, by_header=False)
        return "long", [ends["lowest"]]
    numeric = numeric or _only_results(table, checks)
    numbered = [p for p in numeric if words.piece_word(table.names[p]) is not None or p == first_of_series]
    layout = given or _detect(table, numeric, numbered)
    if layout == "row-per-piece":
        _find_serial(table, by_header=True)
        return layout, _without_summaries(table, [p for p in numeric if p in table.spare], words.SUMMARIES)

    readings = _without_summaries(table, numeric, (*words.SUMMARIES, *words.SHORT_SUMMARIES))
    if layout == "long" and len(readings) > 1:
        table.grid.refuse(
            table.line,
            Message(
                "{names} could each be the value. Give {value}.", names=table.listed(readings), value=_VALUE_COLUMN
            ),
            code="column-unclear",
        )
    if layout == "report":
        readings = _pieces(table, readings, numbered, sure=given is not None)
    take_min_and_max(table, readings)
    if layout == "row-per-lot":
        _name_subgroups(table)
    return layout, readings


def _only_counts(table: Table, position: int) -> bool:
    """In Reading, Bore, Depth the first column numbers the pieces."""
    return any(is_numeric(table, other) for other in table.spare) and _counts_up(table[position])


def _pieces(table: Table, readings: list[int], numbered: list[int], *, sure: bool) -> list[int]:
    """A report's columns of pieces. Other numbers before them describe the characteristic."""
    pieces = [position for position in readings if position >= min(numbered, default=0)]
    stems = {words.piece_word(table.names[p]) or words.key_of(table.names[p]).rstrip("0123456789") for p in pieces}
    # A1 and B1 are serials, but Before 1 and After 1 may be one piece.
    alike = all(len(stem) <= 2 for stem in stems) or (len(stems) == 1 and bool(numbered))
    if not sure and (not alike or not stems.isdisjoint((*words.ALIASES["lot"], *words.ALIASES["supplier"]))):
        table.grid.refuse(
            table.line,
            Message(
                "it is not clear that {names} are pieces of one lot. "
                "Give {report} if they are; or {ignore}, or {value}.",
                names=table.listed(pieces),
                report=Option("layout", value="report"),
                ignore=Option("ignore", "HEADER"),
                value=_VALUE_COLUMN,
            ),
            code="layout-unclear",
        )
    return pieces


def _detect(table: Table, numeric: list[int], numbered: list[int]) -> Layout:
    others = [p for p in numeric if words.key_of(table.names[p]) not in (*words.SUMMARIES, *words.SHORT_SUMMARIES)]
    if "characteristic" in table.roles:
        return "report" if numbered or len(others) > 1 else "long"
    stems = {words.piece_word(table.names[position]) for position in others}
    stems -= {None} if set(others) <= set(numbered) else set()
    repeats = len(others) > 1 and len(stems) == 1 and stems <= set(words.PIECE_WORDS)
    return "row-per-lot" if repeats and "serial" not in table.roles else "row-per-piece"


def _sample(table: Table, position: int) -> "pd.Series[str]":
    """The distinct cells that are not empty."""
    cells = pd.Series(table[position].unique(), dtype="str")
    return cells[~cells.str.lower().isin(MISSING)]


def is_numeric(table: Table, position: int) -> bool:
    """Any decimal number makes it so: the other cells are then slips to refuse, not a reason to skip the column."""
    cells = _sample(table, position)
    parts = cells.str.extract(NUMBER_AND_UNIT)
    numbers = parts[0].notna() & (parts[1].isin(["", *filter(words.is_unit, parts[1].dropna().unique())]))
    return bool(numbers.any() and numbers.mean() >= 0.5) or any(map(words.LIKE_A_READING.match, cells))


def _counts_up(cells: "pd.Series[str]") -> bool:
    """1, 2, 3, perhaps starting again."""
    if len(cells) < 2 or not all(some.str.fullmatch(r"[0-9]{1,9}(?:\.0)?").all() for some in (cells.head(9), cells)):
        return False
    numbers = cells.astype(float).to_numpy()
    return bool(
        numbers[0] <= 1 and numbers[1] == numbers[0] + 1 and ((np.diff(numbers) == 1) | (numbers[1:] == 1)).all()
    )


def _find_by_content(table: Table) -> None:
    """Result may be a reading or a pass, and Dimension a name or a callout."""
    for position in list(table.spare):
        key = words.key_of(table.names[position])
        if key in ("result", "resultat", "ergebnis") and len(_sample(table, position)):
            is_worded = _has_results(table, position) and not is_numeric(table, position)
            role = "status" if is_worded else "value"
            if role not in table.roles:
                table.assign(role, position)
        elif key in ("dimension", "cote") and "callout" not in table.roles and table[position].str.contains("±").any():
            table.assign("callout", position)
    if "status" in table.roles and not _has_results(table, table.roles["status"]):
        table.release("status")


def _has_results(table: Table, position: int) -> bool:
    cells = _sample(table, position)
    return results_of(cells.tolist(), is_verdict=is_verdict(table.names[position], cells)) is not None


def _find_serial(table: Table, *, by_header: bool) -> None:
    if "serial" in table.roles:
        return
    # Under Part, 1, 2, 3 are pieces.
    if "part" in table.roles and len(table.grid.cells) > 2 and _counts_up(table[table.roles["part"]]):
        table.assign("serial", table.release("part"))
    elif by_header:
        lots = [table[table.roles["lot"]]] if "lot" in table.roles else []
        for position in table.spare:
            counter = words.key_of(table.names[position]) in words.COUNTERS or (position == 0 and not table.names[0])
            if counter and not pd.concat([*lots, table[position]], axis=1).duplicated().any():
                table.assign("serial", position)
                return


def _name_rows(table: Table, checks: list[int]) -> None:
    """The first column of words names a report's characteristics, or else the first that numbers them."""
    texts = [p for p in table.spare if p not in checks and len(_sample(table, p)) and not is_numeric(table, p)]
    counters = [p for p in table.spare if words.key_of(table.names[p]) in words.COUNTERS]
    if found := [p for p in texts if words.key_of(table.names[p]) not in words.ASIDES] or counters:
        table.assign("characteristic", found[0])


def _name_subgroups(table: Table) -> None:
    for position in table.spare:
        if "subgroup" not in table.roles and words.key_of(table.names[position]) in words.COUNTERS:
            table.assign("subgroup", position)
            return


def _candidates(table: Table, checks: list[int]) -> list[int]:
    """The spare columns that could hold readings."""
    found = []
    for position in table.spare:
        name, cells = table.names[position], table[position]
        stem = words.piece_word(name)
        is_aside = words.key_of(name) in (*words.COUNTERS, *words.ASIDES) or stem in (*words.ASIDES, *words.SUMMARIES)
        if is_aside and not has_limits(table, position):
            continue
        # Whatever stands under a piece's number is a reading, or a slip to refuse. Result 1 may be its pass or fail.
        of_piece = stem in words.PIECE_WORDS and stem != "result" and len(_sample(table, position)) > 0
        # A column with limits and no cells is a characteristic that was not measured.
        unmeasured = bool(name) and has_limits(table, position) and _sample(table, position).empty
        if position in checks and not (of_piece and ("characteristic" in table.roles or not stem)):
            continue
        if not of_piece and not unmeasured and not is_numeric(table, position):
            continue
        if position == 0 and len(table.names) > 1 and _counts_up(cells):
            continue
        if name:
            found.append(position)
        elif position > 0 or not cells.str.fullmatch(r"[0-9]*").all():
            table.grid.refuse(
                table.line,
                f"column {position + 1} has numbers but no header. Name it, or remove it.",
                code="column-unnamed",
            )
    return found


def _only_results(table: Table, checks: list[int]) -> list[int]:
    """In a table without numbers, the columns of results are the readings."""
    found = [position for position in checks if position in table.spare]
    if "status" in table.roles and not found:
        found = [table.release("status")]
    if not found:
        named = [position for position, name in enumerate(table.names) if name]
        raise NoTableError(
            f"{table.grid.name}: the file has no readings that we can find under {table.listed(named)}."
            + Message(" Say where they are with {value}.", value=_VALUE_COLUMN)
        )
    return found


def _without_summaries(table: Table, numeric: list[int], summaries: tuple[str, ...]) -> list[int]:
    readings = [p for p in numeric if words.key_of(table.names[p]) not in summaries or has_limits(table, p)]
    # One column has no summary: beside it, Range is a characteristic too.
    return readings if len(readings) > 1 or (readings and "characteristic" in table.roles) else numeric


def half_read_limits(table: Table, readings: list[int]) -> Message | None:
    """Unknown numbers beside a lone limit may be the other limit, and one side alone would pass too much."""
    for one, other in (("lower", "upper"), ("upper", "lower"), ("minus", "plus"), ("plus", "minus")):
        if one in table.roles and other not in table.roles:
            for position in set(table.spare) & {table.roles[one] - 1, table.roles[one] + 1} - set(readings):
                if is_numeric(table, position) and not words.is_known(name := table.names[position]):
                    return Message(
                        "{name!r} may be the other limit; give {column}, or {ignore} it.",
                        name=name,
                        column=Option("column", "HEADER", of=other),
                        ignore=Option("ignore"),
                    )
    return None


def layout_notice(table: Table, layout: Layout, readings: list[int]) -> Notice:
    how = f"read as {DESCRIPTIONS[layout]}; the readings are in {table.listed(readings)}"
    return Notice(
        "layout", f"{table.grid.name}: {how}." + Message(" {layout} overrides this.", layout=Option("layout"))
    )
