"""What the caller gets back about series. None stands for undefined or infinite."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from spcaccept.errors import Notice
from spcaccept.inspection.model.lot_results import Alarm, Bounds, Signature
from spcaccept.plain import to_plain
from spcaccept.spec.specification import Specification
from spcaccept.stats.verdict import Verdict

Values = tuple[float | None, ...]

# The most urgent first.
STATUSES = {
    "outside": "The process is outside its domain",
    "rejected": "The newest lot is rejected, or several recent ones are",
    "leaving": "The process is about to leave its domain",
    "alarm": "A recent alarm is not acknowledged",
    "drifting": "There is a trend",
    "changed": "An acknowledged change is still there",
    "adjusted": "No lot has come since a tool change or adjustment",
    "learning": "Too few lots for control limits",
    "steady": "No change or trend shows at present",
}


def label(part: str, characteristic: str, supplier: str | None) -> str:
    """A series' name."""
    return f"{part} {characteristic}" + (f" from {supplier}" if supplier else "")


@dataclass(frozen=True)
class Signal:
    lot: str
    rule: str


@dataclass(frozen=True)
class Chart:
    """An entry per lot. `center` is the newest of `centers`.

    `lower` and `upper` are each lot's confidence bounds, or in the CUSUM its downward and upward sums.
    """

    center: float | None
    values: Values
    centers: Values
    lcl: Values
    ucl: Values
    signals: tuple[Signal, ...]
    lower: Values | None
    upper: Values | None


@dataclass(frozen=True)
class BaselineResult:
    """`signed` is None for the first lots of a series, which nobody chose."""

    first_lot: str
    last_lot: str
    lots: int
    signed: Signature | None


@dataclass(frozen=True)
class Reset:
    """`kind` is tool-change, adjustment, or detected. `first_lot` is None until a lot has followed it."""

    kind: str
    first_lot: str | None
    signed: Signature | None


@dataclass(frozen=True)
class Dates:
    estimate: str | None
    lower: str | None
    upper: str | None


@dataclass(frozen=True)
class Correction:
    """Move the mean `by` so much, to `aim`; the run should then last `lots`. Both are None for the spread alone."""

    by: float | None
    aim: float | None
    lots: float | None
    message: str


@dataclass(frozen=True)
class Ahead:
    """The forecast path, with one-sided 95% bounds on its mean, at so many `lots` after the newest."""

    lots: Values
    mean: Values
    lower: Values
    upper: Values
    sigma: Values


@dataclass(frozen=True, kw_only=True)
class Forecast:
    """Lots count from the newest, and bounds are one-sided at 95%. `mean` and `sigma` are the process's, now."""

    message: str
    mean: float | None = None
    sigma: float | None = None
    inside: bool | None = None
    since: str | None = None
    slope_per_lot: Bounds | None = None
    sigma_slope_per_lot: float | None = None
    lots_to_limit: Bounds | None = None
    date_of_limit: Dates | None = None
    limited_by: str | None = None
    lots_to_undecided: float | None = None
    correction: Correction | None = None
    ahead: Ahead | None = None


@dataclass(frozen=True, kw_only=True)
class SeriesResult:
    """One part, characteristic and supplier. `lots`, `measured_at`, `n` and `verdicts` have an entry per lot.

    `filling` has the open lots, which are not charted yet, and `recent` the mean and s of the last few.
    """

    part: str
    characteristic: str
    supplier: str | None
    status: str
    kind: str = "variable"  # Or attribute, which has only the chart `p`.
    callout: str | None
    unit: str | None
    target: float | None
    lower: float | None
    upper: float | None
    lots: tuple[str, ...]
    measured_at: tuple[str | None, ...]
    n: tuple[int, ...]
    verdicts: tuple[Verdict, ...]
    filling: Mapping[str, Verdict]
    recent: tuple[tuple[float, float], ...] = field(repr=False)
    baselines: tuple[BaselineResult, ...]
    resets: tuple[Reset, ...]
    charts: Mapping[str, Chart]
    alarms: tuple[Alarm, ...]
    forecast: Forecast
    specification: Specification = field(repr=False)


@dataclass(frozen=True)
class Drift:
    """Series, the most urgent first."""

    series: tuple[SeriesResult, ...]
    warnings: tuple[Notice, ...]

    def to_dict(self) -> dict[str, Any]:
        """The document that `--json` prints."""
        return {"series": to_plain(self.series), "warnings": to_plain(self.warnings)}
