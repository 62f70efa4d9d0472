"""Reports in which a careless reading would pass a bad lot."""

import pytest

from spcaccept import InputError, ReadOptions, check
from spcaccept.formats.plant.specification_table import read_changes
from tests import workbooks
from tests.formats.samples import AQDEF, VALUES, qif, tolerance
from tests.helpers import cells


@pytest.mark.parametrize(
    ("content", "span", "unit"),
    [
        ("Feature,Nominal (mm),Tol (µm),1\nA,10,±20,10.3\n", (9.98, 10.02), "mm"),
        ("Feature,Nominal,+Tol,-Tol,1\nA,10 mm,+20 µm,-10 µm,10.3\n", (9.99, 10.02), "mm"),
        ("Feature,Unit,Nominal,Tol,1\nA,mm,10,20 µm,10.3\n", (9.98, 10.02), "mm"),
        ("Feature,USL (µm),Value (mm)\nA,20,0.035\n", (None, 20), "µm"),
        ("Feature,Spec,1\nA,0.02 max,0.035\n", (None, 0.02), None),
        ("Feature,Spec,1\nA,MIN. 45,44\n", (45, None), None),
        ("Feature,Spec,1\nA,9.95 - 10.05,10.3\n", (9.95, 10.05), None),
        ("Feature,Tolerance,1\nA,45-50,51\n", (45, 50), None),
        ("Feature,Nominal,Tolerance,1\nA,10,+0.05,9.01\n", (10, 10.05), None),
        ("Feature,Nominal,Tol. min,Tol. max,1\nA,10,-0.1,0.2,9.01\n", (9.9, 10.2), None),
        ("Feature,Nominal,+Tol,-Tol,1\nA,0.1,0.1,0.1,0.35\n", (0, 0.2), None),
        ("Feature,Nominal,+Tol,-Tol,1\nA,0.1,0.1,0.08,0.35\n", (0.02, 0.2), None),
        ("Feature,Nominal,LSL,USL,1\nA,10,-0.05,,9.1\n", (9.95, None), None),
        ("Feature,Nominal,LSL,USL,1\nB,10,-0.1,0.1,10\nA,0.5,-0.3,0.3,0.1\n", (0.2, 0.8), None),
    ],
)
def test_limits_are_read_in_their_own_unit_and_sense(write, content, span, unit):
    report = check(write(content))
    result = report.lots[0].characteristics[-1]
    assert (result.verdict, (result.lower, result.upper), result.unit) == ("reject", span, unit)


@pytest.mark.parametrize(
    "content",
    [
        "Feature,Nominal,Tol (µm),1\nA,10,20,10.3\n",
        "Feature,Nominal,Tol,1\nA,100,5%,104\n",
        "Feature,Nominal,Upper tol,Lower tol,1\nB,10,0.05,0.05,10\nA,12,0.029,0.018,11.99\n",
        "Feature,Nominal,LSL,USL,1\nB,10,-0.1,0.1,10\nC,10,9.9,10.1,10\nA,0.1,0,0.2,0.1\n",
    ],
)
def test_limits_that_could_mean_two_things_judge_nothing(write, content):
    with pytest.raises(InputError, match="the limits of A cannot be read"):
        check(write(content))


def test_a_specifications_tolerances_convert_to_its_nominals_unit(write, tmp_path):
    ((change,), _) = read_changes(tmp_path / write("Teil;Merkmal;Nennmaß (mm);OT (µm);UT (µm)\nP;a;10;+15;-15\n"))
    assert (str(change.callout), change.settings) == ("10 ±0.015", {"unit": "mm"})


@pytest.mark.parametrize(
    "content",
    [
        "Feature,Tol (inch),1\nflat,0.005,0.003\n",
        "Lot,Value (mils)\nA,3\n",
        "Lot,flat in inches\nA,0.003\n",
        "All dimensions in inches\nLot,Value\nA,0.003\n",
    ],
)
def test_inches_are_never_taken_for_millimetres(write, content):
    assert check(write(content), "<=0.05", spec_unit="mm").lots[0].characteristics[0].mean == 0.0762


def test_a_unit_that_we_do_not_know_is_not_taken_for_the_specifications(write):
    with pytest.raises(InputError, match="'1/100 mm' cannot be compared"):
        check(write("Lot,Value (1/100 mm)\nA,3\n"), "<=5", spec_unit="mm")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Feature,1,2,3\nA,10.01,10.02,10.30*\n", r"'10.30\*' is not a number"),
        ("Feature,1,2,3\nA,10.01,10.02,broken\n", "'broken' is not a number"),
        ("Merkmal;Teil 1;Teil 2\nA;10,01;n.i.O.\n", "'n.i.O.' is not a number"),
        ("Lot,Bore,Depth\nA,10.01,>10.2\n", "'>10.2' is not a number"),
        ("Value;Remark\n10,01;\n10,30 hors tol;\n", "'10,30 hors tol' is not a number"),
        (workbooks.xlsx({"S": [["value"], [10.0], ["#DIV/0!"]]}, errors=True), "'#DIV/0!' is not a number"),
        ("Feature,1,2,Last\nA,10.01,10.02,10.3\n", "not clear that '1', '2', 'Last'"),
        ("Feature,Lot 101,Lot 102\nA,10.01,10.02\n", "pieces of one lot"),
        ("Feature,Supplier 1,Incoming 1\nA,10.01,10.02\n", "pieces of one lot"),
        (
            ",,,Lot A,,Lot B,\nFeature,Nominal,Tol,1,2,1,2\nA,10,1,10.01,10.02,10.01,10.3\n",
            "several columns are named '1'",
        ),
        (workbooks.xlsx({"Page 1": [["Piece", "Bore"], [1, 10.01]], "Page 2": [[2, 10.3]]}), "'Page 2': no header"),
        (AQDEF + VALUES + AQDEF.replace("0,05", "0,5") + VALUES, "K2111 changes"),
        (AQDEF + VALUES + AQDEF.replace("HUB", "RIM") + VALUES, "K1001 changes"),
        ("K0100 2\nK2002 bore\nK0001 10.3\nK2002 length\nK0001 10\n", "K2002 changes"),
    ],
    ids=lambda case: str(case)[:20],
)
def test_what_would_drop_or_pool_readings_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Feature,1\nA,1.5 mm\nPos 2: B,2.5 mm\n", [("lot", "A", 1.5), ("lot", "Pos 2: B", 2.5)]),
        ("Sample,Value\n# 1,1.5\n# 2,2.5\n", [("lot", "", 1.5), ("lot", "", 2.5)]),
        ("Feature,Actual,Actual 2\nA,1.5,2.5\n", [("lot", "A", 1.5), ("lot", "A", 2.5)]),
        ("Lot,Value,Value 2\nL,1.5,2.5\n", [("L", "", 1.5), ("L", "", 2.5)]),
        ("Feature,Dev 1,Dev 2,Actual 1,Actual 2\nA,0.5,0.5,1.5,2.5\n", [("lot", "A", 1.5), ("lot", "A", 2.5)]),
        ("Lot: L\nPiece,A\n1,1.5\nLot: M\nPiece,A\n1,2.5\n", [("L", "A", 1.5), ("M", "A", 2.5)]),
        ("Feature: A\nvalue\n1.5\nFeature: B\nvalue\n2.5\n", [("lot", "A", 1.5), ("lot", "B", 2.5)]),
        ("Feature,1,2,3\nLot,L,,M\nA,1.5,2.5,3.5\n", [("L", "A", 1.5), ("L", "A", 2.5), ("M", "A", 3.5)]),
        ("No,Feature,1\n7,D,1.5\n9,D,2.5\n", [("lot", "D #7", 1.5), ("lot", "D #9", 2.5)]),
        ("No,Feature,1\n7,D,1.5\n,,2.5\n", [("lot", "D", 1.5), ("lot", "D", 2.5)]),
        ("Lot,1,2\nMW,1.5,2.5\n", [("MW", "", 1.5), ("MW", "", 2.5)]),
        ("Feature,Actual\nA,1.5\nThread M6,OK\n", [("lot", "A", 1.5), ("lot", "Thread M6", 0)]),
        ("Part,Lot,Supplier\nP1,4711,Acme\n\nPiece,A\n1,1.5\n", [("4711", "A", 1.5)]),
        ("Lot,1,2\nL,1.5,2.5\nQty inspected:,2,\nLot size:,500\n", [("L", "", 1.5), ("L", "", 2.5)]),
    ],
)
def test_each_reading_goes_to_its_own_lot_and_characteristic(read, content, expected):
    assert cells(read(content), "lot", "characteristic", "value") == expected


def test_a_dimension_that_failed_a_go_gauge_rejects_the_lot(write):
    assert check(write("Feature,Nominal,Tol,1,2\nA,10,0.1,10,10\nB,20,0.1,OK,NOK\n")).verdict == "reject"


def test_sheets_that_share_a_lot_are_its_characteristics(write):
    file = write(workbooks.xlsx({name: [["lot", "value"], ["A", x]] for name, x in (("Bore", 1.5), ("Depth", 2.5))}))
    assert [result.name for result in check(file).lots[0].characteristics] == ["Bore", "Depth"]
    with pytest.raises(InputError, match="--sheet"):
        check(file, options=ReadOptions(characteristic="Bore"))


@pytest.mark.parametrize(
    "content",
    [
        qif([["<Value>10.02</Value><MaxValue>10.3</MaxValue>"]], tolerance(-0.05, 0.05)),
        qif([["<Value>-0.3</Value>"]], "<ToleranceValue>0.2</ToleranceValue>", "SurfaceProfile"),
    ],
    ids=["maximum", "signed"],
)
def test_a_qif_reading_that_hides_a_worse_one_is_rejected(write, content):
    assert check(write(content)).verdict == "reject"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Part: A\nFeature,Callout\nbore,10 ±1\nPart: B\ndepth,5 ±1\n", [("A", "bore"), ("B", "depth")]),
        (
            "Part: A\nFeature,Callout\nbore,10 ±1\nPart: B\nFeature,Callout\nbore,5 ±1\nChecked by:,J. Doe\n",
            [("A", "bore"), ("B", "bore")],
        ),
        ("Feature,Part,Callout\nbore,A,10 ±1\nPos 2: depth,A,5 ±1\n", [("A", "bore"), ("A", "Pos 2: depth")]),
    ],
)
def test_each_specification_is_kept_and_goes_to_its_own_part(write, tmp_path, content, expected):
    changes, _ = read_changes(tmp_path / write(content))
    assert [(change.part, change.characteristic) for change in changes] == expected


def test_an_unmeasured_row_with_limits_is_no_note(write):
    assert check(write("Feature,Spec,1,2\nBore,10 ±1,10.1,10.2\nPos 2: depth,5 ±1,,\n")).verdict == "undecided"
