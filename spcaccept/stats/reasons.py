"""One sentence on why a characteristic got its verdict."""

import math
from typing import NamedTuple

from spcaccept.errors import counted
from spcaccept.spec.clause import Clause
from spcaccept.spec.specification import Specification
from spcaccept.stats.digits import against, limit_text, percent, plain
from spcaccept.stats.methods import method_for
from spcaccept.stats.verdict import ACCEPT, NO_SPEC, REJECT, allowed, fewest_pieces

# A bound on the share outside that is looser than this would read as a finding, and is only the sample's size.
_WORTH_SAYING = 0.15


class Outcome(NamedTuple):
    """One clause of one lot."""

    clause: Clause
    estimate: float
    lower: float
    upper: float
    rank: int


class Facts(NamedTuple):
    """One lot. NaN stands for unknown."""

    rank: int
    n: int
    readings: int
    mean: float
    sigma: float
    minimum: float
    maximum: float
    out_of_limits: int
    whole: bool
    coarse: bool
    resolution: float
    waiting: bool
    looks: int
    pieces_needed: float
    lot_size: float


def reason(spec: Specification, lot: Facts, outcomes: list[Outcome]) -> str:
    sentence = "; ".join([_main(spec, lot, outcomes), *_caveats(spec, lot)])
    return f"{sentence[0].upper()}{sentence[1:]}."


def _main(spec: Specification, lot: Facts, outcomes: list[Outcome]) -> str:
    if lot.rank == NO_SPEC and lot.out_of_limits:
        return f"{lot.out_of_limits} of {counted(lot.n, 'piece')} failed the check, which has no callout"
    if lot.rank == NO_SPEC:
        return "there are no limits or clauses to judge it against"
    if lot.n == 0:
        if spec.callout.pass_fail:
            return "it is specified but has no pass-or-fail results; check it"
        return "it is specified but has no readings; measure it"
    if lot.out_of_limits:
        return _pieces_outside(spec, lot)
    if lot.waiting:
        until = f"has {spec.sample_size} or is closed" if spec.sample_size else "is closed"
        return f"the lot is still open with {counted(lot.n, _noun(spec, lot))}, and is judged when it {until}"
    deciding = [outcome for outcome in outcomes if outcome.rank == lot.rank]
    if lot.rank == REJECT:
        return _decided(spec, lot, deciding) + _cause(lot, deciding[0].clause)
    if lot.rank == ACCEPT:
        return _decided(spec, lot, deciding) if outcomes else _pieces_inside(spec, lot)
    if lot.n < 2 and outcomes and not lot.whole:
        return (
            f"one {_noun(spec, lot)} says nothing of the spread; measure at least {fewest_pieces(spec)} pieces in all"
        )
    if deciding:
        return f"{_in_doubt(spec, lot, min(deciding, key=_margin))}; {_advice(spec, lot)}"
    return f"nothing fails so far, but the specification asks for {spec.sample_size} pieces and this is {lot.n}"


def _pieces_outside(spec: Specification, lot: Facts) -> str:
    if spec.callout.pass_fail:
        return f"{lot.out_of_limits} of {counted(lot.n, 'piece')} failed the check"
    lower, upper = spec.callout.lower, spec.callout.upper
    sides = []
    if lower is not None and lot.minimum < lower:
        sides.append(f"{plain(lot.minimum)} is under the lower limit of {plain(lower)}")
    if upper is not None and lot.maximum > upper:
        sides.append(f"{plain(lot.maximum)} is over the upper limit of {plain(upper)}")
    verb = "is" if lot.out_of_limits == 1 else "are"
    return f"{lot.out_of_limits} of {counted(lot.n, _noun(spec, lot))} {verb} outside the limits: {' and '.join(sides)}"


def _noun(spec: Specification, lot: Facts) -> str:
    return "piece" if spec.callout.pass_fail or lot.readings != lot.n else "reading"


def _pieces_inside(spec: Specification, lot: Facts) -> str:
    noun = _noun(spec, lot)
    if spec.callout.pass_fail:
        conform, rest = f"the one {noun} passed" if lot.n == 1 else f"all {lot.n} {noun}s passed", "would fail"
    else:
        conform, rest = f"the one {noun} is" if lot.n == 1 else f"all {lot.n} {noun}s are", "is outside them"
        conform += " inside the limits"
    if lot.whole:
        return f"the whole lot was {'checked' if spec.callout.pass_fail else 'measured'}, and {conform}"
    share = 1 - (1 - spec.confidence) ** (1 / lot.n)
    if share > _WORTH_SAYING:
        shown = "this piece conforms" if lot.n == 1 else "these pieces conform"
        return f"{conform}: {shown}, and the sample is too small to say more of the lot"
    return f"{conform}, so at most {plain(100 * share, 3)}% of the lot {rest} ({percent(spec.confidence)} confidence)"


def _decided(spec: Specification, lot: Facts, outcomes: list[Outcome]) -> str:
    exact = spec.rule == "estimate" or (lot.whole and not lot.coarse)
    claims = " and ".join([f"{o.clause.label} {_value(o) if exact else _bound(o)}" for o in outcomes])
    limits = " and ".join([_limit(outcome.clause) for outcome in outcomes])
    return f"{claims} ({_basis(spec, lot)}); the {'limit is' if len(outcomes) == 1 else 'limits are'} {limits}"


def _basis(spec: Specification, lot: Facts) -> str:
    if lot.whole:
        return "the whole lot was measured"
    if spec.rule == "estimate":
        return "judged on the estimate alone, so the risk is shared"
    return f"{percent(spec.confidence)} confidence"


def _limit(clause: Clause) -> str:
    return ("±" if clause.has_sign else "") + limit_text(clause.limit)


def _value(outcome: Outcome) -> str:
    if not math.isfinite(outcome.estimate):
        return "has no finite value, as the readings show no spread"
    return f"is {against(outcome.estimate, outcome.clause.limit)}"


def _bound(outcome: Outcome) -> str:
    """What the bounds prove of a decided clause."""
    clause, accepted = outcome.clause, outcome.rank == ACCEPT
    if clause.has_sign:
        near, far = sorted((abs(outcome.lower), abs(outcome.upper)))
        if accepted:
            return f"is within ±{against(far, clause.limit)}"
        return f"is at least {against(near, clause.limit)} {_side(outcome.estimate)} target"
    if accepted == clause.limit_is_minimum:
        return f"is at least {against(outcome.lower, clause.limit)}"
    return f"is at most {against(outcome.upper, clause.limit)}"


def _side(offset: float) -> str:
    return "above" if offset > 0 else "below"


def _cause(lot: Facts, clause: Clause) -> str:
    """Only an inertia mixes offset and spread, so only it needs its cause named."""
    if (inertia := clause.inertia) is None:
        return ""
    offset = lot.mean - inertia.target
    if lot.sigma**2 > inertia.weight * offset**2:
        return ", and the main cause is spread"
    return f", and the main cause is a mean {plain(abs(offset), 3)} {_side(offset)} target"


def _margin(outcome: Outcome) -> float:
    """How far the estimate is inside the limit, as a share of the limit."""
    least, most = allowed(outcome.clause)
    return min(outcome.estimate - least, most - outcome.estimate) / outcome.clause.limit


def _in_doubt(spec: Specification, lot: Facts, outcome: Outcome) -> str:
    clause, passes = outcome.clause, _margin(outcome) >= 0
    if not math.isfinite(outcome.estimate):
        return f"{clause.label} {_value(outcome)}, and is not shown to meet the limit of {_limit(clause)}"
    # The bound to show is the one on the other side of the limit from the estimate.
    higher_is_worse = outcome.estimate > 0 if clause.has_sign else not clause.limit_is_minimum
    upward = passes == higher_is_worse
    bound = outcome.upper if upward else outcome.lower
    could = f"as {'high' if upward else 'low'} as {against(bound, clause.limit)}"
    return (
        f"{clause.label} is estimated at {against(outcome.estimate, clause.limit)}, "
        f"which {'meets' if passes else 'fails'} the limit of {_limit(clause)}, "
        f"but could be {could if math.isfinite(bound) else 'on either side of it'} ({_basis(spec, lot)})"
    )


def _advice(spec: Specification, lot: Facts) -> str:
    if lot.pieces_needed >= lot.lot_size > lot.n:
        return f"measuring the whole lot of {lot.lot_size:.0f} would decide it"
    if not math.isnan(lot.pieces_needed):
        return f"about {lot.pieces_needed:.0f} pieces in all would decide it"
    if lot.coarse:
        return "it takes a finer gauge to tell"
    if not method_for(spec).is_normal:
        return "more pieces may decide it"
    return "the lot is too near the edge for a sample to tell"


def _caveats(spec: Specification, lot: Facts) -> list[str]:
    if not spec.callout.terms or lot.out_of_limits or lot.waiting or (lot.n < 2 and not lot.whole):
        return []
    within = (term.statistic for term in spec.callout.terms if term.statistic in ("Cp", "Cpk"))
    caveats = [f"{statistic} is judged on the overall sigma" for statistic in within]
    if lot.coarse:
        caveats.append(f"the gauge's steps of {plain(lot.resolution, 6)} hide the spread")
    if lot.looks > 1 and not lot.whole:
        risk = percent(min(lot.looks * (1 - spec.confidence), 1))
        guarded = f", so the risk of accepting a bad lot is at most {risk}" if spec.rule == "guarded" else ""
        caveats.append(f"this is look {lot.looks} at the lot{guarded}")
    return caveats
