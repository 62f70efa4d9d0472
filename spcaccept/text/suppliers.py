"""Suppliers' scorecards as text, the same in the terminal and on the page."""

from collections.abc import Iterable

from spcaccept.inspection.audit.scorecards import Capability, Scorecard
from spcaccept.text.record import Table


def _capability(found: Capability | None) -> str:
    if found is None:
        return ""
    trend = "" if found.trend is None else f" {found.trend}"
    return f"{found.recent:.2f}{trend} ({found.characteristic})"


def _next_sample(card: Scorecard) -> str:
    return "" if card.sample_size_for is None else f"{card.next_sample_size or 'none will do'} ({card.sample_size_for})"


def scorecard_table(cards: Iterable[Scorecard]) -> Table:
    rows = [
        [
            card.supplier or "",
            card.part,
            card.level,
            str(card.lots),
            "" if card.first_pass is None else f"{card.first_pass:.0%} of {card.judged}",
            str(card.on_estimate),
            str(card.concessions),
            f"{card.out_of_limits} of {card.readings}",
            _capability(card.cpi),
            _capability(card.ppk),
            _next_sample(card),
        ]
        for card in cards
    ]
    headers = ("Supplier", "Part", "Level", "Lots", "First pass", "On estimate", "Concessions", "Out of limits")
    return (*headers, "Cpi", "Ppk", "Next sample"), rows
