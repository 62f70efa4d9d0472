"""Which column is which."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.cells import vocabulary as words
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.cells.pass_fail import status_of
from spcaccept.formats.containers.delimited import SPACES
from spcaccept.formats.delivery import Unjudged
from spcaccept.formats.tables.headers import Header
from spcaccept.formats.tables.titles import FACTS
from spcaccept.messages import Message, Option

# A gauge may be a thickness, and a time a duration.
_NEVER_DECIMAL = ("part", "serial", "subgroup", "gauge", "cavity", "time", "operator")
_EXPORTED = ("lot_verdict", "disposition", "holds", "reading", "file", "line")


@dataclass
class Table:
    """A table while it is being understood.

    `roles` gives the position of each column that we know, and `spare` lists the others. `across` holds what
    special rows say of each column, such as its unit or its nominal. `titles` holds, by line, what the titles above
    the header and between blocks of rows say.
    """

    grid: Grid
    line: int
    names: list[str]
    roles: dict[str, int]
    spare: list[int]
    notices: list[Notice]
    titles: dict[int, dict[str, str]]
    across: dict[str, list[str]] = field(default_factory=dict)
    ignored: list[int] = field(default_factory=list)  # The columns that the user left out.
    remarks: dict[int, list[str]] = field(default_factory=dict)  # Titles, notes and sign-offs, by line.
    unjudged: list[Unjudged] = field(default_factory=list)
    # For a plain Min or Max that was not taken as a limit: the rows that have that limit in another column.
    open_ends: dict[str, "pd.Series[bool]"] = field(default_factory=dict)
    # And where such a column is the limit of the other rows, its cells for them.
    limits_in_part: dict[str, "pd.Series[str]"] = field(default_factory=dict)
    end_rows: list[tuple[str, list[str]]] = field(default_factory=list)  # Rows called Min or Max, with that end.
    only_ends: bool = False  # The table has a Min and a Max, and no reading between them.

    def __getitem__(self, position: int) -> "pd.Series[str]":
        return self.grid.cells[position]

    def unit_of(self, position: int) -> str:
        """From the row of units, else from the header."""
        return self.across.get("unit", [""] * len(self.names))[position] or words.split_unit(self.names[position])[1]

    def from_titles(self, rows: pd.DataFrame) -> dict[str, "pd.Series[str]"]:
        """For what no column of `rows` gives, the last title above each row."""
        found = {}
        for role in (*FACTS, "measured_at"):
            said = {line: facts[role] for line, facts in sorted(self.titles.items()) if role in facts}
            if said and (role not in rows or (rows[role] == "").all()):
                titles_above = np.searchsorted(list(said), rows.index)
                if titles_above.any():
                    found[role] = pd.Series(pd.array(["", *said.values()], dtype="str").take(titles_above), rows.index)
        return found

    def assign(self, role: str, position: int) -> None:
        self.roles[role] = position
        self.spare.remove(position)

    def release(self, role: str) -> int:
        position = self.roles.pop(role)
        self.spare = sorted([*self.spare, position])
        return position

    def listed(self, positions: list[int], most: int = 12) -> str:
        return some((repr(self.names[p]) if self.names[p] else f"column {p + 1}" for p in positions), most)

    def note_unused(self, used: list[int]) -> None:
        if unused := [p for p in self.spare if p not in used and (self.names[p] or (self[p] != "").any())]:
            message = Message(
                "{name}: columns not used: {unused}. {column} maps one.",
                name=self.grid.name,
                unused=self.listed(unused),
                column=Option("column", "NAME=HEADER"),
            )
            self.notices.append(Notice("columns-unused", message))


def name_columns(
    header: Header, roles: tuple[str, ...], mapping: Mapping[str, str], ignore: tuple[str, ...] = ()
) -> Table:
    """`mapping` overrides the usual names of `roles`."""
    names, body = header.names, header.body
    table = Table(body, header.line, names, {}, list(range(len(names))), list(header.notices), {-1: header.facts})
    for role, wanted in mapping.items():
        if role not in roles:
            raise InputError(
                Message(
                    "{given}: there is no column {role!r}. Use one of {roles}.",
                    given=Option("column", "…", of=role),
                    role=role,
                    roles=", ".join(roles),
                ),
                code="unknown-choice",
            )
        if wanted:
            table.roles[role] = _called(table, wanted, Option("column", of=role))
    table.ignored = [_called(table, wanted, Option("ignore")) for wanted in ignore]
    table.remarks = dict(header.titles)
    taken = {*table.roles.values(), *table.ignored}
    if {"lot_verdict", "disposition", "reading"} <= set(names):
        # Our own export. Its verdicts are those of whole lots, and the readings will give them again.
        taken |= {position for position, name in enumerate(names) if name in _EXPORTED}
    table.spare = [position for position in table.spare if position not in taken]

    found = {position: words.role_of(names[position]) for position in table.spare}
    for role in roles:
        positions = [position for position, its in found.items() if its == role and role not in mapping]
        if role in _NEVER_DECIMAL and "value" not in (*found.values(), *table.roles):
            positions = [p for p in positions if not table[p].head(200).str.fullmatch(r"-?\d+[.,]\d*[1-9]\d*").any()]
        if role == "gauge":
            # Under Gauge, GO and NO GO are results.
            positions = [p for p in positions if not any(map(status_of, table[p].head(200).unique()))]
        if positions:
            table.assign(role, _surest(table, role, positions))
    return table


def _called(table: Table, wanted: str, option: Option) -> int:
    for form in (str, words.plain, words.key_of):
        if found := [position for position, name in enumerate(table.names) if name and form(name) == form(wanted)]:
            if len(found) > 1:
                table.grid.refuse(
                    table.line, f"several columns are named {wanted!r}. Rename all but one.", code="column-twice"
                )
            return found[0]
    has = table.listed([position for position, name in enumerate(table.names) if name])
    return table.grid.refuse(
        table.line,
        Message(
            "no column is named {wanted!r}; there are {has}. Correct {option}", wanted=wanted, has=has, option=option
        ),
        code="no-such-column",
    )


def _surest(table: Table, role: str, positions: list[int]) -> int:
    aliases = words.ALIASES[role]
    ranks = {p: aliases.index(key) if (key := words.key_of(table.names[p])) in aliases else 99 for p in positions}
    best = min(positions, key=lambda position: ranks[position])
    # A wrong value or lot changes the verdict, so there only our own name outranks another.
    rivals = [p for p in positions if ranks[p] == ranks[best] or (role in ("value", "lot") and ranks[best] > 0)]
    if len(rivals) > 1:
        both = table.listed(rivals).replace(", ", " and ", 1 if len(rivals) == 2 else 0)
        table.grid.refuse(
            table.line,
            Message(
                "{both} could each be the {role}. Rename one, or give {column}.",
                both=both,
                role=role,
                column=Option("column", "HEADER", of=role),
            ),
            code="column-unclear",
        )
    return best


def check_widths(table: Table) -> None:
    """A row of the wrong width has cells under the wrong headers."""
    last = max(position for position, name in enumerate(table.names) if name)
    for position in range(last + 1, len(table.names)):
        table.grid.refuse_any(
            table[position],
            table[position] != "",
            "{cell} stands beyond the last header. Name that column, or put quotes around a cell that holds "
            "the separator, such as a decimal comma.",
            code="row-width",
        )
    if table.grid.separator == SPACES:
        table.grid.refuse_any(
            table[0],
            table[last] == "",
            "the row has fewer cells than the header. Write NA in an empty cell, or separate with commas.",
            code="row-width",
        )
