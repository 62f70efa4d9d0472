"""The speeds in docs/speed.md: `python -m benchmarks.speed [PART...]`."""

import compileall
import statistics
import sys
import tempfile
import time
import uuid
from functools import partial
from itertools import count
from pathlib import Path

import click

import spcaccept
from benchmarks.plant import CALLOUT, SPCACCEPT, Dress, importing, write_lots
from benchmarks.processes import Cost, once, side_by_side, tell

_READ = "import sys, pandas; rows = pandas.read_csv(sys.argv[1]); "
_EACH = "for _, lot in rows.groupby('lot')['value']: peer.capability(lot.to_numpy(), lsl=9.979, usl=10.021, target=10)"
_SQLITE = "import sqlite3; rows.to_sql('rows', sqlite3.connect(sys.argv[2]), index=False)"
_POSTGRES = "import sqlalchemy; rows.to_sql('rows', sqlalchemy.create_engine(sys.argv[2]), index=False)"


def python(program: str, *arguments: str) -> list[str]:
    return [sys.executable, "-W", "ignore", "-c", program, *arguments]


def start(_folder: Path, rounds: int) -> None:
    tell("Start", side_by_side({"import pandas": python("import pandas"), "--help": [*SPCACCEPT, "--help"]}, rounds))


def check(folder: Path, rounds: int, peers: tuple[str, ...] = (), dress: Dress = "plain") -> None:
    file = write_lots(folder / "lots.csv", 1, 1, 10_000, dress=dress)
    commands = {
        "pandas": python(_READ + "rows.groupby('lot')['value'].agg(['mean', 'std'])", file),
        "check --csv": [*SPCACCEPT, "check", file, "--spec", CALLOUT, "--csv"],
        **{peer: python(f"{_READ}import {peer} as peer\n{_EACH}", file) for peer in peers},
    }
    tell(f"10,000 lots of 50, {dress}, judged", side_by_side(commands, rounds))


def other_files(folder: Path, rounds: int) -> None:
    check(folder, rounds, dress="unrounded")
    check(folder, rounds, dress="timed")


def sqlite(folder: Path, rounds: int) -> None:
    file, theirs = write_lots(folder / "lots.csv", 1, 1, 10_000), folder / "pandas.db"

    def pandas() -> list[str]:
        theirs.unlink(missing_ok=True)
        return python(_READ + _SQLITE, file, str(theirs))

    ours = partial(importing, file, str(folder / "lots.db"))
    tell("The same, into SQLite", side_by_side({"to_sql": pandas, "import": ours}, rounds))


def postgres(folder: Path, rounds: int) -> None:
    import psycopg

    from tests.postgres import Cluster

    file, cluster = write_lots(folder / "lots.csv", 1, 1, 10_000), Cluster()

    def empty() -> str:
        with psycopg.connect(cluster.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {(name := f'b{uuid.uuid4().hex}')}")
        return str(cluster.url(name))

    commands = {
        "to_sql": lambda: python(_READ + _POSTGRES, file, empty().replace(":", "+psycopg:", 1)),
        "import": lambda: importing(file, empty()),
    }
    try:
        tell("The same, into Postgres", side_by_side(commands, rounds))
    finally:
        cluster.remove()


def _plant(folder: Path, millions: int) -> list[str]:
    file = folder / f"{millions}.csv"
    if not file.exists():
        write_lots(file, 10 * millions, 5, 400)
    return importing(str(file), str(folder / f"{millions}.db"))


def _large(folder: Path) -> str:
    if not (folder / "10.db").exists():
        once(_plant(folder, 10))
    return str(folder / "10.db")


def scale(folder: Path, _rounds: int) -> None:
    commands = {f"{millions} million": partial(_plant, folder, millions) for millions in (1, 10)}
    tell("Readings imported, one run each", side_by_side(commands, 1))


def one_more(folder: Path, rounds: int) -> None:
    numbers, large = count(time.time_ns() // 10**6), _large(folder)

    def lot() -> str:
        return write_lots(folder / "one.csv", 1, 5, 1, next(numbers))

    commands = {
        "into an empty database": lambda: importing(lot(), str(folder / "empty.db")),
        "into 10 million readings": lambda: [*SPCACCEPT, "import", lot(), "--db", large],
    }
    tell("One lot of five characteristics", side_by_side(commands, rounds))


def whole_record(folder: Path, _rounds: int) -> None:
    (copy := folder / "copy.db").unlink(missing_ok=True)
    commands = (["drift"], ["suppliers"], ["audit", "verify"], ["backup", str(copy)])
    costs = {command[0]: once([*SPCACCEPT, *command, "--db", _large(folder)]) for command in commands}
    tell("All of 10 million readings, one run each", costs)


def pages(folder: Path, rounds: int) -> None:
    from tests.browser import DASHBOARD, chromium, serving, settled

    once([*SPCACCEPT, "demo", "--no-dashboard", "--db", str(folder / "demo.db")])
    with (
        serving(*DASHBOARD, "--db", folder / "demo.db") as small,
        serving(*DASHBOARD, "--db", _large(folder)) as large,
        chromium() as page,
    ):

        def seconds(address: str, path: str) -> float:
            page.goto("about:blank")
            began = time.perf_counter()
            page.goto(f"{address}/{path}")
            page.wait_for_selector(".js-plotly-plot" if path else ".tile", timeout=600_000)
            settled(page)
            return time.perf_counter() - began

        servers = {"the demo": small, "10 million readings": large}
        tell("Shop floor, first after a start", {name: Cost(seconds(at, ""), 0) for name, at in servers.items()})
        for path in ("", "lots", "drift"):
            runs = [{name: seconds(at, path) for name, at in servers.items()} for _ in range(rounds)]
            medians = {name: Cost(statistics.median(run[name] for run in runs), 0) for name in servers}
            tell(path.title() or "Shop floor", medians)


PARTS = {
    work.__name__: work for work in (start, check, other_files, sqlite, postgres, scale, one_more, pages, whole_record)
}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice([*PARTS, "peers"]))
@click.option("--rounds", default=5, show_default=True)
@click.option("--keep", type=click.Path(exists=True, path_type=Path), help="A folder in which to keep the data.")
def main(parts: tuple[str, ...], rounds: int, keep: Path | None) -> None:
    # As in an installed package.
    compileall.compile_dir(Path(spcaccept.__file__).parent, quiet=1)
    works = {**PARTS, "peers": partial(check, peers=("capstat_core", "shewhart"))}
    with tempfile.TemporaryDirectory() as scratch:
        for name in parts or works:
            works[name](keep or Path(scratch), rounds)


if __name__ == "__main__":
    main()
