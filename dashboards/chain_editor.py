"""A chain as three tables that the user edits."""

from typing import Any

import pandas as pd
import streamlit as st
import tomli_w
from streamlit import column_config as column

from spcaccept import resources
from spcaccept.chains.chain import MODELS, Chain
from spcaccept.chains.options import METHODS, method_label
from spcaccept.errors import InputError
from spcaccept.formats.plant.chain_file import chain_in, read_chain
from spcaccept.formats.source import Source


def _number(help: str) -> Any:
    return column.NumberColumn(help=help, format="plain", step=1e-9)


DIMENSIONS = {
    "dimension": column.TextColumn(help="Its name in the chain."),
    "nominal": _number("Its target, where it has no callout yet."),
    "callout": column.TextColumn(help="Its tolerance, as in 24 0/-0.05. Empty takes the stored specification."),
    "fixed": column.CheckboxColumn(help="A bought-in part, whose callout stays.", default=False),
    "beta": _number("Its share of the tolerance: 2 gets twice as much as 1."),
    "part": column.TextColumn(help="With the characteristic, ties it to stored specifications and lots."),
    "characteristic": column.TextColumn(),
    "model": column.SelectboxColumn(help="How its pieces are expected to spread.", options=MODELS),
    "sigma": _number("The spread within a lot, if it is known."),
    "cp": _number("For the normal model."),
    "q": _number("For the centred model: the half-width over sigma."),
    "same_lot": column.TextColumn(help="Give identical parts from one lot the same label."),
    "same_part": column.TextColumn(help="Give specifications of one piece the same label."),
}
REQUIREMENTS = {
    "requirement": column.TextColumn(),
    "min": _number("The result's lower limit."),
    "max": _number("The result's upper limit."),
    "cpk": _number("The Cpk that the result must reach."),
    "inertia": _number("A limit on the result's inertia, in place of a Cpk."),
    "method": column.SelectboxColumn(
        help="Its own method.", options=list(METHODS), format_func=lambda name: method_label(str(name))
    ),
}
TERMS = {
    "requirement": column.TextColumn(),
    "dimension": column.TextColumn(),
    "coefficient": _number("1 if it adds to the result, and −1 if it takes away."),
}
_TYPES = {"number": "float64", "checkbox": "bool"}


def _edited(key: str, rows: list[dict[str, Any]], columns: dict[str, Any]) -> list[dict[str, Any]]:
    """The rows as the user leaves them, without their empty cells."""
    types = {name: _TYPES.get(config["type_config"]["type"], "str") for name, config in columns.items()}
    table = pd.DataFrame(rows, columns=list(columns)).astype(types)
    table = st.data_editor(table, column_config=columns, num_rows="dynamic", hide_index=True, key=key, placeholder="")
    filled = (
        {str(k): v for k, v in row.items() if not pd.isna(v) and v != "" and v is not False}
        for row in table.to_dict("records")
    )
    return [row for row in filled if row]


def _named(rows: list[dict[str, Any]], kind: str) -> dict[str, dict[str, Any]]:
    found = {row.pop(kind, "").strip(): row for row in rows}
    if "" in found or len(found) < len(rows):
        raise InputError(f"Give each {kind} a name of its own.", code="bad-chain")
    return found


def edit() -> Chain:
    """Starts from the demo plant's chain, or from a file that the user drops."""
    left, right = st.columns([3, 1], vertical_alignment="bottom")
    file = left.file_uploader("Load a chain file, or edit the example below", type="toml", max_upload_size=1)
    start = (
        chain_in(Source(file.name, file.getvalue()))
        if file
        else read_chain(resources.folder("sample_data") / "chain.toml")
    )
    key = file.file_id if file else "example"
    dimensions = [
        {**vars(one), "dimension": name, "callout": one.callout and str(one.callout)}
        for name, one in start.dimensions.items()
    ]
    requirements = [
        {**vars(one), "requirement": name, "min": one.lower, "max": one.upper, "cpk": None if one.inertia else one.cpk}
        for name, one in start.requirements.items()
    ]
    terms: list[dict[str, Any]] = [
        {"requirement": name, "dimension": dimension, "coefficient": alpha}
        for name, one in start.requirements.items()
        for dimension, alpha in one.terms.items()
    ]
    dimensions = _edited(f"dimensions {key}", dimensions, DIMENSIONS)
    first, second, third = st.columns([5, 3, 1])
    with first:
        requirements = _edited(f"requirements {key}", requirements, REQUIREMENTS)
    with second:
        terms = _edited(f"terms {key}", terms, TERMS)
    unit = third.text_input("Unit", start.unit or "", key=f"unit {key}").strip()

    tables: dict[str, Any] = {"unit": unit} if unit else {}
    tables |= {"dimensions": _named(dimensions, "dimension"), "requirements": _named(requirements, "requirement")}
    for term in terms:
        owner = tables["requirements"].get(term.get("requirement", "").strip())
        if owner is None or len(term) < len(TERMS) or term["dimension"] in owner.setdefault("terms", {}):
            raise InputError(
                "Each term needs a requirement from the table beside it, a dimension of its own and a coefficient.",
                code="bad-chain",
            )
        owner["terms"][term["dimension"]] = term["coefficient"]
    chain = read_chain(tables)
    right.download_button(
        "Download this chain", tomli_w.dumps(tables), "chain.toml", "application/toml", on_click="ignore"
    )
    return chain
