"""The marks of an xlsx or an xlsm."""

import io
import re
import zipfile
from functools import cache

from spcaccept.formats.containers.workbook_formats import says_more
from spcaccept.formats.containers.workbook_marks import (
    BUILT_IN_FORMATS,
    LEAST_HEIGHT,
    LEAST_WIDTH,
    UNCALCULATED,
    Marks,
    Place,
)
from spcaccept.formats.containers.workbook_xml import Attributes, LocalNames, Package, elements, is_on, new_parser

_LAST_COLUMN = 16_384
_ERROR_TYPE = re.compile(rb"""(<(?:[^\s<>:]+:)?c\s(?:[^<>]*?\s)?t\s*=\s*)["']e["']""")
# A sheet without any of these, or a format of note, has no marks. Each starts with a fixed text, which is found fast.
_SIGNS = (
    rb"<f[\s/>]",
    rb":f[\s/>]",
    rb'"e"',
    rb"'e'",
    rb"""hidden\s*=\s*["'][1t]""",
    rb"""ht(?<=\sht)\s*=\s*["'][0.]""",
    rb"""width\s*=\s*["'][0.]""",
    rb"<!DOCTYPE",
    rb"\x00",
)


def read_marks(package: Package) -> tuple[dict[str, Marks], bytes | None]:
    """The marks of each sheet. With them, a copy of the workbook if its values cannot be read as it is."""
    book = elements(package.read(package.main))
    codes = _format_codes(package.read(package.styles))
    by_spreadsheet = any(name == "calcPr" and _was_calculated(about) for _, name, about in book)
    marks, mended = {}, {}
    for _, name, about in book:
        if name == "sheet":
            part = package.parts.get(about.get("id", ""), "")
            content, sheet = package.read(part), _Sheet(codes)
            if codes or any(re.search(sign, content) for sign in _SIGNS):
                sheet.read(content, by_spreadsheet=by_spreadsheet)
            if sheet.has_errors:
                # The reader of values stops at an error that it does not know, such as #SPILL!.
                mended[part] = _ERROR_TYPE.sub(rb'\1"str"', content)
            if part:
                marks[about["name"]] = sheet.marks
    if not mended:
        return marks, None
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as copy:
        for part in package.archive.namelist():
            copy.writestr(part, mended.get(part) or package.read(part))
    return marks, file.getvalue()


def _was_calculated(settings: Attributes) -> bool:
    """A script writes no such settings, or asks for the calculation that it could not do."""
    finished = all(is_on(settings.get(name, "1")) for name in ("calcOnSave", "calcCompleted"))
    return finished and not is_on(settings.get("fullCalcOnLoad"))


def _format_codes(styles: bytes) -> dict[str, str]:
    """By the number of the style, for those whose format says more than digits."""
    found = elements(styles)
    spelt = {int(about["numFmtId"]): about.get("formatCode", "") for parent, _, about in found if parent == "numFmts"}
    known = BUILT_IN_FORMATS | spelt
    codes = [known.get(int(about.get("numFmtId", 0)), "") for parent, _, about in found if parent == "cellXfs"]
    return {str(style): code for style, code in enumerate(codes) if says_more(code)}


@cache
def _column_of(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1])) - 1


class _Sheet:
    """One pass over a sheet. Text is gathered only in the cells that need it, since most do not."""

    def __init__(self, codes: dict[str, str]) -> None:
        self.marks, self.has_errors = Marks(), False
        self._codes, self._local, self._parser = codes, LocalNames(), new_parser()
        self._row = -1
        # The last cell that named its place, and how many cells have followed it.
        self._named, self._since = "", 0
        self._cell: Attributes | None = None
        self._row_code: str | None = None
        self._column_codes: dict[int, str] = {}
        self._code: str | None = None
        self._is_open = self._is_formula = False
        self._value: list[str] | None = None
        self._inherited: dict[Place, tuple[float, str]] = {}

    def read(self, content: bytes, *, by_spreadsheet: bool) -> None:
        self._parser.StartElementHandler = self._start
        if content:
            self._parser.Parse(content, True)
        if not by_spreadsheet:
            self.marks.doubt_zeros()
            # A writer that puts a format on cells means a cell without it to be plain, as a spreadsheet always does.
            on_cells = {code for _, code in self.marks.formatted.values()}
            self.marks.formatted |= {place: cell for place, cell in self._inherited.items() if cell[1] not in on_cells}

    def _start(self, name: str, about: Attributes) -> None:
        name = self._local[name]
        if name == "c":
            self._cell = about
            if "r" in about:
                self._named, self._since = about["r"], 0
            else:
                self._since += 1
            kind = about.get("t", "n")
            if kind == "e":
                self._open()
            elif kind == "n" and self._codes:
                if "s" in about:
                    self._code = self._codes.get(about["s"])
                else:
                    self._code = self._default_code()
                if self._code:
                    self._open()
        elif name == "v" or name == "is":
            if self._is_open:
                self._value = []
                self._parser.CharacterDataHandler = self._value.append
        elif name == "f":
            # Extensions after the cells have formulas too.
            if self._cell is not None:
                self._is_formula = True
                self._open()
        elif name == "row":
            self._start_row(about)
        elif name == "col":
            self._start_columns(about)
        elif name == "extLst":
            self._cell = None

    def _default_code(self) -> str | None:
        if self._row_code is not None:
            return self._row_code
        return self._column_codes.get(self._place()[1]) if self._column_codes else self._codes.get("0")

    def _start_row(self, about: Attributes) -> None:
        self._row = int(about["r"]) - 1 if "r" in about else self._row + 1
        self._named, self._since = "", 0
        self._row_code = self._codes.get(about.get("s", ""), "") if is_on(about.get("customFormat")) else None
        if is_on(about.get("hidden")) or float(about.get("ht") or LEAST_HEIGHT) < LEAST_HEIGHT:
            self.marks.hidden_rows.append(range(self._row, self._row + 1))

    def _start_columns(self, about: Attributes) -> None:
        columns = range(int(about.get("min", 1)) - 1, min(int(about.get("max", 0)), _LAST_COLUMN))
        if is_on(about.get("hidden")) or float(about.get("width") or LEAST_WIDTH) < LEAST_WIDTH:
            self.marks.hidden_columns.append(columns)
        if code := self._codes.get(about.get("style", "")):
            self._column_codes |= dict.fromkeys(columns, code)

    def _place(self) -> Place:
        if not self._named:
            return self._row, self._since - 1
        letters = self._named.rstrip("0123456789")
        return int(self._named[len(letters) :]) - 1, _column_of(letters) + self._since

    def _open(self) -> None:
        self._is_open, self._parser.EndElementHandler = True, self._end

    def _end(self, name: str) -> None:
        self._parser.CharacterDataHandler = None
        if self._local[name] != "c":
            return
        about = self._cell or {}
        place, kind, text = self._place(), about.get("t", "n"), "".join(self._value or ()).strip()
        if kind == "e":
            self.has_errors = True
            self.marks.error(place, text)
        elif self._is_formula and not text and (self._value is None or kind not in ("str", "inlineStr")):
            self.marks.texts[place] = UNCALCULATED
        elif kind == "n" and text:
            self._number(place, text, has_style="s" in about)
        self._is_open = self._is_formula = False
        self._value = self._code = self._parser.EndElementHandler = None

    def _number(self, place: Place, text: str, *, has_style: bool) -> None:
        try:
            number = float(text)
        except ValueError:
            return
        if self._is_formula:
            self.marks.result(place, number)
        if self._code:
            is_own = has_style or self._code == self._codes.get("0")
            (self.marks.formatted if is_own else self._inherited)[place] = number, self._code
