"""Commands that serve the dashboard."""

from pathlib import Path
from typing import Any

import click

from spcaccept.cli import options

_DEMO_DATABASE = "spcaccept-demo.db"
_port = click.option(
    "--port", type=click.IntRange(1, 65535), default=8501, show_default=True, help="The port to listen on."
)
_no_browser = click.option("--no-browser", is_flag=True, help="Do not open a browser.")


@click.command()
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on. Any other needs --sign-in or --read-only.",
)
@_port
@click.option("--read-only", is_flag=True, help="Never write to the database, not even to upgrade it.")
@click.option(
    "--sign-in",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A TOML file with an OIDC provider, and the viewers, inspectors and engineers.",
)
@click.option("--allow-host", metavar="NAME", multiple=True, help="Another name that browsers reach it by. Repeatable.")
@_no_browser
@options.db
def dashboard(db: str | None, **how: Any) -> None:
    """Serve the web pages.

    \b
    Example:
      spcaccept dashboard --db plant.db --port 8600
    """
    from spcaccept.cli.server import serve

    serve(db, **how)


@click.command()
@click.option("--no-dashboard", is_flag=True, help="Load the plant and stop.")
@_port
@_no_browser
@click.option("--db", metavar="PATH_OR_URL", default=_DEMO_DATABASE, show_default=True, help="Where to load it.")
@options.as_json
def demo(db: str, no_dashboard: bool, as_json: bool, **how: Any) -> None:
    """Load a synthetic plant into its own database and serve the dashboard. Safe to run twice.

    \b
    Example:
      spcaccept demo
    """
    from spcaccept.cli import output, terminal
    from spcaccept.inspection.database import Database
    from spcaccept.inspection.demo import load_demo

    database = Database(db)
    report = load_demo(database).judged
    if as_json:
        terminal.document(report.to_dict() | {"warnings": []})
    else:
        click.echo(f"The synthetic plant is in {database}. {output.tally(report)}")
    if not no_dashboard:
        from spcaccept.cli.server import serve

        serve(db, host="127.0.0.1", read_only=False, **how)
