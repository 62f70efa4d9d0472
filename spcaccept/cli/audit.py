"""Commands for an auditor."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from spcaccept.cli import options
from spcaccept.errors import InputError

if TYPE_CHECKING:
    from spcaccept.inspection.audit.verification import Verification

_expect = click.option("--expect", metavar="HEAD", help="A head noted earlier, which the chain must still hold.")


@click.group()
def audit() -> None:
    """Who did what, and whether anything has been changed since."""


def _tell(verification: "Verification") -> None:
    from spcaccept.cli import terminal
    from spcaccept.text.record import verification_lines

    first, *differences = verification_lines(verification)
    terminal.line((first, "" if verification.ok else terminal.STYLES["reject"]))
    for line in differences:
        terminal.line(line, indent=2)
    click.echo(f"Head: {verification.head}")


def _conclude(verification: "Verification", *, as_json: bool) -> None:
    from spcaccept.cli import terminal

    if as_json:
        terminal.document(verification.to_dict())
    else:
        _tell(verification)
    terminal.warn(verification.warnings)
    click.get_current_context().exit(0 if verification.ok else 1)


@audit.command()
@_expect
@options.db
@options.as_json
def verify(expect: str | None, db: str | None, as_json: bool) -> None:
    """Check every row against the hash chain, and judge every lot again. Exits 1 if anything differs.

    Note the head somewhere else: only that shows a record which was rewritten whole, or cut off.

    \b
    Example:
      spcaccept audit verify
    """
    from spcaccept.cli import terminal
    from spcaccept.inspection.database import Database

    _conclude(Database(db).verify(expect=expect, progress=terminal.progress()), as_json=as_json)


@audit.command()
@options.which_lots
@options.db
@options.as_json
def recheck(db: str | None, as_json: bool, **which: Any) -> None:
    """Read the kept files again, and list the accepted or released lots that would be held today.

    Nothing is changed. Exits 1 if it lists any lot.

    \b
    Example:
      spcaccept audit recheck
    """
    from spcaccept.cli import terminal
    from spcaccept.errors import counted
    from spcaccept.inspection.database import Database
    from spcaccept.plain import to_plain
    from spcaccept.text.record import recheck_table

    found = Database(db).recheck(progress=terminal.progress(), **which)
    if as_json:
        terminal.document({**to_plain(found), "warnings": []})
    else:
        if found.lots:
            terminal.table(*recheck_table(found))
        click.echo(f"Of {counted(found.checked, 'accepted or released lot')}, {len(found.lots)} would be held today.")
    click.get_current_context().exit(1 if found.lots else 0)


@click.command()
@click.argument("target", metavar="PATH_OR_URL")
@options.db
@options.as_json
def backup(target: str, db: str | None, as_json: bool) -> None:
    """Copy the whole record while it is in use, and verify the copy. Exits 1 if anything differs.

    The copy is a new SQLite file or an empty Postgres database, so this also moves a record from one to the other.

    \b
    Example:
      spcaccept backup copy.db
    """
    from spcaccept.cli import terminal
    from spcaccept.inspection.database import Database

    verification = Database(db).backup(target, progress=terminal.progress())
    if not as_json:
        click.echo(f"Copied to {Database(target)}.")
    _conclude(verification, as_json=as_json)


@audit.command("lot")
@click.argument("lot")
@options.which_lots
@_expect
@options.db
@options.as_json
def lot_(expect: str | None, db: str | None, as_json: bool, **which: Any) -> None:
    """Say what was measured, by what it was judged, who released it, and whether anything has changed.

    It verifies the whole record, and exits 1 if anything differs.

    \b
    Example:
      spcaccept audit lot S260817
    """
    from spcaccept.cli import output, terminal
    from spcaccept.inspection.database import Database

    database = Database(db)
    dossier, verification = database.dossier(**which), database.verify(expect=expect, progress=terminal.progress())
    output.dossier(dossier, as_json=as_json, verification=verification.to_dict())
    if not as_json:
        click.echo()
        _tell(verification)
    terminal.warn(verification.warnings)
    click.get_current_context().exit(0 if verification.ok else 1)


@audit.command()
@click.option("--lot", metavar="NAME", help="Only events about this lot, and the revisions that judged it.")
@options.which_lots
@click.option("--by", "--person", metavar="NAME", help="Only this person's events.")
@options.period
@click.option("--last", type=click.IntRange(1), help="Only the newest so many.")
@options.db
@options.as_json
def log(db: str | None, as_json: bool, **which: Any) -> None:
    """List the events of the record, oldest first. Times are in UTC.

    \b
    Example:
      spcaccept audit log --part SHAFT-10 --from 2026-01-01
    """
    from spcaccept.cli import terminal
    from spcaccept.inspection.database import Database
    from spcaccept.plain import to_plain
    from spcaccept.text.record import log_table

    entries = Database(db).log(**which)
    if as_json:
        terminal.document({"events": to_plain(entries), "warnings": []})
    elif entries:
        terminal.table(*log_table(entries))
    else:
        click.echo("No events.")


@audit.command()
@click.argument("lot")
@click.option("--out", required=True, type=click.Path(path_type=Path), help="A folder, or for one file its new name.")
@options.which_lots
@options.db
@options.as_json
def source(out: Path, db: str | None, as_json: bool, **which: Any) -> None:
    """Write out the files that a lot came from, byte for byte. It overwrites no other file.

    \b
    Example:
      spcaccept audit source S260817 --out originals
    """
    from spcaccept.cli import terminal
    from spcaccept.inspection.database import Database
    from spcaccept.reports.pack import safe_name

    database = Database(db)
    files = {one.sha256: safe_name(one.name) for lot in database.show(**which).lots for one in lot.sources or ()}
    names, folder = [name.casefold() for name in files.values()], out.is_dir() or not out.suffix
    if not folder and len(files) > 1:
        raise InputError(f"The lot came from {len(files)} files. Give --out a folder.", code="bad-file-name")
    paths = {
        sha256: out / (f"{sha256[:12]}-{name}" if names.count(name.casefold()) > 1 else name) if folder else out
        for sha256, name in files.items()
    }
    for sha256, path in paths.items():
        if path.exists() and not (path.is_file() and path.read_bytes() == database.source(sha256)):
            raise InputError(f"{path} exists, and differs. Give another --out.", code="target-taken")
    for sha256, path in paths.items():
        with terminal.writing(path, make_folder=folder) as file:
            file.write(database.source(sha256))
    if as_json:
        terminal.document(
            {"files": [{"file": str(path), "sha256": key} for key, path in paths.items()], "warnings": []}
        )
    else:
        click.echo("\n".join(f"{sha256}  {path}" for sha256, path in paths.items()))
