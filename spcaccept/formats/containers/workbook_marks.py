"""What a sheet shows that its stored values do not: formats, errors, formulas without a result, and what is hidden."""

from dataclasses import dataclass, field

# Both are spelt as a spreadsheet's errors are, so that no table takes them for a note or a name.
UNCALCULATED, ERROR = "#UNCALCULATED!", "#ERROR!"
# As xls and xlsb number them.
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
# The formats that Excel numbers without spelling them out, as far as they change a number.
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%", 67: "0%", 68: "0.00%"}
# Nothing can be seen in a row lower than this, in points, or in a column narrower than this, in characters.
LEAST_HEIGHT, LEAST_WIDTH = 1.0, 0.2

Place = tuple[int, int]


@dataclass
class Marks:
    """Of one sheet. Rows and columns count from 0 at A1."""

    formatted: dict[Place, tuple[float, str]] = field(default_factory=dict)  # A number, and its format's code.
    texts: dict[Place, str] = field(default_factory=dict)  # What stands in place of the stored value.
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    _blanks: list[Place] = field(default_factory=list)
    _calculated_rows: set[int] = field(default_factory=set)
    _calculated_columns: set[int] = field(default_factory=set)

    def error(self, place: Place, text: str) -> None:
        self.texts[place] = text if text.startswith(("#", "Err:")) else ERROR

    def result(self, place: Place, number: float) -> None:
        """Note the number that is stored with a formula."""
        if number:
            self._calculated_rows.add(place[0])
            self._calculated_columns.add(place[1])
        else:
            self._blanks.append(place)

    def doubt_zeros(self) -> None:
        """A script stores 0 for a result that it does not know. Other results in line with a 0 show that it knew."""
        for row, column in self._blanks:
            if row not in self._calculated_rows and column not in self._calculated_columns:
                self.texts.setdefault((row, column), UNCALCULATED)
