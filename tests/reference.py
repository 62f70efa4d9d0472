"""Writes docs/reference.md from the commands' own help."""

from pathlib import Path

import click

from spcaccept.cli import cli


def contexts(command=cli, name="spcaccept", parent=None):
    context = click.Context(command, parent, name, terminal_width=100, max_content_width=100)
    if isinstance(command, click.Group):
        for each in sorted(command.commands):
            yield from contexts(command.commands[each], each, context)
    else:
        yield context


def reference():
    pages = (f"## {context.command_path}\n\n```text\n{context.get_help()}\n```\n" for context in contexts())
    return "\n".join(("# Command reference\n\n`make docs` writes this page from each command's `--help`.\n", *pages))


if __name__ == "__main__":
    Path(__file__).parents[1].joinpath("docs/reference.md").write_text(reference(), encoding="utf-8")
