"""How each supplier's lots of each part have done."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL
from spcaccept.inspection.model.lot_filter import LotFilter
from spcaccept.inspection.model.periods import times_of
from spcaccept.inspection.verdicts.findings import lot_verdicts
from spcaccept.spec import units
from spcaccept.spec.specification import Specification
from spcaccept.stats.advice import pieces_for
from spcaccept.stats.switching import level_after
from spcaccept.stats.verdict import Verdict
from spcaccept.store import audit_queries, queries
from spcaccept.store.engine import Transaction

# The next lot is expected to be like the last so many.
_RECENT = 5


@dataclass(frozen=True)
class Capability:
    """Of the characteristic whose `recent` median is lowest. `trend` is rising, falling or steady."""

    characteristic: str
    median: float
    recent: float
    trend: str | None
    lots: tuple[str, ...]
    values: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Scorecard:
    """`first_pass` is the share of the `judged` lots accepted at first presentation.

    `level` and `next_sample_size` rest on all lots up to the period's end. That size is None where recent lots are
    too near the edge, or outside, in `sample_size_for`; or where nothing asks for a size.
    """

    supplier: str | None
    part: str
    lots: int
    judged: int
    accepted_first: int
    rejected_first: int
    first_pass: float | None
    on_estimate: int
    concessions: int
    waiting: int
    readings: int
    out_of_limits: int
    cpi: Capability | None
    ppk: Capability | None
    next_sample_size: int | None
    sample_size_for: str | None
    level: str
    level_reason: str


def first_verdicts(judgings: pd.DataFrame) -> "pd.Series[str]":
    """By lot: the worst of its characteristics' first full samples. Corrections count until a further sample comes."""
    found: dict[tuple[int, str], str] = {}
    judged_at: dict[int, int] = {}
    full, settled = set(), set()
    for event, lot_id, name, n, verdict, waiting, kind in judgings.to_numpy().tolist():
        cell = (lot_id, name)
        if n == 0:
            full.discard(cell)
            settled.discard(cell)
            # The supplier could not know of a characteristic that was specified afterwards.
            if cell not in found and judged_at.get(lot_id, event) < event:
                continue
        elif cell in full and kind not in ("amend", "void"):
            settled.add(cell)
        if cell not in settled:
            found[cell] = verdict
            if n and not waiting and verdict != Verdict.NO_SPEC:
                full.add(cell)
                judged_at.setdefault(lot_id, event)
    return lot_verdicts(pd.DataFrame({"lot_id": [lot_id for lot_id, _ in found], "verdict": list(found.values())}))


def scorecards(tx: Transaction, which: LotFilter) -> list[Scorecard]:
    """Score each supplier and part that has such lots, the worst first. Lots that were voided do not count."""
    # The level of inspection rests on the lots before the period too.
    lots, period = replace(which, start=None).lots(tx), which.period
    lots = lots.assign(time=times_of(lots)).sort_values("time", kind="stable")
    judgings = audit_queries.judgings(tx, lots.index)
    lots = lots[lots.index.isin(judgings.drop_duplicates(CELL, keep="last").query("n > 0")["lot_id"])]
    first = first_verdicts(judgings).reindex(lots.index)
    first = first.mask((first == Verdict.ACCEPT) & lots["on_hold"], Verdict.UNDECIDED.value)
    first = first.mask((first == Verdict.NO_SPEC) | (first == Verdict.UNDECIDED) & lots["is_open"])
    lots = lots.assign(first=first, within=period.holds(lots["time"]), order=range(len(lots)))
    findings = queries.findings(tx, lots.index).join(lots[["supplier", "part", "lot", "within", "order"]], on="lot_id")
    by_source = dict(list(findings.query("n > 0").sort_values("order", kind="stable").groupby(["supplier", "part"])))
    catalogue = Catalogue.read(tx)
    cards = [
        _card(own, by_source.get(key, findings.iloc[:0]), catalogue)
        for key, own in lots.groupby(["supplier", "part"])
        if own["within"].any()
    ]
    levels = ("stop", "tightened", "normal", "reduced")
    return sorted(cards, key=lambda card: (levels.index(card.level), 1 if card.first_pass is None else card.first_pass))


def _card(every: pd.DataFrame, findings: pd.DataFrame, catalogue: Catalogue) -> Scorecard:
    lots, shown, part = every[every["within"]], findings[findings["within"]], every["part"].iloc[0]
    first, disposed = lots["first"].value_counts(), lots["disposition"].value_counts()
    hardest, size = _hardest(findings, part, catalogue)
    level, why = level_after(every["first"].dropna())
    return Scorecard(
        supplier=lots["supplier"].iloc[0] or None,
        part=part,
        lots=len(lots),
        judged=int(first.sum()),
        accepted_first=int(first.get("accept", 0)),
        rejected_first=int(first.get("reject", 0)),
        first_pass=float(first.get("accept", 0) / first.sum()) if first.sum() else None,
        on_estimate=int(disposed.get("on-estimate", 0)),
        concessions=int(disposed.get("concession", 0)),
        waiting=int(disposed.get("", 0)),
        readings=int(shown["n"].sum()),
        out_of_limits=int(shown["out_of_limits"].sum()),
        cpi=_capability(shown, "cpi_estimate"),
        ppk=_capability(shown, "ppk_estimate"),
        next_sample_size=size,
        sample_size_for=hardest,
        level=level,
        level_reason=why,
    )


def _hardest(findings: pd.DataFrame, part: str, catalogue: Catalogue) -> tuple[str | None, int | None]:
    """The first characteristic that takes the most pieces, and how many."""
    hardest, most = None, 0
    for name, own in findings.groupby("characteristic", sort=False):
        if (spec := catalogue.in_force(part, str(name))) and (spec.callout.terms or spec.sample_size):
            size = _sample_size(own.tail(_RECENT), spec, max(most, spec.sample_size or 0))
            if size is None:
                return str(name), None
            if size > most:
                hardest, most = str(name), size
    return hardest, most or None


def _sample_size(recent: pd.DataFrame, spec: Specification, at_least: int) -> int | None:
    """For a lot with their median sigma, and their median distance from the target."""
    if not spec.callout.terms:
        return at_least
    scale = units.scales(recent["unit"], spec.unit or "")
    means, target = recent["mean"] * scale, spec.callout.target
    sigmas = pd.Series(np.fmax(recent["s"], recent["resolution"] / 12**0.5)) * scale
    mean = means.median()
    if target is not None:
        mean = target + np.copysign((means - target).abs().median(), mean - target)
    return pieces_for(spec, float(mean), float(sigmas[recent["n"] > 1].median()), at_least)


def _capability(findings: pd.DataFrame, column: str) -> Capability | None:
    rows = findings.dropna(subset=column)
    if rows.empty:
        return None
    medians = rows.groupby("characteristic").tail(_RECENT).groupby("characteristic")[column].median()
    own, trend = rows[rows["characteristic"] == medians.idxmin()], None
    if len(own) >= 5:
        # Spearman's rank correlation with time, two-sided at 5%.
        ranks, df = own[column].rank().to_numpy(), len(own) - 2
        r = np.corrcoef(ranks, np.arange(len(own)))[0, 1] if np.ptp(ranks) else 0
        critical = special.stdtrit(df, 0.975)
        trend = "steady" if abs(r) < critical / np.sqrt(df + critical**2) else "rising" if r > 0 else "falling"
    return Capability(
        str(medians.idxmin()),
        float(own[column].median()),
        float(medians.min()),
        trend,
        tuple(own["lot"]),
        tuple(own[column]),
    )
