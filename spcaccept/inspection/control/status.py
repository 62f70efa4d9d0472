"""Everything about each series, and which needs attention first."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spcaccept.drift.baseline import FEWEST_LOTS, USUAL_LOTS, Stage
from spcaccept.drift.options import ChartOptions
from spcaccept.drift.process import RECENT
from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.inspection.control.alarms import alarms_of
from spcaccept.inspection.control.charts import charts_of, p_chart_of
from spcaccept.inspection.control.forecasts import forecast_of
from spcaccept.inspection.control.series import Row, Series
from spcaccept.inspection.model.drift_results import STATUSES, BaselineResult, Drift, Forecast, Reset, SeriesResult
from spcaccept.inspection.model.lot_results import Alarm, Signature
from spcaccept.messages import Command, Message, Option
from spcaccept.spec.domain import Ints, min_sigma
from spcaccept.stats.methods import cannot_model
from spcaccept.stats.verdict import Verdict

# Limits from fewer lots than this are rough.
_ROUGH = 15


def screen(
    chosen: Sequence[Series],
    first_lots: int | None,
    options: ChartOptions | None,
    notices: Sequence[Notice],
    *,
    warn_of_few: bool = True,
) -> Drift:
    """The status, alarms and forecast of each series, the most urgent first.

    `first_lots` is a trial baseline. Without `options`, no charts are made. A series whose method drift cannot model
    is left out, with a warning.
    """
    if first_lots is not None and (first_lots < FEWEST_LOTS or first_lots % 1):
        raise InputError(
            f"A baseline of {first_lots} lots cannot give limits; give {FEWEST_LOTS} or more, such as 25.",
            code="out-of-range",
        )
    results, warnings, short = [], list(notices), []
    for series in chosen:
        if not series.spec.callout.pass_fail and (problem := cannot_model(series.spec, "drift")):
            warnings.append(Notice("method-not-modelled", f"{series} is left out: {problem}"))
            continue
        if min_sigma(series.spec.callout):
            unforeseen = f"{series}: the forecast does not foresee sigma falling under the callout's minimum."
            warnings.append(Notice("clause-not-modelled", unforeseen))
        chosen_by_hand = any(row["event"] == "baseline" for row in series.notes["baselines"])
        trial = first_lots is not None and (first_lots != USUAL_LOTS or chosen_by_hand)
        baselines = series.baselines
        if trial and first_lots is not None:
            baselines = [(np.arange(int(first_lots)), None)] if first_lots <= len(series) else []
        stages = series.stages(baselines)
        results.append(_result(series, baselines, stages, options, trial))
        warnings += [*series.notices, *(_cautions(series, stages) if options else ())]
        if not baselines:
            short.append(f"{series} ({len(series)})")
    if short and warn_of_few:
        message = Message(
            "Control limits take {lots} lots, and there are too few of {series}. "
            "Try fewer with {baseline}, or store them with: {command}",
            lots=first_lots or USUAL_LOTS,
            series=some(short),
            baseline=Option("baseline", "N"),
            command=Command("baseline"),
        )
        warnings.append(Notice("too-few-lots", message))
    return Drift(tuple(sorted(results, key=urgency)), tuple(warnings))


def _cautions(series: Series, stages: Sequence[Stage]) -> Iterator[Notice]:
    """On the baseline in force."""
    if not stages:
        return
    usual = stages[-1].baseline
    lots, sigma = usual.points, usual.sigma_of_mean(usual.points.n)
    if len(lots) < _ROUGH:
        yield Notice("short-baseline", f"{series}: limits from {len(lots)} lots are rough, and alarms come late.")
    if not (sigma > 0).all() or usual.within == 0:
        what = "lots all have the same mean" if not (sigma > 0).all() else "readings never vary within a lot"
        yield Notice("no-spread", f"{series}: the baseline's {what}, so some charts have no limits. Use a finer gauge.")
    elif wild := int((np.abs(lots.mean - usual.mean) > 3 * sigma).sum()):
        message = f"{series}: the baseline has {counted(wild, 'lot')} beyond its own limits, so it may not be typical."
        yield Notice("unsteady-baseline", message)


def _result(
    series: Series,
    baselines: Sequence[tuple[Ints, Row | None]],
    stages: list[Stage],
    options: ChartOptions | None,
    trial: bool,
) -> SeriesResult:
    names, callout = series.lots["lot"], series.spec.callout
    alarms, charts = alarms_of(series, series.onsets(stages, trial=trial), trial=trial), {}
    if series.is_attribute:
        forecast = _failures(series)
        # A tile shows it too, and it costs next to nothing.
        charts["p"] = p_chart_of(series, [members for members, _ in baselines])
    else:
        forecast = forecast_of(series)
        if options is not None:
            charts = charts_of(series, stages, options)
    return SeriesResult(
        part=series.part,
        characteristic=series.characteristic,
        supplier=series.supplier or None,
        status=_status(series, alarms, forecast, bool(baselines)),
        kind="attribute" if series.is_attribute else "variable",
        callout=str(callout) or None,
        unit=series.unit or None,
        target=callout.target,
        lower=callout.lower,
        upper=callout.upper,
        lots=tuple(names),
        measured_at=tuple(time or None for time in series.lots["measured_at"]),
        n=tuple(series.lots["n"].tolist()),
        verdicts=tuple(map(Verdict, series.lots["verdict"])),
        filling=_filling(series),
        recent=_recent(series),
        baselines=tuple(
            BaselineResult(
                names[lots[0]], names[lots[-1]], len(lots), _signed(row) if row and row["event"] == "baseline" else None
            )
            for lots, row in baselines
        ),
        resets=_resets(series),
        charts=charts,
        alarms=tuple(alarms),
        forecast=forecast,
        specification=series.spec,
    )


def _failures(series: Series) -> Forecast:
    """A check has no offset or spread to follow."""
    failed, pieces = (int(series.lots[name].sum()) for name in ("out_of_limits", "n"))
    return Forecast(message=f"{failed} of {counted(pieces, 'piece')} failed this check. A check has no forecast.")


def _filling(series: Series) -> dict[str, Verdict]:
    lots = series.all_lots
    return dict(zip(lots["lot"][lots["filling"]], map(Verdict, lots["verdict"][lots["filling"]]), strict=True))


def _recent(series: Series) -> tuple[tuple[float, float], ...]:
    if series.is_attribute:
        return ()
    points = series.points.take(slice(-RECENT, None))
    return tuple(zip(points.mean.tolist(), np.nan_to_num(points.s).tolist(), strict=True))


def _signed(row: Row) -> Signature:
    return Signature(row["at"], row["actor"], row["reason"] or None)


def _resets(series: Series) -> tuple[Reset, ...]:
    names = [*series.lots["lot"], None]
    found = [(series.after(row["lot_id"]), row["kind"], row) for row in series.notes["interventions"]]
    detected = set()
    if len(series) and not series.is_attribute:
        detected = set(series.process.resets().values()) - {start for start, _, _ in found}
    resets = [(start, Reset(kind, names[start], _signed(row))) for start, kind, row in found]
    resets += [(start, Reset("detected", names[start], None)) for start in detected]
    return tuple(reset for _, reset in sorted(resets, key=lambda pair: pair[0]))


def _status(series: Series, alarms: Sequence[Alarm], forecast: Forecast, has_limits: bool) -> str:
    adjusted = bool(len(series)) and len(series) in series.recorded
    recent = set(series.lots["lot"][-RECENT:])
    lots, rejected = forecast.lots_to_limit, series.lots["verdict"] == Verdict.REJECT
    holds = {
        "outside": forecast.inside is False,
        "rejected": (not adjusted and (rejected[-1:].any() or rejected[-RECENT:].sum() > 1))
        or Verdict.REJECT in _filling(series).values(),
        "leaving": lots is not None and (lots.estimate or 0) <= RECENT,
        "alarm": any(not alarm.acknowledged and (alarm.active or alarm.lot in recent) for alarm in alarms),
        "drifting": forecast.ahead is not None,
        "changed": not adjusted and any(alarm.active for alarm in alarms),
        "adjusted": adjusted,
        "learning": not has_limits,
    }
    return next(status for status in STATUSES if holds.get(status, True))


class Urgency(NamedTuple):
    """A key to sort series by. In each field, the smaller value needs attention sooner."""

    status: int  # Its place in `STATUSES`.
    lots_left: float  # The fewest lots that it may stay in its domain.
    newest_is_decided: bool
    minus_unsigned_alarms: int


def urgency(series: SeriesResult) -> Urgency:
    """Sorting by this puts the series that most needs attention first."""
    lots = series.forecast.lots_to_limit
    return Urgency(
        status=list(STATUSES).index(series.status),
        lots_left=math.inf if lots is None else lots.lower or 0,
        newest_is_decided=Verdict.UNDECIDED not in series.verdicts[-1:],
        minus_unsigned_alarms=-sum(not alarm.acknowledged for alarm in series.alarms),
    )
