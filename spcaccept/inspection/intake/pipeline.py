"""An import from start to finish: names, adopted limits, readings, and the report."""

from collections.abc import Sequence
from dataclasses import dataclass

from spcaccept.errors import Notice, some
from spcaccept.formats.delivery import Delivery
from spcaccept.formats.readers import Progress
from spcaccept.inspection.control.alarms import raise_alarms
from spcaccept.inspection.decisions.revisions import specify
from spcaccept.inspection.intake.file_limits import specs_in
from spcaccept.inspection.intake.lot_names import stamped
from spcaccept.inspection.intake.lots import Receipt, receive
from spcaccept.inspection.intake.part_names import respelt
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.import_options import Terms
from spcaccept.inspection.model.lot_results import Report
from spcaccept.inspection.verdicts.lot_reports import report_on
from spcaccept.spec.specification import Change
from spcaccept.store import queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


@dataclass(frozen=True)
class Imported:
    """What became of each file, and the lots that they name, as they now stand."""

    files: tuple[Receipt, ...]
    judged: Report


def import_deliveries(
    tx: Transaction, deliveries: Sequence[Delivery], terms: Terms, by: str | None, progress: Progress
) -> Imported:
    catalogue = Catalogue.read(tx)
    deliveries = [respelt(delivery, catalogue.current) for delivery in deliveries]
    if terms.written is not None:
        deliveries = [stamped(tx, delivery, terms.written, append=terms.append) for delivery in deliveries]
    notices = []
    if terms.adopt_specs:
        notices = _adopt(tx, deliveries, catalogue, by)
        catalogue = Catalogue.read(tx)
    entry = Entry(tx, "amend" if terms.amend else "import", by=by, reason=terms.reason)
    received = receive(entry, tx, deliveries, catalogue, terms, progress)
    lots = queries.lots_among(tx, "id", received.lot_ids)
    report = report_on(tx, lots, [*notices, *received.notices], known=received.first_findings)
    report.alarms = raise_alarms(tx, set(lots["part"]), catalogue, by=by, written=entry.id)
    return Imported(received.receipts, report)


def _adopt(tx: Transaction, deliveries: Sequence[Delivery], catalogue: Catalogue, by: str | None) -> list[Notice]:
    """Store the files' limits where we have no specification. One that we have is never replaced."""
    found = specs_in(deliveries, but=catalogue.current)
    changes = [Change(*name, spec.callout, {"unit": spec.unit}) for name, spec in found.items() if spec.callout.judges]
    if not changes:
        return []
    files = some(dict.fromkeys(delivery.sources[0].file_name for delivery in deliveries if len(delivery.limits)))
    specify(tx, changes, by=by, reason=f"Adopted from {files}")
    adopted = some(f"{change.part} {change.characteristic} {change.callout}" for change in changes)
    return [Notice("specs-adopted", f"Stored the limits of {files} as specifications: {adopted}.")]
