"""The command that plans a sample."""

from typing import Any

import click

from spcaccept.cli import options
from spcaccept.messages import Option
from spcaccept.stats.schemes import SCHEMES, Parameter


def _help(parameter: Parameter) -> str:
    text = str(parameter.help)
    leads = [scheme.parameters[0] for scheme in SCHEMES.values() if parameter in scheme.parameters[1:]]
    if leads:
        text = f"With {' or '.join(str(Option(lead.name)) for lead in leads)}: {text}"
    if parameter.default is not None:
        text += f" Default: {parameter.default:g}."
    return text


def _scheme_options(command: options.Command) -> options.Command:
    """An option for each parameter of each scheme. One that schemes share comes after the last of them."""
    last_first = [one for scheme in SCHEMES.values() for one in scheme.parameters][::-1]
    for one in dict.fromkeys(last_first):
        command = click.option(f"--{one.name}", type=one.type, metavar=one.placeholder, help=_help(one))(command)
    return command


def _usage() -> str:
    forms = (" with ".join(str(Option(one.name)) for one in scheme.required) for scheme in SCHEMES.values())
    return f"Give {', or '.join(forms)}; and only that form's options."


@click.command()
@_scheme_options
@options.as_json
def plan(as_json: bool, **asked: Any) -> None:
    """Say how many pieces to measure, and give the operating curve.

    \b
    Example:
      spcaccept plan --spec "10 ±0.021 <ST> I<=0.0071" --offset 0.002 --sigma 0.004
      spcaccept plan --aql 0.01 --lq 0.06
      spcaccept plan --ratio 1.5
    """
    given = {name: value for name, value in asked.items() if value is not None}
    scheme = next((scheme for scheme in SCHEMES.values() if scheme.takes(given)), None)
    if scheme is None:
        raise click.UsageError(_usage())
    from spcaccept.cli import terminal
    from spcaccept.text import plans as plan_text

    found = scheme.plan(**given)
    if as_json:
        terminal.document(found.to_dict())
    else:
        for line in plan_text.plan_lines(found):
            terminal.line(line)
        click.echo()
        terminal.table(*plan_text.curve_table(found))
    terminal.warn(found.warnings)
