"""Rows saved as each kind of workbook."""

import io

import xlsxwriter
import xlwt
from odf import opendocument, table, text


def xlsx(sheets, hidden=(), errors=False):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for position, row in enumerate(rows):
                sheet.write_row(position, 0, row)
                if errors and str(row[0]).startswith("#"):
                    sheet.write_formula(position, 0, "=1/0", None, row[0])
            if name in hidden:
                sheet.hide()
    return file.getvalue()


def xls(sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for position, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(position, column, cell)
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
