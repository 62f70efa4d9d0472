"""Rows under the header that are not readings: units, limits, summaries and notes."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from spcaccept.errors import Notice, some
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.numbers import is_number
from spcaccept.formats.cells.pass_fail import is_plain_result, status_of
from spcaccept.formats.cells.remarks import is_ticked_off
from spcaccept.formats.tables.columns import Table
from spcaccept.formats.tables.titles import facts_in
from spcaccept.grouping import factorized

_LABELLING = ("serial", "subgroup", "lot", "characteristic", "part", "measured_at")
# In a report, a row may describe each piece.
_OF_PIECES = ("serial", "lot", "measured_at", "operator", "cavity", "status")
_NOTE = r"^#(?:\s|[^\W\d]{2})|^//|^```|^[-=_*]{3,}$|:(?:\s|$)|：|\S+\s+\S+\s+\S|(?i:^(?:end|fin|ende)\b)"
_LONGEST_SIGN_OFF = 12
_SIGN_OFF = re.compile(
    r"(?i)(?:\w+ed by|(?:contr[ôo]l|v[ée]rifi|approuv|valid)[ée] par|(?:gepr[üu]ft|freigegeben|erstellt) (?:von|durch)"
    r"|(?:\w+(?:'s)? )?signature|signed|sign[- ]?off|unterschrift|visa|检验员|审核|批准)\s*(?:[:：/&].*)?$"
    r"|(?:date|datum|inspector|pr[üu]fer|contr[ôo]leur|approved|approval|gepr[üu]ft|freigabe|qa|qc|disposition"
    r"|(?:final |overall |inspection )?(?:result|judge?ment|decision)|ergebnis|r[ée]sultat|d[ée]cision)\s*[:：]"
    r"|(?:form|aql|page|seite) \S*[0-9]"
)


def set_aside(table: Table) -> None:
    """Take those rows out of the table. What they say of each column goes to `across`."""
    take_headers(table)
    _drop_sign_off(table)
    labelled = {0, _first_named(table), *(table.roles[role] for role in _LABELLING if role in table.roles)}
    labelled |= {position for position in table.spare if words.key_of(table.names[position]) in words.COUNTERS}
    # An operator may be called Max.
    labelled -= {position for role, position in table.roles.items() if role not in _LABELLING}
    for position in sorted(labelled):
        _take_labelled(table, position)
    drop_notes(table)


def take_headers(table: Table) -> None:
    """The header where it comes again, and a row of units under it."""
    _drop(table, _repeated_headers(table), "repeated header")
    _take_units(table)


def drop_notes(table: Table) -> None:
    lines = _notes(table, _first_named(table))
    if lines.empty:
        return
    notes = dict(zip(lines, table.grid.cells.loc[lines].to_numpy().tolist(), strict=True))
    table.remarks |= notes
    table.titles |= {line: facts for line, row in notes.items() if (facts := facts_in(row))}
    _drop(table, lines, "note")


def _drop_sign_off(table: Table) -> None:
    """The rows at the foot that say who inspected the lot, when, and with what result."""
    last = table.grid.cells.tail(_LONGEST_SIGN_OFF)
    rows, start = dict(zip(last.index, last.to_numpy().tolist(), strict=True)), None
    for line, row in reversed(rows.items()):
        cells = [cell for cell in row if cell]
        if any(map(words.LIKE_A_READING.match, cells)) or line == table.grid.cells.index[0]:
            break
        if cells and _signs_off(table, cells):
            start = line
        # A row under the labels may have their names and dates. One with numbers or results is a characteristic.
        elif not (cells and cells[0].endswith((":", "："))) and any(is_number(c) or status_of(c) for c in cells):
            break
    if start is not None:
        table.remarks |= {line: row for line, row in rows.items() if line >= start}
        _drop(table, last.index[last.index >= start], "note")


def _signs_off(table: Table, cells: list[str]) -> bool:
    """Whether a row begins with such a label, has boxes to tick, or offers Accept and Reject."""
    label, colon, _ = cells[0].replace("：", ":").partition(":")
    is_answered = len(cells) <= 2 and (words.is_verdict_label(label) or words.counts_failures(label))
    is_choice = (
        is_plain_result(cells[0])
        and table.roles.get("value") != 0
        and len({status_of(c) for c in cells if len(c) > 1} - {""}) == 2
        and not any(map(status_of, table.grid.cells[0].head(1)))
    )
    return bool(_SIGN_OFF.match(cells[0]) or (colon and is_answered) or is_choice or is_ticked_off(cells))


def _first_named(table: Table) -> int:
    return next((position for position, name in enumerate(table.names) if name), 0)


def _drop(table: Table, lines: "pd.Index[int]", what: str, labels: "pd.Series[str] | None" = None) -> None:
    if len(lines):
        cells = table.grid.cells
        names = f" ({some(map(repr, labels[lines].unique()))})" if labels is not None else ""
        message = f"{table.grid.name}: set aside as a {what}, not readings: {table.grid.row_word} {some(lines)}{names}."
        table.notices.append(Notice("rows-set-aside", message))
        table.grid = replace(table.grid, cells=cells.drop(lines))


def _repeated_headers(table: Table) -> "pd.Index[int]":
    same = np.ones(len(table.grid.cells), dtype=bool)
    for position, name in enumerate(table.names):
        if name and same.any():
            same &= (table[position] == name).to_numpy()
    return table.grid.cells.index[same]


def _take_units(table: Table) -> None:
    """A row of units just under the header."""
    # Rows of limits from above the header come first.
    for line, row in table.grid.cells.loc[table.line + 1 :].head(1).iterrows():
        units = [re.sub(r"^[(\[](.*)[)\]]$", r"\1", cell).strip("-") for cell in row]
        stated = [(cell, unit) for cell, unit in zip(row, units, strict=True) if unit]
        others = {position for role, position in table.roles.items() if role not in ("value", *words.LIMITS)}
        in_place = any(words.is_unit(unit) for position, unit in enumerate(units) if position not in others)
        # Dashes, on a row that names no lot or piece.
        in_place |= bool(others) and not any(row.iloc[position] for position in others) and not stated
        if in_place and all(words.is_unit(unit) or cell != unit or words.role_of(cell) for cell, unit in stated):
            table.across["unit"] = [unit if words.is_unit(unit) else "" for unit in units]
            table.grid = replace(table.grid, cells=table.grid.cells.drop(line))


def _take_labelled(table: Table, position: int) -> None:
    labels = table[position]
    distinct = factorized(labels)[1]
    # Most labels are times, or lots or serials, which end in a digit.
    distinct = distinct[~distinct.str.fullmatch(r"[0-9][0-9 :./T+,-]*(?:Z|[AP]M)?")]
    distinct = distinct[distinct.str.contains(r"[^\d]$|\s")]
    names_readings = position == table.roles.get("characteristic")
    wanted = (*words.LIMITS, "unit") if not names_readings else () if "value" in table.roles else _OF_PIECES
    roles = {label: role for label in distinct if (role := words.role_of(label)) and role in wanted}
    summaries = [label for label in distinct if words.is_summary(label)]
    if summaries:
        summaries += [label for label in distinct if words.plain(label) in words.SHORT_SUMMARIES]
    if not roles and not summaries:
        return

    alone = ~_is_a_name(table, position)
    for label, role in roles.items():
        lines = labels.index[(labels == label) & alone]
        for line in lines:
            row = table.grid.cells.loc[line].tolist()
            row[position] = ""
            if table.across.setdefault(role, row) != row:
                table.grid.refuse(
                    line,
                    f"a second row gives another {role}. Put each block in a file of its own.",
                    code="limits-conflict",
                )
        table.grid = replace(table.grid, cells=table.grid.cells.drop(lines))
    lines = labels.index[labels.isin(summaries) & alone]
    for line, row in zip(lines, table.grid.cells.loc[lines].to_numpy().tolist(), strict=True):
        key = words.key_of(labels[line])
        if key in (*words.LEAST, *words.MOST):
            table.end_rows.append(("lowest" if key in words.LEAST else "highest", row))
        if not any(map(is_number, row)):
            # An overall result is no mean.
            table.remarks[line] = row
    _drop(table, lines, "summary", labels)


def _is_a_name(table: Table, position: int) -> "pd.Series[bool]":
    """Where a word such as Max or Range really is the name of a lot or of a characteristic."""
    cells = table.grid.cells
    keys = cells[sorted({position, *(table.roles[role] for role in ("lot", "characteristic") if role in table.roles)})]
    named = (keys == keys.shift()).all(axis=1) | (keys == keys.shift(-1)).all(axis=1)
    if position == table.roles.get("characteristic"):
        beside = [table.roles[role] for role in ("lot", "part", "serial", *words.LIMITS) if role in table.roles]
        named |= (cells[beside] != "").any(axis=1)
        # Runout total and Mean diameter are dimensions.
        named |= ~cells[position].map(lambda label: words.key_of(label) in words.SUMMARIES or words.is_known(label))
    return named


def _notes(table: Table, first: int) -> "pd.Index[int]":
    """Rows that begin with a remark and hold no number."""
    cells = table.grid.cells
    if first == table.roles.get("value") and len(table.names) == 1:
        candidates = cells[first].str.match(r"#\s|//|```|[^\W\d][^:]*: ")
    else:
        codes, distinct = factorized(cells[first])
        candidates = pd.Series(np.asarray(distinct.str.contains(_NOTE))[codes], index=cells.index)
    if not candidates.any():
        return cells.index[:0]
    rows = cells[candidates]
    # A spreadsheet's error begins with # too, and may stand where a reading should.
    rows = rows[~rows[first].str.contains(words.ERROR_CELL)]
    # A remark stands alone or after a colon. A row with more in it may be a reading that is missing or mistyped.
    filled = (rows != "").sum(axis=1)
    has_readings = rows[first].isin(rows[first][filled > 1])
    rows = rows[((filled == 1) & ~has_readings) | rows[first].str.contains(r":(?:\s|$)|：|^#\s|^//")]
    # A reading may carry a remark. Only a count or a date may follow a label, as in `Qty inspected:` and 3.
    labelled = rows[first].str.endswith((":", "：")) & (filled[rows.index] == 2) & (len(rows) < len(cells))
    readings = [
        any(words.LIKE_A_READING.match(cell) or (is_number(cell) and not label) for cell in row)
        or (first == table.roles.get("value") and row[first][0].isdigit())
        for row, label in zip(rows.to_numpy(), labelled, strict=True)
    ]
    # A row that gives limits names a characteristic, however it begins.
    limits = [position for role, position in table.roles.items() if role in words.LIMITS and position != first]
    specifies = (rows[limits] != "").any(axis=1) & ~labelled
    # So does a row with a result for each of several pieces, such as `Visual: no burrs` with OK and NG.
    checks = (rows.map(status_of) != "").sum(axis=1).to_numpy() > 1
    return rows.index.difference(rows.index[np.array(readings, dtype=bool) | checks | specifies.to_numpy(dtype=bool)])
