"""A callout from plain questions, for those who do not know the notation."""

import streamlit as st

from spcaccept.formats.cells.numbers import for_python

# Each with its fields, and how they are written.
LIMITS = {
    "A nominal, plus or minus": (("Nominal", "Plus or minus"), "{} ±{}"),
    "Between two limits": (("Lower limit", "Upper limit"), "{}..{}"),
    "At most": (("Upper limit",), "<={}"),
    "At least": (("Lower limit",), ">={}"),
    "Checked: it passes or fails": ((), "pass"),
}
CLAUSES = {
    "Nothing more": ((), ""),
    "A capability: the lot keeps clear of the limits": (("Least Ppk",), " <ST> Ppk>={}"),
    "An inertia: offset and spread together are small": (("Largest inertia",), " <ST> I<={}"),
    "A weighted inertia: the mean may drift further": (("Weight", "Largest inertia"), " <ST> I(w={})<={}"),
    "An offset and a sigma, each on its own": (("Largest offset", "Largest sigma"), " <ST> δ<={} / σ<={}"),
}


def show(target: str) -> None:
    """Writes into the text box with this key."""
    chosen = []
    for label, forms in (("Each piece must be", LIMITS), ("The lot must also have", CLAUSES)):
        chosen.append(forms[st.selectbox(label, forms)])
        with st.container(horizontal=True):
            for field in chosen[-1][0]:
                st.text_input(field, key=f"form {field}")

    def fill() -> None:
        values = [for_python(st.session_state[f"form {field}"].strip()) for fields, _ in chosen for field in fields]
        st.session_state[target] = "".join(pattern for _, pattern in chosen).format(*values)

    st.button("Write the callout", on_click=fill)
