"""Every table that a function takes or gives under a declared name has the declared shape."""

import dataclasses
import functools
import importlib
import inspect
import pkgutil
import typing

import pandas as pd
import pytest

from spcaccept import check, formats, inspection
from spcaccept.inspection.model import frames
from spcaccept.shapes import COUNT, TEXT, Shape
from tests.helpers import CALLOUT, lot


def faults(table, shape):
    found = [f"{name} is missing" for name in shape.columns if name not in table]
    for name, column in {**shape.columns, **shape.optional}.items():
        if name in table and len(table):
            if table[name].dtype.kind not in column.dtypes:
                found.append(f"{name} is {table[name].dtype}")
            if not column.may_be_nan and table[name].isna().any():
                found.append(f"{name} has NaN")
    if shape.index and (table.index.name != shape.index or not table.index.is_unique):
        found.append("the index is wrong")
    return found


def shaped(value, hint):
    """Each table in a value, with the shape that its type declares."""
    if isinstance(value, pd.DataFrame):
        for option in (hint, *typing.get_args(hint)):
            for shape in getattr(option, "__metadata__", ()):
                yield value, shape
    elif hasattr(value, "_fields") or (dataclasses.is_dataclass(value) and type(value).__name__ == "Delivery"):
        for name, its in type(value).__annotations__.items():
            yield from shaped(getattr(value, name), its)
    elif isinstance(value, tuple) and len(typing.get_args(hint)) == len(value):
        for item, its in zip(value, typing.get_args(hint), strict=True):
            yield from shaped(item, its)
    elif isinstance(value, list):
        for item in value[:5]:
            yield from shaped(item, None)


@pytest.fixture
def seen(monkeypatch):
    """Watches the functions of both packages, and gives the shapes that each has been held to."""
    held = {}

    @functools.cache
    def watched(function):
        def call(*arguments, **named):
            given = inspect.signature(function).bind(*arguments, **named).arguments
            result = function(*arguments, **named)
            for name, value in {**given, "return": result}.items():
                for table, shape in shaped(value, function.__annotations__.get(name)):
                    assert faults(table, shape) == [], (function.__qualname__, name)
                    held.setdefault(function.__name__, set()).add(shape)
            return result

        return call

    packages = (pkgutil.walk_packages(each.__path__, f"{each.__name__}.") for each in (formats, inspection))
    for module in [importlib.import_module(found.name) for package in packages for found in package]:
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__.startswith((formats.__name__, inspection.__name__)):
                monkeypatch.setattr(module, name, watched(function))
    return held


def test_each_stage_keeps_to_its_frames(db, write, seen):
    pieces = lot(12, serial=range(1, 13), unit="mm")
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(write(pieces[:6], "first.csv"), open=True)
    db.import_data(
        [write(pieces, "grown.csv"), write(lot(lot="L2", characteristic="depth", lsl=9), "b.csv")], open=True
    )
    db.import_data("grown.csv")
    db.close("L1")
    db.amend("L1", 10.001, serial="2", reason="Misread")
    db.import_data(
        write(pieces.assign(value=pieces["value"].mask(pieces.index == 3, 10)), "c.csv"), amend=True, reason="x"
    )
    db.void_import(lot="L2", reason="Wrong part")
    db.import_data("b.csv", adopt_specs=True)
    db.set_spec("P", "bore", "10 ±0.02", rejudge=True)
    db.dispose("L2", "scrap", reason="Bad")
    assert db.verify().ok
    assert check(["first.csv", "b.csv"], CALLOUT).lots

    stages = {"read_data", "named", "adopt", "match_lots", "drop_duplicates", "number_rows", "judge_lots", "commit"}
    assert stages <= set(seen)
    declared = {shape for alias in vars(frames).values() for shape in getattr(alias, "__metadata__", ())}
    assert declared <= set().union(*seen.values())


def test_a_table_out_of_shape_is_noticed():
    shape = Shape({"lot": TEXT, "n": COUNT, "part": TEXT}, index="lot_id")
    table = pd.DataFrame({"lot": ["A", None], "n": [1.0, 2.0]})
    assert faults(table, shape) == ["part is missing", "lot has NaN", "n is float64", "the index is wrong"]
