"""Find a lot, and see it whole."""

from typing import Any

import pandas as pd
import streamlit as st

from dashboards import access, forms, lot_view, widgets
from spcaccept.errors import InputError, counted
from spcaccept.inspection.database import Database
from spcaccept.inspection.model.disposition_kinds import KINDS
from spcaccept.stats.verdict import VERDICTS

MOST_LISTED = 200


def narrowed(label: str, key: str, names: list[str], shown: Any = str) -> str | None:
    """A filter. Those of the queue can be set from the URL."""
    wanted = st.query_params.get(key)
    start = names.index(wanted) if wanted in names else None
    chosen: str | None = st.selectbox(label, names, start, shown, key=f"only {key}", placeholder="All")
    return chosen


def listing(database: Database, known: list[tuple[str, str]]) -> pd.DataFrame:
    search, *boxes = st.columns([2, 2, 2, 1.5, 1.5])
    words = search.text_input("Search", placeholder="Lot, part or supplier", live=True)
    filters: dict[str, Any] = {
        "part": ("Of part", "of", sorted({part for part, _ in known})),
        "supplier": ("From supplier", "from", sorted({supplier for _, supplier in known} - {""})),
        "verdict": ("Verdict", "verdict", VERDICTS[::-1], widgets.signed),
        "disposition": (
            "Disposition",
            "disposition",
            ["none", *KINDS, "void"],
            lambda kind: kind.replace("none", "none yet"),
        ),
    }
    which = {}
    for box, (name, arguments) in zip(boxes, filters.items(), strict=True):
        with box:
            which[name] = narrowed(*arguments)
    lots = database.find_lots(words, most=MOST_LISTED, **which).sort_values("time", ascending=False, kind="stable")
    if words.strip():
        # The lot with just that number comes before those that only contain it.
        exact = database.find_lots("", lot=words.strip().replace("\0", ""), most=MOST_LISTED, **which)
        lots = pd.concat([exact, lots]).drop_duplicates(["part", "supplier", "lot"])
    key = f"listing {words} {which} {hash(tuple(lots['lot']))}"

    def follow() -> None:
        for row in st.session_state[key].selection.rows:
            lot_view.go_to(*lots.iloc[row][["lot", "part", "supplier"]])

    shown = {
        "Lot": lots["lot"].mask(lots["is_open"], lots["lot"] + " (open)"),
        "Part": lots["part"],
        "Supplier": lots["supplier"],
        "Date": lots["time"].str[:10],
        "Verdict": lots["verdict"].map(widgets.signed) + lots["on_hold"].map({True: ", on hold", False: ""}),
        "Disposition": lots["disposition"],
    }
    if len(lots):
        height = 38 + 28 * min(len(lots), 5)
        st.dataframe(
            pd.DataFrame(shown),
            hide_index=True,
            row_height=28,
            height=height,
            key=key,
            on_select=follow,
            selection_mode="single-row",
        )
        more = f"These are the last {MOST_LISTED} to be stored; search for others. " if len(lots) >= MOST_LISTED else ""
        st.caption(f"{more}Tick a lot to open it. The page's address then names it, for sending to a colleague.")
    else:
        st.write("No lot fits.")
    # A new search opens its first lot, so that a scanned number needs no click.
    asked = (words, *which.values())
    if st.session_state.setdefault("asked", asked) != asked:
        st.session_state["asked"] = asked
        st.query_params.pop("lot", None)
    if which["disposition"] == "none" and which["verdict"] in (None, "accept") and not words:
        with st.expander("Release every accepted lot that waits, of this part and supplier"):
            scope: dict[str, Any] = {name: which[name] for name in ("part", "supplier")}
            waiting = database.find_lots(most=10**6, verdict="accept", disposition="none", **scope)["lot"].tolist()
            st.write(f"That is {counted(len(waiting), 'lot')}, less any that was once held back.")
            forms.signed_form(
                "Release them",
                Database.release_accepted,
                lambda: scope,
                action="dispose",
                about=(scope, hash(tuple(waiting))),
            )
    return lots


def main() -> None:
    database = access.reader()
    known = database.parts_and_suppliers()
    if not known:
        widgets.how_to_begin()
        return
    lots = listing(database, known)
    if "lot" not in st.query_params:
        if lots.empty:
            return
        lot_view.go_to(*lots.iloc[0][["lot", "part", "supplier"]])
    try:
        dossier = database.dossier(
            st.query_params["lot"], part=st.query_params.get("part"), supplier=st.query_params.get("supplier"), one=True
        )
    except InputError as error:
        widgets.refuse("The address names no single lot. Search for it above.", error)
        return
    lot_view.show(database, dossier)


main()
