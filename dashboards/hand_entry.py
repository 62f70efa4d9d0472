"""Readings typed from a hand gauge. Enter starts the next reading, and Tab the next characteristic."""

import streamlit as st

from dashboards import access, received, widgets
from spcaccept.errors import InputError, counted
from spcaccept.formats.access_file import Role
from spcaccept.formats.typed import Typed, as_source
from spcaccept.inspection.database import Database
from spcaccept.inspection.importing import Imported
from spcaccept.spec.specification import Revision
from spcaccept.stats.slips import slips


def _queries(revision: Revision, typed: Typed) -> list[str]:
    found = slips(typed.numbers, revision.specification.callout) if typed.numbers else {}
    return [
        f"{revision.characteristic}, reading {at + 1}: is {typed.numbers[at]} right?"
        + (f" It may be {meant}." if meant else "")
        for at, meant in found.items()
    ]


def _columns(revisions: list[Revision], key: str) -> tuple[list[Typed], list[str]]:
    """What was typed, and the queries on it."""
    typed, queries = list[Typed](), list[str]()
    for start in range(0, len(revisions), 4):
        for column, revision in zip(st.columns(4), revisions[start : start + 4], strict=False):
            spec = revision.specification
            column.text(f"{revision.characteristic}\n{spec.callout}" + (f" ({spec.unit})" if spec.unit else ""))
            text = column.text_area(
                f"Readings of box {len(typed) + 1}",
                height=260,
                key=f"{key} {revision.id}",
                label_visibility="collapsed",
                placeholder="One reading a line",
            )
            typed.append(Typed.of(revision.characteristic, spec.unit, text))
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
    if (done := st.session_state.get("typed")) is not None:
        received.verdicts(done, stored=True)
        widgets.told("typing")
    with st.container(horizontal=True):
        part = st.selectbox("Part measured", list(dict.fromkeys(r.part for r in specs)), key="typed part")
        supplier = widgets.name_box(
            "Its supplier", (name for _, name in database.parts_and_suppliers()), "typed supplier"
        )
        lot = st.text_input("Lot number", key=f"{key} lot").strip()
        name = widgets.who("typing")
    typed, queries = _columns([r for r in specs if r.part == part], key)
    st.caption(
        "Enter starts the next reading and Tab the next box. A decimal comma or point will do. "
        "The verdict comes on storing, since a lot is judged once."
    )
    problems = [problem for one in typed for problem in one.problems]
    if problems or queries:
        st.warning("Look at these again.")
        st.text("\n".join((*problems, *queries)[:20]))
    confirmed = not queries or st.checkbox(
        "I have measured them again, and they are right", key=f"{key} {hash(tuple(queries))}"
    )
    with st.container(horizontal=True):
        judge, keep_open = (
            st.button("Store and judge", type="primary", key=f"{key} judge"),
            st.button("Store; more are due", key=f"{key} open"),
        )

    def store(writer: Database) -> Imported:
        if problems or not confirmed:
            raise InputError("Correct the readings named above, or confirm them.")
        # The time is taken once, so that a second click sends the very same file, which is stored once.
        source = st.session_state.setdefault(
            f"{key} {hash((part, supplier, lot, *typed))}", as_source(part, supplier, lot, typed)
        )
        stored = writer.import_data([source], open=keep_open, append=True)
        st.session_state.update(typed=stored.judged, typings=st.session_state.get("typings", 0) + 1)
        return stored

    if judge or keep_open:
        widgets.store("typing", Role.INSPECTOR, name, store)
