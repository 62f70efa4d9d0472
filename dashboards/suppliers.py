"""How each supplier's lots have done, and how closely to inspect the next."""

from datetime import date

import streamlit as st

from dashboards import access, widgets
from spcaccept.figures import floor_tiles
from spcaccept.figures.plots.planning import capability_figure
from spcaccept.inspection.audit.scorecards import Scorecard
from spcaccept.text import suppliers as supplier_text

LEVELS = {
    "stop": (st.error, "✖ **Stop**"),
    "tightened": (st.warning, "▲ **Tightened inspection**"),
    "normal": (st.info, "● **Normal inspection**"),
    "reduced": (st.info, "● **Eligible for reduced inspection**"),
}


@st.cache_data(max_entries=8, show_spinner="Scoring the suppliers")
def scored(head: object, start: date | None, end: date | None) -> list[Scorecard]:
    return access.reader().suppliers(start=start, end=end)


def details(card: Scorecard) -> None:
    left, right = st.columns([2, 3], gap="large")
    with left:
        show, words = LEVELS[card.level]
        show(words)
        st.text(card.level_reason)
        if card.sample_size_for is not None:
            size = (
                f"takes about {card.next_sample_size} pieces"
                if card.next_sample_size
                else "cannot be proved by any sample"
            )
            st.text(f"A lot like the last five {size}, going by its {card.sample_size_for}.")
        st.text(f"Rejected at first presentation: {card.rejected_first} of {card.judged}. To decide: {card.waiting}.")
        st.html(floor_tiles.link("lots", "See these lots", "", **{"of": card.part, "from": card.supplier}))
    with right:
        for name, capability in (("Cpi", card.cpi), ("Ppk", card.ppk)):
            if capability is not None:
                widgets.show_plot(capability_figure(name, capability), name)
                break


def main() -> None:
    database = access.reader()
    if not database.parts_and_suppliers():
        widgets.how_to_begin()
        return
    start, end = widgets.period()
    cards = scored(database.head(), start, end)
    if not cards:
        st.write("No lot was measured in that period.")
        return
    widgets.table(*supplier_text.scorecard_table(cards))
    st.caption(
        "**First pass** is the share accepted at first presentation. **Cpi** and **Ppk** are those of the last five "
        "lots, for the worst characteristic; higher is better. **Next sample** passes a lot like those 9 times in 10."
    )
    first, second, _ = st.columns([1, 1, 2])
    with first:
        supplier = widgets.choose("Supplier", list(dict.fromkeys(card.supplier or "" for card in cards)))
    own = {card.part: card for card in cards if (card.supplier or "") == supplier}
    with second:
        part = widgets.choose("Part", list(own))
    details(own[part])
    st.caption(widgets.TERMS)


main()
