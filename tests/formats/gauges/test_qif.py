import pytest

from spcaccept import InputError, check
from tests.formats.samples import qif, tolerance
from tests.helpers import cells, limits

ONE = [["<Value>10.01</Value>"]]
UNITS = """<FileUnits><PrimaryUnits><AngularUnit><UnitName>degree</UnitName></AngularUnit>
<LinearUnit><UnitName>meter</UnitName></LinearUnit>
<PMILinearUnit><UnitName>Millimetres!</UnitName><UnitConversion><Factor>0.001</Factor></UnitConversion></PMILinearUnit>
</PrimaryUnits><OtherUnits><LinearUnit><UnitName>Zoll.</UnitName><UnitConversion><Factor>0.0254</Factor>
</UnitConversion></LinearUnit></OtherUnits></FileUnits>"""


@pytest.mark.parametrize("version", [3, 2])
def test_pieces_bring_their_serial_and_lot(read, version):
    content = qif([["<Value> 10.010000000000000 </Value>"], ["<Value>1.002e1</Value>"]], tolerance(-0.1, 0.1))
    if version == 2:
        for new, old in (("CharacteristicMeasurement", "CharacteristicActual"), ("Results>", "MeasurementsResults>")):
            content = content.replace(f"<{new}", f"<{old}").replace(f"</{new}", f"</{old}")
        content = content.replace("DiameterCharacteristicMeasurement", "DiameterCharacteristicActual")
    assert cells(read(content, "x.xml"), "part", "lot", "serial", "characteristic", "unit", "value") == [
        ("HUB", "L7", "S0", "Bore", "", 10.01),
        ("HUB", "L7", "S1", "Bore", "", 10.02),
    ]


@pytest.mark.parametrize(
    ("type_", "definition", "callout"),
    [
        ("Diameter", tolerance(-0.1, 0.2), "10 +0.2/-0.1"),
        ("Diameter", tolerance(9.9, 10.2, "1"), "10 +0.2/-0.1"),
        (
            "Diameter",
            "<Tolerance><DefinitionId>8</DefinitionId><DefinedAsLimit>0</DefinedAsLimit></Tolerance>",
            "10 +0.4/-0.3",
        ),
        ("Diameter", "<Tolerance><MaxValue>11</MaxValue><DefinedAsLimit>true</DefinedAsLimit></Tolerance>", "<=11"),
        ("Diameter", "<NonTolerance>MEASURED</NonTolerance>", None),
        ("Flatness", "<ToleranceValue>0.05</ToleranceValue>", "<=0.05"),
        ("PointProfile", "<ToleranceValue>4</ToleranceValue>", "-2..2"),
        ("PointProfile", "<ToleranceValue>4</ToleranceValue><OuterDisposition>1</OuterDisposition>", "-3..1"),
        ("PointProfile", "<ToleranceValue>4</ToleranceValue><UnequallyDisposedZone>1</UnequallyDisposedZone>", "-1..3"),
    ],
)
def test_limits_follow_the_definition(read, type_, definition, callout):
    assert limits(read(qif(ONE, definition, type_))).get("Bore") == callout


@pytest.mark.parametrize(("type_", "unit"), [("Diameter", "mm"), ("Angularity", "mm"), ("AngleBetween", "degree")])
def test_each_kind_of_characteristic_has_its_own_unit(read, type_, unit):
    assert cells(read(qif(ONE, tolerance(-1, 1), type_, UNITS)), "unit") == [(unit,)]


def test_a_unit_on_one_number_is_converted(read):
    pieces = [*ONE, ['<Value linearUnit="Zoll.">0.4</Value>']]
    assert cells(read(qif(pieces, tolerance(-1, 1), units=UNITS)), "value", "unit") == [(10.01, "mm"), (10.16, "mm")]
    with pytest.raises(InputError, match=r"id 110: .* no stated unit"):
        read(qif(pieces, tolerance(-1, 1)))


def test_several_readings_on_a_piece_are_not_more_pieces(read):
    delivery = read(qif([["<Value>1</Value>", "<Value>2</Value>"]] * 2, tolerance(-1, 1)))
    assert cells(delivery, "characteristic", "value") == [("Bore (#1)", 1), ("Bore (#2)", 2)] * 2


def test_what_the_file_fails_is_never_passed_in_silence(write):
    def status(name, value=""):
        return [f"<Status><CharacteristicStatusEnum>{name}</CharacteristicStatusEnum></Status>{value}"]

    pieces = [
        status("FAIL", ONE[0][0]),
        status("FAIL"),
        status("SYSERROR", "<Value>0</Value>"),
        status("PASS", ONE[0][0]),
    ]
    failed = "<InspectionStatus><InspectionStatusEnum>FAIL</InspectionStatusEnum></InspectionStatus>"
    (lot,) = check(write(qif(pieces, tolerance(-1, 1), extra=failed))).lots
    assert [(c.name, c.n, c.out_of_limits) for c in lot.characteristics] == [("Bore", 2, 0), ("Bore (gauge)", 1, 1)]
    assert [(hold.code, hold.where) for hold in lot.holds] == [
        ("unreadable", "id 120"),
        ("file-fails", "id 100"),
        ("file-fails", "id 120, 130"),
    ]


def test_deviations_without_a_nominal_judge_nothing(write):
    with pytest.raises(InputError, match="deviations but no nominal"):
        check(write(qif(ONE, tolerance(-1, 1), target="")))


@pytest.mark.parametrize("encoding", ["Shift_JIS", "UTF-16", "UTF-8"])
def test_the_declared_encoding_is_used(read, encoding):
    content = qif(ONE, tolerance(-1, 1)).replace("UTF-8", encoding).replace("HUB", "部品").encode(encoding)
    assert cells(read(content), "part") == [("部品",)]
