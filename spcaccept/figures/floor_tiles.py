"""The shop floor's tiles and queue, as HTML. Every name is escaped, and nothing refers to another host."""

import base64
from collections.abc import Collection, Sequence
from html import escape
from urllib.parse import urlencode

import numpy as np

from spcaccept.drift.room import Room
from spcaccept.errors import counted
from spcaccept.figures.common.colours import BLUE, INK, ORANGE, PURPLE, SIGNS, VERMILION
from spcaccept.figures.common.plane import window_for
from spcaccept.inspection.control.overview import Overview
from spcaccept.inspection.model.drift_results import SeriesResult
from spcaccept.stats.digits import plain
from spcaccept.stats.verdict import BY_URGENCY, VERDICTS, Verdict

_WIDTH, _HEIGHT = 200, 110
_COLOURS = {"accept": BLUE, "undecided": ORANGE, "reject": VERMILION}
_ALARMS = {"shift": "shift", "trend": "trend", "spread": "more spread", "limit": "at the limit"}


def link(page: str, words: str, look: str = "", **query: str | None) -> str:
    """To another page of the dashboard."""
    address = f"{page}?{urlencode({key: value or '' for key, value in query.items()})}"
    return f'<a class="{look}" href="{escape(address)}" target="_self">{escape(words)}</a>'


def _picture(series: SeriesResult) -> str:
    """The room that the callout leaves, the last few lots, and where they are heading."""
    if series.kind == "attribute":
        return _failures(series)
    callout, ahead = series.specification.callout, series.forecast.ahead
    means, sigmas = np.array(series.recent).reshape(-1, 2).T
    window = window_for(callout, means.tolist(), sigmas.tolist())

    def points(x: object, y: object) -> str:
        across = (np.array(x, dtype=float) - window.left) / (window.right - window.left) * _WIDTH
        up = _HEIGHT - 8 - np.minimum(np.array(y, dtype=float) / window.top * 1.15, 2) * (_HEIGHT - 8)
        return " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(across, up, strict=True))

    shapes = []
    if callout.judges:
        across = np.linspace(1.1 * window.left - 0.1 * window.right, 1.1 * window.right - 0.1 * window.left, 240)
        room = Room.of(callout)
        top = np.maximum(room.max_sigma(across), room.min_sigma)
        edge = points([across[0], *across, across[-1]], [room.min_sigma, *top, room.min_sigma])
        shapes.append(f'<polygon points="{edge}" fill="#E4EEF5" stroke="{INK}" stroke-width="2"/>')
    if ahead:
        line = points(ahead.mean, ahead.sigma)
        shapes.append(
            f'<polyline points="{line}" fill="none" stroke="{PURPLE}" stroke-width="5" stroke-dasharray="8 5"/>'
        )
    for number, (point, verdict) in enumerate(
        zip(points(means, sigmas).split(), series.verdicts[-len(means) :], strict=False), 1
    ):
        x, y = point.split(",")
        newest = number == len(means)
        look = (
            f'r="9" fill="{_COLOURS.get(verdict, INK)}" stroke="white" stroke-width="2"'
            if newest
            else 'r="3.5" fill="#7B8794"'
        )
        shapes.append(f'<circle cx="{x}" cy="{y}" {look}/>')
    return _image(shapes, "The last lots in their domain")


def _failures(series: SeriesResult) -> str:
    """A bar for each of the last few lots, as tall as its share of failures."""
    shares, shapes = series.charts["p"].values[-10:], []
    for number, share in enumerate(shares):
        height = 6 + (_HEIGHT - 22) * (share or 0) / (max(filter(None, shares), default=1))
        place = f'x="{number * 20 + 2}" y="{_HEIGHT - 8 - height:.1f}" width="16" height="{height:.1f}"'
        shapes.append(f'<rect {place} fill="{VERMILION if share else BLUE}"/>')
    return _image(shapes, "The share that failed in the last lots")


def _image(shapes: list[str], description: str) -> str:
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}">{"".join(shapes)}</svg>'
    encoded = base64.b64encode(svg.encode()).decode()
    return f'<img alt="{description}" src="data:image/svg+xml;base64,{encoded}">'


def _outlook(series: SeriesResult) -> str:
    forecast = series.forecast
    if forecast.inside is False:
        return "Outside its domain"
    if forecast.lots_to_limit is not None:
        lots = int(forecast.lots_to_limit.estimate or 0)
        return f"Leaves in {counted(lots, 'lot')}" if lots else "Leaves with the next lot"
    others = {
        "rejected": "Recent rejections",
        "adjusted": "Just adjusted",
        "learning": "Few lots so far",
        "drifting": "Drifting",
    }
    return others.get(series.status, "No trend")


def _lot_verdict(series: SeriesResult, lot: str, every: Sequence[SeriesResult]) -> str:
    """The worst of all its characteristics."""
    same = (one for one in every if (one.part, one.supplier) == (series.part, series.supplier))
    verdicts = (one.verdicts[one.lots.index(lot)] if lot in one.lots else one.filling.get(lot) for one in same)
    return max(filter(None, verdicts), key=VERDICTS.index, default=Verdict.NO_SPEC)


def tile(series: SeriesResult, every: Sequence[SeriesResult], on_hold: Collection[tuple[str, str, str]] = ()) -> str:
    """An open lot with a piece outside its limits shows before the newest closed one."""
    failing = [lot for lot, verdict in series.filling.items() if verdict == Verdict.REJECT]
    lots = dict(zip(series.lots[-1:], series.verdicts[-1:], strict=True)) or series.filling
    lot, verdict = (
        (failing[-1], Verdict.REJECT) if failing else next(reversed(list(lots.items())), ("", Verdict.NO_SPEC))
    )
    held = (series.part, series.supplier or "", lot) in on_hold
    bad = series.status in ("outside", "rejected")
    mood = (
        "bad"
        if bad
        else "watch"
        if series.status in ("leaving", "alarm") or held or verdict != Verdict.ACCEPT
        else "calm"
    )
    names = {"part": series.part, "characteristic": series.characteristic, "supplier": series.supplier}
    alarms = [
        alarm for alarm in series.alarms if not alarm.acknowledged and (alarm.active or alarm.lot in series.lots[-10:])
    ]
    correction, advice = series.forecast.correction, ""
    if correction is not None:
        sign = "+" if (correction.by or 0) > 0 else ""
        amount = f"{sign}{plain(correction.by or 0, 2)} {series.unit or ''}"
        advice = "Reduce the spread" if correction.by is None else f"Adjust {amount}"
    # One good characteristic must not pass for a good lot.
    worst = _lot_verdict(series, lot, every)
    whole = f"{SIGNS[worst]} Whole lot: {worst}" if worst != verdict else ""
    if held and worst != Verdict.REJECT:
        worst, whole = Verdict.UNDECIDED, f"{SIGNS['undecided']} Whole lot: on hold"
    lines = [
        link("lots", whole, worst, lot=lot, **names | {"characteristic": None}) if whole else "",
        link("drift", f"▲ Alarm: {_ALARMS[alarms[-1].kind]}", "alarm", **names) if alarms else "",
        link("drift", _outlook(series), "", **names),
        f"<span>{escape(advice)}</span>" if advice else "",
    ]
    filling = " (open)" if lot in series.filling else ""
    newest = link("lots", f"{SIGNS[verdict]} {verdict.upper()}", f"verdict {verdict}", lot=lot, **names)
    return (
        f'<article class="tile {mood}">{link("drift", series.part, "part", **names)}'
        f'<span class="name">{escape(series.characteristic)}<small> {escape(series.supplier or "")}</small></span>'
        f'<div class="middle"><div>{newest}<small>{escape(lot)}{filling}</small></div>'
        f"{_picture(series)}</div>{''.join(lines)}</article>"
    )


def queue(overview: Overview) -> str:
    total = sum(overview.waiting.values())
    counts = (
        link(
            "lots",
            f"{SIGNS[verdict]} {overview.waiting[verdict]} {verdict}",
            f"count {verdict}",
            verdict=verdict,
            disposition="none",
        )
        for verdict in BY_URGENCY
        if verdict in overview.waiting
    )
    rows = (
        f"<li>{link('lots', f'{SIGNS[verdict]} {lot}', verdict, lot=lot, part=part, supplier=supplier)}"
        f"<small>{escape(part)}, {'on hold' if held and verdict != 'reject' else verdict}</small></li>"
        for lot, part, supplier, verdict, held in overview.held[["lot", "part", "supplier", "verdict", "on_hold"]]
        .to_numpy()
        .tolist()
    )
    title = f"{counted(total, 'lot')} to decide" if total else "No lot waits"
    return f'<aside class="queue"><span class="part">{title}</span>{"".join(counts)}<ul>{"".join(rows)}</ul></aside>'


def board(overview: Overview, shown: Sequence[SeriesResult], *, stale: bool) -> str:
    tiles = "".join(tile(one, overview.series, overview.on_hold) for one in shown)
    classes = "board stale" if stale else "board"
    return f'<div class="{classes}"><section class="tiles">{tiles}</section>{queue(overview)}</div>'
