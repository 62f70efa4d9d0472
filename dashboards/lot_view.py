"""One lot: its verdict, every characteristic, and what can be done about it."""

from dataclasses import replace
from html import escape

import pandas as pd
import streamlit as st

from dashboards import lot_actions, lot_holds, widgets
from spcaccept.figures import floor_tiles
from spcaccept.figures.common.bins import counting
from spcaccept.figures.plots.characteristic import bounds_figure, readings_figure
from spcaccept.figures.plots.domain import domain_figure, has_zone
from spcaccept.figures.plots.goal import goal_figure
from spcaccept.inspection.audit.dossiers import Dossier
from spcaccept.inspection.database import Database
from spcaccept.inspection.model.lot_results import CharacteristicResult, LotResult
from spcaccept.stats.verdict import VERDICTS
from spcaccept.text import lots as lot_text
from spcaccept.text import record as record_text

# Beside the lot in its domain.
_MOST_OTHERS = 100


def go_to(lot: str, part: str | None, supplier: str | None, characteristic: str | None = None) -> None:
    """Without a characteristic, the lot opens on its worst."""
    st.query_params.update({"lot": lot, "part": part or "", "supplier": supplier or ""})
    st.session_state.pop("characteristic", None)
    st.query_params.pop("characteristic", None)
    if characteristic:
        st.query_params["characteristic"] = characteristic


def _headline(lot: LotResult) -> None:
    about = f" of {lot.part}" + (f" from {lot.supplier}" if lot.supplier else "")
    when = f", measured {lot.measured_at[:10]}" if lot.measured_at else ""
    st.html(f'<div class="names">Lot {escape(lot.lot)}<small>{escape(about + when)}</small></div>')
    # The banner is the whole lot's, so that one good characteristic never passes for a good lot.
    show, banner = widgets.BANNERS[lot.verdict]
    show(f"Lot verdict: {banner}, still open" if lot.open else f"Lot verdict: {banner}")
    deciding = [c for c in lot.characteristics if c.verdict == lot.verdict != "accept"]
    for result in deciding[:3]:
        st.text(lot_text.named_reason(result))
    if deciding[3:]:
        st.write(f"And {len(deciding) - 3} more.")
    st.text(f"{record_text.disposition_line(lot)}\nNext: {lot_text.next_step(lot)}")


def _domain(database: Database, lot: LotResult, result: CharacteristicResult) -> None:
    name = (lot.lot, lot.supplier)
    others = database.lots(part=lot.part, characteristic=result.name, newest=_MOST_OTHERS).lots
    measured = (one for one in others if one.characteristics[0].kind == "variable")
    lots = [replace(lot, characteristics=(result,)), *(one for one in measured if (one.lot, one.supplier) != name)]

    def open_lot(index: int) -> None:
        go_to(lots[index].lot, lot.part, lots[index].supplier, result.name)

    widgets.show_plot(domain_figure(lots, 0).update_layout(height=500), f"domain {name} {result.name}", open_lot)
    if has_zone(result):
        st.caption(
            "A good lot lies in the domain; a sample proves it only from inside the blue zone, which grows with the "
            "sample. Click a point to open that lot. Smaller points have another sample size, and other zones."
        )
    elif result.clauses:
        st.caption("This lot has no acceptance zone until it has all its readings. Click a point to open that lot.")
    else:
        st.caption(
            "Without <ST> clauses there is no domain: only the pieces are judged. Click a point to open that lot."
        )


def _check(lot: LotResult, result: CharacteristicResult, readings: pd.DataFrame) -> None:
    """A pass-or-fail check has no domain and no statistics."""
    st.text(f"Callout: {result.callout or 'none yet'}\n{lot_text.named_reason(result)}")
    st.text(f"{lot_text.sample_line(result)} {lot_text.basis_line(result)}")
    widgets.table(*record_text.reading_table(readings[readings["result"] == "fail"].head(_MOST_OTHERS)))
    names = {"part": lot.part, "characteristic": result.name, "supplier": lot.supplier}
    st.html(floor_tiles.link("drift", "See its failures over time", "", **names))


def _characteristic(database: Database, lot: LotResult, result: CharacteristicResult, readings: pd.DataFrame) -> None:
    if result.kind == "attribute":
        _check(lot, result, readings)
        return
    left, right = st.columns(2, gap="large")
    with left:
        st.text(f"Callout: {result.callout or 'none yet'}" + (f" ({result.unit})" if result.unit else ""))
        _domain(database, lot, result)
        st.html(
            floor_tiles.link(
                "drift", "See how it drifts", part=lot.part, characteristic=result.name, supplier=lot.supplier
            )
        )
    with right:
        st.text("\n".join((lot_text.named_reason(result), *lot_text.flag_lines(result))))
        if result.n and result.clauses:
            widgets.show_plot(bounds_figure(result), "bounds")
        if len(readings):
            widgets.show_plot(readings_figure(result, readings), "readings")
        st.text(f"{lot_text.sample_line(result)} {lot_text.basis_line(result)} {lot_text.risk_line(result)}")
    st.caption(widgets.TERMS)


def show(database: Database, dossier: Dossier) -> None:
    ((lot, readings),) = dossier.readings_by_lot
    if dossier.differences:
        st.error("✖ **The record of this lot has been changed.** Do not rely on it; verify it on the Audit page.")
        st.text("\n".join(dossier.differences[:5]))
    by_name = {result.name or "": result for result in lot.characteristics}
    names = sorted(by_name, key=lambda name: -VERDICTS.index(by_name[name].verdict))
    left, right = st.columns(2, gap="large")
    with left:
        _headline(lot)
        lot_holds.show(lot)
        lot_actions.decide(dossier)
    with st.columns(2, gap="large")[0]:
        name = widgets.choose("Characteristic", names, lambda name: f"{name}  {widgets.signed(by_name[name].verdict)}")
    with right:
        figure = goal_figure(lot, list(by_name).index(name))
        widgets.show_plot(
            figure, f"goal {lot.lot}", lambda index: st.session_state.update(characteristic=list(by_name)[index])
        )
        st.caption(
            "Each characteristic is scaled to its own callout, and its bar gives the confidence bounds. A bar wholly "
            "inside the arc passes. Click a point to see it below."
        )
    result = by_name[name]
    _characteristic(database, lot, result, counting(readings, result))

    figures, listed, history = st.tabs(["Statistics", "Readings and corrections", "History and files"])
    with figures:
        if result.n:
            widgets.table(lot_text.CLAUSE_HEADERS, lot_text.clause_rows(result.clauses))
            widgets.table(lot_text.STATISTIC_HEADERS, lot_text.statistic_rows(result))
    with listed:
        lot_actions.correct(lot, readings[readings["characteristic"] == name])
    with history:
        lot_actions.history(database, lot)
