"""Follow one figure from lot to lot: cut it into runs at its jumps, and say where each is heading.

What is said of a lot rests on that lot and those before it, so later lots never change it.
"""

from collections.abc import Collection
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
import pandas as pd

from spcaccept.drift.fits import FEWEST_ON_A_RAMP, REACH, Line, fit
from spcaccept.drift.points import WILD
from spcaccept.spec.domain import Floats, Ints
from spcaccept.stats.samples import Bools

# Evidence is twice a log likelihood ratio, so about a χ².
TREND, _SURE = 6.0, 12.0
_STEP, _BREAK, _RESET = 12.0, 20.0, 14.0
# What a shape must explain, in variances, to pay for a knee or a slope that its rival lacks.
_PRICE = 4.0
# Earlier runs lend the noise at most so many degrees of freedom, since it may change.
_MEMORY = 50
# Lots are looked at a block at a time, and the blocks grow while no run ends.
_FIRST_BLOCK, _LARGEST_BLOCK = 64, 512


class _Break(NamedTuple):
    at: int  # The first lot that shows a new run.
    begins: int | None  # The lot that begins that run, or None if there is none.
    jumped: bool  # Whether it begins with a jump.


@dataclass(frozen=True)
class Track:
    """An entry per lot. `noise` is the sigma of a lot of weight 1 about its run, and has `df` degrees of freedom.

    `slope` is 0 without a trend, and the trend is `sure` if it is strong and no step would do as well. `since` is
    the first lot of the trend, or of the present level, which rests on lots of total weight `support`. Where a new
    run was found, `jump` is its size. `weight` is 0 for a stray lot.
    """

    start: Ints
    since: Ints
    level: Floats
    slope: Floats
    slope_error: Floats
    evidence: Floats
    support: Floats
    noise: Floats
    df: Floats
    jump: Floats
    weight: Floats
    sure: Bools

    def wear_before(self, start: int) -> float:
        """The slope of the run that ended at this lot, if its trend was beyond doubt."""
        return float(self.slope[start - 1]) if start and self.sure[start - 1] else 0.0


def recent_median(values: Floats, lots: int = 20) -> Floats:
    return pd.Series(values).rolling(lots, min_periods=1).median().to_numpy()


def _bends(y: Floats, weight: Floats) -> Floats:
    """Squared second differences, as variances of a lot of weight 1. A trend spoils none, and a jump only two."""
    share = 1 / np.where(weight > 0, weight, np.nan)
    found = np.diff(y, 2) ** 2 / (share[2:] + 4 * share[1:-1] + share[:-2])
    return np.asarray(np.r_[np.nan, np.nan, found][: len(y)])


def rough_variance(y: Floats, weight: Floats, share: float = 0.5, lots: int = 20) -> Floats:
    """From this quantile of the last so many bends."""
    quantile = pd.Series(_bends(y, weight)).rolling(lots, min_periods=1).quantile(share).to_numpy()
    return np.asarray(np.nan_to_num(quantile) / NormalDist().inv_cdf((1 + share) / 2) ** 2)


def follow(y: Floats, weight: Floats, least_variance: Floats, recorded: Collection[int] = ()) -> Track:
    """`recorded` lots begin a run whatever the figures say. A lot of weight 0 has no figure."""
    count = len(y)
    figures = ("level", "slope", "slope_error", "support", "noise", "df", "jump", "evidence")
    start_of, since, sure = np.zeros(count, dtype=np.intp), np.zeros(count, dtype=np.intp), np.zeros(count, dtype=bool)
    track = Track(start_of, since, weight=weight.copy(), sure=sure, **{name: np.zeros(count) for name in figures})
    # Unless the noise stays near the recent scatter, a rise in that reads as a jump at every lot, and one wild
    # lot hides all jumps after it.
    rough, known = rough_variance(y, weight), np.arange(count) >= 8
    floor = np.maximum(least_variance, rough / 3 * known)
    band = np.array([floor, np.where(known, WILD**2 * np.maximum(rough, floor), np.inf)])
    y = np.where(weight > 0, y, 0)
    start = at = 0
    earlier, block = (0.0, 0.0), _FIRST_BLOCK
    while at < count:
        stop = min([at + block, count, *(lot for lot in recorded if lot > at)])
        view = _View(y, track.weight, band, start, at, stop, earlier)
        at, begins, jumped = view.first_break()
        view.write(track, at)
        block = min(4 * block, _LARGEST_BLOCK) if begins is None else _FIRST_BLOCK
        if begins is not None:
            old, view = view, _View(y, track.weight, band, begins, at, at + 1, view.noise_before(begins))
            view.write(track, at + 1)
            track.jump[at] = track.level[at] - old.expected(begins, at) if jumped else 0
            at += 1
            if begins + 1 == at < count and at not in recorded and _came_back(y, track, at, old.expected(begins, at)):
                track.weight[begins] = 0
            else:
                start, earlier = begins, view.earlier
        if at in recorded:
            start, earlier = at, view.noise_before(at)
    return track


def _came_back(y: Floats, track: Track, at: int, expected: float) -> bool:
    """The lot after a jump is nearer the old run than the jump, and the jump was one stray lot."""
    miss = abs(y[at] - expected)
    return bool(miss < abs(y[at] - y[at - 1]) and miss * np.sqrt(track.weight[at]) < 4 * track.noise[at - 1])


class _View:
    """The run that begins at `start`, as it stood at each lot from `at` up to `stop`, and a little before."""

    def __init__(
        self, y: Floats, w: Floats, band: Floats, start: int, at: int, stop: int, earlier: tuple[float, float]
    ) -> None:
        self.start, self.at, self.first = start, at, max(start, at - REACH)
        self.origin = y[start + np.argmax(w[start:stop] > 0)]
        self.fits = fits = fit(y[start:stop] - self.origin, w[start:stop], self.first - start)
        self.earlier, self.band = earlier, band[:, self.first : stop]
        self.rows = rows = np.arange(stop - self.first)
        self.lots, scatter = fits.whole.lots[:, 0], fits.whole.scatter[:, 0]

        knee, self.step = fits.ramp_gain.argmax(axis=1), fits.step_gain.argmax(axis=1)
        line_gain, ramp_gain = fits.line.gain[:, 0], fits.ramp_gain[rows, knee]
        step_gain = fits.step_gain[rows, self.step]
        price = _PRICE * self._noise(scatter - np.maximum(line_gain, ramp_gain), self.lots - 2)[0]
        bent = ramp_gain - price > line_gain
        gain = np.where(bent, ramp_gain - price, line_gain)
        self.cost = scatter - gain
        self.residual = scatter - np.where(bent, ramp_gain, line_gain)
        self.variance, self.df = self._noise(self.residual, self.lots - 2)

        step_variance = self._noise(scatter - step_gain, self.lots - 2)[0]
        self.step_lead = _evidence(step_gain - price - gain, step_variance, self.df)
        self.step_evidence = _evidence(step_gain, step_variance, self.df)
        self.stepped = (self.step_evidence > _STEP) & (self.step_lead > _PRICE)
        self.evidence = np.where(self.stepped | (self.lots < 3), 0, _evidence(gain, self.variance, self.df))

        def chosen(name: str) -> Floats:
            return np.asarray(np.where(bent, getattr(fits.ramps, name)[rows, knee], getattr(fits.line, name)[:, 0]))

        trending = self.evidence > TREND
        self.sure = (self.evidence > _SURE) & (gain > step_gain) & (self.lots >= FEWEST_ON_A_RAMP)
        # A knee that is about to pass out of reach becomes the start of the run.
        self.aged = trending & bent & (knee >= REACH - 5)
        flat = np.where(self.stepped, fits.tail.mean[rows, self.step], fits.whole.mean[:, 0])
        self.level = self.origin + np.where(trending, chosen("now"), flat)
        self.slope, self.sxx = np.where(trending, chosen("slope"), 0), chosen("sxx")
        self.support = np.where(self.stepped, fits.tail.w[rows, self.step], fits.whole.w[:, 0])
        newest = self.first + rows
        self.since = np.select([trending & bent, self.stepped], [newest - knee, newest - self.step], start)

    def _noise(self, residual: Floats, df: Floats) -> tuple[Floats, Floats]:
        df = self.earlier[1] + np.maximum(df, 0)
        return np.clip((self.earlier[0] + np.maximum(residual, 0)) / np.maximum(df, 1), self.band[0], self.band[1]), df

    def first_break(self) -> _Break:
        """Where the run first ends, or the end of the view if it goes on."""
        fits = self.fits
        before = self.rows[:, None] - 1 - np.arange(REACH)
        possible = (before >= 0) & (fits.whole.lots > fits.tail.lots) & (np.diff(fits.tail.lots, prepend=0) > 0)
        before = np.maximum(before, 0)
        sloped = Line.through(fits.tail).gain - _PRICE * self.variance[:, None]
        tail_cost = fits.tail.scatter - np.where(fits.tail.lots >= FEWEST_ON_A_RAMP, np.maximum(sloped, 0), 0)
        lag = np.where(possible, self.cost[before] + tail_cost, np.inf).argmin(axis=1)
        last, tail_cost = before[self.rows, lag], tail_cost[self.rows, lag]
        variance, df = self._noise(self.residual[last] + tail_cost, self.lots - 3)
        evidence = _evidence(self.cost - self.cost[last] - tail_cost, variance, df) * possible[self.rows, lag]

        # Wear is expected to be taken back, so a jump against it needs less proof.
        moved = self.origin + fits.tail.mean[self.rows, lag] - self.level[last]
        against = self.sure[last] & (moved * self.slope[last] < 0)
        broke = evidence > np.where(against, _RESET, _BREAK)
        stepped = self.stepped & (self.step_evidence > _BREAK + _PRICE) & (self.step_lead > 2 * _PRICE)
        found = np.flatnonzero((broke | stepped | self.aged) & (self.first + self.rows >= self.at))
        if not len(found):
            return _Break(self.first + len(self.rows), None, jumped=False)
        row = int(found[0])
        at = self.first + row
        begins = at - int(lag[row]) if broke[row] else int(self.since[row])
        return _Break(at, begins, jumped=bool(broke[row] or stepped[row]))

    def write(self, track: Track, stop: int) -> None:
        lots, rows = slice(self.at, stop), slice(self.at - self.first, stop - self.first)
        track.start[lots] = self.start
        for name in ("since", "level", "slope", "evidence", "support", "df", "sure"):
            getattr(track, name)[lots] = getattr(self, name)[rows]
        track.noise[lots] = np.sqrt(self.variance[rows])
        track.slope_error[lots] = np.sqrt(self.variance[rows] / np.maximum(self.sxx[rows], 1e-9))

    def expected(self, begins: int, at: int) -> float:
        """Where the run would have been at lot `at`, had it not ended before `begins`."""
        row = begins - 1 - self.first
        return float(self.level[row] + self.slope[row] * (at - begins + 1))

    def noise_before(self, begins: int) -> tuple[float, float]:
        """The sum of squares and the degrees of freedom that the next run inherits."""
        row = begins - 1 - self.first
        df = self.earlier[1] + max(self.lots[row] - 2, 0)
        kept = min(_MEMORY / max(df, 1), 1)
        return min(self.earlier[0] + max(self.residual[row], 0), self.band[1, row] * max(df, 1)) * kept, df * kept


def _evidence(gain: Floats, variance: Floats, df: Floats) -> Floats:
    """Little where the noise is hardly known."""
    return np.asarray(df * np.log1p(np.maximum(gain, 0) / variance / np.maximum(df, 1)))
