"""Stage 3 of an import: adopt the limits in a file, and compare what it claims with the specifications."""

import math
from collections.abc import Callable, Collection, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.delivery import Delivery, marked, outside
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.stages import Adoption
from spcaccept.messages import Message, Option
from spcaccept.spec import units
from spcaccept.spec.domain import piece_span
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Change, Specification

Name = tuple[str, str]


def adopt(
    deliveries: Sequence[Delivery], catalogue: Catalogue, store: Callable[[list[Change], str], Catalogue]
) -> Adoption:
    """Take the files' limits where we have no specification. One that we have is never replaced.

    `store` puts the changes on record with a reason, and gives the catalogue that has them.
    """
    found = specs_in(deliveries, but=catalogue.current)
    changes = [Change(*name, spec.callout, {"unit": spec.unit}) for name, spec in found.items() if spec.callout.judges]
    if not changes:
        return Adoption(catalogue, [])
    files = some(dict.fromkeys(delivery.sources[0].file_name for delivery in deliveries if len(delivery.limits)))
    adopted = some(f"{change.part} {change.characteristic} {change.callout}" for change in changes)
    notice = Notice("specs-adopted", f"Stored the limits of {files} as specifications: {adopted}.")
    return Adoption(store(changes, f"Adopted from {files}"), [notice])


def specs_in(deliveries: Sequence[Delivery], but: Collection[Name] = ()) -> dict[Name, Specification]:
    """The files' own limits, other than for the names in `but`. Any that are unreadable or at odds are refused."""
    specs: dict[Name, Specification] = {}
    for delivery in deliveries:
        with_checks = _states_checks(delivery)
        for row in delivery.limits.to_dict("records"):
            name = (row["part"], row["characteristic"])
            if name in but or (row["callout"] == "pass" and not with_checks):
                continue
            where = f"{delivery.name}, {delivery.row_word} {row['line']}: the limits of {name[1] or 'the readings'}"
            try:
                if row["limits_problem"]:
                    raise InputError(delivery.limits_problems[row["limits_problem"]], code="limits-unclear")
                spec = Specification(parse_callout(row["callout"]), row["unit"] or None)
            except InputError as error:
                raise InputError(
                    f"{where} cannot be read. Correct them, or give a specification. " + error.wording,
                    code="limits-unclear",
                ) from None
            if not _same_limits(spec, specs.setdefault(name, spec)):
                raise InputError(
                    f"{where} are {spec.callout} here, but {specs[name].callout} before. Give a specification, "
                    "or take the files one at a time.",
                    code="limits-conflict",
                )
    return specs


def _states_checks(delivery: Delivery) -> bool:
    """A good visual check must not accept a lot whose measurements have no limits at all."""
    measured = delivery.readings["value"].notna() & ~marked(delivery.readings, "is_check")
    return not measured.any() or bool(delivery.limits["callout"].str.contains(r"[±<>/]|\.\.").any())


def _same_limits(theirs: Specification, ours: Specification) -> bool:
    factor = units.factor(theirs.unit or "", ours.unit or "")
    spans = zip(piece_span(theirs.callout), piece_span(ours.callout), strict=True)
    return factor is not None and all(math.isclose(a * float(factor), b, rel_tol=1e-12) for a, b in spans)


def differences(delivery: Delivery, catalogue: Catalogue) -> list[Notice]:
    """Warn where the file's limits, or its own pass or fail, disagree with the specifications."""
    return [*_limits_differ(delivery, catalogue), *_status_differs(delivery, catalogue)]


def _limits_differ(delivery: Delivery, catalogue: Catalogue) -> list[Notice]:
    differing, unused = [], []
    for row in delivery.limits.to_dict("records"):
        ours = catalogue.in_force(row["part"], row["characteristic"])
        name = row["characteristic"] or "the readings"
        try:
            theirs = Specification(parse_callout(row["callout"]), row["unit"] or None)
        except InputError:
            if ours is not None:
                differing.append(f"{name}: the file's cannot be read")
            continue
        if not theirs.callout.judges or theirs.callout.pass_fail:
            continue
        if ours is None:
            unused.append(name)
        elif not _same_limits(theirs, ours):
            shown = (f"{spec.callout} {spec.unit or ''}".strip() for spec in (theirs, ours))
            differing.append("{}: the file has {}, the specification {}".format(name, *shown))
    notices = []
    if differing:
        message = f"{delivery.name}: its limits differ from the specification, which wins. {some(differing)}."
        notices.append(Notice("limits-differ", message))
    if unused:
        message = f"{delivery.name}: its limits for {some(unused)} were not used."
        remedy = Message(" {adopt} stores them.", adopt=Option("adopt-specs", command="import"))
        notices.append(Notice("limits-unused", message + remedy))
    return notices


def failing(readings: pd.DataFrame, catalogue: Catalogue) -> NDArray[np.bool_]:
    """The readings that are outside the limits of their specification, and the checks that failed."""
    found: NDArray[np.bool_] = marked(readings, "is_check") & (readings["value"].to_numpy() == 1)
    for positions in readings.groupby(["part", "characteristic", "unit"]).indices.values():
        first = readings.iloc[positions[0]]
        spec = catalogue.in_force(first["part"], first["characteristic"])
        if spec is not None and (factor := units.factor(first["unit"], spec.unit or "")) is not None:
            found[positions] |= outside(readings.iloc[positions], *piece_span(spec.callout), factor)
    return found


def _status_differs(delivery: Delivery, catalogue: Catalogue) -> list[Notice]:
    rows = delivery.readings[delivery.readings["status"].isin(["pass", "fail"])]
    if rows.empty:
        return []
    are_out = failing(rows, catalogue)
    # A table's row gives one status to all its readings.
    any_outside = pd.Series(are_out, index=rows.index).groupby([rows["line"], rows["status"]]).transform("any")
    notices = []
    for wrong, what in (
        ((rows["status"] == "pass") & are_out, "passes {} that we find outside the limits"),
        ((rows["status"] == "fail") & ~any_outside, "fails {} that we do not find outside the limits"),
    ):
        if wrong.any():
            names, lines = (some(filter(None, rows[column][wrong].unique())) for column in ("characteristic", "line"))
            where = f"{names}; {delivery.row_word} {lines}".removeprefix("; ")
            message = f"{delivery.name}: the file {what.format(counted(int(wrong.sum()), 'reading'))} ({where})."
            notices.append(Notice("status-differs", message))
    return notices
