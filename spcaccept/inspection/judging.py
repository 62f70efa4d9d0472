"""Readings and specifications to findings: a row per cell, that is, per characteristic of a lot.

Checking, importing, closing and re-judging all come through here, so they cannot disagree.
"""

import numpy as np
import pandas as pd

from spcaccept.errors import InputError
from spcaccept.inspection.catalogue import Catalogue
from spcaccept.spec import units
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import Floats, piece_span
from spcaccept.spec.specification import Specification
from spcaccept.stats.judge import METHOD_VERSION, judge
from spcaccept.stats.summary import Ints, summarise
from spcaccept.stats.verdict import VERDICTS

CELL = ["lot_id", "characteristic"]
_UNSPECIFIED = Specification(Callout())


def keys_of(table: pd.DataFrame) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(table[CELL])


def with_unmeasured(cells: pd.DataFrame, lots: pd.DataFrame, catalogue: Catalogue) -> pd.DataFrame:
    """`cells`, and then those that the parts' specifications name besides."""
    specified = lots["part"].reset_index().merge(catalogue.table().query("required"), on="part")
    return pd.concat([cells[CELL], specified[CELL]]).drop_duplicates(ignore_index=True)


def pieces_in(readings: pd.DataFrame) -> "pd.Series[int]":
    """By lot_id. A row without a value is still a piece, and one that was not measured."""
    return readings.groupby(CELL, sort=False).size().groupby("lot_id").max()


def find(
    cells: pd.DataFrame,
    lots: pd.DataFrame,
    readings: pd.DataFrame,
    catalogue: Catalogue,
    kept: "pd.Series[float] | None" = None,
) -> pd.DataFrame:
    """Judge `cells`, which also give `whole` (as the receiver claims), `is_new` and the earlier `looks`.

    `lots` is indexed by lot_id, and `readings` holds every reading of those lots. Each cell is judged by the revision
    that is `kept` for it, or else by the one in force.
    """
    cells = cells.join(lots[["part", "lot", "is_open", "lot_size"]], on="lot_id")
    cells = cells.merge(catalogue.table(), on=["part", "characteristic"], how="left")
    if kept is not None:
        cells["specification_id"] = kept.astype(float).fillna(cells["specification_id"])
    findings = judge_cells(cells.assign(pieces=cells["lot_id"].map(pieces_in(readings))), readings, catalogue)
    refuse_mixed_units(cells.assign(unit=findings["unit"]), catalogue)
    return findings


def judge_cells(cells: pd.DataFrame, readings: pd.DataFrame, catalogue: Catalogue) -> pd.DataFrame:
    """As `find`, for cells that bring their lot's columns, their `specification_id` and their lot's `pieces`."""
    specs = [catalogue.specs.get(key, _UNSPECIFIED) for key in cells["specification_id"].tolist()]
    cell = keys_of(cells).get_indexer(keys_of(readings))
    used = (cell >= 0) & readings["value"].notna().to_numpy()
    readings, cell = readings[used], cell[used]

    cells = cells.assign(unit=_units(specs, readings, cell))
    values, steps = _converted(cells, readings, cell)
    named = readings["subgroup"] != ""
    subgroup = np.where(named, pd.factorize(readings["subgroup"])[0], -1) if named.any() else None
    summary = summarise(values, cell, len(cells), subgroup)
    spans = {key: piece_span(spec.callout) for key, spec in catalogue.specs.items()}
    lower, upper = np.array([spans.get(key, (-np.inf, np.inf)) for key in cells["specification_id"].tolist()]).T
    summary = summary.assign(
        out_of_limits=np.bincount(cell[(values < lower[cell]) | (values > upper[cell])], minlength=len(cells)),
        resolution=pd.Series(steps).groupby(cell).min(),
        lot_size=cells["lot_size"],
        whole=cells["whole"] & (summary["n"] >= np.fmax(cells["lot_size"], cells["pieces"])),
        is_open=cells["is_open"],
        earlier_looks=cells["looks"],
        is_new=cells["is_new"],
    )
    groups = summary.groupby(cells["specification_id"], dropna=False).indices.values()
    judged = pd.concat([judge(summary.iloc[rows], specs[rows[0]]) for rows in groups]).sort_index()
    return cells[[*CELL, "specification_id", "unit"]].join(judged).assign(method_version=METHOD_VERSION)


def lot_verdicts(findings: pd.DataFrame) -> "pd.Series[str]":
    """By lot_id: the verdict of highest precedence among its characteristics."""
    ranks = pd.Series(pd.Index(VERDICTS).get_indexer(pd.Index(findings["verdict"])))
    worst = ranks.groupby(findings["lot_id"].to_numpy()).max()
    return pd.Series(np.array(VERDICTS)[worst], index=worst.index, dtype="str")


def refuse_mixed_units(rows: pd.DataFrame, catalogue: Catalogue) -> None:
    """A callout that names no unit can be in only one of those that its readings come in."""
    stated = rows.loc[rows["unit"] != "", ["part", "characteristic", "unit"]].drop_duplicates()
    first: dict[tuple[str, str], str] = {}
    for part, characteristic, unit in stated.to_numpy():
        spec, other = catalogue.in_force(part, characteristic), first.setdefault((part, characteristic), unit)
        if spec is not None and spec.callout.judges and not spec.unit and units.factor(unit, other) != 1:
            raise InputError(
                f"{f'{part} {characteristic}'.strip() or 'The file'} has readings in {other!r} and in {unit!r}, and "
                "its specification names no unit. Give it one, with spec set --unit or check --spec-unit."
            )


def _units(specs: list[Specification], readings: pd.DataFrame, cell: Ints) -> "pd.Series[str]":
    """The specification's unit, else the first that the readings state."""
    stated = (readings["unit"] != "").to_numpy()
    first = readings["unit"][stated].groupby(cell[stated]).first()
    return pd.Series([spec.unit for spec in specs], dtype="str").fillna(first).fillna("")


def _converted(cells: pd.DataFrame, readings: pd.DataFrame, cell: Ints) -> tuple[Floats, Floats]:
    """Values and resolutions in each cell's unit."""
    values, steps = readings["value"].to_numpy(copy=True), readings["resolution"].to_numpy(copy=True)
    if not (readings["unit"] != "").any():
        return values, steps
    pairs = pd.DataFrame({"source": readings["unit"].array, "target": cells["unit"].array.take(cell)})
    for rows in pairs.groupby(["source", "target"], sort=False).indices.values():
        source, target = pairs.iloc[rows[0]]
        factor = units.factor(source, target)
        if factor is None:
            where = cells.iloc[cell[rows[0]]]
            raise InputError(
                f"Lot {where['lot']}, {where['characteristic'] or 'value'}: readings in {source!r} cannot be "
                f"compared with {target!r}. Use one unit, spelt the same, in the file and in the specification."
            )
        values[rows], steps[rows] = units.scaled(values[rows], factor), units.scaled(steps[rows], factor)
    return values, steps
