import csv
import io
import json
from datetime import datetime

import pytest

from spcaccept import InputError, ReadOptions, check, parse_callout
from spcaccept.formats.plant.specification_table import read_changes
from spcaccept.formats.readers import read_data
from tests import workbooks
from tests.helpers import cells, limits, said

# The same two lots in each layout, with the furniture that real sheets have.
BORE = [("007", 10.012), ("007", 9.996), ("007", 10.004), ("L 8", 10.001), ("L 8", 9.998), ("L 8", 10.02)]
DEPTH = [("007", 5.1), ("007", 5.25), ("007", 4.9), ("L 8", 5.0), ("L 8", 5.05), ("L 8", 4.95)]
LAYOUTS = {
    "long": [
        ["Lot", "Characteristic", "Value", "Unit"],
        *([lot, "Alésage", value, "mm"] for lot, value in BORE),
        *([lot, "Depth", value, "mm"] for lot, value in DEPTH),
        ["Average", "", 7.52, ""],
    ],
    "row-per-piece": [
        ["Lot", "Piece", "Alésage (mm)", "Depth [mm]"],
        ["", "Nominal", 10, 5],
        ["", "USL", 10.05, 5.3],
        ["", "LSL", 9.95, 4.7],
        *([lot if i % 3 == 0 else "", i % 3 + 1, bore, DEPTH[i][1]] for i, (lot, bore) in enumerate(BORE)),
        ["", "Mean", 10.005, 5.04],
        ["", "Max", 10.02, 5.25],
    ],
    "row-per-lot": [
        ["Charge", "Messung 1", "Messung 2", "Messung 3", "Mittelwert", "R"],
        ["007", 10.012, 9.996, 10.004, 10.004, 0.016],
        ["L 8", 10.001, 9.998, 10.02, 10.006, 0.022],
    ],
    "report": [
        ["N° de lot", "Caractéristique", "Unité", "Nominal", "Tol +", "Tol -", 1, 2, 3, "Moyenne", "Min", "Max"],
        ["007", "Alésage", "mm", 10, 0.05, -0.05, 10.012, 9.996, 10.004, 10.004, 9.996, 10.012],
        ["007", "Depth", "mm", 5, 0.3, -0.3, 5.1, 5.25, 4.9, 5.08, 4.9, 5.25],
        ["L 8", "Alésage", "mm", 10, 0.05, -0.05, 10.001, 9.998, 10.02, 10.006, 9.998, 10.02],
        ["L 8", "Depth", "mm", 5, 0.3, -0.3, 5.0, 5.05, 4.95, 5.0, 4.95, 5.05],
    ],
}


def text(rows, separator=",", mark=".", end="\n", encoding="utf-8", **style):
    file = io.StringIO()
    spelt = [[cell if isinstance(cell, str) else str(cell).replace(".", mark) for cell in row] for row in rows]
    csv.writer(file, delimiter=separator, lineterminator=end, **style).writerows(spelt)
    return file.getvalue().encode(encoding)


def titled(rows):
    return [["Incoming inspection, March"], ["Order 4711", "", "Page 1"], [], *rows, [], ["Checked by: J. Doe"]]


SAVES = {
    "csv": text,
    "quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL, end="\r\n", encoding="utf-8-sig"),
    "french": lambda rows: text(rows, ";", ",", "\r\n", "cp1252"),
    "decimal comma, quoted": lambda rows: text([[c if c != 9.996 else "9,9960" for c in r] for r in rows], mark=","),
    "unicode text": lambda rows: text(rows, "\t", ",", "\r\n", "utf-16"),
    "old mac": lambda rows: text(rows, end="\r"),
    "capitals": lambda rows: text(
        [
            [c.upper() if "mm" not in str(c) and c != str(c).lower() and isinstance(c, str) else c for c in rows[0]],
            *rows[1:],
        ]
    ),
    "titled": lambda rows: text(titled(rows)),
    "titled and padded": lambda rows: text([[*row, *[""] * (14 - len(row))] for row in titled(rows)], ";"),
    "spaced out": lambda rows: text([line for row in rows for line in (["", *row], [])]),
    "xlsx": lambda rows: workbooks.xlsx({"Data": titled(rows)}),
    "xlsx, numbers as text": lambda rows: workbooks.xlsx({"Data": [list(map(str, row)) for row in rows]}),
    "xls": lambda rows: workbooks.xls({"Data": titled(rows)}),
    "ods": lambda rows: workbooks.ods({"Data": titled(rows)}),
}


@pytest.mark.parametrize("save", SAVES)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_readings_however_it_is_saved(read, layout, save):
    # The name says nothing of the format.
    delivery = read(SAVES[save](LAYOUTS[layout]), "report.dat")
    expected = BORE if layout == "row-per-lot" else BORE + DEPTH
    assert (delivery.layout, sorted(cells(delivery, "lot", "value"))) == (layout, sorted(expected))
    assert len(delivery.readings) == len(expected)
    assert bool(said(delivery, "layout")) == (layout != "long")
    if layout != "row-per-lot":
        assert set(cells(delivery, "characteristic", "unit")) == {("Alésage", "mm"), ("Depth", "mm")}
    if layout in ("row-per-piece", "report"):
        assert limits(delivery) == {"Alésage": "10 ±0.05", "Depth": "5 ±0.3"}
        assert delivery.readings["serial"].unique().tolist() == ["1", "2", "3"]


def test_every_awkward_input_gives_its_result(shared, run):
    expected = json.loads((shared / "cases/intake/expected.json").read_text(encoding="utf-8"))
    assert len(expected) >= 11
    for name, case in expected.items():
        if "error" in case:
            message = run("check", shared / "cases/intake" / name, "--spec", case["spec"], code=2).stderr
            assert all(word in message for word in case["error"]), name
            continue
        lots = check(shared / "cases/intake" / name, case["spec"]).lots
        assert [[lot.lot, *(result.n for result in lot.characteristics)] for lot in lots] == case["lots"], name
        assert lots[0].characteristics[0].mean == pytest.approx(case["first_mean"]), name
        assert lots[0].verdict == case.get("first_verdict", lots[0].verdict), name


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("Bore,Depth\n1.5,2.5\n", {}, [("Bore", 1.5), ("Depth", 2.5)]),
        ("Title\nBore\n1.5\n2.5\n", {}, [("Bore", 1.5), ("Bore", 2.5)]),
        ("Measurements\nBore,Depth\n1.5,2.5\n", {}, [("Bore", 1.5), ("Depth", 2.5)]),
        ("Details,Values,\nLot,Bore,Depth\n,-,-\nA,1.5,2.5\n", {}, [("Bore", 1.5), ("Depth", 2.5)]),
        ("Piece,Bore\n1.0,1.5\n2.0,2.5\n", {}, [("Bore", 1.5), ("Bore", 2.5)]),
        ("Feature,Nominal,1E+00,2.0\nA,2,1.5,2.5\n", {}, [("A", 1.5), ("A", 2.5)]),
        ("Sample Bore\n1 1.5\n2 2.5\n", {}, [("Bore", 1.5), ("Bore", 2.5)]),
        ("Reading,HV\n1,640\n2,650\n", {}, [("HV", 640), ("HV", 650)]),
        (",Bore\n0,1.5\n1,2.5\n", {}, [("Bore", 1.5), ("Bore", 2.5)]),
        ("Piece,Gauge,Range\n1,1.5,2.5\n", {}, [("Gauge", 1.5), ("Range", 2.5)]),
        ("lot,D1,D2\nA,1.5,2.5\n", {}, [("D1", 1.5), ("D2", 2.5)]),
        ("lot,D1,D2\nA,1.5,2.5\n", {"layout": "row-per-lot"}, [("", 1.5), ("", 2.5)]),
        ("lot,1,2\nA,1.5,2.5\n", {"characteristic": "c"}, [("c", 1.5), ("c", 2.5)]),
        ("lot,x1,x2\nA,1.5,2.5\n", {"layout": "row-per-piece"}, [("x1", 1.5), ("x2", 2.5)]),
        ("Bore,Temp\n1.5,20.5\n", {"ignore": ("temp",)}, [("Bore", 1.5)]),
        ("Bore,Temp\n1.5,20.5\n", {"columns": {"value": "Bore"}}, [("", 1.5)]),
        ("Merkmal;Länge\nA;1,5\n", {}, [("A", 1.5)]),
        ("Feature,Result\nA,1.5\n", {}, [("A", 1.5)]),
        ("lot,value\nA,1.5\nlot,value\nA,2.5\nA Average,2\nGrand Total,4\n", {}, [("", 1.5), ("", 2.5)]),
        ("lot,value\nMAX,1.5\nMAX,2.5\n", {}, [("", 1.5), ("", 2.5)]),
        ("operator,value\nMax,1.5\nAna,2.5\n", {}, [("", 1.5), ("", 2.5)]),
        ("Feature,1,2\nRunout total,1.5,2.5\nMean,1.5,2.5\n", {}, [("Runout total", 1.5), ("Runout total", 2.5)]),
        ("lot,feature,value\nA,Range,1.5\nA,Bore,2.5\n", {}, [("Range", 1.5), ("Bore", 2.5)]),
        ("x,y\n1,2\na,b\n1.5,2.5\n", {"header_row": 3}, [("a", 1.5), ("b", 2.5)]),
    ],
)
def test_readings_are_told_from_what_surrounds_them(read, content, options, expected):
    assert cells(read(content, **options), "characteristic", "value") == expected


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("Lot,Bore\nA,1O.02\nA,10.01\nA,10.03\n", {}, "line 2: '1O.02' is not a number"),
        ("Lot,HV\nA,64O\nA,640\nA,650\n", {}, "line 2: '64O' is not a number"),
        ("1O.02\n10.01\n10.03\n", {}, "no header"),
        ("Piece,Bore\n1,ten\n2,eleven\n3,10.01\n", {}, "line 2: 'ten' is not a number"),
        ("Piece,Bore\n1,1.5\n2,1.5\n3,1.5\nUCL,1.9\n", {}, "line 5: 'UCL' stands among piece numbers"),
        ("Piece,Bore,Bore\n1,1.5,1.6\n", {}, "several columns are named 'Bore'"),
        ("Bore,,Depth\n1.5,1.6,1.7\n", {}, "column 2 has numbers but no header"),
        ("Bore,Depth\n1.5,1.6\n", {"characteristic": "c"}, "would pool Bore, Depth"),
        ("Feature,Left,Right\nA,1.5,1.6\n", {}, "--layout report"),
        ("Lot,Bore\nA,1.5\nA,1.5\nA,1.5\n,1.5\n", {}, "line 5: the lot is empty"),
        ("Piece,Bore\nUSL,2\n1,1.5\nUSL,3\n2,2.5\n", {}, "line 4: a second row gives another upper"),
        ("A,1.5\nlot,value\nA,2.5\n", {}, "line 1: this looks like a reading, above the header"),
        ("1.5,2.5\nnew,tool\n1.6,2.6\n", {}, "line 1: this looks like a reading"),
        ("Lot,Finish\nA,matt\n", {}, "no readings"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


def test_a_first_article_report_with_a_title_block_and_a_merged_header(read):
    rows = [
        ["FIRST ARTICLE INSPECTION REPORT"],
        ["Part No:", "HUB-7", "", "Supplier:", "Acme", "", "Lot: 0042"],
        ["No", "Description", "Nominal", "Tolerance", "", "Samples", "", "", "Result"],
        ["", "", "", "+", "-", 1, 2, 3, ""],
        ["", "Serial no.", "", "", "", "A1", "A2", "A3", ""],
        ["", "Dimensions"],
        [1, "Bore", "Ø10", 0.02, 0.01, 10.01, 10.03, 10.0, "OK"],
        [2, "Flatness", "", 0.05, "", 0.01, 0.02, "", "OK"],
        [3, "Burrs", "", "", "", "OK", "NOK", "OK", "NOK"],
        ["Inspector:", "J. Doe"],
    ]
    delivery = read(workbooks.xlsx({"FAI": rows}))
    assert set(cells(delivery, "part", "supplier", "lot")) == {("HUB-7", "Acme", "0042")}
    measured = [("A1", 10.01), ("A2", 10.03), ("A3", 10), ("A1", 0.01), ("A2", 0.02)]
    assert cells(delivery, "serial", "value") == [*measured, ("A1", 0), ("A2", 1), ("A3", 0)]
    assert limits(delivery) == {"Bore": "10 +0.02/-0.01", "Flatness": "<=0.05", "Burrs": "pass"}
    assert "the file passes 1 reading that we find outside the limits (Bore; row 7)" in said(
        check("lot.csv"), "status-differs"
    )


@pytest.mark.parametrize(
    ("headers", "row", "lower", "upper"),
    [
        ("LSL,USL", "9.9,10.1", 9.9, 10.1),
        ("Min,Max", "9.9,10.1", 9.9, 10.1),
        ("Min,Max", ",10.1", None, 10.1),
        ("Nominal,Tolerance", "10,±0.1", 9.9, 10.1),
        ("Nominal,Tol", "10,0.1", 9.9, 10.1),
        ("Nominal,Tol", "10,+0.1/-0.2", 9.8, 10.1),
        ("Tolerance", "10.5", None, 10.5),
        ("Specification", "10 ±0.1 mm", 9.9, 10.1),
        ("Nominal,Upper tol,Lower tol", "10,0.1,0.1", 9.9, 10.1),
        ("Nominal,Upper tol,Lower tol", "10,+0.3,+0.1", 10.1, 10.3),
        ("Nominal,Upper tol,Lower tol", "10,-0.1,-0.3", 9.7, 9.9),
        ("Nominal,+Tol,-Tol", "10,0.3,0.1", 9.9, 10.3),
        ("Nennmaß,OT,UT", "10,10.3,9.9", 9.9, 10.3),
        ("Nominal,USL,LSL", "10,0.3,-0.1", 9.9, 10.3),
    ],
)
def test_limits_come_in_many_forms(read, headers, row, lower, upper):
    callout = parse_callout(limits(read(f"Feature,{headers},1,2\nBore,{row},10.01,10.02\n"))["Bore"])
    assert (callout.lower, callout.upper) == (lower, upper)


def test_limits_may_stand_above_the_header(read):
    delivery = read("Temperature,20.5\nUSL:,2,3\nLSL:,1,2\nPiece,Bore,Depth\n,mm,µm\n1,1.5,2.5\n")
    assert cells(delivery, "value", "unit") == [(1.5, "mm"), (2.5, "µm")]
    assert limits(delivery) == {"Bore": "1..2", "Depth": "2..3"}


def test_a_smallest_and_largest_reading_are_never_taken_for_limits(write):
    assert check(write("Feature,Min,Max,1,2\nBore,10.01,10.02,10.01,10.02\n")).verdict == "no-spec"


@pytest.mark.parametrize(
    ("headers", "row"),
    [
        ("Nominal,Upper tol,Lower tol", "10,0.3,0.1"),
        ("LSL,USL", "10.1,9.9"),
        ("Spec", "see drawing"),
        ("USL", "1O"),
        ("USL,Floor", "10.1,9.9"),
    ],
)
def test_limits_in_doubt_are_refused_only_where_they_would_judge(write, headers, row):
    file = write(f"Feature,{headers},1,2\nBore,{row},10.01,10.02\n")
    with pytest.raises(InputError, match="line 2: the limits of Bore cannot be read"):
        check(file)
    assert "cannot be read" in said(check(file, "10 ±0.1"), "limits-differ")


@pytest.mark.parametrize(
    "content",
    [
        "value (µm)\n10010\n",
        "value,lot\n[µm],\n10010,A\n",
        "value\n10010 µm\n",
        "Unit: µm\nvalue\n10010\n",
        "bore_um\n10010\n",
    ],
)
def test_a_unit_counts_wherever_it_is_written(write, content):
    result = (
        check(write(content), "10 ±0.1", spec_unit="mm", options=ReadOptions(unit="inch")).lots[0].characteristics[0]
    )
    assert (result.mean, result.unit) == (10.01, "mm")


@pytest.mark.parametrize(
    "content",
    [
        "date,time,value\n2026-04-03,10:05,1\n",
        "date,value\n46115.420138889,1\n",
        "Datum;Wert\n3. April 2026 10:05;1\n",
        "date;valeur\n3 avr. 2026 10:05;1\n",
        workbooks.xlsx({"S": [["date", "value"], [datetime(2026, 4, 3, 10, 5), 1]]}),
    ],
    ids=range(5),
)
def test_times_as_spreadsheets_keep_them(read, content):
    assert read(content).readings["measured_at"][0] == "2026-04-03T10:05:00"


def test_a_spreadsheets_binary_noise_does_not_push_a_reading_over_its_limit(write):
    assert 0.1 + 0.2 > 0.3
    assert check(write(workbooks.xlsx({"S": [["value"], [0.1 + 0.2]]})), "<=0.3").verdict == "accept"


def test_every_visible_sheet_is_read_and_none_is_skipped_in_silence(write):
    sheets = {
        "Cover": [["Our report"]],
        "May": [["value"], [1.5]],
        "June": [["value"], [2.5]],
        "Old": [["value"], [2.5]],
    }
    file = write(workbooks.xlsx(sheets, hidden=["Old"]), "book.xlsx")
    report = check(file, "0..3")
    assert [(lot.lot, lot.verdict) for lot in report.lots] == [("book May", "accept"), ("book June", "accept")]
    assert all(name in said(report, "sheet-skipped") for name in ("Cover", "Old"))
    assert [cells(each, "value") for each in read_data(file, ReadOptions(sheet="Old"))] == [[(2.5,)]]
    with pytest.raises(InputError, match="Choose among 'Cover', 'May'"):
        read_data(file, ReadOptions(sheet="July"))


@pytest.mark.parametrize("save", SAVES)
def test_specifications_come_in_the_same_forms(write, tmp_path, save):
    rows = [
        ["Teil", "Merkmal", "Nennmaß", "OT", "UT", "Einheit"],
        ["007", "Ø A", 10, 0.02, -0.01, "mm"],
        ["", "B", "", 0.05, "", "mm"],
    ]
    changes, _ = read_changes(tmp_path / write(SAVES[save](rows)))
    assert [(c.part, c.characteristic, str(c.callout), c.settings) for c in changes] == [
        ("007", "Ø A", "10 +0.02/-0.01", {"unit": "mm"}),
        ("007", "B", "<=0.05", {"unit": "mm"}),
    ]


@pytest.mark.parametrize("header", ["Min (µm),Max (µm)\n", "Min,Max\n,,µm,µm\n"])
def test_a_specifications_unit_may_stand_with_its_header(write, tmp_path, header):
    ((change,), _) = read_changes(tmp_path / write(f"Part,Feature,{header}P,a,1,2\n"))
    assert (str(change.callout), change.settings) == ("1..2", {"unit": "µm"})
