"""Readings and specifications to findings: a row per cell, that is, per characteristic of a lot."""

import numpy as np
import pandas as pd

from spcaccept.errors import InputError
from spcaccept.grouping import Codes, as_text, distinct_rows, factorized, groups, groups_by
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL, Cells, Findings, Lots, Readings, keys_of
from spcaccept.messages import Message, Option
from spcaccept.spec import units
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import Floats, piece_span
from spcaccept.spec.specification import Specification
from spcaccept.stats.judge import METHOD_VERSION, judge
from spcaccept.stats.methods import LotReadings, summarise_by_method
from spcaccept.stats.verdict import VERDICTS

_UNSPECIFIED = Specification(Callout())
# Bounds the memory that the wording takes.
_AT_ONCE = 20_000


def with_unmeasured(cells: pd.DataFrame, lots: Lots, catalogue: Catalogue) -> pd.DataFrame:
    """The columns `CELL` of `cells`, followed by the cells that the parts' specifications ask for besides."""
    specified = lots["part"].reset_index().merge(catalogue.table().query("required"), on="part")
    return pd.concat([cells[CELL], specified[CELL]]).drop_duplicates(ignore_index=True)


def pieces_in(readings: Readings) -> "pd.Series[int]":
    """By lot_id. A row without a value is still a piece, and one that was not measured."""
    cells = groups_by(readings, CELL)
    return pd.Series(np.bincount(cells.of)).groupby(readings["lot_id"].to_numpy()[cells.heads]).max()


def find(
    cells: Cells,
    lots: Lots,
    readings: Readings,
    catalogue: Catalogue,
    kept: "pd.Series[float]",
) -> Findings:
    """Judge each cell by the revision that is `kept` for it, or where that is NaN by the one in force.

    The cells have `is_new` and `looks`, and `readings` holds every reading of their lots.
    """
    cells = cells.join(lots[["part", "lot", "is_open", "lot_size"]], on="lot_id")
    cells = cells.merge(catalogue.table(), on=["part", "characteristic"], how="left")
    cells["specification_id"] = kept.astype(float).fillna(cells["specification_id"])
    findings = judge_cells(cells.assign(pieces=cells["lot_id"].map(pieces_in(readings))), readings, catalogue)
    refuse_mixed_units(cells.assign(unit=findings["unit"]), catalogue)
    return findings


def judge_cells(cells: Cells, readings: Readings, catalogue: Catalogue) -> Findings:
    """As `find`, for cells that bring their lot's columns, their `specification_id` and their lot's `pieces`."""
    # Revisions that say the same, in the same digits, are judged in one go.
    ids, keys = pd.factorize(cells["specification_id"], use_na_sentinel=False)
    specs = [catalogue.specs.get(key, _UNSPECIFIED) for key in keys]
    first: dict[str, int] = {}
    spec_of = np.array([first.setdefault(repr(spec), place) for place, spec in enumerate(specs)])[ids]

    readings, cell = _measured(cells, readings)
    cells = cells.assign(
        unit=_units(pd.Series([spec.unit for spec in specs], dtype="str").take(spec_of), readings, cell)
    )
    values, steps = _converted(cells, readings, cell)
    subgroup, names = factorized(readings["subgroup"])
    named = np.where(names == "", -1, names.index).astype(np.int32)
    by_cell = LotReadings(values, cell, len(cells), named[subgroup] if (named >= 0).any() else None)
    summary = summarise_by_method(by_cell, specs, spec_of)
    lower, upper = np.array([piece_span(spec.callout) for spec in specs])[spec_of].T
    resolution = np.full(len(cells), np.nan)
    np.fmin.at(resolution, cell, steps)
    summary = summary.assign(
        out_of_limits=np.bincount(cell[(values < lower[cell]) | (values > upper[cell])], minlength=len(cells)),
        resolution=resolution,
        lot_size=cells["lot_size"],
        whole=cells["whole"] & (summary["n"] >= np.fmax(cells["lot_size"], cells["pieces"])),
        is_open=cells["is_open"],
        earlier_looks=cells["looks"],
        is_new=cells["is_new"],
    )
    judged = pd.concat(
        judge(summary.iloc[rows[start : start + _AT_ONCE]], specs[spec_of[rows[0]]], by_cell)
        for rows in summary.groupby(spec_of).indices.values()
        for start in range(0, len(rows), _AT_ONCE)
    )
    return cells[[*CELL, "specification_id", "unit"]].join(judged.sort_index()).assign(method_version=METHOD_VERSION)


def _measured(cells: pd.DataFrame, readings: pd.DataFrame) -> tuple[pd.DataFrame, Codes]:
    """The readings that have a value and are of these cells, and the position of each one's cell."""
    found = groups_by(readings, CELL)
    cell = keys_of(cells).get_indexer(keys_of(as_text(readings[CELL].iloc[found.heads]))).astype(np.int32)[found.of]
    used = (cell >= 0) & readings["value"].notna().to_numpy()
    return readings[["value", "resolution", "unit", "subgroup"]][used], cell[used]


def lot_verdicts(findings: pd.DataFrame) -> "pd.Series[str]":
    """By lot_id: the verdict of highest precedence among its characteristics."""
    ranks = pd.Series(pd.Index(VERDICTS).get_indexer(pd.Index(findings["verdict"])))
    worst = ranks.groupby(findings["lot_id"].to_numpy()).max()
    return pd.Series(np.array(VERDICTS)[worst], index=worst.index, dtype="str")


def refuse_mixed_units(rows: pd.DataFrame, catalogue: Catalogue) -> None:
    """A callout that names no unit can be in only one of those that its readings come in."""
    stated = distinct_rows(rows, ["part", "characteristic", "unit"])
    first: dict[tuple[str, str], str] = {}
    for part, characteristic, unit in stated[stated["unit"] != ""].to_numpy():
        spec, other = catalogue.in_force(part, characteristic), first.setdefault((part, characteristic), unit)
        if spec is not None and spec.callout.judges and not spec.unit and units.factor(unit, other) != 1:
            name = f"{part} {characteristic}".strip() or "The file"
            problem = f"{name} has readings in {other!r} and in {unit!r}, and its specification names no unit."
            remedy = Message(
                " Give it one, with {stored} or {loose}.",
                stored=Option("unit", command="spec set"),
                loose=Option("spec-unit", command="check"),
            )
            raise InputError(problem + remedy, code="unit-required")


def _units(specified: "pd.Series[str]", readings: pd.DataFrame, cell: Codes) -> "pd.Series[str]":
    """The specification's unit, else the first that the readings state."""
    stated = distinct_rows(readings.assign(cell=cell), ["cell", "unit"])
    first = stated[stated["unit"] != ""].drop_duplicates("cell").set_index("cell")["unit"]
    return specified.reset_index(drop=True).fillna(first).fillna("").astype("str")


def _converted(cells: pd.DataFrame, readings: pd.DataFrame, cell: Codes) -> tuple[Floats, Floats]:
    """Values and resolutions in each cell's unit."""
    values, steps = readings["value"].to_numpy(), readings["resolution"].to_numpy()
    pairs = groups(readings["unit"], pd.Series(factorized(cells["unit"])[0][cell], copy=False))
    for pair, first in enumerate(pairs.heads):
        source, where = readings["unit"].iloc[first], cells.iloc[cell[first]]
        factor = units.factor(source, where["unit"])
        if factor is None:
            raise InputError(
                f"Lot {where['lot']}, {where['characteristic'] or 'value'}: readings in {source!r} cannot be "
                f"compared with {where['unit']!r}. Use one unit, spelt the same, in the file and in the specification.",
                code="units-differ",
            )
        if factor != 1:
            values, steps, rows = values.copy(), steps.copy(), pairs.of == pair
            values[rows], steps[rows] = units.scaled(values[rows], factor), units.scaled(steps[rows], factor)
    return values, steps
