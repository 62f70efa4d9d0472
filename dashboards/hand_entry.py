"""Readings typed from a hand gauge. Enter starts the next reading, and Tab the next characteristic."""

import streamlit as st

from dashboards import access, forms, received, widgets
from spcaccept.errors import InputError, counted
from spcaccept.formats.plant.hand_entry import Typed, as_source
from spcaccept.inspection.database import Database
from spcaccept.inspection.intake.pipeline import Imported
from spcaccept.spec.specification import Revision
from spcaccept.stats.slips import slips


def _queries(revision: Revision, typed: Typed) -> list[str]:
    found = slips(typed.numbers, revision.specification.callout) if typed.numbers and not typed.is_check else {}
    return [
        f"{revision.characteristic}, reading {at + 1}: is {typed.numbers[at]} right?"
        + (f" It may be {meant}." if meant else "")
        for at, meant in found.items()
    ]


def _stored_already(database: Database, part: str, supplier: str, lot: str) -> list[str]:
    """A mistyped number would add to another lot, and a forgotten supplier would make a second one."""
    found = database.find_lots(lot=lot, part=part)
    return [
        f"Lot {lot} from {its or 'no supplier'} is stored already, as {verdict}. "
        + ("These readings would be added to it." if its == supplier else "This would be another lot.")
        for its, verdict, is_open in found[["supplier", "verdict", "is_open"]].to_numpy().tolist()
        if not (is_open and its == supplier)
    ]


def _columns(revisions: list[Revision], key: str) -> tuple[list[Typed], list[str]]:
    """What was typed, and the queries on it."""
    typed, queries = list[Typed](), list[str]()
    # Streamlit forgets a box that is not drawn, as while another part is chosen.
    kept = st.session_state.setdefault(f"{key} kept", {})
    for start in range(0, len(revisions), 4):
        for column, revision in zip(st.columns(4), revisions[start : start + 4], strict=False):
            spec = revision.specification
            column.text(f"{revision.characteristic}\n{spec.callout}" + (f" ({spec.unit})" if spec.unit else ""))
            box = (revision.part, revision.characteristic)
            kept[box] = text = column.text_area(
                f"Readings of box {len(typed) + 1}",
                kept.get(box, ""),
                height=260,
                key=f"{key} {box}",
                label_visibility="collapsed",
                placeholder="OK or NG, a piece a line" if spec.callout.pass_fail else "One reading a line",
            )
            typed.append(Typed.of(revision.characteristic, spec.unit, text, is_check=spec.callout.pass_fail))
            wanted = f" of {spec.sample_size}" if spec.sample_size else ""
            column.caption(f"{counted(len(typed[-1].words), 'reading')}{wanted}")
            queries += _queries(revision, typed[-1])
    return typed, queries


def show() -> None:
    database, key = access.reader(), f"typing {st.session_state.get('typings', 0)}"
    specs = database.specs()
    if not specs:
        st.write("Typed readings need a specification to be checked against.")
        st.page_link("specifications.py", label="Add a specification")
        return
    last = st.container()
    with st.container(horizontal=True):
        part = st.selectbox("Part measured", list(dict.fromkeys(r.part for r in specs)), key="typed part")
        supplier = widgets.name_box(
            "Its supplier", (name for _, name in database.parts_and_suppliers()), f"{key} supplier {part}"
        )
        lot = st.text_input("Lot number", key=f"{key} lot").strip()
        name = forms.who("typing")
    typed, queries = _columns([r for r in specs if r.part == part], key)
    # The last lot's verdict must not stand over the next lot's readings.
    if lot or any(one.words for one in typed):
        st.session_state.pop("typed", None)
    if (done := st.session_state.get("typed")) is not None:
        with last:
            received.verdicts(done, stored=True)
            forms.told("typing")
    queries += _stored_already(database, part, supplier, lot) if lot else []
    st.caption(
        "Enter starts the next reading and Tab the next box. A decimal comma or point will do. "
        "The verdict comes on storing, since a lot is judged once."
    )
    problems = [problem for one in typed for problem in one.problems]
    if problems or queries:
        st.warning("Look at these again.")
        st.text("\n".join((*problems, *queries)[:20]))
    confirmed = not queries or st.checkbox("I have checked, and it is right", key=f"{key} {hash(tuple(queries))}")
    with st.container(horizontal=True):
        judge, keep_open = (
            st.button("Store and judge", type="primary", key=f"{key} judge"),
            st.button("Store; more are due", key=f"{key} open"),
        )

    def store(writer: Database) -> Imported:
        if problems or not confirmed:
            raise InputError("Correct what is named above, or confirm it.", code="not-confirmed")
        # The time is taken once, so that a second click sends the very same file, which is stored once.
        source = st.session_state.setdefault(
            f"{key} {hash((part, supplier, lot, *typed))}", as_source(part, supplier, lot, typed)
        )
        stored = writer.import_data([source], open=keep_open, append=True)
        st.session_state.update(typed=stored.judged, typings=st.session_state.get("typings", 0) + 1)
        return stored

    if judge or keep_open:
        forms.store("typing", name, store)
