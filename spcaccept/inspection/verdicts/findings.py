"""Readings and specifications to findings: a row per cell, that is, per characteristic of a lot."""

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from spcaccept.errors import InputError
from spcaccept.formats.delivery import EXTRAS, marked
from spcaccept.grouping import Codes, as_text, distinct_rows, factorized, groups, groups_by
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import CELL, Cells, Findings, Lots, Readings, keys_of
from spcaccept.inspection.verdicts.pieces import pieces_in, pieces_of
from spcaccept.messages import Message, Option
from spcaccept.spec import units
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import Floats, piece_span
from spcaccept.spec.specification import Specification
from spcaccept.stats.judge import COUNTS_PIECES_SINCE, METHOD_VERSION, judge
from spcaccept.stats.methods import LotReadings, summarise_by_method
from spcaccept.stats.repeats import piece_means
from spcaccept.stats.samples import Bools
from spcaccept.stats.verdict import UNDECIDED, VERDICTS

_UNSPECIFIED = Specification(Callout())
# Bounds the memory that the wording takes.
_AT_ONCE = 20_000
_JUDGED = ["value", "resolution", "unit", "serial", "subgroup", "cavity", "sample_id", "continues", *EXTRAS]


def with_unmeasured(cells: pd.DataFrame, lots: Lots, catalogue: Catalogue) -> pd.DataFrame:
    """The columns `CELL` of `cells`, followed by the cells that the parts' specifications ask for besides."""
    table = catalogue.table()
    if not table["required"].any():
        return cells[CELL]
    specified = lots["part"].reset_index().merge(table[table["required"]], on="part")
    return pd.concat([cells[CELL], specified[CELL]]).drop_duplicates(ignore_index=True)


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
    # Only the claim that every piece was measured needs them counted.
    pieces = cells["lot_id"].map(pieces_in(readings)) if cells["whole"].any() else 0
    findings = judge_cells(cells.assign(pieces=pieces), readings, catalogue)
    refuse_mixed_units(cells.assign(unit=findings["unit"]), catalogue)
    return findings


def judge_cells(cells: Cells, readings: Readings, catalogue: Catalogue) -> Findings:
    """As `find`, for cells that bring their lot's columns, their `specification_id` and their lot's `pieces`."""
    # Revisions that say the same, in the same digits, are judged in one go.
    ids, keys = pd.factorize(cells["specification_id"], use_na_sentinel=False)
    specs = [catalogue.specs.get(key, _UNSPECIFIED) for key in keys]
    first: dict[str, int] = {}
    spec_of = np.array([first.setdefault(repr(spec), place) for place, spec in enumerate(specs)])[ids]

    readings, cell, is_attribute = _measured(cells, readings, [specs[place] for place in spec_of])
    cells = cells.assign(
        unit=_units(pd.Series([spec.unit for spec in specs], dtype="str").take(spec_of), readings, cell)
    )
    cells["unit"] = cells["unit"].mask(is_attribute, "")
    spans = np.array([piece_span(spec.callout) for spec in specs])[spec_of]
    # A failed check has the value 1.
    spans[is_attribute] = (0, 0)
    by_cell, counts = _by_piece(cells, _converted(cells, readings, cell), cell, spans, is_attribute)
    summary = summarise_by_method(by_cell, specs, spec_of).assign(**counts)
    summary = summary.assign(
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
    ).sort_index()
    narrower = (summary["minimum"] != summary["lowest"]) | (summary["maximum"] != summary["highest"])
    return (
        cells[[*CELL, "specification_id", "unit"]]
        .join(judged)
        .assign(
            method_version=METHOD_VERSION,
            kind=pd.array(["", "attribute"], dtype="str").take(is_attribute.astype(int)),
            readings=summary["readings"].where(summary["readings"] != summary["n"]),
            piece_range=(summary["maximum"] - summary["minimum"]).where(narrower),
        )
    )


def cell_of(cells: pd.DataFrame, readings: pd.DataFrame) -> Codes:
    """For each reading, the position of its cell among `cells`, or −1."""
    found = groups_by(readings, CELL)
    return keys_of(cells).get_indexer(keys_of(as_text(readings[CELL].iloc[found.heads]))).astype(np.int32)[found.of]


def _measured(cells: Cells, readings: Readings, specs: list[Specification]) -> tuple[pd.DataFrame, Codes, Bools]:
    """The readings that count in these cells, the position of each one's cell, and which cells are attributes.

    A cell's specification says whether results or numbers count in it. Without one, it goes by what the cell has.
    """
    cell, checks = cell_of(cells, readings), marked(readings, "is_check")
    used = (cell >= 0) & readings["value"].notna().to_numpy()
    is_attribute = np.array([spec.callout.pass_fail for spec in specs], dtype=bool)
    if checks.any() or is_attribute.any():
        # Ones and zeros beside results are those same results, from before the user said which passes.
        numbers = used & ~checks & ~readings["value"].isin([0, 1]).to_numpy()
        has_checks, has_numbers = (
            np.bincount(cell[rows], minlength=len(cells)) > 0 for rows in (checks & (cell >= 0), numbers)
        )
        is_attribute |= has_checks & ~has_numbers & ~np.array([spec.callout.judges for spec in specs], dtype=bool)
        used &= checks == is_attribute[cell]
    if used.all():
        return readings.filter(_JUDGED), cell, is_attribute
    return readings.filter(_JUDGED)[used], cell[used], is_attribute


def _by_piece(
    cells: Cells, readings: pd.DataFrame, cell: Codes, spans: Floats, is_attribute: Bools
) -> tuple[LotReadings, dict[str, Any]]:
    """Each piece's mean for the statistics, and for each cell what must be taken from every reading."""
    values = lowest = highest = readings["value"].to_numpy()
    if "lowest" in readings:
        sure = ~marked(readings, "unsure")
        ends = [np.where(sure, readings[name].to_numpy(dtype=float), np.nan) for name in ("lowest", "highest")]
        lowest, highest = np.fmin(values, np.fmin(*ends)), np.fmax(values, np.fmax(*ends))
    outside = (lowest < spans[:, 0][cell]) | (highest > spans[:, 1][cell])
    counts: dict[str, Any] = {"readings": np.bincount(cell, minlength=len(cells))}
    for name, reduce, of in (
        ("lowest", np.fmin, lowest),
        ("highest", np.fmax, highest),
        ("resolution", np.fmin, readings["resolution"].to_numpy()),
    ):
        reduce.at(found := np.full(len(cells), np.nan), cell, of)
        counts[name] = np.where(is_attribute, np.nan, found)

    singly = np.broadcast_to(cells.get("method_version", METHOD_VERSION) < COUNTS_PIECES_SINCE, len(cells))
    pieces, counts["scattered"] = pieces_of(readings, values, cell, singly=singly, counted=is_attribute)
    codes, names = factorized(readings["subgroup"])
    named = np.where(names == "", -1, names.index).astype(np.int32)
    subgroup = named[codes] if (named >= 0).any() else None
    if pieces is not None:
        values, outside = piece_means(values, pieces.of, pieces.heads), pieces.reduced(np.maximum, outside)
        cell, subgroup = cell[pieces.heads], None if subgroup is None else subgroup[pieces.heads]
    counts |= {
        "n": np.bincount(cell, minlength=len(cells)),
        "out_of_limits": np.bincount(cell[outside], minlength=len(cells)),
    }
    if is_attribute.any():
        measured = ~is_attribute[cell]
        values, cell, subgroup = values[measured], cell[measured], None if subgroup is None else subgroup[measured]
    return LotReadings(values, cell, len(cells), subgroup), counts


def lot_verdicts(findings: pd.DataFrame, on_hold: Collection[int] = ()) -> "pd.Series[str]":
    """By lot_id: the verdict of highest precedence among its characteristics. A lot `on_hold` is at best undecided."""
    ranks = pd.Series(pd.Index(VERDICTS).get_indexer(pd.Index(findings["verdict"])))
    worst = ranks.groupby(findings["lot_id"].to_numpy()).max()
    worst = worst.mask(worst.index.isin(list(on_hold)), worst.clip(lower=UNDECIDED))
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


def _converted(cells: pd.DataFrame, readings: pd.DataFrame, cell: Codes) -> pd.DataFrame:
    """The readings with their numbers in each cell's unit. Their column `unit` stays as it was."""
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
            for name in readings.columns.intersection(["value", "resolution", "lowest", "highest"]):
                numbers, rows = readings[name].to_numpy(dtype=float, copy=True), pairs.of == pair
                numbers[rows] = units.scaled(numbers[rows], factor)
                readings = readings.assign(**{name: numbers})
    return readings
