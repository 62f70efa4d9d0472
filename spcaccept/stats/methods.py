"""The statistical methods, each of which takes a lot's readings to bounds on a clause."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
import pandas as pd

from spcaccept.errors import InputError
from spcaccept.grouping import Codes
from spcaccept.spec.clause import Clause
from spcaccept.spec.domain import Floats, Ints
from spcaccept.spec.quantities import Interval, Quantities
from spcaccept.spec.specification import Specification
from spcaccept.stats.bounds import NormalQuantities
from spcaccept.stats.samples import Samples
from spcaccept.stats.summary import summarise


@dataclass(frozen=True)
class LotReadings:
    """The readings of many lots, which are numbered from 0."""

    values: Floats
    lot: Codes  # Each reading's lot.
    lots: int  # How many lots there are. Some may have no readings.
    subgroup: Codes | None = None  # Each reading's subgroup, from 0 up, or −1.

    @cached_property
    def by_lot(self) -> list[Floats]:
        """Each lot's values, in the order measured."""
        ends = np.cumsum(np.bincount(self.lot, minlength=self.lots))
        return np.split(self.values[np.argsort(self.lot, kind="stable")], ends[:-1])

    def take(self, lots: Ints) -> "LotReadings":
        """Only these lots, numbered anew in the order given."""
        number = np.full(self.lots, -1, dtype=self.lot.dtype)
        number[lots] = np.arange(len(lots))
        kept = number[self.lot] >= 0
        subgroup = None if self.subgroup is None else self.subgroup[kept]
        return LotReadings(self.values[kept], number[self.lot[kept]], len(lots), subgroup)


@dataclass(frozen=True)
class Evidence:
    """What is known of some lots that share a specification."""

    samples: Samples  # Each lot's n, mean and sigma, its gauge's step, and whether it was measured whole.
    summary: pd.DataFrame  # Their rows of the method's summary, indexed by their numbers in `readings`.
    readings: LotReadings  # May hold other lots too.

    @property
    def values(self) -> list[Floats]:
        """The readings of each of these lots. They are sorted out only when a method asks."""
        return [self.readings.by_lot[lot] for lot in self.summary.index]


class Method(ABC):
    """A way to bound clauses, under one assumption about the shape of a lot."""

    name: ClassVar[str]
    # Drift, chains, plans, advice on sample sizes and the drawn zones all picture a lot as a normal one with its mean
    # and sigma. They refuse any other method, or leave themselves out.
    is_normal: ClassVar[bool] = False

    def summarise(self, readings: LotReadings) -> pd.DataFrame:
        """A row for each lot, with the columns of `summary.summarise`, which are stored with its verdict."""
        return summarise(readings.values, readings.lot, readings.lots, readings.subgroup)

    @abstractmethod
    def quantities(self, lots: Evidence, spec: Specification) -> Quantities:
        """The lots' offset, sigma, inertia and Ppk, with one-sided bounds at the specification's confidence."""

    def bound(self, clause: Clause, lots: Evidence, spec: Specification) -> Interval:
        """The statistic that the clause limits, for each lot."""
        return clause.statistic(self.quantities(lots, spec))


class Normal(Method):
    """Exact bounds for lots that are normal."""

    name = "normal"
    is_normal = True

    def quantities(self, lots: Evidence, spec: Specification) -> Quantities:
        return NormalQuantities(lots.samples, spec.confidence)


class PassFail(Normal):
    """Counts of pieces and failures. It is given no values, so every statistic is NaN, and any failure rejects."""

    name = "pass-fail"
    is_normal = False


METHODS: dict[str, Method] = {"normal": Normal(), "pass-fail": PassFail()}


def method_for(spec: Specification) -> Method:
    """The method that judges by this specification."""
    return METHODS["pass-fail" if spec.callout.pass_fail else "normal"]


def summarise_by_method(readings: LotReadings, specs: Sequence[Specification], spec_of: Ints) -> pd.DataFrame:
    """A row for each lot, from the method of its specification, which is `specs[spec_of[lot]]`."""
    methods = [method_for(spec) for spec in specs]
    distinct = list(dict.fromkeys(methods))
    if len(distinct) == 1:
        return distinct[0].summarise(readings)
    method_of = np.array([distinct.index(method) for method in methods])[spec_of]
    parts = []
    for number in np.unique(method_of):
        lots = np.flatnonzero(method_of == number)
        parts.append(distinct[number].summarise(readings.take(lots)).set_axis(pd.Index(lots)))
    return pd.concat(parts).sort_index()


def cannot_model(spec: Specification, work: str) -> str | None:
    """Why `work`, such as "a chain", cannot be done for lots of this specification; None if it can."""
    method = method_for(spec)
    if method.is_normal:
        return None
    return f"{spec.callout} is judged by the method {method.name}, and {work} can model only normal lots."


def require_normal(spec: Specification, work: str) -> None:
    """Refuse a specification whose lots `work` would wrongly take for normal ones."""
    if problem := cannot_model(spec, work):
        raise InputError(problem, code="method-not-modelled")
