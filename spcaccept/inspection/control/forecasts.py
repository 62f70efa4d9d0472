"""A series' forecast as a result, with dates."""

import math

import numpy as np

from spcaccept.drift.correction import move_for
from spcaccept.drift.forecast import Outlook, Three, outlook
from spcaccept.inspection.control import sentences
from spcaccept.inspection.control.charts import values_of
from spcaccept.inspection.control.series import Series
from spcaccept.inspection.model.drift_results import Ahead, Correction, Dates, Forecast
from spcaccept.inspection.model.lot_results import Bounds

_FEWEST = 3
# The pace of lots is that of the newest so many.
_PACE = 20


def forecast_of(series: Series) -> Forecast:
    if len(series) < _FEWEST:
        return Forecast(message=f"A forecast takes at least {_FEWEST} lots.")
    if len(series) in series.process.recorded:
        return Forecast(
            message="The tool was changed or adjusted after the newest lot, so the forecast waits for the next."
        )
    seen, callout = outlook(series.process, series.spec), series.spec.callout
    dates = None if seen.lots is None else _dates(series, seen.lots)
    move = move_for(series.process, seen, series.spec)
    correction = None
    if advice := sentences.correction_text(series, seen, move):
        figures = values_of(np.array([move.aim - seen.mean, move.aim, move.lots] if move else [np.nan] * 3))
        correction = Correction(figures[0], figures[1], figures[2] if move and move.enough else None, advice)
    return Forecast(
        message=sentences.forecast_text(series, seen, dates.estimate if dates else None),
        mean=float(seen.mean),
        sigma=float(seen.sigma),
        inside=seen.inside if callout.judges else None,
        since=series.lots["lot"][seen.since],
        slope_per_lot=_bounds(seen.slope),
        sigma_slope_per_lot=seen.sigma_slope or None,
        lots_to_limit=_bounds(seen.lots),
        date_of_limit=dates,
        limited_by=seen.limited_by,
        lots_to_undecided=None if seen.doubt is None else float(seen.doubt),
        correction=correction,
        ahead=_ahead(seen, len(series)) if seen.trend or seen.sigma_slope else None,
    )


def _bounds(three: Three | None) -> Bounds | None:
    return None if three is None else Bounds(*values_of(np.array(three)))


def _dates(series: Series, lots: Three) -> Dates | None:
    """At the recent pace: of the lots' own times, or without those, of their arrival if that was lot by lot."""
    times = series.lots["time"][-_PACE:]
    if np.isnat(times).all():
        times = np.array([time[:19] for time in series.lots["received_at"][-_PACE:]], dtype="datetime64[s]")
        if len(set(times)) <= len(times) / 2 or np.ptp(times) < np.timedelta64(1, "h"):
            return None
    first, last = np.flatnonzero(~np.isnat(times))[[0, -1]]
    span = (times[last] - times[first]) / np.timedelta64(1, "s")
    if not span > 0:
        return None
    seconds = (np.array(lots) + len(times) - 1 - last) * span / (last - first)
    # A century on, a date says nothing.
    days = (str(times[last] + np.timedelta64(int(s), "s"))[:10] if s < 3e9 else None for s in seconds.tolist())
    return Dates(*days)


def _ahead(seen: Outlook, lots_so_far: int) -> Ahead:
    """To a little past the exit, but no further ahead than the series reaches back."""
    reach = min(1.25 * seen.lots[0] + 2 if seen.lots else 10, max(lots_so_far, 10))
    lots = np.linspace(0, math.ceil(reach), 13)
    means, sigmas = zip(*(seen.paths.after(step) for step in lots.tolist()), strict=True)
    lower, upper = np.quantile(means, [0.05, 0.95], axis=1)
    return Ahead(*map(values_of, (lots, seen.mean + seen.trend * lots, lower, upper, np.median(sigmas, axis=1))))
