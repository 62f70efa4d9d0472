import csv
import hashlib
import io
import json
import re
import zipfile
from pathlib import Path

import pandas as pd
import pypdfium2
import pytest
from python_calamine import CalamineWorkbook

from spcaccept import Database, certificate
from spcaccept.reports.sheets import to_csv
from tests.helpers import CALLOUT, lot, lots_at

FORMULA, TAG, PATH = '=HYPERLINK("x")', '<img src="/none.png"/><b>&amp;', "../../etc/x"


def pages(content):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(content)]


def test_the_certificate_answers_the_auditor(run, write):
    db = Database(by="Zoë")
    db.set_spec("P", "bore", CALLOUT, unit="mm")
    table = lot(mean=10.01, supplier="Łódź 精密", serial=range(30), gauge="G-7", lot_size=500)
    db.import_data(write(table.assign(value=table["value"].mask(table.index == 4, 10.03))))
    db.amend("L1", 10.009, serial="9", reason="read again")
    db.dispose("L1", "sort", reason=TAG)
    db.dispose("L1", "concession", reason="line down " * 2000)
    db.set_spec("P", "bore", "10 ±1")
    run("report", "L1", "--out", "c.pdf")
    found = pages(Path("c.pdf").read_bytes())
    for words in (
        "REJECT",
        "Łódź [U+7CBE][U+5BC6]",
        CALLOUT,
        "Revision 1, rule guarded",
        "There is a later one",
        "passes at most 10% of the time",
        "Disposition: concession, by Zoë",
        f"superseded {TAG}",
        "read again",
        "10.03000 *",
        "(serial 4)",
        "Gauge: G-7",
        hashlib.sha256(Path("lot.csv").read_bytes()).hexdigest(),
        f"{table['value'].iloc[-1]:.5f}",
    ):
        assert words in " ".join(found)
    assert all(db.verify().head in page for page in found)
    assert f"Page {len(found)} of {len(found)}" in found[-1]


def test_every_kind_of_characteristic_has_a_certificate():
    db = Database()
    callouts = ["10 ±1", "10", "<=11 <ST> Ppk>=1", "10 <ST> σ<=1", "10 <ST> δ<=1", CALLOUT, CALLOUT, CALLOUT]
    for number, callout in enumerate(callouts):
        db.set_spec("P", f"c{number}", callout)
    tables = [lot(characteristic=f"c{number}") for number in range(5)]
    tables += [lot(characteristic="c5").head(1), lot(s=0, characteristic="c6"), lot(2100, characteristic="w" * 200)]
    db.import_data(pd.concat(tables))
    text = " ".join(pages(certificate(db.dossier("L1"))))
    assert (text.count("row by row"), "the first 2000 are listed" in text, "No readings." in text) == (8, True, True)


@pytest.fixture
def awkward(write):
    db = Database(by=FORMULA)
    table = lots_at([0, 0.01, 0], n=5, supplier="@S", serial=range(5), characteristic="<r><f>1</f></r>")
    names = dict(zip(("L1", "L2", "L3"), (FORMULA, PATH, "late"), strict=True))
    db.import_data(write(table.assign(lot=table["lot"].map(names), part="-1+1"), "=a b.csv"))
    db.import_data(lots_at(0, n=5, supplier="Other"))
    db.dispose(PATH, "scrap", reason="+SUM(A1)")
    db.void_reading(PATH, serial="1", reason="\t=1")
    return db


def test_the_pack_has_the_periods_lots_under_plain_names_and_a_true_manifest(run, awkward):
    run("report", "--from", "2026-01-01", "--to", "2026-01-08", "--supplier", "@S", "--out", "pack.zip")
    with zipfile.ZipFile("pack.zip") as pack:
        files = {name: pack.read(name) for name in pack.namelist()}
    manifest = json.loads(files.pop("manifest.json"))
    assert all(re.fullmatch(r"((certificates|sources)/)?\w[\w.-]*", name) and ".." not in name for name in files)
    assert {one["name"]: one["sha256"] for one in manifest["files"]} == {
        name: hashlib.sha256(b).hexdigest() for name, b in files.items()
    }
    assert [one["lot"] for one in manifest["files"] if "lot" in one] == [FORMULA, PATH]
    assert [content for name, content in files.items() if name.startswith("sources/")] == [
        Path("=a b.csv").read_bytes()
    ]
    assert (manifest["head"], manifest["verification"]["ok"]) == (awkward.verify().head, True)
    assert (b"late" in files["log.csv"], b"Other" in files["lots.csv"], b"'+SUM(A1)" in files["log.csv"]) == (
        False,
        False,
        True,
    )


def test_text_stays_text_in_csv_and_in_a_workbook(run, awkward):
    for table in ("readings", "lots", "dispositions", "corrections"):
        run("export", "--out", "x.csv", "--table", table)
        cells = pd.read_csv("x.csv").select_dtypes("str").stack().dropna()
        assert (len(cells) > 0, cells.str.match(r"[=+\-@\t]").any()) == (True, False)
    run("export", "--out", "x.xlsx")
    with zipfile.ZipFile("x.xlsx") as book:
        assert not any(re.search(rb"<f[ >]|<hyperlink", book.read(name)) for name in book.namelist())
    header, *rows = CalamineWorkbook.from_path("x.xlsx").get_sheet_by_name("Readings").to_python()
    assert (rows[0][:3], [row[header.index("value")] for row in rows]) == (
        ["-1+1", "@S", FORMULA],
        awkward.readings()["value"].tolist(),
    )


def test_an_exported_csv_is_judged_the_same(run):
    db = Database()
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(lots_at([0, 0.01, 0.0066]))
    run("export", "--out", "x.csv")
    assert [one["verdict"] for one in run("check", "x.csv", "--spec", CALLOUT, "--json", code=1)["lots"]] == [
        "accept",
        "reject",
        "undecided",
    ]


def test_a_source_comes_back_byte_for_byte_and_overwrites_nothing(run, db, url, write):
    content = "part;characteristic;lot;value\r\nP;Alésage;L1;10,01\r\n".encode("utf-16")
    db.import_data(write(content))
    db.import_data(write(lot()))
    run("audit", "source", "L1", "--out", "back", "--db", url)
    assert {path.read_bytes() for path in Path("back").iterdir()} == {content, Path("lot.csv").read_bytes()}
    next(Path("back").iterdir()).write_text("mine")
    assert "exists, and differs" in run("audit", "source", "L1", "--out", "back", "--db", url, code=2).stderr


def test_the_log_is_filtered_by_lot_part_person_and_day(run, db, url):
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(lots_at([0, 0]))
    db.import_data(lot(part="Q", lot="L9"))
    Database(url, by="Ana").dispose("L2", "accept")
    db.set_spec("P", "bore", "10 ±1")

    def events(*flags):
        return [one["event"] for one in run("audit", "log", *flags, "--db", url, "--json")["events"]]

    today = db.log()[0].at[:10]
    assert (events("--lot", "L1"), events("--lot", "L2"), events("--part", "P")) == ([1, 2], [1, 2, 4], [1, 2, 4, 5])
    assert (events("--by", "ana"), events("--to", "2001-01-01"), events("--from", today, "--last", 2)) == (
        [4],
        [],
        [4, 5],
    )
    assert "Disposition: accept" in run("audit", "log", "--db", url).stdout
    assert "not a date" in run("audit", "log", "--from", "31.1.2026", "--db", url, code=2).stderr


def test_a_csv_gives_every_float_back_exactly():
    values = [10.0, -0.1, 1e-7, 1e22, 0.1 + 0.2, 5e-324, 123456789012345680.0]
    lines = to_csv(pd.DataFrame({"x": [*values, float("nan")], "n": pd.array([1] * 7 + [None])}, range(5, 13))).split()
    assert ([float(line[:-2]) for line in lines[1:-1]], lines[1], lines[-1]) == (values, b"10.0,1", b",")


def test_a_csv_gives_every_text_back_and_none_as_a_formula():
    texts = ["a,b", 'say "x"', "two\nlines", "a\rb", " é ", "", "=1+1", "-5", "\tx"]
    written = to_csv(pd.DataFrame({"@text": texts, "n": -1}), marked=True).decode("utf-8-sig")
    expected = ["'@text", *texts[:6], "'=1+1", "'-5", "'\tx"]
    assert list(csv.reader(io.StringIO(written, newline=""))) == [
        [t, "-1" if i else "n"] for i, t in enumerate(expected)
    ]
