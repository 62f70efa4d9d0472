"""A sampling plan, with its operating curve."""

from itertools import groupby
from typing import Any

import streamlit as st

from dashboards import widgets
from spcaccept.errors import InputError
from spcaccept.figures.plots.planning import operating_figure
from spcaccept.stats.plans import Plan
from spcaccept.stats.schemes import SCHEMES, Field, Parameter, Scheme
from spcaccept.text import plans as plan_text


@st.cache_data(max_entries=50, show_spinner=False)
def _plan(scheme: str, given: dict[str, Any]) -> Plan:
    return SCHEMES[scheme].plan(**given)


def _input(parameter: Parameter, field: Field) -> Any:
    """What the user gave, or None while the field is empty."""
    if parameter.type is str:
        return st.text_input(field.label, placeholder=str(field.example or ""), help=field.help) or None
    start: Any = parameter.default if field.example is None else field.example
    if parameter.type is int:
        return st.number_input(field.label, value=start, step=1, help=field.help)
    return st.number_input(field.label, value=start, format="%g", step=1e-9, help=field.help)


def _asked(scheme: Scheme) -> dict[str, Any]:
    """Show the scheme's fields, and give the values of those that are filled in."""
    fields = [(one, one.field) for one in scheme.parameters if one.field]
    given: dict[str, Any] = {}
    for _, row in groupby(fields, key=lambda pair: pair[1].row):
        with st.container(horizontal=True):
            given |= {parameter.keyword: _input(parameter, field) for parameter, field in row}
    return {keyword: value for keyword, value in given.items() if value is not None}


def show() -> None:
    left, right = st.columns(2, gap="large")
    with left:
        names = {scheme.title: name for name, scheme in SCHEMES.items()}
        name = names[st.radio("Kind of plan", list(names), horizontal=True)]
        scheme = SCHEMES[name]
        given = _asked(scheme)
        if not scheme.takes(given):
            st.write(scheme.prompt)
            return
        fields = {one.name: one.field.label for one in scheme.parameters if one.field}
        try:
            plan = _plan(name, given)
        except InputError as error:
            widgets.refuse("There is no such plan.", error, fields)
            return
        st.text("\n".join(plan_text.plan_lines(plan)))
        widgets.tell(plan.warnings, fields)
    with right:
        widgets.show_plot(operating_figure(plan), "operating curve")
