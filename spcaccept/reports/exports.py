"""The record as tables for a spreadsheet."""

import io
from collections.abc import Iterable, Mapping
from dataclasses import astuple

import pandas as pd
import xlsxwriter

from spcaccept.formats.delivery import LOT
from spcaccept.inspection.audit.dossiers import READING_COLUMNS, Dossier
from spcaccept.inspection.audit.log import LogEntry
from spcaccept.plain import to_plain

# Excel's limits, less the header.
_MOST_ROWS, _LONGEST_CELL = 1_048_575, 32_767
HOLD_COLUMNS = [*LOT, "hold", "code", "message", "file", "where", "cleared_at", "cleared_by", "reason"]


def tables_of(dossier: Dossier) -> dict[str, pd.DataFrame]:
    """`readings` has those that count, and `corrections` the others."""
    lots = dossier.report.lots
    names = [(lot.part or "", lot.supplier or "", lot.lot) for lot in lots]
    states = [(*name, lot.measured_at or "", lot.disposition or "") for name, lot in zip(names, lots, strict=True)]
    states_table = pd.DataFrame(states, columns=[*LOT, "measured_at", "disposition"], dtype="str")
    results = dossier.report.to_frame().merge(states_table, on=LOT)
    results.insert(7, "revision", pd.Series([c.revision for lot in lots for c in lot.characteristics], dtype="Int64"))
    results.insert(6, "disposition", results.pop("disposition"))
    counts = dossier.readings["state"] == "counts"
    decisions = [
        (*name, *to_plain(one).values())
        for name, lot in zip(names, lots, strict=True)
        for one in lot.dispositions or ()
    ]
    # A plain "verdict" beside each reading would be read back as that piece's own pass or fail.
    verdicts = results[[*LOT, "characteristic", "lot_verdict", "disposition", "holds"]]
    # As a report has them, so that the table can be read back: a check's result stands under value.
    readings = dossier.readings
    if (checks := readings["result"] != "").any():
        readings = readings.assign(value=readings["value"].astype(object).mask(checks, readings["result"]))
    ends = ["lowest", "highest"] if readings[["lowest", "highest"]].notna().any(axis=None) else []
    holds = [
        (
            *name,
            hold.id,
            hold.code,
            hold.message,
            hold.file,
            hold.where,
            *(astuple(hold.cleared) if hold.cleared else ("", "", "")),
        )
        for name, lot in zip(names, lots, strict=True)
        for hold in lot.holds
    ]
    tables = {
        "lots": results.merge(
            pd.DataFrame(
                [(*name, ", ".join(lot.not_judged)) for name, lot in zip(names, lots, strict=True)],
                columns=[*LOT, "not_judged"],
                dtype="str",
            )
        ),
        "readings": readings.loc[counts, [*READING_COLUMNS, *ends]].merge(verdicts, on=[*LOT, "characteristic"]),
        "dispositions": pd.DataFrame(
            decisions, columns=[*LOT, "disposition", "at", "by", "reason", "verdict", "state"], dtype="str"
        ),
        "corrections": readings[~counts].drop(columns=["resolution", "result", "lowest", "highest"]),
    }
    # A plant without holds need not see their table.
    if holds:
        tables["holds"] = pd.DataFrame(holds, columns=HOLD_COLUMNS)
    return tables


def log_table(entries: Iterable[LogEntry]) -> pd.DataFrame:
    rows = [(e.event, e.at, e.by, e.kind, e.what, e.reason or "", ", ".join(e.lots), e.hash) for e in entries]
    return pd.DataFrame(rows, columns=["event", "at", "by", "kind", "what", "reason", "lots", "hash"])


def to_xlsx(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """A sheet per table, or several for a long one. Text is written as text, so none becomes a formula or a link."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, whole in tables.items():
            for number, start in enumerate(range(0, max(len(whole), 1), _MOST_ROWS), 1):
                table = whole.iloc[start : start + _MOST_ROWS]
                sheet = book.add_worksheet(f"{name.capitalize()} {number}" if number > 1 else name.capitalize())
                sheet.freeze_panes(1, 0)
                sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
                for column, header in enumerate(table.columns):
                    longest = max([len(header), *(len(str(cell)) for cell in table[header].head(200).dropna())])
                    sheet.set_column(column, column, min(longest, 14 if table[header].dtype == float else 50) + 3)
                    sheet.write_string(0, column, header, bold)
                for row, cells in enumerate(table.to_numpy(dtype=object, na_value="").tolist(), 1):
                    for column, cell in enumerate(cells):
                        if not isinstance(cell, str):
                            sheet.write_number(row, column, cell)
                        elif cell:
                            sheet.write_string(row, column, _plain(cell[:_LONGEST_CELL]))
    return out.getvalue()


def _plain(cell: str) -> str:
    """XlsxWriter takes <r>…</r> for rich text of its own making, and would pass it on as XML."""
    return f"{cell} " if cell.startswith("<r>") and cell.endswith("</r>") else cell
