"""The holds that judging finds in a lot's readings, and the ends of those whose cause has gone."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from spcaccept.errors import counted, some
from spcaccept.formats.cells.vocabulary import counts_failures, sounds_like_a_check
from spcaccept.formats.delivery import marked, outside
from spcaccept.grouping import Codes, as_text
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL, Findings, Readings
from spcaccept.inspection.model.holds import HOLD_KINDS, HoldRow, open_holds, place_of
from spcaccept.inspection.model.stages import LotChanges, Resolution
from spcaccept.inspection.verdicts.findings import cell_of
from spcaccept.inspection.verdicts.near_names import is_near
from spcaccept.spec import units
from spcaccept.spec.callout import Callout, piece_span
from spcaccept.stats.samples import Bools
from spcaccept.stats.verdict import Verdict

_LOOKED_AT = [*CELL, "specification_id", "verdict", "kind", "unit", "flags", "n", "minimum", "maximum"]


class HoldChanges(NamedTuple):
    raised: list[HoldRow]
    resolved: list[Resolution]


class _Cell(NamedTuple):
    """One cell, as each search for a hold sees it."""

    name: str
    part: str
    verdict: str
    callout: Callout | None  # That of the revision which judged it.
    unit: str
    flags: str
    readings: pd.DataFrame  # Those that have a value.
    verdict_as_shown: str | None  # Its verdict without what a workbook hides, if it hides any.


class _Found(NamedTuple):
    code: str
    message: str
    rows: pd.DataFrame  # The readings that it is about.


def hold_changes(
    changes: LotChanges,
    findings: Findings,
    earlier: Sequence[HoldRow],
    catalogue: Catalogue,
    judge_again: Callable[[Readings], Findings],
) -> HoldChanges:
    """What becomes of the holds of lots whose `findings` are all given, new and standing.

    `judge_again` gives the same findings from other readings. A hold that an engineer has cleared is not raised again,
    unless there is more to it than there was.
    """
    found = list(_holds_in(changes, findings, catalogue, judge_again))
    known = {hold.subject for hold in earlier if hold.ending is None or hold.ending.by_person}
    raised = [*changes.raised, *(hold for hold in found if hold.subject not in known)]
    resolved = list(changes.resolved)
    ended = {resolution.hold.id for resolution in resolved}
    if waiting := [hold for hold in open_holds(earlier) if hold.id not in ended and hold.code in HOLD_KINDS]:
        judged = findings[(findings["verdict"] != Verdict.NO_SPEC) & (findings["n"] > 0)]
        specified = set(judged[CELL].itertuples(index=False, name=None))
        subjects, kinds = {hold.subject for hold in found}, {hold[:3] for hold in found}
        for hold in waiting:
            kind, is_judged = HOLD_KINDS[hold.code], (hold.lot_id, hold.name) in specified
            if kind.ends_with_spec and is_judged:
                resolved.append(Resolution(hold, "It is now judged by a specification."))
            elif kind.by_judging and hold.subject not in subjects:
                how = (
                    "A later hold takes its place."
                    if hold[:3] in kinds
                    else "The lot was judged again, and it no longer applies."
                )
                resolved.append(Resolution(hold, how))
    return HoldChanges(raised, resolved)


def _holds_in(
    changes: LotChanges, findings: Findings, catalogue: Catalogue, judge_again: Callable[[Readings], Findings]
) -> Iterator[HoldRow]:
    readings = changes.readings
    findings = findings[_LOOKED_AT].join(changes.lots["part"], on="lot_id").reset_index(drop=True)

    @cache
    def near(part: str, name: str) -> list[str]:
        specified = (its for owner, its in catalogue.current if owner == part and catalogue.judges(owner, its))
        return [its for its in specified if is_near(name, its)]

    # Nearly every cell of nearly every import is plainly fine, and only the others are walked.
    unspecified = findings["specification_id"].isna() & (findings["n"] > 0)
    suspect = findings["flags"].str.contains("repeats-scatter") | (findings["kind"] == "attribute")
    suspect |= unspecified & findings["minimum"].isin([0, 1]) & findings["maximum"].isin([0, 1])
    suspect |= (findings["unit"] == "%") | (
        unspecified
        & findings["characteristic"].isin(list(filter(counts_failures, findings["characteristic"].unique())))
    )
    suspect[unspecified] |= np.array(
        [bool(near(*names)) for names in findings.loc[unspecified, ["part", "characteristic"]].to_numpy()], dtype=bool
    )
    hidden = marked(readings, "hidden")
    special = hidden | marked(readings, "is_check") | marked(readings, "unsure")
    if not suspect.any() and not special.any():
        return
    cell = cell_of(findings, readings)
    suspect |= np.isin(findings.index, cell[special])
    shown = _verdicts_as_shown(readings, hidden, cell, judge_again)
    chosen = (cell >= 0) & suspect.to_numpy()[cell] & readings["value"].notna().to_numpy()
    for position, rows in as_text(readings[chosen]).groupby(cell[chosen]):
        row = findings.iloc[int(str(position))]
        spec, name = catalogue.specs.get(row["specification_id"]), row["characteristic"]
        one = _Cell(
            name or "The reading",
            row["part"],
            row["verdict"],
            spec.callout if spec else None,
            row["unit"],
            row["flags"],
            rows,
            shown.get(position),
        )
        alike = [] if spec else near(row["part"], name)
        for code, message, about in (*_of_results(one), *_of_readings(one, alike)):
            if not (HOLD_KINDS[code].declarable and (one.part, name) in catalogue.non_characteristics):
                files = about["file_name"].unique()
                place = place_of(about["line"], _row_word(files[0]))
                yield HoldRow(int(row["lot_id"]), code, name, message, some(files), place)


def _verdicts_as_shown(
    readings: Readings, hidden: Bools, cell: Codes, judge_again: Callable[[Readings], Findings]
) -> dict[object, str]:
    """By position, for each cell with hidden readings. A lot that a filter hides altogether has nothing to compare."""
    hidden = hidden & readings["lot_id"].isin(readings["lot_id"][~hidden].unique()).to_numpy()
    if not hidden.any():
        return {}
    verdicts = judge_again(readings[~hidden])["verdict"].to_numpy()
    return {position: verdicts[position] for position in np.unique(cell[hidden]).tolist() if position >= 0}


def _of_results(cell: _Cell) -> Iterator[_Found]:
    """Failed checks that nothing judges, and numbers that may be results."""
    is_check = marked(cell.readings, "is_check")
    checks, numbers = cell.readings[is_check], cell.readings[~is_check]
    by_checks = cell.callout is not None and cell.callout.pass_fail
    if not by_checks and len(failed := checks[checks["value"] == 1]):
        serials = some(dict.fromkeys(filter(None, failed["serial"])))
        pieces = counted(len(failed), "piece") + (f" (serial {serials})" if serials else "")
        yield _Found("failed-check", f"{cell.name} failed on {pieces}, and no callout judges that check.", failed)
    marks = set(numbers["value"])
    if numbers.empty or (marks <= {0, 1} and len(checks)):
        return
    if by_checks:
        yield _Found("unclear-numbers", f"{cell.name} is specified as pass or fail, and has numbers.", numbers.head(1))
    elif cell.callout is None and counts_failures(cell.name):
        if len(some_failed := numbers[numbers["value"] > 0]):
            yield _Found(
                "defects-counted",
                f"{cell.name} adds up to {some_failed['value'].sum():g}, and has no specification.",
                some_failed,
            )
    elif (
        cell.callout is None
        and marks <= {0, 1}
        and (numbers["resolution"] == 1).all()
        and (len(marks) > 1 or sounds_like_a_check(cell.name))
    ):
        yield _Found(
            "unclear-numbers", f"{cell.name} has only 1 or 0, and that does not say which is good.", numbers.head(1)
        )


def _of_readings(cell: _Cell, near: list[str]) -> Iterator[_Found]:
    rows = cell.readings
    if near:
        yield _Found(
            "near-name", f"{cell.name} has no specification, and its name is nearly {some(near)}.", rows.head(1)
        )
    if cell.verdict_as_shown not in (None, cell.verdict):
        hidden = rows[marked(rows, "hidden")]
        verdicts = f"{cell.verdict} with them, and {cell.verdict_as_shown} without"
        if len(hidden):
            yield _Found(
                "hidden-rows",
                f"{cell.name} has {counted(len(hidden), 'hidden reading')}. Its verdict is {verdicts}.",
                hidden,
            )
    if cell.callout is None or not cell.callout.judges:
        return
    if "repeats-scatter" in cell.flags:
        again = rows[rows.duplicated(["serial", "subgroup", "cavity"]) & (rows["serial"] != "")]
        message = (
            f"{cell.name} has {counted(len(again), 'reading')} whose serial has come before, and they differ as much "
            "as the pieces do. Each was counted as a piece."
        )
        yield _Found("repeats-scatter", message, again)
    least, limit = rows["value"].min(), cell.callout.lower or 0
    if cell.unit == "%" and cell.callout.upper is None and least / 100 < limit <= 1 < least:
        message = f"{cell.name} is in percent, such as {least:g}%, and its lower limit of {limit:g} may be a fraction."
        yield _Found("unclear-percent", message, rows.head(1))
    if len(unsure := rows[marked(rows, "unsure")]):
        beyond = unsure[outside(units.in_unit(unsure.drop(columns="unsure"), cell.unit), *piece_span(cell.callout))]
        if len(beyond) and cell.verdict != Verdict.REJECT:
            message = f"{cell.name} has a Min or Max outside its limits. They may be measured, or be other limits."
            yield _Found("unclear-extremes", message, beyond)


def _row_word(file_name: str) -> str:
    """What a place in this file is called. The record keeps only its number. A DataFrame is called data."""
    ending = file_name.lower().rpartition(".")[2]
    return "row" if ending.startswith(("xls", "ods")) or file_name == "data" else "id" if ending == "qif" else "line"
