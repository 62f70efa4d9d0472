"""A characteristic's domain and histogram, as vector drawings for a PDF."""

from typing import Any

import numpy as np
from reportlab.graphics.shapes import Circle, Drawing, Line, Polygon, PolyLine, Rect, String
from reportlab.lib.colors import HexColor, white

from spcaccept.figures.common import colours
from spcaccept.figures.common.bins import bins
from spcaccept.figures.common.plane import window_for
from spcaccept.figures.plots.domain import has_zone
from spcaccept.inspection.model.lot_results import CharacteristicResult
from spcaccept.reports.paper import FONT, GREY, INK, VERDICT_COLOURS, printable
from spcaccept.spec.domain import Floats
from spcaccept.stats.digits import plain
from spcaccept.stats.zone import Region, domain_regions, zones

_HEIGHT, _LEFT, _BOTTOM, _TOP = 106, 34, 22, 10
_PALE_BLUE, _PALE_GREY, _RED = HexColor("#CCE3F0"), HexColor("#F1F3F5"), HexColor(colours.VERMILION)


class _Axes:
    def __init__(self, width: float, across: tuple[float, float], top: float) -> None:
        self.drawing, self.across, self.top, self.right = Drawing(width, _HEIGHT), across, top, width - 8

    def x(self, value: Any) -> Any:
        return _LEFT + np.clip((value - self.across[0]) / (self.across[1] - self.across[0]), 0, 1) * (
            self.right - _LEFT
        )

    def y(self, value: Any) -> Any:
        return _BOTTOM + np.clip(value / self.top, 0, 1) * (_HEIGHT - _TOP - _BOTTOM)

    def label(self, x: float, y: float, words: str, anchor: Any = "middle") -> None:
        self.drawing.add(String(x, y, printable(words), fontName=FONT, fontSize=6, fillColor=GREY, textAnchor=anchor))

    def line(self, x: tuple[float, float], y: tuple[float, float], **look: Any) -> None:
        self.drawing.add(Line(self.x(x[0]), self.y(y[0]), self.x(x[1]), self.y(y[1]), **{"strokeWidth": 0.7, **look}))

    def points(self, region: Region, origin: float) -> list[float]:
        means, sigmas = region.outline()
        return [float(each) for each in np.c_[self.x(means - origin), self.y(sigmas)].ravel()]

    def finish(self, across: str, up: str, *, whole: bool = False) -> Drawing:
        self.line(self.across, (0, 0), strokeColor=GREY)
        self.line((self.across[0],) * 2, (0, self.top), strokeColor=GREY)
        for tick in _ticks(*self.across):
            self.label(self.x(tick), _BOTTOM - 9, plain(tick, 12))
            self.drawing.add(Line(self.x(tick), _BOTTOM, self.x(tick), _BOTTOM - 2, strokeColor=GREY, strokeWidth=0.5))
        for tick in (tick for tick in _ticks(0, self.top) if not whole or tick.is_integer()):
            self.label(_LEFT - 3, self.y(tick) - 2, plain(tick, 12), "end")
        self.label((_LEFT + self.right) / 2, 3, across[:60])
        self.label(_LEFT - 3, _HEIGHT - 6, up, "end")
        return self.drawing


def _ticks(low: float, high: float) -> list[float]:
    decade = 10 ** np.floor(np.log10((high - low) / 6))
    step = next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= (high - low) / 6)
    return [float(count * step) for count in range(int(np.ceil(low / step)), int(np.floor(high / step)) + 1)]


def domain_drawing(result: CharacteristicResult, width: float) -> Drawing | None:
    """None without clauses, or without a spread to place in them."""
    spec, offset, sigma = result.specification, result.statistics["offset"], result.statistics["sigma"]
    if spec is None or not spec.callout.terms or result.mean is None or sigma is None or sigma.estimate is None:
        return None
    origin, window = result.target or 0.0, window_for(spec.callout, [result.mean], [sigma.estimate])
    axes = _Axes(width, (window.left - origin, window.right - origin), window.top)
    domain = [axes.points(region, origin) for region in domain_regions(spec, window)]
    for points in domain:
        axes.drawing.add(Polygon(points, fillColor=_PALE_GREY, strokeColor=None))
    if has_zone(result):
        found = zones(spec, window, n=result.n, resolution=result.resolution or 0, whole=result.whole_lot)
        for region in found.accepted:
            axes.drawing.add(Polygon(axes.points(region, origin), fillColor=_PALE_BLUE, strokeColor=None))
        if found.not_rejected is not None:
            _edge(
                axes, axes.points(found.not_rejected, origin), strokeColor=_RED, strokeWidth=0.7, strokeDashArray=[3, 2]
            )
    for points in domain:
        _edge(axes, points, strokeColor=INK, strokeWidth=0.9)
    x, y = result.mean - origin, sigma.estimate
    if offset is not None and offset.lower is not None and offset.upper is not None:
        axes.line((offset.lower, offset.upper), (y, y), strokeColor=INK)
    axes.line((x, x), (sigma.lower or 0, sigma.upper or y), strokeColor=INK)
    axes.drawing.add(
        Circle(
            axes.x(x),
            axes.y(y),
            2.6,
            fillColor=HexColor(VERDICT_COLOURS[result.verdict]),
            strokeColor=white,
            strokeWidth=0.5,
        )
    )
    unit = f" ({result.unit})" if result.unit else ""
    return axes.finish(("Mean" if result.target is None else "Offset δ from target") + unit, "Sigma σ")


def _edge(axes: _Axes, points: list[float], **look: Any) -> None:
    """Without the stretches that only run along the frame."""
    corners = np.reshape(points, (-1, 2))
    frame = np.isclose(corners[:, :1], [_LEFT, axes.right], atol=0.01)
    frame = np.c_[frame, np.isclose(corners[:, 1], _HEIGHT - _TOP, atol=0.01)]
    for stretch in np.split(corners, 1 + np.flatnonzero((frame[1:] & frame[:-1]).any(axis=1))):
        if len(stretch) > 1:
            axes.drawing.add(PolyLine(stretch.ravel().tolist(), **look))


def histogram_drawing(result: CharacteristicResult, values: Floats, width: float) -> Drawing:
    counts, edges = bins(values, result.resolution)
    marks = {"lower": result.lower, "target": result.target, "upper": result.upper}
    ends = [edges[0], edges[-1], *(value for value in marks.values() if value is not None)]
    margin = 0.07 * (max(ends) - min(ends))
    axes = _Axes(width, (min(ends) - margin, max(ends) + margin), 1.05 * counts.max())
    for count, left, right in zip(counts.tolist(), axes.x(edges[:-1]), axes.x(edges[1:]), strict=True):
        if count:
            look: dict[str, Any] = {"fillColor": HexColor(colours.BLUE), "strokeColor": None}
            axes.drawing.add(Rect(left, _BOTTOM, max(right - left - 0.4, 0.8), axes.y(count) - _BOTTOM, **look))
    for name, value in marks.items():
        if value is not None:
            dashed = {"strokeColor": GREY, "strokeDashArray": [1, 2]} if name == "target" else {"strokeColor": _RED}
            axes.line((value, value), (0, axes.top), **dashed)
            if name != "target":
                axes.label(axes.x(value), _HEIGHT - 6, "limit", "start" if name == "lower" else "end")
    return axes.finish("Reading" + (f" ({result.unit})" if result.unit else ""), "Pieces", whole=True)
