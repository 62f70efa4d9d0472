import gc
import json
import uuid
from pathlib import Path

import psycopg
import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, Phase, settings

from spcaccept import Database
from spcaccept.cli import cli
from tests.postgres import Cluster

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
    phases=set(Phase) - {Phase.explain},
)
settings.load_profile("seeded")
# As the command does.
gc.set_threshold(100_000)


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SPCACCEPT_DB", raising=False)
    # So that a crash is never mistaken for a refusal.
    monkeypatch.setenv("SPCACCEPT_DEBUG", "1")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def shared(root):
    """Reference material that may not be redistributed; its tests skip where it is absent."""
    folder = root.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the reference material in ../shared is absent")
    return folder


@pytest.fixture(scope="session")
def cluster():
    running = Cluster()
    yield running
    running.remove()


@pytest.fixture(params=["sqlite", "postgres"])
def url(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        return str(tmp_path / "plant.db")
    cluster, name = request.getfixturevalue("cluster"), f"test_{uuid.uuid4().hex}"
    with psycopg.connect(cluster.url("postgres"), autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return cluster.url(name)


@pytest.fixture
def db(url):
    return Database(url, by="Inspector")


@pytest.fixture
def write(tmp_path):
    """Write text, bytes or a DataFrame to a file and give its name."""

    def to_file(content, name="lot.csv"):
        if hasattr(content, "to_csv"):
            content = content.to_csv(index=False)
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return to_file


@pytest.fixture
def run():
    """Run the command line and check its exit code. With --json, give the document."""

    def invoke(*arguments, code=0):
        result = CliRunner().invoke(cli, [str(argument) for argument in arguments], catch_exceptions=False)
        assert result.exit_code == code, result.output
        return json.loads(result.stdout) if "--json" in arguments and code != 2 else result

    return invoke
