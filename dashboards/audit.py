"""Who did what, whether anything has been changed since, and the papers to take away."""

import io
from typing import Any

import streamlit as st

from dashboards import access, lot_actions, widgets
from spcaccept.errors import InputError
from spcaccept.figures import floor_tiles
from spcaccept.inspection.database import Database
from spcaccept.text import holds as hold_text
from spcaccept.text import lots as lot_text
from spcaccept.text import record as record_text

MOST_EVENTS = 500
FIELDS = {"expect": "A head noted earlier", "part": "Part", "supplier": "Supplier", **widgets.PERIOD_FIELDS}


def verification(database: Database) -> None:
    st.subheader("Has anything been changed?", anchor=False)
    with st.form("verify", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        about = "The head is the newest hash. Only one noted elsewhere shows a record rewritten whole, or cut off."
        expect = st.text_input("A head noted earlier, if you have one", help=about).strip()
        asked = st.form_submit_button("Verify the record", type="primary")
    if asked:
        with st.spinner("Checking every row"):
            found = database.verify(expect=expect or None)
        (st.info if found.ok else st.error)("● **Unchanged**" if found.ok else "✖ **Changed**")
        st.text("\n".join(record_text.verification_lines(found)[:50]))
        widgets.tell(found.warnings)
        st.code(found.head, language=None)


def recheck(database: Database) -> None:
    with st.expander("Would any passed lot be held today?"):
        st.write("This reads the kept files of accepted and released lots again, and changes nothing.")
        if st.button("Read the files again"):
            with st.spinner("Reading every file"):
                found = database.recheck()
            st.write(f"Of {found.checked} lots, {len(found.lots)} would be held today.")
            widgets.table(*record_text.recheck_table(found))


def one_lot(database: Database, lot: str, which: dict[str, Any]) -> None:
    for found in database.show(lot, part=which["part"], supplier=which["supplier"]).lots:
        name = f"Lot {found.lot} of {found.part}: {widgets.signed(found.verdict)}"
        st.html(floor_tiles.link("lots", name, "names", lot=found.lot, part=found.part, supplier=found.supplier))
        st.text(record_text.disposition_line(found))
        body = [
            [c.name or "", c.callout or "", str(c.n), lot_text.basis_line(c), widgets.signed(c.verdict)]
            for c in found.characteristics
        ]
        widgets.table(("Characteristic", "Callout", "n", "Judged by", "Verdict"), body)
        for hold in found.holds:
            st.text(f"Hold {hold.id}: {hold_text.hold_line(hold)} {hold_text.cleared_line(hold)}")
        lot_actions.history(database, found)


def papers(database: Database, which: dict[str, Any]) -> None:
    """Made only when asked for."""

    def pack() -> bytes:
        from spcaccept.reports.pack import write_pack

        write_pack(
            out := io.BytesIO(), database, database.dossier(**which), {k: v and str(v) for k, v in which.items()}
        )
        return out.getvalue()

    def workbook() -> bytes:
        from spcaccept.reports.exports import tables_of, to_xlsx

        return to_xlsx(tables_of(database.dossier(**which)))

    with st.container(horizontal=True):
        st.download_button("Download an audit pack", pack, "audit-pack.zip", on_click="ignore")
        st.download_button("Download a workbook", workbook, "lots.xlsx", on_click="ignore")
    st.caption(
        "Both hold the lots measured in the period. A pack has a certificate for each, so many lots take a while."
    )


def main() -> None:
    database = access.reader()
    if database.head() is None:
        widgets.how_to_begin()
        return
    known = database.parts_and_suppliers()
    try:
        verification(database)
        recheck(database)
        st.subheader("What happened", anchor=False)
        with st.container(horizontal=True):
            lot = st.text_input("Lot", key="lot number", value=st.query_params.get("lot", "")).strip() or None
            part = st.selectbox("Part", sorted({part for part, _ in known}), None, placeholder="All")
            supplier = st.selectbox("Supplier", sorted({name for _, name in known} - {""}), None, placeholder="All")
            by = st.text_input("Person").strip() or None
        start, end = widgets.period()
        which: dict[str, Any] = {"lot": lot, "part": part, "supplier": supplier, "start": start, "end": end}
        if lot:
            one_lot(database, lot, which)
        entries = database.log(**which, by=by, last=MOST_EVENTS)
        widgets.table(*record_text.log_table(entries[::-1]))
        if len(entries) in (0, MOST_EVENTS):
            st.caption(f"These are the newest {MOST_EVENTS} events." if entries else "No event fits.")
        papers(database, which)
    except InputError as error:
        widgets.refuse("That cannot be looked up.", error, FIELDS)


main()
