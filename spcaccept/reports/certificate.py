"""A lot's inspection certificate, as a PDF."""

import io
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, KeepTogether, PageTemplate, Spacer, Table

from spcaccept.errors import counted, some
from spcaccept.figures.common.bins import counting
from spcaccept.figures.common.colours import SIGNS
from spcaccept.formats.delivery import outside as are_outside
from spcaccept.inspection.audit.dossiers import Dossier
from spcaccept.inspection.model.holds import remedy_for
from spcaccept.inspection.model.lot_results import CharacteristicResult, LotResult
from spcaccept.reports import paper
from spcaccept.reports.drawings import domain_drawing, histogram_drawing
from spcaccept.reports.paper import GREY, MARGIN, WIDTH, heading, text
from spcaccept.spec.callout import Callout
from spcaccept.spec.domain import piece_span
from spcaccept.text import holds as hold_text
from spcaccept.text import lots as lot_text
from spcaccept.text import record as record_text

# Of one characteristic. More would make a book, and the files and the export have them all.
_MOST_LISTED = 2000
_KEY = (
    "In each domain plot the black outline is the domain that the callout allows. A sample is accepted inside the blue "
    "zone and rejected beyond the dashed line. The cross on the lot's point gives its confidence bounds. Offset is the "
    "distance of the mean from the target, and inertia is √(σ² + δ²)."
)


def certificate(dossier: Dossier, index: int = 0) -> bytes:
    """For one of the dossier's lots, by default the first."""
    lot, readings = dossier.readings_by_lot[index]
    story = [*_identity(lot), *_holds(lot), *_summary(lot)]
    if dossier.differences:
        warning = f"Do not rely on this: the record has been changed. {' '.join(dossier.differences[:3])}"
        story.insert(1, text(warning, 11, bold=True, colour=paper.VERDICT_COLOURS["reject"], spaceAfter=8))
    for title, (headers, body) in {
        "Dispositions": record_text.disposition_table(lot),
        "Readings that were amended or voided": record_text.reading_table(
            record_text.corrected(readings).head(_MOST_LISTED)
        ),
        "How the verdict came about": record_text.history_table(lot),
    }.items():
        story += [heading(title), paper.table(headers, body, size=7)] if body else []
    story += [heading("Source files"), *_sources(lot), Spacer(0, 8), text(_KEY, 7.5, colour=GREY)]
    for result in lot.characteristics:
        story += _characteristic(dossier, lot, result, counting(readings, result))
    return _build(story, dossier, lot)


def _cut(words: str, most: int) -> str:
    return f"{words[:most]}…" if len(words) > most else words


def _verdict(verdict: str, size: float, **style: Any) -> Flowable:
    return text(f"{SIGNS[verdict]} {verdict.upper()}", size, bold=True, colour=paper.VERDICT_COLOURS[verdict], **style)


def _identity(lot: LotResult) -> Iterator[Flowable]:
    facts = {
        "Lot": f"{lot.lot} (still open: more readings are due)" if lot.open else lot.lot,
        "Part": lot.part,
        "Supplier": lot.supplier,
        "Lot size": lot.lot_size and f"{lot.lot_size} pieces",
        "Measured": lot.measured_at and lot.measured_at[:16].replace("T", " ").removesuffix(" 00:00"),
        "Recorded": lot.received_at and record_text.when(lot.received_at),
    }
    pairs = [[text(name, colour=GREY), text(str(value), bold=name == "Lot")] for name, value in facts.items() if value]
    top: list[Any] = [("VALIGN", (0, 0), (-1, -1), "TOP")]
    left = Table(pairs, [56, WIDTH / 2 - 66], style=[*top, *paper.padding(0, 0, 1, 2)])
    decided = record_text.disposition_line(lot)
    right = [
        text("Verdict", colour=GREY),
        _verdict(lot.verdict, 17, spaceAfter=4),
        text(_cut(decided, 400)),
    ]
    box: list[Any] = [
        ("BOX", (1, 0), (1, 0), 1.2, HexColor(paper.VERDICT_COLOURS[lot.verdict])),
        ("LEFTPADDING", (1, 0), (1, 0), 10),
    ]
    yield text("Inspection certificate", 19, bold=True, spaceAfter=10)
    yield Table([[left, right]], [WIDTH / 2] * 2, style=[*top, *paper.padding(0, 8, 6, 8), *box])


def _holds(lot: LotResult) -> Iterator[Flowable]:
    """Before the results, since good results must not pass for a good lot."""
    if lot.holds:
        yield heading("On hold: this could not be judged" if lot.open_holds else "Holds that were cleared")
    for hold in sorted(lot.holds, key=lambda hold: hold.cleared is not None):
        yield text(f"Hold {hold.id}: {hold_text.hold_line(hold)}", bold=hold.cleared is None, spaceBefore=3)
        remedy = remedy_for(hold.code).worded(lambda _: None).strip()
        yield text(hold_text.cleared_line(hold) or remedy, 7.5, colour=GREY)


def _summary(lot: LotResult) -> Iterator[Flowable]:
    body = [
        [
            c.name or "",
            c.callout or "",
            c.unit or "",
            str(c.revision or ""),
            str(c.n),
            *lot_text.mean_and_sigma(c),
            str(c.out_of_limits),
            c.verdict,
        ]
        for c in lot.characteristics
    ]
    yield heading("Results")
    yield paper.table(("Characteristic", "Callout", "Unit", "Rev.", "n", "Mean", "Sigma", "Outside", "Verdict"), body)
    for verdict in ("reject", "undecided"):
        for result in (result for result in lot.characteristics if result.verdict == verdict):
            yield text(f"{SIGNS[verdict]} {result.name}: {result.reason}", spaceBefore=4)
    if lot.not_judged:
        yield text(hold_text.not_judged_line(lot), spaceBefore=4)


def _sources(lot: LotResult) -> Iterator[Flowable]:
    for name, at, by, size, sha256 in record_text.source_table(lot)[1]:
        yield text(f"{name}, {size} bytes, imported {at} by {by}", 7.5, keepWithNext=True)
        yield text(f"SHA-256 {sha256}", 7, colour=GREY, spaceAfter=3)


def _characteristic(
    dossier: Dossier, lot: LotResult, result: CharacteristicResult, readings: pd.DataFrame
) -> list[Flowable]:
    name = text(":  ".join(filter(None, (result.name, result.callout))), 10, bold=True)
    rule: list[Any] = [
        ("LINEABOVE", (0, 0), (-1, 0), 0.8, paper.INK),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *paper.padding(0, 0, 4, 3),
    ]
    block: list[Flowable] = [
        Spacer(0, 12),
        Table([[name, _verdict(result.verdict, 10, alignment=2)]], [WIDTH - 90, 90], style=rule),
    ]
    block += [text(line) for line in (result.reason, *lot_text.flag_lines(result))]
    basis = [lot_text.sample_line(result), lot_text.basis_line(result), lot_text.risk_line(result)]
    if revision := dossier.revisions.get((lot.part or "", result.name or "", result.revision or 0)):
        basis.append(f"That revision was set by {revision.set_by} on {revision.set_at[:10]}.")
    if (lot.part, result.name, (result.revision or 0) + 1) in dossier.revisions:
        basis.append("There is a later one.")
    for column in ("gauge", "operator"):
        if names := some(dict.fromkeys(filter(None, readings[column]))):
            basis.append(f"{column.capitalize()}: {names}.")
    block.append(text(" ".join(filter(None, basis)), 7.5, colour=GREY, spaceBefore=2, spaceAfter=4))
    if readings.empty:
        return [KeepTogether(block)]

    if result.kind == "attribute":
        return _with_listing(block, result, readings)

    half = WIDTH / 2 - 6
    if result.clauses:
        block += [paper.table(lot_text.CLAUSE_HEADERS, lot_text.clause_rows(result.clauses), size=7), Spacer(0, 5)]
    statistics = lot_text.statistic_rows(result)
    figures = [paper.table(lot_text.STATISTIC_HEADERS, statistics, half + 10, 7)] if statistics else []
    plots = [domain_drawing(result, half - 10), histogram_drawing(result, readings["value"].to_numpy(), half - 10)]
    side_by_side: list[Any] = [("VALIGN", (0, 0), (-1, -1), "TOP"), *paper.padding(0, 0, 0, 0)]
    block.append(Table([[figures, [plot for plot in plots if plot]]], [half + 22, half - 10], style=side_by_side))
    return _with_listing(block, result, readings)


def _with_listing(block: list[Flowable], result: CharacteristicResult, readings: pd.DataFrame) -> list[Flowable]:
    listing = _listing(result, readings)
    return [KeepTogether(block + listing)] if len(readings) <= 100 else [KeepTogether(block), *listing]


def _listing(result: CharacteristicResult, readings: pd.DataFrame) -> list[Flowable]:
    low, high = piece_span(result.specification.callout if result.specification else Callout())
    shown = readings.head(_MOST_LISTED)
    failing = (readings["result"] == "fail").to_numpy() | are_outside(readings, low, high)
    outside = failing[: len(shown)]
    cells = [
        paper.printable(f"{value} *" if out else value)
        for value, out in zip(record_text.value_texts(shown), outside, strict=True)
    ]
    across = int(np.clip(WIDTH // (4.6 * max(map(len, cells)) + 6), 1, 10))
    grid = [cells[start : start + across] for start in range(0, len(cells), across)]
    grid[-1] += [""] * (across - len(grid[-1]))
    style: list[Any] = [
        ("FONT", (0, 0), (-1, -1), paper.FONT, 7, 8),
        ("ALIGN", (0, 0), (-1, -1), "RIGHT"),
        *paper.padding(0, 4, 1, 1),
    ]
    for place in np.flatnonzero(outside).tolist():
        cell = (place % across, place // across)
        style += [("FONT", cell, cell, paper.BOLD, 7, 8), ("TEXTCOLOR", cell, cell, paper.VERDICT_COLOURS["reject"])]
    title = f"{counted(len(readings), 'result' if result.kind == 'attribute' else 'reading')}, row by row"
    if len(shown) < len(readings):
        title += f"; the first {len(shown)} are listed"
    if result.out_of_limits:
        serials = some(filter(None, readings["serial"][failing]), 20)
        title += ". * failed" if result.kind == "attribute" else ". * is outside the limits"
        if serials:
            title += f" (serial {serials})"
    return [text(f"{title}.", 7, colour=GREY, keepWithNext=True), Table(grid, [WIDTH / across] * across, style=style)]


def _build(story: list[Flowable], dossier: Dossier, lot: LotResult) -> bytes:
    name, out = paper.printable(f"Lot {lot.lot} of {lot.part}"), io.BytesIO()
    made = f"Made {record_text.when(dossier.made_at)} by spcaccept {version('spcaccept')}"
    made += f" from event {dossier.event}, {dossier.head}"

    def footer(canvas: Canvas, _document: object) -> None:
        canvas.setFillColor(GREY)
        canvas.setFont(paper.FONT, 7)
        canvas.drawString(MARGIN, MARGIN - 8, _cut(name, 70))
        canvas.drawRightString(A4[0] - MARGIN - 22, MARGIN - 8, f"Page {canvas.getPageNumber()} of")
        canvas.doForm("pages")
        canvas.setFont(paper.FONT, 5.8)
        canvas.drawString(MARGIN, MARGIN - 17, made)

    class Counted(Canvas):
        """The number of pages is known last, and every page refers to it."""

        def save(self) -> None:
            pages = self.getPageNumber() - 1
            self.beginForm("pages")
            self.setFillColor(GREY)
            self.setFont(paper.FONT, 7)
            self.drawString(A4[0] - MARGIN - 20, MARGIN - 8, str(pages))
            self.endForm()
            super().save()

    frame = Frame(MARGIN, MARGIN + 4, WIDTH, A4[1] - 2 * MARGIN - 4, 0, 0, 0, 0)
    about: dict[str, Any] = {
        "title": f"Inspection certificate: {name}",
        "author": "",
        "subject": "",
        "creator": "spcaccept",
    }
    document = BaseDocTemplate(out, pagesize=A4, pageTemplates=[PageTemplate("page", [frame], footer)], **about)
    document.build(story, canvasmaker=Counted)
    return out.getvalue()
