"""Read the kept files again, as they would be read today, and find the passed lots that would now be held."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from spcaccept.errors import InputError
from spcaccept.formats.delivery import LOT, Delivery
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.readers import Progress, read_sources
from spcaccept.formats.source import Source
from spcaccept.grouping import distinct_rows
from spcaccept.inspection.duplicates.new_readings import drop_duplicates
from spcaccept.inspection.intake.file_holds import holds_in_files
from spcaccept.inspection.intake.lots import match_lots
from spcaccept.inspection.intake.part_names import named
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.disposition_kinds import RELEASES
from spcaccept.inspection.model.frames import CELL, Lots, keys_of
from spcaccept.inspection.model.import_options import ImportOptions
from spcaccept.inspection.model.stages import Judgement, LotChanges
from spcaccept.inspection.verdicts.lot_reports import standing_of
from spcaccept.inspection.verdicts.lot_states import judge_lots
from spcaccept.stats.verdict import VERDICTS
from spcaccept.store import audit_queries, queries
from spcaccept.store.engine import Transaction


@dataclass(frozen=True)
class DoubtfulLot:
    """A lot that has passed, with the `reasons` why it would not today."""

    part: str
    lot: str
    supplier: str | None
    verdict: str
    disposition: str | None
    reasons: tuple[str, ...]


@dataclass(frozen=True)
class Recheck:
    """`checked` counts the lots that are accepted or released."""

    checked: int
    lots: tuple[DoubtfulLot, ...]


def recheck(tx: Transaction, lots: Lots, progress: Progress) -> Recheck:
    """A lot whose file can no longer be read is listed too, since nothing then shows that it is good."""
    passed = lots[(lots["verdict"] == "accept") | lots["disposition"].isin(RELEASES)]
    # An import may have given other lots too, and how it was read shows only in all of them.
    every, catalogue = queries.lots(tx), Catalogue.read(tx)
    samples = audit_queries.imported_files(tx, every.index)
    samples["alone"] = ~samples.duplicated(CELL, keep=False)
    files = [own for _, own in samples.groupby(["event_id", "sha256"]) if own["lot_id"].isin(passed.index).any()]
    reasons: dict[int, list[str]] = defaultdict(list)
    for number, own in enumerate(files, 1):
        progress(f"Reading again: {number:,} of {len(files):,} files")
        for lot_id, reason in _of_file(tx, own, every.loc[own["lot_id"].unique()], catalogue):
            reasons[lot_id].append(reason)
    for lot_id, reason in _of_readings(tx, passed, catalogue):
        reasons[lot_id].append(reason)
    doubtful = (
        DoubtfulLot(
            row["part"],
            row["lot"],
            row["supplier"] or None,
            row["verdict"],
            row["disposition"] or None,
            tuple(dict.fromkeys(reasons[row["lot_id"]])),
        )
        for row in passed.reset_index().to_dict("records")
        if row["lot_id"] in reasons
    )
    return Recheck(len(passed), tuple(doubtful))


def _of_readings(tx: Transaction, lots: Lots, catalogue: Catalogue) -> Iterator[tuple[int, str]]:
    """What the stored readings give by today's rules, as where repeats were counted as pieces."""
    for start in range(0, len(lots), 1000):
        some = lots.iloc[start : start + 1000]
        standing = standing_of(tx, some.index)
        due = standing.findings[[*CELL, "whole"]].assign(same_revision=True)
        judgement = judge_lots(LotChanges(some, due, queries.readings(tx, some.index)), standing, catalogue)
        yield from _worse(judgement, standing.findings, due)


def _of_file(tx: Transaction, samples: pd.DataFrame, lots: Lots, catalogue: Catalogue) -> Iterator[tuple[int, str]]:
    """`samples` are those that one file gave these lots in one event."""
    name = samples["file_name"].iloc[0]
    try:
        deliveries = _read_again(tx, samples, lots, catalogue)
        matched = match_lots(deliveries, lambda _: lots)
        new = drop_duplicates(deliveries, matched, None, ImportOptions(append=True))
        standing = standing_of(tx, matched.stored.index)
        raised = [
            one.hold
            for one in holds_in_files(deliveries, matched, new.fresh.iloc[:0], standing.holds, catalogue).raised
        ]
        fresh = new.fresh[new.fresh["lot_id"] > 0]
        due = distinct_rows(fresh, CELL).merge(standing.findings[[*CELL, "whole"]], how="left")
        due = due.assign(whole=due["whole"].eq(True), same_revision=True)
        judgement = judge_lots(LotChanges(matched.stored, due, fresh, raised=raised), standing, catalogue)
    except InputError as error:
        yield from ((lot_id, f"{name} would be refused: {error}") for lot_id in lots.index)
        return
    for lot_id in lots.index.difference(matched.stored.index):
        yield lot_id, f"{name} no longer gives this lot."
    # One file's verdict speaks for a cell only if that has no other file, and nobody has corrected it.
    corrected = queries.readings(tx, lots.index, withdrawn=True).query("withdrawn")
    shared = pd.concat([samples[~samples["alone"]][CELL], corrected[CELL]])
    findings = judgement.findings
    failing = (findings["out_of_limits"] > 0) & ~keys_of(findings).isin(keys_of(corrected))
    compared = findings[keys_of(findings).isin(keys_of(due)) & (failing | ~keys_of(findings).isin(keys_of(shared)))]
    yield from _worse(judgement, standing.findings, compared)


def _worse(judgement: Judgement, stored: pd.DataFrame, cells: pd.DataFrame) -> Iterator[tuple[int, str]]:
    """The new holds, and those of `cells` whose verdict is worse than the stored one and is no acceptance."""
    for hold in judgement.raised:
        yield hold.lot_id, f"{hold.message} ({', '.join(filter(None, (hold.file, hold.place)))})"
    now = judgement.findings[keys_of(judgement.findings).isin(keys_of(cells))]
    both = now.merge(stored[[*CELL, "verdict"]], on=CELL, how="left", suffixes=("", "_stored"))
    for row in both.fillna({"verdict_stored": "accept"}).to_dict("records"):
        if VERDICTS.index(row["verdict"]) > max(map(VERDICTS.index, ("accept", row["verdict_stored"]))):
            yield row["lot_id"], f"{row['characteristic']} would be {row['verdict']}: {row['reason']}"


def _read_again(tx: Transaction, samples: pd.DataFrame, lots: Lots, catalogue: Catalogue) -> list[Delivery]:
    """By the first options that give the file's stored characteristics again, or else by the first that read it."""
    event, name, sha256 = samples[["event_id", "file_name", "sha256"]].iloc[0]
    given = audit_queries.files(tx, lots.index).query("event_id == @event").drop_duplicates("sha256")
    idle = set(given["sha256"]) - set(audit_queries.imported_files(tx, lots.index)["sha256"])
    others = [
        Source(row["file_name"], audit_queries.content(tx, row["sha256"]))
        for row in given.to_dict("records")
        if row["sha256"] in idle
    ]
    source = Source(name, audit_queries.content(tx, sha256))
    said = next(
        (file for file in json.loads(audit_queries.payload(tx, int(event))).get("files", ()) if file["name"] == name),
        dict[str, Any](),
    )
    stored, read, refusals = set(samples["characteristic"]) - {""}, [], []
    for options in _likely_options(said, lots, stored):
        try:
            read.append([named(each, catalogue) for each in read_sources([source], options, context=others)])
        except InputError as error:
            refusals.append(error)
            continue
        if stored <= {name for each in read[-1] for name in each.readings["characteristic"].unique()}:
            return read[-1]
    if not read:
        raise refusals[0]
    return read[0]


def _likely_options(said: dict[str, Any], lots: Lots, characteristics: set[str]) -> Iterator[ReadOptions]:
    """An event now has the options that its file was read with. An older one has only the columns that they gave."""
    known = ReadOptions.from_json(json.dumps(said.get("options", {})))
    names: dict[str, Any] = {name: lots[name].iloc[0] or None for name in LOT if lots[name].nunique() == 1}
    known = replace(known, **names)
    columns = {role: header for role, header in said.get("columns", {}).items() if ", " not in header}
    for mapped in (known, replace(known, columns=columns)):
        for name in (known.characteristic, *(characteristics if len(characteristics) == 1 else ())):
            options = replace(mapped, characteristic=name)
            yield options
            # Which of day and month came first has no bearing on a hold.
            yield replace(options, date_order=options.date_order or "dmy", decimal=options.decimal or "point")
