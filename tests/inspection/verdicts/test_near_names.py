import pytest

from spcaccept.inspection.verdicts.near_names import is_near


@pytest.mark.parametrize(
    "pair",
    [
        "Boer|Bore",
        "Bor|Bore",
        "B0re|Bore",
        "bore.|Bore",
        "d|D",
        "Lenght 2|Length 2",
        "Outer diamter|Outer diameter",
        "Bore (mm)|Bore",
        "Diameter outer|Outer diameter",
        "Bore_dia|Bore dia",
        "Bore max|Bore",
        "Alesage|Alésage",
        "Run out|Runout",
    ],
)
def test_slips_are_near(pair):
    assert is_near(*pair.split("|"))


@pytest.mark.parametrize(
    "pair",
    [
        "Hole 1|Hole 2",
        "Hole1|Hole12",
        "Bore 2|Bore",
        "Hole X|Hole Y",
        "PosX|PosY",
        "posx|posy",
        "XPosition|YPosition",
        "Datum A|Datum B",
        "Ra|Rz",
        "ID runout|OD runout",
        "Inner diameter|Outer diameter",
        "Height|Weight",
        "Bore depth|Bore",
        "Dia 1.5|Dia 15",
        "内径|外径",
        "Bore #2|Bore #1",
        "Width|Depth",
        "Min wall|Max wall",
    ],
)
def test_other_characteristics_are_not(pair):
    assert not is_near(*pair.split("|"))
