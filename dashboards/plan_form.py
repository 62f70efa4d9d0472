"""A sampling plan, with its operating curve."""

import re
from typing import Any

import streamlit as st

from dashboards import widgets
from spcaccept.errors import InputError
from spcaccept.figures.plots.planning import operating_figure
from spcaccept.spec.parse import parse_callout
from spcaccept.stats.plans import Plan, plan_by_aql, plan_by_ratio, plan_for_lot
from spcaccept.text import plans as plan_text

_FORMS = ("To prove a callout", "By AQL and LQ", "By an inertia ratio")
_for_lot = st.cache_data(max_entries=50, show_spinner=False)(plan_for_lot)


def _number(label: str, start: float | None, about: str) -> Any:
    return st.number_input(label, value=start, format="%g", step=1e-9, help=about)


def _asked() -> Plan | None:
    form = st.radio("Kind of plan", _FORMS, horizontal=True)
    if form == _FORMS[0]:
        callout = st.text_input("Callout to prove", placeholder="10 ±0.021 <ST> I<=0.0071")
        with st.container(horizontal=True):
            mean = _number("Mean", None, "Of the lot that you expect. Empty is the target.")
            sigma, power = _number("Sigma", None, "Its spread."), _number("Power", 0.9, "How often it should pass.")
        return _for_lot(str(parse_callout(callout)), mean=mean, sigma=sigma, power=power) if callout and sigma else None
    with st.container(horizontal=True):
        if form == _FORMS[1]:
            aql = _number("AQL", 0.01, "A share outside the limit that should pass.")
            lq = _number("LQ", 0.06, "A share that should fail.")
        else:
            ratio = _number("Ratio", 1.5, "So many times the inertia limit should fail.")
            inertia = _number("Inertia", None, "The limit, to have the clause worked out.")
    with st.container(horizontal=True):
        risks = {"alpha": _number("Alpha", 0.05, "The supplier's risk."), "beta": _number("Beta", 0.1, "Your risk.")}
    return plan_by_aql(aql, lq, **risks) if form == _FORMS[1] else plan_by_ratio(ratio, inertia=inertia, **risks)


def show() -> None:
    left, right = st.columns(2, gap="large")
    with left:
        try:
            plan = _asked()
        except InputError as error:
            # The form asks for the mean alone.
            widgets.refuse("There is no such plan.", InputError(re.sub("--offset .* its ", "", str(error))))
            return
        if plan is None:
            st.write("Give a callout, and the sigma that you expect.")
            return
        st.text("\n".join(plan_text.plan_lines(plan)))
        widgets.tell(plan.warnings)
    with right:
        widgets.show_plot(operating_figure(plan), "operating curve")
