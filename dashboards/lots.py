"""Every lot of one characteristic as a point in its domain, and the chosen lot's verdict."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dashboards import widgets
from spcaccept.figures import rows
from spcaccept.figures.domain import domain_figure, has_zone
from spcaccept.inspection.results import LotResult

TERMS = (
    "**Offset** is how far the lot's mean is from the target, and **sigma** is its spread. **Inertia** is both "
    "together, √(σ² + δ²). The lot's true values lie between the lower and upper bounds with the stated confidence."
)


def lot_names(lots: Sequence[LotResult]) -> list[str]:
    """Two suppliers may use one lot number."""
    names = pd.Series([lot.lot + (f" · {lot.supplier}" if lot.supplier else "") for lot in lots])
    nth = names.groupby(names).cumcount()
    return [f"{name} ({n + 1})" if n else name for name, n in zip(names, nth, strict=True)]


def plot(lots: Sequence[LotResult], names: list[str], chosen: int) -> None:
    def follow_click() -> None:
        for point in st.session_state["plot"].selection.points:
            if "customdata" in point:
                st.session_state["lot"] = names[point["customdata"][0]]

    result = lots[chosen].characteristics[0]
    st.text(f"Callout: {result.callout or 'none yet'}")
    st.plotly_chart(
        domain_figure(lots, chosen),
        key="plot",
        on_select=follow_click,
        selection_mode="points",
        theme=None,
        config=widgets.PLOT_CONFIG,
    )
    if has_zone(result):
        st.caption(
            "Click a point to see that lot. A good lot lies in the domain; a sample proves it only from inside "
            "the blue zone, which grows with the sample. Smaller points have another sample size, and other zones."
        )
    elif result.clauses:
        st.caption("Click a point to see that lot. This lot has no acceptance zone until it has all its readings.")
    else:
        st.caption(
            "Click a point to see that lot. Without <ST> clauses there is no domain: only the pieces are judged."
        )


def explain(lot: LotResult) -> None:
    result = lot.characteristics[0]
    # The banner is the whole lot's, so that one good characteristic never passes for a good lot.
    show, banner = widgets.BANNERS[lot.verdict]
    show(f"Lot verdict: {banner}")
    if lot.verdict != result.verdict:
        st.markdown(f"Another characteristic decides the lot. This one: {widgets.BANNERS[result.verdict][1]}")
    st.text(result.reason)
    for line in rows.flag_lines(result):
        st.text(line)
    when = f"Measured {lot.measured_at[:10]}. " if lot.measured_at else ""
    st.text(f"{when}{rows.sample_line(result)} {rows.basis_line(result)}")
    for headers, body in (
        (rows.CLAUSE_HEADERS, rows.clause_rows(result.clauses)),
        (rows.STATISTIC_HEADERS, rows.statistic_rows(result)),
    ):
        if body and result.n:
            st.dataframe(pd.DataFrame(body, columns=headers), hide_index=True, height="content", row_height=28)
    st.caption(TERMS)


def main() -> None:
    database = widgets.database()
    st.subheader("Lots in their acceptance domain", anchor=False)
    series = database.series()
    if not series:
        widgets.how_to_begin()
        return
    left, right = st.columns([3, 2], gap="large")
    first, second = left.columns(2)
    with first:
        part = widgets.choose("Part", list(dict.fromkeys(part for part, _ in series)))
    with second:
        characteristic = widgets.choose("Characteristic", [name for owner, name in series if owner == part])
    found = database.lots(part=part, characteristic=characteristic).lots
    lots = sorted(found, key=lambda lot: lot.measured_at or lot.received_at or "")[::-1]
    names = lot_names(lots)
    with right:
        chosen = names.index(widgets.choose("Lot", names))
        explain(lots[chosen])
    with left:
        plot(lots, names, chosen)


main()
