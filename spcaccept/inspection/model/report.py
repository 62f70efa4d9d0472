"""Judged lots, as every call gives them."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import pandas as pd

from spcaccept.errors import Notice
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import Findings, Lots
from spcaccept.inspection.model.holds import HoldRow, open_holds, remedy_for
from spcaccept.inspection.model.lot_results import (
    Alarm,
    Bounds,
    CharacteristicResult,
    ClauseResult,
    Disposition,
    Hold,
    LotResult,
    PastVerdict,
    Signature,
    SourceFile,
)
from spcaccept.plain import to_plain
from spcaccept.stats.capability import LABELS, PARTS
from spcaccept.stats.verdict import BY_URGENCY, Verdict


class Report:
    """Judged lots and the warnings that came with them. Objects per lot are built only when asked for.

    After a write, `alarms` holds those that it raised; otherwise it is None.
    """

    def __init__(
        self,
        lots: Lots,
        findings: Findings,
        catalogue: Catalogue,
        warnings: Iterable[Notice] = (),
        history: Mapping[str, pd.DataFrame] | None = None,
        *,
        holds: Sequence[HoldRow] = (),
        unused: Iterable[tuple[int, str]] = (),
    ) -> None:
        """`unused` has a lot's id with the name of each column in its files that gave no readings."""
        self._holds, self._unused = holds, list(unused)
        self._lots, self._findings, self._catalogue, self._history = lots, findings, catalogue, history
        self.warnings = tuple(dict.fromkeys(warnings))
        self.alarms: tuple[Alarm, ...] | None = None

    @property
    def counts(self) -> dict[Verdict, int]:
        """How many lots have each verdict."""
        return {verdict: int((self._lots["verdict"] == verdict).sum()) for verdict in Verdict}

    @property
    def on_hold(self) -> int:
        """How many lots have a hold that is still open."""
        return len({hold.lot_id for hold in open_holds(self._holds)} & set(self._lots.index))

    @property
    def verdict(self) -> Verdict:
        """`accept` only if every lot is accepted; otherwise the verdict that most needs attention."""
        counts = self.counts
        return next((verdict for verdict in BY_URGENCY if counts[verdict]), Verdict.NO_SPEC)

    @cached_property
    def lots(self) -> tuple[LotResult, ...]:
        characteristics = defaultdict(list)
        past: dict[tuple[str, int], list[dict[str, Any]]] = defaultdict(list)
        for row in _records(self._findings):
            characteristics[row["lot_id"]].append(self._characteristic(row))
        for name, table in (self._history or {}).items():
            for row in _records(table):
                past[name, row["lot_id"]].append(row)

        holds, unused = self._holds_by_lot(), defaultdict(list)
        for lot_id, name in self._unused:
            unused[lot_id].append(name)

        def story(lot: dict[str, Any]) -> dict[str, Any]:
            if self._history is None:
                return {"history": None}
            return {
                "history": tuple(map(_past, past["history", lot["lot_id"]])),
                "dispositions": _dispositions(past["dispositions", lot["lot_id"]], lot["disposition"]),
                "sources": tuple(map(_source, past["sources", lot["lot_id"]])),
            }

        return tuple(
            LotResult(
                **{name: row[name] for name in ("part", "lot", "supplier", "measured_at")},
                received_at=row.get("received_at"),
                verdict=Verdict(row["verdict"]),
                open=row["is_open"],
                lot_size=_count(row["lot_size"]),
                characteristics=tuple(characteristics[row["lot_id"]]),
                disposition=row.get("disposition"),
                holds=tuple(holds[row["lot_id"]]),
                not_judged=_not_judged(characteristics[row["lot_id"]], unused[row["lot_id"]]),
                **story(row),
            )
            for row in _records(self._lots.reset_index())
        )

    def _holds_by_lot(self) -> dict[int, list[Hold]]:
        """Holds that are not on record are numbered from 1."""
        holds = defaultdict(list)
        for number, row in enumerate(self._holds, 1):
            cleared = row.ending and Signature(row.ending.at, row.ending.by, row.ending.reason)
            remedy = str(remedy_for(row.code))
            holds[row.lot_id].append(
                Hold(row.id or number, row.code, row.message, row.file, row.place, cleared, row.name or None, remedy)
            )
        return holds

    def _characteristic(self, row: dict[str, Any]) -> CharacteristicResult:
        same = ("unit", "n", "mean", "minimum", "maximum", "out_of_limits", "reason", "looks", "waiting")
        known = {name: row[name] for name in (*same, "resolution", "within_estimator", "method_version")}
        if spec := self._catalogue.specs.get(row["specification_id"]):
            known |= {name: getattr(spec.callout, name) for name in ("target", "lower", "upper")}
            known |= {name: getattr(spec, name) for name in ("rule", "confidence", "sample_size")}
            known |= {
                "callout": str(spec.callout),
                "revision": self._catalogue.numbers.get(row["specification_id"]),
            }
        figures = {name: [row[f"{name}_{part}"] for part in PARTS] for name in LABELS}
        return CharacteristicResult(
            **known,
            name=row["characteristic"],
            kind=row["kind"] or "variable",
            readings=_count(row["readings"]) or row["n"],
            verdict=Verdict(row["verdict"]),
            flags=tuple((row["flags"] or "").split()),
            statistics={name: None if three == [None] * 3 else Bounds(*three) for name, three in figures.items()},
            clauses=tuple(ClauseResult(**c | {"verdict": Verdict(c["verdict"])}) for c in json.loads(row["clauses"])),
            pieces_needed=_count(row["pieces_needed"]),
            whole_lot=row["whole"],
            specification=spec,
        )

    def to_dict(self) -> dict[str, Any]:
        """The document that `--json` prints."""
        alarms = {} if self.alarms is None else {"alarms": to_plain(self.alarms)}
        return {"lots": to_plain(self.lots), **alarms, "warnings": to_plain(self.warnings)}

    def to_frame(self) -> pd.DataFrame:
        """A row per lot and characteristic. A statistic has the columns name, name_lower and name_upper."""
        lots = self._lots[["part", "supplier", "lot", "verdict"]].rename(columns={"verdict": "lot_verdict"})
        rows = lots.reset_index().merge(self._findings, on="lot_id")
        callouts = {key: str(spec.callout) for key, spec in self._catalogue.specs.items()}
        rows["callout"] = rows["specification_id"].map(callouts).astype("str").fillna("")
        columns = [
            "part",
            "supplier",
            "lot",
            "characteristic",
            "verdict",
            "lot_verdict",
            "callout",
            "unit",
            "n",
        ]
        columns += ["mean", "out_of_limits", *(f"{name}_{part}" for name in LABELS for part in PARTS)]
        rows["kind"] = rows["kind"].replace("", "variable")
        said: dict[int, list[str]] = defaultdict(list)
        for hold in open_holds(self._holds):
            said[hold.lot_id].append(f"{hold.message} ({', '.join(filter(None, (hold.file, hold.place)))})")
        rows["holds"] = (
            rows["lot_id"].map({key: " ".join(texts) for key, texts in said.items()}).astype("str").fillna("")
        )
        table = rows[[*columns, "pieces_needed", "flags", "reason", "kind", "holds"]].astype({"pieces_needed": "Int64"})
        return table.rename(columns=lambda name: name.removesuffix("_estimate"))

    def __repr__(self) -> str:
        return f"<Report: {', '.join(f'{n} {verdict}' for verdict, n in self.counts.items() if n) or 'no lots'}>"


def _not_judged(characteristics: list[CharacteristicResult], unused: list[str]) -> tuple[str, ...]:
    unspecified = [one.name or "" for one in characteristics if one.verdict == Verdict.NO_SPEC]
    judged = {one.name for one in characteristics if one.n and one.verdict != Verdict.NO_SPEC}
    return tuple(name for name in dict.fromkeys([*unspecified, *unused]) if name and name not in judged)


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows with None for NaN and for the empty text."""
    columns = [[None if v != v or v == "" else v for v in table[name].tolist()] for name in table.columns]
    return [dict(zip(table.columns, row, strict=True)) for row in zip(*columns, strict=True)]


def _past(row: dict[str, Any]) -> PastVerdict:
    same = {name: row[name] for name in ("at", "reason", "characteristic", "n", "lot_verdict")}
    renamed = {"by": row["actor"], "event": row["kind"], "file": row["file_name"], "event_number": row["event_id"]}
    return PastVerdict(**same, **renamed, revision=_count(row["revision"]), verdict=Verdict(row["verdict"]))


def _dispositions(rows: list[dict[str, Any]], standing: str | None) -> tuple[Disposition, ...]:
    states = ["superseded"] * (len(rows) - 1) + ["standing" if standing else "lapsed"]
    return tuple(
        Disposition(row["kind"], row["at"], row["actor"], row["reason"], Verdict(row["verdict"]), state)
        for row, state in zip(rows, states, strict=False)
    )


def _source(row: dict[str, Any]) -> SourceFile:
    return SourceFile(*(row[name] for name in ("file_name", "sha256", "size", "event_id", "at", "actor", "void")))


def _count(value: float | None) -> int | None:
    return None if value is None else int(value)
