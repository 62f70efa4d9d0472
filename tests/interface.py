"""What a program can rely on: public names, signatures, flags, exit codes and JSON keys, a line for each.

At a release, `python -m tests.interface` adds what is new to released-interface.txt. No line is ever taken out.
"""

import contextlib
import dataclasses
import enum
import inspect
import json
import shlex
import shutil
import tempfile
import typing
from pathlib import Path

import click
from click.testing import CliRunner

import spcaccept
from spcaccept import resources
from spcaccept.cli import cli
from tests.reference import contexts

RELEASED = Path(__file__).with_name("released-interface.txt")
_NAMES = '--part SHAFT-10 --characteristic diameter --supplier "Birch Turning"'
# Run in this order on the demo plant.
_COMMANDS = f"""
check lot.csv --spec "10 ±0.021 <ST> I<=0.0071 / Cpk>=1"
check lot.csv --spec "10 ±0.001"
check lot.csv
check missing.csv
import lot.csv {_NAMES} --open --save-mapping birch
close L7
amend L7 --value 10.001 --reading {{reading}} --reason typo
dispose L7 sort --reason doubtful
show L7 --readings
void L7 --reading {{other}} --reason dropped
lots
mappings
spec set SHAFT-10 diameter "10 ±0.021 <ST> I(w=0.5)<=0.0071" --reason wider --rejudge
spec add specifications.csv
spec list
suppliers
drift SHAFT-10 diameter
acknowledge SHAFT-10
record tool-change SHAFT-10 --reason worn
baseline SHAFT-10 --reason new
plan --spec "10 ±0.021 <ST> I<=0.0071" --offset 0.002 --sigma 0.004
plan --aql 0.01 --lq 0.06
plan --ratio 1.5
chain allocate chain.toml
chain analyze chain.toml
chain simulate chain.toml --draws 1000
chain compare -n 3
chain optimize chain.toml --scrap 0.05 --draws 5000
chain assemble chain.toml --lot bore=B260831 --lot shaft=S260803
chain blend SHAFT-10 diameter --lot S260817=500 --lot S260727=300
chain match chain.toml --newest 2
export --out lots.csv --lot L7
report L7 --out L7.pdf
audit verify
audit log
audit lot L7
backup copy.db
"""


def _signature(name, function):
    """A parameter's place counts unless it is given by keyword, and so does its default."""
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        at = "keyword" if one.kind is one.KEYWORD_ONLY else f"{one.kind.name.lower()} {place}"
        yield f"python {name}({one.name}): {at}"
        if one.default is not one.empty:
            plain = isinstance(one.default, str | int | float | tuple | None)
            yield f"python {name}({one.name}) = {one.default!r}" if plain else f"python {name}({one.name}) is optional"


def _required(name, function):
    """A new parameter without a default breaks every caller."""
    parameters = inspect.signature(function).parameters.values()
    needed = [one.name for one in parameters if one.default is one.empty and "VAR" not in one.kind.name]
    return f"python {name} needs only: {' '.join(needed)}".rstrip()


def _classes_in(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("spcaccept."):
        yield hint
    for inner in typing.get_args(hint):
        yield from _classes_in(inner)


def returned_types():
    """The classes that public calls give, and those of their fields and properties."""
    found, waiting = set(), [getattr(spcaccept, name) for name in spcaccept.__all__]
    while waiting:
        thing = waiting.pop()
        if inspect.isclass(thing):
            if thing in found:
                continue
            found.add(thing)
            hints = list(typing.get_type_hints(thing).values())
            members = (member for name, member in inspect.getmembers(thing) if not name.startswith("_"))
            calls = [getattr(member, "fget", getattr(member, "func", member)) for member in members]
        else:
            hints, calls = [], [thing]
        hints += [getattr(call, "__annotations__", {}).get("return") for call in calls if inspect.isroutine(call)]
        waiting += [kind for hint in hints for kind in _classes_in(hint)]
    return found


def python_lines():
    for name in spcaccept.__all__:
        yield f"python {name}"
        thing = getattr(spcaccept, name)
        made_by_users = name in ("Database", "Specification") or name.endswith("Options")
        if made_by_users or not inspect.isclass(thing):
            yield from (*_signature(name, thing), _required(name, thing))
    for kind in returned_types():
        name = kind.__name__
        yield from (f"python {name} is a {base.__name__}" for base in kind.__mro__[1:] if issubclass(base, Exception))
        if dataclasses.is_dataclass(kind):
            yield from (f"python {name}.{field.name}" for field in dataclasses.fields(kind))
        if issubclass(kind, enum.Enum):
            yield from (f"python {name}.{member.name} = {member.value!r}" for member in kind)
        elif name in spcaccept.__all__:
            own = (base for base in kind.__mro__ if base.__module__.startswith("spcaccept."))
            for member in {member for base in own for member in vars(base) if not member.startswith("_")}:
                yield f"python {name}.{member}"
                if inspect.isfunction(method := getattr(kind, member, None)):
                    yield from (*_signature(f"{name}.{member}", method), _required(f"{name}.{member}", method))


def flag_lines():
    for context in contexts():
        command, parameters = context.command_path, context.command.params
        arguments = [one for one in parameters if isinstance(one, click.Argument)]
        needed = [one.opts[0] for one in parameters if one.required and one not in arguments]
        count = sum(one.required for one in arguments)
        yield " ".join([f"command {command} needs only: {count} arguments", *needed])
        for one in parameters:
            for flag in [f"argument {arguments.index(one)}"] if one in arguments else one.opts + one.secondary_opts:
                yield f"command {command} {flag}{' VALUE' if isinstance(one, click.Option) and not one.is_flag else ''}"
                yield from (f"command {command} {flag} {choice}" for choice in getattr(one.type, "choices", ()))


def _keys(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from _keys(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from _keys(item, path)


def json_lines():
    """Runs in the current folder."""
    for name in ("lot.csv", "specifications.csv", "chain.toml"):
        shutil.copy(resources.folder("sample_data") / name, name)
    CliRunner().invoke(cli, ["demo", "--no-dashboard", "--db", "spcaccept.db"])
    last = len(spcaccept.Database().readings())
    for command in _COMMANDS.strip().splitlines():
        words = shlex.split(command.format(reading=last + 1, other=last + 2))
        result = CliRunner().invoke(cli, [*words, "--json"], catch_exceptions=False)
        yield f"exit {command}: {result.exit_code}"
        if result.exit_code != 2:
            name = " ".join(words[:2]) if isinstance(cli.commands[words[0]], click.Group) else words[0]
            yield from _keys(json.loads(result.stdout), f"json {name} ")


def interface():
    return {*python_lines(), *flag_lines(), *json_lines()}


if __name__ == "__main__":
    released = set(RELEASED.read_text(encoding="utf-8").splitlines()) if RELEASED.exists() else set()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        lines = sorted(released | interface())
    RELEASED.write_text("\n".join(lines) + "\n", encoding="utf-8")
