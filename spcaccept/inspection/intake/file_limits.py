"""What a supplier's file claims, against what we hold: its limits, and its own pass or fail."""

import math
from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.delivery import Delivery
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.spec import units
from spcaccept.spec.domain import piece_span
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Specification

Name = tuple[str, str]


def specs_in(deliveries: Sequence[Delivery], but: Collection[Name] = ()) -> dict[Name, Specification]:
    """The files' own limits, other than for the names in `but`. Any that are unreadable or at odds are refused."""
    specs: dict[Name, Specification] = {}
    for delivery in deliveries:
        for row in delivery.limits.to_dict("records"):
            name = (row["part"], row["characteristic"])
            if name in but:
                continue
            where = f"{delivery.name}, {delivery.row_word} {row['line']}: the limits of {name[1] or 'the readings'}"
            try:
                if row["limits_problem"]:
                    raise InputError(row["limits_problem"])
                spec = Specification(parse_callout(row["callout"]), row["unit"] or None)
            except InputError as error:
                raise InputError(f"{where} cannot be read. Correct them, or give a specification. {error}") from None
            if not _same_limits(spec, specs.setdefault(name, spec)):
                raise InputError(
                    f"{where} are {spec.callout} here, but {specs[name].callout} before. Give a specification, "
                    "or take the files one at a time."
                )
    return specs


def _same_limits(theirs: Specification, ours: Specification) -> bool:
    factor = units.factor(theirs.unit or "", ours.unit or "")
    spans = zip(piece_span(theirs.callout), piece_span(ours.callout), strict=True)
    return factor is not None and all(math.isclose(a * float(factor), b, rel_tol=1e-12) for a, b in spans)


def differences(delivery: Delivery, catalogue: Catalogue) -> list[Notice]:
    return [*_limits_differ(delivery, catalogue), *_status_differs(delivery, catalogue)]


def _limits_differ(delivery: Delivery, catalogue: Catalogue) -> list[Notice]:
    differing, unused = [], []
    for row in delivery.limits.to_dict("records"):
        ours = catalogue.in_force(row["part"], row["characteristic"])
        name = row["characteristic"] or "the readings"
        try:
            theirs = Specification(parse_callout(row["callout"]), row["unit"] or None)
        except InputError:
            differing += [f"{name}: the file's cannot be read"] * (ours is not None)
            continue
        if ours is None:
            unused += [name] * theirs.callout.judges
        elif theirs.callout.judges and not _same_limits(theirs, ours):
            shown = (f"{spec.callout} {spec.unit or ''}".strip() for spec in (theirs, ours))
            differing.append("{}: the file has {}, the specification {}".format(name, *shown))
    notices = []
    if differing:
        message = f"{delivery.name}: its limits differ from the specification, which wins. {some(differing)}."
        notices.append(Notice("limits-differ", message))
    if unused:
        message = f"{delivery.name}: its limits for {some(unused)} were not used. import --adopt-specs stores them."
        notices.append(Notice("limits-unused", message))
    return notices


def _status_differs(delivery: Delivery, catalogue: Catalogue) -> list[Notice]:
    rows = delivery.readings[delivery.readings["status"] != ""]
    if rows.empty:
        return []
    outside = np.zeros(len(rows), dtype=bool)
    for positions in rows.groupby(["part", "characteristic", "unit"]).indices.values():
        first = rows.iloc[positions[0]]
        spec = catalogue.in_force(first["part"], first["characteristic"])
        if spec is not None and (factor := units.factor(first["unit"], spec.unit or "")) is not None:
            values, (lower, upper) = units.scaled(rows["value"].to_numpy()[positions], factor), piece_span(spec.callout)
            outside[positions] = (values < lower) | (values > upper)
    # A table's row gives one status to all its readings.
    any_outside = pd.Series(outside, index=rows.index).groupby([rows["line"], rows["status"]]).transform("any")
    notices = []
    for wrong, what in (
        ((rows["status"] == "pass") & outside, "passes {} that we find outside the limits"),
        ((rows["status"] == "fail") & ~any_outside, "fails {} that we do not find outside the limits"),
    ):
        if wrong.any():
            names, lines = (some(filter(None, rows[column][wrong].unique())) for column in ("characteristic", "line"))
            where = f"{names}; {delivery.row_word} {lines}".removeprefix("; ")
            message = f"{delivery.name}: the file {what.format(counted(int(wrong.sum()), 'reading'))} ({where})."
            notices.append(Notice("status-differs", message))
    return notices
