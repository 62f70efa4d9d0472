"""How often lots on the very edge of their domain are accepted or rejected: `python -m benchmarks.risk`.

The edges are written out here from the papers' formulas, and not taken from the package.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spcaccept.spec.domain import Floats
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Rule, Specification
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import ACCEPT, REJECT, judge_population

# Sigma as a share of the largest that the domain allows.
SHARES = np.array([1e-5, 1e-3, 0.02, 0.1, 0.25, 0.45, 0.7, 0.9, 0.98, 1.0])


@dataclass(frozen=True)
class Domain:
    callout: str
    offset: Floats
    sigma: Floats
    corner: bool = False


def _ellipse(callout: str, inertia: float, weight: float) -> Domain:
    return Domain(callout, inertia * np.sqrt((1 - SHARES**2) / weight), inertia * SHARES)


DOMAINS = {
    "inertia": _ellipse("0 <ST> I<=1", 1, 1),
    "inertia with Cpi": _ellipse("0 <ST> I<=1 / Cpi>=1.33", 1 / 1.33, 1),
    "weighted inertia, w = 0.056": _ellipse("0 <ST> I(w=0.056)<=1", 1, 0.056),
    "weighted inertia, w = 4": _ellipse("0 <ST> I(w=4)<=1", 1, 4),
    "semi-quadratic": Domain(
        "0 <ST> δ<=4 / σ<=1", np.r_[np.full(10, 4.0), 0, 2, 3.5], np.r_[SHARES, 1, 1, 1], corner=True
    ),
    "Ppk, two limits": Domain("0 ±3.99 <ST> Ppk>=1.33", 3.99 * (1 - SHARES), SHARES),
    "Ppk, one limit": Domain("<=3.99 <ST> Ppk>=1.33", np.array([3.99 * (1 - 1e-5), 0]), np.array([1e-5, 1])),
    "Pp": Domain("0 ±3.99 <ST> Pp>=1.33", np.array([0.0, 1.0]), np.ones(2)),
    "maximal statistical": Domain(
        "0 <ST> SM(4, 6, δ<=1.125)", np.minimum(1.5 * (1 - SHARES), 1.125), SHARES, corner=True
    ),
}


def edge_rates(domain: Domain, n: int, draws: int, rule: Rule = "guarded") -> Floats:
    """A row per point of the edge, with the share of each verdict rank."""
    random = np.random.default_rng(n)
    spec = Specification(parse_callout(domain.callout), rule=rule)
    # Alternate sides of the target, where there are two.
    sides = 1 if domain.callout.startswith("<=") else (-1) ** np.arange(len(domain.offset))
    offset, sigma = (domain.offset * sides)[:, None], domain.sigma[:, None]
    shape = (len(sigma), draws)
    means = offset + sigma / np.sqrt(n) * random.standard_normal(shape)
    sigmas = sigma * np.sqrt(random.chisquare(n - 1, shape) / (n - 1))
    ranks = judge_population(Samples.of(n, means.ravel(), sigmas.ravel()), spec).reshape(shape)
    return np.array([np.bincount(row, minlength=4) / draws for row in ranks])


def _accepted(readings: Floats, callout: str, step: float = 0) -> float:
    lots = Samples.of(readings.shape[1], readings.mean(axis=1), readings.std(axis=1, ddof=1), step)
    return float(np.mean(judge_population(lots, Specification(parse_callout(callout))) == ACCEPT))


def rounded_rate(n: int, step: float, draws: int) -> float:
    """The highest acceptance on the edge of I<=1 when the gauge reads in steps of `step`."""
    random, edge = np.random.default_rng(n), DOMAINS["inertia"]
    rates = []
    for offset, sigma in zip(edge.offset, edge.sigma, strict=True):
        pieces = random.normal(offset, sigma, (draws, n))
        for origin in np.arange(4) / 4 * step:
            rates.append(_accepted(origin + step * np.round((pieces - origin) / step), edge.callout, step))
    return max(rates)


def _non_normal_rate(draw: Callable[[tuple[int, int]], Floats], n: int, draws: int) -> float:
    edge = DOMAINS["inertia"]
    points = zip(np.r_[edge.offset, -edge.offset], np.r_[edge.sigma, edge.sigma], strict=True)
    return max(_accepted(offset + sigma * draw((draws, n)), edge.callout) for offset, sigma in points)


def main() -> None:
    draws, sizes = 40_000, (3, 5, 10, 30, 100)
    print(f"Highest rate along the edge, in % accepted / % rejected; {draws} lots a point\n")
    print("| Domain | " + " | ".join(f"n = {n}" for n in sizes) + " |\n" + "|---" * (len(sizes) + 1) + "|")
    for name, domain in DOMAINS.items():
        worst = [100 * edge_rates(domain, n, draws).max(axis=0) for n in sizes]
        print(f"| {name} | " + " | ".join(f"{w[ACCEPT]:.1f} / {w[REJECT]:.1f}" for w in worst) + " |")

    random, shape = np.random.default_rng(0), 0.5
    mean, sigma = np.exp(shape**2 / 2), np.sqrt(np.expm1(shape**2) * np.exp(shape**2))
    others: dict[str, Callable[[int], float]] = {
        "inertia, gauge step 0.7, 1.5 or 3 × the limit": lambda n: max(
            rounded_rate(n, step, draws) for step in (0.7, 1.5, 3.0)
        ),
        "inertia, t(5) lots": lambda n: _non_normal_rate(lambda s: random.standard_t(5, s) * 0.6**0.5, n, draws),
        "inertia, lognormal lots (shape 0.5)": lambda n: _non_normal_rate(
            lambda s: (random.lognormal(0, shape, s) - mean) / sigma, n, draws
        ),
        "inertia, rule `estimate`": lambda n: float(
            edge_rates(DOMAINS["inertia"], n, draws, "estimate")[:, ACCEPT].max()
        ),
    }
    for name, rate in others.items():
        print(f"| {name} | " + " | ".join(f"{100 * rate(n):.1f}" for n in sizes) + " |")


if __name__ == "__main__":
    main()
