"""When a figure leaves its baseline, and when it is back: one episode per change."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from spcaccept.drift.fits import FEWEST_ON_A_RAMP, REACH
from spcaccept.drift.runs import Track
from spcaccept.spec.domain import Floats

_LAMBDA = 0.2
_EWMA_SIGMA = float(np.sqrt(_LAMBDA / (2 - _LAMBDA)))
# The log likelihood ratio at which a figure is taken to be back.
_BACK = 7.0
# A third change within so many lots is scatter.
_CROWDED = 12


@dataclass
class Episode:
    """`shape` is step, ramp or scatter; or reset, for the other side of the baseline after wear is taken back.

    It was seen at lot `at`, began about lot `since` and was over by lot `until`. `level` and `slope` are as they
    were at `at`, and `before` is the level that it left, all in sigmas;
    for scatter, `level` is the factor by which the sigma has grown.
    """

    shape: str
    side: int
    at: int
    since: int
    level: float = 0.0
    slope: float = 0.0
    before: float = 0.0
    until: int | None = None


class Watch:
    """An individuals chart and an EWMA on `z`, the lots' distances from a baseline of `baseline_lots`, in sigmas.

    `restarts` maps a lot to the direction of the wear that was taken back just before it, or to 0.
    """

    def __init__(
        self, z: Floats, track: Track, baseline_lots: int, restarts: Mapping[int, int], *, sides: tuple[int, ...]
    ) -> None:
        self.z, self.track, self.restarts, self.sides = z, track, restarts, sides
        # A sigma from few lots may be too small. A moving range has about 0.62 degrees of freedom a lot.
        self.limit = float(special.stdtrit(max(0.62 * (baseline_lots - 1), 2), float(special.ndtr(3))))
        self.ewma_limit = _EWMA_SIGMA * max(3, 0.9 * self.limit)
        self.episodes: list[Episode] = []
        self.open: Episode | None = None
        self.scatter: Episode | None = None
        self.ewma = self.back = self.total = self.count = 0.0
        self.widen, self.fresh = 1.0, 0

    def over(self, lots: slice, watched_from: int) -> list[Episode]:
        """The baseline's own lots raise nothing, though a change may have begun among them."""
        self.fresh, stop = lots.start, lots.stop
        for at, z in enumerate(self.z[lots].tolist(), lots.start):
            if at in self.restarts:
                self._close(at)
                if wear := self.restarts[at]:
                    self._begin(Episode("reset", -wear, at, at))
            if z == z:
                self._take(at, z / self._widened(at), watched=at >= watched_from)
        if stop < len(self.z):
            for episode in filter(None, (self.open, self.scatter)):
                episode.until = stop
        return self.episodes

    def _take(self, at: int, z: float, *, watched: bool) -> None:
        # One wild lot must not hold the average out for long.
        self.ewma += _LAMBDA * (max(min(z, self.limit), -self.limit) - self.ewma)
        stray = self.open is not None and self.open.since == at - 1 and not self.track.weight[at - 1]
        if self.open is not None and (self._is_back(z * self.open.side) or stray):
            self._close(at)
            self.ewma = _LAMBDA * max(min(z, self.limit), -self.limit)
        beyond = z if abs(z) > self.limit else self.ewma if abs(self.ewma) > self.ewma_limit else 0
        side = (beyond > 0) - (beyond < 0)
        if side not in self.sides or not watched:
            # Where only a rise matters, a fall must not hide the next one.
            self.ewma = max(self.ewma, -_EWMA_SIGMA) if len(self.sides) == 1 else self.ewma
        elif self.open is None or self.open.side != side:
            self._signal(at, side)
        elif further := self._further(at, self.open):
            self.open.until = at
            self._begin(further)

    def _is_back(self, z: float) -> bool:
        level = max(self.total / (self.count + 1), 1)
        self.back = max(self.back + min(level * (level / 2 - z), _BACK / 2), 0)
        self.total, self.count = self.total + z, self.count + 1
        # Halfway back from far out is not back.
        return self.back >= _BACK and z < 2

    def _signal(self, at: int, side: int) -> None:
        first = self.fresh if self.open is None else self.open.at + 1
        if self.open is not None:
            self.open.until, self.open = at, None
        recent = [e for e in self.episodes[-2:] if e.shape == "step" and at - e.at <= _CROWDED]
        if len(recent) == 2 and len(self.sides) == 2 and self.scatter is None:
            self.widen = max(self._scatter(at + 1), 2)
            self.scatter = Episode("scatter", 1, at, recent[0].since, self.widen)
            self.episodes.append(self.scatter)
            self._close(at)
        else:
            # A stray lot, or a jump, in the baseline is not where this change began.
            first = min(max(first, at + 1 - REACH, int(self.track.start[at])), at)
            counted = np.r_[self.track.weight[first:at] > 0, True]
            self._begin(_located(np.where(counted, self.z[first : at + 1], np.nan), at, side))

    def _further(self, at: int, episode: Episode) -> Episode | None:
        """A second change, on top of one that the operator has been told of."""
        track, since = self.track, int(self.track.since[at])
        if since <= episode.at or self.scatter is not None:
            return None
        # A step from one steady level to another shows before it has cut the run.
        level_ground = episode.shape == "step" and not track.slope[since - 1 : at + 1].any()
        jump = track.jump[at] or (track.level[at] - track.level[since - 1]) * level_ground
        if abs(jump) > 2.5 * track.noise[at]:
            earlier, level = (float(np.nanmean(z)) for z in np.split(self.z[episode.at : at + 1], [since - episode.at]))
            # A step towards the baseline is news only if it ends far from there.
            if jump * episode.side > 0 or level * episode.side > 2 * self.limit:
                return Episode("step", episode.side, at, since, level, before=earlier)
        steady = episode.shape != "ramp" and track.slope[since - 1] == 0 and since > episode.at + FEWEST_ON_A_RAMP
        if steady and track.sure[at] and track.slope[at] * episode.side > 0:
            lots = np.flatnonzero(~np.isnan(self.z[since : at + 1]))
            slope, level = np.polyfit(lots - (at - since), self.z[since + lots], 1)
            return Episode("ramp", episode.side, at, since, float(level), float(slope))
        return None

    def _scatter(self, stop: int) -> float:
        return float(np.sqrt(np.mean(np.diff(self.z[max(stop - _CROWDED - 1, 0) : stop]) ** 2) / 2))

    def _widened(self, at: int) -> float:
        if self.scatter is not None:
            self.widen += 0.1 * (self._scatter(at) - self.widen)
            if self.widen < 1.3:
                self.scatter.until, self.scatter, self.widen = at, None, 1.0
        return self.widen

    def _begin(self, episode: Episode) -> None:
        self.episodes.append(episode)
        self.open, self.back = episode, 0.0
        self.total, self.count = abs(episode.level) / self.widen, float(episode.shape != "reset")

    def _close(self, at: int) -> None:
        if self.open is not None:
            self.open.until = at
        self.open, self.ewma, self.fresh = None, 0.0, at


def _located(z: Floats, at: int, side: int) -> Episode:
    """The step or ramp away from the centre that best explains these lots, the last of which is `at`."""
    recent = side * z[::-1]
    known, recent = ~np.isnan(recent), np.nan_to_num(recent)
    lots, total = np.cumsum(known), np.cumsum(recent)
    # Row k is a ramp that has risen for k + 1 lots.
    rises = np.maximum(np.arange(1, len(recent) + 1)[:, None] - np.arange(len(recent)), 0) * known
    slopes = rises @ recent / (rises**2).sum(axis=1)
    step_gain = np.maximum(total, 0) ** 2 / lots
    ramp_gain = np.maximum(slopes, 0) * (rises @ recent) * (lots > FEWEST_ON_A_RAMP)
    step, ramp = int(step_gain.argmax()), int(ramp_gain.argmax())
    if ramp_gain[ramp] > step_gain[step]:
        return Episode("ramp", side, at, at - ramp, side * slopes[ramp] * (ramp + 1), side * slopes[ramp])
    return Episode("step", side, at, at - step, side * total[step] / lots[step])
