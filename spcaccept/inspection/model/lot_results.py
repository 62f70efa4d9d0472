"""What the caller gets back. None stands for undefined or infinite."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from spcaccept.errors import Notice
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import Findings, Lots
from spcaccept.plain import to_plain
from spcaccept.spec.specification import Rule, Specification
from spcaccept.stats.capability import LABELS, PARTS
from spcaccept.stats.verdict import BY_URGENCY, Verdict


@dataclass(frozen=True)
class Bounds:
    """An estimate, and bounds that are each one-sided at the specification's confidence."""

    estimate: float | None
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class ClauseResult:
    clause: str
    limit: float
    estimate: float | None
    lower: float | None
    upper: float | None
    verdict: Verdict


@dataclass(frozen=True, kw_only=True)
class CharacteristicResult:
    """`waiting`: the lot is open, and the clauses are not judged yet. `looks`: how often they have been."""

    name: str | None
    callout: str | None = None
    unit: str | None
    target: float | None = None
    lower: float | None = None
    upper: float | None = None
    n: int
    mean: float | None
    minimum: float | None
    maximum: float | None
    out_of_limits: int
    verdict: Verdict
    reason: str
    flags: tuple[str, ...]
    statistics: Mapping[str, Bounds | None]
    clauses: tuple[ClauseResult, ...]
    pieces_needed: int | None
    looks: int
    waiting: bool
    whole_lot: bool
    resolution: float | None
    within_estimator: str | None
    revision: int | None = None
    rule: Rule | None = None
    confidence: float | None = None
    sample_size: int | None = None
    method_version: int
    specification: Specification | None = field(default=None, repr=False)


@dataclass(frozen=True)
class PastVerdict:
    """One line of a lot's history. `event` is import, amend, void, close or judge; `event_number` is as in the log."""

    at: str
    by: str
    event: str
    file: str | None
    reason: str | None
    characteristic: str
    revision: int | None
    n: int
    verdict: Verdict
    event_number: int = 0
    lot_verdict: str | None = None


@dataclass(frozen=True)
class Disposition:
    """`verdict` is the lot's at the time. `state` is standing, superseded, or lapsed once the lot has changed."""

    kind: str
    at: str
    by: str
    reason: str | None
    verdict: Verdict
    state: str


@dataclass(frozen=True)
class SourceFile:
    """`void`: none of what it gave this lot counts."""

    name: str
    sha256: str
    size: int
    event: int
    at: str
    by: str
    void: bool


@dataclass(frozen=True, kw_only=True)
class LotResult:
    """`verdict` is computed; `disposition` is a person's decision, while it stands.

    `history`, `dispositions` and `sources` are None in a plain list of lots.
    """

    part: str | None
    lot: str
    supplier: str | None
    verdict: Verdict
    disposition: str | None = None
    open: bool
    lot_size: int | None
    measured_at: str | None
    received_at: str | None
    characteristics: tuple[CharacteristicResult, ...]
    history: tuple[PastVerdict, ...] | None
    dispositions: tuple[Disposition, ...] | None = None
    sources: tuple[SourceFile, ...] | None = None


@dataclass(frozen=True)
class Signature:
    """Who put something on the record, when (UTC) and why."""

    at: str
    by: str
    reason: str | None


@dataclass(frozen=True, kw_only=True)
class Alarm:
    """A change seen at `lot` that began about `since`. `kind` is shift, trend, spread or limit.

    `standing` is what the callout said of it then: inside, leaving or outside. `active`: it is still going on.
    An alarm that is not on record, as against a trial baseline, has no `id`.
    """

    id: int | None
    part: str
    characteristic: str
    supplier: str | None
    lot: str
    since: str
    kind: str
    message: str
    standing: str | None
    tolerated: bool | None
    active: bool
    raised_at: str | None
    acknowledged: Signature | None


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
    ) -> None:
        self._lots, self._findings, self._catalogue, self._history = lots, findings, catalogue, history
        self.warnings = tuple(dict.fromkeys(warnings))
        self.alarms: tuple[Alarm, ...] | None = None

    @property
    def counts(self) -> dict[Verdict, int]:
        """How many lots have each verdict."""
        return {verdict: int((self._lots["verdict"] == verdict).sum()) for verdict in Verdict}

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
                **story(row),
            )
            for row in _records(self._lots.reset_index())
        )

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
        table = rows[[*columns, "pieces_needed", "flags", "reason"]].astype({"pieces_needed": "Int64"})
        return table.rename(columns=lambda name: name.removesuffix("_estimate"))

    def __repr__(self) -> str:
        return f"<Report: {', '.join(f'{n} {verdict}' for verdict, n in self.counts.items() if n) or 'no lots'}>"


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
