"""When the process will leave its room.

Bounds come from carrying each plausible path forward: a fixed set of draws from the posterior of the level, the
slope, the lot at which the trend began, and sigma. For a straight line and a known sigma they are Fieller's.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from spcaccept.drift.fits import Line, fit
from spcaccept.drift.process import Course, Process
from spcaccept.drift.room import Room
from spcaccept.drift.runs import TREND, Track
from spcaccept.spec.domain import Floats
from spcaccept.spec.specification import Specification
from spcaccept.stats.methods import require_normal

_DRAWS = 2000
_SHARES = (0.5, 0.05, 0.95)
# How far one tool's rate of wear is taken to differ from the last one's.
_TOOLS_DIFFER = 0.25
# On fewer lots than this, a step can pass for a sure trend.
_FEWEST_OF_WEAR = 7
Three = tuple[float, float, float]


@dataclass(frozen=True)
class Outlook:
    """Each Three is an estimate, and its lower and upper one-sided 95% bounds. Lots count from the newest.

    `lots` is None without a trend that leads out. `borrowed`: the slope draws on the run before the last reset.
    `sure`: the trend is no step in disguise. `paths` are the draws, and `doubt` is the lots until a usual
    sample is no longer accepted.
    """

    mean: float
    sigma: float
    since: int
    inside: bool
    sure: bool
    slope: Three | None
    trend: float
    sigma_slope: float
    borrowed: bool
    lots: Three | None
    limited_by: str | None
    doubt: float | None
    paths: Course


@cache
def _uniform() -> Floats:
    """Evenly spread draws, in pairs that mirror each other, so that a symmetric posterior gives its centre."""
    shuffled = np.random.RandomState(0).random_sample((5, _DRAWS // 2)).argsort(axis=1)
    half = (shuffled + 0.25) / (_DRAWS // 2)
    return np.asarray(np.hstack([half, 1 - half]))


@cache
def _student(df: int) -> Floats:
    grid = np.linspace(-3.7, 3.7, 75)
    return np.interp(special.ndtri(_uniform()), grid, special.stdtrit(df, special.ndtr(grid)))


def _three(draws: Floats) -> Three:
    estimate, lower, upper = np.quantile(draws, _SHARES, method="inverted_cdf").tolist()
    return estimate, lower, upper


def _errors(track: Track) -> Floats:
    return _student(int(np.clip(track.df[-1], 1, 200))) * float(track.noise[-1])


def _sloping(y: Floats, track: Track, rows: tuple[int, int], *, any_knee: bool) -> tuple[Floats, Floats]:
    """Draws of the present level and the slope of the newest run."""
    start = int(track.start[-1])
    w, origin = track.weight[start:], track.level[-1]
    fits = fit(np.where(w > 0, y[start:] - origin, 0), w, len(w) - 1)
    line = Line(*(np.r_[a[0], b[0]] for a, b in zip(vars(fits.line).values(), vars(fits.ramps).values(), strict=True)))
    which = np.zeros(_DRAWS, dtype=int)
    if any_knee:
        gain = np.r_[fits.line.gain[0], fits.ramp_gain[0]]
        # Beforehand, a trend is as likely to have run from the start as from any of the later lots together. A short
        # ramp fits over a wider range of slopes, which counts in its favour.
        ramps = np.isfinite(gain[1:]) / np.sqrt(np.maximum(line.sxx[1:], 1e-9))
        prior = np.r_[1, ramps / max(ramps.sum(), 1e-300)]
        df, variance = max(track.df[-1], 1), track.noise[-1] ** 2
        chance = np.cumsum(prior * (1 + (gain.max() - gain) / (df * variance)) ** (-(df + 1) / 2))
        which = np.searchsorted(chance, _uniform()[4] * chance[-1])
    errors = _errors(track)
    slope = line.slope[which] + errors[rows[0]] / np.sqrt(np.maximum(line.sxx[which], 1e-9))
    return origin + line.mean[which] + errors[rows[1]] / np.sqrt(w.sum()) - slope * line.middle[which], slope


def _level(track: Track, row: int) -> Floats:
    return np.asarray(track.level[-1] + _errors(track)[row] / np.sqrt(track.support[-1]))


def _like_last_run(process: Process) -> tuple[Floats, Floats] | None:
    """After a reset, draws that take the last run's rate of wear as a prior, unless the new lots contradict it."""
    track = process.mean
    start = int(track.start[-1])
    wear = track.wear_before(start)
    if not wear or (start not in process.recorded and start not in process.resets().values()):
        return None
    w = track.weight[start:]
    line = fit(process.points.mean[start:] - track.level[-1], w, len(w) - 1).line
    own, precision = line.slope.item(), max(line.sxx.item(), 0) / track.noise[-1] ** 2
    prior = 1 / (track.slope_error[start - 1] ** 2 + (_TOOLS_DIFFER * wear) ** 2)
    # The new lots must not be far from that rate, nor make no wear at all much the likelier.
    if (own - wear) ** 2 * precision * prior / (precision + prior) > 6 or precision * wear * (wear - 2 * own) > 6:
        return None
    errors = _errors(track)
    slope = (own * precision + wear * prior) / (precision + prior)
    slopes = slope + errors[0] / track.noise[-1] / np.sqrt(precision + prior)
    return track.level[-1] + line.mean.item() + errors[1] / np.sqrt(w.sum()) - slopes * line.middle.item(), slopes


def outlook(process: Process, spec: Specification) -> Outlook:
    """Where the process is now, and how many lots it has until it leaves the room that its callout gives it."""
    require_normal(spec, "a forecast")
    points, track, spread, room = process.points, process.mean, process.spread, Room.of(spec.callout)
    none = np.zeros(_DRAWS)
    borrowed = _like_last_run(process)
    trending = borrowed is not None or track.slope[-1] != 0
    means, slopes = borrowed or _sloping(points.mean, track, (0, 1), any_knee=trending)
    rising = spread.slope[-1] > 0 and spread.evidence[-1] > TREND + 2
    if rising:
        roots, rises = _sloping(points.root, spread, (2, 3), any_knee=True)
    elif spread.support[-1] > 0:
        roots, rises = _level(spread, 2), none
    else:
        df = max(track.df[-1], 1)
        doubt = 0 if process.within_lots[-1] else special.ndtri(_uniform()[2]) * np.sqrt(2 / (9 * df))
        roots, rises = process.sigma[-1] ** (2 / 3) * np.exp(doubt + none), none
    roots = roots * (process.sigma[-1] > 0)
    paths = Course(means if trending else _level(track, 1), slopes if trending else none, roots, np.maximum(rises, 0))
    middle = Course(*(np.median(draws, keepdims=True) for draws in vars(paths).values()))
    (mean,), (sigma,) = middle.after(0.0)

    inside = bool(room.holds(np.array([mean]), np.array([sigma]))[0])
    lots = limited_by = until_doubt = None
    if (trending or rising) and not inside:
        lots = 0.0, 0.0, 0.0
    elif (trending or rising) and math.isfinite(exit_ := middle.lots_inside(room)[0]):
        _, lower, upper = _three(paths.lots_inside(room))
        lots = exit_, min(lower, exit_), max(upper, exit_)
        limited_by = min(room.clauses, key=lambda clause: middle.lots_inside(Room((clause,)))[0]).text
        accepted = room.accepted(spec, usual_size(process), sigma) if trending and not rising else None
        if accepted is not None:
            until_doubt = min(max((accepted[int(middle.slope[0] > 0)] - mean) / middle.slope[0], 0), exit_)
    return Outlook(
        mean=mean,
        sigma=sigma,
        since=int(
            track.start[-1] if borrowed else track.since[-1] if trending else max(track.since[-1], spread.since[-1])
        ),
        inside=inside,
        sure=borrowed is not None or bool(track.sure[-1] and len(points) - track.since[-1] >= _FEWEST_OF_WEAR),
        slope=_three(slopes) if borrowed or (track.weight[track.start[-1] :] > 0).sum() > 2 else None,
        trend=float(middle.slope[0]),
        sigma_slope=float(middle.after(1.0)[1][0] - sigma),
        borrowed=borrowed is not None,
        lots=lots,
        limited_by=limited_by,
        doubt=until_doubt,
        paths=paths,
    )


def usual_size(process: Process) -> float:
    return float(np.median(process.points.n[-10:]).round())
