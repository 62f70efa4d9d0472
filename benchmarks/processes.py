"""Whole processes, timed side by side."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def once(command: Sequence[str]) -> Cost:
    """Wall time, and the peak resident memory."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if code := os.waitstatus_to_exitcode(status):
        raise SystemExit(f"{' '.join(command)} exited with {code}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def side_by_side(commands: Mapping[str, Sequence[str]], rounds: int = 5) -> dict[str, Cost]:
    """Medians. The commands take turns, so that a busy spell of the machine falls on all."""
    runs = [{name: once(command) for name, command in commands.items()} for _ in range(rounds)]
    return {
        name: Cost(*(statistics.median(getattr(run[name], key) for run in runs) for key in ("seconds", "megabytes")))
        for name in commands
    }
