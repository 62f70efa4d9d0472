"""A workbook is read as it is shown: with its formats, its errors, its formulas and what it hides."""

import re

import pytest
import xlwt

from spcaccept import ReadOptions, check
from spcaccept.errors import InputError
from spcaccept.formats.containers.workbook import read_sheets
from spcaccept.formats.containers.workbook_formats import says_more, shown
from spcaccept.formats.readers import read_data
from spcaccept.formats.source import Source
from tests.workbooks import Formula, Shown, ods, ods_from_xml, rewritten, xls, xlsb, xlsx

SHEET = "xl/worksheets/sheet1.xml"
PIECES = [["Piece", "Bore"], [1, 10.01], [2, 10.02], [3, 9.99]]


def grid_of(content):
    return read_sheets(Source("book", content)).visible["S"]


def texts(content):
    return grid_of(content).cells.to_numpy().ravel().tolist()


def ods_row(cell, about=""):
    return f"<table:table-row {about}>{cell}</table:table-row>"


def ods_number(number, about="", kind="float"):
    return f'<table:table-cell office:value-type="{kind}" office:value="{number}" {about}/>'


FORMATS = [
    (0.025, "0.0%", "2.5%"),
    (0.02549, "0%", "2.549%"),
    (0.07, "0.00%", "7%"),
    (1, "0%", "100%"),
    (0.025, "%0.0", "2.5%"),
    (2.5, '0.0"%"', "2.5%"),
    (2.5, r"0.0\ \%", "2.5%"),
    (2.5, "0.0_%", "2.5"),
    (-0.025, "0.0%;[Red](0.0%)", "-2.5%"),
    (0, '0.0%;-0.0%;"-"', "0%"),
    (0.025, "[$-407][Blue]0.0\\ %", "2.5%"),
    (0.0041, '0.000 "in"', "0.0041 in"),
    (0.004, r"0.000\"", '0.004 "'),
    (4, r"0.0\ \µ\m", "4 µm"),
    (4, '0" microns"', "4 µm"),
    (4, "0.0 mm", "4 mm"),
    (4, "0.0 [$µm-407]", "4 µm"),
    (4, 'General" (mm)"', "4 mm"),
    (0.8, '"Ra "0.0" µm"', "0.8 µm"),
    (45, "0°", "45°"),
    (1.5e-5, '0.00E+00" m"', "1.5e-05 m"),
    (10020, '0.000," mm"', "10.02 mm"),
    (12500000, "0.0,,", "12.5"),
    (12500, '0.0,"k"', "12500"),
    (12500, "#,##0.00", "12500"),
    (0.5, '[<1]0.0" µm";0.0" mm"', "0.5 µm"),
    (1.5, '[<1]0.0" µm";0.0" mm"', "1.5 mm"),
    (0.05, '"±"0.00', "±0.05"),
    (0.05, '"<"0.0', "<0.05"),
    (0.05, '0.00" max."', "0.05 max"),
    (0.05, '"-"0.00', "-0.05"),
    (0.05, "+0.00;-0.00", "+0.05"),
    (-0.05, "+0.00;-0.00", "-0.05"),
    (10.02, '"Ø"0.00', "10.02"),
    (23, '"10."000', "10.023"),
    (10023, '0"."000', "10.023"),
    (5, '0" lbf"', "5 lbf"),
    (5, '0" x10^-3"', "5 x10^-3"),
    (5, '0" pcs"', "5"),
    (42, '"SN-"0000', "42"),
    (123456, "000-000", "123456"),
    (0.3125, '# ?/16" in"', "0.3125 in"),
    (5, '_($* #,##0.00_);_($* (#,##0.00);_($* "-"??_);_(@_)', "5"),
    (5, ";;;", "5"),
    (0, '"OK";;"NG"', "NG"),
    (10.2, '[>10.1]"NG";0.00', "10.2 NG"),
]


@pytest.mark.parametrize(("number", "code", "text"), FORMATS)
def test_a_format_gives_its_meaning_and_never_rounds(number, code, text):
    assert shown(number, code, lambda _: False) == text
    assert says_more(code) or text == str(number)


@pytest.mark.parametrize("code", ["General", "0.000", "@", "dd/mm/yyyy", "[h]:mm", "mm:ss.0", 'yyyy"年"m"月"'])
def test_plain_numbers_and_dates_are_left_alone(code):
    assert not says_more(code)


@pytest.mark.parametrize("save", [xlsx, xls])
def test_formats_are_found_in_the_workbook(save):
    assert texts(save({"S": [[Shown(number, code)] for number, code, _ in FORMATS]})) == [text for *_, text in FORMATS]


@pytest.mark.parametrize("save", [xlsx, xls])
@pytest.mark.parametrize("limit", [2, Shown(0.02, "0%"), Shown(2, '0"%"')])
@pytest.mark.parametrize(("reading", "verdict"), [(0.018, "accept"), (0.025, "reject")])
def test_a_percentage_is_judged_as_it_is_shown(write, save, limit, reading, verdict):
    rows = [["Characteristic", "Value", "USL"], ["Moisture", Shown(reading, "0.0%"), limit]]
    assert check(write(save({"S": rows}))).verdict == verdict


def test_a_unit_that_we_do_not_know_is_left_off_only_where_the_header_has_it():
    force = Shown(5, '0" lbf"')
    assert texts(xlsx({"S": [["Pull (lbf)", "Push (N)"], [force, force]]}))[2:] == ["5", "5 lbf"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<sheetData>", '<cols><col min="1" max="1" style="1"/></cols><sheetData>'),
        ('<row r="1"', '<row s="1" customFormat="1" r="1"'),
    ],
)
def test_a_cell_without_a_style_has_that_of_its_row_or_column(old, new):
    book = rewritten(
        xlsx({"S": [[Shown(0.025, "0%")]]}), SHEET, lambda xml: xml.replace(' s="1"', "").replace(old, new)
    )
    assert texts(book) == ["2.5%"]


def test_a_plain_limit_in_a_column_of_percentages_stays_plain():
    columns = '<cols><col min="1" max="1" style="1"/></cols><sheetData>'
    book = rewritten(xlsx({"S": [[2], [Shown(0.025, "0%")]]}), SHEET, lambda xml: xml.replace("<sheetData>", columns))
    assert texts(book) == ["2", "2.5%"]


def test_the_formats_of_an_ods():
    styles = """
    <number:percentage-style style:name="N1"><number:number/><number:text> %</number:text></number:percentage-style>
    <number:number-style style:name="N2"><number:number number:display-factor="1000"/><number:text> mm</number:text>
    </number:number-style>
    <number:number-style style:name="N3"><number:number/><number:text>%</number:text>
    <style:map style:condition="value()&gt;=100" style:apply-style-name="N2"/></number:number-style>
    <style:style style:name="a" style:family="table-cell" style:data-style-name="N1"/>
    <style:style style:name="b" style:family="table-cell" style:data-style-name="N3"/>
    <style:style style:name="c" style:family="table-cell" style:parent-style-name="b"/>"""
    rows = '<table:table-column table:default-cell-style-name="a"/>'
    rows += ods_row(ods_number(0.025, kind="percentage"), 'table:number-rows-repeated="2"')
    rows += "".join(ods_row(ods_number(number, 'table:style-name="c"')) for number in (2.5, 10020))
    rows += ods_row(ods_number(0.031, 'table:style-name="Default"', "percentage"))
    assert texts(ods_from_xml(rows, styles)) == ["2.5%", "2.5%", "2.5%", "10.02 mm", "3.1%"]


def with_cell(cell):
    """A reading of 1.5, and this cell under it."""
    book = xlsx({"S": [["value"], [1.5], [7]]})
    return rewritten(book, SHEET, lambda xml: xml.replace('<c r="A3"><v>7</v></c>', cell))


@pytest.mark.parametrize(
    "spell",
    [
        lambda xml: xml,
        lambda xml: xml.replace('"', "'"),
        lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub(r' r="\w+"', "", xml),
    ],
    ids=["plain", "apostrophes", "prefix", "no places"],
)
@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('<c t = "e"\n r="A3"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"),
        ('<c r="A3" t="e"><v>#SPILL!</v></c>', "#SPILL!"),
        ('<c r="A3" t="e"/>', "#ERROR!"),
        ('<c r="A3"><f>A2</f></c>', "#UNCALCULATED!"),
        ('<c r="A3"><f t="shared" si="0"/><v/></c>', "#UNCALCULATED!"),
    ],
)
def test_an_error_is_never_empty_however_it_is_spelt(spell, cell, text):
    assert texts(rewritten(with_cell(cell), SHEET, spell)) == ["value", "1.5", text]


def test_errors_in_the_other_kinds():
    assert texts(xls({"S": [[1.5]]}, arrange=lambda sheet: sheet.row(1).set_cell_error(0, 7))) == ["1.5", "#DIV/0!"]
    cells = [
        ('office:value-type="string" office:string-value="" calcext:value-type="error"', "#DIV/0!"),
        ('office:value-type="float" office:value="0"', "Err:502"),
        ("", ""),
    ]
    cell = '<table:table-cell table:formula="of:=1/0" {}><text:p>{}</text:p></table:table-cell>'
    rows = "".join(ods_row(cell.format(*each)) for each in cells)
    assert texts(ods_from_xml(rows)) == ["#DIV/0!", "Err:502", "#UNCALCULATED!"]


def test_an_xlsb():
    grid = grid_of(xlsb([0.025, 7, 0.031], hidden_rows=[2]))
    assert (grid.cells[0].tolist(), grid.hidden_lines) == (["2.5%", "#DIV/0!", "3.1%"], {3})


def test_no_entity_is_expanded():
    declared = '<!DOCTYPE worksheet [<!ENTITY x "7">]><worksheet'
    book = rewritten(with_cell('<c r="A3"><v>&x;</v></c>'), SHEET, lambda xml: xml.replace("<worksheet", declared))
    with pytest.raises(InputError, match="not a workbook that we can read"):
        grid_of(book)


def test_the_zero_of_a_calculated_formula_is_a_reading(write):
    assert check(write(xlsx({"S": [["value"], [Formula(0.03)], [Formula(0)]]})), "0.01..0.06").verdict == "reject"
    alone = xlsx({"S": [["value"], [0.03], [Formula(0)]]})
    saved = rewritten(alone, "xl/workbook.xml", lambda xml: xml.replace(' fullCalcOnLoad="1"', ""))
    assert check(write(saved), "0.01..0.06").verdict == "reject"


def test_a_formula_that_gives_the_empty_text_is_a_missing_reading():
    assert texts(with_cell('<c r="A3" t="str"><f>""</f><v></v></c>')) == ["value", "1.5"]


@pytest.mark.parametrize(
    "book",
    [
        xlsx({"S": [["value"], [0.03], [Formula(0)]]}),
        with_cell('<c r="A3"><f>A2</f><v></v></c>'),
        xls({"S": [["value"], [0.03], [xlwt.Formula("A2")]]}),
    ],
    ids=["zero", "nothing", "xls"],
)
def test_a_reading_that_was_never_calculated_is_refused(write, book):
    with pytest.raises(InputError, match="row 3: a formula has no stored result") as caught:
        check(write(book), "<=5")
    assert caught.value.code == "formula-not-calculated"


def test_a_summary_that_was_never_calculated_does_no_harm(write):
    rows = [[*row, Formula(0) if at else "Deviation"] for at, row in enumerate(PIECES)]
    assert check(write(xlsx({"S": [*rows, ["Mean", Formula(0)]]})), "10 ±0.1").verdict == "accept"


def test_hidden_rows_and_columns_of_a_table_that_starts_at_b2():
    rows = [[], *[[None, 1, 2, 3]] * 5]

    def in_xlsx(sheet):
        sheet.set_row(2, None, None, {"hidden": True, "level": 1})
        sheet.set_row(4, 0.1)
        sheet.set_column("A:A", None, None, {"hidden": True})
        sheet.set_column("D:XFD", 0)

    def in_xls(sheet):
        sheet.row(2).hidden = sheet.col(0).hidden = sheet.row(4).height_mismatch = True
        sheet.row(4).height = sheet.col(3).width = 0

    cells = "<table:table-cell/>" + ods_number(1, 'table:number-columns-repeated="3"')
    in_ods = (
        '<table:table-column table:number-columns-repeated="3"/><table:table-column table:visibility="collapse"/>'
        + ods_row("<table:table-cell/>")
        + ods_row(cells)
        + ods_row(cells, 'table:visibility="filter"')
        + ods_row(cells)
        + f'<table:table-row-group table:display="false">{ods_row(cells)}</table:table-row-group>'
        + ods_row(cells)
    )
    for book in (xlsx({"S": rows}, arrange=in_xlsx), xls({"S": rows}, arrange=in_xls), ods_from_xml(in_ods)):
        grid = grid_of(book)
        assert (grid.hidden_lines, grid.hidden_columns) == ({3, 5}, {2})


def holds(write, rows, *, hidden, save=xlsx, name="Other", **options):
    book = save({"S": PIECES, name: rows}, hidden=[name]) if hidden else save({"S": PIECES, name: rows})
    (delivery,) = read_data(write(book), ReadOptions(**options))
    return [one.message for one in delivery.unjudged if one.code != "unused"]


HIDDEN_READINGS = [
    [["Piece", "Bore"], [4, 10.3]],
    [["Value"], [10.3], [10.4]],
    [["Piece", "Bore"], [4, "#REF!"], [5, 10.3]],
    [[4, 10.3], [5, 10.4]],
    [["Characteristic", "Value", "LSL", "USL"], ["Depth", 5.3, 4.9, 5.1]],
    [["Piece", "Visual"], [1, "OK"], [2, "NG"]],
    [["Visual"], ["OK"], ["OK"], ["NG"]],
    [["Item", "Result"], ["Visual", "OK"], ["Thread", "NG"]],
    [["Result:", "Rejected"]],
]
FAILURES = [
    [["Report"], ["Part", "P-1"], ["Lot", "42"], ["Quantity", 500], ["Result", "FAIL"]],
    [["Inspected", "Accepted", "Rejected"], [3, 2, 1]],
    [["Certificate"], ["Result:", "Rejected"]],
    [["Disposition", "SCRAP"]],
    [["Ergebnis: n.i.O."]],
    [["Lot 42 was rejected for burrs"]],
    [["Our report"], ["REJECTED"]],
    [["Inspected:", 3], ["Rejected:", 1]],
    [["☐ Accepted", "☒ Rejected"]],
]
HARMLESS = [
    [["Report"], ["Part", "P-1"], ["Lot", "42"], ["Quantity", 500], ["Result", "PASS"]],
    [["Inspected", "Accepted", "Rejected"], [3, 3, 0]],
    [["Lot size", "Sample size", "Accept", "Reject"], [50, 8, 0, 1]],
    [["OK"], ["NG"]],
    [["Result"], ["OK"], ["NG"]],
    [["Result", "Operator", "Shift"], ["OK", "Ann", 1], ["NG", "Bob", 2], ["", "Cy", 3]],
    [["Code", "Result"], [1, "Pass"], [2, "Fail"]],
    [["Legend"], ["OK", "Good"], ["NG", "Not good"], ["Red", "Rejected"]],
    [["OK = good, NG = bad"], ["Reject the lot if a piece fails."], ["Failed parts must be tagged."]],
    [["Reject report"], ["Customer:", "Acme"], ["Result:", "Accepted"]],
    [["Inspected:", 3], ["Rejected:", 0]],
    [["Result:", "☒ Accepted", "☐ Rejected"]],
]
DEFECTS = [["Defect", "Action"], ["Dent", "Reject"], ["Crack", "Reject"], ["Stain", "Accept"]]
HARMLESS_IF_HIDDEN = [
    DEFECTS,
    PIECES,
    PIECES[:1],
    [["Value"], [1], [2], [3]],
    [["Piece", "Bore"], [1, ""], [2, ""]],
    [["Characteristic", "Nominal", "LSL", "USL"], ["Bore", 10, 9.9, 10.1]],
    [["Setting", "Value"], ["Version", 3], ["Factor", 25.4]],
    [["n", "d2"], [2, 1.128], [3, 1.693]],
    [["Characteristic", "Mean", "Cpk"], ["Bore", 10.007, 1.8]],
]


@pytest.mark.parametrize("rows", HIDDEN_READINGS)
def test_a_hidden_sheet_that_bears_on_the_lot_holds_it(write, rows):
    (message,) = holds(write, rows, hidden=True)
    assert "hidden sheet 'Other'" in message


@pytest.mark.parametrize("rows", FAILURES)
def test_a_sheet_that_says_the_lot_failed_holds_it(write, rows):
    (message,) = holds(write, rows, hidden=False)
    assert "'Other' says" in message


@pytest.mark.parametrize("rows", HARMLESS + HARMLESS_IF_HIDDEN)
def test_a_hidden_list_or_copy_holds_nothing(write, rows):
    assert holds(write, rows, hidden=True) == []


@pytest.mark.parametrize("rows", HARMLESS)
def test_a_visible_list_cover_or_legend_holds_nothing(write, rows):
    assert holds(write, rows, hidden=False) == []


def test_a_table_of_defects_holds_unless_it_is_called_a_legend(write):
    assert holds(write, DEFECTS, hidden=False)
    assert not holds(write, DEFECTS, hidden=False, name="Legend")


@pytest.mark.parametrize("rows", [[["Visual"], ["OK"], ["NG"]], [["No", "Result"], [1, "OK"], [2, "NG"]]])
def test_a_short_sheet_of_checks_is_not_taken_for_a_list(write, rows):
    assert check(write(xlsx({"S": PIECES, "Check list": rows})), "10 ±0.1").verdict != "accept"


def test_skipped_sheets_hold_in_each_kind_unless_one_sheet_is_chosen(write):
    assert holds(write, HIDDEN_READINGS[0], hidden=True, save=xls)
    assert holds(write, FAILURES[0], hidden=False, save=ods)
    file = write(xlsx({"S": PIECES, "Old": HIDDEN_READINGS[0], "Cover": FAILURES[0]}, hidden=["Old"]))
    assert check(file, "10 ±0.1").verdict == "undecided"
    assert check(file, "10 ±0.1", options=ReadOptions(sheet="S")).verdict == "accept"
