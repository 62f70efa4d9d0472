"""What a person decides about a lot. It stands beside the verdict, and never replaces it."""

from collections.abc import Iterable

import numpy as np

from spcaccept.errors import InputError, Notice, some
from spcaccept.inspection.model.disposition_kinds import KINDS, RELEASES, Kind
from spcaccept.inspection.model.frames import Lots
from spcaccept.inspection.model.import_options import require_reason
from spcaccept.inspection.model.lot_results import CharacteristicResult, LotResult
from spcaccept.inspection.model.report import Report
from spcaccept.inspection.verdicts.lot_reports import report_on
from spcaccept.messages import Command, Message
from spcaccept.spec.domain import clauses_of
from spcaccept.stats.verdict import Verdict, allowed
from spcaccept.store import audit_queries, queries
from spcaccept.store.engine import Transaction
from spcaccept.store.ledger import Entry


def _estimates_pass(result: CharacteristicResult) -> bool:
    if result.verdict != Verdict.UNDECIDED or result.specification is None:
        return result.verdict != Verdict.REJECT
    pairs = zip(result.clauses, map(allowed, clauses_of(result.specification.callout)), strict=True)
    inside = (c.estimate is not None and least <= c.estimate <= most for c, (least, most) in pairs)
    # One reading has no spread to estimate.
    return result.n > bool(result.clauses) and all(inside)


def _doubtful(lot: LotResult) -> Iterable[str]:
    return (result.name or "" for result in lot.characteristics if not _estimates_pass(result))


def releases_for(lot: LotResult) -> tuple[Kind, ...]:
    """The ways in which this lot may be released, the usual one first."""
    if not any(result.n for result in lot.characteristics):
        return ()
    if lot.open_holds:
        return ("concession",)
    if lot.verdict == Verdict.ACCEPT:
        return ("accept",)
    if lot.verdict == Verdict.UNDECIDED and not lot.open and not any(_doubtful(lot)):
        return ("on-estimate", "concession")
    return ("concession",)


def _refusal(lot: LotResult, kind: str) -> str | Message:
    allowed_here = releases_for(lot)
    if not allowed_here:
        return f"Lot {lot.lot} has no readings, so it cannot be released."
    why: str | Message = {"accept": "is accepted", "reject": "is rejected", "no-spec": "has no specification"}.get(
        lot.verdict, "is undecided"
    )
    if lot.verdict == Verdict.UNDECIDED and lot.open_holds:
        why = f"is on hold ({lot.open_holds[0].message.removesuffix('.')})"
    elif lot.verdict == Verdict.UNDECIDED and lot.open:
        why = "is still open" + Message(" (to judge it, use: {close})", close=Command("close"))
    elif lot.verdict == Verdict.UNDECIDED and kind == "on-estimate":
        why += f", and the estimates of {some(_doubtful(lot))} fail or are missing"
    return f"Lot {lot.lot} " + why + f", so {kind} does not apply. It can be released as: {' or '.join(allowed_here)}."


def _repeats(lot: LotResult, kind: str, by: str, reason: str | None) -> bool:
    """A second click, or a script run twice, decides nothing new."""
    if lot.disposition != kind or not lot.dispositions:
        return False
    return not reason or (lot.dispositions[-1].by, lot.dispositions[-1].reason) == (by, reason)


def dispose(tx: Transaction, lots: Lots, kind: str, *, by: str | None, reason: str | None) -> Report:
    """Give all these lots the disposition, or on any refusal none. Every release comes through here."""
    if kind not in KINDS:
        raise InputError(f"The disposition {kind!r} is unknown; use one of {', '.join(KINDS)}.", code="unknown-choice")
    if kind != "accept" and len(lots) > 1:
        raise InputError(
            f"Only accepted lots are released many at a time. Give {kind} to one lot, with its own reason.",
            code="one-lot-only",
        )
    if kind != "accept":
        require_reason(reason, f"The disposition {kind}")
    entry, results = Entry(tx, "dispose", by=by, reason=reason), report_on(tx, lots, history=True).lots
    for lot in results:
        if kind in RELEASES and kind not in releases_for(lot):
            raise InputError(_refusal(lot, kind), code="cannot-release")
    same = [_repeats(lot, kind, entry.actor, reason) for lot in results]
    entry.add("dispositions", lots[~np.array(same, dtype=bool)].assign(kind=kind).reset_index())
    entry.write({})
    notices = []
    if any(same):
        notices.append(Notice("already-disposed", f"Lot {some(lots['lot'][same])} has that disposition already."))
    if earlier := [
        f"{lot.lot} ({lot.disposition})" for lot, old in zip(results, same, strict=True) if lot.disposition and not old
    ]:
        notices.append(
            Notice("superseded", f"This supersedes the disposition of lot {some(earlier)}, which stays on record.")
        )
    return report_on(tx, queries.lots_among(tx, "id", lots.index), notices, history=True)


def release(tx: Transaction, waiting: Lots, *, by: str | None, reason: str | None) -> Report:
    """Release accepted lots in bulk. One that was once sorted, reworked, returned or scrapped is left waiting."""
    earlier = audit_queries.decisions(tx, waiting.index).query("kind != 'void'").drop_duplicates("lot_id", keep="last")
    stopped = waiting.index.isin(earlier["lot_id"][~earlier["kind"].isin(RELEASES)])
    report = dispose(tx, waiting[~stopped], "accept", by=by, reason=reason)
    if stopped.any():
        message = f"Lot {some(waiting['lot'][stopped])} was held back before, and is not released. Name it to do so."
        report.warnings += (Notice("held-before", message),)
    return report
