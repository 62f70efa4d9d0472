"""What the caller gets back about a chain. None stands for undefined or infinite."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from spcaccept.chains.chain import Chain
from spcaccept.errors import Notice
from spcaccept.plain import to_plain

Span = tuple[float | None, float | None]


def tidy(value: float) -> float | None:
    """Without the last digits, which binary arithmetic makes up."""
    return float(f"{value:.13g}") + 0.0 if math.isfinite(value) else None


@dataclass(frozen=True, kw_only=True)
class DimensionResult:
    """The `_max` figures are the extents of the callout's domain. `sigma` is what its `model` expects."""

    callout: str | None
    target: float | None = None
    half_width: float | None = None
    inertia_max: float | None = None
    weight: float | None = None
    offset_max: float | None = None
    sigma_max: float | None = None
    model: str | None = None
    sigma: float | None = None
    fixed: bool
    changed: bool


@dataclass(frozen=True)
class Contribution:
    """A link's shares of the result's worst-case width and of its variance."""

    coefficient: float
    worst_case: float
    variance: float


@dataclass(frozen=True)
class Histogram:
    """There is one edge more than there are counts. The end bins also hold what lies beyond them."""

    edges: tuple[float, ...]
    counts: tuple[int, ...]


@dataclass(frozen=True)
class LotsResult:
    """The assembly's Cpk over lots drawn from their domains. `percentiles` has 0.1, 1, 5 and 50."""

    least: float | None
    share_below: float
    percentiles: Mapping[str, float | None]
    histogram: Histogram


@dataclass(frozen=True, kw_only=True)
class RequirementResult:
    """`margin` is by `method`. `guarantees`: no lots inside the callouts give less than `cpk`.

    `statistical` is the centre ± (`offset` + 3·cpk·`sigma`), by the links' models.
    """

    method: str
    method_guarantees: bool
    lower: float | None
    upper: float | None
    cpk: float | None
    inertia_max: float | None
    inertia: float | None
    mean: float | None
    offset: float | None
    sigma: float | None
    worst_case: Span
    statistical: Span
    margin: float | None
    met: bool
    guaranteed_cpk: float | None
    guarantees: bool
    guarantee: str
    contributions: Mapping[str, Contribution]
    advice: str
    scrap: float | None = None
    scrap_interval: Span | None = None
    histogram: Histogram | None = None
    lots: LotsResult | None = None


@dataclass(frozen=True)
class ChainResult:
    """`chain` has the callouts that the figures are for."""

    dimensions: Mapping[str, DimensionResult]
    requirements: Mapping[str, RequirementResult]
    warnings: tuple[Notice, ...]
    chain: Chain = field(repr=False)
    draws: int | None = None
    seed: int | None = None

    @property
    def met(self) -> bool:
        return all(requirement.met for requirement in self.requirements.values())

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, ready for JSON."""
        return dict(to_plain(self))
