"""Write the synthetic plant: `python sample_data/generate.py [FOLDER]`. Every name and number is made up."""

import csv
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import numpy as np

FIRST_DAY = date(2025, 10, 6)


@dataclass(frozen=True)
class Feature:
    """`process` gives the true mean and sigma in a given week; `wander` is the sigma between lots."""

    name: str
    callout: str
    decimals: int
    process: Callable[[int], tuple[float, float]]
    wander: float
    unit: str = "mm"


@dataclass(frozen=True)
class Part:
    name: str
    supplier: str
    prefix: str
    weeks: range
    n: int
    features: tuple[Feature, ...]


def worn(week: int) -> tuple[float, float]:
    """The diameter grows until the tool is changed, every 15 weeks."""
    return 9.991 + 0.00158 * (week % 15), 0.0013


def shifted(usual: float, wrong: float, sigma: float) -> Callable[[int], tuple[float, float]]:
    """A sudden shift in week 32, put right in week 42."""
    return lambda week: (wrong if 32 <= week < 42 else usual, sigma)


def loosening(week: int) -> tuple[float, float]:
    """The spread rises from week 26."""
    return 4.0, 0.0018 + 0.00013 * max(week - 26, 0)


PLANT = (
    # The stable supplier.
    Part("HOUSING-12", "Alder Castings", "H", range(0, 52, 2), 30, (
        Feature("bore", "10.03 ±0.021 <ST> I<=0.0071 / Cpi>=1.11", 4, lambda w: (10.03, 0.003), 0.0008),
        Feature("depth", "24 +0.01/-0.05", 3, lambda w: (23.98, 0.005), 0.001),
        Feature("flatness", "<=0.05 <ST> Ppk>=1.33", 3, lambda w: (0.02, 0.0035), 0.001),
    )),
    Part("SHAFT-10", "Birch Turning", "S", range(52), 30, (
        Feature("diameter", "10 ±0.0162 <ST> I(w=0.056)<=0.0032", 4, worn, 0.0002),
        Feature("length", "40 ±0.1 <ST> I<=0.033", 3, lambda w: (40.002, 0.015), 0.005),
    )),
    Part("SPACER-5", "Cedar Stamping", "P", range(0, 52, 2), 25, (
        Feature("thickness", "5 ±0.03 <ST> δ<=0.012 / σ<=0.005", 4, shifted(5.001, 5.0145, 0.003), 0.0012),
        Feature("width", "18 <ST> SM(3, 0.15, δ<=0.035)", 3, shifted(17.996, 18.034, 0.01), 0.004),
    )),
    Part("PIN-4", "Dogwood Grinding", "D", range(1, 52, 2), 40, (
        Feature("diameter", "3.988..4.012 <ST> Ppk>=1.33 / Pp>=1.5", 4, loosening, 0.0003),
        Feature("hardness", ">=580 <ST> Ppk>=1", 0, lambda w: (640, 11), 3, "HV"),
    )),
    # A second source of the spacer, whose samples are often too small to decide.
    Part("SPACER-5", "Alder Castings", "A", range(3, 52, 8), 5, (
        Feature("thickness", "", 4, lambda w: (4.996, 0.003), 0.001),
        Feature("width", "", 3, lambda w: (18.005, 0.009), 0.004),
    )),
)  # fmt: skip


# The shaft's partner. One lot is far too large, and does no harm on a shaft from a worn tool.
BUSH = Part("BUSH-10", "Elm Bearings", "B", range(37, 52, 2), 30, (
    Feature("bore", "10.03 ±0.024 <ST> I<=0.005", 4, lambda w: (10.0455 if w == 47 else 10.03, 0.002), 0.001),
))  # fmt: skip


def readings(part: Part, random: np.random.RandomState) -> Iterator[list[object]]:
    for week in part.weeks:
        day = FIRST_DAY + timedelta(weeks=week)
        lot = f"{part.prefix}{day:%y%m%d}"
        for feature in part.features:
            mean, sigma = feature.process(week)
            for serial, value in enumerate(random.normal(random.normal(mean, feature.wander), sigma, part.n), 1):
                text = f"{value:.{feature.decimals}f}"
                yield [part.name, part.supplier, lot, day, serial, feature.name, text, feature.unit]


def write(path: Path, header: str, rows: Sequence[Sequence[object]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(), *rows])


def main(folder: Path) -> None:
    # NumPy keeps this generator's stream the same in every release.
    random = np.random.RandomState(18391)
    specifications = [[p.name, f.name, f.callout, f.unit] for p in (*PLANT, BUSH) for f in p.features if f.callout]
    write(folder / "specifications.csv", "part characteristic callout unit", specifications)
    for part in (*PLANT, BUSH):
        name = f"synthetic-{part.supplier.split()[0]}-{part.name}.csv".lower()
        header = "part supplier lot measured_at serial characteristic value unit"
        write(
            folder / "readings" / name,
            header,
            list(readings(part, np.random.RandomState(10) if part is BUSH else random)),
        )
    one_lot = [["L7", f"{value:.4f}"] for value in random.normal(10.001, 0.004, 30)]
    write(folder / "lot.csv", "lot value", one_lot)
    pieces = [(1, "10.01", "OK"), (2, "10.00", "NG"), (3, "9.99", "OK")]
    write(folder / "visual.csv", "Part Lot Piece Bore Visual", [["BRACKET-3", "V1", *piece] for piece in pieces])


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
