"""Stored lots in a chain: what given lots do together, and which go together best."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from spcaccept.chains.assembly import AssemblyResult, Stock, assembled, merit
from spcaccept.chains.chain import Requirement
from spcaccept.chains.matching import best_sets
from spcaccept.errors import InputError, Notice, some
from spcaccept.inspection.assemblies.stored_lots import (
    OR_CORRECT_DB,
    Shelf,
    UsedLot,
    doubts,
    is_irregular,
    samples_of,
    used,
)
from spcaccept.messages import Message, Option
from spcaccept.plain import to_plain
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import Floats, Ints, piece_span
from spcaccept.spec.specification import Specification
from spcaccept.stats.verdict import VERDICTS, Verdict

# Pairing takes memory as the square of the lots.
_MOST_MATCHED = 2000


@dataclass(frozen=True)
class Assembly:
    """`verdict` is that of the worst requirement. It speaks of these lots together, and changes no lot's own."""

    lots: Mapping[str, UsedLot]
    requirements: Mapping[str, AssemblyResult]
    verdict: Verdict
    confidence: float
    unit: str | None
    warnings: tuple[Notice, ...]

    def to_dict(self) -> dict[str, Any]:
        return dict(to_plain(self))


@dataclass(frozen=True)
class Matching:
    """`sets` are the worst first, and `left_over` is by each piece's first dimension.

    `exact`: no other choice has a better worst set.
    """

    sets: tuple[Assembly, ...]
    left_over: Mapping[str, tuple[str, ...]]
    exact: bool
    warnings: tuple[Notice, ...]

    def to_dict(self) -> dict[str, Any]:
        return dict(to_plain(self))


def assemble(shelf: Shelf, named: Mapping[str, str], confidence: float) -> Assembly:
    """A lot given for one dimension holds for the others of its piece."""
    lots = shelf.by_lead(named, Option("lot"))
    ids = {name: shelf.lot_id(name, lots[lead]) for name, lead in shelf.lead.items() if lead in lots}
    requirements = [r for r in shelf.chain.requirements.values() if set(r.terms) & set(ids)]
    needed = (name for r in requirements or shelf.chain.requirements.values() for name in r.terms if name in shelf.tied)
    missing = [name for name in needed if name not in ids and not (requirements and shelf.chain.dimensions[name].fixed)]
    if missing:
        message = Message(
            "dimensions.{name} needs a lot. Give {lot}.", name=missing[0], lot=Option("lot", "LOT", of=missing[0])
        )
        raise InputError(message, code="lot-required")
    result = _assembly(shelf, ids, requirements, confidence)
    notices = [*shelf.notices, *_assumed(shelf, requirements, ids), *result.warnings]
    if skipped := [name for name in shelf.chain.requirements if name not in result.requirements]:
        notices.append(Notice("no-lots", f"{some(skipped)} is left out, as none of its dimensions has a lot."))
    return replace(result, warnings=tuple(dict.fromkeys(notices)))


def _assumed(shelf: Shelf, requirements: Sequence[Requirement], measured: Mapping[str, object]) -> Iterator[Notice]:
    yield from (notice for notice in shelf.chain.notices() if notice.code in ("one-part", "inertia-past-limits"))
    if others := dict.fromkeys(name for r in requirements for name in r.terms if name not in measured):
        yield Notice("unmeasured", f"Taken at the worst that the callout allows, for want of a lot: {some(others)}.")


def _assembly(shelf: Shelf, ids: Mapping[str, int], requirements: Sequence[Requirement], confidence: float) -> Assembly:
    Specification(Callout(), confidence=confidence)
    rows = {name: shelf.lots[name].loc[[ids[name]]] for name in shelf.tied if name in ids}
    stock = Stock(
        {name: samples_of(row) for name, row in rows.items()}, {name: (ids[name], shelf.tied[name]) for name in rows}
    )
    results, notices = {}, [notice for row in rows.values() for notice in doubts(row)]
    for requirement in requirements:
        result = assembled(shelf.chain, requirement, stock, confidence)
        wild = [
            name
            for name in requirement.terms
            if name in rows and _has_strays(shelf, name, rows[name], requirement, result)
        ]
        if wild and result.verdict == Verdict.ACCEPT:
            result = replace(result, verdict=Verdict.UNDECIDED)
            message = (
                f"{requirement.name} is undecided: {some(wild)} has stray pieces, which no Cpk covers. Sort that lot."
            )
            notices.append(Notice("stray-pieces", message))
        results[requirement.name] = result
    lots = {name: used(row, float(shelf.chain.dimensions[name].target))[0] for name, row in rows.items()}
    worst = max((result.verdict for result in results.values()), key=VERDICTS.index)
    return Assembly(lots, results, worst, confidence, shelf.unit or None, tuple(dict.fromkeys(notices)))


def _has_strays(shelf: Shelf, name: str, lot: pd.DataFrame, requirement: Requirement, result: AssemblyResult) -> bool:
    """Pieces that no normal spread explains, and that are outside their limits or would put the result outside."""
    ends, callout = lot[["minimum", "maximum"]].to_numpy(), shelf.chain.dimensions[name].callout or Callout()
    moved = (result.offset or 0) + float(requirement.terms[name]) * (ends - lot["mean"].item())
    low, high = piece_span(callout)
    harmful = any((side * moved > room).any() for side, room in shelf.chain.room(requirement).items())
    return bool(
        is_irregular(lot).item() and (harmful or lot["out_of_limits"].item() or ends.min() < low or ends.max() > high)
    )


def match(shelf: Shelf, named: Mapping[str, Sequence[str]], newest: int | None, confidence: float) -> Matching:
    if newest is not None and newest < 1:
        message = Message("{newest} leaves no lot; give 1 or more.", newest=Option("newest", value=str(newest)))
        raise InputError(message, code="out-of-range")
    candidates, notices = _candidates(shelf, named, newest)
    leads, chain = list(candidates), shelf.chain
    tied = {name: lead for name, lead in shelf.lead.items() if lead in candidates}
    requirements = [r for r in chain.requirements.values() if set(r.terms) & set(tied)]
    samples = {name: samples_of(shelf.lots[name].loc[candidates[lead]]) for name, lead in tied.items()}

    def score(positions: Sequence[Ints]) -> Floats:
        stock = Stock({name: samples[name].take(positions[leads.index(lead)]) for name, lead in tied.items()}, {})
        return reduce(np.minimum, (merit(chain, requirement, stock) for requirement in requirements))

    chosen = best_sets([len(ids) for ids in candidates.values()], score)
    order = np.argsort(np.broadcast_to(score(chosen), len(chosen[0])), kind="stable")
    ids = {lead: candidates[lead][positions] for lead, positions in zip(leads, chosen, strict=True)}
    sets = [
        _assembly(shelf, {name: ids[lead][i] for name, lead in tied.items()}, requirements, confidence) for i in order
    ]
    left = {lead: tuple(shelf.lots[lead]["lot"][candidates[lead].difference(ids[lead], sort=False)]) for lead in leads}
    notices += [notice for name, lead in tied.items() for notice in doubts(shelf.lots[name].loc[ids[lead]])]
    notices += [notice for one in sets for notice in one.warnings if notice.code == "stray-pieces"]
    if len({shelf.tied[lead][0] for lead in leads}) < len(leads):
        notices.append(
            Notice("part-twice", "A part is in the chain more than once, so a lot may serve in several sets.")
        )
    warnings = dict.fromkeys((*shelf.notices, *_assumed(shelf, requirements, tied), *notices))
    return Matching(tuple(sets), left, len(leads) <= 2, tuple(warnings))


def _candidates(
    shelf: Shelf, named: Mapping[str, Sequence[str]], newest: int | None
) -> tuple[dict[str, pd.Index], list[Notice]]:
    """For each piece, the ids of the lots that are closed and have a spread of all its characteristics."""
    wanted: dict[str, set[int]] = {}
    for name, lots in named.items():
        name = shelf.dimension(name)
        wanted.setdefault(shelf.lead[name], set()).update(shelf.lot_id(name, lot) for lot in lots)
    found, notices = {}, []
    for lead in dict.fromkeys(shelf.lead.values()):
        names, part = [name for name, its in shelf.lead.items() if its == lead], shelf.tied[lead][0]
        every = pd.concat([shelf.lots[name] for name in names])
        every = every[every.index.isin(wanted[lead])] if lead in wanted else every
        # A lot that has gone back, or into the bin, is not in stock.
        every = every if lead in wanted else every[~every["disposition"].isin(["return", "scrap"])]
        fit = every[["mean", "sigma_estimate"]].notna().all(axis=1) & ~every["is_open"]
        usable = fit.groupby(level=0, sort=False).sum() == len(names)
        ids, remedy = usable.index[usable], Message("Import some{or_db}.", or_db=OR_CORRECT_DB)
        if not usable.all():
            left_out = some(dict.fromkeys(every["lot"][usable.index[~usable]]))
            remedy = Message("Lot {lots} is open or short of readings.", lots=left_out)
            notices.append(Notice("lots-left-out", f"Left out of {part}: " + remedy))
        if ids.empty and lead not in wanted and all(shelf.chain.dimensions[name].fixed for name in names):
            continue
        if ids.empty:
            raise InputError(f"dimensions.{lead}: {part} has no lot to match. " + remedy, code="no-lots")
        found[lead] = ids if newest is None or lead in wanted else ids[-newest:]
        if len(found[lead]) > _MOST_MATCHED:
            message = Message(
                "{part} has {count} lots, too many to match. Choose some with {newest} or {lot}.",
                part=part,
                count=len(ids),
                newest=Option("newest"),
                lot=Option("lot"),
            )
            raise InputError(message, code="too-many-lots")
    if not found:
        message = Message("None of the chain's parts has a stored lot. Import some{or_db}.", or_db=OR_CORRECT_DB)
        raise InputError(message, code="no-lots")
    return found, notices
