"""How often an assembly's or a blend's bounds miss the truth: `python -m benchmarks.assembly_risk`."""

import sys
from dataclasses import dataclass

import numpy as np

from spcaccept.chains.assembly import Stock, assembled
from spcaccept.chains.blending import mixture
from spcaccept.formats.plant.chain_file import read_chain
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import Specification
from spcaccept.stats.samples import Samples


@dataclass(frozen=True)
class Case:
    """True lots, an entry per link, in a requirement of ± 1."""

    n: tuple[int, ...]
    offset: tuple[float, ...]
    sigma: tuple[float, ...]
    alpha: tuple[float, ...]

    def samples(self, random: np.random.Generator) -> Samples:
        n, sigma = np.array(self.n), np.array(self.sigma)
        return Samples.of(
            n, random.normal(self.offset, sigma / np.sqrt(n)), sigma * np.sqrt(random.chisquare(n - 1) / (n - 1))
        )


CASES = {
    "Two like lots of 30, off centre": Case((30, 30), (0.3, -0.1), (0.1, 0.1), (1, -1)),
    "Offsets that cancel": Case((30, 30), (0.4, 0.4), (0.2, 0.1), (1, -1)),
    "5 pieces of the wider lot, 100 of the other": Case((5, 100), (0.2, 0), (0.2, 0.05), (1, -1)),
    "3 pieces each, one lot with next to no spread": Case((3, 3), (0.5, 0), (0.1, 0.001), (1, 2)),
    "Five uneven links, n = 5 to 50": Case(
        (5, 10, 20, 30, 50), (0.1, 0, -0.2, 0.1, 0), (0.05, 0.1, 0.02, 0.1, 0.2), (1, -1, -2, 0.5, 1)
    ),
    "Cpk near 0": Case((10, 10), (0.5, -0.45), (0.1, 0.1), (1, -1)),
}


def misses(case: Case, runs: int) -> tuple[float, float]:
    """The shares of runs whose lower bound is above the true Cpk, and whose upper bound is below it."""
    names, random = [f"x{i}" for i in range(len(case.n))], np.random.default_rng(1)
    requirement = {"terms": dict(zip(names, case.alpha, strict=True)), "limits": [-1, 1]}
    chain = read_chain({"dimensions": {name: {"nominal": 0} for name in names}, "requirements": {"y": requirement}})
    truth = (1 - abs(np.dot(case.alpha, case.offset))) / (3 * np.linalg.norm(np.multiply(case.alpha, case.sigma)))
    found = []
    for _ in range(runs):
        lots = case.samples(random)
        stock = Stock({name: lots.take(np.array([i])) for i, name in enumerate(names)}, {name: name for name in names})
        cpk = assembled(chain, chain.requirements["y"], stock, 0.95).cpk
        found.append((cpk.lower, cpk.upper) if cpk else (None, None))
    lower, upper = np.array(found, dtype=float).T
    return float(np.mean(~(lower <= truth))), float(np.mean(~(upper >= truth)))


def blend_misses(case: Case, runs: int) -> tuple[float, float]:
    """For equal shares: how often the upper bound is below the true sigma, and the lower bound above it."""
    spec, random = Specification(parse_callout("0 <ST> σ<=1")), np.random.default_rng(1)
    truth = np.sqrt(np.mean(np.square(case.sigma)) + np.var(case.offset))
    found = [mixture(case.samples(random), [1] * len(case.n), spec).clauses[0][1] for _ in range(runs)]
    return float(np.mean([one.upper < truth for one in found])), float(np.mean([one.lower > truth for one in found]))


def main(runs: int) -> None:
    print(
        f"{runs} runs each; % too favourable / % too harsh\n\n| Lots | Assembly's Cpk | Blend's sigma |\n|---|---|---|"
    )
    for name, case in CASES.items():
        print(
            f"| {name} | "
            + " | ".join(
                "{:.1f} / {:.1f}".format(*np.multiply(100, rate(case, runs))) for rate in (misses, blend_misses)
            )
            + " |"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5000)
