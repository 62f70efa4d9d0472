"""Stored summaries as series: one per part, characteristic and supplier, in time order and in one unit.

No other module loads a series from the store.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spcaccept.drift.alarms import Onset, onsets_of
from spcaccept.drift.baseline import USUAL_LOTS, Stage, stages_of
from spcaccept.drift.points import Points
from spcaccept.drift.process import Process
from spcaccept.drift.room import Room
from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.drift_results import label
from spcaccept.inspection.model.lot_filter import NOTHING_STORED, LotFilter
from spcaccept.spec import units
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import Ints
from spcaccept.spec.specification import Specification
from spcaccept.stats.methods import method_for
from spcaccept.stats.verdict import Verdict
from spcaccept.store import series_queries
from spcaccept.store.engine import Transaction

NAMES = ["part", "characteristic", "supplier"]
Row = dict[str, Any]
_LENGTHS = (
    "mean",
    "s",
    "minimum",
    "maximum",
    "piece_range",
    "resolution",
    "offset",
    "sigma",
    "inertia",
    "weighted_inertia",
)


@dataclass(frozen=True)
class Series:
    """`lots` has the columns of the charted lots, and `all_lots` those of the open ones too.

    `scale` in `lots` took each from its own unit. `notes` has the series' baselines, interventions and alarms.
    `specified_by` is the event of the revision in force.
    """

    part: str
    characteristic: str
    supplier: str
    catalogue: Catalogue
    specified_by: int
    unit: str
    lots: Mapping[str, NDArray[Any]]
    all_lots: Mapping[str, NDArray[Any]]
    notes: Mapping[str, list[Row]]
    notices: tuple[Notice, ...]

    def __len__(self) -> int:
        return len(self.lots["lot"])

    def __str__(self) -> str:
        return label(self.part, self.characteristic, self.supplier)

    @cached_property
    def spec(self) -> Specification:
        return self.catalogue.in_force(self.part, self.characteristic) or Specification(Callout())

    @property
    def is_attribute(self) -> bool:
        """Its lots were checked for pass or fail, and not measured."""
        return bool(self.all_lots["kind"][-1] == "attribute")

    @cached_property
    def positions(self) -> dict[int, int]:
        """Of the charted lots, by id."""
        return {lot_id: position for position, lot_id in enumerate(self.lots["lot_id"].tolist())}

    def after(self, lot_id: int) -> int:
        """The position of the first charted lot that follows this one, which may itself be open."""
        place = int(np.argmax(self.all_lots["lot_id"] == lot_id))
        return int(self.all_lots["charted"][: place + 1].sum())

    @cached_property
    def points(self) -> Points:
        lots = self.lots
        ranges = np.where(np.isnan(lots["piece_range"]), lots["maximum"] - lots["minimum"], lots["piece_range"])
        rejected = lots["verdict"] == Verdict.REJECT
        return Points.of(lots["n"], lots["mean"], lots["s"], ranges, lots["resolution"], rejected)

    @cached_property
    def recorded(self) -> set[int]:
        """The positions of the lots that follow a tool change or an adjustment."""
        return {self.after(row["lot_id"]) for row in self.notes["interventions"]} - {0}

    @cached_property
    def process(self) -> Process:
        return Process.behind(self.points, self.recorded)

    @cached_property
    def baselines(self) -> list[tuple[Ints, Row | None]]:
        """The positions of each one's lots, and its first row. Until one is stored, the first 25 lots serve."""
        by_event = defaultdict(list)
        for row in self.notes["baselines"]:
            if row["lot_id"] in self.positions:
                by_event[row["event_id"]].append(row)
        if not by_event:
            return [(np.arange(USUAL_LOTS), None)] if len(self) >= USUAL_LOTS else []
        return [(np.sort([self.positions[row["lot_id"]] for row in rows]), rows[0]) for rows in by_event.values()]

    def stages(self, baselines: Collection[tuple[Ints, Row | None]] | None = None) -> list[Stage]:
        if self.is_attribute:
            return []
        return stages_of(self.points, [members for members, _ in (self.baselines if baselines is None else baselines)])

    def onsets(self, stages: list[Stage], *, trial: bool = False) -> list[Onset]:
        """A callout speaks from the first lot that came after it, or until then from the newest."""
        if len(self) < 3 or self.is_attribute or not method_for(self.spec).is_normal:
            return []
        since = np.argmax(np.r_[self.lots["first_event"][:-1] > self.specified_by, True])
        return onsets_of(self.process, stages, Room.of(self.spec.callout), 0 if trial else int(since))


def select_series(tx: Transaction, part: str | None, characteristic: str | None, supplier: str | None) -> list[Series]:
    """Load the series that the user names. An empty supplier is the lots that have none."""
    catalogue = Catalogue.read(tx)
    which = LotFilter(part=part, characteristic=characteristic, supplier=supplier).resolved(catalogue)
    wanted = [which.part, which.characteristic, which.supplier]
    parts = None if wanted[0] is None else [wanted[0]]
    rows = series_queries.summaries(tx, parts, wanted[1])
    rows = rows if wanted[2] is None else rows[rows["supplier"] == wanted[2]]
    if rows.empty and wanted != [None] * 3:
        known = series_queries.names(tx)
        for column, (name, what) in enumerate(zip(wanted, NAMES, strict=True)):
            have = sorted({names[column] for names in known})
            known = [names for names in known if name in (None, names[column])]
            if name is not None and not known:
                others = f" There are: {some(map(repr, have), 10)}." if have else NOTHING_STORED
                raise InputError(
                    f"No stored lot has readings of that {what}, {name!r}." + others, code="no-such-series"
                )
    return list(_series_in(tx, rows, catalogue))


def series_of_parts(
    tx: Transaction, parts: Collection[str] | None, catalogue: Catalogue, *, changed_since: int | None = None
) -> Iterator[Series]:
    """Load every series of these parts, or of all, without the bounds that only charts need.

    With `changed_since`, only those that this event or a later one touched.
    """
    rows = series_queries.summaries(tx, parts, bounds=False)
    if changed_since is not None:
        rows = rows[rows.groupby(NAMES)["last_event"].transform("max") >= changed_since]
    return _series_in(tx, rows, catalogue)


def _series_in(tx: Transaction, summaries: pd.DataFrame, catalogue: Catalogue) -> Iterator[Series]:
    if summaries.empty:
        return
    notes: dict[str, dict[tuple[str, ...], list[Row]]] = {}
    for table, found in series_queries.notes(tx, set(summaries["part"])).items():
        notes[table] = defaultdict(list)
        for row in found.to_dict("records"):
            notes[table][tuple(row[name] for name in NAMES)].append({str(name): cell for name, cell in row.items()})
    rows, events = _in_time_order(summaries), series_queries.specified_by(tx)
    columns = {str(name): rows[name].to_numpy() for name in rows.columns}
    for members in rows.groupby(NAMES).indices.values():
        own = {name: column[members] for name, column in columns.items()}
        part, characteristic, supplier = key = tuple(own[name][0] for name in NAMES)
        spec = catalogue.in_force(part, characteristic)
        unit = (spec and spec.unit) or next(filter(None, own["unit"][np.argsort(own["lot_id"])]), "")
        lots, notices = _charted(own, unit, label(*key))
        its_notes = {table: by_series[key] for table, by_series in notes.items()}
        event = events.get((part, characteristic), 0)
        yield Series(part, characteristic, supplier, catalogue, event, unit, lots, own, its_notes, notices)


def _in_time_order(rows: pd.DataFrame) -> pd.DataFrame:
    """A lot without a time follows its neighbour in its file, or else all that had come before it.

    So does one dated ahead of the day that it came, once a later import has an earlier date: else one mistyped year
    would stay the newest lot, and hide what follows.
    """
    rows = rows.sort_values("lot_id", kind="stable")
    series = rows.groupby(NAMES).ngroup()
    time = pd.to_datetime(rows["measured_at"].where(rows["measured_at"] != ""))
    ahead = time > pd.to_datetime(rows["received_at"].str[:19]) + pd.Timedelta(days=2)
    if ahead.any():
        newest = rows["first_event"] == rows["first_event"].where(time.notna()).groupby(series).transform("max")
        time = time.mask(ahead & ~newest & (time > time.where(newest).groupby(series).transform("max")))
    in_file = time.groupby([series, rows["first_event"]])
    place = in_file.ffill().fillna(in_file.bfill())
    place = place.fillna(place.groupby(series).cummax().groupby(series).ffill())
    return rows.assign(time=time, ahead=ahead, place=place).sort_values("place", kind="stable", na_position="first")


def _charted(own: dict[str, NDArray[Any]], unit: str, name: str) -> tuple[dict[str, NDArray[Any]], tuple[Notice, ...]]:
    """The lots that are complete, in `unit`. Marks them in `own`."""
    scale = units.scales(own["unit"], unit)
    filling, foreign = ~own["was_closed"] & (own["looks"] == 0), np.isnan(scale)
    own["filling"] = filling
    own["charted"] = keep = ~filling & ~foreign & (own["kind"] == own["kind"][-1])
    lots = {
        column: cells[keep] * scale[keep]
        if column.rpartition("_")[0] in _LENGTHS or column in _LENGTHS
        else cells[keep]
        for column, cells in own.items()
    }
    notices = []
    if filling.any():
        message = f"{name}: {counted(int(filling.sum()), 'open lot')} will be charted once closed"
        notices.append(Notice("open-lots", f"{message}: {some(own['lot'][filling])}."))
    if own["ahead"].any():
        message = f"{name}: lot {some(own['lot'][own['ahead']])} is dated after the day that it came."
        notices.append(Notice("future-date", f"{message} Check the gauge's clock, since the order of lots matters."))
    if 0 < (undated := own["measured_at"] == "").sum() < len(undated):
        message = f"{name}: lot {some(own['lot'][undated])} has no date, and stands after those that came before it."
        notices.append(Notice("undated-lots", message))
    if foreign.any():
        message = f"{name}: lot {some(own['lot'][foreign])} is left out, as its unit cannot be converted to {unit}."
        notices.append(Notice("other-unit", message))
    return lots | {"scale": scale[keep]}, tuple(notices)
