"""Match the names in a file to those of the specifications."""

from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.delivery import Delivery
from spcaccept.grouping import as_text, coded, constant, distinct_rows, groups_by

Names = Collection[tuple[str, str]]
_PAIR = ["part", "characteristic"]


def respelt(delivery: Delivery, specified: Names) -> Delivery:
    """A part or characteristic that differs from a specified one only in letter case is that one."""
    pairs = distinct_rows(delivery.readings, _PAIR)
    parts = _spellings(set(pairs["part"]), {part for part, _ in specified})
    renamed: dict[tuple[str, str], tuple[str, str]] = {}
    for part, names in pairs.groupby("part")["characteristic"]:
        owner = parts.get(str(part), str(part))
        spelt = _spellings(set(names), {name for its, name in specified if its == owner})
        renamed |= {(str(part), name): (owner, spelt.get(name, name)) for name in names}
    renamed = {old: new for old, new in renamed.items() if old != new}
    if not renamed:
        return delivery
    message = (
        f"{delivery.name}: {some(' '.join(old) + ' was taken as ' + ' '.join(new) for old, new in renamed.items())}."
    )
    return replace(_renamed(delivery, renamed), notices=(*delivery.notices, Notice("names-matched", message)))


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
            choices = sorted({name[position] for name in specified if name[0] in parts})
            if len(choices) > 1:
                raise InputError(
                    f"{delivery.name}: there is no {column} column, and the specifications have {some(choices)}. "
                    f"Say which with --{column}."
                )
            name = choices[0] if choices else ""
            readings = delivery.readings.assign(**{column: constant(name, delivery.readings.index)})
            delivery = replace(delivery, readings=readings, limits=delivery.limits.assign(**{column: name}))
        delivery = respelt(delivery, specified)
    return delivery


def _renamed(delivery: Delivery, names: dict[tuple[str, str], tuple[str, str]]) -> Delivery:
    def rename(table: pd.DataFrame) -> pd.DataFrame:
        pairs = groups_by(table, _PAIR)
        new = [names.get((part, name), (part, name)) for part, name in table[_PAIR].iloc[pairs.heads].to_numpy()]
        return table.assign(
            **{column: coded(pairs.of, [pair[i] for pair in new], table.index) for i, column in enumerate(_PAIR)}
        )

    return replace(delivery, readings=rename(delivery.readings), limits=as_text(rename(delivery.limits)))
