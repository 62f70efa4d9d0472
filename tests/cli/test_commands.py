import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from spcaccept.cli import terminal
from spcaccept.inspection import check
from spcaccept.store import bulk
from tests.helpers import CALLOUT, dump, lot
from tests.postgres import PASSWORD, free_port

STATISTICS = ["offset", "sigma", "inertia", "weighted_inertia", "cpi", "pp", "ppk", "cp", "cpk", "cpm"]


@pytest.mark.parametrize(
    ("table", "callout", "code"),
    [
        (lot(), CALLOUT, 0),
        (pd.concat([lot(), lot(3, s=0.006, lot="B")]), CALLOUT, 3),
        (pd.concat([lot(3, s=0.006), lot(mean=10.012, lot="B")]), CALLOUT, 1),
        (lot(), "10", 3),
    ],
)
def test_check_exits_by_its_worst_lot_and_writes_no_database(run, write, table, callout, code):
    run("check", write(table), "--spec", callout, code=code)
    assert not Path("spcaccept.db").exists()


def test_the_json_has_the_published_keys(run, write):
    document = run("check", write(lot(mean=10.001, unit="mm")), "--spec", CALLOUT, "--json")
    (found,) = document["lots"]
    (result,) = found["characteristics"]
    assert document["warnings"] == []
    assert (
        found.items() >= {"part": "P", "lot": "L1", "supplier": None, "verdict": "accept", "disposition": None}.items()
    )
    expected = {"name": "bore", "callout": CALLOUT, "unit": "mm", "target": 10.0, "lower": 9.979, "upper": 10.021}
    assert result.items() >= {**expected, "n": 30, "out_of_limits": 0, "verdict": "accept", "flags": []}.items()
    assert list(result["statistics"]) == STATISTICS
    assert result["statistics"]["weighted_inertia"] is None
    assert result["clauses"] == [
        {"clause": "I<=0.0071", "limit": 0.0071, **result["statistics"]["inertia"], "verdict": "accept"}
    ]


def test_the_piston_rings_are_forty_lots(run, shared):
    file = shared / "public/reference/pistonrings.txt"
    mapping = ("--column", "value=diameter", "--column", "lot=sample")
    lots = run("check", file, *mapping, "--spec", "74 ±0.05 <ST> I<=0.0167", "--json", code=1)["lots"]
    means = pd.read_csv(file, sep=r"\s+").groupby("sample")["diameter"].mean()
    assert [each["lot"] for each in lots] == [str(sample) for sample in range(1, 41)]
    assert [each["characteristics"][0]["mean"] for each in lots] == pytest.approx(means.tolist(), abs=1e-12)


def test_csv_has_a_row_per_characteristic_and_no_formula(run, write):
    table = pd.concat([lot(mean=9.999, lot="=1+1"), lot(lot="007")])
    rows = list(csv.DictReader(io.StringIO(run("check", write(table), "--spec", CALLOUT, "--csv").stdout)))
    assert [(row["lot"], row["verdict"]) for row in rows] == [("'=1+1", "accept"), ("007", "accept")]
    assert float(rows[0]["offset"]) == pytest.approx(-0.001, abs=1e-5)


def test_names_are_not_read_as_terminal_markup(run, write):
    name = "[red]x[/] :smile:"
    assert name in run("check", write(lot(lot=name)), "--spec", CALLOUT).stdout
    assert name in run("check", write(pd.concat([lot(lot=name), lot()])), "--spec", CALLOUT).stdout


def test_from_a_file_to_a_stored_verdict(run, write, url, monkeypatch):
    monkeypatch.setenv("SPCACCEPT_DB", url)
    assert "no-spec" in run("import", write(lot(mean=10.012)), "--open", "--by", "Ana").stdout
    assert "pieces to accept" in run("spec", "set", "P", "bore", CALLOUT, "--unit", "mm").stdout
    assert "L1 (open)" in run("lots").stdout
    assert "REJECT" in run("close", "L1").stdout
    assert run("lots", "--verdict", "accept", "--json")["lots"] == []
    (shown,) = run("show", "L1", "--json")["lots"]
    assert [(past["event"], past["verdict"]) for past in shown["history"]] == [
        ("import", "no-spec"),
        ("judge", "undecided"),
        ("close", "reject"),
    ]
    assert (shown["history"][0]["by"], shown["history"][0]["file"]) == ("Ana", "lot.csv")
    assert "mean 0.012 above target" in run("show", "L1").stdout
    run("spec", "set", "P", "depth", "-5 ±0.1")
    assert [spec["callout"] for spec in run("spec", "list", "--json")["specifications"]] == [CALLOUT, "-5 ±0.1"]
    assert "-5 ±0.1" in run("spec", "list", "--history").stdout


@pytest.mark.parametrize(
    ("arguments", "content", "words"),
    [
        (("spec", "set", "P", "bore", "10 ±0.021 <ST> J<=1"), "", ["column 16", "unknown statistic", "use I"]),
        (("spec", "set", "P", "bore", CALLOUT, "--confidence", "95"), "", ["such as 0.95"]),
        (("spec", "add", "bad.csv"), "part,callout\nP,1..2\n", ["bad.csv", "'characteristic'"]),
        (
            ("import", "good.csv", "bad.csv"),
            "part,characteristic,value\nP,c,1\nP,c,1O.02\n",
            ["line 3", "1O.02", "Correct"],
        ),
        (("import", "good.csv", "bad.csv"), "", ["bad.csv", "empty", "Export it again"]),
        (("import", "bad.csv"), "lot,value\n", ["bad.csv", "no readings"]),
        (("import", "bad.csv"), "lot,value\nA,1\n", ["--part"]),
        (("import", "absent.csv"), "", ["absent.csv", "Check the name"]),
        (("import", "good.csv", "--open", "--whole-lot"), "", ["--open or --whole-lot"]),
        (("import", "good.csv", "--column", "value"), "", ["value=diameter"]),
        (("show", "L9"), "", ["no lot 'L9'", "spcaccept lots"]),
        (("close", "L9"), "", ["no lot 'L9'"]),
        (("dashboard", "--host", "0.0.0.0"), "", ["--read-only"]),
    ],
)
def test_bad_input_exits_2_with_the_place_and_the_remedy_and_stores_nothing(run, write, arguments, content, words):
    write(lot(), "good.csv")
    write(content, "bad.csv")
    result = run(*arguments, code=2)
    assert all(word in result.stderr for word in words), result.stderr
    assert result.stdout == ""
    assert not Path("spcaccept.db").exists()


@pytest.mark.parametrize("command", [("lots",), ("import", "lot.csv"), ("dashboard",), ("demo", "--no-dashboard")])
@pytest.mark.parametrize(
    ("where", "words"),
    [
        ("postgresql://me:s3cret@127.0.0.1:{port}/plant", "Check that the server is running"),
        ("postgres://me@127.0.0.1:{port}/plant?password=s3cret", "127.0.0.1"),
        ("postgresql://me:x@s3cret@127.0.0.1:{port}/plant", "%40"),
        ("postgresql://me:s3cret/plant", "well-formed"),
        ("postgresql:/me:s3cret@127.0.0.1/plant", "well-formed"),
        ("host=127.0.0.1 password=s3cret", "well-formed"),
        ("mysql://me:s3cret@127.0.0.1/plant", "SQLite file or on Postgres"),
        ("no/such/folder.db", "folder does not exist"),
        (".", "Check that it is a file"),
    ],
)
def test_an_unreachable_database_exits_2_without_its_password(run, write, command, where, words):
    write(lot())
    result = run(*command, "--db", where.format(port=free_port()), code=2)
    assert words in result.stderr
    assert "s3cret" not in result.output


def test_a_password_is_never_printed_right_or_wrong(run, cluster):
    refused = run("lots", "--db", cluster.url("postgres", "s3cret"), code=2).output
    assert "authentication failed" in refused
    assert "s3cret" not in refused
    assert PASSWORD not in run("show", "L9", "--db", cluster.url("postgres"), code=2).output
    assert PASSWORD not in run("lots", cluster.url("postgres"), code=2).output


def test_a_crash_is_never_taken_for_a_rejected_lot(run, monkeypatch):
    monkeypatch.delenv("SPCACCEPT_DEBUG")
    monkeypatch.setattr(check, "read_data", lambda *_: 1 / 0)
    assert "ZeroDivisionError" in run("check", "lot.csv", code=2).stderr


def test_the_demo_has_every_verdict_and_is_safe_to_run_twice(run, url):
    lots = run("demo", "--no-dashboard", "--db", url, "--json")["lots"]
    assert {each["verdict"] for each in lots} == {"accept", "reject", "undecided"}
    assert any(result["out_of_limits"] for each in lots for result in each["characteristics"])
    assert {each["verdict"] for each in lots if each["part"] == "HOUSING-12"} == {"accept"}
    run("spec", "set", "PIN-4", "hardness", ">=600", "--db", url)
    before = dump(url)
    assert PASSWORD not in run("demo", "--no-dashboard", "--db", url).output
    assert dump(url) == before


def test_the_demo_keeps_out_of_the_users_database(run, monkeypatch, tmp_path):
    monkeypatch.setenv("SPCACCEPT_DB", "mine.db")
    run("demo", "--no-dashboard")
    assert [path.name for path in tmp_path.glob("*.db")] == ["spcaccept-demo.db"]


def test_a_dry_run_shows_what_was_understood(run, write):
    write("Charge;Stück;Bohrung;Tiefe\nA;1;10,01;5,1\n")
    printed = run("import", "lot.csv", "--part", "P", "--dry-run").stdout
    for words in ("would store 2 readings", "layout row-per-piece", "Characteristics: Bohrung, Tiefe", "lot = Charge"):
        assert words in printed
    assert not Path("spcaccept.db").exists()


def test_a_long_import_shows_progress_apart_from_its_json(run, write, monkeypatch):
    monkeypatch.setattr(terminal, "_PROGRESS_EVERY", 0)
    monkeypatch.setattr(bulk, "_CELLS_AT_ONCE", 80)
    assert "Storing readings: 20 of 30" in run("import", write(lot())).stderr
    assert run("import", write(lot(lot="L2")), "--json")["files"][0]["readings_stored"] == 30


def test_a_long_table_is_laid_out_as_a_short_one(run, write, monkeypatch):
    file = write(pd.concat([lot(lot="[b]批次"), lot(8, lot="a longer name", mean=10.01)]))
    by_rich = run("check", file, "--spec", CALLOUT, code=1).stdout
    monkeypatch.setattr(terminal, "_MOST_WRAPPED", 0)
    assert run("check", file, "--spec", CALLOUT, code=1).stdout == by_rich


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_an_accept_that_cannot_be_printed_does_not_exit_0(write):
    command = [sys.executable, "-m", "spcaccept", "check", write(lot()), "--spec", CALLOUT, "--csv"]
    with Path("/dev/full").open("w") as full:
        ended = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, env={**os.environ, "PYTHONUNBUFFERED": ""})
    assert (ended.returncode, ended.stderr.count(b"\n"), b"the disk is full" in ended.stderr) == (2, 1, True)
