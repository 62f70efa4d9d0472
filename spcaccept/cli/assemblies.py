"""Commands on the stored lots of a chain."""

from collections import defaultdict
from typing import Any

import click

from spcaccept.cli import options

_confidence = click.option("--confidence", default=0.95, show_default=True, help="Of each one-sided bound.")


def _by_dimension(_context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, list[str]]:
    found = defaultdict(list)
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals:
            raise click.BadParameter(f"{pair!r}: name the dimension too, as in bore={pair}.")
        found[name.strip()].append(value.strip())
    return found


def _once_each(context: click.Context, option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    found = _by_dimension(context, option, pairs)
    if twice := [name for name, values in found.items() if len(set(values)) > 1]:
        raise click.BadParameter(f"{twice[0]} is given twice; keep one.")
    return {name: values[0] for name, values in found.items()}


def _quantities(_context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, float | None]:
    found: dict[str, float | None] = {}
    for pair in pairs:
        lot, equals, quantity = pair.rpartition("=")
        if (lot := lot if equals else pair) in found:
            raise click.BadParameter(f"{lot} is given twice; keep one.")
        try:
            found[lot] = float(quantity) if equals and quantity else None
        except ValueError:
            raise click.BadParameter(f"{pair!r}: give a quantity after =, as in L7=500.") from None
    return found


_suppliers = click.option(
    "--supplier",
    "suppliers",
    metavar="DIMENSION=NAME",
    multiple=True,
    callback=_once_each,
    help="Only this one's lots.",
)


@click.command()
@click.argument("file")
@click.option("--lot", "lots", metavar="DIMENSION=LOT", multiple=True, callback=_once_each, help="One for each part.")
@_suppliers
@_confidence
@options.db
@options.as_json
def assemble(file: str, db: str | None, as_json: bool, **which: Any) -> None:
    """Give the Cpk, with its bounds, of assemblies from these stored lots. Nothing is stored.

    A rejected lot may be harmless with the lots that it will meet, and this is the evidence.

    \b
    Example:
      spcaccept chain assemble sample_data/chain.toml --lot bore=B260831 --lot shaft=S260803
    """
    from spcaccept.cli import terminal
    from spcaccept.formats.plant.chain_file import read_chain
    from spcaccept.inspection.database import Database
    from spcaccept.text import chains as chain_text

    assembly = Database(db).assemble(read_chain(file), **which)
    if as_json:
        terminal.document(assembly.to_dict())
    else:
        for table in chain_text.assembly_tables(assembly):
            terminal.table(*table)
            click.echo()
        terminal.line(chain_text.assembly_line(assembly))
    terminal.warn(assembly.warnings)


@click.command()
@click.argument("file")
@click.option(
    "--lot", "lots", metavar="DIMENSION=LOT", multiple=True, callback=_by_dimension, help="Only these. Repeatable."
)
@click.option("--newest", type=int, help="Only so many of each part's lots. Default: all.")
@_suppliers
@_confidence
@options.db
@options.as_json
def match(file: str, db: str | None, as_json: bool, **which: Any) -> None:
    """Put stored lots together so that their offsets cancel, and the worst assembly is as good as it can be.

    \b
    Example:
      spcaccept chain match sample_data/chain.toml --newest 12
    """
    from spcaccept.cli import terminal
    from spcaccept.formats.plant.chain_file import read_chain
    from spcaccept.inspection.database import Database
    from spcaccept.text import chains as chain_text

    matching = Database(db).match(read_chain(file), **which)
    if as_json:
        terminal.document(matching.to_dict())
    else:
        terminal.table(*chain_text.matching_table(matching))
        for text in chain_text.matching_lines(matching):
            terminal.line(text)
    terminal.warn(matching.warnings)


@click.command()
@click.argument("part")
@click.argument("characteristic")
@click.option(
    "--lot", "lots", metavar="LOT[=QUANTITY]", multiple=True, callback=_quantities, help="Default: its lot size."
)
@click.option("--supplier", metavar="NAME", help="Only lots from this supplier.")
@options.db
@options.as_json
def blend(db: str | None, as_json: bool, **which: Any) -> None:
    """Check whether stored lots, poured together, still meet their callout. Nothing is stored.

    \b
    Example:
      spcaccept chain blend SHAFT-10 diameter --lot S260817=500 --lot S260727=300
    """
    from spcaccept.cli import terminal
    from spcaccept.inspection.database import Database
    from spcaccept.stats.digits import mean_text, percent, plain
    from spcaccept.text import lots as lot_text

    mixed = Database(db).blend(**which)
    if as_json:
        terminal.document(mixed.to_dict())
    else:
        terminal.line(f"Blend against {mixed.callout}: ", (mixed.verdict.upper(), terminal.STYLES[mixed.verdict]))
        mean, sigma = mean_text(mixed.mean or 0, mixed.sigma), plain(mixed.sigma or 0, 3)
        terminal.line(f"{mixed.reason} Its mean is {mean} and its sigma {sigma}.")
        lots = [
            [one.lot, percent(share), mean_text(one.mean or 0, one.sigma), plain(one.sigma or 0, 3), one.verdict]
            for one, share in zip(mixed.lots, mixed.shares, strict=True)
        ]
        click.echo()
        terminal.table(("Lot", "Share", "Mean", "Sigma", "Verdict"), lots, indent=2)
        if mixed.clauses:
            click.echo()
            terminal.table(lot_text.CLAUSE_HEADERS, lot_text.clause_rows(mixed.clauses), indent=2)
    terminal.warn(mixed.warnings)
