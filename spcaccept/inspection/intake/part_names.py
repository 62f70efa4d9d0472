"""Stage 2 of an import: give a file's readings the names that the record and the specifications have."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import product
from typing import get_args

import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.delivery import Delivery
from spcaccept.grouping import as_text, coded, distinct_rows, groups_by, renamed
from spcaccept.inspection.model.catalogue import Catalogue, NameKind
from spcaccept.messages import Message, Option

Names = Collection[tuple[str, str]]
_PAIR = ["part", "characteristic"]


def require_names(deliveries: Sequence[Delivery]) -> None:
    """Refuse readings that cannot be stored, since nothing says what they are of."""
    for delivery, name in product(deliveries, _PAIR):
        if (delivery.readings[name] == "").any():
            message = Message(
                "{file}: a stored lot needs a {name}. Add that column, or give {option}.",
                file=delivery.name,
                name=name,
                option=Option(name, "NAME"),
            )
            raise InputError(message, code=f"{name}-required")


def named(delivery: Delivery, catalogue: Catalogue) -> Delivery:
    """The delivery with the final names of its parts, characteristics, suppliers and lots."""
    # A file's names are in their normal form already, so only an alias can change one.
    if catalogue.aliases:
        readings, limits = (_resolved(table, catalogue) for table in (delivery.readings, delivery.limits))
        delivery = replace(delivery, readings=readings, limits=as_text(limits))
    return _respelt(delivery, catalogue.current)


def _resolved(table: pd.DataFrame, catalogue: Catalogue) -> pd.DataFrame:
    # The part comes first, since characteristics and lots are named within it.
    for kind in get_args(NameKind):
        if kind in table:
            pairs, within = groups_by(table, ["part", kind]), kind in ("characteristic", "lot")
            heads = table[["part", kind]].iloc[pairs.heads].to_numpy()
            names = [catalogue.resolve(kind, name, part if within else None) for part, name in heads]
            table = table.assign(**{kind: coded(pairs.of, names, table.index)})
    return table


def _respelt(delivery: Delivery, specified: Names) -> Delivery:
    """A part or characteristic that differs from a specified one only in letter case is that one."""
    pairs = distinct_rows(delivery.readings, _PAIR)
    parts = _spellings(set(pairs["part"]), {part for part, _ in specified})
    spelt_anew: dict[tuple[str, str], tuple[str, str]] = {}
    for part, names in pairs.groupby("part")["characteristic"]:
        owner = parts.get(str(part), str(part))
        spelt = _spellings(set(names), {name for its, name in specified if its == owner})
        spelt_anew |= {(str(part), name): (owner, spelt.get(name, name)) for name in names}
    spelt_anew = {old: new for old, new in spelt_anew.items() if old != new}
    if not spelt_anew:
        return delivery
    message = (
        f"{delivery.name}: {some(' '.join(old) + ' was taken as ' + ' '.join(new) for old, new in spelt_anew.items())}."
    )
    return replace(_renamed(delivery, spelt_anew), notices=(*delivery.notices, Notice("names-matched", message)))


def _spellings(found: set[str], specified: set[str]) -> dict[str, str]:
    # D and d may be two diameters, so a name must be the only one of its kind on both sides.
    mine, theirs = ([name.casefold() for name in names] for names in (found, specified))
    return {
        name: other
        for name in found - specified
        for other in specified
        if (key := name.casefold()) == other.casefold() and mine.count(key) == theirs.count(key) == 1
    }


def completed(delivery: Delivery, specified: Names) -> Delivery:
    """Give readings without a part or characteristic the only one that the specifications allow."""
    for position, column in enumerate(("part", "characteristic")):
        if delivery.readings[column].iloc[0] == "":
            parts = set(delivery.readings["part"].unique()) if position else {part for part, _ in specified}
            # A check in a column of its own has a name already.
            taken = set(delivery.readings[column].unique())
            choices = sorted({name[position] for name in specified if name[0] in parts} - taken)
            if len(choices) > 1:
                raise InputError(
                    f"{delivery.name}: there is no {column} column, and the specifications have {some(choices)}."
                    + Message(" Say which with {option}.", option=Option(column)),
                    code=f"{column}-required",
                )
            name = choices[0] if choices else ""
            readings = delivery.readings.assign(**{column: renamed(delivery.readings[column], "", name)})
            limits = delivery.limits.assign(**{column: delivery.limits[column].replace("", name)})
            delivery = replace(delivery, readings=readings, limits=limits)
        delivery = _respelt(delivery, specified)
    return delivery


def _renamed(delivery: Delivery, names: dict[tuple[str, str], tuple[str, str]]) -> Delivery:
    def rename(table: pd.DataFrame) -> pd.DataFrame:
        pairs = groups_by(table, _PAIR)
        new = [names.get((part, name), (part, name)) for part, name in table[_PAIR].iloc[pairs.heads].to_numpy()]
        return table.assign(
            **{column: coded(pairs.of, [pair[i] for pair in new], table.index) for i, column in enumerate(_PAIR)}
        )

    return replace(delivery, readings=rename(delivery.readings), limits=as_text(rename(delivery.limits)))
