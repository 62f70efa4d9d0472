"""What an operator is told: each onset once, and once more if a change that was tolerated is about to fail."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from spcaccept.drift.baseline import Stage, moving_sigma
from spcaccept.drift.onsets import Episode, Watch
from spcaccept.drift.process import Course, Process
from spcaccept.drift.room import Room
from spcaccept.spec.domain import Floats
from spcaccept.stats.samples import Bools

# The last warning comes this many lots before a lot one sigma ahead of the process would be outside.
LEAD = 4.0
# It is not repeated until the process has been clear of the edge for so many lots, or is reset.
_CALM = 8


@dataclass(frozen=True)
class Onset:
    """`kind` is shift, trend, spread or limit. `subject` is up or down for the mean, sigma, or scatter.

    It was seen at lot `at`, began about lot `since` and was over by lot `until`. `usual` is the baseline's figure,
    and `now` and `slope` the process's. `standing` is inside, leaving or outside, or None without a callout.
    A `last` warning comes from the nearness of the edge, and needs no baseline.
    """

    kind: str
    subject: str
    at: int
    since: int
    until: int | None
    now: float
    usual: float | None = None
    slope: float = 0.0
    standing: str | None = None
    lots_left: float = np.inf
    last: bool = False


def onsets_of(process: Process, stages: Sequence[Stage], room: Room, specified: int = 0) -> list[Onset]:
    """In order of their lots. The callout came at lot `specified`, so no last warning comes before it."""
    changes = [change for stage in stages for watch in (_of_mean, _of_spread) for change in watch(process, stage)]
    changes.sort(key=lambda change: change.at)
    if not room.clauses:
        return [change for change in changes if change.kind != "reset"]
    return list(_graded(process, changes, room, specified))


def _restarts(process: Process) -> dict[int, int]:
    starts = {lot: lot for lot in process.recorded} | process.resets()
    return {at: int(np.sign(process.mean.wear_before(start))) for at, start in starts.items()}


def _of_mean(process: Process, stage: Stage) -> Iterator[Onset]:
    points, usual = process.points, stage.baseline.typical
    sampling = np.nan_to_num(usual.within) ** 2 / points.n
    variance = np.maximum(usual.sigma_of_mean(points.n) ** 2, np.maximum(sampling, points.least_noise**2))
    # A wider spread makes means scatter more, which is no second change.
    sigma = np.sqrt(variance + np.where(sampling > 0, np.maximum(process.sigma**2 / points.n - sampling, 0), 0))
    watch = Watch(
        (points.mean - usual.mean) / sigma, process.mean, len(usual.points), _restarts(process), sides=(1, -1)
    )
    for e in watch.over(stage.lots, stage.watched_from):
        subject, track = "up" if (e.level - e.before or e.side) > 0 else "down", process.mean
        if e.shape == "scatter":
            yield _onset("spread", "scatter", e, e.level * sigma[e.at], sigma[e.at])
        elif e.shape != "reset" and not e.before and track.sure[e.at] and track.slope[e.at] * e.side > 0:
            e.since = int(track.since[e.at])
            yield _onset("trend", subject, e, track.level[e.at], usual.mean, track.slope[e.at])
        else:
            kind = {"step": "shift", "ramp": "trend", "reset": "reset"}[e.shape]
            scale = float(np.median(sigma[e.since : e.at + 1]))
            before = track.level[e.since - 1] if e.before else usual.mean
            now = track.level[e.at] if e.before else usual.mean + e.level * scale
            yield _onset(kind, subject, e, now, before, e.slope * scale)


def _of_spread(process: Process, stage: Stage) -> Iterator[Onset]:
    points, lots = process.points, stage.baseline.typical.points
    lots = lots.take(np.flatnonzero(lots.n > 1))
    if len(lots) < 2:
        return
    usual = float(np.average(lots.root, weights=1 / lots.root_variance))
    # Real lots differ in their sigma by more than sampling explains.
    extra = max(moving_sigma(lots.root / usual) ** 2 - lots.root_variance.mean(), 0)
    scale = np.sqrt(points.root_variance + extra)
    watch = Watch(
        (points.root / usual - 1) / scale, process.spread, len(lots), dict.fromkeys(process.recorded, 0), sides=(1,)
    )
    for e in watch.over(stage.lots, stage.watched_from):
        now = usual * (1 + e.level * np.nanmedian(scale[e.since : e.at + 1]))
        yield _onset("spread", "sigma", e, now**1.5, usual**1.5)


def _onset(kind: str, subject: str, episode: Episode, now: float, usual: float, slope: float = 0.0) -> Onset:
    return Onset(kind, subject, episode.at, episode.since, episode.until, float(now), float(usual), float(slope))


def _graded(process: Process, changes: Sequence[Onset], room: Room, specified: int) -> Iterator[Onset]:
    """The changes with what the callout says of each, and the last warnings between them."""
    course, count = process.course(), len(process.points)
    trending = (course.slope != 0) | (course.root_slope != 0)
    ahead = replace(course, mean=course.mean + np.sign(course.slope) * process.mean.noise)
    outside = ~room.holds(course.mean, process.sigma) | process.points.rejected
    leaving = trending & ahead.has_left(room, LEAD)
    changed = np.zeros(count, dtype=bool)
    for change in changes:
        changed[change.at : change.until] = True
    # A process may fail without any change, or by a jump before there is a baseline.
    lots = np.arange(count)
    known = (np.maximum(process.mean.since, process.spread.since) > 0) | (lots >= 4)
    failing = (~room.holds(course.mean, process.sigma) & known) | (process.points.rejected & (process.rejections() > 1))
    due = (leaving | (outside & (changed | trending)) | failing) & (lots >= specified)
    over = _ends(outside | (trending & ahead.has_left(room, 2 * LEAD)), sorted(_restarts(process)))

    def graded(change: Onset) -> Onset:
        at = change.at
        mean = change.now if change.subject in ("up", "down") else course.mean[at]
        sigma = change.now if change.subject == "sigma" else process.sigma[at]
        own = Course(*np.array([[mean], [course.slope[at]], [sigma ** (2 / 3)], [course.root_slope[at]]]))
        fits = room.holds(own.mean, np.array([sigma]))[0] and not process.points.rejected[at]
        standing = "outside" if not fits else "leaving" if leaving[at] else "inside"
        return replace(change, standing=standing, lots_left=own.lots_inside(room)[0] if trending[at] else np.inf)

    told: Onset | None = None
    quiet_until = 0
    waiting = [change for change in reversed(changes) if change.kind != "reset"]
    for at in sorted({*np.flatnonzero(due).tolist(), *(change.at for change in waiting)}):
        while waiting and waiting[-1].at == at:
            change = waiting.pop()
            # The charts may see a trend only after its last warning.
            since = (process.spread if change.subject == "sigma" else process.mean).since[at]
            if told and at < quiet_until and min(since, change.since) <= told.at and told.subject == change.subject:
                continue
            change = graded(change)
            if change.standing != "inside" and at >= specified:
                quiet_until = max(quiet_until, int(over[at]))
            yield change
        if due[at] and at >= quiet_until:
            quiet_until = int(over[at])
            heard = any(c.kind != "reset" and c.at <= at < (c.until or count) for c in changes)
            told = graded(_last_warning(process, course, room, at, quiet_until if quiet_until < count else None))
            yield replace(told, kind="limit" if heard else told.kind, last=True)


def _last_warning(process: Process, course: Course, room: Room, at: int, until: int | None) -> Onset:
    """Blames the spread where that alone is moving, or where no mean would do."""
    slope, since, mean = float(course.slope[at]), int(process.mean.since[at]), float(course.mean[at])
    if process.sigma[at] < room.min_sigma:
        # An alarm on the spread always means that it has risen.
        return Onset("limit", "up", at, int(process.spread.since[at]), until, mean)
    widened = course.root_slope[at] or process.spread.since[at] > since or np.isnan(room.span(process.sigma[[at]])[0])
    if widened and not slope and (course.root_slope[at] or process.spread.since[at]):
        return Onset("spread", "sigma", at, int(process.spread.since[at]), until, float(process.sigma[at]))
    before = float(process.mean.level[since - 1]) if since else None
    subject = "up" if (slope or mean - (mean if before is None else before)) >= 0 else "down"
    return Onset("trend" if slope else "shift" if since else "limit", subject, at, since, until, mean, before, slope)


def _ends(near: Bools, restarts: Sequence[int]) -> Floats:
    """For each lot, the next at which the process has been reset, or has long been clear of the edge."""
    count = len(near)
    clear = np.flatnonzero(np.convolve(near, np.ones(_CALM))[:count] == 0)
    ends = np.unique(np.r_[clear, restarts, count])
    return np.asarray(ends[np.searchsorted(ends, np.arange(count), side="right")])
