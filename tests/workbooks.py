"""Rows saved as each kind of workbook."""

import io
import struct
import zipfile
from typing import NamedTuple

import xlsxwriter
import xlwt
from odf import opendocument, table, text


class Shown(NamedTuple):
    """A number with a format."""

    number: float
    code: str


class Formula(NamedTuple):
    result: object


def xlsx(sheets, hidden=(), errors=False, arrange=None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for position, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if isinstance(cell, Shown):
                        sheet.write(position, column, cell.number, book.add_format({"num_format": cell.code}))
                    elif isinstance(cell, Formula):
                        sheet.write_formula(position, column, "=Y1-Z1", None, cell.result)
                    elif cell is not None:
                        sheet.write(position, column, cell)
                if errors and str(row[0]).startswith("#"):
                    sheet.write_formula(position, 0, "=1/0", None, row[0])
            if name in hidden:
                sheet.hide()
            if arrange:
                arrange(sheet)
    return file.getvalue()


def xls(sheets, hidden=(), arrange=None):
    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for position, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, Shown):
                    sheet.write(position, column, cell.number, xlwt.easyxf(num_format_str=cell.code))
                else:
                    sheet.write(position, column, cell)
        sheet.visibility = int(name in hidden)
        if arrange:
            arrange(sheet)
    book.save(file)
    return file.getvalue()


def ods(sheets):
    book, file = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow()
            for cell in row:
                kind = {"valuetype": "string"} if isinstance(cell, str) else {"valuetype": "float", "value": cell}
                element = table.TableCell(**kind)
                element.addElement(text.P(text=str(cell)))
                line.addElement(element)
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    book.write(file)
    return file.getvalue()


def rewritten(content, part, change):
    """A zipped workbook, with the text of one part changed."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as book, zipfile.ZipFile(file, "w") as copy:
        for name in book.namelist():
            copy.writestr(name, change(book.read(name).decode()) if name == part else book.read(name))
    return file.getvalue()


def ods_from_xml(rows, styles=""):
    """One sheet, with its rows and styles spelt out."""
    names = {name: name for name in ("office", "table", "text", "style")} | {"number": "datastyle"}
    spaces = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in names.items())
    content = (
        f'<office:document-content {spaces} xmlns:calcext="urn:calcext">'
        f"<office:automatic-styles>{styles}</office:automatic-styles><office:body><office:spreadsheet>"
        f'<table:table table:name="S">{rows}</table:table></office:spreadsheet></office:body></office:document-content>'
    )
    return rewritten(ods({"S": [[1]]}), "content.xml", lambda _: content)


def xlsb(cells, hidden_rows=()):
    """One column, in which a float is shown as a percentage and an integer is the code of an error."""

    def record(kind, data=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(data)]) + data

    def wide(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    sheet = record(129) + record(148, struct.pack("<4I", 0, len(cells) - 1, 0, 0)) + record(145)
    for row, cell in enumerate(cells):
        sheet += record(0, struct.pack("<IIHBBBI", row, 0, 300, 0, 16 * (row in hidden_rows), 0, 0))
        is_number = isinstance(cell, float)
        sheet += record(5, struct.pack("<IId", 0, 1, cell)) if is_number else record(3, struct.pack("<IIB", 0, 0, cell))
    styles = b"".join(record(47, struct.pack("<HH12x", 0, code)) for code in (0, 10))
    relation = '<Relationships><Relationship Id="rId1" Type="{}" Target="{}"/></Relationships>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    parts = {
        "_rels/.rels": relation.format(kinds + "officeDocument", "xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": relation.format(kinds + "worksheet", "worksheets/sheet1.bin"),
        "xl/workbook.bin": record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("S")) + record(144) + record(157),
        "xl/styles.bin": record(617, struct.pack("<I", 2)) + styles + record(618),
        "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as book:
        for name, content in parts.items():
            book.writestr(name, content)
    return file.getvalue()
