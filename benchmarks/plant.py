"""Synthetic files and databases of a plant's size."""

import sys
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from benchmarks.processes import once

CALLOUT = "10 ±0.021 <ST> I<=0.0071"
SPCACCEPT = (sys.executable, "-m", "spcaccept")
_PIECES = 50
# Readings to 0.0001; or with all 17 digits; or each with its serial and its own time.
Dress = Literal["plain", "unrounded", "timed"]


def write_lots(file: Path, parts: int, characteristics: int, lots: int, first: int = 0, dress: Dress = "plain") -> str:
    """Stable processes, 50 readings a lot. Their specifications go beside the file."""
    random, names = np.random.default_rng(first), [f"d{i}" for i in range(characteristics)]
    cells = pd.MultiIndex.from_product([[f"L{first + i}" for i in range(lots)], names], names=["lot", "characteristic"])
    with file.open("w", encoding="utf-8") as out:
        for part in range(parts):
            rows = cells.repeat(_PIECES).to_frame(index=False).assign(part=f"P{part}")
            rows["value"] = random.normal(10, 0.001, len(cells)).repeat(_PIECES) + random.normal(0, 0.003, len(rows))
            if dress == "timed":
                rows = rows.assign(
                    serial=rows.index % _PIECES + 1, date=pd.date_range("2025", periods=len(rows), freq="min")
                )
            (rows if dress == "unrounded" else rows.round({"value": 4})).to_csv(out, header=not part, index=False)
    specs = [(f"P{part}", name, CALLOUT) for part in range(parts) for name in names]
    pd.DataFrame(specs, columns=["part", "characteristic", "callout"]).to_csv(f"{file}.specs", index=False)
    return str(file)


def importing(file: str, database: str) -> list[str]:
    """The command that imports the file, into a database that now has only its specifications."""
    if "://" not in database:
        Path(database).unlink(missing_ok=True)
    once([*SPCACCEPT, "spec", "add", f"{file}.specs", "--db", database])
    return [*SPCACCEPT, "import", file, "--db", database]
