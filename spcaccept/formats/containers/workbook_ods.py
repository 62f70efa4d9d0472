"""The marks of an ods. Its number styles are turned into the codes that Excel would have for them."""

import re
import zipfile
from dataclasses import dataclass, field
from itertools import product

from spcaccept.formats.containers.workbook_formats import says_more
from spcaccept.formats.containers.workbook_marks import UNCALCULATED, Marks
from spcaccept.formats.containers.workbook_xml import Attributes, LocalNames, new_parser

_LAST_COLUMN = 16_384
_NUMBER_STYLES = ("number-style", "percentage-style", "currency-style", "text-style")
_CELLS = ("table-cell", "covered-table-cell")
_ERROR = re.compile(r"#[^\s#]+[!?]|#N/A|#NV|Err:[0-9]+")
_SPREADSHEETS = re.compile(rb"generator>\s*(?:LibreOffice|OpenOffice|Collabora|MicrosoftOffice|gnumeric)")


def read_marks(archive: zipfile.ZipFile, most_cells: int) -> dict[str, Marks]:
    parts = archive.namelist()
    by_spreadsheet = "meta.xml" in parts and _SPREADSHEETS.search(archive.read("meta.xml")) is not None
    reader = _Reader(most_cells, by_spreadsheet=by_spreadsheet)
    for part in ("styles.xml", "content.xml"):
        if part in parts:
            reader.read(archive.read(part))
    if not by_spreadsheet:
        for marks in reader.sheets.values():
            marks.doubt_zeros()
    return reader.sheets


@dataclass
class _Styles:
    codes: dict[str, str] = field(default_factory=dict)  # Of each number style, without its conditions.
    maps: dict[str, list[tuple[str, str]]] = field(default_factory=dict)  # Its conditions, and their number styles.
    of_cells: dict[str, Attributes] = field(default_factory=dict)
    of_no_size: set[str] = field(default_factory=set)
    _found: dict[str, str] = field(default_factory=dict)

    def code(self, style: str) -> str:
        if style not in self._found:
            self._found[style] = ""
            about = self.of_cells.get(style, {})
            if name := about.get("data-style-name"):
                cases = [f"[{test}]{self.codes.get(other, '0')}" for test, other in self.maps.get(name, [])]
                self._found[style] = ";".join([*cases, self.codes.get(name, "0")])
            elif "parent-style-name" in about:
                self._found[style] = self.code(about["parent-style-name"])
        return self._found[style]


class _Reader:
    def __init__(self, most_cells: int, *, by_spreadsheet: bool) -> None:
        self.sheets: dict[str, Marks] = {}
        self._cells_left, self._by_spreadsheet = most_cells, by_spreadsheet
        self._styles, self._local, self._marks = _Styles(), LocalNames(), Marks()
        self._style, self._is_percent, self._in_number_style = "", False, False
        self._rows, self._column, self._row_style = range(0), 0, ""
        self._column_styles: list[str] = []
        self._groups: list[bool] = []  # Whether each open group of rows or columns is folded.
        self._cell: Attributes | None = None
        self._depth = 0  # Of cells, since a drawing in one may have a table of its own.
        self._is_error = self._in_note = self._has_paragraph = False
        self._text: list[str] = []

    def read(self, content: bytes) -> None:
        parser = new_parser()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.Parse(content, True)

    def _characters(self, text: str) -> None:
        if (self._depth or self._in_number_style) and not self._in_note:
            self._text.append(text)

    def _start(self, name: str, attributes: Attributes) -> None:
        local = self._local
        name = local[name]
        if self._depth:
            self._depth += name in _CELLS
            self._in_note |= name == "annotation"
            self._has_paragraph |= name == "p" and not self._in_note
            return
        about = {local[key]: value for key, value in attributes.items()}
        if name in _CELLS:
            self._cell, self._depth, self._text, self._has_paragraph = about, 1, [], False
            # LibreOffice gives a second value-type, under another prefix.
            self._is_error = "error" in attributes.values() and any(
                local[key] == "value-type" and value == "error" for key, value in attributes.items()
            )
        elif name == "table-row":
            self._rows = range(self._rows.stop, self._rows.stop + int(about.get("number-rows-repeated", 1)))
            self._column, self._row_style = 0, about.get("default-cell-style-name", "")
            if self._is_hidden(about):
                self._marks.hidden_rows.append(self._rows)
        elif name == "table-column":
            first = len(self._column_styles)
            columns = range(first, min(first + int(about.get("number-columns-repeated", 1)), _LAST_COLUMN))
            self._column_styles += [about.get("default-cell-style-name", "")] * len(columns)
            if self._is_hidden(about):
                self._marks.hidden_columns.append(columns)
        elif name in ("table-row-group", "table-column-group"):
            self._groups.append(about.get("display") == "false")
        elif name == "table":
            self._marks, self._rows, self._column_styles = Marks(), range(0), []
            self.sheets.setdefault(about.get("name", ""), self._marks)
        else:
            self._start_style(name, about)

    def _is_hidden(self, about: Attributes) -> bool:
        return (
            about.get("visibility", "visible") != "visible"
            or any(self._groups)
            or about.get("style-name") in self._styles.of_no_size
        )

    def _start_style(self, name: str, about: Attributes) -> None:
        styles, self._text = self._styles, []
        if name in _NUMBER_STYLES:
            self._style, self._is_percent, self._in_number_style = (
                about.get("name", ""),
                name == "percentage-style",
                True,
            )
            styles.codes[self._style], styles.maps[self._style] = "", []
        elif name == "style":
            self._style = about.get("name", "")
            if about.get("family") == "table-cell":
                styles.of_cells[self._style] = about
        elif name in ("table-row-properties", "table-column-properties"):
            if re.fullmatch(r"0*\.?0*[a-z]+", about.get("row-height") or about.get("column-width", "")):
                styles.of_no_size.add(self._style)
        elif self._in_number_style and name in ("number", "scientific-number", "fraction", "text-content"):
            styles.codes[self._style] += "0" + "," * (
                about.get("display-factor", "1").partition(".")[0].count("0") // 3
            )
        elif self._in_number_style and name == "map":
            test = about.get("condition", "").replace("value()", "").replace("!=", "<>").strip()
            styles.maps[self._style].append((test, about.get("apply-style-name", "")))

    def _end(self, name: str) -> None:
        name = self._local[name]
        if self._depth:
            self._in_note &= name != "annotation"
            self._depth -= name in _CELLS
            if not self._depth and self._cell is not None:
                self._end_cell(self._cell)
        elif name in ("table-row-group", "table-column-group"):
            self._groups.pop()
        elif name in _NUMBER_STYLES:
            self._in_number_style = False
        elif self._in_number_style and name in ("text", "currency-symbol"):
            signs = (sign if sign == "%" and self._is_percent else f"\\{sign}" for sign in "".join(self._text))
            self._styles.codes[self._style] += "".join(signs)

    def _end_cell(self, about: Attributes) -> None:
        columns = range(self._column, self._column + int(about.get("number-columns-repeated", 1)))
        self._column = columns.stop
        kind, is_formula = about.get("value-type"), "formula" in about
        if not (is_formula or self._is_error or "value" in about):
            return
        self._cells_left -= len(self._rows) * len(columns)
        if self._cells_left < 0:
            raise MemoryError
        text = "".join(self._text).strip()
        for place in product(self._rows, columns):
            if self._is_error or (is_formula and _ERROR.fullmatch(text)):
                self._marks.error(place, text)
            elif about.get("value"):
                if is_formula:
                    self._marks.result(place, float(about["value"]))
                if says_more(code := self._code(about, place[1])):
                    self._marks.formatted[place] = float(about["value"]), code
            elif is_formula and kind not in ("string", "date", "time", "boolean"):
                # LibreOffice stores an empty result as an empty paragraph, with no type.
                self._marks.texts[place] = text or (
                    "" if self._has_paragraph and self._by_spreadsheet else UNCALCULATED
                )

    def _code(self, about: Attributes, column: int) -> str:
        default = self._row_style or "".join(self._column_styles[column : column + 1])
        code = self._styles.code(about.get("style-name", default))
        return code or ("0%" if about.get("value-type") == "percentage" else "")
