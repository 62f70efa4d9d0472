"""A characteristic's figures as text, the same in the terminal and on the page."""

from collections.abc import Iterable

from spcaccept.inspection.results import Bounds, CharacteristicResult, ClauseResult
from spcaccept.stats.capability import LABELS
from spcaccept.stats.digits import against, limit_text, mean_text, percent, plain
from spcaccept.stats.flags import MEANINGS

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
    if result.minimum is None or result.maximum is None:
        return "No readings."
    unit = f" {result.unit}" if result.unit else ""
    return (
        f"n = {result.n}, mean {mean_and_sigma(result)[0]}{unit}, "
        f"readings from {plain(result.minimum)} to {plain(result.maximum)}{unit}."
    )


def basis_line(result: CharacteristicResult) -> str:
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
    looks = f", since it was judged {result.looks} times" * (result.looks > 1)
    return f"By this rule a normal lot outside its domain passes at most {risk} of the time{looks}."


def flag_lines(result: CharacteristicResult) -> list[str]:
    return [f"{flag}: {MEANINGS.get(flag, '')}" for flag in result.flags]
