"""What a table has besides good numbers. The verdicts and holds expected here were worked out by hand."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcaccept import InputError, ReadOptions, Specification, check, parse_callout
from tests.formats.samples import lines

SPECS = {("P", "Bore"): Specification(parse_callout("10 ±0.05"))}
PIECES = "Piece,Bore,{}\n1,10.01,{}\n2,10.00,{}\n3,9.99,{}\n"
REPORT = "Characteristic,Nominal,+Tol,-Tol,1,2,3\nBore,10,0.05,-0.05,10.01,10.00,9.99\n"


@pytest.fixture
def judged(write):
    def lot(content, specs=SPECS, **options):
        (found,) = check(write(content), specs=specs, options=ReadOptions(part="P", **options)).lots
        return found

    return lot


def codes(lot):
    return [hold.code for hold in lot.holds]


@pytest.mark.parametrize(
    ("good", "bad"),
    [
        *[("OK", "NG"), ("Pass", "FAIL"), ("GO", "NO GO"), ("go", "no-go"), ("Accept", "Reject"), ("i.O.", "n.i.O.")],
        *[
            ("Conforme", "Non conforme"),
            ("合格", "不合格"),
            ("✓", "✗"),
            ("✔️", "X"),
            ("○", "×"),
            ("P", "F"),
            ("C", "NC"),
        ],
    ],
)
def test_each_pair_of_words_is_a_check(judged, good, bad):
    both = SPECS | {("P", "Visual"): Specification(parse_callout("pass"))}
    for content in (
        PIECES.format("Visual", good, "{}", good),
        REPORT + f"Visual,,,,{good},{{}},{good}\n",
        f"Characteristic,Value\nBore,10.0\nVisual,{good}\nVisual,{{}}\nVisual,{good}\n",
    ):
        for word, failures, verdict in ((good, 0, "accept"), (bad, 1, "reject")):
            lot = judged(content.format(word), both)
            visual = lot.characteristics[1]
            assert (lot.verdict, visual.kind, visual.n, visual.out_of_limits) == (verdict, "attribute", 3, failures)
        assert codes(judged(content.format(bad))) == ["failed-check"]


@pytest.mark.parametrize(
    ("content", "code", "where"),
    [
        (PIECES.format("Visual", "OK", "cracked", "OK"), "unknown-word", "line 3"),
        (PIECES.format("Visual", "OK", "OK?", "OK"), "unknown-word", "line 3"),
        (PIECES.format("Visual", "", "NG - burr", ""), "unknown-word", "line 3"),
        (PIECES.format("Visual", "", "NG", ""), "failed-check", "line 3"),
        (PIECES.format("Gauge", "GO", "NOGO", "GO"), "failed-check", "line 3"),
        (PIECES.format("Burrs", "no", "yes", "no"), "unclear-words", "line 2, 3, 4"),
        (PIECES.format("Burrs", "", "X", ""), "unclear-words", "line 3"),
        (PIECES.format("Surface", 1, 0, 1), "unclear-numbers", "line 2"),
        (PIECES.format("Visual", 0, 0, 0), "unclear-numbers", "line 2"),
        ("Piece,Value,Visual\n1,10.01,1\n2,10.00,0\n", "unclear-words", "line 2, 3"),
        (PIECES.format("Result", "OK", "NG", "OK"), "file-fails", "line 3"),
        (PIECES.format("Status", "OK", "on hold", "OK"), "unknown-word", "line 3"),
        (PIECES.format("NG", "", "X", ""), "file-fails", "line 3"),
        (PIECES.format("Remarks", "first off", "rejected: dent", ""), "file-fails", "line 3"),
        (PIECES.format("Remarks", "OK", "pitted", "OK"), "unknown-word", "line 3"),
        (PIECES.format("Depth", "#REF!", "#REF!", "#REF!"), "unreadable", "line 2, 3, 4"),
        (PIECES.format("Angle 45° ±1°", "45°10'", "47°", "44°50'"), "unreadable", "line 2, 3, 4"),
        ("Piece,Bore,Angle\nUSL,10.05,45°30'\n1,10.01,45°10'\n2,10.00,47°05'\n", "unreadable", "line 3, 4"),
        ("Feature,Actual,Out of tol\nBore,10.01,0\nBore,10.02,0.004\n", "file-fails", "line 3"),
        ("Feature,Actual,Eval\nBore,10.01,OK\nBore,,NOK\n", "file-fails", "line 3"),
        ("Feature,Actual,Status\nBore,10.01,OK\nThread,,FAIL\n", "failed-check", "line 3"),
        (REPORT + "Status,,,,OK,NG,OK\n", "file-fails", "line 2"),
        (REPORT + "Visual: no burrs,,,,OK,NG,OK\n", "failed-check", "line 3"),
        (REPORT + "Depth,4,0.1,-0.1,4.0,4.2,4.0\n", "outside-file-limits", "line 3"),
        ("Feature,Specification,1,2\nBore,10 ±0.05,10.0,10.0\nSlot,4 ~~ 7,4.2,4.0\n", "unreadable-limits", "line 3"),
        (REPORT + "Inspected by:,QA 2\nResult:,Rejected\n", "file-fails", "line 4"),
        (REPORT + "Approved by:,QA 2\nAccept,,Reject,X\n", "file-fails", "line 4"),
        (REPORT + "Note: piece 3 failed the leak test\n", "file-fails", "line 3"),
        ("Status: NOK\n" + REPORT, "file-fails", "line 1"),
        ("Piece,Bore,Accept,Reject\n1,10.01,✓,\n2,10.00,,✓\n", "file-fails", "line 3"),
        (PIECES.format("Conforme", "Oui", "Non", "Oui"), "file-fails", "line 3"),
        (PIECES.format("Material standard", "OK", "NG", "OK"), "failed-check", "line 3"),
        (PIECES.format("Thread type", "✓", "✗", "✓"), "failed-check", "line 3"),
        (PIECES.format("Trial", "OK", "NG", "OK"), "failed-check", "line 3"),
        (PIECES.format("Meets requirement", "yes", "no", "yes"), "unclear-words", "line 2, 3, 4"),
        (REPORT + "Result:,,,,OK,OK,NG\n", "file-fails", "line 3"),
        (REPORT + "QC:,,,,✓,✓,✗\n", "file-fails", "line 3"),
        (REPORT + "Material standard:,NG\n", "file-fails", "line 3"),
        (REPORT + "Visual,,,,✅ OK,✅ OK,❌ NG\n", "failed-check", "line 3"),
        (PIECES.format("Depth", 4.0, 4.1, 3.9) + "Total,OK,NG\n", "file-fails", "line 5"),
        (PIECES.format("Depth", 4.0, 4.1, 3.9) + ",OK,NG\n", "file-fails", "line 5"),
        (REPORT + "Max,,,,OK,NG,OK\n", "file-fails", "line 3"),
        (PIECES.format("Result", "A", "R", "A"), "file-fails", "line 3"),
        (PIECES.format("Visual", "OK", "OK*", "OK"), "unknown-word", "line 3"),
        (PIECES.format("Bemerkung", "", "Riss am Flansch", ""), "file-fails", "line 3"),
        (PIECES.format("Cracks", "none", "found", "none"), "unknown-word", "line 3"),
        (PIECES.format("NG qty", 0, 3, 0), "defects-counted", "line 3"),
        (PIECES.format("Depth 5±0.1", 5.0, 5.3, 5.0), "outside-file-limits", "line 3"),
        (PIECES.format("Ra max 0.8", 0.4, 1.2, 0.5), "outside-file-limits", "line 3"),
        ("Piece,Bore\n1,10.01\n2,10.00\nMax,10.09\n", "unclear-extremes", "line 2"),
        ("Feature,Value\nBore,10.0\nBoer,10.0\n", "near-name", "line 3"),
        ("Feature,Value,Min,Max\nBore,10.0,9.9,10.1\n", "unclear-extremes", "line 2"),
    ],
)
def test_what_cannot_be_judged_holds_the_lot(judged, content, code, where):
    lot = judged(content)
    assert (lot.verdict, [(hold.code, hold.file, hold.where) for hold in lot.holds]) == (
        "undecided",
        [(code, "lot.csv", where)],
    )


@pytest.mark.parametrize(
    ("content", "not_judged"),
    [
        (PIECES.format("Room temperature", 20.1, 20.4, 20.2), ["Room temperature"]),
        (PIECES.format("Shift", "A", "B", "C"), ["Shift"]),
        ("Feature,Axis,Critical,Value\nBore,X,Y,10.0\n", ["Axis", "Critical"]),
        (PIECES.format("Checked by", "Ng", "Li", "Ng"), ["Checked by"]),
        (PIECES.format("Method", "Go/No-Go", "Go/No-Go", "Go/No-Go"), ["Method"]),
        (PIECES.format("Checked by", "LI", "NG", "LI"), ["Checked by"]),
        (PIECES.format("Trial", "TRUE", "TRUE", "FALSE"), []),
        (REPORT + "Result:,,,,OK,OK,OK\n", []),
        (REPORT + "Inspected by:,NG\n", []),
        (REPORT + "Disposition:,☑ Accept,☐ Reject\n", []),
        (PIECES.format("Method", "look for burrs", "caliper", "caliper"), ["Method"]),
        (PIECES.format("Defects", 0, 0, 0), ["Defects"]),
        ("Piece,Bore,OK,NG\n1,10.01,X,\n2,10.00,X,\n", ["OK"]),
        ("Piece,Bore\n1,10.01\n2,10.00\nMax,10.01\nMin,10.00\n", []),
        (PIECES.format("Machine", 1, 1, 1), ["Machine"]),
        (PIECES.format("Bore 2", 4.1, 4.2, 4.0), ["Bore 2"]),
        (PIECES.format("Remarks", "first off", "no rejects", "ok"), []),
        (PIECES.format("Result", "OK", "OK", "-"), []),
        (PIECES.format("Out of tol", 0, "0.000", ""), []),
        ("Piece,Bore,OK,NG\n1,10.01,✓,\n2,10.00,✓,\n", ["OK"]),
        ("Feature,Lower,Upper,Actual,Status\nBore,9.99,10.01,10.02,FAIL\n", []),
        (REPORT + "Depth,4,0.1,-0.1,4.0,4.1,3.9\n", ["Depth"]),
        ("Feature,Nominal,Tol,1,2\nBore,10,0.05,10.0,10.0\nSlot,4,REF,4.2,4.0\n", ["Slot"]),
        ("Feature,Specification,1,2\nBore,10 ±0.05,10.0,10.0\nSlot,(4),4.2,4.0\n", ["Slot"]),
        ("Reject report for Acme\n" + REPORT + "Legend: OK = good / NG = bad\nRejected:,0\n", []),
        (REPORT + "Inspected by:,QA 2,,Approved by:,QA 1\nAccept,X,Reject,\nDate:,03.11.2026\n", []),
        (REPORT + "Inspected by,,Date,,Signature\nQA 2,,03.11.2026,,\n", []),
        ("Feature,Value,Min,Max\nBore,10.0,9.95,10.05\n", []),
        ("Feature,Nominal,Tol,Min,Max,Value\nBore,10,0.1,9.9,10.1,10.0\n", []),
    ],
)
def test_an_ordinary_good_file_is_not_held(judged, content, not_judged):
    lot = judged(content)
    assert (lot.verdict, lot.holds, list(lot.not_judged)) == ("accept", (), not_judged)


@pytest.mark.parametrize(
    ("cells", "good", "failures"),
    [
        (("no", "yes", "No"), {"Burrs": "no"}, 1),
        (("y", "n", "n"), {"": "yes"}, 2),
        ((1, 1, 0), {"burrs": "1"}, 1),
        (("", "X", ""), {"Burrs": "blank"}, 1),
    ],
)
def test_the_user_says_which_word_passes(judged, cells, good, failures):
    burrs = judged(PIECES.format("Burrs", *cells), good=good).characteristics[1]
    assert (burrs.kind, burrs.n, burrs.out_of_limits) == ("attribute", 3, failures)


FAILING_REMARKS = [
    *("Gesamtergebnis:,n.i.O.", "Décision :,Refusé", "Prüfentscheid:,gesperrt", "Verdict:,KO", "Disposition:,HOLD"),
    *("Lot accepted:,No", "Freigabe:,nein", "Qty rejected:,2", "不良数：,2", "NCR raised:,NCR-0412", "结论：不合格"),
    *("Remarks: 2 pcs cracked", "Bemerkung: Teil 3 außer Toleranz", "备注：3号件超差", "Remarks: no burrs but bent"),
    *("[ ] Accept  [X] Reject", "Accepted ☐,Rejected ☒", "检验结果：■不合格 □合格", "判定：,不合格"),
]
HARMLESS_REMARKS = [
    *("Inspector:,Ng", "Supplier:,Bad Homburg Metall GmbH", "Gauge:,Go/No-Go plug", "Qty rejected:,0", "不良数：,0"),
    *(
        "[X] Accept  [ ] Reject",
        "Accepted ☒,Rejected ☐",
        "判定：,☑合格 □不合格",
        "Lot accepted:,Yes",
        "Pass/Fail:,Pass",
    ),
    *("Remarks: free of burrs", "Note: nonconforming parts must be reported", "Rejected:,No", "Result:,Passed"),
]


@pytest.mark.parametrize("table", [REPORT, "Lot,x1,x2,x3\nA,10.01,10.0,9.99\n"], ids=["report", "row-per-lot"])
@pytest.mark.parametrize("remark", FAILING_REMARKS + HARMLESS_REMARKS)
def test_a_remark_above_or_under_the_table(write, table, remark):
    for content in (f"{remark}\n{table}", f"{table}{remark}\n"):
        (lot,) = check(write(content), "10 ±0.05").lots
        assert codes(lot) == (["file-fails"] if remark in FAILING_REMARKS else []), content


def test_a_percentage_is_not_judged_against_a_fraction(write):
    assert codes(check(write("Feature,LSL,Value\nPurity,0.95,90%\n")).lots[0]) == ["unclear-percent"]
    assert check(write("Feature,LSL,Value\nPurity,95,97%\n")).verdict == "accept"


def test_a_reading_that_a_gauge_file_excludes_must_meet_our_limits_too(write):
    file = write(lines("K0100 1\nK2002/1 Bore\nK2110/1 9.9\nK2111/1 10.1\n10.01~0\n10.08~290\n10.00~0\n"), "a.dfq")
    assert (check(file).verdict, codes(check(file, "10 ±0.05").lots[0])) == ("accept", ["file-fails"])


def test_a_file_of_checks_alone_is_judged_or_asked_about(judged):
    assert judged("Piece,Visual,Thread\n1,OK,GO\n2,OK,GO\n", None).verdict == "accept"
    assert judged("Piece,Result\n1,OK\n2,NG\n", None).verdict == "reject"
    with pytest.raises(InputError, match=r"does not say which is good.*--good"):
        judged("Piece,Visual\n1,yes\n2,no\n", None)


def test_a_good_check_does_not_accept_measurements_that_have_no_limits(judged):
    assert judged(PIECES.format("Visual", "OK", "OK", "OK"), None).verdict == "no-spec"


def test_a_check_keeps_its_name_beside_the_one_named_characteristic(judged, write):
    lot = judged("Value,Visual\n10.0,OK\n10.01,NG\n", characteristic="Bore")
    assert ([one.name for one in lot.characteristics], codes(lot)) == (["Bore", "Visual"], ["failed-check"])
    assert [one.verdict for one in check("lot.csv", "10 ±0.05").lots[0].characteristics] == ["accept", "no-spec"]


def test_leaving_a_column_out_hides_no_failure(judged):
    assert codes(judged(PIECES.format("Visual", "OK", "NG", "OK"), ignore=("Visual",))) == ["file-fails"]
    assert codes(judged(PIECES.format("Status", "OK", "NG", "OK"), columns={"status": ""})) == ["failed-check"]
    assert codes(judged("Piece,Bore,Depth\nUSL,10.05,4.1\n1,10.0,4.2\n", ignore=("Depth",))) == ["file-fails"]
    assert codes(judged(PIECES.format("Burrs", "no", "yes", "no"), ignore=("Burrs",))) == ["unclear-words"]
    assert codes(judged(PIECES.format("Visual", "OK", "NG", "OK"), columns={"operator": "Visual"})) == ["file-fails"]
    left_out = judged("Piece,Bore,Angle\nUSL,10.05,45°30'\n1,10.01,45°10'\n", ignore=("Angle",))
    assert (left_out.verdict, left_out.not_judged) == ("accept", ("Angle",))


def test_a_hold_belongs_to_the_lot_on_its_line(write):
    file = write("Lot,Bore,Visual\nA,10.0,OK\nB,10.0,dent\nC,10.0,OK\n")
    report = check(file, specs=SPECS, options=ReadOptions(part="P"))
    assert [lot.verdict for lot in report.lots] == ["accept", "undecided", "accept"]


def test_a_column_with_limits_and_no_readings_was_not_measured(judged):
    lot = judged("Piece,Bore,Depth\nLSL,9.95,3.9\nUSL,10.05,4.1\n1,10.01,\n2,10.0,\n", None)
    assert [(one.n, one.verdict) for one in lot.characteristics] == [(2, "accept"), (0, "undecided")]


@pytest.mark.parametrize(
    ("content", "callout", "n", "extremes", "verdict"),
    [
        (
            "Feature,Nominal,Tol,Min,Max,Value\nBore,10,0.05,10.02,10.06,10.04\n",
            "10 ±0.05",
            1,
            (10.02, 10.06),
            "reject",
        ),
        ("Feature,Nominal,Tol,Min,Max\nBore,10,0.05,9.94,10.02\n", "10 ±0.05", 1, (9.94, 10.02), "reject"),
        ("Feature,Nominal,Tol,Min,Max\nBore,10,0.05,9.96,10.02\n", "10 ±0.05", 1, (9.96, 10.02), "accept"),
        ("Feature,Min,Max,Value\nBore,9.9,10.1,10.08\n", "9.9..10.1", 1, (10.08, 10.08), "accept"),
        ("Feature,LSL,USL,Value,Measured max\nBore,9.9,10.1,10.0,10.2\n", "9.9..10.1", 1, (10, 10.2), "reject"),
        ("Feature,Tol,Min,Max,Value\nBore,,9.9,10.1,10.2\nFlat,0.1,,,0.02\n", "9.9..10.1", 1, (10.2, 10.2), "reject"),
    ],
)
def test_min_and_max_are_limits_only_where_nothing_else_is(judged, content, callout, n, extremes, verdict):
    bore = judged(content, None).characteristics[0]
    assert (bore.callout, bore.n, (bore.minimum, bore.maximum), bore.verdict) == (callout, n, extremes, verdict)


def test_a_sign_off_is_no_data_and_the_title_dates_the_lot(judged):
    footer = "\nInspected by:,QA 2,,,Approved by:,QA 1,\nDate:,05 Nov 2026,,,Signature:,,\n"
    lot = judged("Lot:,77,Date:,03 Nov 2026\n" + REPORT + footer, None)
    assert (lot.verdict, lot.measured_at, len(lot.characteristics)) == ("accept", "2026-11-03T00:00:00", 1)
    assert judged("Date: 03/11/2026\n" + REPORT, None).measured_at is None


@pytest.mark.parametrize(
    ("name", "given", "taken"),
    [
        ("Runout", "0..0.05 <ST> Ppk>=1.33", "<=0.05 <ST> Ppk>=1.33"),
        ("Ebenheit A", "0 +0.05/0", "<=0.05"),
        ("Flatness", "0..0.05 <ST> I<=0.02", "<=0.05 <ST> T=0 / I<=0.02"),
        ("Gap", "0..0.05", "0..0.05"),
    ],
)
def test_a_runout_from_a_file_is_one_sided(judged, name, given, taken):
    lot = judged(f"Characteristic,Specification,1,2,3,4\n{name},{given},0.001,0.000,0.002,0.001\n", None)
    assert (lot.characteristics[0].callout, lot.verdict) == (taken, "accept")


# Good files of each layout. Each {} is a reading of 10 ±0.05, and each [] a result.
LAYOUTS = [
    "Lot,Characteristic,LSL,USL,Value,Status\n" + "A,Bore,9.95,10.05,{},[]\n" * 4 + "A,Visual,,,[],[]\n" * 2,
    "Piece,Bore,Visual,Slot,Result\nLSL,9.95,,9.95,\nUSL,10.05,,10.05,\n1,{},[],{},[]\n2,{},[],{},[]\n3,{},[],{},[]\n",
    "Lot,LSL,USL,x1,x2,x3,Visual\nA,9.95,10.05,{},{},{},[]\nA,9.95,10.05,{},{},{},[]\n",
    "Feature,Nominal,Tol,1,2,3,Result\nBore,10,0.05,{},{},{},[]\nSlot,10,0.05,{},{},{},[]\nThread,,,[],[],[],[]\n"
    "Inspected by:,QA,Result:,[]\n",
]
FAILURES = ["NG", "FAIL", "n.i.O.", "no go", "不合格", "✗", "Rejected", "NOK burr"]
# In place of a reading, any of these is a failure too.
BAD_READINGS = ["10.2", "9.8", "0", "10.2*", "#DIV/0!", ">10.05", "10,2 NG", "cracked"]


@pytest.mark.parametrize("layout", LAYOUTS, ids=["long", "row-per-piece", "row-per-lot", "report"])
@pytest.mark.parametrize("ours", [False, True], ids=["its limits", "our limits"])
def test_a_failure_in_any_cell_is_never_accepted(write, layout, ours):
    specs = {("P", "" if "x1" in layout else "Bore"): SPECS["P", "Bore"]} if ours else None
    cells = [at for at in range(len(layout)) if layout[at : at + 2] in ("{}", "[]")]

    def verdict(content):
        file = write(content.replace("{}", "10.01").replace("[]", "OK"))
        try:
            return check(file, specs=specs, options=ReadOptions(part="P")).verdict
        except InputError:
            return "refused"

    @settings(max_examples=40)
    @given(st.sampled_from(cells), st.data())
    def planted(at, data):
        failure = data.draw(st.sampled_from(FAILURES + BAD_READINGS if layout[at] == "{" else FAILURES))
        assert verdict(f'{layout[:at]}"{failure}"{layout[at + 2 :]}') != "accept"

    assert verdict(layout) == "accept"
    planted()
