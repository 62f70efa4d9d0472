"""The command that keeps importing a folder."""

import signal
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from spcaccept.cli import options
from spcaccept.errors import StoreError, counted

if TYPE_CHECKING:
    from spcaccept.inspection.watcher import News

_SECONDS = click.FloatRange(0, 10**7)


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--settle", type=_SECONDS, default=600, show_default=True, help="Close a lot after so many quiet seconds."
)
@click.option("--wait", type=_SECONDS, default=2, show_default=True, help="Take a file after so many still seconds.")
@click.option(
    "--interval", type=click.FloatRange(0.01, 3600), default=1, show_default=True, help="Seconds between looks."
)
@click.option("--once", is_flag=True, help="Take what is there, and stop.")
@options.append
@options.adopt_specs
@options.reading
@options.by
@options.db
@click.option("--json", "as_json", is_flag=True, help="Print a JSON document per line.")
def watch(db: str | None, interval: float, once: bool, as_json: bool, **how: Any) -> None:
    """Import each file that appears or grows in a folder, until stopped.

    Lots stay open while they fill. Files are left where they are, and a bad one is reported and passed over.

    \b
    Example:
      spcaccept watch gauge-drop --part SHAFT-10 --settle 300
    """
    from spcaccept.inspection.watcher import Watcher
    from spcaccept.store.engine import Store
    from spcaccept.store.location import Location

    watcher = Watcher(Store(Location.of(db)), **how)
    click.echo(f"Watching {watcher.folder} for {watcher.store.location}. Ctrl+C stops it.", err=True)
    # An import that is cut short leaves nothing behind, so stopping is safe at any moment.
    usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        while True:
            for news in watcher.poll():
                if once and news.kind == "waiting":
                    raise StoreError(news.message, code="database-unusable")
                _tell(news, as_json)
            if once and watcher.idle:
                return
            time.sleep(interval)
    except KeyboardInterrupt:
        return
    finally:
        signal.signal(signal.SIGTERM, usual)


def _tell(news: "News", as_json: bool) -> None:
    from spcaccept.cli import output, terminal
    from spcaccept.plain import to_plain

    report = news.imported.judged if news.imported else news.closed
    files = news.imported.files if news.imported else ()
    if as_json:
        lots = report.to_dict() if report else {"lots": [], "alarms": [], "warnings": []}
        terminal.document({"event": news.kind, "message": news.message, "files": to_plain(files), **lots})
    else:
        stored = f": stored {counted(sum(file.readings_stored for file in files), 'reading')}." if files else ""
        label = {"refused": "Refused ", "waiting": "Waiting, and trying again. "}.get(news.kind, "")
        click.echo(f"{time.strftime('%H:%M:%S')} {label}{news.message}{stored}", err=report is None)
        if report:
            output.changed(report)
    if report:
        terminal.warn(report.warnings)
