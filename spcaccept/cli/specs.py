"""Commands on specifications."""

from typing import TYPE_CHECKING, Any

import click

from spcaccept.cli import options
from spcaccept.spec.specification import Revision

if TYPE_CHECKING:
    from spcaccept.inspection.decisions.revisions import Specified

_reason = click.option("--reason", metavar="TEXT", help="Why; it goes on the record.")
_rejudge = click.option("--rejudge", is_flag=True, help="Judge earlier lots again. Their old verdicts stay on record.")
# Working out a sample size takes up to a quarter of a second.
_MOST_ADVISED = 20


@click.group()
def spec() -> None:
    """Specifications and their revisions."""


# A callout may begin with a minus sign.
@spec.command("set", context_settings={"ignore_unknown_options": True})
@click.argument("part")
@click.argument("characteristic")
@click.argument("callout")
@click.option("--unit", metavar="NAME", help="The callout's unit.")
@options.settings
@_reason
@_rejudge
@options.by
@options.db
@options.as_json
def set_(db: str | None, by: str | None, as_json: bool, **change: Any) -> None:
    """Specify one characteristic, or revise it.

    Settings that you leave out carry over from the last revision; --unit "", --sample-size 0 and
    --resolution 0 clear them. Lots that were waiting for a specification are judged.

    \b
    Example:
      spcaccept spec set SHAFT-10 diameter "10 ±0.021 <ST> I<=0.0071" --unit mm
    """
    from spcaccept.inspection.database import Database

    _print(Database(db, by=by).set_spec(**change), as_json)


@spec.command()
@click.argument("file")
@options.table
@_reason
@_rejudge
@options.by
@options.db
@options.as_json
def add(db: str | None, by: str | None, as_json: bool, **change: Any) -> None:
    """Store a table of specifications. Rows that change nothing add no revision.

    The columns are part, characteristic, and callout or a nominal and tolerances; and optionally unit, rule,
    confidence, sample_size and resolution.

    \b
    Example:
      spcaccept spec add specifications.csv
    """
    from spcaccept.inspection.database import Database

    _print(Database(db, by=by).add_specs(**change), as_json)


@spec.command("list")
@click.option("--part", metavar="NAME", help="Only this part.")
@click.option("--history", is_flag=True, help="Show earlier revisions too, with who, when and why.")
@options.db
@options.as_json
def list_(part: str | None, history: bool, db: str | None, as_json: bool) -> None:
    """List the specifications in force.

    \b
    Example:
      spcaccept spec list --history
    """
    from spcaccept.cli import terminal
    from spcaccept.inspection.database import Database

    records = [_record(revision) for revision in Database(db).specs(part, history=history)]
    if as_json:
        terminal.document({"specifications": records, "warnings": []})
    elif records:
        keys = [key for key in records[0] if history or key not in ("set_at", "set_by", "reason")]
        terminal.table(
            [key.replace("_", " ").capitalize() for key in keys], [[r[key] for key in keys] for r in records]
        )
    else:
        click.echo("No specifications. Add one with: spcaccept spec set")


def _record(revision: Revision) -> dict[str, Any]:
    spec = revision.specification
    return {
        "part": revision.part,
        "characteristic": revision.characteristic,
        "revision": revision.number,
        "callout": str(spec.callout),
        **{name: getattr(spec, name) for name in ("unit", "rule", "confidence", "sample_size", "resolution")},
        **{name: getattr(revision, name) for name in ("set_at", "set_by", "reason")},
    }


def _print(done: "Specified", as_json: bool) -> None:
    from spcaccept.cli import output, terminal
    from spcaccept.stats.advice import pieces_for_typical_lot
    from spcaccept.text.plans import sample_advice

    advised = done.added if len(done.added) <= _MOST_ADVISED else ()
    sizes = {revision.id: pieces_for_typical_lot(revision.specification) for revision in advised}
    revisions = (*done.added, *done.unchanged)
    added = {revision.id for revision in done.added}
    if as_json:
        records = [_record(r) | {"changed": r.id in added, "advised_sample_size": sizes.get(r.id)} for r in revisions]
        terminal.document({"specifications": records, **done.judged.to_dict()})
    else:
        for r in revisions:
            state = "stored" if r.id in added else "unchanged"
            click.echo(f"{r.part} {r.characteristic}, revision {r.number} {state}: {r.specification.callout}")
            if size := sizes.get(r.id):
                click.echo(f"  {sample_advice(r.specification, size)}")
        output.judged_anew(done.judged)
    terminal.warn(done.judged.warnings)
