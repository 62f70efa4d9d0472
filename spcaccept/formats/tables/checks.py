"""Pass-or-fail results in a table: characteristics that are checked, and the file's own verdicts on its readings."""

import numpy as np
import pandas as pd

from spcaccept.errors import some
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.numbers import for_python, is_number
from spcaccept.formats.cells.pass_fail import (
    FAIL,
    PASS,
    TICKS,
    UNCLEAR,
    UNKNOWN,
    is_empty,
    is_plain_result,
    results_of,
    status_of,
)
from spcaccept.formats.delivery import PIECE_FAIL, Unjudged
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.tables.columns import Table
from spcaccept.grouping import constant, groups

# In a draft's column `check`, a piece without a result.
_NO_RESULT = "-"


def good_word(options: ReadOptions, name: str, cells: "pd.Series[str]") -> str | None:
    """The word that passes this check, if the user has given one."""
    for its, own in options.good.items():
        if its and words.plain(its) in (words.plain(name), words.key_of(name)):
            return own
    if (word := options.good.get("") or _by_header(name, cells)) is None:
        return None
    distinct = cells.unique().tolist()
    if UNCLEAR in (results_of(distinct) or {}).values() or (word in ("0", "1") and is_ones_and_zeros(distinct)):
        return word
    return None


def _by_header(name: str, cells: "pd.Series[str]") -> str | None:
    """Under OK, Accept or Conforme, a mark or a yes passes."""
    if len(name) < 2 or status_of(name.rstrip("? ")) != PASS:
        return None
    return "x" if cells.str.lower().eq("x").any() and not cells.map(status_of).any() else "yes"


def is_ones_and_zeros(cells: list[str]) -> bool:
    filled = {cell for cell in cells if not is_empty(cell)}
    return bool(filled) and filled <= {"0", "1"}


def read_results(table: Table, name: str, cells: "pd.Series[str]", good: str | None) -> "pd.Series[str] | None":
    """Each cell as pass, fail or the empty text; None if they are not a check's. What is in doubt is noted."""
    meanings = results_of(cells.unique().tolist(), good, is_verdict=is_verdict(name, cells))
    if meanings is None:
        return None
    results, label = cells.map(meanings).astype("str"), name or "The column of results"
    if len(unknown := cells[results == UNKNOWN]):
        message = f"{label} has {_listed(unknown)}, which is neither a pass nor a failure that we know."
        table.unjudged.append(Unjudged("unknown-word", name, message, tuple(unknown.index.unique())))
    if len(unclear := cells[results == UNCLEAR]):
        message = f"{label} has {_listed(unclear)}, and that does not say which is good."
        table.unjudged.append(Unjudged("unclear-words", name, message, tuple(unclear.index.unique())))
    return results.where(results.isin([PASS, FAIL]), "")


def is_verdict(name: str, cells: "pd.Series[str]") -> bool:
    """Whether the header makes these words results. A Status that never changes may be the report's, such as Final."""
    if not words.is_verdict_label(name) or cells.head(200).str.contains("[0-9]").any():
        return False
    return words.key_of(name) not in ("status", "statut", "disposition") or cells[cells != ""].nunique() > 1


def is_description(name: str, cells: "pd.Series[str]") -> bool:
    """Whether a column tells of a person, a tool, a rule or a kind of run. Plain results outweigh any header."""
    if not (words.describes(name) or words.names_a_kind_of_run(name)):
        return False
    filled = [(cell, count) for cell, count in cells.value_counts().head(100).items() if not is_empty(str(cell))]
    return 2 * sum(count for cell, count in filled if is_plain_result(str(cell))) <= sum(count for _, count in filled)


def _listed(cells: "pd.Series[str]") -> str:
    return some(repr(cell[:40]) for cell in cells.unique())


def check_columns(table: Table, options: ReadOptions) -> list[int]:
    """The spare columns that hold pass-or-fail results. Remarks are no characteristic, whatever they say."""
    found = []
    for position in table.spare:
        name, cells = table.names[position], table[position]
        if not name or words.key_of(name) in (*words.ASIDES, *words.COUNTERS):
            continue
        good = good_word(options, name, cells)
        if good is None and (
            (is_description(name, cells) and words.role_of(name) != "gauge")
            or words.role_of(name) not in (None, "status", "gauge")
        ):
            continue
        # One number with decimals makes it a column of readings, in which a word is a slip.
        if good is None and (cells.head(20).str.match(words.LIKE_A_READING).any() or cells.nunique() > 1000):
            continue
        if results_of(cells.unique().tolist(), good, is_verdict=is_verdict(name, cells)) is not None:
            found.append(position)
    return found


def mark_checks(table: Table, rows: pd.DataFrame, options: ReadOptions) -> pd.DataFrame:
    """Of unfolded rows, move the values of each characteristic that has results and no numbers to `check`."""
    names = rows["characteristic"] if "characteristic" in rows else constant("", rows.index)
    if "own_name" in rows:
        names = rows["own_name"].where(rows["own_name"] != "", names.astype("str"))
    found = groups(names)
    # The usual file has a number in the first row of every name, and then the others need no search.
    suspect = ~rows["value"][found.first].str.match(r"[^a-zA-Z]{0,2}[0-9]").to_numpy() | bool(options.good)
    if not suspect.any():
        return rows
    check = np.full(len(rows), "", dtype=object)
    members = pd.Series(np.arange(len(rows))).groupby(found.of).indices
    for group in np.flatnonzero(suspect):
        own, name = rows.iloc[members[group]], names.iloc[found.heads[group]]
        cells, good = own["value"], good_word(options, name or options.characteristic or "", own["value"])
        if good is None and cells.str.match(words.LIKE_A_READING).any():
            continue
        if (results := read_results(table, name, cells, good)) is None:
            results = _from_status(own)
        if results is not None:
            check[members[group]] = results.replace("", _NO_RESULT)
    return rows.assign(check=pd.array(check, dtype="str"), value=rows["value"].mask(check != "", ""))


def _from_status(rows: pd.DataFrame) -> "pd.Series[str] | None":
    """A row such as `Visual,,OK` has its result where the others have their status. One with limits is unmeasured."""
    if "status" not in rows or not rows["value"].map(is_empty).all() or not rows["status"].isin([PASS, FAIL]).any():
        return None
    if rows.filter(words.LIMITS).map(lambda cell: any(map(str.isdigit, cell)) and not cell[0].isalpha()).any(axis=None):
        return None
    return rows["status"].where(rows["status"].isin([PASS, FAIL]) & ~rows.index.duplicated(), "")


def row_statuses(table: Table, positions: list[int], options: ReadOptions) -> "pd.Series[str] | None":
    """The file's own verdict on each row: from its status, its amount out of tolerance, and these other columns."""
    said = []
    for position in [table.roles["status"], *positions] if "status" in table.roles else positions:
        name, cells = table.names[position], table[position]
        said.append(read_results(table, name, cells, good_word(options, name, cells)))
    if "outtol" in table.roles:
        amounts = table[table.roles["outtol"]]
        said.append(amounts.map({cell: FAIL if is_out(cell) else "" for cell in amounts.unique()}).astype("str"))
    if not (known := [results for results in said if results is not None]):
        return None
    every = pd.concat(known, axis=1)
    worst = np.select([(every == FAIL).any(axis=1), (every == PASS).any(axis=1)], [FAIL, PASS], "")
    return pd.Series(worst, every.index, dtype="str")


def is_out(cell: str) -> bool:
    """Whether a cell under Out of tolerance, or under NG, says that its row is."""
    number = cell.rstrip(" *%°µμm").lstrip("<> ")
    if is_number(number):
        return float(for_python(number)) != 0
    is_denial = words.plain(cell) in ("", "no", "n", "false", "nein", "non", "none", "nil") and status_of(cell) != FAIL
    # A tick under Reject rejects.
    return bool(set(cell) & set(f"*<>{TICKS}")) or not (is_empty(cell) or is_denial or status_of(cell) == PASS)


def piece_statuses(table: Table, readings: list[int]) -> list[str]:
    """From a report's row of results under its pieces: the status that each column gives its readings."""
    cells = pd.Series([table.across["status"][p] for p in readings], [table.line] * len(readings), dtype="str")
    results = read_results(table, "Result", cells, None)
    said = {} if results is None else dict(zip(readings, results.replace(FAIL, PIECE_FAIL), strict=True))
    return [said.get(position, "") for position in range(len(table.names))]
