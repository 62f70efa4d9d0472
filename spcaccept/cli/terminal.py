"""Printing and writing. Users' text is never read as markup."""

import json
import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import click

from spcaccept.errors import InputError, Notice

# Rich is loaded where it is used, so that a command which prints only CSV or JSON does not wait for it.
if TYPE_CHECKING:
    from rich.console import Console

_PROGRESS_EVERY = 1.0
# Rich takes a millisecond for each row, so a longer table goes without its wrapping and colour.
_MOST_WRAPPED = 500
STYLES = {"accept": "bold blue", "undecided": "bold yellow", "reject": "bold red"}
_NUMBERS = re.compile(
    "n|Mean|Offset|Sigma|Limit|Estimate|Lower|Upper|Revision|Sample size|Lots|Centre|ppm|Accepted|Bytes|Concessions"
    "|On estimate|Value"
)


def _console() -> "Console":
    from rich.console import Console

    # In a pipe, a row stays on one line for grep.
    return Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 4000)


def warn(notices: Iterable[Notice]) -> None:
    for notice in notices:
        click.echo(f"Warning: {notice.message}", err=True)


def progress() -> Callable[[str], None]:
    """Says how far the work is, on stderr, at most once a second: so never, for a quick one."""
    last = time.monotonic()

    def tell(step: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _PROGRESS_EVERY:
            click.echo(f"{step}…", err=True)
            last = time.monotonic()

    return tell


def document(content: Mapping[str, Any]) -> None:
    click.echo(json.dumps(content, allow_nan=False))


def table(headers: Sequence[str], body: Sequence[Sequence[object]], indent: int = 0) -> None:
    """Columns that are empty throughout are left out."""
    from rich.padding import Padding
    from rich.table import Table
    from rich.text import Text

    shown = [i for i in range(len(headers)) if any(row[i] not in (None, "") for row in body)]
    if len(body) > _MOST_WRAPPED:
        columns = (_padded(headers[i], [row[i] for row in body]) for i in shown)
        click.echo("\n".join((" " * indent + "  ".join(row)).rstrip() for row in zip(*columns, strict=True)))
        return
    grid = Table(box=None, pad_edge=False)
    for i in shown:
        grid.add_column(headers[i], justify="right" if _NUMBERS.fullmatch(headers[i]) else "left", overflow="fold")
    for row in body:
        texts = {i: "" if row[i] is None else str(row[i]) for i in shown}
        grid.add_row(
            *(
                Text(text, STYLES.get(text, "") if headers[i] in ("Verdict", "Together") else "")
                for i, text in texts.items()
            )
        )
    console = _console()
    with console.capture() as captured:
        console.print(Padding(grid, (0, 0, 0, indent), expand=False))
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))


def _padded(header: str, cells: Sequence[object]) -> list[str]:
    from rich.cells import cell_len

    texts = [header, *("" if cell is None else " ".join(str(cell).splitlines()) for cell in cells)]
    sizes = list(map(cell_len, texts))
    widest, right = max(sizes), _NUMBERS.fullmatch(header)
    gaps = (" " * (widest - size) for size in sizes)
    return [gap + text if right else text + gap for text, gap in zip(texts, gaps, strict=True)]


def line(*pieces: str | tuple[str, str], indent: int = 0) -> None:
    """Text, or text and its style."""
    from rich.padding import Padding
    from rich.text import Text

    _console().print(Padding(Text.assemble(*pieces), (0, 0, 0, indent), expand=False))


@contextmanager
def writing(path: Path, *, make_folder: bool = False) -> Iterator[IO[bytes]]:
    """The file appears whole, or what was there stays."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        if make_folder:
            path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror}). Check the folder, its permissions and its disk.",
            code="cannot-write",
        ) from None
    finally:
        with suppress(OSError):
            partial.unlink()
