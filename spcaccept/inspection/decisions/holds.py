"""An engineer clears a lot's holds, on the record."""

from collections.abc import Collection

import pandas as pd

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import Lots
from spcaccept.inspection.model.holds import HOLD_KINDS, HoldRow, open_holds
from spcaccept.inspection.model.import_options import require_reason
from spcaccept.inspection.model.report import Report
from spcaccept.inspection.model.stages import Judgement, Resolution
from spcaccept.inspection.verdicts.commit import commit
from spcaccept.inspection.verdicts.lot_reports import report_on, standing_of
from spcaccept.inspection.verdicts.lot_states import states_of
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


def clear_holds(
    tx: Transaction, lot: Lots, ids: Collection[int] | None, *, always: bool, by: str | None, reason: str
) -> Report:
    """Clear the holds with these ids, or without any, all that are open. The lot's findings stand as they are.

    With `always`, also declare that their names are no characteristics of the part.
    """
    require_reason(reason, "Clearing a hold")
    standing, name = standing_of(tx, lot.index), lot["lot"].iloc[0]
    if unknown := set(ids or ()) - {hold.id for hold in standing.holds}:
        has = f"Its holds are {some(hold.id for hold in standing.holds)}." if standing.holds else "It has none."
        raise InputError(f"Lot {name} has no hold {some(sorted(unknown))}. {has}", code="no-such-hold")
    chosen = [hold for hold in open_holds(standing.holds) if ids is None or hold.id in ids]
    if not chosen:
        return report_on(
            tx, lot, [Notice("already-cleared", f"Lot {name} has no such hold still open, so nothing changed.")]
        )

    entry, notices = Entry(tx, "clear", by=by, reason=reason), list[Notice]()
    what = f"Cleared {counted(len(chosen), 'hold')} ({some(f'{hold.id}: {hold.code}' for hold in chosen)})"
    if always:
        declared, notices = _declare(entry, lot["part"].iloc[0], chosen)
        if declared:
            what += f", and declared that {some(declared)} is no characteristic"
    resolved = [Resolution(hold, None) for hold in chosen]
    states = states_of(lot, standing.findings, standing.holds, resolved)
    return commit(entry, Judgement(standing.findings.iloc[:0], states, notices, (), resolved), {"change": what})


def _declare(entry: Entry, part: str, holds: list[HoldRow]) -> tuple[list[str], list[Notice]]:
    """Add the names that can be declared. Gives them, and a warning of the holds that no declaration covers."""
    catalogue, names, others = Catalogue.read(entry.tx), list[str](), list[HoldRow]()
    for hold in holds:
        kind = HOLD_KINDS.get(hold.code)
        if not (kind and kind.declarable and hold.name) or catalogue.judges(part, hold.name):
            others.append(hold)
        elif hold.name not in names and (part, hold.name) not in catalogue.non_characteristics:
            names.append(hold.name)
    entry.add("non_characteristics", pd.DataFrame([{"part": part, "name": name} for name in names]))
    if not others:
        return names, []
    message = (
        f"Hold {some(f'{hold.id} ({hold.code})' for hold in others)} was cleared for this lot alone. "
        "No declaration covers that kind of hold, so a later lot with the same is held too."
    )
    return names, [Notice("not-declared", message)]
