"""A lot's holds as text, the same in the terminal, on the page and in a certificate."""

from spcaccept.errors import some
from spcaccept.inspection.model.lot_results import Hold, LotResult
from spcaccept.text.record import when


def hold_line(hold: Hold) -> str:
    """What could not be judged, and where it stands."""
    return f"{hold.message} ({', '.join(filter(None, (hold.file, hold.where)))})"


def cleared_line(hold: Hold) -> str:
    """Who ended the hold and why, or the empty text while it is open."""
    if hold.cleared is None:
        return ""
    return f"Cleared by {hold.cleared.by} on {when(hold.cleared.at)}: {hold.cleared.reason}"


def not_judged_line(lot: LotResult) -> str:
    return f"Not judged: {some(lot.not_judged, 40)}." if lot.not_judged else ""
