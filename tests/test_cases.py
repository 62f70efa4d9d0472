"""The reference cases of lots that must not be accepted, and their good twins."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from spcaccept import Database
from spcaccept.cli import cli

CASES = Path(__file__).resolve().parents[2] / "shared/cases"
EXPECTED = {
    f"{folder}/{name}": case
    for folder in ("holds", "gauges")
    if (CASES / folder).is_dir()
    for name, case in json.loads((CASES / folder / "expected.json").read_text(encoding="utf-8")).items()
}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_case_gets_an_allowed_verdict(name, tmp_path, monkeypatch):
    case, path, db = EXPECTED[name], CASES / name, str(tmp_path / "plant.db")
    monkeypatch.chdir(path.parent)
    if first := case.get("adopt_first"):
        Database(db).import_data(first, adopt_specs=True)
    command = ["import", "--db", db] if first else ["check"]
    result = CliRunner().invoke(
        cli, [*command, path.name, "--lot", "A", "--json", *case["args"]], catch_exceptions=False
    )
    if result.exit_code == 2:
        assert "refused" in case["verdicts"], result.stderr
        return
    (lot,) = json.loads(result.stdout)["lots"]
    assert lot["verdict"] in case["verdicts"]
    if "good" in name:
        assert lot["holds"] == []
    if "times" in case:
        Database(db).import_data(path.name)
        assert Database(db).readings()["measured_at"].tolist() == case["times"]
