"""Files: see how they were understood and judged, correct that, and then store them."""

from typing import Any

import streamlit as st

from dashboards import access, forms, received, upload_fields, widgets
from dashboards.upload_fields import COLUMNS
from spcaccept.errors import InputError, counted, some
from spcaccept.formats.options import LAYOUTS, REPEATS, ReadOptions
from spcaccept.formats.readers import headers_in
from spcaccept.formats.source import Source
from spcaccept.inspection.database import Database
from spcaccept.inspection.intake.pipeline import Imported

_NO_COLUMN = "(there is none)"


def _options(database: Database, sources: list[Source], key: str) -> ReadOptions:
    specs, known = database.specs(), database.parts_and_suppliers()
    said = {"placeholder": "As the file says"}
    given: dict[str, Any] = {}
    with st.container(horizontal=True):
        given["part"] = widgets.name_box(
            "Part", (*(r.part for r in specs), *(part for part, _ in known)), f"{key} part", **said
        )
        names = (r.characteristic for r in specs if given["part"] in ("", r.part))
        given["characteristic"] = widgets.name_box("Characteristic", names, f"{key} characteristic", **said)
    with st.container(horizontal=True):
        given["lot"] = st.text_input("Lot", key=f"{key} lot", placeholder="As the file says")
        given["supplier"] = widgets.name_box("Supplier", (supplier for _, supplier in known), f"{key} supplier", **said)
    saved = database.mappings()
    mapping = (
        st.selectbox("Mapping", saved, None, key=f"{key} mapping", placeholder="None saved for this file")
        if saved
        else None
    )
    with st.expander("Correct how the file is read"):
        found: dict[str, Any] = {"index": None, "placeholder": "Detected"}
        with st.container(horizontal=True):
            for name, choices in (("layout", LAYOUTS), ("decimal", ("point", "comma")), ("date_order", ("dmy", "mdy"))):
                given[name] = st.selectbox(name.replace("_", " ").capitalize(), choices, key=f"{key} {name}", **found)
        with st.container(horizontal=True):
            given["header_row"] = st.number_input(
                "Header row", 1, value=None, key=f"{key} header", placeholder="Detected"
            )
            given["lot_size"] = st.number_input("Lot size", 1, value=None, key=f"{key} size")
        with st.container(horizontal=True):
            given |= {name: st.text_input(name.title(), key=f"{key} {name}") for name in ("unit", "sheet", "encoding")}
        plain = ReadOptions(**{name: given[name] for name in ("header_row", "sheet", "encoding") if given[name]})
        headers, columns = _headers(sources[0].sha256, plain.to_json(), sources[0]), {}
        for row in (COLUMNS[:2], COLUMNS[2:5], COLUMNS[5:8], COLUMNS[8:10], COLUMNS[10:]) if headers else ():
            with st.container(horizontal=True):
                for name in row:
                    label = upload_fields.column_label(name)
                    columns[name] = st.selectbox(label, [*headers, _NO_COLUMN], key=f"{key} column {name}", **found)
        given["columns"] = {name: header.replace(_NO_COLUMN, "") for name, header in columns.items() if header}
        given["ignore"] = tuple(st.multiselect("Ignore", headers, key=f"{key} ignore", placeholder="No column"))
        with st.container(horizontal=True):
            about = (
                "For a check of yes and no, 1 and 0, or X and blank. Name a column as in Burrs=no; part several with ;"
            )
            pairs = st.text_input("What passes", key=f"{key} good", placeholder="Such as yes", help=about).split(";")
            given["good"] = {
                name.strip(): word.strip() for name, _, word in (pair.rpartition("=") for pair in pairs) if word.strip()
            }
            about = "What readings with the same serial are."
            given["repeats"] = st.selectbox("Repeats", REPEATS, key=f"{key} repeats", help=about, **found)
    options = ReadOptions(**{name: value for name, value in given.items() if value})
    return options.over(saved[mapping]) if mapping else options


@st.cache_data(max_entries=8, show_spinner=False)
def _headers(sha256: str, options: str, _source: Source) -> list[str]:
    return headers_in(_source, ReadOptions.from_json(options))


def _terms(key: str) -> dict[str, Any]:
    boxes = {
        "open": "Open: more readings are due",
        "whole_lot": "Whole lot: every piece was measured",
        "append": "Append: these are more pieces of a stored lot",
        "amend": "Amend: they correct stored readings",
    }
    if access.may("specify"):
        boxes["adopt_specs"] = "Adopt specs: store the file's limits where there are none"
    with st.expander("Say more about these readings"):
        terms: dict[str, Any] = {name: st.checkbox(label, key=f"{key} {name}") for name, label in boxes.items()}
        terms["reason"] = st.text_input("Reason", key=f"{key} reason") or None
        terms["save_mapping"] = st.text_input("Save this mapping as", key=f"{key} save").strip() or None
    return terms


def _tried(sources: list[Source], asked: dict[str, Any]) -> Imported:
    """Once for each state of the form and of the record, since a trial holds the write lock."""
    state = ([(source.name, source.sha256) for source in sources], asked, access.reader().head())
    if st.session_state.get("tried", (None,))[0] != state:
        st.session_state["tried"] = (
            state,
            access.writer("trial").import_data(sources, dry_run=True, **asked),
        )
    imported: Imported = st.session_state["tried"][1]
    return imported


def _understood(imported: Imported) -> None:
    for receipt in imported.files[:10]:
        layout = f", {receipt.layout}" if receipt.layout else ""
        columns = "; ".join(f"{name} = {header}" for name, header in receipt.columns.items())
        text = (
            f"{receipt.file}: read as {receipt.format}{layout}. {counted(receipt.readings, 'reading')}, "
            f"{receipt.readings_stored} new, of {some(receipt.characteristics, 12)}."
        )
        st.text(f"{text}\nColumns: {columns}" if columns else text)


def show() -> None:
    # A new key empties the form, so that one delivery's names never stick to the next.
    key = f"upload {st.session_state.get('uploads', 0)}"
    files = st.file_uploader("CSV, workbooks, Q-DAS, QIF or Calypso", accept_multiple_files=True, key=key)
    if not files:
        if (done := st.session_state.get("uploaded")) is not None:
            received.verdicts(done, stored=True)
            forms.told("upload")
        return
    sources = [Source(file.name, file.getvalue()) for file in files]
    left, right = st.columns(2, gap="large")
    try:
        with left:
            asked = {"options": _options(access.reader(), sources, key), **_terms(key)}
        imported = _tried(sources, asked)
    except InputError as error:
        with right:
            widgets.refuse("This cannot be stored yet.", error, upload_fields.labels())
        return

    def store(database: Database) -> Imported:
        stored = database.import_data(sources, **asked)
        st.session_state.update(uploaded=stored.judged, uploads=st.session_state.get("uploads", 0) + 1)
        return stored

    with right:
        _understood(imported)
        if imported.judged.warnings:
            st.write("Storing it would bring these notes.")
            widgets.tell(imported.judged.warnings, upload_fields.labels())
        besides = asked["save_mapping"] or any(notice.code == "specs-adopted" for notice in imported.judged.warnings)
        if not besides and not imported.changed:
            st.info("There is nothing new to store.")
            return
        received.verdicts(imported.judged, stored=False)
        with st.form(f"{key} form", border=False):
            name, sent = forms.who(key), st.form_submit_button("Store", type="primary")
        if sent:
            forms.store("upload", name, store, upload_fields.labels())
