"""Every characteristic of a lot in one plot, each scaled so that the edge of its own domain is the unit half circle."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from spcaccept.chains.edges import extents, unmodelled_term
from spcaccept.figures.common.colours import INK
from spcaccept.figures.common.style import AXIS, MARKERS, finish, inert
from spcaccept.inspection.model.lot_results import CharacteristicResult, LotResult
from spcaccept.spec.domain import clauses_of, piece_span

# Further out than this, a point is drawn at this distance.
_FURTHEST = 1.8
_MOST_NAMED = 12


@dataclass(frozen=True)
class Usage:
    """How much of its allowance a characteristic uses: 1 is all. `angle` is 0 for a pure offset upwards."""

    estimate: float
    least: float
    most: float
    angle: float


class _Share(NamedTuple):
    """Of one limit's allowance, with its bounds."""

    estimate: float
    least: float
    most: float


def _of_clauses(result: CharacteristicResult) -> list[_Share]:
    found = []
    for clause, one in zip(
        clauses_of(result.specification.callout) if result.specification else (), result.clauses, strict=True
    ):
        if clause.limit_is_minimum:
            three = (one.estimate, one.upper, one.lower)
            estimate, least, most = (0 if value is None else one.limit / max(value, 1e-9) for value in three)
        else:
            estimate, lower, upper = ((value or 0) / one.limit for value in (one.estimate, one.lower, one.upper))
            if clause.has_sign:
                estimate, least, most = abs(estimate), max(lower, -upper, 0), max(upper, -lower)
            else:
                estimate, least, most = max(estimate, 0), max(lower, 0), max(upper, 0)
        found.append(_Share(estimate, min(least, estimate), max(most, estimate)))
    return found


def _of_pieces(result: CharacteristicResult) -> float:
    """How far the outermost piece is on the way to its limit: from the middle, from zero, or from the mean."""
    if result.specification is None or result.mean is None or result.minimum is None or result.maximum is None:
        return 0
    low, high = piece_span(result.specification.callout)
    start = (
        (low + high) / 2 if math.isfinite(high - low) else 0 if result.minimum >= 0 < high < math.inf else result.mean
    )
    if not low < start < high:
        return _FURTHEST if result.out_of_limits else 1
    return max((result.maximum - start) / (high - start), (start - result.minimum) / (start - low))


def usage(result: CharacteristicResult) -> Usage | None:
    """By its most demanding clause; by its pieces if it has none, or if one is outside. None if it is not judged."""
    spec, sigma = result.specification, result.statistics["sigma"]
    if spec is None or not spec.callout.judges or result.mean is None:
        return None
    found = _of_clauses(result)
    if result.out_of_limits or not found:
        share = _of_pieces(result)
        found.append(_Share(share, share, share))
    estimate, least, most = np.max(found, axis=0).tolist()
    if result.target is None:
        return Usage(estimate, least, most, math.pi / 4 if result.upper is not None else 3 * math.pi / 4)
    # The extents only set the direction in which the point is drawn.
    widest, tallest = (0, 0) if unmodelled_term(spec.callout) else extents(spec.callout)
    offset, spread = result.mean - result.target, (sigma and sigma.estimate) or 0
    return Usage(estimate, least, most, math.atan2(spread * (widest / tallest if tallest else 3), offset))


def _apart(named: list[int], placed: dict[int, Usage]) -> list[int]:
    """A name that would print over an earlier one is left to the hover text."""
    spots = {index: cmath.rect(min(placed[index].estimate, _FURTHEST), placed[index].angle) for index in named}
    kept: list[int] = []
    for index, spot in spots.items():
        if all(abs((spot - spots[other]).real) > 0.5 or abs((spot - spots[other]).imag) > 0.07 for other in kept):
            kept.append(index)
    return kept


def goal_figure(lot: LotResult, chosen: int) -> go.Figure:
    """A point's customdata is its position among the lot's characteristics."""
    figure, turn = go.Figure(), np.linspace(0, np.pi, 91)
    look = {
        "line": {"color": INK, "width": 2},
        "fill": "toself",
        "fillcolor": "rgba(0,114,178,0.08)",
        "hoverinfo": "skip",
    }
    figure.add_scatter(x=np.cos(turn), y=np.sin(turn), name="Each one's own limit", mode="lines", **look)
    placed = {index: found for index, result in enumerate(lot.characteristics) if (found := usage(result))}
    named = sorted(placed, key=lambda index: (index != chosen, -placed[index].most))[:_MOST_NAMED]
    if len(placed) > _MOST_NAMED:
        named = [index for index in named if index == chosen or lot.characteristics[index].verdict != "accept"]
    named = _apart(named, placed)
    for verdict, (symbol, colour) in MARKERS.items():
        if members := [index for index in placed if lot.characteristics[index].verdict == verdict]:
            angle = np.array([placed[index].angle for index in members])
            radii = np.minimum([[placed[i].estimate, placed[i].least, placed[i].most] for i in members], _FURTHEST)
            x, y = radii * np.cos(angle)[:, None], radii * np.sin(angle)[:, None]
            x_bars, y_bars = (np.c_[ends[:, 1:], np.full(len(members), np.nan)].ravel() for ends in (x, y))
            figure.add_scatter(
                x=x_bars,
                y=y_bars,
                mode="lines",
                line={"color": colour, "width": 1.5},
                hoverinfo="skip",
                showlegend=False,
            )
            names = [lot.characteristics[index].name or "" for index in members]
            figure.add_scatter(
                x=x[:, 0],
                y=y[:, 0],
                customdata=[[index] for index in members],
                name=f"{verdict} ({len(members)})",
                mode="markers+text",
                text=[
                    inert(f" {name[:24]} ") if index in named else ""
                    for index, name in zip(members, names, strict=True)
                ],
                textposition=[
                    "middle left" if (across > 0) == (abs(across) > 0.9) else "middle right" for across in x[:, 0]
                ],
                hovertext=[
                    inert(name, f"{verdict}: uses {placed[i].estimate:.0%}")
                    for i, name in zip(members, names, strict=True)
                ],
                hoverinfo="text",
                marker={
                    "symbol": symbol,
                    "color": colour,
                    "size": [17 if index == chosen else 11 for index in members],
                    "opacity": 1,
                },
                unselected={"marker": {"opacity": 1}, "textfont": {"color": INK}},
            )
    reach = 0.1 + min(max([1.1, *(found.most for found in placed.values())]), _FURTHEST)
    ticks = {"tickvals": [-1, 0, 1], "ticktext": ["too low", "on target", "too high"], "gridcolor": "#E4E7EB"}
    figure.update_xaxes(title="Offset", range=[-reach, reach], constrain="domain", **ticks, **AXIS)
    figure.update_yaxes(title="Spread", range=[-0.05, reach], scaleanchor="x", constrain="domain", tickvals=[], **AXIS)
    return finish(figure, 400)
