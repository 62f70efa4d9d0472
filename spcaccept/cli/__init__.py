"""The `spcaccept` command. Each command imports what it needs when it runs, so that help is quick."""

import errno
import gc
import io
import os
import sys
from itertools import chain
from typing import Any

import click

from spcaccept.cli import audit, chains, decisions, drift, lots, pages, plans, readings, records, specs, watch
from spcaccept.errors import SpcError, hide_passwords

BAD_INPUT = 2
# The commands as --help lists them.
_JOBS: dict[str, tuple[click.Command, ...]] = {
    "Start here": (pages.demo, pages.dashboard, readings.check),
    "Say what a part must be": (specs.spec, plans.plan, chains.chain),
    "Receive lots": (readings.import_, watch.watch, lots.close, readings.mappings),
    "Look at lots and decide": (
        lots.lots,
        lots.show,
        decisions.dispose,
        decisions.clear,
        decisions.amend,
        decisions.void,
    ),
    "Follow processes and suppliers": (drift.drift, drift.acknowledge, drift.record, drift.baseline, lots.suppliers),
    "Documents and audits": (records.report, records.export, audit.audit, audit.backup),
}


def _drop_output() -> None:
    """Or Python would fail on it once more as it ends, with an exit code of its own."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _Commands(click.Group):
    """Exit code 1 means a rejected lot, so no failure may leave by Python's or Click's default of 1."""

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        widest = max(map(len, self.commands))
        for job, commands in _JOBS.items():
            with formatter.section(job):
                room = formatter.width - widest - 6
                formatter.write_dl([(f"{one.name:{widest}}", one.get_short_help_str(room)) for one in commands])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except click.ClickException as error:
            # Click repeats stray arguments, and one may be a URL.
            raise click.UsageError(hide_passwords(error.format_message()), getattr(error, "ctx", None)) from None
        except click.exceptions.Exit:
            raise
        except SpcError as error:
            click.echo(f"Error: {hide_passwords(str(error))}", err=True)
        except KeyboardInterrupt:
            ctx.exit(130)
        except BrokenPipeError:
            _drop_output()
            ctx.exit(141)
        except Exception as error:
            if isinstance(error, OSError) and error.errno == errno.ENOSPC:
                _drop_output()
                click.echo("Error: the disk is full, so the output is incomplete. Free some space.", err=True)
                ctx.exit(BAD_INPUT)
            if os.environ.get("SPCACCEPT_DEBUG"):
                raise
            cause = hide_passwords(f"{type(error).__name__}: {error}")
            click.echo(
                f"Error: spcaccept failed unexpectedly ({cause}). Set SPCACCEPT_DEBUG=1 to see where.",
                err=True,
            )
        raise click.exceptions.Exit(BAD_INPUT)


@click.group(cls=_Commands, context_settings={"max_content_width": 100})
@click.version_option(package_name="spcaccept")
def cli() -> None:
    """Decide whether lots of parts are good, say how sure that is, and keep the record.

    \b
    Try it:  spcaccept demo
    """


for _command in chain.from_iterable(_JOBS.values()):
    cli.add_command(_command)


def main() -> None:
    # At its default the collector walks the libraries' objects again and again while they load.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        # A Windows code page has no δ.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        cli(prog_name="spcaccept")
    finally:
        # Or it walks them all once more on the way out.
        gc.freeze()
