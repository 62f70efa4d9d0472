"""The `spcaccept` command. Each command imports what it needs when it runs, so that help is quick."""

import errno
import gc
import io
import os
import sys
from typing import Any

import click

from spcaccept.cli import audit, chains, decisions, drift, lots, pages, plans, readings, records, specs, watch
from spcaccept.errors import SpcError, hide_passwords

BAD_INPUT = 2


def _drop_output() -> None:
    """Or Python would fail on it once more as it ends, with an exit code of its own."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _Commands(click.Group):
    """Exit code 1 means a rejected lot, so no failure may leave by Python's or Click's default of 1."""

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


for _command in (
    readings.check,
    readings.import_,
    watch.watch,
    records.export,
    readings.mappings,
    specs.spec,
    lots.lots,
    lots.show,
    lots.close,
    decisions.dispose,
    decisions.amend,
    decisions.void,
    records.report,
    lots.suppliers,
    audit.audit,
    audit.backup,
    plans.plan,
    drift.drift,
    drift.acknowledge,
    drift.record,
    drift.baseline,
    chains.chain,
    pages.demo,
    pages.dashboard,
):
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
