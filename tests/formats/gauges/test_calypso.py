import pytest

from spcaccept import Database, InputError, ReadOptions, check
from tests.formats.samples import calypso, calypso_table, outcome
from tests.helpers import limits, said


@pytest.fixture
def pieces(write):
    def files(bores, first=1, **how):
        return [
            write(text, name) for i, bore in enumerate(bores, first) for name, text in calypso(i, bore, **how).items()
        ]

    return files


@pytest.mark.parametrize("which", [slice(None), slice(0, None, 2)], ids=["all files", "only _chr"])
def test_one_piece_files_make_one_lot(pieces, which):
    (lot,) = check(pieces([10.001, 10.001, 10.004], lot="L7")[which]).lots
    assert (lot.part, lot.lot, lot.measured_at) == ("Hub", "L7", "2026-04-03T13:01:00")
    assert [(c.name, c.n, c.callout, c.unit, c.resolution) for c in lot.characteristics] == [
        ("Bore", 3, "10 +0.02/-0.01", "mm", 0.001),
        ("Round", 3, "<=0.005", "mm", 0.001),
    ]


def test_pieces_without_a_lot_are_one_lot_judged_once_and_later_ones_do_not_join_unasked(pieces):
    db = Database()
    (lot,) = db.import_data(pieces([10.001, 10.002, 10.004]), adopt_specs=True).judged.lots
    assert (lot.lot, lot.verdict, lot.characteristics[0].n, lot.characteristics[0].looks) == ("Hub", "accept", 3, 1)
    with pytest.raises(InputError, match="--lot"):
        db.import_data(pieces([10.003], first=4))


def test_a_piece_without_its_header_is_warned_of(write):
    name, text = next(iter(calypso(1, 10).items()))
    assert "piece 1" in said(check(write(text, name)), "header-missing")


def test_a_table_that_is_cut_short_is_refused(write):
    name, text = next(iter(calypso(1, 10).items()))
    with pytest.raises(InputError, match="cut short"):
        check(write(text[: text.index("Hub\t1\tRound")], name))


@pytest.mark.parametrize(
    ("row", "callout", "warned"),
    [
        ("gdtPosPol2d|0.1|0.5|0|0.2|0", "0 +0.2/0", True),
        ("gdtPosPol2d|0.1|0.5|0|0|0", "<=0", True),
        ("xValue|0.1|0.5|-0.5|0|0", "0 ±0.5", False),
        ("xValue|0.1|0.5|-0.5||", "0 ±0.5", False),
        ("gdtPosPol2d.X|0.1|0.5|-0.5||", "0 ±0.5", False),
    ],
)
def test_the_limits_are_the_drawings(read, row, callout, warned):
    delivery = read(calypso_table(f"P|{row}"))
    assert (limits(delivery), bool(said(delivery, "bonus-tolerance"))) == ({"P": callout}, warned)


def test_one_pieces_bonus_is_not_anothers(write):
    db = Database()
    db.import_data(write(calypso_table("P|gdtPosPol2d|0.1|0.5|0|0.2|0"), "1_chr.txt"), adopt_specs=True)
    second = write(calypso_table("P|gdtPosPol2d|0.3|0.2|0|0.2|0", piece=2), "2_chr.txt")
    assert db.import_data(second, options=ReadOptions(lot="next")).judged.verdict == "reject"


def test_a_bonus_that_cannot_be_taken_out_gives_no_limits(write):
    with pytest.raises(InputError, match="may include this piece's bonus"):
        check(write(calypso_table("P|gdtPosPol2d|0.1|0.5|0||||1")))


@pytest.mark.parametrize(("exceed", "holds"), [("0.0000000", []), ("", []), ("-0.004", ["file-fails"])])
def test_an_excess_that_no_reading_explains_holds(write, exceed, holds):
    assert outcome(check(write(calypso_table(f"P|xValue|0.1|0.5|-0.5|||{exceed}"))))[2] == holds
