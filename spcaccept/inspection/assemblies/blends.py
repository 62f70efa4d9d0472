"""Judge stored lots as they would be if poured together."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from spcaccept.chains.blending import mixture, require_blendable
from spcaccept.chains.results import tidy
from spcaccept.errors import InputError, Notice, some
from spcaccept.inspection.assemblies.stored_lots import UsedLot, doubts, measured, one_named, samples_of, used
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.lot_results import ClauseResult
from spcaccept.messages import Command, Message, Option
from spcaccept.plain import to_plain
from spcaccept.spec.clause import Clause
from spcaccept.spec.domain import piece_span
from spcaccept.spec.quantities import Interval
from spcaccept.stats.capability import PARTS
from spcaccept.stats.verdict import ACCEPT, REJECT, UNDECIDED, VERDICTS, Verdict, fewest_pieces
from spcaccept.store.engine import Transaction

_REASONS = {
    ACCEPT: "The blend meets the callout.",
    UNDECIDED: "The samples cannot show whether the blend meets {}.",
    REJECT: "The blend does not meet {}.",
}


@dataclass(frozen=True)
class Blend:
    """One characteristic of a mixture, by the revision in force. Nothing is stored."""

    callout: str
    lots: tuple[UsedLot, ...]
    shares: tuple[float, ...]
    mean: float | None
    offset: float | None
    sigma: float | None
    clauses: tuple[ClauseResult, ...]
    verdict: Verdict
    reason: str
    warnings: tuple[Notice, ...]

    def to_dict(self) -> dict[str, Any]:
        return dict(to_plain(self))


def blend(
    tx: Transaction, part: str, characteristic: str, named: Mapping[str, float | None], supplier: str | None
) -> Blend:
    spec, name = Catalogue.read(tx).in_force(part, characteristic), f"{part} {characteristic}"
    if spec is None or not spec.callout.judges:
        message = Message(
            "{name} has no specification to judge a blend by. Add one with: {command}",
            name=name,
            command=Command("spec", "set"),
        )
        raise InputError(message, code="no-specification")
    require_blendable(spec)
    if len(named) < 2:
        message = Message("A blend takes two or more lots. Give {lot} for each.", lot=Option("lot"))
        raise InputError(message, code="too-few-lots")
    every = measured(tx, part, characteristic, supplier, spec.unit or "")
    lots = every.loc[[one_named(every, lot, name) for lot in named]]
    notices = list(doubts(lots))
    amounts = [size if given is None else given for given, size in zip(named.values(), lots["lot_size"], strict=True)]
    if all(given is None for given in named.values()) and any(map(math.isnan, amounts)):
        amounts = [1.0] * len(lots)
        message = Message(
            "Not every lot has a size, so they count equally. Give {lot}.", lot=Option("lot", "LOT=QUANTITY")
        )
        notices.append(Notice("equal-shares", message))
    if bad := [lot for lot, amount in zip(named, amounts, strict=True) if not 0 < amount < 1e15]:
        message = Message(
            "Lot {lots} needs a quantity above 0{example}.",
            lots=some(bad),
            example=Message(", as in {lot}", lot=Option("lot", of=bad[0], value="500")),
        )
        raise InputError(message, code="out-of-range")

    mixed = mixture(samples_of(lots), amounts, spec)
    clauses = tuple(_clause(*judged) for judged in mixed.clauses)
    rank = max((judged.rank for judged in mixed.clauses), default=ACCEPT)
    deciding = some(clause.clause for clause in clauses if clause.verdict == VERDICTS[rank])
    reason = _REASONS[rank].format(deciding)
    if rank == ACCEPT and (short := lots["lot"][(lots["n"] < fewest_pieces(spec)) & ~lots["whole"]].tolist()):
        rank, reason = UNDECIDED, f"Lot {some(short)} has fewer readings than the specification's sample size."
    low, high = piece_span(spec.callout)
    if outside := lots["lot"][(lots["minimum"] < low) | (lots["maximum"] > high)].tolist():
        rank, reason = REJECT, f"Lot {some(outside)} has pieces outside the limits, and blending does not remove them."
    target = spec.callout.target
    return Blend(
        str(spec.callout),
        tuple(used(lots, target)),
        tuple(amount / sum(amounts) for amount in amounts),
        tidy(mixed.mean),
        None if target is None else tidy(mixed.mean - target),
        tidy(mixed.sigma),
        clauses,
        Verdict(VERDICTS[rank]),
        reason,
        tuple(notices),
    )


def _clause(clause: Clause, bounds: Interval, rank: int) -> ClauseResult:
    estimate, lower, upper = (tidy(getattr(bounds, part)[0]) for part in PARTS)
    return ClauseResult(clause.text, clause.limit, estimate, lower, upper, Verdict(VERDICTS[rank]))
