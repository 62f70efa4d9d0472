"""A series' charts as results: the control charts, and each lot's own figures against its callout."""

import math
from collections.abc import Sequence

import numpy as np

from spcaccept.drift.baseline import Stage
from spcaccept.drift.charts import Lines, control_charts
from spcaccept.drift.options import ChartOptions
from spcaccept.drift.proportions import p_chart
from spcaccept.inspection.control.series import Series
from spcaccept.inspection.model.drift_results import Chart, Signal, Values
from spcaccept.spec.clause import InertiaLimit
from spcaccept.spec.domain import SLACK, Floats, Ints, inertia_limits
from spcaccept.spec.specification import Specification
from spcaccept.stats import bounds
from spcaccept.stats.capability import PARTS
from spcaccept.stats.samples import Samples


def values_of(numbers: Floats) -> Values:
    return tuple(number + 0.0 if math.isfinite(number) else None for number in numbers.tolist())


def charts_of(series: Series, stages: Sequence[Stage], options: ChartOptions) -> dict[str, Chart]:
    lines = control_charts(series.points, stages, options)
    lines |= {"inertia": _inertia(series), "offset": _offset(series), "sigma": _bounded(series, "sigma")}
    return {name: _chart(series, one) for name, one in lines.items()}


def p_chart_of(series: Series, baselines: Sequence[Ints]) -> Chart:
    return _chart(series, p_chart(series.lots["out_of_limits"], series.lots["n"], baselines))


def limited_inertia(spec: Specification | None) -> InertiaLimit | None:
    """The limit on the inertia that is stored with each lot: the first weighted one, else the first."""
    if spec is None:
        return None
    limits = inertia_limits(spec.callout)
    return next((limit for limit in limits if limit.weighted), limits[0] if limits else None)


def _bounded(series: Series, name: str) -> Lines:
    values, lower, upper = (series.lots[f"{name}_{part}"] for part in PARTS)
    none = np.full(len(series), np.nan)
    return Lines(values, none, none, none, lower=lower, upper=upper)


def _offset(series: Series) -> Lines:
    """From the target now in force, or the mean itself where there is none. Bounds are as each lot was judged."""
    points, judged = series.points, _bounded(series, "offset")
    anew = bounds.offset(Samples.of(points.n, points.mean, points.s, points.resolution), 0, series.spec.confidence)
    reach = np.where(np.isnan(judged.values), anew.upper - points.mean, series.lots["offset_upper"] - judged.values)
    values = points.mean - (series.spec.callout.target or 0.0)
    return Lines(values, judged.centers, judged.lcl, judged.ucl, lower=values - reach, upper=values + reach)


def _inertia(series: Series) -> Lines:
    """Each lot against the limit that it was judged by."""
    lots = series.lots
    clauses = {key: limited_inertia(series.catalogue.specs.get(key)) for key in set(lots["specification_id"].tolist())}
    limits = [clause.limit if (clause := clauses.get(key)) else np.nan for key in lots["specification_id"].tolist()]
    limit = np.array(limits) * lots["scale"]
    weighted = ~np.isnan(lots["weighted_inertia_estimate"])
    values, lower, upper = (np.where(weighted, lots[f"weighted_inertia_{p}"], lots[f"inertia_{p}"]) for p in PARTS)
    signals = {"beyond-limits": values > limit * (1 + SLACK)}
    return Lines(values, np.full(len(series), np.nan), 0 * limit, limit, signals, lower, upper)


def _chart(series: Series, lines: Lines) -> Chart:
    broken = [(at, rule) for rule, flags in lines.signals.items() for at in np.flatnonzero(flags).tolist()]
    centers = values_of(lines.centers)
    return Chart(
        center=next((center for center in reversed(centers) if center is not None), None),
        values=values_of(lines.values),
        centers=centers,
        lcl=values_of(lines.lcl),
        ucl=values_of(lines.ucl),
        signals=tuple(Signal(series.lots["lot"][at], rule) for at, rule in sorted(broken, key=lambda pair: pair[0])),
        lower=None if lines.lower is None else values_of(lines.lower),
        upper=None if lines.upper is None else values_of(lines.upper),
    )
