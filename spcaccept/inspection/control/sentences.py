"""Alarms and forecasts in an operator's words."""

import math

import numpy as np

from spcaccept.drift.alarms import Onset
from spcaccept.drift.correction import Move
from spcaccept.drift.forecast import Outlook
from spcaccept.drift.process import RECENT
from spcaccept.drift.room import PIECES
from spcaccept.errors import counted
from spcaccept.inspection.control.series import Series
from spcaccept.spec.domain import min_sigma
from spcaccept.stats.digits import mean_text, plain
from spcaccept.stats.verdict import Verdict


def _size(series: Series, value: float, digits: int = 2) -> str:
    return f"{plain(abs(value), digits)} {series.unit}".rstrip()


def _mean(series: Series, value: float, at: int = -1) -> str:
    return f"{mean_text(value, max(series.process.sigma[at], series.points.rounding[at]))} {series.unit}".rstrip()


def _lot(series: Series, position: int) -> str:
    day = series.lots["measured_at"][position][:10]
    return f"lot {series.lots['lot'][position]}" + (f" ({day})" if day else "")


def lots_text(lots: float) -> str:
    """Rounded down, to the safe side."""
    return "less than 1 lot" if lots < 1 else f"about {counted(int(lots), 'lot')}"


def _rejections(series: Series, at: int) -> str:
    count, among = int(series.process.rejections()[at]), min(np.arange(len(series))[at] + 1, RECENT)
    return f" {count} of the last {among} lots are rejected." if count > 1 else ""


def what_changed(series: Series, onset: Onset) -> str:
    began, now, up = _lot(series, onset.since), _mean(series, onset.now, onset.at), onset.subject == "up"
    if onset.subject == "scatter" and onset.usual:
        return (
            f"Since about {began}, the lots' means scatter {plain(onset.now / onset.usual, 2)} times as much as usual."
        )
    if onset.subject == "sigma":
        usual = "" if onset.usual is None else f", against {_size(series, onset.usual)} in the baseline"
        return f"The spread within lots has risen since about {began}: sigma is now {_size(series, onset.now)}{usual}."
    if onset.slope:
        pace = f"{'rising' if up else 'falling'} by {_size(series, onset.slope)} a lot"
        return f"The mean has been {pace} since about {began}, and is now {now}."
    if onset.usual is None:
        sigma = _size(series, series.process.sigma[onset.at])
        return f"Since about {began}, the mean is {now} and sigma is {sigma}.{_rejections(series, onset.at)}"
    moved = f"{'up' if up else 'down'} by {_size(series, onset.now - onset.usual)}"
    return f"The mean moved {moved}, to {now}, at about {began}."


def tolerance(series: Series, onset: Onset) -> str:
    """Empty without a callout."""
    verdict, lot = series.lots["verdict"][onset.at], series.lots["lot"][onset.at]
    if onset.standing is None:
        return ""
    if onset.standing == "outside":
        return "The callout does not tolerate it" + (f": lot {lot} is rejected." if verdict == Verdict.REJECT else ".")
    target = series.spec.callout.target
    moved = onset.kind == "shift" and onset.usual is not None and target is not None
    if moved and abs(onset.now - (target or 0)) < abs((onset.usual or 0) - (target or 0)) / 2:
        return "The callout tolerates it, and it is nearer the target. If it is to stay, store a new baseline."
    text = "The callout still tolerates it"
    if math.isfinite(onset.lots_left):
        rate = "but at this rate only" if onset.standing == "leaving" else "at this rate"
        text += f", {rate} for {lots_text(onset.lots_left)}"
    return text + (f". Lot {lot} is undecided, though." if verdict == Verdict.UNDECIDED else ".")


def forecast_text(series: Series, outlook: Outlook, day: str | None) -> str:
    since, moves = _lot(series, outlook.since), []
    if outlook.trend:
        pace = f"{'rising' if outlook.trend > 0 else 'falling'} by {_size(series, outlook.trend)} a lot"
        if outlook.borrowed:
            pace += ", going by the last run too"
        moves.append(f"the mean {'is' if outlook.sure else 'seems to be'} {pace}")
    if outlook.sigma_slope:
        moves.append(f"sigma is rising by {_size(series, outlook.sigma_slope)} a lot")
    state = f"The mean is now {_mean(series, outlook.mean)} and sigma {_size(series, outlook.sigma)}"
    if not series.spec.callout.judges:
        state += "; there is no callout to hold them against."
    elif not outlook.inside:
        state += ", which the callout does not tolerate."
    else:
        state += "."
    state += _rejections(series, -1)
    if not moves:
        return f"No trend shows since {since}. {state}"
    text = f"Since about {since}, {' and '.join(moves)}. {state}"
    if outlook.lots is None or not outlook.inside:
        if outlook.inside and series.spec.callout.judges:
            text += " It is not heading out of the domain."
        return text
    estimate, lower, upper = outlook.lots
    bounds = f"{int(lower)} to {math.ceil(upper)}" if math.isfinite(upper) else f"at least {int(lower)}"
    event = "Pieces will start to fall outside the limits" if outlook.limited_by == PIECES else "It leaves the domain"
    text += f" {event} in {lots_text(estimate)} ({bounds})" + (f", around {day}." if day else ".")
    if outlook.doubt is not None and int(outlook.doubt) < int(estimate):
        when = f"in {lots_text(outlook.doubt)}" if outlook.doubt else "already"
        text += f" Expect undecided lots {when}."
    return text


def correction_text(series: Series, outlook: Outlook, move: Move | None) -> str:
    """Also where moving the mean is no remedy."""
    spread = ""
    if move is None or not move.enough:
        if outlook.inside and _rejections(series, -1) and series.process.mean.noise[-1] > outlook.sigma:
            scatter = _size(series, series.process.mean.noise[-1])
            return f"Look for why lots differ from each other: their means scatter with a sigma of {scatter}."
        if outlook.inside:
            return "Look for the cause of the spread." if outlook.sigma_slope and outlook.lots else ""
        if outlook.sigma < min_sigma(series.spec.callout):
            spread = "The spread is less than the callout asks for: no setting of the mean makes up for it."
        else:
            spread = "Reduce the spread: no setting of the mean makes up for it."
        if move is None:
            return spread
    by = move.aim - outlook.mean
    text = f"{'Raise' if by > 0 else 'Lower'} the mean by {_size(series, by, 3)}, to {_mean(series, move.aim)}."
    if move.enough and math.isfinite(move.lots):
        text += f" The next run should then last {lots_text(move.lots)}."
    if outlook.since == len(series) - 1:
        text += " This rests on one lot."
    return f"{spread} {text}".lstrip()
