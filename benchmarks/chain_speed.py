"""Ten million draws of a ten-link chain, against NumPy only drawing them: `python -m benchmarks.chain_speed`."""

import sys
import tempfile
from pathlib import Path

import tomli_w

from benchmarks.processes import side_by_side, tell

# In blocks, as all at once would take 800 MB and longer.
NUMPY = """import numpy as np
random, block = np.random.default_rng(0), np.empty(10**5)
for _ in range(1000):
    random.standard_normal(out=block)
"""


def main() -> None:
    dimensions = {f"x{i}": {"callout": f"10 ±0.0{i + 10}"} for i in range(10)}
    gap = {"terms": {name: (-1) ** i for i, name in enumerate(dimensions)}, "limits": [-0.04, 0.04]}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "chain.toml")
        file.write_text(tomli_w.dumps({"dimensions": dimensions, "requirements": {"gap": gap}}), encoding="utf-8")
        ours = [sys.executable, "-m", "spcaccept", "chain", "simulate", str(file), "--draws", "10000000"]
        costs = side_by_side({"NumPy": [sys.executable, "-c", NUMPY], "chain simulate": ours})
    tell("Ten million draws of ten links", costs)


if __name__ == "__main__":
    main()
