"""Whole processes, timed side by side."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


# A function readies what the command needs, untimed, and then gives it.
Command = Sequence[str] | Callable[[], Sequence[str]]


def once(command: Command) -> Cost:
    """Wall time, and the peak resident memory. Exit codes 1 and 3 of `check` are verdicts."""
    command = command() if callable(command) else command
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        said = process.stderr.read() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)
    if (code := os.waitstatus_to_exitcode(status)) not in ((0, 1, 3) if "check" in command else (0,)):
        raise SystemExit(f"{' '.join(command)} exited with {code}:\n{said}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def side_by_side(commands: Mapping[str, Command], rounds: int = 5) -> dict[str, Cost]:
    """Medians. The commands take turns, so that a busy spell of the machine falls on all."""
    runs = [{name: once(command) for name, command in commands.items()} for _ in range(rounds)]
    return {
        name: Cost(*(statistics.median(getattr(run[name], key) for run in runs) for key in ("seconds", "megabytes")))
        for name in commands
    }


def tell(title: str, costs: Mapping[str, Cost]) -> None:
    """Each against the first."""
    print(title)
    base = next(iter(costs.values())).seconds
    for name, cost in costs.items():
        memory = f", {cost.megabytes:.0f} MB" * bool(cost.megabytes)
        print(f"  {name}: {cost.seconds:.2f} s ({cost.seconds / base:.2f}×){memory}", flush=True)
