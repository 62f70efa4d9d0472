"""Lots that have just been stored, or are about to be."""

import streamlit as st

from dashboards import lot_holds, widgets
from spcaccept.errors import counted
from spcaccept.figures import floor_tiles
from spcaccept.inspection.model.report import Report
from spcaccept.stats.verdict import BY_URGENCY
from spcaccept.text import lots as lot_text

_MOST_TOLD = 8


def verdicts(report: Report, *, stored: bool) -> None:
    """The worst first. Stored lots link to their pages."""
    show, banner = widgets.BANNERS[report.verdict]
    total = sum(report.counts.values())
    if total > 1:
        banner += f" is the worst of {counted(total, 'lot')}: {lot_text.tally(report)}."
    show(f"{'Stored' if stored else 'Not stored yet'}. {banner}")
    lots = sorted(report.lots, key=lambda lot: BY_URGENCY.index(lot.verdict))
    for lot in lots[:_MOST_TOLD]:
        title = f"{widgets.signed(lot.verdict)}: lot {lot.lot} of {lot.part}" + (
            f" from {lot.supplier}" if lot.supplier else ""
        )
        why = lot_text.lot_reason(lot, with_hold=False)
        if stored:
            st.html(floor_tiles.link("lots", title, lot=lot.lot, part=lot.part, supplier=lot.supplier))
        st.text(why if stored else f"{title}. {why}")
        lot_holds.tell(lot)
    others = [
        [lot.lot, lot.part or "", widgets.signed(lot.verdict), lot_text.lot_reason(lot)] for lot in lots[_MOST_TOLD:500]
    ]
    widgets.table(("Lot", "Part", "Verdict", "Reason"), others)
