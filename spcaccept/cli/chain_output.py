"""Chains in the terminal."""

from typing import TYPE_CHECKING

import click

from spcaccept.chains.results import ChainResult
from spcaccept.cli import terminal
from spcaccept.plain import to_plain
from spcaccept.text import chains as chain_text

if TYPE_CHECKING:
    from spcaccept.inspection.decisions.revisions import Specified


def show(result: ChainResult, saved: "Specified | None", *, as_json: bool) -> None:
    warnings = (*result.warnings, *(saved.judged.warnings if saved else ()))
    revisions = [(r, r in saved.added) for r in (*saved.added, *saved.unchanged)] if saved else []
    if as_json:
        stored = [
            {"part": r.part, "characteristic": r.characteristic, "revision": r.number, "changed": new}
            for r, new in revisions
        ]
        more = {"saved": stored, **saved.judged.to_dict()} if saved else {}
        terminal.document(result.to_dict() | more | {"warnings": to_plain(warnings)})
        terminal.warn(warnings)
        return
    terminal.table(*chain_text.dimension_table(result))
    for name, requirement in result.requirements.items():
        click.echo()
        state = (": MET", terminal.STYLES["accept"]) if requirement.met else (": NOT MET", terminal.STYLES["reject"])
        if requirement.met and requirement.cpk and not requirement.guarantees:
            state = (": MET, with no guarantee", terminal.STYLES["undecided"])
        # A simulation is about its scrap, whatever the margin.
        terminal.line((name, "bold"), f" ({chain_text.asked(requirement)})", state if result.draws is None else "")
        for text in (*chain_text.requirement_lines(requirement), f"Advice: {requirement.advice}"):
            terminal.line(text, indent=2)
        click.echo()
        terminal.table(*chain_text.contribution_table(requirement), indent=2)
    if saved:
        from spcaccept.cli import output

        click.echo()
        for r, new in revisions:
            click.echo(f"{r.part} {r.characteristic}, revision {r.number} {'stored' if new else 'unchanged'}.")
        output.judged_anew(saved.judged)
    terminal.warn(warnings)
