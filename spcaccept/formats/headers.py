"""Which column is which."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from spcaccept.errors import InputError, Notice, counted, some
from spcaccept.formats.delimited import SPACES
from spcaccept.formats.grid import Grid

# Our name for a column, then what else files call it, as `plain` leaves it.
_ALIASES = {
    "part": "partnumber partno partid article reference teil teilenummer artikel artikelnummer sachnummer",
    "characteristic": "feature dimension caracteristique cote merkmal",
    "lot": "batch lotnumber lotno lotid batchnumber batchno batchid ndelot nodelot numerodelot charge los "
    "chargennummer losnummer",
    "value": "reading measurement measured measuredvalue actual valeur mesure valeurmesuree wert messwert istwert",
    "supplier": "vendor fournisseur lieferant",
    "measured_at": "date datetime timestamp dateheure datum zeitstempel",
    "serial": "serialnumber serialno sn piece pieceno ndeserie numerodeserie seriennummer",
    "subgroup": "sousgroupe untergruppe",
    "unit": "units uom unite einheit",
    "lot_size": "batchsize tailledulot losgrosse",
    "operator": "inspector operateur prufer bediener",
    "gauge": "gage instrument prufmittel messmittel",
    "cavity": "empreinte nest kavitat",
    "callout": "specification spec spezifikation",
    "rule": "regle regel",
    "confidence": "confiance vertrauensniveau",
    "sample_size": "tailledechantillon stichprobenumfang",
    "resolution": "auflosung",
}
_SEARCHED_ROWS = 100


@dataclass(frozen=True)
class Table:
    """The rows under a header, and the position of each column that we know."""

    grid: Grid
    columns: dict[str, int]
    notices: tuple[Notice, ...]


def plain(header: str) -> str:
    """Without case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", header.casefold()))


def find_table(grid: Grid, names: tuple[str, ...], required: str, mapping: Mapping[str, str]) -> Table:
    """The table under the first row that has the `required` column. `mapping` overrides the usual headers."""
    for name in mapping:
        if name not in names:
            raise InputError(f"--column {name}=…: there is no column {name!r}. Use one of {', '.join(names)}.")
    top = grid.cells.head(_SEARCHED_ROWS)
    rows = dict(zip(top.index, top.to_numpy().tolist(), strict=True))
    headed = [line for line, row in rows.items() if _candidates(row, required, mapping)]
    if not headed:
        widest: list[str] = max(rows.values(), key=lambda row: sum(map(bool, row)), default=[])
        raise InputError(
            f"{grid.name}: no column is named {mapping.get(required) or required!r}; the file has "
            f"{some(map(repr, filter(None, widest)), 12) or 'none'}. Say which it is with --column {required}=HEADER."
        )
    # A title may hold the word too; the header has more of our names.
    line = max(headed, key=lambda line: sum(bool(_candidates(rows[line], name, mapping)) for name in names))
    header = rows[line]

    columns = {}
    for name in names:
        found = _candidates(header, name, mapping)
        if len(found) > 1:
            both = " and ".join(repr(header[position]) for position in found)
            grid.refuse(line, f"{both} could each be the {name}. Rename one, or give --column {name}=HEADER.")
        if found:
            columns[name] = found[0]
        elif mapping.get(name):
            has = some(map(repr, filter(None, header)), 12)
            grid.refuse(line, f"no column is named {mapping[name]!r}; there are {has}. Correct --column {name}=.")

    body = grid.below(line)
    _check_widths(body, header)
    notices = []
    if above := sum(other < line for other in rows):
        notices.append(Notice("title-skipped", f"{grid.name}: skipped {counted(above, 'line')} above the header."))
    if unused := [repr(text) for position, text in enumerate(header) if text and position not in columns.values()]:
        message = f"{grid.name}: columns not used: {some(unused, 12)}. To use one, give --column NAME=HEADER."
        notices.append(Notice("columns-unused", message))
    return Table(body, columns, tuple(notices))


def _candidates(header: list[str], name: str, mapping: Mapping[str, str]) -> list[int]:
    """The positions that answer best to `name`."""
    keys = [plain(text) for text in header]
    if name in mapping:
        exact = [i for i, text in enumerate(header) if text and text == mapping[name]]
        return exact or [i for i, key in enumerate(keys) if key and key == plain(mapping[name])]
    taken = {plain(text) for text in mapping.values()}
    for wanted in ({plain(name)}, set(_ALIASES[name].split())):
        if found := [i for i, key in enumerate(keys) if key in wanted - taken]:
            return found
    return []


def _check_widths(body: Grid, header: list[str]) -> None:
    """A row of the wrong width has cells under the wrong headers."""
    last = max(position for position, text in enumerate(header) if text)
    for position in range(last + 1, len(header)):
        body.refuse_any(
            body.cells[position],
            body.cells[position] != "",
            "{cell} stands beyond the last header. Name that column, or put quotes around a cell that holds "
            "the separator, such as a decimal comma.",
        )
    if body.separator == SPACES:
        body.refuse_any(
            body.cells[0],
            body.cells[last] == "",
            "the row has fewer cells than the header. Write NA in an empty cell, or separate with commas.",
        )
