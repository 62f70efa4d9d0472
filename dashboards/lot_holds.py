"""A lot's holds: what could not be judged, how to resolve it, and the engineer's form to clear it."""

from typing import Any

import streamlit as st

from dashboards import forms, upload_fields
from dashboards.wording import worded
from spcaccept.errors import InputError, Notice
from spcaccept.inspection.database import Database
from spcaccept.inspection.model.holds import HOLD_KINDS, remedy_for
from spcaccept.inspection.model.lot_results import LotResult
from spcaccept.text import holds as hold_text

_CLEAR = "Clear the hold"
_MOST_SHOWN = 20


def tell(lot: LotResult) -> None:
    """The open holds, each with its remedy."""
    for hold in lot.open_holds[:_MOST_SHOWN]:
        remedy = worded(Notice(hold.code, remedy_for(hold.code)), upload_fields.labels())
        st.text(f"Hold {hold.id}: {hold_text.hold_line(hold)}\n{remedy}")
    if len(lot.open_holds) > _MOST_SHOWN:
        st.write(f"And {len(lot.open_holds) - _MOST_SHOWN} more holds.")


def show(lot: LotResult) -> None:
    if lot.open_holds:
        with st.container(border=True):
            st.write("◆ **On hold.** Its files have something that could not be judged.")
            tell(lot)
            with st.expander("Clear a hold"):
                _form(lot)
    else:
        forms.told(_CLEAR)
    for hold in lot.holds[-_MOST_SHOWN:]:
        if hold.cleared:
            st.text(f"Hold {hold.id}: {hold_text.hold_line(hold)}\n{hold_text.cleared_line(hold)}")
    if lot.not_judged:
        st.text(hold_text.not_judged_line(lot))


def _form(lot: LotResult) -> None:
    holds = {hold.id: hold for hold in lot.open_holds}

    def fields() -> dict[str, Any]:
        only = list(holds) if len(holds) == 1 else None
        chosen = st.multiselect("Holds", holds, only, lambda key: f"Hold {key}")
        can_declare = any(HOLD_KINDS[hold.code].declarable for hold in holds.values() if hold.code in HOLD_KINDS)
        always = can_declare and st.checkbox("That name is no characteristic of this part, in later lots too")
        return {"hold": chosen, "always": always}

    def clear(database: Database, hold: list[int], always: bool, reason: str) -> object:
        if not hold:
            raise InputError("Choose the holds to clear.", code="nothing-chosen")
        return database.clear(
            lot.lot, hold=hold, always=always, part=lot.part, supplier=lot.supplier or "", reason=reason
        )

    forms.signed_form(_CLEAR, clear, fields, action="clear", about=tuple(holds))
