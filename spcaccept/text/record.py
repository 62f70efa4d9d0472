"""The record as text, the same in the terminal, on the page and in a certificate."""

from collections.abc import Iterable
from itertools import groupby
from typing import TYPE_CHECKING

import pandas as pd

from spcaccept.errors import counted, some
from spcaccept.inspection.model.lot_results import LotResult, PastVerdict
from spcaccept.spec.specification import Revision
from spcaccept.stats.digits import plain
from spcaccept.stats.verdict import VERDICTS

if TYPE_CHECKING:
    from spcaccept.inspection.audit.log import LogEntry
    from spcaccept.inspection.audit.recheck import Recheck
    from spcaccept.inspection.audit.verification import Verification

Table = tuple[tuple[str, ...], list[list[str]]]


def when(at: str) -> str:
    """A time of the record, to the minute."""
    return f"{at[:10]} {at[11:16]} UTC"


def disposition_line(lot: LotResult) -> str:
    if not lot.dispositions:
        return f"Disposition: {lot.disposition or 'none yet'}."
    last = lot.dispositions[-1]
    if lot.disposition is None:
        return f"Disposition: none. The lot has changed since {last.by} gave it {last.kind}."
    return f"Disposition: {last.kind}, by {last.by} on {when(last.at)}" + (f": {last.reason}" if last.reason else ".")


def disposition_table(lot: LotResult) -> Table:
    rows = [[when(d.at), d.by, d.kind, d.verdict, d.state, d.reason or ""] for d in lot.dispositions or ()]
    return ("When", "Who", "Disposition", "Verdict then", "State", "Why"), rows


def history_table(lot: LotResult) -> Table:
    """A row per event, which names the worst characteristics that it judged."""
    rows = []
    for _, same in groupby(lot.history or (), lambda past: past.event_number):
        judged = sorted(same, key=lambda past: -VERDICTS.index(past.verdict))
        names = map(_judged, judged)
        files, one = some(dict.fromkeys(p.file for p in judged if p.file)), judged[0]
        rows.append([when(one.at), one.by, one.event, files, some(names, 3), one.lot_verdict or "", one.reason or ""])
    return ("When", "Who", "Event", "File", "Judged", "Lot verdict", "Why"), rows


def _judged(past: PastVerdict) -> str:
    revision = f", rev. {past.revision}" if past.revision else ""
    return f"{past.characteristic} {past.verdict} (n = {past.n}{revision})"


def source_table(lot: LotResult) -> Table:
    rows = [
        [f"{s.name} (void)" if s.void else s.name, when(s.at), s.by, str(s.size), s.sha256] for s in lot.sources or ()
    ]
    return ("File", "Imported", "By", "Bytes", "SHA-256"), rows


def value_texts(readings: pd.DataFrame) -> list[str]:
    """With the zeros that the gauge wrote, and every digit that is stored. A check has its result."""
    texts = []
    for value, step, result, lowest, highest in (
        readings[["value", "resolution", "result", "lowest", "highest"]].to_numpy().tolist()
    ):
        places = len(plain(step).partition(".")[2]) if step > 0 else 0
        padded = f"{value:z.{places}f}"
        text = result or (padded if float(padded) == value and places < 10 else plain(value))
        if ends := [f"{word} {plain(end)}" for word, end in (("min", lowest), ("max", highest)) if end == end]:
            text += f" ({', '.join(ends)})"
        texts.append(text)
    return texts


def corrected(readings: pd.DataFrame) -> pd.DataFrame:
    """Those that no longer count, each with any that took its place."""
    return readings[
        (readings["state"] != "counts") | (readings["state"].shift() == "amended") | (readings["why"] != "")
    ]


def reading_table(readings: pd.DataFrame) -> Table:
    lines = readings["line"].astype("str").fillna("")
    origin = (readings["file"] + ", line " + lines).where(lines != "", "by hand")
    change = (readings["changed_by"] + ", " + readings["changed_at"].str[:10] + ": " + readings["why"]).where(
        readings["state"] != "counts", readings["why"]
    )
    columns = {
        "Reading": readings["reading"].astype("str"),
        "Characteristic": readings["characteristic"],
        "Serial": readings["serial"],
        "Value": value_texts(readings),
        "Unit": readings["unit"],
        "From": origin,
        "State": readings["state"],
        "Why": change,
    }
    return tuple(columns), [list(row) for row in zip(*columns.values(), strict=True)]


def revision_table(revisions: Iterable[Revision]) -> Table:
    rows = []
    for r in revisions:
        spec = r.specification
        settings = [
            spec.unit or "",
            spec.rule,
            f"{spec.confidence:g}",
            str(spec.sample_size or ""),
            plain(spec.resolution) if spec.resolution else "",
        ]
        rows.append(
            [
                r.part,
                r.characteristic,
                str(r.number),
                str(spec.callout),
                *settings,
                when(r.set_at),
                r.set_by,
                r.reason or "",
            ]
        )
    names = ("Part", "Characteristic", "Revision", "Callout", "Unit", "Rule", "Confidence", "Sample size", "Resolution")
    return (*names, "When", "Who", "Why"), rows


def log_table(entries: Iterable["LogEntry"]) -> Table:
    rows = [[str(e.event), when(e.at), e.by, e.kind, e.what, some(e.lots, 3), e.reason or ""] for e in entries]
    return ("Event", "When", "Who", "Kind", "What", "Lots", "Why"), rows


def recheck_table(recheck: "Recheck") -> Table:
    rows = [
        [one.lot, one.part, one.supplier or "", one.disposition or "", why]
        for one in recheck.lots
        for why in one.reasons
    ]
    return ("Lot", "Part", "Supplier", "Disposition", "Today"), rows


def verification_lines(verification: "Verification") -> list[str]:
    if not verification.ok:
        found = counted(len(verification.differences), "difference")
        return [f"The record has been changed: {found}.", *(one.message for one in verification.differences)]
    names = {"events": "event", "sources": "file", "readings": "reading", "specifications": "revision"}
    counts = [
        counted(verification.checked[table], noun) for table, noun in (names | {"dispositions": "disposition"}).items()
    ]
    again = counted(verification.recomputed, "verdict")
    return [f"The record is as it was written: {', '.join(counts)}. Its readings give the same {again} again."]
