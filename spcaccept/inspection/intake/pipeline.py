"""An import, stage by stage. This module calls the stages in order, and no stage calls another."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from spcaccept.formats.delivery import Delivery
from spcaccept.formats.readers import Progress
from spcaccept.grouping import distinct_rows
from spcaccept.inspection.decisions.revisions import specify
from spcaccept.inspection.duplicates import files
from spcaccept.inspection.duplicates.corrected_readings import voided_before
from spcaccept.inspection.duplicates.new_readings import drop_duplicates
from spcaccept.inspection.intake import file_limits, lot_names, part_names
from spcaccept.inspection.intake.entry_rows import number_rows
from spcaccept.inspection.intake.file_holds import holds_in_files
from spcaccept.inspection.intake.lots import match_lots
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.import_options import ImportOptions
from spcaccept.inspection.model.report import Report
from spcaccept.inspection.model.stages import Adoption, MatchedLots, NewReadings
from spcaccept.inspection.verdicts.commit import commit
from spcaccept.inspection.verdicts.findings import refuse_mixed_units
from spcaccept.inspection.verdicts.lot_reports import standing_of
from spcaccept.inspection.verdicts.lot_states import judge_lots
from spcaccept.spec.specification import Change
from spcaccept.store import audit_queries, intake_queries, queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


@dataclass(frozen=True)
class Receipt:
    """How one file or sheet was understood, and how many of its readings were new."""

    file: str
    sha256: str
    format: str
    layout: str | None
    columns: Mapping[str, str]
    characteristics: tuple[str, ...]
    readings: int
    readings_stored: int


@dataclass(frozen=True)
class Imported:
    """What became of each file, and the lots that they name, as they now stand.

    `changed` is false if the files brought neither readings nor holds that are new, and resolved none.
    """

    files: tuple[Receipt, ...]
    judged: Report
    changed: bool = True


def import_deliveries(
    tx: Transaction, deliveries: Sequence[Delivery], options: ImportOptions, by: str | None, progress: Progress
) -> Imported:
    """Store the files as one event, and judge their lots once.

    Stage 1, `formats.readers`, has given the deliveries already: reading is slow, and must not hold the write lock.
    """
    # 2. Name.
    catalogue = Catalogue.read(tx)
    deliveries = [part_names.named(delivery, catalogue) for delivery in deliveries]
    if options.written is not None:
        deliveries = [lot_names.stamped(tx, each, options.written, append=options.append) for each in deliveries]

    # 3. Adopt limits.
    adoption = Adoption(catalogue, [])
    if options.adopt_specs:
        adoption = file_limits.adopt(deliveries, catalogue, partial(_store_revisions, tx, by))
    catalogue = adoption.catalogue

    # 4. Match lots.
    progress("Comparing with the record")
    matched = match_lots(deliveries, partial(queries.lots_among, tx, "lot"), is_open=options.open)

    # 5. Drop duplicates: first whole files, then readings, then holds.
    unseen = files.unseen(tx, deliveries, matched.stored, options)
    notices = unseen.notices
    for position in unseen.positions:
        notices += [*deliveries[position].notices, *file_limits.differences(deliveries[position], catalogue)]
    new = _new_readings(tx, deliveries, matched, unseen.positions, options)
    notices += new.notices
    standing = standing_of(tx, matched.stored.index)
    holds = holds_in_files(deliveries, matched, new.fresh, standing.holds, catalogue)

    entry = Entry(tx, "amend" if options.amend else "import", by=by, reason=options.reason)
    judgement = None
    if len(new.fresh) or holds.raised or holds.resolved:
        units = distinct_rows(new.fresh, ["part", "characteristic", "unit"])
        refuse_mixed_units(pd.concat([intake_queries.units(tx, set(matched.lots["part"])), units]), catalogue)

        # 6. Number the rows.
        if not unseen.positions:
            new = new._replace(kept=queries.readings(tx, matched.stored.index))
        changes = number_rows(entry, deliveries, unseen.fingerprints, matched, new, holds, whole_lot=options.whole_lot)
        notices += [*changes.notices, *matched.notices]

        # 7. Judge.
        progress("Judging")
        judgement = judge_lots(changes, standing, catalogue)

    # 8. Commit.
    taken = sorted({*unseen.positions, *(one.file for one in holds.raised)}) or range(len(deliveries))
    details = {**options.for_event(), "files": [_for_event(deliveries[position]) for position in taken]}
    report = commit(entry, judgement, details, notices, also=matched.stored.index, progress=progress)
    report.warnings = (*adoption.notices, *report.warnings)
    counts = np.bincount(new.fresh["file"][new.fresh["value"].notna()], minlength=len(deliveries)).tolist()
    return Imported(tuple(map(_receipt, deliveries, counts)), report, judgement is not None)


def _store_revisions(tx: Transaction, by: str | None, changes: Sequence[Change], reason: str) -> Catalogue:
    specify(tx, changes, by=by, reason=reason)
    return Catalogue.read(tx)


def _new_readings(
    tx: Transaction, deliveries: Sequence[Delivery], matched: MatchedLots, wanted: list[int], options: ImportOptions
) -> NewReadings:
    """Stage 5 for the files at the positions `wanted`, with what it needs from the record."""
    if not wanted:
        nothing = matched.readings.iloc[:0].assign(replaces=np.nan, place=np.nan)
        return NewReadings(nothing, nothing, [])
    incoming = matched
    if len(wanted) < len(deliveries):
        incoming = matched._replace(readings=matched.readings[matched.readings["file"].isin(wanted)])
    new = drop_duplicates(deliveries, incoming, queries.readings(tx, matched.stored.index, withdrawn=True), options)
    if emptied := set(audit_queries.voidings(tx, matched.stored.index)["lot_id"]):
        new.notices.extend(voided_before(new.fresh, audit_queries.every_reading(tx, emptied).query("void")))
    return new


def _for_event(file: Delivery) -> dict[str, object]:
    """How the file was read, so that it can be read in the same way again."""
    said: dict[str, object] = {"name": file.sources[0].file_name, "columns": dict(file.columns)}
    if options := json.loads(file.options.to_json()):
        said["options"] = options
    return said


def _receipt(file: Delivery, stored: int) -> Receipt:
    names, found = tuple(file.readings["characteristic"].unique()), int(file.readings["value"].count())
    return Receipt(file.name, file.sources[0].sha256, file.format, file.layout, file.columns, names, found, stored)
