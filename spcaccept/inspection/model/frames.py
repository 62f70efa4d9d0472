"""The tables that pass between the stages of an import. `spcaccept.shapes` says how to read these declarations."""

from typing import Annotated

import pandas as pd

from spcaccept.formats.delivery import DETAILS, EXTRAS, LOT
from spcaccept.shapes import COUNT, FLAG, NUMBER, TEXT, WORD, Shape
from spcaccept.stats.capability import LABELS, PARTS

# A cell is one characteristic of one lot: the thing that gets a verdict.
CELL = ["lot_id", "characteristic"]
_CELL = {"lot_id": COUNT, "characteristic": TEXT}

_LOT = {
    **dict.fromkeys(LOT, TEXT),
    "named_after_file": FLAG,  # No file named the lot, so it took a file's name.
    "is_open": FLAG,  # More readings are due.
    "lot_size": NUMBER,
    "measured_at": TEXT,
    "verdict": TEXT,  # Empty until the lot is first judged.
    "disposition": TEXT,  # Empty while none stands.
}
Lots = Annotated[pd.DataFrame, Shape(_LOT, index="lot_id", optional={"received_at": TEXT, "on_hold": FLAG})]
# Lots that have just been judged. `verdict` is the new one.
LotStates = Annotated[pd.DataFrame, Shape({**_LOT, "earlier_verdict": TEXT}, index="lot_id")]

_READING = {
    **_CELL,
    **dict.fromkeys(("unit", *DETAILS), TEXT),
    "value": NUMBER,  # A row without one is a piece that was not measured.
    "resolution": NUMBER,
    "line": NUMBER,
    "file_name": TEXT,
}
# `continues` names the earlier sample whose piece a reading is of, where a file has grown or corrects it.
_EXTRAS = {**EXTRAS, "continues": NUMBER}
# Readings of any origin, in the order that they were taken.
Readings = Annotated[pd.DataFrame, Shape(_READING, optional=_EXTRAS)]

_STORED = {
    "sample_id": COUNT,  # A sample is what one file gave one cell, in one unit.
    "sha256": TEXT,  # Of that file.
    "reading_id": NUMBER,
    "place": NUMBER,  # The id of the first reading that stood here. An amendment keeps it.
}
StoredReadings = Annotated[
    pd.DataFrame,
    Shape(
        {
            **_READING,
            **_STORED,
            **_EXTRAS,
            "withdrawn": FLAG,  # It was amended, or voided by itself.
            "amends": NUMBER,  # The reading that it replaces, where a person and not a file gave it.
        }
    ),
]

_INCOMING = {
    **_READING,
    **dict.fromkeys(LOT, TEXT),
    "file": COUNT,  # The position of its delivery in the import.
}
IncomingReadings = Annotated[pd.DataFrame, Shape(_INCOMING, optional=_EXTRAS)]
# Incoming readings that the record does not have yet. An amendment has the stored reading that it `replaces`.
# Until they are stored, the sample_id is −1 less the position of their file.
FreshReadings = Annotated[
    pd.DataFrame, Shape({**_INCOMING, "replaces": NUMBER}, optional={"place": NUMBER, "sample_id": COUNT, **_EXTRAS})
]

# The cells that are due to be judged.
Cells = Annotated[
    pd.DataFrame,
    Shape(
        {**_CELL, "whole": FLAG},  # The receiver says that every piece was measured.
        optional={
            "is_new": FLAG,  # It has new readings, so judging it is another look.
            "same_revision": FLAG,  # Those only correct it, so the revision that judged it before judges it again.
            "looks": COUNT,  # How often it was judged before.
            "method_version": COUNT,  # Count its pieces as this version did, and not as the present one does.
        },
    ),
]

# A row per cell, as the table `verdicts` stores it.
Findings = Annotated[
    pd.DataFrame,
    Shape(
        {
            **_CELL,
            "specification_id": NUMBER,
            **dict.fromkeys(("verdict", "reason", "flags", "unit"), TEXT),
            "clauses": TEXT,  # As JSON.
            "within_estimator": WORD,
            "kind": TEXT,  # `attribute` for pass or fail, and otherwise empty.
            "readings": NUMBER,  # How many there are, where that is not n, the number of pieces.
            "piece_range": NUMBER,  # The range of the pieces' means, where the readings have another.
            **dict.fromkeys(("method_version", "n", "out_of_limits", "looks"), COUNT),
            "whole": FLAG,
            "waiting": FLAG,  # The lot is open, and the clauses are not judged yet.
            **dict.fromkeys(("pieces_needed", "mean", "s", "minimum", "maximum", "sigma_within", "resolution"), NUMBER),
            **{f"{name}_{part}": NUMBER for name in LABELS for part in PARTS},
        }
    ),
]


def keys_of(table: pd.DataFrame) -> pd.MultiIndex:
    """The cell of each row of any of these tables."""
    return pd.MultiIndex.from_frame(table[CELL])
