"""Control charts. In their arrays NaN is a gap: a lot of one reading has no range, and a short series no limits."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np

from spcaccept.drift.baseline import Stage
from spcaccept.drift.options import ChartOptions
from spcaccept.drift.points import Points
from spcaccept.drift.rules import broken_rules
from spcaccept.spec.domain import Floats
from spcaccept.stats.constants import c4, range_constants
from spcaccept.stats.samples import Bools


@dataclass(frozen=True)
class Lines:
    """`lower` is the CUSUM's downward sum. `signals` marks the lots that break each rule."""

    values: Floats
    centers: Floats
    lcl: Floats
    ucl: Floats
    signals: Mapping[str, Bools] = field(default_factory=dict)
    lower: Floats | None = None
    upper: Floats | None = None


def control_charts(points: Points, stages: Sequence[Stage], options: ChartOptions) -> dict[str, Lines]:
    """xbar, range, s, individuals, ewma and cusum. Sums and runs start afresh with each baseline."""
    parts = [_of_stage(points.take(stage.lots), stage, options) for stage in stages]
    parts = parts or [_of_stage(points, None, options)]
    return {name: _joined([part[name] for part in parts]) for name in parts[0]}


def _of_stage(points: Points, stage: Stage | None, options: ChartOptions) -> dict[str, Lines]:
    n = np.where(points.n > 1, points.n, np.nan)
    grand_mean = mean = within = by_range = by_s = np.nan
    sigma = np.full(len(points), np.nan)
    if stage is not None:
        usual = stage.baseline
        grand_mean, mean, within, sigma = usual.grand_mean, usual.mean, usual.within, usual.sigma_of_mean(points.n)
        by_range, by_s = usual.within_by_range_up_to(np.inf), usual.within_by_range_up_to(0)
    sampling = within / np.sqrt(points.n)
    if options.sigma is not None:
        sigma = sampling if options.sigma == "within" else np.full(len(points), options.sigma)
    center = mean if options.center is None else options.center
    sigma = _above_zero(sigma)
    d2, d3 = range_constants(n)
    return {
        "xbar": _shewhart(points.mean, grand_mean, _above_zero(sampling), options.rules),
        "range": _of_spread(points.range, d2 * by_range, d3 * by_range),
        "s": _of_spread(points.s, c4(n) * by_s, np.sqrt(np.maximum(1 - c4(n) ** 2, 0)) * by_s),
        "individuals": _shewhart(points.mean, center, sigma, options.rules),
        "ewma": _ewma(points.mean, center, sigma, options.ewma_lambda, options.ewma_width),
        "cusum": _cusum(points.mean, center, sigma, options.cusum_k, options.cusum_h),
    }


def _above_zero(sigma: Floats) -> Floats:
    return np.where(sigma > 0, sigma, np.nan)


def _shewhart(values: Floats, center: float, sigma: Floats, rules: Collection[int]) -> Lines:
    signals = broken_rules(values, (values - center) / sigma, rules)
    return Lines(values, np.full_like(values, center), center - 3 * sigma, center + 3 * sigma, signals)


def _of_spread(values: Floats, centers: Floats, sigma: Floats) -> Lines:
    """Ranges and sigmas are skewed, so the run rules do not hold for them."""
    lcl, ucl = np.maximum(centers - 3 * _above_zero(sigma), 0), centers + 3 * _above_zero(sigma)
    return Lines(values, centers, lcl, ucl, {"beyond-limits": (values < lcl) | (values > ucl)})


def _decayed(terms: Floats, keep: float) -> Floats:
    return np.array(list(accumulate(terms.tolist(), lambda total, term: keep * total + term)), dtype=float)


def _ewma(means: Floats, center: float, sigma: Floats, weight: float, width: float) -> Lines:
    """With exact limits, which open out from the first lot."""
    values = center + _decayed(weight * (means - center), 1 - weight)
    reach = width * np.sqrt(_decayed((weight * sigma) ** 2, (1 - weight) ** 2))
    signals = {"beyond-limits": np.abs(values - center) > reach}
    return Lines(values, np.full_like(values, center), center - reach, center + reach, signals)


def _cusum(means: Floats, center: float, sigma: Floats, k: float, h: float) -> Lines:
    """Tabular, in sigmas, so that lots of any size add up. The downward sum is negative."""
    walks = (np.cumsum(side * (means - center) / sigma - k) for side in (1, -1))
    up, down = (walk - np.minimum(np.minimum.accumulate(walk), 0) for walk in walks)
    zero = 0 * up
    return Lines(up, zero, zero - h, zero + h, {"beyond-limits": (up > h) | (down > h)}, lower=-down, upper=up)


def _joined(parts: Sequence[Lines]) -> Lines:
    arrays = {
        name: np.concatenate([getattr(part, name) for part in parts])
        for name, array in vars(parts[0]).items()
        if isinstance(array, np.ndarray)
    }
    signals = {rule: np.concatenate([part.signals[rule] for part in parts]) for rule in parts[0].signals}
    return Lines(**arrays, signals=signals)
