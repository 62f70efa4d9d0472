"""The command that plans a sample."""

from typing import Any

import click

from spcaccept.cli import options

# For each form: the options that it needs, and those that it may take.
_FORMS = {
    "plan_for_lot": ({"spec", "sigma"}, {"offset", "mean", "power", "confidence"}),
    "plan_by_aql": ({"aql", "lq"}, {"alpha", "beta"}),
    "plan_by_ratio": ({"ratio"}, {"alpha", "beta", "inertia"}),
}


@click.command()
@click.option("--spec", metavar="CALLOUT", help="Plan to prove this callout by the guarded rule.")
@click.option("--offset", type=float, help="With --spec: the expected lot's offset from the target. Default: 0.")
@click.option("--mean", type=float, help="With --spec: its mean, in place of --offset.")
@click.option("--sigma", type=float, help="With --spec: its sigma.")
@click.option("--power", type=float, help="With --spec: how often it should pass. Default: 0.9.")
@click.option("--confidence", type=float, help="With --spec: of each one-sided bound. Default: 0.95.")
@click.option(
    "--aql", type=float, help="Plan by the k-method: a share outside the limit that should pass, such as 0.01."
)
@click.option("--lq", type=float, help="With --aql: a share that should fail, such as 0.06.")
@click.option("--ratio", type=float, help="Plan by inertia: so many times the limit should fail, such as 1.5.")
@click.option("--inertia", type=float, help="With --ratio: the limit, to have the clause worked out.")
@click.option("--alpha", type=float, help="With --aql or --ratio: the supplier's risk. Default: 0.05.")
@click.option("--beta", type=float, help="With --aql or --ratio: the customer's risk. Default: 0.1.")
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
    form = next((name for name, (needs, takes) in _FORMS.items() if needs <= set(given) <= needs | takes), None)
    if form is None:
        raise click.UsageError(
            "Give --spec with --sigma, or --aql with --lq, or --ratio; and only that form's options."
        )
    from spcaccept.cli import terminal
    from spcaccept.stats import plans
    from spcaccept.text import plans as plan_text

    found = getattr(plans, form)(**{"callout" if name == "spec" else name: value for name, value in given.items()})
    if as_json:
        terminal.document(found.to_dict())
    else:
        for line in plan_text.plan_lines(found):
            terminal.line(line)
        click.echo()
        terminal.table(*plan_text.curve_table(found))
    terminal.warn(found.warnings)
