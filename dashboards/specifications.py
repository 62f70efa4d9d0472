"""Add, upload and revise specifications, and plan their samples."""

from typing import Any

import streamlit as st

from dashboards import access, callout_form, forms, plan_form, widgets
from dashboards.wording import worded
from spcaccept.errors import InputError
from spcaccept.figures.plots.planning import callout_figure
from spcaccept.formats.source import Source
from spcaccept.inspection.database import Database
from spcaccept.spec.callout import Callout
from spcaccept.spec.parse import parse_callout
from spcaccept.spec.specification import RULES, Revision, Specification
from spcaccept.stats.advice import pieces_for_typical_lot
from spcaccept.text import record as record_text
from spcaccept.text.plans import sample_advice

REJUDGE = "Rejudge: judge earlier lots again; their old verdicts stay on record"
FIELDS = {"rejudge": "Rejudge", "unit": "Unit"}


def settings(now: Specification, key: str) -> dict[str, Any]:
    with st.container(horizontal=True):
        unit = st.text_input("Unit", now.unit or "", key=f"{key} unit", placeholder="Such as mm").strip()
        size = st.number_input(
            "Sample size",
            1,
            10**8,
            now.sample_size,
            key=f"{key} size",
            help="The fewest readings that can accept a lot.",
        )
    with st.expander("Rule, confidence and gauge"), st.container(horizontal=True):
        about = "guarded decides by the confidence bounds. estimate decides by the estimate alone, and shares the risk."
        rule = st.selectbox("Rule", RULES, RULES.index(now.rule), key=f"{key} rule", help=about)
        confidence = st.number_input("Confidence", 0.501, 0.9999, now.confidence, 0.01, "%g", key=f"{key} confidence")
        step = st.number_input(
            "Resolution",
            0.0,
            None,
            now.resolution,
            None,
            "%g",
            key=f"{key} step",
            help="The gauge's step.",
            placeholder="From the file",
        )
    return {"unit": unit, "rule": rule, "confidence": confidence, "sample_size": size or 0, "resolution": step or 0}


def picture(text: str, given: dict[str, Any]) -> None:
    if not text.strip():
        st.write("The domain is drawn here as you type. For example:")
        st.code(
            "10 ±0.021\n10 ±0.021 <ST> Ppk>=1.33\n10 ±0.021 <ST> I<=0.0071\n<=0.05 <ST> Ppk>=1.33\npass", language=None
        )
        return
    try:
        chosen: dict[str, Any] = {name: value or None for name, value in given.items()}
        spec = Specification(parse_callout(text), **chosen)
    except InputError as error:
        st.code(worded(error, FIELDS), language=None, wrap_lines=True)
        return
    if spec.callout.pass_fail:
        st.write("Read as a check: each piece passes or fails, and any failed piece rejects the lot.")
        return
    size = pieces_for_typical_lot(spec)
    st.text(f"Read as: {spec.callout}")
    if spec.callout.judges:
        widgets.show_plot(callout_figure(spec, spec.sample_size or size), "callout")
    if size:
        st.text(sample_advice(spec, size))
    elif not spec.callout.terms:
        st.write(
            "With no <ST> clause, only the pieces measured are judged."
            if spec.callout.judges
            else "A target alone judges nothing."
        )
    st.caption(widgets.TERMS)


def editor(database: Database, revisions: list[Revision]) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        series = [*((r.part, r.characteristic) for r in revisions), *database.series()]
        with st.container(horizontal=True):
            part = widgets.name_box("Part", (name for name, _ in series), "spec part")
            characteristic = widgets.name_box(
                "Characteristic", (name for its, name in series if its == part), "spec characteristic"
            )
        own = [r for r in revisions if (r.part, r.characteristic) == (part, characteristic)]
        now, key = own[-1].specification if own else Specification(Callout()), f"spec {own[-1].id if own else 'new'}"
        st.session_state.setdefault(f"{key} callout", str(now.callout))
        text = st.text_input(
            "Callout",
            key=f"{key} callout",
            live=True,
            help="The limits on each piece, then <ST> and what the lot must meet.",
        )
        with st.expander("Fill in a form instead"):
            callout_form.show(f"{key} callout")
        given = settings(now, key)

        def save(writer: Database, reason: str, rejudge: bool) -> object:
            if own and not reason:
                raise InputError("A revision goes on the record with its reason. Say why.", code="reason-required")
            done = writer.set_spec(part, characteristic, text, **given, reason=reason, rejudge=rejudge)
            st.session_state.pop(f"{key} callout", None)
            return done

        forms.signed_form(
            "Store the specification",
            save,
            lambda: {"rejudge": bool(own) and st.checkbox(REJUDGE)},
            action="specify",
            about=key,
            labels=FIELDS,
        )
    with right:
        picture(text or "", given)
    if own:
        st.subheader("Its revisions", anchor=False)
        widgets.table(*record_text.revision_table(own[::-1]))


def uploader() -> None:
    forms.told("Store them")
    if not access.may("specify"):
        st.info(f"{access.who_may('specify')} can upload specifications, where the dashboard is not read-only.")
        return
    about = "A table with the columns part, characteristic, and callout or a nominal and tolerances"
    if (file := st.file_uploader(about)) is None:
        return
    source = Source(file.name, file.getvalue())
    try:
        tried = access.writer("trial").add_specs(source, dry_run=True)
    except InputError as error:
        widgets.refuse("This cannot be stored.", error)
        return
    st.write(f"{len(tried.added)} new or changed, and {len(tried.unchanged)} already stored as they are.")
    headers, rows = record_text.revision_table(tried.added)
    widgets.table(headers[:-3], [row[:-3] for row in rows])
    widgets.tell(tried.judged.warnings, FIELDS)
    if tried.added:
        forms.signed_form(
            "Store them",
            Database.add_specs,
            lambda: {"file": source, "rejudge": st.checkbox(REJUDGE)},
            action="specify",
            about=source.sha256,
            labels=FIELDS,
        )


def main() -> None:
    database = access.reader()
    revisions = database.specs(history=True)
    one, many, plans = st.tabs(["Add or revise", "Upload a table", "Plan a sample"])
    with one:
        editor(database, revisions)
        if revisions:
            st.subheader("In force", anchor=False)
            widgets.table(*record_text.revision_table({(r.part, r.characteristic): r for r in revisions}.values()))
    with many:
        uploader()
    with plans:
        plan_form.show()


main()
