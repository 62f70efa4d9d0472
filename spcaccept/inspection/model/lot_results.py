"""What the caller gets back. None stands for undefined or infinite."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from spcaccept.spec.specification import Rule, Specification
from spcaccept.stats.verdict import Verdict


@dataclass(frozen=True)
class Bounds:
    """An estimate, and bounds that are each one-sided at the specification's confidence."""

    estimate: float | None
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class ClauseResult:
    clause: str
    limit: float
    estimate: float | None
    lower: float | None
    upper: float | None
    verdict: Verdict


@dataclass(frozen=True, kw_only=True)
class CharacteristicResult:
    """`waiting`: the lot is open, and the clauses are not judged yet. `looks`: how often they have been.

    `n` counts pieces, which may have more `readings`. Of the kind `attribute`, `out_of_limits` counts the failures.
    """

    name: str | None
    kind: Literal["variable", "attribute"] = "variable"
    callout: str | None = None
    unit: str | None
    target: float | None = None
    lower: float | None = None
    upper: float | None = None
    n: int
    readings: int = 0
    mean: float | None
    minimum: float | None
    maximum: float | None
    out_of_limits: int
    verdict: Verdict
    reason: str
    flags: tuple[str, ...]
    statistics: Mapping[str, Bounds | None]
    clauses: tuple[ClauseResult, ...]
    pieces_needed: int | None
    looks: int
    waiting: bool
    whole_lot: bool
    resolution: float | None
    within_estimator: str | None
    revision: int | None = None
    rule: Rule | None = None
    confidence: float | None = None
    sample_size: int | None = None
    method_version: int
    specification: Specification | None = field(default=None, repr=False)


@dataclass(frozen=True)
class PastVerdict:
    """One line of a lot's history. `event` is import, amend, void, close or judge; `event_number` is as in the log."""

    at: str
    by: str
    event: str
    file: str | None
    reason: str | None
    characteristic: str
    revision: int | None
    n: int
    verdict: Verdict
    event_number: int = 0
    lot_verdict: str | None = None


@dataclass(frozen=True)
class Disposition:
    """`verdict` is the lot's at the time. `state` is standing, superseded, or lapsed once the lot has changed."""

    kind: str
    at: str
    by: str
    reason: str | None
    verdict: Verdict
    state: str


@dataclass(frozen=True)
class SourceFile:
    """`void`: none of what it gave this lot counts."""

    name: str
    sha256: str
    size: int
    event: int
    at: str
    by: str
    void: bool


@dataclass(frozen=True)
class Signature:
    """Who put something on the record, when (UTC) and why."""

    at: str
    by: str
    reason: str | None


@dataclass(frozen=True)
class Hold:
    """Something in a lot's files that could not be judged. Until it is `cleared`, the lot cannot be accepted.

    A hold is cleared by an engineer, or by the event that takes its cause away. `name` is its characteristic's or
    column's, and `remedy` says how to resolve it.
    """

    id: int
    code: str
    message: str
    file: str
    where: str
    cleared: Signature | None
    name: str | None
    remedy: str


@dataclass(frozen=True, kw_only=True)
class LotResult:
    """`verdict` is computed; `disposition` is a person's decision, while it stands.

    `history`, `dispositions` and `sources` are None in a plain list of lots. `not_judged` names what the lot's files
    carry and nothing judged.
    """

    part: str | None
    lot: str
    supplier: str | None
    verdict: Verdict
    disposition: str | None = None
    open: bool
    lot_size: int | None
    measured_at: str | None
    received_at: str | None
    characteristics: tuple[CharacteristicResult, ...]
    history: tuple[PastVerdict, ...] | None
    dispositions: tuple[Disposition, ...] | None = None
    sources: tuple[SourceFile, ...] | None = None
    holds: tuple[Hold, ...] = ()
    not_judged: tuple[str, ...] = ()

    @property
    def open_holds(self) -> tuple[Hold, ...]:
        return tuple(hold for hold in self.holds if hold.cleared is None)


@dataclass(frozen=True, kw_only=True)
class Alarm:
    """A change seen at `lot` that began about `since`. `kind` is shift, trend, spread or limit.

    `standing` is what the callout said of it then: inside, leaving or outside. `active`: it is still going on.
    An alarm that is not on record, as against a trial baseline, has no `id`.
    """

    id: int | None
    part: str
    characteristic: str
    supplier: str | None
    lot: str
    since: str
    kind: str
    message: str
    standing: str | None
    tolerated: bool | None
    active: bool
    raised_at: str | None
    acknowledged: Signature | None
