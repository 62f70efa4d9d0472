"""Commands on tolerance chains."""

import functools
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from spcaccept.chains.errors import ChainError
from spcaccept.chains.options import HYPOTHESES, METHODS, OFFSETS, ChainOptions
from spcaccept.cli import assemblies, options
from spcaccept.errors import InputError, Notice
from spcaccept.messages import Message, Option

if TYPE_CHECKING:
    from spcaccept.chains.chain import Chain
    from spcaccept.chains.results import ChainResult
    from spcaccept.chains.simulation import Sink

_GUARANTEEING = ", ".join(name for name, guarantees in METHODS.items() if guarantees)
_file = click.argument("file")
_method = click.option(
    "--method",
    type=click.Choice(list(METHODS)),
    metavar="NAME",
    help=f"For requirements that name none. These guarantee the Cpk: {_GUARANTEEING}. These guarantee no Cpk: "
    f"{', '.join(name for name, guarantees in METHODS.items() if not guarantees)}.",
)
_draws = options.together(
    click.option("--draws", type=int, help="How many assemblies. Default: 1000000, or 500000 sets of lots."),
    click.option("--seed", default=0, show_default=True, help="The same seed gives the same draws."),
)
_saving = options.together(
    click.option("--save", is_flag=True, help="Store the new callouts as revisions of their specifications."),
    click.option("--reason", metavar="TEXT", help="Why they are saved. Default: the requirement and its method."),
    click.option("--rejudge", is_flag=True, help="Judge earlier lots by the saved callouts too."),
    options.by,
)


def _q(_context: click.Context, _option: click.Parameter, text: str) -> float:
    try:
        return math.sqrt(3) if text.lower() in ("√3", "sqrt3", "sqrt(3)") else float(text)
    except ValueError:
        raise click.BadParameter(f"{text!r}: give a number, or sqrt3.") from None


def _settings(command: options.Command) -> options.Command:
    """The methods' settings, handed to the command as one `settings`."""

    @functools.wraps(command)
    def bundled(**given: Any) -> Any:
        chosen = {field.name: given.pop(field.name) for field in fields(ChainOptions) if field.name in given}
        return command(settings=ChainOptions(**chosen), **given)

    usual: dict[str, Any] = {"show_default": True}
    return options.together(
        click.option(
            "--excursion", default=0.6, help="The offsets' share: semi-quadratic, weighted-inertial.", **usual
        ),
        click.option("--inflation", default=1.5, help="The factor of inflated.", **usual),
        click.option("--q", default="sqrt3", callback=_q, help="Half-width over sigma, for probabilistic.", **usual),
        click.option("--hypothesis", type=click.Choice(HYPOTHESES), default="random", help="For inertial.", **usual),
        click.option("--k", type=float, help="Offset over sigma, for k-sigma and m-of-n."),
        click.option("--m", type=int, help="How many links are off centre, for m-of-n."),
        click.option("--cpi", type=float, help="Write inertias so many times larger, with a clause Cpi>=."),
        click.option("--offsets", type=click.Choice(OFFSETS), default="add", help="Of semi-quadratic links.", **usual),
    )(bundled)


@click.group()
def chain() -> None:
    """Tolerance chains: derive callouts, and see what lots do to an assembly."""


for _command in (assemblies.assemble, assemblies.match, assemblies.blend):
    chain.add_command(_command)


@contextmanager
def _chain_in(file: str, db: str | None, *, allocating: bool = False) -> Iterator[tuple["Chain", list[Notice]]]:
    """A chain that is tied to nothing needs no database. An error in working on it names the file."""
    from spcaccept.formats.plant.chain_file import read_chain

    read = read_chain(file)
    try:
        if any(one.stored_as for one in read.used()):
            from spcaccept.inspection.database import Database

            yield Database(db).with_specs(read, allocating=allocating)
        else:
            yield read, []
    except ChainError as error:
        raise ChainError(f"{file}: " + error.wording, code=error.code) from None


def _finish(result: "ChainResult", notices: list[Notice], as_json: bool, db: str | None = None, **saving: Any) -> None:
    from spcaccept.cli import chain_output

    saved = None
    if saving.pop("save", False):
        from spcaccept.inspection.database import Database

        saved = Database(db, by=saving.pop("by")).save_callouts(result, **saving)
    elif saving.get("reason") or saving.get("rejudge"):
        raise click.UsageError("--reason and --rejudge need --save.")
    chain_output.show(replace(result, warnings=(*notices, *result.warnings)), saved, as_json=as_json)


@chain.command()
@_file
@_method
@_settings
@_saving
@options.db
@options.as_json
def allocate(file: str, settings: ChainOptions, db: str | None, **how: Any) -> None:
    """Give each dimension that is not fixed the widest callout that the requirements allow.

    \b
    Example:
      spcaccept chain allocate sample_data/chain.toml --method weighted-inertial --excursion 0.8
    """
    from spcaccept.chains import allocation

    with _chain_in(file, db, allocating=True) as (read, notices):
        _finish(allocation.allocate(read, settings), notices, db=db, **how)


@chain.command()
@_file
@_method
@_settings
@options.db
@options.as_json
def analyze(file: str, settings: ChainOptions, db: str | None, as_json: bool) -> None:
    """Check the callouts as they stand. Exits 1 if a requirement's margin is negative.

    The margin is by the requirement's method, else by --method, else by the worst case.

    \b
    Example:
      spcaccept chain analyze sample_data/chain.toml --method weighted-inertial
    """
    from spcaccept.chains import allocation

    with _chain_in(file, db) as (read, notices):
        result = allocation.analyze(read, settings)
    _finish(result, notices, as_json)
    click.get_current_context().exit(0 if result.met else 1)


@contextmanager
def _csv(out: Path | None) -> Iterator["Sink | None"]:
    if out is None:
        yield None
        return
    if out.suffix.lower() != ".csv":
        message = Message(
            "{file}: the draws are written as CSV. Give {out} a name that ends in .csv.", file=out, out=Option("out")
        )
        raise InputError(message, code="wrong-file-ending")
    import pandas as pd

    from spcaccept.cli import terminal
    from spcaccept.reports.sheets import to_csv

    with terminal.writing(out) as file:

        def write(columns: Any) -> None:
            file.write(to_csv(pd.DataFrame(columns), header=not file.tell()))

        yield write


@chain.command()
@_file
@_draws
@click.option("--lots", is_flag=True, help="Draw whole lots from their domains, and give the assembly's Cpk.")
@click.option("--out", "--samples", type=click.Path(dir_okay=False, path_type=Path), help="Save every draw as CSV.")
@_method
@_settings
@options.db
@options.as_json
def simulate(
    file: str, settings: ChainOptions, lots: bool, out: Path | None, db: str | None, as_json: bool, **how: Any
) -> None:
    """Assemble random pieces, or random lots, and count the scrap.

    \b
    Example:
      spcaccept chain simulate sample_data/chain.toml --draws 100000 --out draws.csv
    """
    if lots:
        from spcaccept.chains.lot_simulation import simulate_lots as run
    else:
        from spcaccept.chains.simulation import simulate as run

    with _chain_in(file, db) as (read, notices), _csv(out) as sink:
        result = run(read, settings, sink=sink, **{name: value for name, value in how.items() if value is not None})
    _finish(result, notices, as_json)


@chain.command()
@_file
@click.option("--scrap", type=float, required=True, help="The share of assemblies that may fail, such as 0.01.")
@_draws
@_method
@_settings
@_saving
@options.db
@options.as_json
def optimize(
    file: str, settings: ChainOptions, scrap: float, draws: int | None, seed: int, db: str | None, **how: Any
) -> None:
    """Widen the tightest free tolerances, or narrow the widest, to a scrap rate. Guarantees no Cpk.

    \b
    Example:
      spcaccept chain optimize sample_data/chain.toml --scrap 0.001
    """
    from spcaccept.chains import optimization

    with _chain_in(file, db) as (read, notices):
        _finish(optimization.optimize(read, settings, scrap=scrap, draws=draws, seed=seed), notices, db=db, **how)


@chain.command()
@click.option("-n", "--links", type=int, required=True, help="How many like links the chain has.")
@click.option("--half-width", default=10.0, show_default=True, help="The requirement's.")
@click.option("--cpk", default=1.0, show_default=True, help="The requirement's.")
@_settings
@options.as_json
def compare(links: int, settings: ChainOptions, as_json: bool, **asked: float) -> None:
    """Set the methods side by side. Area and excursion are shares of the benchmark triangle's.

    \b
    Example:
      spcaccept chain compare -n 3
    """
    from spcaccept.chains import comparison
    from spcaccept.cli import terminal
    from spcaccept.plain import to_plain
    from spcaccept.text.chains import method_table

    methods = comparison.compare(links, settings, **asked)
    if as_json:
        terminal.document({"n": links, **asked, "methods": to_plain(methods), "warnings": []})
    else:
        terminal.table(*method_table(methods))
