"""The stored lots that a chain's dimensions are tied to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd

from spcaccept.chains.chain import Chain, Dimension
from spcaccept.chains.results import tidy
from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.cells.names import name_of
from spcaccept.inspection.assemblies.dimension_specs import with_stored
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.lot_filter import LotFilter
from spcaccept.inspection.model.periods import times_of
from spcaccept.messages import Message, Option
from spcaccept.spec import units
from spcaccept.stats.samples import Samples
from spcaccept.stats.verdict import Verdict
from spcaccept.store import queries
from spcaccept.store.engine import Transaction

# A message of its own, so that a front end with one fixed database drops only these words.
OR_CORRECT_DB = Message(", or correct {db}", db=Option("db"))


@dataclass(frozen=True)
class UsedLot:
    """`verdict` is the whole lot's; the figures are of one characteristic."""

    part: str
    lot: str
    supplier: str | None
    verdict: Verdict
    n: int
    mean: float | None
    offset: float | None
    sigma: float | None


def measured(tx: Transaction, part: str, characteristic: str, supplier: str | None, unit: str) -> pd.DataFrame:
    """The lots with readings of it, by id and oldest first. Figures are in `unit`, or NaN where they cannot be."""
    lots = LotFilter(part=part, supplier=supplier).lots(tx).rename(columns={"verdict": "lot_verdict"})
    found = (
        queries.findings(tx, lots.index, characteristic).query("n > 0 and kind == ''").set_index("lot_id").join(lots)
    )
    unit = unit or next(filter(None, found["unit"]), "")
    scale = units.scales(found["unit"], unit)
    found = found.assign(
        **{name: found[name] * scale for name in ("mean", "sigma_estimate", "resolution", "minimum", "maximum")}
    )
    return found.assign(time=times_of(found)).sort_values("time", kind="stable")


def one_named(lots: pd.DataFrame, lot: str, what: str) -> int:
    """The id of this lot among the `measured`, if it can be used."""
    found = lots[lots["lot"] == name_of(lot, "lot")]
    if found.empty:
        if len(lots):
            newest = Message("The newest are {lots}.", lots=some(lots["lot"][::-1]))
        else:
            newest = Message("It has none; import some{or_db}.", or_db=OR_CORRECT_DB)
        raise InputError(f"{what} has no stored lot {lot!r}. " + newest, code="unknown-lot")
    if len(found) > 1:
        message = Message(
            "{what}: lot {lot!r} comes from {suppliers}. Say which with {supplier}.",
            what=what,
            lot=lot,
            suppliers=some(map(repr, found["supplier"])),
            supplier=Option("supplier"),
        )
        raise InputError(message, code="ambiguous-lot")
    if found["mean"].isna().any():
        raise InputError(
            f"{what}: lot {lot!r} is in {found['unit'].iloc[0]}, which cannot be converted.", code="mixed-units"
        )
    if found["sigma_estimate"].isna().any():
        raise InputError(
            f"{what}: lot {lot!r} has one reading, which shows no spread. Measure more pieces.", code="too-few-readings"
        )
    return int(found.index[0])


def samples_of(lots: pd.DataFrame) -> Samples:
    return Samples.of(lots["n"], lots["mean"], lots["sigma_estimate"], lots["resolution"].fillna(0), lots["whole"])


def used(lots: pd.DataFrame, target: float | None) -> list[UsedLot]:
    columns = ["part", "lot", "supplier", "lot_verdict", "n", "mean", "sigma_estimate"]
    return [
        UsedLot(
            part,
            lot,
            supplier or None,
            Verdict(verdict),
            n,
            mean,
            None if target is None else tidy(mean - target),
            sigma,
        )
        for part, lot, supplier, verdict, n, mean, sigma in lots[columns].itertuples(index=False)
    ]


def is_irregular(lots: pd.DataFrame) -> "pd.Series[bool]":
    return lots["flags"].str.contains("outlier|non-normal")


def doubts(lots: pd.DataFrame) -> Iterator[Notice]:
    """What the bounds do not allow for."""
    for flags, code, problem in (
        (lots["out_of_limits"] > 0, "pieces-outside", "has pieces outside its limits"),
        (is_irregular(lots), "non-normal", "does not look normal, as the bounds assume"),
        (lots["is_open"], "open-lots", "is still open, so its figures may change"),
    ):
        if flags.any():
            name = f"{lots['part'].iloc[0]} {lots['characteristic'].iloc[0]}"
            yield Notice(code, f"{name}: lot {some(lots['lot'][flags])} {problem}.")


def _leads(dimensions: list[Dimension]) -> dict[str, str]:
    """A part's characteristics are on one piece. One that comes twice is on another, unless a label says not."""
    pieces: list[list[Dimension]] = []
    for one in dimensions:
        labels = {one.same_lot, one.same_part} - {None}
        labelled = (piece for piece in pieces if any(labels & {o.same_lot, o.same_part} for o in piece))
        alike = (p for p in pieces if p[0].part == one.part and all(o.stored_as != one.stored_as for o in p))
        if piece := next(labelled, None) or next(alike, None):
            piece.append(one)
        else:
            pieces.append([one])
    return {one.name: piece[0].name for piece in pieces for one in piece}


class Shelf:
    """`lots` has the `measured` lots of each tied dimension.

    Each piece of an assembly comes from one lot, and `lead` gives the first dimension of each one's piece.
    """

    def __init__(self, tx: Transaction, chain: Chain, suppliers: Mapping[str, str]) -> None:
        catalogue = Catalogue.read(tx)
        self.chain, self.notices = with_stored(chain, catalogue, allocating=False)
        self.tied = {one.name: one.stored_as for one in chain.used() if one.stored_as}
        if not self.tied:
            raise InputError(
                "No dimension names a part and a characteristic, so the chain has no lots. Add those keys.",
                code="chain-not-tied",
            )
        self.lead = _leads([one for one in chain.used() if one.stored_as])
        sources = self.by_lead(suppliers, Option("supplier"))
        stated = [spec.unit for key in self.tied.values() if (spec := catalogue.in_force(*key)) and spec.unit]
        unit = chain.unit or next(iter(stated), "")
        self.lots = {name: measured(tx, *key, sources.get(self.lead[name]), unit) for name, key in self.tied.items()}
        found = sorted({own for lots in self.lots.values() for own in lots["unit"]} - {""})
        if not unit and any(units.factor(own, found[0]) != 1 for own in found):
            raise InputError(
                f'The lots are in {some(found)}. Say which the chain is in, with a first line unit = "{found[0]}".',
                code="mixed-units",
            )
        self.unit = unit or next(iter(found), "")

    def dimension(self, name: str) -> str:
        if (name := name_of(name, "dimension")) not in self.tied:
            raise InputError(
                f"{name!r} is not a dimension with a part and a characteristic; those are {some(self.tied, 20)}.",
                code="unknown-dimension",
            )
        return name

    def by_lead(self, given: Mapping[str, str], option: Option) -> dict[str, str]:
        found: dict[str, str] = {}
        for name, value in given.items():
            if found.setdefault(lead := self.lead[self.dimension(name)], value) != value:
                message = Message(
                    "dimensions.{name} and {lead} come from one lot. Give {option} for one of them.",
                    name=name,
                    lead=lead,
                    option=option,
                )
                raise InputError(message, code="options-conflict")
        return found

    def lot_id(self, name: str, lot: str) -> int:
        return one_named(self.lots[name], lot, f"dimensions.{name} ({' '.join(self.tied[name])})")
