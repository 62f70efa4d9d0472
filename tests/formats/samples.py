"""Small files of each gauge format, written for these tests."""

AQDEF = (
    "K0100 2\nK1001 HUB\nK1072 Acme\nK2001/1 1\nK2002/1 Bore\nK2101/1 10\nK2112/1 -0.02\nK2113/1 0.03\nK2142/0 mm\n"
    "K2002/2 Flatness\nK2110/2 0\nK2120/2 2\nK2111/2 0,05\n"
)


def lines(text):
    """AQDEF's separators, from ones that can be seen."""
    return text.replace("~", "\x14").replace("|", "\x0f")


VALUES = lines("10.01~0~03.04.2026/10:05:00~~#L7|0.01\nK0014/0 S1\n1.002E+1|0,02~0\nK0014/0 S2\n")


def qif(pieces, definition, type_="Diameter", units="", target="<TargetValue>10</TargetValue>", extra=""):
    """`pieces` has, for each piece, the inside of each of its measurements."""
    results, components = "", ""
    for number, piece in enumerate(pieces):
        measurements = "".join(
            f'<{type_}CharacteristicMeasurement id="{100 + 10 * number + i}"><CharacteristicItemId>3'
            f"</CharacteristicItemId>{inside}</{type_}CharacteristicMeasurement>"
            for i, inside in enumerate(piece)
        )
        results += (
            f'<MeasurementResults id="{50 + number}"><MeasuredCharacteristics><CharacteristicMeasurements>'
            f"{measurements}</CharacteristicMeasurements></MeasuredCharacteristics>{extra}"
            f"<ActualComponentIds><Id>{70 + number}</Id></ActualComponentIds></MeasurementResults>"
        )
        components += (
            f'<ActualComponent id="{70 + number}"><SerialNumber> S{number} </SerialNumber>'
            "<Traceability><LotNumber>L7</LotNumber></Traceability></ActualComponent>"
        )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<QIFDocument xmlns="http://qifstandards.org/xsd/qif3" versionQIF="3.0.0">{units}
<Product><PartSet><Part id="9"><ModelNumber>HUB</ModelNumber></Part></PartSet></Product>
<Characteristics>
<DefaultToleranceDefinitions><LinearTolerance id="8"><MaxValue>0.4</MaxValue><MinValue>-0.3</MinValue>
</LinearTolerance></DefaultToleranceDefinitions>
<CharacteristicDefinitions><{type_}CharacteristicDefinition id="1">{definition}</{type_}CharacteristicDefinition>
</CharacteristicDefinitions>
<CharacteristicNominals><{type_}CharacteristicNominal id="2"><CharacteristicDefinitionId>1</CharacteristicDefinitionId>
{target}</{type_}CharacteristicNominal></CharacteristicNominals>
<CharacteristicItems><{type_}CharacteristicItem id="3"><Name>Bore</Name>
<CharacteristicNominalId>2</CharacteristicNominalId></{type_}CharacteristicItem></CharacteristicItems>
</Characteristics>
<Results><MeasurementResultsSet>{results}</MeasurementResultsSet>
<ActualComponentSets><ActualComponentSet>{components}</ActualComponentSet></ActualComponentSets></Results>
</QIFDocument>
"""


def tolerance(low, high, as_limit="false"):
    return (
        f"<Tolerance><MaxValue>{high}</MaxValue><MinValue>{low}</MinValue>"
        f"<DefinedAsLimit>{as_limit}</DefinedAsLimit></Tolerance>"
    )


def status(word):
    return f"<Status><CharacteristicStatusEnum>{word}</CharacteristicStatusEnum></Status>"


def tags(**contents):
    return "".join(f"<{name}>{content}</{name}>" for name, content in contents.items())


def outcome(report):
    """The one lot's verdict, each characteristic's pieces and those outside, and the codes of its holds."""
    (lot,) = report.lots
    counts = {each.name: (each.n, each.out_of_limits) for each in lot.characteristics}
    return lot.verdict, counts, [hold.code for hold in lot.holds]


def calypso_table(*rows, piece=1):
    """Each row has an id, a symbol, the actual, the upper and lower tolerance, the user's two, exceed and mmc."""
    header = "planid|partnb|nominal|id|idsymbol|actual|uppertol|lowertol|useruppertol|userlowertol|exceed|mmc|"
    return "\n".join([header, *(f"Hub|{piece}|0|{row}" for row in rows), "END\n"]).replace("|", "\t")


def calypso(piece, bore, lot=""):
    """One piece's two files, by name."""
    characteristics = (
        "planid|partnb|id|idsymbol|actual|nominal|uppertol|lowertol|natlowertolid|decimalplaces|comment|\n"
        f"Hub|{piece}|Bore|diameter|{bore:.7f}|10.0000000|0.0200000|-0.0100000|1|3\n"
        f"Hub|{piece}|Round|gdtRound|0.0020000|0.0000000|0.0050000|0.0000000|2|3\n"
        f"Hub|{piece}|Pos.X|gdtPosPol2d.X|4.0000000|4.0000000|||1|3\nEND\n"
    )
    header = f"planid|partnb|date|time|lengthunit|lotid|\nHub|{piece}|2026-4-3|1:{piece:02}:00 PM|MM|{lot}\nEND\n"
    return {
        f"Hub_{piece}_{kind}.txt": text.replace("|", "\t").replace("\n", "\r\n")
        for kind, text in (("chr", characteristics), ("hdr", header))
    }
