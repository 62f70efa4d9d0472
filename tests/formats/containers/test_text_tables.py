import numpy as np
import pandas as pd
import pytest

from spcaccept import InputError, ReadOptions
from spcaccept.formats.containers import delimited
from spcaccept.formats.plant.specification_table import read_changes
from spcaccept.formats.readers import read_data


@pytest.mark.parametrize(
    "content",
    [
        "lot,value\nÉ7,10.012\nÉ7,-9.5\n",
        "lot value\n  É7   10.012\n\nÉ7\t-9.5",
        '"lot" "value"\n"É7" 10,012\n"É7" −9,5\n',
        "\ufeffLOT , Value\r\n É7 , 10.012 \r\nÉ7,-95e-1\r\n,\r\n",
        "lot,value,\rÉ7,10.012,\rE\u03017,-9.5,\r",
        'lot,value\nÉ7,"10,012"\nÉ7,"-9,5"\n',
        "Report, March\n\nN° de lot;Valeur\nÉ7;10,012\nÉ7;-9,5\n;\n".encode("cp1252"),
        "Charge\tMesswert\nÉ7\t10,012\nÉ7\t-9,5\n".encode("utf-16"),
        "lot|value\nÉ7|+10.012\nÉ7|-9.5\n".encode("utf-16-le"),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(read, content):
    assert read(content).readings[["lot", "value"]].to_numpy().tolist() == [["É7", 10.012], ["É7", -9.5]]


@pytest.mark.parametrize("content", ["10.01\n9.99\n", "10,01\n9,99\n", "value\n10,01\n9,99\n"])
def test_a_single_column_is_one_lot_named_after_its_file(read, content):
    assert read(content).readings[["lot", "value"]].to_numpy().tolist() == [["lot", 10.01], ["lot", 9.99]]


def test_identifiers_stay_text(read):
    assert read("lot,value\nNA,1\n1E5,1\n007,1\n7,1\n").readings["lot"].tolist() == ["NA", "1E5", "007", "7"]


def test_missing_readings_are_counted_and_never_zero(read):
    delivery = read("lot,value\nA,\nA,N/A\nA,1.5\nA,-\nA\n")
    assert delivery.readings["value"].dropna().tolist() == [1.5]
    assert "4 readings missing and left out (line 2, 3, 5, 6)" in delivery.notices[0].message


def test_options_override_columns_and_unused_columns_are_named(read):
    delivery = read("lot,diameter,value,Los Nr\nA,1,2,x\n", lot="B", columns={"value": "Diameter"})
    assert delivery.readings[["lot", "value"]].to_numpy().tolist() == [["B", 1]]
    assert "'value', 'Los Nr'" in delivery.notices[0].message


def test_a_supplier_written_once_holds_for_its_lot_only(read):
    assert read("lot,supplier,value\nA,X,1\nA,,2\nB,,3\n").readings["supplier"].tolist() == ["X", "X", ""]


@pytest.mark.parametrize(
    ("cells", "options", "values", "step"),
    [
        ("10.020 10", {}, [10.02, 10], 0.001),
        ("1.50E+1 2e2", {}, [15, 200], 0.1),
        ("1.234,5 999", {}, [1234.5, 999], 0.1),
        ("1,234.5 2,000", {}, [1234.5, 2000], 0.1),
        ("1,234 999", {"decimal": "point"}, [1234, 999], 1),
        ("1,234 999", {"decimal": "comma"}, [1.234, 999], 0.001),
        ("1'234.5 .5", {}, [1234.5, 0.5], 0.1),
    ],
)
def test_numbers_and_the_step_that_they_show(read, cells, options, values, step):
    readings = read("lot;value\n" + "".join(f"A;{cell}\n" for cell in cells.split()), **options).readings
    assert (readings["value"].tolist(), set(readings["resolution"])) == (values, {step})


@pytest.mark.parametrize(
    ("cells", "options", "first"),
    [
        (["2026-04-03", ""], {}, "2026-04-03T00:00:00"),
        (["2026-04-03T10:00:00.5+02:00", "2026-04-03 09:00"], {}, "2026-04-03T08:00:00"),
        (["03/04/2026", "25/04/2026"], {}, "2026-04-03T00:00:00"),
        (["4/3/26 1:05 PM", "4/25/26 1:05 PM"], {}, "2026-04-03T13:05:00"),
        (["3.4.2026/10:48:7"], {}, "2026-04-03T10:48:07"),
        (["03/04/2026"], {"date_order": "mdy"}, "2026-03-04T00:00:00"),
        (["3-Apr-2026"], {}, "2026-04-03T00:00:00"),
    ],
)
def test_dates_are_settled_by_the_whole_column(read, cells, options, first):
    content = "date;value\n" + "".join(f"{cell};1\n" for cell in cells)
    assert read(content, **options).readings["measured_at"][0] == first


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("lot,value\nA,1\n\nA,1O.02\n", "line 4: '1O.02' is not a number"),
        ('lot,note,value\nA,"two\nlines",1\nA,,x\n', "line 4: 'x' is not a number"),
        ("lot,value\nA,inf\n", "line 2: 'inf' is not a number"),
        ("lot,value\nA,1_0\n", "line 2: '1_0' is not a number"),
        ("lot,value\nA,#DIV/0!\n", "line 2: '#DIV/0!' is not a number"),
        ("lot,value\nA,1e999\n", "line 2: '1e999' is too large"),
        ("lot,value\nA,10,01\nA,10,02\n", "line 2: '01' stands beyond the last header"),
        ("lot value serial\nA 1 1\nA 2\n", "line 3: the row has fewer cells"),
        ("lot;value\nA;1.5\nA;1.6\nA;1,7\n", "line 4: '1,7' does not use the decimal mark"),
        ('lot,value\nA,"1,234"\n', "line 2: '1,234' could be a decimal or thousands"),
        ("lot;value\nA;998\nA;1.002\n", "line 3: '1.002' could be a decimal or thousands"),
        ('lot,value\nA,1\n"A,2\nA,3\n', "line 3: a quote is never closed"),
        ('lot,value\nA,1\n",2\n",3\n', "line 3: .* stray quote"),
        ("lot,value\n,1\nA,2\n", "line 2: the lot is empty"),
        ("lot,value,Value\nA,1,2\n", "line 1: 'value' and 'Value' could each be the value"),
        ("date,value\n03/04/2026,1\n", "line 2: .* --date-order"),
        ("date,value\n2026-02-30,1\n", "line 2: '2026-02-30' is not a date"),
        ("lot_size,value\n2.5,1\n", "line 2: the lot size"),
        (b"lot,value\nA,1\x002\n", "not text"),
    ],
)
def test_what_cannot_be_read_for_certain_is_refused_at_its_line(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("P,a,1..2,,\nP,a,1..3,,\n", "line 3: P a is specified twice"),
        ("P,a,1..2,lenient,\n", "line 2: The rule 'lenient'"),
        ("P,a,1..2,,2.5\n", "line 2: The sample size"),
        ("P,,1..2,,\n", "line 2: the part or the characteristic is empty"),
        ("P,a,,,\n", "line 2: Bad callout"),
        ("", "no specifications"),
    ],
)
def test_a_bad_specification_is_refused_at_its_line(write, tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        read_changes(tmp_path / write("part,characteristic,callout,rule,sample_size\n" + rows))


def test_a_guessed_code_page_is_said_aloud_and_can_be_overridden(read):
    content = "lot,value\nПартия,1\n".encode("cp1251")
    assert [notice.code for notice in read(content).notices] == ["encoding-assumed"]
    told = read(content, encoding="cp1251")
    assert (told.readings["lot"][0], told.notices) == ("Партия", ())


def test_the_quick_reader_and_the_general_one_give_the_same_cells(monkeypatch):
    random = np.random.default_rng(0)
    plain = ["1.5", " 007", "NA", "", " ", "é\u00a0", "#", "\\", "'a", "null", '"1,5"', '"a;b|\t"', '""', '"a" b']
    cells = [*plain * 8, '"', 'a"', '"a', ' "a,b"', '"a""b"', '="007"', '"a\nb"']
    files = [
        (
            "\n".join(mark.join(random.choice(cells, random.choice([3] * 19 + [0, 2, 4]))) for _ in range(4)) + last
        ).encode()
        for mark in ",;\t|"
        for last in [f"\na{mark}b{mark}1", f'\na{mark}b{mark}"1', f"\na{mark}b{mark}\n \n"] * 25
    ]

    def cells_of(content):
        try:
            found = delimited.read_delimited("x", content).cells
            return found.loc[:, (found != "").any()].to_dict("index")
        except InputError as error:
            return str(error)

    taken, read = [], delimited.read_even_rows
    monkeypatch.setattr(delimited, "read_even_rows", lambda *given: taken.append(read(*given)) or taken[-1])
    quick = list(map(cells_of, files))
    assert sum(table is not None for table in taken) > 20
    monkeypatch.setattr(delimited, "read_even_rows", lambda *_: None)
    assert quick == list(map(cells_of, files))


def test_every_reading_is_the_float_that_python_makes_of_it():
    random = np.random.default_rng(0)
    digits = ["".join(map(str, random.integers(0, 10, random.integers(1, 25)))) for _ in range(2000)]
    texts = [*(f"10.{each}" for each in digits), "+.5", "5.", "1e-9999", "9007199254740993.0", "-2.5E+03"]
    (delivery,) = read_data(pd.DataFrame({"value": texts}), ReadOptions())
    assert delivery.readings["value"].tolist() == list(map(float, texts))
