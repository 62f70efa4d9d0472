"""Whatever a file holds, reading it ends in a result or a clear error, and soon."""

import functools
import io
import json
import os
import tempfile
import zipfile
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcaccept import Database, InputError, ReadOptions, check
from spcaccept.formats import size_limits
from spcaccept.formats.plant.specification_table import read_changes
from spcaccept.formats.readers import read_data
from tests import workbooks
from tests.formats.samples import AQDEF, VALUES, calypso, qif, tolerance
from tests.formats.tables.test_layouts import BORE, DEPTH, LAYOUTS, text
from tests.helpers import cells

QIF = qif([["<Value>10.01</Value>"], ["<Value>10.02</Value>"]], tolerance(-0.1, 0.1))
QIF = QIF.replace("<Value>", "\n<Value>")
QIF_LINES = {value: QIF.count("\n", 0, QIF.index(str(value))) + 1 for value in (10.01, 10.02)}
SPECS = "part,characteristic,callout,unit,confidence,sample_size,min\nP,a,10 ±0.1 <ST> I<=1,mm,95%,30,\nP,b,,,,,5\n"
FILES = {
    **{layout: text(rows) for layout, rows in LAYOUTS.items()},
    "dates": b"date;time;lot_size;value\n03/24/2026;10:05;1 000;1,5\n3 Apr 2026;;;2\n2026-04-03T10:00+02:00;;5;3 mm\n",
    "blocks": "Lot: A\nNo,Feature,Nominal (mm),Tol (µm),USL,1,2\n1,D,10,±20,,10.01,10 mm\n2,D,,5 max,,OK,NOK\n"
    "Lot: B\n3,E,0.5,,0.2,0.6,0.7\nQty:,2\n".encode(),
    "spaces": b'Lot: 7\npiece "a b" c\n1 1.5 2\n2 NA 3\nmean 1 1\n',
    "aqdef": (AQDEF + VALUES + "K0001/1 10\nK0002/1 290\nK2004/2 1\nK0020/2 1000\n").encode(),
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


# Far more than any of these small files takes. It is the processor's time, so a busy machine does not add to it.
SECONDS = 20
# What may be wrong with a file. An error of any other kind would blame an option or the database.
FAULTS = {
    *("not-text", "file-damaged", "file-too-large", "doctype", "not-qif", "partner-missing", "description-only"),
    *("no-readings", "no-table", "no-header", "readings-above-header", "open-quote", "row-width", "stray-label"),
    *("column-unclear", "column-unnamed", "column-twice", "layout-unclear", "name-missing", "bad-name"),
    *("not-a-number", "number-too-large", "decimal-unclear", "decimal-mixed", "not-a-date", "date-order-unclear"),
    *("bad-lot-size", "limits-unclear", "limits-conflict", "units-differ", "unit-required", "unknown-encoding"),
    *("bad-callout", "out-of-range", "unknown-choice", "specified-twice", "unclear-words", "error-cell"),
}


def damaged(content, edits):
    for where, cut, piece in edits:
        at = int(where * len(content))
        content = content[:at] + piece + content[at + cut :]
    return content


def outcome(content, read):
    """What `read` gives, or None for a proper refusal."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "damaged").write_bytes(content)
        start, result, refusal = sum(os.times()[:4]), None, None
        try:
            result = read(Path(folder, "damaged"))
        except InputError as error:
            refusal = error
    assert sum(os.times()[:4]) - start < SECONDS
    if refusal is not None:
        assert refusal.code in FAULTS, refusal
        assert "damaged" in str(refusal) or refusal.code in ("units-differ", "unit-required")
    return result


def judged(path):
    """Each value that was read, with its line."""
    document = check(path).to_dict()
    assert json.loads(json.dumps(document, allow_nan=False))["lots"]
    return [row for delivery in read_data(path, ReadOptions()) for row in cells(delivery, "line", "value")]


@functools.cache
def undamaged(kind):
    return outcome(FILES[kind], judged)


@pytest.mark.parametrize("kind", sorted(set(FILES) - {"specifications"}))
@settings(max_examples=EXAMPLES)
@given(EDITS)
def test_damaged_text(kind, edits):
    content = damaged(FILES[kind], edits)
    if (found := outcome(content, judged)) is None:
        return
    lines, left = FILES[kind].splitlines(), content.splitlines()
    # QIF has ids in place of lines.
    rows = [(QIF_LINES[value] if kind == "qif" else line, value) for line, value in undamaged(kind)]
    hit = {number for number, line in enumerate(lines, 1) if line not in left}
    # Damage to a header may change what every row means. Damage to one row must leave the others as they were.
    if hit <= {line for line, _ in rows} and content.startswith(lines[0]):
        assert Counter(value for line, value in rows if line not in hit) <= Counter(value for _, value in found)


@settings(max_examples=EXAMPLES)
@given(EDITS)
def test_damaged_specifications(edits):
    content = damaged(FILES["specifications"], edits)
    found = outcome(content, read_changes)
    if found is not None and content.splitlines()[:2] == FILES["specifications"].splitlines()[:2]:
        spec = found[0][0].applied_to(None)
        assert (str(spec.callout), spec.unit, spec.sample_size) == ("10 ±0.1 <ST> I<=1", "mm", 30)


@pytest.mark.parametrize("save", [workbooks.xlsx, workbooks.xls, workbooks.ods])
@settings(max_examples=EXAMPLES // 5)
@given(EDITS)
def test_damaged_workbooks(save, edits):
    found = outcome(damaged(save({"S": LAYOUTS["report"]}), edits), judged)
    if found is not None:
        written = Counter(value for _, value in BORE + DEPTH)
        # The other two are archives with checksums. An xls has none, so an edit may change a cell or two in it.
        assert (written - Counter(value for _, value in found)).total() <= (
            3 * len(edits) if save is workbooks.xls else 0
        )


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
