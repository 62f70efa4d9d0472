"""Type and tables on paper. Users' text is never read as markup."""

import html
import importlib.util
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph, Table

from spcaccept.errors import SpcError
from spcaccept.figures.common import colours

FONT, BOLD = "DejaVuSans", "DejaVuSans-Bold"
MARGIN = 16 * mm
WIDTH = A4[0] - 2 * MARGIN
INK, GREY, RULE = colors.HexColor(colours.INK), colors.HexColor("#52606D"), colors.HexColor("#CBD2D9")
VERDICT_COLOURS = {"accept": colours.BLUE, "undecided": "#9A6A00", "reject": colours.VERMILION, "no-spec": "#52606D"}


@cache
def _glyphs() -> frozenset[int]:
    """Registers the fonts. Matplotlib carries them, and need not be loaded for that."""
    package = importlib.util.find_spec("matplotlib")
    if package is None or package.origin is None:
        raise SpcError("A PDF needs the fonts that come with matplotlib. Run: pip install matplotlib")
    fonts = [TTFont(name, Path(package.origin).parent / f"mpl-data/fonts/ttf/{name}.ttf") for name in (FONT, BOLD)]
    for font in fonts:
        pdfmetrics.registerFont(font)
    return frozenset(fonts[0].face.charToGlyph) & frozenset(fonts[1].face.charToGlyph)


def printable(words: str) -> str:
    """A letter that the font lacks is given by its code, where a blank would hide that two names differ."""
    known = _glyphs()
    return "".join(
        c if ord(c) in known and c.isprintable() else " " if c.isspace() else f"[U+{ord(c):04X}]" for c in words
    )


def text(words: str, size: float = 8.5, *, bold: bool = False, colour: Any = INK, **style: Any) -> Paragraph:
    look = ParagraphStyle(
        "", fontName=BOLD if bold else FONT, fontSize=size, leading=1.3 * size, textColor=colour, **style
    )
    return Paragraph(html.escape(printable(words), quote=False), look)


def heading(words: str) -> Paragraph:
    return text(words, 11, bold=True, spaceBefore=12, spaceAfter=4, keepWithNext=True)


def table(headers: Sequence[str], rows: Sequence[Sequence[str]], width: float = WIDTH, size: float = 7.5) -> Table:
    """Columns that are empty throughout are left out. Short ones keep their width, and long ones share the rest."""
    _glyphs()
    shown = [i for i in range(len(headers)) if any(row[i] for row in rows)]
    needs = [
        9
        + max(
            pdfmetrics.stringWidth(
                printable(row[i][:300]), BOLD if row is headers or row[i] in VERDICT_COLOURS else FONT, size
            )
            for row in (headers, *rows)
        )
        for i in shown
    ]
    cap, left = max(needs), width
    for number, need in enumerate(sorted(needs)):
        if need * (len(needs) - number) > left:
            cap = left / (len(needs) - number)
            break
        left -= need
    widths = [min(need, cap) for need in needs]

    def cell(words: str, header: str) -> Paragraph:
        verdict = header.startswith("Verdict") and words in VERDICT_COLOURS
        return text(words, size, bold=verdict, colour=VERDICT_COLOURS[words] if verdict else INK)

    body = [
        [text(headers[i], size, bold=True, colour=GREY) for i in shown],
        *([cell(row[i], headers[i]) for i in shown] for row in rows),
    ]
    style: list[Any] = [
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 0), (-1, -1), 0.4, RULE),
        *padding(0, 8, 1.5, 2),
    ]
    return Table(
        body, [each * width / sum(widths) for each in widths], style=style, repeatRows=1, splitInRow=1, hAlign="LEFT"
    )


def padding(left: float, right: float, top: float, bottom: float) -> list[Any]:
    sides = {"LEFT": left, "RIGHT": right, "TOP": top, "BOTTOM": bottom}
    return [(f"{side}PADDING", (0, 0), (-1, -1), points) for side, points in sides.items()]
