"""A callout together with how lots are judged against it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args

from spcaccept.errors import InputError
from spcaccept.spec.callout import Callout

Rule = Literal["guarded", "estimate"]
RULES: tuple[Rule, ...] = get_args(Rule)


@dataclass(frozen=True)
class Specification:
    """`sample_size` is the fewest readings that can accept a lot; `resolution` is the gauge's step."""

    callout: Callout
    unit: str | None = None
    rule: Rule = "guarded"
    confidence: float = 0.95
    sample_size: int | None = None
    resolution: float | None = None

    def __post_init__(self) -> None:
        if self.rule not in RULES:
            raise InputError(f"The rule {self.rule!r} is unknown; use guarded or estimate.", code="unknown-choice")
        if not 0.5 < self.confidence <= 0.9999:
            raise InputError(
                f"The confidence {self.confidence:g} is out of range; "
                "give a fraction above 0.5 and at most 0.9999, such as 0.95.",
                code="out-of-range",
            )
        if self.sample_size is not None and not (1 <= self.sample_size < 10**9 and self.sample_size % 1 == 0):
            raise InputError(
                f"The sample size {self.sample_size} is not usable; give a count such as 30.", code="out-of-range"
            )
        if self.resolution is not None and not 0 < self.resolution < math.inf:
            raise InputError(
                f"The resolution {self.resolution:g} is not usable; give the gauge's step, such as 0.001.",
                code="out-of-range",
            )


@dataclass(frozen=True)
class Change:
    """A new callout for one characteristic of one part. Settings that it does not name carry over."""

    part: str
    characteristic: str
    callout: Callout
    settings: Mapping[str, Any] = field(default_factory=dict)

    def applied_to(self, earlier: Specification | None) -> Specification:
        return replace(earlier or Specification(self.callout), callout=self.callout, **self.settings)


@dataclass(frozen=True)
class Revision:
    """A stored specification. Those of one characteristic are numbered from 1."""

    id: int
    part: str
    characteristic: str
    number: int
    specification: Specification
    set_at: str
    set_by: str
    reason: str | None
