"""How often alarms and forecasts are right, on seeded lots of 30 under `I<=0.0064`: `python -m benchmarks.drift`.

The edges of the domains are worked out here by hand, and not taken from the package.
"""

import sys
from collections.abc import Iterator

import numpy as np

from spcaccept.drift.alarms import Onset, onsets_of
from spcaccept.drift.baseline import stages_of
from spcaccept.drift.forecast import outlook
from spcaccept.drift.points import Points
from spcaccept.drift.process import Process
from spcaccept.drift.room import Room
from spcaccept.spec.domain import Floats
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Specification
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import REJECT, judge_population

SPEC = Specification(parse_callout("0 <ST> I<=0.0064"))
WITHIN, BETWEEN, BASELINE = 0.002, 0.001, 25
EDGE = float(np.sqrt(0.0064**2 - WITHIN**2))
RATE = EDGE / 30


def series(
    offsets: Floats, runs: int, sigma: Floats | float = WITHIN, sizes: tuple[int, ...] = (30,), memory: float = 0
) -> Iterator[Points]:
    """Lots around these true offsets. `memory` is the correlation between one lot's own offset and the next's."""
    random = np.random.default_rng(len(offsets))
    for _ in range(runs):
        own = random.standard_normal(len(offsets))
        for lot in range(1, len(own) if memory else 0):
            own[lot] = memory * own[lot - 1] + np.sqrt(1 - memory**2) * own[lot]
        n = random.choice(sizes, len(offsets))
        pieces = random.standard_normal((len(n), max(*sizes, 2))) * np.reshape(sigma, (-1, 1))
        pieces = np.ma.array(pieces + (offsets + BETWEEN * own)[:, None], mask=np.arange(pieces.shape[1]) >= n[:, None])
        mean, s = pieces.mean(axis=1).filled(), pieces.std(axis=1, ddof=1).filled(np.nan)
        rejected = judge_population(Samples.of(n, mean, s), SPEC) == REJECT
        yield Points.of(n, mean, s, np.ma.ptp(pieces, axis=1).filled(), rejected=rejected)


def alarms(points: Points) -> list[Onset]:
    stages = stages_of(points, [np.arange(BASELINE)] if len(points) >= BASELINE else [])
    return onsets_of(Process.behind(points), stages, Room.of(SPEC.callout))


def after_baseline(offsets: Floats) -> Floats:
    return np.concatenate([np.zeros(BASELINE), offsets])


def ramp(lots: int) -> Floats:
    return np.linspace(RATE, RATE * lots, lots)


def false_alarms(runs: int, sizes: tuple[int, ...] = (30,), memory: float = 0) -> float:
    """The share of a stable supplier's next 100 lots that raise an alarm."""
    stable = series(np.zeros(BASELINE + 100), runs, sizes=sizes, memory=memory)
    return float(np.mean([len({alarm.at for alarm in alarms(points)}) for points in stable]) / 100)


def first_alarms(offsets: Floats, runs: int, sigma: Floats | float = WITHIN) -> tuple[Floats, Floats, Floats]:
    """For each run: the lot after the baseline, from 1, of its first alarm; of its first rejection; and its alarms."""
    rows = []
    for points in series(after_baseline(offsets), runs, sigma):
        lots = [alarm.at - BASELINE + 1 for alarm in alarms(points) if alarm.at >= BASELINE]
        failed = np.flatnonzero(points.rejected) - BASELINE + 1
        rows.append((min(lots, default=np.inf), min(failed, default=np.inf), len(lots)))
    first, failed, count = np.array(rows).T
    return first, failed, count


def forecasts(
    offsets: Floats, truth: float, runs: int, sigma: Floats | float = WITHIN, memory: float = 0
) -> tuple[float, float, float]:
    """The shares of all runs with a forecast, with bounds that hold `truth`, and with a lower bound beyond it."""
    found = [outlook(Process.behind(points), SPEC).lots for points in series(offsets, runs, sigma, memory=memory)]
    bounds = [lots[1:] for lots in found if lots is not None]
    held, late = sum(low <= truth <= high for low, high in bounds), sum(truth < low for low, _ in bounds)
    return len(bounds) / runs, held / runs, late / runs


def changed_by_later_lots(runs: int) -> int:
    """How many shortened series have other alarms than the whole series had by then."""
    story = after_baseline(np.r_[np.full(8, 0.004), np.zeros(7), ramp(30), ramp(10) - 0.003])
    changed = 0
    for points in series(story, runs, np.where(np.arange(len(story)) < 60, WITHIN, 0.003)):
        whole = [(a.at, a.since, a.kind, a.standing) for a in alarms(points)]
        for lots in range(1, len(points)):
            early = [(a.at, a.since, a.kind, a.standing) for a in alarms(points.take(slice(lots)))]
            changed += early != [alarm for alarm in whole if alarm[0] < lots]
    return changed


def main(runs: int) -> None:
    print(f"{runs} runs each\n\n| Stable supplier | Lots with an alarm |\n|---|---|")
    for name, rate in {
        "n = 30": false_alarms(runs),
        "n = 1, 5, 30 or 100 at random": false_alarms(runs, (1, 5, 30, 100)),
        "n = 1": false_alarms(runs, (1,)),
        "n = 30, successive lots correlated by 0.5": false_alarms(runs, memory=0.5),
    }.items():
        print(f"| {name} | {rate:.2%} |")

    print(
        "\n| Change | Median lot of the alarm | By lot 15 | Before a rejection | Alarms in 40 lots |\n"
        + "|---" * 5
        + "|"
    )
    wider = np.r_[np.full(BASELINE, WITHIN), np.full(40, 1.5 * WITHIN)]
    for name, (first, failed, count) in {
        "Ramp to the edge in 30 lots": first_alarms(ramp(40), runs),
        "Shift of 0.002": first_alarms(np.full(40, 0.002), runs),
        "Shift of 0.004": first_alarms(np.full(40, 0.004), runs),
        "Sigma up by half": first_alarms(np.zeros(40), runs, wider),
    }.items():
        shares = f"{np.mean(first <= 15):.1%} | {np.mean(first < failed):.1%}"
        print(f"| {name} | {np.median(first):.0f} | {shares} | {count.mean():.1f} |")

    print("\n| Series | Has a forecast | Bounds hold the exit | Exit before the lower bound |\n" + "|---" * 4 + "|")
    tooth = 3 * ramp(18) - 0.005
    left = [(EDGE - tooth[lots - 1]) / (3 * RATE) for lots in (2, 8)]
    for name, rates in {
        "Wear, at lot 15 of 30": forecasts(ramp(15), 15, runs),
        "Wear, at lot 20 of 30": forecasts(ramp(20), 10, runs),
        "Wear, at lot 25 of 30": forecasts(ramp(25), 5, runs),
        "25 stable lots, then wear, at lot 15": forecasts(after_baseline(ramp(15)), 15, runs),
        "25 stable lots, then wear, at lot 20": forecasts(after_baseline(ramp(20)), 10, runs),
        "25 stable lots, then wear to the edge in 120, at lot 90": forecasts(after_baseline(ramp(90) / 4), 30, runs),
        "25 stable lots, then wear that grows as a square, at lot 24": forecasts(
            after_baseline(ramp(24) ** 2 / EDGE), 6, runs
        ),
        "Sawtooth of 18 lots, 2 lots after a reset": forecasts(np.r_[tooth, tooth, tooth[:2]], left[0], runs),
        "Sawtooth of 18 lots, 8 lots after a reset": forecasts(np.r_[tooth, tooth, tooth[:8]], left[1], runs),
        "Sigma rising to the edge in 44 lots, at lot 30": forecasts(
            np.zeros(30), 14, runs, WITHIN + 1e-4 * np.arange(1, 31)
        ),
    }.items():
        print(f"| {name} | " + " | ".join(f"{rate:.1%}" for rate in rates) + " |")
    for name, rates in {
        "Stable, 25 lots": forecasts(np.zeros(25), np.inf, runs),
        "Stable, 100 lots": forecasts(np.zeros(100), np.inf, runs),
        "Stable, 100 lots correlated by 0.5": forecasts(np.zeros(100), np.inf, runs, memory=0.5),
        "15 lots after a shift of 0.003": forecasts(after_baseline(np.full(15, 0.003)), np.inf, runs),
    }.items():
        print(f"| {name} | {rates[0]:.1%} | | |")
    few = max(runs // 20, 1)
    print(f"\n{few} series of 80 lots, cut at every lot: {changed_by_later_lots(few)} had other alarms")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
