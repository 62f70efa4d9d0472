"""What can be done about a lot, and what has been."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dashboards import access, forms, widgets
from spcaccept.errors import InputError
from spcaccept.inspection.audit.dossiers import Dossier
from spcaccept.inspection.database import Database
from spcaccept.inspection.decisions.dispositions import releases_for
from spcaccept.inspection.model.disposition_kinds import KINDS, RELEASES
from spcaccept.inspection.model.lot_results import LotResult
from spcaccept.reports.pack import safe_name
from spcaccept.text import record as record_text

_MOST_LISTED = 2000
_DISPOSE = "Record the disposition"
_LABELS = {"accept": "Release", "on-estimate": "Release on estimate", "concession": "Release by concession"}


def _which(lot: LotResult) -> dict[str, Any]:
    return {"lot": lot.lot, "part": lot.part, "supplier": lot.supplier or ""}


def _as_seen(lot: LotResult) -> tuple[object, ...]:
    return (*_which(lot).values(), len(lot.history or ()), len(lot.dispositions or ()), len(lot.open_holds))


def _certificate(dossier: Dossier) -> bytes:
    from spcaccept.reports.certificate import certificate

    return certificate(dossier)


def decide(dossier: Dossier) -> None:
    (lot,) = dossier.report.lots
    kinds = [
        kind for kind in (*releases_for(lot), *KINDS[len(RELEASES) :]) if kind != "concession" or access.may("concede")
    ]

    def fields() -> dict[str, Any]:
        # Only an accepted lot starts with its release chosen.
        start = 0 if lot.verdict == "accept" and lot.disposition is None else None
        return {
            "kind": st.radio("Disposition", kinds, start, lambda kind: _LABELS.get(kind, kind.title()), horizontal=True)
        }

    def dispose(database: Database, kind: Any, reason: str) -> object:
        if kind not in kinds:
            raise InputError("Choose a disposition.", code="nothing-chosen")
        return database.dispose(kind=kind, reason=reason, **_which(lot))

    if access.may("dispose"):
        if lot.open and access.may("close"):
            with st.form(f"close {_as_seen(lot)}", border=False):
                name, sent = forms.who("close"), st.form_submit_button("Close the lot and judge it", type="primary")
            if sent:
                forms.store(_DISPOSE, name, lambda database: database.close(**_which(lot)))
        with st.expander("Decide while it is open") if lot.open else st.container():
            forms.signed_form(_DISPOSE, dispose, fields, action="dispose", about=_as_seen(lot))
    name = f"certificate-{safe_name(lot.part or '')}-{safe_name(lot.lot)}.pdf"
    st.download_button(
        "Download the certificate", partial(_certificate, dossier), name, "application/pdf", on_click="ignore"
    )


def correct(lot: LotResult, readings: pd.DataFrame) -> None:
    """`readings` are one characteristic's."""
    shown = readings.head(_MOST_LISTED)
    counts = shown[shown["state"] == "counts"]
    serials = (f"serial {serial}, " if serial else "" for serial in counts["serial"])
    labels = {
        number: f"{number}: {serial}{value}"
        for number, serial, value in zip(
            counts["reading"].tolist(), serials, record_text.value_texts(counts), strict=True
        )
    }

    def fields() -> dict[str, Any]:
        with st.container(horizontal=True):
            reading = st.selectbox("Reading", labels, None, labels.__getitem__)
            value = st.text_input("The right value")
        return {
            "reading": reading,
            "value": value,
            "how": st.radio("What to do", ["Amend it", "Void it", "Void the whole lot"], horizontal=True),
        }

    def save(database: Database, reading: int | None, value: str, how: str, reason: str) -> object:
        if how == "Void the whole lot":
            return database.void_import(reason=reason, **_which(lot))
        if reading is None:
            raise InputError("Choose a reading.", code="nothing-chosen")
        change = partial(database.amend, value=value) if how == "Amend it" else database.void_reading
        return change(reading=reading, reason=reason, **_which(lot))

    left, right = st.columns([3, 2], gap="large")
    with left:
        widgets.table(*record_text.reading_table(shown))
        if len(shown) < len(readings):
            st.caption(f"These are the first {_MOST_LISTED}. The Audit page exports them all.")
    with right:
        st.caption("The original stays on record, and the lot is judged again.")
        forms.signed_form("Correct", save, fields, action="correct", about=_as_seen(lot))


def history(database: Database, lot: LotResult) -> None:
    for make in (record_text.disposition_table, record_text.history_table, record_text.source_table):
        widgets.table(*make(lot))
    files = {source.sha256: source.name for source in lot.sources or ()}
    if files:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            chosen = st.selectbox("File", files, format_func=files.__getitem__, key=f"file {_which(lot)}")
            st.download_button(
                "Download it as it came",
                partial(database.source, chosen),
                safe_name(files[chosen]),
                on_click="ignore",
                key=f"source {_which(lot)}",
            )
