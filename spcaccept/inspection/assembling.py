"""Stored lots in a chain: what given lots do together, and which go together best."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from spcaccept.chains.assembly import AssemblyResult, Stock, assembled, estimates
from spcaccept.chains.chain import Requirement
from spcaccept.chains.matching import Ints, best_sets
from spcaccept.errors import InputError, Notice, some
from spcaccept.inspection.shelf import Shelf, UsedLot, doubts, is_wild, samples_of, used
from spcaccept.plain import to_plain
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import Floats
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
    """`sets` are the worst first, and `left_over` is by part. `exact`: no other choice has a better worst set."""

    sets: tuple[Assembly, ...]
    left_over: Mapping[str, tuple[str, ...]]
    exact: bool
    warnings: tuple[Notice, ...]

    def to_dict(self) -> dict[str, Any]:
        return dict(to_plain(self))


def assemble(shelf: Shelf, named: Mapping[str, str], confidence: float) -> Assembly:
    """A dimension without a lot takes the one given for its part."""
    ids = {shelf.dimension(name): shelf.lot_id(shelf.dimension(name), lot) for name, lot in named.items()}
    given = {name: shelf.chain.dimensions[name] for name in ids}
    for one in shelf.chain.used():
        kin = [other for other in given.values() if other.part == one.part]
        group = [
            other for other in kin if (one.same_lot or one.same_part) in {other.same_lot, other.same_part} - {None}
        ]
        if one.name in ids and (clash := [other.name for other in group if ids[other.name] != ids[one.name]]):
            raise InputError(f"dimensions.{one.name} and {clash[0]} come from one lot. Give --lot for one of them.")
        if one.name not in ids and len(sources := {ids[other.name] for other in group or kin}) == 1:
            source = (group or kin)[0].name
            ids[one.name] = shelf.lot_id(one.name, shelf.lots[source]["lot"][sources.pop()])
    requirements = [r for r in shelf.chain.requirements.values() if set(r.terms) & set(ids)]
    needed = (name for r in requirements or shelf.chain.requirements.values() for name in r.terms if name in shelf.tied)
    missing = [name for name in needed if name not in ids and not (requirements and shelf.chain.dimensions[name].fixed)]
    if missing:
        raise InputError(f"dimensions.{missing[0]} needs a lot. Give --lot {missing[0]}=LOT.")
    result = _assembly(shelf, ids, requirements, confidence)
    notices = [*shelf.notices, *_assumed(shelf, requirements, ids), *result.warnings]
    if skipped := [name for name in shelf.chain.requirements if name not in result.requirements]:
        notices.append(Notice("no-lots", f"{some(skipped)} is left out, as none of its dimensions has a lot."))
    return replace(result, warnings=tuple(dict.fromkeys(notices)))


def _assumed(shelf: Shelf, requirements: Sequence[Requirement], measured: Mapping[str, object]) -> Iterator[Notice]:
    yield from (notice for notice in shelf.chain.notices() if notice.code == "one-part")
    if others := dict.fromkeys(name for r in requirements for name in r.terms if name not in measured):
        yield Notice("unmeasured", f"{some(others)} has no lot, and is taken at the worst that its callout allows.")


def _assembly(shelf: Shelf, ids: Mapping[str, int], requirements: Sequence[Requirement], confidence: float) -> Assembly:
    Specification(Callout(), confidence=confidence)
    rows = {name: shelf.lots[name].loc[[ids[name]]] for name in shelf.tied if name in ids}
    stock = Stock(
        {name: samples_of(row) for name, row in rows.items()}, {name: (ids[name], shelf.tied[name]) for name in rows}
    )
    results, notices = {}, [notice for row in rows.values() for notice in doubts(row)]
    for requirement in requirements:
        result = assembled(shelf.chain, requirement, stock, confidence)
        wild = [name for name in requirement.terms if name in rows and is_wild(rows[name]).any()]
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


def match(shelf: Shelf, named: Mapping[str, Sequence[str]], newest: int | None, confidence: float) -> Matching:
    if newest is not None and newest < 1:
        raise InputError(f"--newest {newest} leaves no lot; give 1 or more.")
    candidates, notices = _candidates(shelf, named, newest)
    parts, chain = list(candidates), shelf.chain
    tied = {name: part for name, (part, _) in shelf.tied.items() if part in candidates}
    requirements = [r for r in chain.requirements.values() if set(r.terms) & set(tied)]
    samples = {name: samples_of(shelf.lots[name].loc[candidates[part]]) for name, part in tied.items()}

    def score(positions: Sequence[Ints]) -> Floats:
        """The least of each requirement's Cpk over the one required."""
        stock = Stock({name: samples[name].take(positions[parts.index(part)]) for name, part in tied.items()}, {})
        found = ((r, estimates(chain, r, stock)) for r in requirements)
        return reduce(
            np.minimum, (cpk / r.cpk if r.inertia is None else r.inertia / its for r, (*_, cpk, its) in found)
        )

    chosen = best_sets([len(ids) for ids in candidates.values()], score)
    order = np.argsort(np.broadcast_to(score(chosen), len(chosen[0])), kind="stable")
    ids = {part: candidates[part][positions] for part, positions in zip(parts, chosen, strict=True)}
    sets = [
        _assembly(shelf, {name: ids[part][i] for name, part in tied.items()}, requirements, confidence) for i in order
    ]
    lots_of = {part: shelf.lots[name]["lot"] for name, part in tied.items()}
    left = {part: tuple(lots_of[part][candidates[part].difference(ids[part], sort=False)]) for part in parts}
    notices += [notice for name, part in tied.items() for notice in doubts(shelf.lots[name].loc[ids[part]])]
    warnings = dict.fromkeys((*shelf.notices, *_assumed(shelf, requirements, tied), *notices))
    return Matching(tuple(sets), left, len(parts) <= 2, tuple(warnings))


def _candidates(
    shelf: Shelf, named: Mapping[str, Sequence[str]], newest: int | None
) -> tuple[dict[str, pd.Index], list[Notice]]:
    """By part, the ids of the lots that are closed and have a spread of every characteristic in the chain."""
    wanted: dict[str, set[int]] = {}
    for name, lots in named.items():
        name = shelf.dimension(name)
        wanted.setdefault(shelf.tied[name][0], set()).update(shelf.lot_id(name, lot) for lot in lots)
    found, notices = {}, []
    for part in dict.fromkeys(part for part, _ in shelf.tied.values()):
        names = [name for name, (its, _) in shelf.tied.items() if its == part]
        every = pd.concat([shelf.lots[name] for name in names])
        every = every[every.index.isin(wanted[part])] if part in wanted else every
        fit = every[["mean", "sigma_estimate"]].notna().all(axis=1) & ~every["is_open"]
        usable = fit.groupby(level=0, sort=False).sum() == len(names)
        ids = usable.index[usable]
        if not usable.all():
            lots = some(dict.fromkeys(every["lot"][usable.index[~usable]]))
            notices.append(Notice("lots-left-out", f"{part}: lot {lots} is left out, being open or short of readings."))
        if ids.empty and all(shelf.chain.dimensions[name].fixed for name in names):
            continue
        if ids.empty:
            raise InputError(
                f"dimensions.{names[0]}: {part} has no closed lot with two readings. Import some, or correct --db."
            )
        found[part] = ids if newest is None or part in wanted else ids[-newest:]
        if len(found[part]) > _MOST_MATCHED:
            raise InputError(f"{part} has {len(ids)} lots, too many to match. Choose some with --newest or --lot.")
    if not found:
        raise InputError("None of the chain's parts has a stored lot. Import some, or correct --db.")
    return found, notices
