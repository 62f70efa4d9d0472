"""Tolerance chains in TOML. Every refusal names its entry."""

import difflib
import os
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import fields, replace
from decimal import Decimal
from pathlib import Path
from typing import Any, NoReturn

from spcaccept.chains.chain import MODELS, Chain, Dimension, Requirement
from spcaccept.chains.options import METHODS
from spcaccept.errors import CalloutError, InputError, some
from spcaccept.formats.cells.names import name_of
from spcaccept.formats.source import Source
from spcaccept.spec.callout import Callout
from spcaccept.spec.parse import parse_callout

_DIMENSION_KEYS = tuple(field.name for field in fields(Dimension) if field.name != "name")
_REQUIREMENT_KEYS = ("terms", "limits", "min", "max", "cpk", "method", "inertia")
_MOST_DIMENSIONS = 200


def read_chain(source: str | os.PathLike[str] | Mapping[str, Any]) -> Chain:
    """From a TOML file, or from tables like those in one."""
    return _chain(source) if isinstance(source, Mapping) else chain_in(Source.read(Path(source)))


def chain_in(file: Source) -> Chain:
    text = file.text()
    try:
        tables = tomllib.loads(text, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise InputError(
            f"{file.name}: this is not TOML ({error}). Put text in quotes, and write decimals with a point.",
            code="bad-chain",
        ) from None
    try:
        return _chain(tables)
    except InputError as error:
        raise InputError(f"{file.name}: " + error.wording, code=error.code) from None


class _Entry:
    def __init__(self, place: str, table: object, keys: Collection[str] | None) -> None:
        self.place = place
        if not isinstance(table, Mapping):
            self.fail("", "this must be a table of names and values.")
        self.table: Mapping[str, Any] = table
        for key in table:
            if keys is not None and key not in keys:
                self.fail(key, f"this key is unknown. {_instead(key, keys)}")

    def fail(self, key: str, problem: str) -> NoReturn:
        raise InputError(f"{'.'.join(filter(None, (self.place, key))) or 'The chain'}: {problem}", code="bad-chain")

    def number(self, key: str, value: object = None) -> Decimal | None:
        value = self.table.get(key) if value is None else value
        if value is None:
            return None
        if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
            self.fail(key, f"{value!r} is not a number. Write it without quotes, as in 0.05.")
        number = Decimal(str(value))
        if not number.is_finite() or (number and abs(number.adjusted()) > 12):
            self.fail(key, f"{value} is out of range; use numbers between 1e-12 and 1e12.")
        return Decimal(f"{number.normalize():f}")

    def positive(self, key: str, least: float = 0, most: float = 1e13) -> float | None:
        number = self.number(key)
        if number is not None and not least < number <= most:
            ceiling = f" and at most {most:g}" if most < 1e13 else ""
            self.fail(key, f"{number} is out of range; give more than {least:g}{ceiling}.")
        return None if number is None else float(number)

    def text(self, key: str, known: Collection[str] | None = None) -> Any:
        value = self.table.get(key)
        if value is None:
            return None
        if not isinstance(value, str):
            self.fail(key, f'{value} must be text; put it in quotes: "{value}".')
        if known is not None and value not in known:
            self.fail(key, f"{value!r} is unknown. {_instead(value, known)}")
        return self.name(key, value)

    def name(self, key: str, text: str) -> str:
        try:
            return name_of(text, "name")
        except InputError as error:
            self.fail(key if key.isprintable() else repr(key), str(error))


def _instead(word: str, known: Collection[str]) -> str:
    near = difflib.get_close_matches(str(word), list(known), 1)
    return f"Did you mean {near[0]}?" if near else f"Use one of: {some(known, 20)}."


def _chain(tables: Mapping[str, Any]) -> Chain:
    top = _Entry("", tables, ("dimensions", "requirements", "unit"))
    found = {}
    for kind in ("dimensions", "requirements"):
        entry = _Entry(kind, tables.get(kind, {}), None)
        found[kind] = {entry.name(name, name): table for name, table in entry.table.items()}
        if not 0 < len(entry.table) <= _MOST_DIMENSIONS:
            entry.fail("", f"give from 1 to {_MOST_DIMENSIONS}, each under a heading such as [{kind}.NAME].")
        if len(found[kind]) < len(entry.table):
            entry.fail("", "two have the same name, but for spaces or accents. Rename one.")
    dimensions = _grouped({name: _dimension(name, table) for name, table in found["dimensions"].items()})
    requirements = {name: _requirement(name, table, dimensions) for name, table in found["requirements"].items()}
    chain = Chain(dimensions, requirements, top.text("unit"))
    _check_twins(chain)
    return chain


def _dimension(name: str, table: object) -> Dimension:
    entry = _Entry(f"dimensions.{name}", table, _DIMENSION_KEYS)
    if not isinstance(fixed := entry.table.get("fixed", False), bool):
        entry.fail("fixed", "write true or false, without quotes.")
    texts = {key: entry.text(key) for key in ("part", "characteristic", "same_lot", "same_part")}
    if (texts["part"] is None) != (texts["characteristic"] is None):
        entry.fail("", "give both part and characteristic, or neither.")
    if texts["same_lot"] and texts["same_part"]:
        entry.fail("", "give same_lot or same_part, not both.")
    sigma, cp, q = entry.positive("sigma"), entry.positive("cp", 0.01, 100), entry.positive("q", 1, 100)
    model: Any = entry.text("model", MODELS) or ("centred" if q else None)
    if cp and (sigma or model not in (None, "normal")):
        entry.fail("cp", "only the normal model takes a cp, and then no sigma. Leave one out.")
    if q and model != "centred":
        entry.fail("q", 'only model = "centred" takes a q. Leave one out.')
    nominal = entry.number("nominal")
    callout = _callout(entry, nominal)
    if nominal is None and callout is None and texts["part"] is None:
        entry.fail("", "give a nominal or a callout, or the part and characteristic of a stored specification.")
    return Dimension(
        name, nominal, callout, entry.positive("beta", 1e-6, 1e6) or 1.0, fixed, model, sigma, cp, q, **texts
    )


def _callout(entry: _Entry, nominal: Decimal | None) -> Callout | None:
    if (text := entry.text("callout")) is None:
        return None
    try:
        callout = parse_callout(text)
    except CalloutError as error:
        entry.fail("callout", str(error))
    if nominal is not None and nominal not in (callout.limits.nominal, callout.exact_target):
        remedy = "Leave one out." if callout.exact_target is not None else "Give two limits, and no nominal."
        entry.fail("nominal", f"{nominal} is neither the nominal nor the target of {callout}. {remedy}")
    return callout


def _grouped(dimensions: dict[str, Dimension]) -> dict[str, Dimension]:
    """A label that is a dimension's name takes that dimension into its group."""
    for key in ("same_lot", "same_part"):
        for name in list(dimensions):
            if (label := getattr(dimensions[name], key)) in dimensions:
                other = dimensions[label]
                if (other.same_lot or other.same_part) and getattr(other, key) != label:
                    raise InputError(
                        f"dimensions.{name}.{key}: {label} is in another group. Use one label for them all.",
                        code="bad-chain",
                    )
                dimensions[label] = replace(other, **{key: label})
        labels = [getattr(one, key) for one in dimensions.values()]
        for name, label in zip(dimensions, labels, strict=True):
            if label and labels.count(label) == 1:
                raise InputError(
                    f"dimensions.{name}.{key}: no other dimension is named or labelled {label!r}.", code="bad-chain"
                )
    return dimensions


def _check_twins(chain: Chain) -> None:
    alike = ("callout", "beta", "fixed", "model", "sigma", "cp", "q")
    for one in chain.dimensions.values():
        first = chain.dimensions[chain.twins(one.name)[0]]
        group = (other for other in chain.dimensions.values() if one.same_part and other.same_part == one.same_part)
        if one.part and (stranger := next((other for other in group if other.part not in (None, one.part)), None)):
            raise InputError(
                f"dimensions.{one.name}.same_part: {stranger.name} belongs to another part, {stranger.part}.",
                code="bad-chain",
            )
        differing = [key for key in alike if getattr(one, key) != getattr(first, key)]
        if one.nominal != first.nominal and one.callout is None:
            differing.append("nominal")
        if one.stored_as != first.stored_as:
            differing.append("part and characteristic")
        if differing:
            raise InputError(
                f"dimensions.{one.name} is the same part as {first.name}, so give both the same {differing[0]}.",
                code="bad-chain",
            )


def _requirement(name: str, table: object, dimensions: Collection[str]) -> Requirement:
    entry = _Entry(f"requirements.{name}", table, _REQUIREMENT_KEYS)
    given, terms = _Entry(f"{entry.place}.terms", entry.table.get("terms", {}), None), {}
    for key in given.table:
        if (dimension := given.name(key, key)) not in dimensions:
            given.fail(key, f"there is no such dimension. {_instead(key, dimensions)}")
        if dimension in terms:
            given.fail(key, "this dimension is named twice. Keep one.")
        terms[dimension] = given.number(key) or given.fail(key, "a coefficient cannot be 0. Leave the term out.")
    if not terms:
        given.fail("", "name the dimensions and their coefficients, as in terms = { bore = 1, shaft = -1 }.")

    lower, upper = entry.number("min"), entry.number("max")
    if (limits := entry.table.get("limits")) is not None:
        if not isinstance(limits, list | tuple) or len(limits) != 2 or (lower, upper) != (None, None):
            entry.fail("limits", "give two numbers, as in [0, 0.06]; or for one side, min or max alone.")
        lower, upper = (entry.number("limits", limit) for limit in limits)
    if lower is not None and upper is not None and lower >= upper:
        entry.fail("limits" if limits else "min", "the limits are swapped or equal; write the lower one first.")
    cpk, inertia = entry.positive("cpk", 0.01, 100), entry.positive("inertia")
    if cpk and inertia:
        entry.fail("inertia", "it stands in place of a cpk. Leave one out.")
    if (lower, upper, inertia) == (None, None, None):
        entry.fail("", "give limits, as in limits = [0, 0.06], or min, max or inertia.")
    return Requirement(name, terms, lower, upper, cpk or 1.0, entry.text("method", METHODS), inertia)
