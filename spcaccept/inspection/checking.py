"""Judge without a database."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.intake import Data, File, read_data
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.readings import Delivery
from spcaccept.formats.specifications import read_changes
from spcaccept.inspection.arrival import number_lots, refuse_joining
from spcaccept.inspection.catalogue import Catalogue, Specifications
from spcaccept.inspection.cautions import cautions
from spcaccept.inspection.judging import find, lot_verdicts, with_unmeasured
from spcaccept.inspection.repeats import sift
from spcaccept.inspection.results import Report
from spcaccept.spec.callout import Callout
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Rule, Specification


def check(
    data: Data,
    spec: str | Callout | Specification | None = None,
    *,
    specs: File | Specifications | None = None,
    rule: Rule | None = None,
    confidence: float | None = None,
    sample_size: int | None = None,
    resolution: float | None = None,
    whole_lot: bool = False,
    append: bool = False,
    options: ReadOptions | None = None,
) -> Report:
    """Judge an array of readings, a DataFrame in the long layout, or files.

    Give either `spec`, one callout for everything, or `specs`, a table of specifications or a mapping
    from (part, characteristic). `rule` to `resolution` override what those say.

    >>> check([10.001, 9.999, 10.002, 10.000, 9.998], "10 ±0.021 <ST> I<=0.0071").verdict
    <Verdict.ACCEPT: 'accept'>
    """
    if spec is not None and specs is not None:
        raise InputError("Give either --spec or --specs, not both.")
    given = {"rule": rule, "confidence": confidence, "sample_size": sample_size, "resolution": resolution}
    settings: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    if isinstance(spec, str):
        spec = parse_callout(spec)
    if isinstance(spec, Callout):
        spec = Specification(spec, **settings)
    notices: list[Notice] = []
    if specs is not None and not isinstance(specs, Mapping):
        changes, read = read_changes(Path(specs))
        specs = {(change.part, change.characteristic): change.applied_to(None) for change in changes}
        notices += read

    deliveries = read_data(data, options or ReadOptions())
    notices += [notice for delivery in deliveries for notice in delivery.notices]
    if specs:
        deliveries = [_named(delivery, specs) for delivery in deliveries]
    lots, readings = _pooled(deliveries, notices, append)
    if spec is not None:
        pairs = readings[["part", "characteristic"]].drop_duplicates()
        specs = dict.fromkeys(zip(pairs["part"], pairs["characteristic"], strict=True), spec)
        if len(specs) > 1:
            names = some(" ".join(name).strip() for name in specs)
            notices.append(Notice("one-callout", f"One callout judged all of {names}. Use --specs for one each."))

    catalogue = Catalogue.loose({name: replace(each, **settings) for name, each in (specs or {}).items()})
    lots["is_open"] = False
    # One callout for everything says nothing of which characteristics a lot must have.
    required = catalogue if spec is None else Catalogue.loose({})
    cells = with_unmeasured(readings, lots, required).assign(whole=whole_lot, n=0, looks=0)
    findings = find(cells, lots, readings, catalogue)
    notices += cautions(findings, lots, catalogue, claimed_whole=cells["whole"])
    return Report(lots.assign(verdict=lot_verdicts(findings)), findings, catalogue, notices)


def _named(delivery: Delivery, specs: Specifications) -> Delivery:
    """Give readings without a part or characteristic the only one that the specifications allow."""
    readings = delivery.readings
    for position, name in enumerate(("part", "characteristic")):
        if readings[name].iloc[0] == "":
            parts = set(readings["part"].unique()) if position else {part for part, _ in specs}
            choices = sorted({key[position] for key in specs if key[0] in parts})
            if len(choices) > 1:
                raise InputError(
                    f"{delivery.source.name}: there is no {name} column, and the specifications have "
                    f"{some(choices)}. Say which with --{name}."
                )
            readings = readings.assign(**{name: choices[0] if choices else ""})
    return replace(delivery, readings=readings)


def _pooled(deliveries: list[Delivery], notices: list[Notice], append: bool) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The lots and readings of all the files, each reading once."""
    files = [delivery.readings.assign(sample_id=number) for number, delivery in enumerate(deliveries)]
    lots, readings = number_lots(pd.concat(files, ignore_index=True))
    if len(deliveries) == 1:
        return lots, readings
    kept = readings.iloc[:0]
    named_after_file: set[int] = set()
    for number, delivery in enumerate(deliveries):
        new = readings[readings["sample_id"] == number]
        held = kept[kept["lot_id"].isin(new["lot_id"])]
        again = any(delivery.source.content == other.source.content for other in deliveries[:number])
        sifted = sift(delivery.source.name, new, held, append=append and not again)
        if delivery.named_after_file:
            named_after_file.update(new["lot_id"].unique().tolist())
        joining = (set(held["lot_id"]) & set(sifted.fresh["lot_id"]) & named_after_file) - sifted.retold
        if joining and not append:
            raise refuse_joining(delivery.source.name, lots["lot"][min(joining)])
        notices += sifted.notices
        kept = pd.concat([kept, sifted.fresh])
    return lots, kept
