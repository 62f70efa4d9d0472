"""A characteristic's figures as text, the same in the terminal and on the page."""

from collections.abc import Iterable

from spcaccept.errors import counted, some
from spcaccept.inspection.model.lot_results import Bounds, CharacteristicResult, ClauseResult, LotResult
from spcaccept.inspection.model.report import Report
from spcaccept.stats.capability import LABELS
from spcaccept.stats.digits import against, limit_text, mean_text, percent, plain
from spcaccept.stats.flags import MEANINGS
from spcaccept.stats.verdict import Verdict
from spcaccept.text.holds import hold_line

_ESTIMATORS = {"moving-range": "moving range", "subgroups": "subgroups"}
_LENGTHS = ("offset", "sigma", "inertia", "weighted_inertia")
CLAUSE_HEADERS = ("Clause", "Limit", "Estimate", "Lower", "Upper", "Verdict")
STATISTIC_HEADERS = ("Statistic", "Estimate", "Lower", "Upper")


def _three(figures: Bounds | ClauseResult, limit: float | None = None) -> list[str]:
    values = (figures.estimate, figures.lower, figures.upper)
    return ["–" if v is None else plain(v, 3) if limit is None else against(v, limit) for v in values]


def clause_rows(clauses: Iterable[ClauseResult]) -> list[list[str]]:
    return [[c.clause, limit_text(c.limit), *_three(c, c.limit), c.verdict] for c in clauses]


def statistic_rows(result: CharacteristicResult) -> list[list[str]]:
    # A statistic that a clause limits shows the same digits as that clause.
    limits = {(c.estimate, c.lower, c.upper): c.limit for c in result.clauses}
    rows = []
    for name, figures in result.statistics.items():
        if figures is not None:
            note = result.unit if name in _LENGTHS else None
            if name in ("cp", "cpk"):
                note = _ESTIMATORS.get(result.within_estimator or "")
            limit = limits.get((figures.estimate, figures.lower, figures.upper))
            rows.append([LABELS[name] + (f" ({note})" if note else ""), *_three(figures, limit)])
    return rows


def mean_and_sigma(result: CharacteristicResult) -> tuple[str, str]:
    figures = result.statistics["sigma"]
    sigma = figures.estimate if figures else None
    return "–" if result.mean is None else mean_text(result.mean, sigma), "–" if sigma is None else plain(sigma, 3)


def sample_line(result: CharacteristicResult) -> str:
    if result.kind == "attribute" and result.n:
        return f"{counted(result.n, 'piece')} checked, and {result.out_of_limits or 'none'} failed."
    if result.minimum is None or result.maximum is None:
        return "No readings."
    repeats = f" (the means of {result.readings} readings)" if result.readings != result.n else ""
    unit = f" {result.unit}" if result.unit else ""
    return (
        f"n = {result.n}{repeats}, mean {mean_and_sigma(result)[0]}{unit}, "
        f"readings from {plain(result.minimum)} to {plain(result.maximum)}{unit}."
    )


def basis_line(result: CharacteristicResult) -> str:
    if result.kind == "attribute":
        if result.confidence is None:
            return "No specification."
        return (
            f"Revision {result.revision}: any failed piece rejects the lot."
            if result.revision
            else "Any failed piece rejects the lot."
        )
    if result.confidence is None:
        return "No specification; bounds are one-sided at 95%."
    revision = f"Revision {result.revision}, rule" if result.revision else "Rule"
    bounds = (
        "the whole lot was measured" if result.whole_lot else f"bounds are one-sided at {percent(result.confidence)}"
    )
    return f"{revision} {result.rule}; {bounds}."


def risk_line(result: CharacteristicResult) -> str:
    """Empty where nothing was estimated, or where the reason gives the risk."""
    if result.confidence is None or result.whole_lot or result.waiting or not result.clauses or not result.n:
        return ""
    if result.rule == "estimate":
        return "By this rule the risk is shared: a lot just outside its domain passes about half the time."
    risk = percent(min(max(result.looks, 1) * (1 - result.confidence), 1))
    looks = f", since it was judged {result.looks} times" if result.looks > 1 else ""
    return f"By this rule a normal lot outside its domain passes at most {risk} of the time{looks}."


def tally(report: Report) -> str:
    order, counts = (Verdict.ACCEPT, Verdict.UNDECIDED, Verdict.REJECT, Verdict.NO_SPEC), report.counts
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in order if counts[verdict])


def lot_reason(lot: LotResult, *, with_hold: bool = True) -> str:
    """Those of the characteristics that gave the lot its verdict, and its first open hold."""
    deciding = [c for c in lot.characteristics if c.verdict == lot.verdict]
    if not deciding:
        why = ""
    elif len(lot.characteristics) == 1:
        why = deciding[0].reason
    elif lot.verdict == Verdict.ACCEPT:
        why = f"{len(deciding)} of {len(lot.characteristics)} characteristics accepted."
        if len(deciding) < len(lot.characteristics):
            why += " The rest have no specification."
    else:
        why = " ".join(f"{c.name}: {c.reason}" for c in deciding[:2])
        if len(deciding) > 2:
            why += f" And {len(deciding) - 2} more."
    if holds := lot.open_holds:
        more = f" And {counted(len(holds) - 1, 'more hold')}." if len(holds) > 1 else ""
        on_hold = f"On hold: {hold_line(holds[0])}.{more}" if with_hold else "On hold."
        why = f"{why} {on_hold}" if lot.verdict == Verdict.REJECT else f"{on_hold} {why}".rstrip()
    flags = dict.fromkeys(flag for c in lot.characteristics for flag in c.flags)
    if flags:
        why += f" Flags: {', '.join(flags)}."
    return why


def named_reason(result: CharacteristicResult) -> str:
    """A reason's figures are in the characteristic's unit."""
    unit = f" ({result.unit})" if result.unit else ""
    return f"{result.name}{unit}: {result.reason}"


def next_step(lot: LotResult) -> str:
    """What the inspector should do now."""
    doubtful = [c for c in lot.characteristics if c.verdict == Verdict.UNDECIDED]
    if lot.disposition not in (None, "sort", "rework"):
        return "Nothing: it has its disposition."
    if lot.disposition:
        return (
            f"After the {lot.disposition}, measure a fresh sample as a new lot, and give this one a last disposition."
        )
    if lot.verdict == Verdict.ACCEPT:
        return "Release it."
    if lot.verdict == Verdict.REJECT:
        return "Hold it. Sort, rework, return or scrap it, or ask for a concession if Assemblies shows no harm."
    if lot.open_holds:
        return "Resolve its holds, or have an engineer clear them."
    if lot.verdict == Verdict.NO_SPEC:
        return "Give the part a specification with limits or clauses. The lot is then judged at once."
    if missing := [c.name or "" for c in doubtful if not c.n]:
        return f"Measure {some(missing)}."
    if lot.open:
        return "Finish measuring, then close the lot to have it judged."
    if all(c.pieces_needed for c in doubtful):
        more = (f"{max((c.pieces_needed or 0) - c.n, 1)} more for {c.name}" for c in doubtful)
        return f"Measure about {some(more)}, all in one go. Or give it a disposition now."
    return "It is too near the edge for a sample to tell. Measure every piece, or give it a disposition now."


def flag_lines(result: CharacteristicResult) -> list[str]:
    return [f"{flag}: {MEANINGS.get(flag, '')}" for flag in result.flags]
