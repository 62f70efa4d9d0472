"""Whatever a file holds, reading it ends in a result or a clear error, and soon."""

import io
import json
import os
import tempfile
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcaccept import Database, InputError, check
from spcaccept.formats import size_limits
from spcaccept.formats.plant.specification_table import read_changes
from tests import workbooks
from tests.formats.samples import AQDEF, VALUES, calypso, qif, tolerance
from tests.formats.tables.test_layouts import LAYOUTS, text

QIF = qif([["<Value>10.01</Value>"], ["<Value>10.02</Value>"]], tolerance(-0.1, 0.1))
SPECS = "part,characteristic,callout,unit,confidence,sample_size,min\nP,a,10 ±0.1 <ST> I<=1,mm,95%,30,\nP,b,,,,,5\n"
FILES = {
    **{layout: text(rows) for layout, rows in LAYOUTS.items()},
    "dates": b"date;time;lot_size;value\n03/24/2026;10:05;1 000;1,5\n3 Apr 2026;;;2\n2026-04-03T10:00+02:00;;5;3 mm\n",
    "blocks": "Lot: A\nNo,Feature,Nominal (mm),Tol (µm),USL,1,2\n1,D,10,±20,,10.01,10 mm\n2,D,,5 max,,OK,NOK\n"
    ",,,,,1,2\nLot: B\n3,E,0.5,,0.2,0.6,0.7\nQty:,2\n".encode(),
    "spaces": b'Lot: 7\npiece "a b" c\n1 1.5 2\n2 NA 3\nmean 1 1\n',
    "aqdef": (AQDEF + VALUES + "K0001/1 10\nK0002/1/3 290\nK2004/2 1\nK0020/2 1000\n").encode(),
    "qif": QIF.encode(),
    "calypso": calypso(1, 10)["Hub_1_chr.txt"].encode(),
    "specifications": SPECS.encode(),
}
PIECES = st.sampled_from(
    [
        *(bytes([byte]) for byte in b'\n\r\t ,;".:/-+#<>=eK019\x00\x0f\x14\xff'),
        *(
            word.encode()
            for word in [
                "99999999999999999999",
                "1e999",
                "nan",
                "Mean",
                "USL",
                "lot",
                "value",
                "µm",
                "±",
                "٣",
                "²",
                "−",
            ]
        ),
    ]
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 0, 1, 1, 2, 5, 20, 10_000]), st.just(b"") | PIECES),
    min_size=1,
    max_size=4,
)
EXAMPLES = int(os.environ.get("SPCACCEPT_FUZZ", 40))


def outcome(content, edits, read):
    for where, cut, piece in edits:
        at = int(where * len(content))
        content = content[:at] + piece + content[at + cut :]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "damaged").write_bytes(content)
        try:
            return "result", read(Path(folder, "damaged"))
        except InputError as error:
            return "error", str(error)


def judged(path):
    document = check(path).to_dict()
    assert document["lots"]
    return json.dumps(document, allow_nan=False)


@pytest.mark.parametrize("kind", FILES)
@settings(max_examples=EXAMPLES)
@given(EDITS)
def test_damaged_text(kind, edits):
    ended, message = outcome(FILES[kind], edits, read_changes if kind == "specifications" else judged)
    assert ended == "result" or "damaged" in message or "unit" in message


@pytest.mark.parametrize("save", [workbooks.xlsx, workbooks.xls, workbooks.ods])
@settings(max_examples=EXAMPLES // 5)
@given(EDITS)
def test_damaged_workbooks(save, edits):
    ended, message = outcome(save({"S": LAYOUTS["report"]}), edits, judged)
    assert ended == "result" or "damaged" in message


def test_a_file_past_the_limit_is_refused_without_being_read():
    with Path("huge.csv").open("wb") as file:
        file.truncate(size_limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="past the limit of 2,000,000,000 bytes"):
        Database().import_data("huge.csv")


def test_a_workbook_that_unpacks_past_the_limit_is_refused(write, monkeypatch):
    monkeypatch.setattr(size_limits, "UNPACKED_BYTES", 1_000_000)
    file = io.BytesIO(workbooks.xlsx({"S": [["value"], [1]]}))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/padding.xml", " " * 1_000_000)
    with pytest.raises(InputError, match="unpacked"):
        check(write(file.getvalue()))


@pytest.mark.parametrize(
    "content",
    [
        "value" + ",x" * size_limits.COLUMNS + "\n1.5,2\n",
        workbooks.xlsx({"S": [["value", *[""] * size_limits.COLUMNS, "x"], [1]]}),
        # Two cells, which would take half a terabyte as a dense sheet.
        workbooks.xlsx({"S": [["value"], *[[]] * 1_000_000, [*[None] * 16_383, 1]]}),
    ],
    ids=["text", "sheet", "sparse sheet"],
)
def test_too_many_columns_are_refused(write, content):
    with pytest.raises(InputError, match="5,000 columns"):
        check(write(content))


@pytest.mark.parametrize(
    ("doctype", "body", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY x "10.01">]>', "&x;", "DOCTYPE"),
        ('<!DOCTYPE a [<!ENTITY x SYSTEM "reading.txt">]>', "&x;", "DOCTYPE"),
        ('<!DOCTYPE a SYSTEM "reading.txt">', "10.01", "DOCTYPE"),
        ("", "<a>" * 200 + "</a>" * 200, "nest over 100 deep"),
    ],
    ids=["entity", "external entity", "external DTD", "depth"],
)
def test_xml_is_never_expanded(write, doctype, body, message):
    write("10.01", "reading.txt")
    with pytest.raises(InputError, match=message):
        check(write(QIF.replace("?>", f"?>{doctype}").replace("10.01", body)))
