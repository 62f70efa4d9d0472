"""What a QIF file asks besides one Value within one tolerance. The statuses say PASS, so our reading decides."""

import pytest

from spcaccept import InputError, check
from tests.formats.samples import outcome, qif, status, tags, tolerance
from tests.helpers import cells, limits

PASS, FAIL = status("PASS"), status("FAIL")
ZONE, SIZE = tags(ToleranceValue=0.6), tolerance(-1, 1)
COMPOSITE = ZONE + tags(SecondCompositeSegmentPositionDefinition=tags(ToleranceValue=0.2))
PER_AREA = ZONE + tags(ToleranceZonePerUnitArea=tags(ToleranceValuePerUnit=0.1))
PER_LENGTH = tags(ToleranceZonePerUnitLength=tags(ToleranceValuePerUnit=0.1))
UNEQUAL = ZONE + tags(OuterDisposition=0.2)
WORDS = tags(PassValues=tags(StringValue="blue"), FailValues=tags(StringValue="red"))


def segment(inside):
    return tags(Value=0.3, SecondCompositeSegmentPositionMeasurement=inside)


def worst(low, high):
    return tags(Value=0.3, WorstNegativeDeviation=low, WorstPositiveDeviation=high)


@pytest.mark.parametrize(
    ("type_", "definition", "good", "bad", "name"),
    [
        ("Position", COMPOSITE, segment(tags(Value=0.2)), segment(tags(Value=0.21)), "Bore (segment 2)"),
        ("Position", COMPOSITE, segment(PASS), segment(FAIL), "Bore (segment 2 gauge)"),
        (
            "Flatness",
            PER_AREA,
            tags(Value=0.1, MaxFlatness=0.6),
            tags(Value=0.2, MaxFlatness=0.3),
            "Bore (per unit area)",
        ),
        ("Flatness", PER_AREA, tags(Value=0.1, MaxFlatness=0.6), tags(Value=0.1, MaxFlatness=0.7), "Bore"),
        ("Straightness", PER_LENGTH, tags(Value=0.1), tags(Value=0.11), "Bore"),
        ("SurfaceProfile", UNEQUAL, worst(-0.4, 0.2), worst(0, 0.21), "Bore (deviation)"),
        ("LineProfile", ZONE + tags(UnequallyDisposedZone=0.1), worst(-0.2, 0.4), worst(-0.21, 0), "Bore (deviation)"),
        ("SurfaceProfile", ZONE, worst(-0.3, 0.3), worst(0.1, 0.4), "Bore (deviation)"),
        ("SurfaceProfile", ZONE, tags(Value=-0.3), tags(Value=-0.4), "Bore (deviation)"),
        ("PointProfile", ZONE, worst(-0.3, 0.3), worst(-0.4, 0.3), "Bore"),
        (
            "SurfaceTexture",
            tags(RoughnessAverage=2),
            tags(RoughnessAverageValue=2),
            tags(RoughnessAverageValue=3),
            "Bore",
        ),
        ("Diameter", SIZE, tags(Value=10, MinValue=9, MaxValue=11), tags(Value=10, MinValue=8.9), "Bore"),
        ("Diameter", SIZE, tags(MinValue=9, MaxValue=11), tags(MaxValue=11.1), "Bore"),
        ("UserDefinedAttribute", "", tags(Value="Blue"), tags(Value="red"), "Bore"),
    ],
)
def test_each_requirement_is_judged(write, type_, definition, good, bad, name):
    def judged(*insides):
        target = WORDS + tags(TargetValue=10)
        return outcome(check(write(qif([[PASS + inside] for inside in insides], definition, type_, target=target))))

    assert judged(good, good)[::2] == ("accept", [])
    verdict, counts, holds = judged(good, bad)
    assert (verdict, {name: n for name, n in counts.items() if n[1]}, holds) == ("reject", {name: (2, 1)}, [])


@pytest.mark.parametrize(
    ("type_", "definition", "inside", "name"),
    [
        ("Thread", "", "", "Bore"),
        ("WeldFillet", "", "", "Bore"),
        ("UserDefinedAttribute", "", tags(Value="shiny"), "Bore"),
        ("Position", ZONE, "", "Bore (gauge)"),
        ("Diameter", tags(LimitsAndFitsSpecification="H7"), "", "Bore (gauge)"),
        ("SurfaceProfile", UNEQUAL, tags(Value=0.3), "Bore (zone)"),
        ("SurfaceProfileNonUniform", ZONE + tags(ToPointToleranceValue=1), tags(Value=0.8), "Bore (zone)"),
    ],
)
@pytest.mark.parametrize(("word", "failed"), [("PASS", 0), ("FAIL", 1), ("REWORK", 1)])
def test_a_status_without_a_number_is_a_check(write, type_, definition, inside, name, word, failed):
    verdict, counts, holds = outcome(check(write(qif([[PASS + inside], [status(word) + inside]], definition, type_))))
    assert (verdict, counts[name], holds) == ("reject" if failed else "accept", (2, failed), [])


def test_a_failed_gauge_holds_a_lot_whose_specification_knows_only_the_numbers(write):
    content = qif([[PASS + tags(Value=0.1)], [FAIL]], ZONE, "Position")
    assert outcome(check(write(content), "<=0.6"))[::2] == ("undecided", ["failed-check"])


@pytest.mark.parametrize(
    ("type_", "definition", "good", "doubtful", "code"),
    [
        ("Position", ZONE, tags(Value=0), status("SYSERROR") + tags(Value=0), "unreadable"),
        ("Position", ZONE, tags(Value=0), status("INDETERMINATE") + tags(Value=0.6), "unreadable"),
        ("Position", ZONE, tags(Value=0), tags(Status=tags(OtherCharacteristicStatus="dented")), "unknown-word"),
        ("Position", ZONE, tags(Value=0), PASS + tags(Value=0, NonConformanceDesignator="NCR-4"), "file-fails"),
        ("Position", ZONE, tags(Value=0), PASS + tags(Value=0, DatumsOk="false"), "file-fails"),
        ("Position", ZONE, tags(Value=0), PASS + segment(tags(Value=0.1)), "unreadable"),
        ("Position", COMPOSITE, segment(tags(Value=0)), PASS + tags(Value=0), "unreadable"),
        ("Flatness", PER_AREA, tags(Value=0, MaxFlatness=0), PASS + tags(Value=0), "unreadable"),
        ("SurfaceProfile", UNEQUAL, worst(0, 0), tags(Value=0.1), "unreadable"),
        ("UserDefinedAttribute", "", tags(Value="blue"), PASS + tags(Value="green"), "unknown-word"),
        ("Position", ZONE, tags(Value=0), status("NOT_ANALYZED"), None),
    ],
)
def test_what_cannot_be_judged_holds(write, type_, definition, good, doubtful, code):
    found = outcome(check(write(qif([[PASS + good], [doubtful]], definition, type_, target=WORDS))))
    assert found[::2] == (("undecided", [code]) if code else ("accept", []))


@pytest.mark.parametrize("serials", [True, False])
@pytest.mark.parametrize("before", ["<ActualComponentIds>", "<SerialNumber>", "<ActualComponentSets>"])
def test_a_failed_piece_or_result_holds(write, before, serials):
    failed = tags(**{"Status" if "Serial" in before else "InspectionStatus": tags(InspectionStatusEnum="FAIL")})
    content = qif([[PASS + tags(Value=10)]] * 2, SIZE).replace(before, failed + before, 1)
    content = content if serials else content.replace(" S0 ", "").replace(" S1 ", "")
    assert outcome(check(write(content)))[::2] == ("undecided", ["file-fails"])


@pytest.mark.parametrize(("word", "verdict", "failed"), [("PASS", "accept", 0), ("FAIL", "reject", 2)])
def test_a_file_of_verdicts_alone_is_judged(write, word, verdict, failed):
    content = qif([[], []], "", extra=tags(InspectionStatus=tags(InspectionStatusEnum=word)))
    assert outcome(check(write(content))) == (verdict, {"Inspection": (2, failed)}, [])


def test_a_toleranced_item_without_any_result_holds(write):
    content = qif([[]], SIZE, extra=tags(InspectionStatus=tags(InspectionStatusEnum="PASS")))
    assert outcome(check(write(content)))[::2] == ("undecided", ["unreadable"])


def test_a_fit_code_gives_no_limits(write):
    with pytest.raises(InputError, match="fit code and no numbers"):
        check(write(qif([[tags(Value=10)]], tags(LimitsAndFitsSpecification="H7"))))


def test_a_threads_numbers_are_kept_beside_its_check(read):
    delivery = read(qif([[PASS + tags(PitchDiameter=9.1)]], "", "Thread"))
    assert cells(delivery, "characteristic", "value") == [("Bore", 0), ("Bore (pitch diameter)", 9.1)]
    assert limits(delivery) == {"Bore": "pass"}
