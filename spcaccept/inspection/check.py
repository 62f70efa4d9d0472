"""Judge without a database."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.delivery import marked
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.plant.specification_table import read_changes
from spcaccept.formats.readers import Data, File, read_data
from spcaccept.grouping import distinct_rows
from spcaccept.inspection.duplicates.new_readings import drop_duplicates
from spcaccept.inspection.intake.file_holds import holds_in_files
from spcaccept.inspection.intake.file_limits import differences, specs_in
from spcaccept.inspection.intake.lots import match_lots
from spcaccept.inspection.intake.part_names import completed
from spcaccept.inspection.model.catalogue import Catalogue, Specifications
from spcaccept.inspection.model.frames import CELL
from spcaccept.inspection.model.import_options import ImportOptions
from spcaccept.inspection.model.report import Report
from spcaccept.inspection.model.stages import LotChanges
from spcaccept.inspection.verdicts.findings import with_unmeasured
from spcaccept.inspection.verdicts.lot_states import judge_lots
from spcaccept.messages import Message, Option
from spcaccept.spec.callout import Callout
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Rule, Specification

_SPEC, _SPECS = Option("spec"), Option("specs")


def check(
    data: Data,
    spec: str | Callout | Specification | None = None,
    *,
    specs: File | Specifications | None = None,
    spec_unit: str | None = None,
    rule: Rule | None = None,
    confidence: float | None = None,
    sample_size: int | None = None,
    resolution: float | None = None,
    whole_lot: bool = False,
    append: bool = False,
    options: ReadOptions | None = None,
) -> Report:
    """Judge an array of readings, a DataFrame, or files.

    Give `spec`, one callout for everything, in `spec_unit`; or `specs`, a table of specifications or a mapping
    from (part, characteristic); or neither, to use the files' own limits. `rule` to `resolution` override those.

    >>> check([10.001, 9.999, 10.002, 10.000, 9.998], "10 ±0.021 <ST> I<=0.0071").verdict
    <Verdict.ACCEPT: 'accept'>
    """
    if spec is not None and specs is not None:
        raise InputError(
            Message("Give either {spec} or {specs}, not both.", spec=_SPEC, specs=_SPECS), code="options-conflict"
        )
    if spec_unit and spec is None:
        raise InputError(
            Message("{unit} is the unit of {spec}. Give both, or neither.", unit=Option("spec-unit"), spec=_SPEC),
            code="options-conflict",
        )
    given = {"rule": rule, "confidence": confidence, "sample_size": sample_size, "resolution": resolution}
    settings: dict[str, Any] = {
        name: value for name, value in (given | {"unit": spec_unit}).items() if value is not None
    }
    if isinstance(spec, str):
        spec = parse_callout(spec)
    if isinstance(spec, Callout):
        spec = Specification(spec, **settings)
    notices: list[Notice] = []
    if specs is not None and not isinstance(specs, Mapping):
        changes, read = read_changes(Path(specs))
        specs = {(change.part, change.characteristic): change.applied_to(None) for change in changes}
        notices += read

    # These are the stages of an import that need no record: 1, 2, 4, 5 and 7.
    deliveries = read_data(data, options or ReadOptions())
    if specs is not None:
        deliveries = [completed(delivery, specs) for delivery in deliveries]
    matched = match_lots(deliveries, None)
    reported = distinct_rows(matched.readings, CELL)
    if spec is not None:
        # A callout for measurements cannot be that of a check, nor the other way round.
        fits = marked(matched.readings, "is_check") == spec.callout.pass_fail
        fitting = distinct_rows(matched.readings[fits], CELL) if fits.any() and not fits.all() else reported
        pairs = fitting.join(matched.lots["part"], on="lot_id").drop_duplicates(["part", "characteristic"])
        specs = dict.fromkeys(zip(pairs["part"], pairs["characteristic"], strict=True), spec)
        if len(specs) > 1:
            names = some(" ".join(name).strip() for name in specs)
            message = Message("One callout judged all of {names}. Use {specs} for one each.", names=names, specs=_SPECS)
            notices.append(Notice("one-callout", message))
    elif specs is None:
        specs = specs_in(deliveries)
    # One callout for everything says nothing of which characteristics a lot must have.
    catalogue = Catalogue.loose(
        {name: replace(each, **settings) for name, each in specs.items()}, lists_all=spec is None
    )
    notices += [notice for each in deliveries for notice in (*each.notices, *differences(each, catalogue))]

    new = drop_duplicates(deliveries, matched, None, ImportOptions(append=append))
    due = with_unmeasured(reported, matched.lots, catalogue).assign(whole=whole_lot, is_new=True)
    holds = [one.hold for one in holds_in_files(deliveries, matched, new.fresh, [], catalogue).raised]
    judgement = judge_lots(LotChanges(matched.lots, due, new.fresh, raised=holds), None, catalogue)
    notices += [*new.notices, *judgement.notices]
    unused = []
    if any(each.unused for each in deliveries):
        files = distinct_rows(matched.readings, ["file", "lot_id"]).to_numpy().tolist()
        unused = [(lot_id, name) for file, lot_id in files for name in deliveries[file].unused]
    return Report(judgement.states, judgement.findings, catalogue, notices, holds=judgement.raised, unused=unused)
