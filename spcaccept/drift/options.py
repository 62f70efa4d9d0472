"""How the charts are drawn. None of this changes an alarm or a forecast."""

import math
from dataclasses import dataclass
from typing import Literal

from spcaccept.errors import InputError


@dataclass(frozen=True, kw_only=True)
class ChartOptions:
    """`rules` are Nelson's numbers, and the CUSUM's k and h are in sigmas.

    `center` and `sigma` replace the baseline's in the individuals, EWMA and CUSUM charts. `sigma` is that of one
    lot's mean; "within" takes it from the spread within lots, as xbar does.
    """

    rules: tuple[int, ...] = (1,)
    center: float | None = None
    sigma: float | Literal["within"] | None = None
    ewma_lambda: float = 0.2
    ewma_width: float = 3.0
    cusum_k: float = 0.5
    cusum_h: float = 5.0

    def __post_init__(self) -> None:
        if not set(self.rules) <= set(range(1, 9)):
            raise InputError(
                f"Nelson's rules are numbered 1 to 8, so {list(self.rules)} cannot be used.", code="out-of-range"
            )
        if not 0 < self.ewma_lambda <= 1:
            raise InputError(
                f"The EWMA's lambda {self.ewma_lambda:g} is out of range; give above 0 and at most 1.",
                code="out-of-range",
            )
        if self.center is not None and not abs(self.center) < 1e100:
            raise InputError(f"The center {self.center:g} is not usable; give a number.", code="out-of-range")
        sizes = {"EWMA's width": self.ewma_width, "CUSUM's k": self.cusum_k, "CUSUM's h": self.cusum_h}
        for name, size in (sizes | {"sigma": 1 if self.sigma in (None, "within") else self.sigma}).items():
            if not isinstance(size, int | float) or not 0 < size < math.inf:
                raise InputError(f"The {name} {size!r} is not usable; give a number above 0.", code="out-of-range")
