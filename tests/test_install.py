"""The package works away from the checkout. Its dependencies are borrowed from the running environment."""

import os
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.browser import chromium, serving


def call(*command, **how):
    return subprocess.run([*map(str, command)], check=True, stdout=subprocess.PIPE, text=True, **how).stdout


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_the_installed_demo_has_its_data_migrations_and_pages(root, tmp_path, way):
    source, target = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(root, source, ignore=shutil.ignore_patterns(".git", ".venv", ".*_cache", "*.db*"))
    if way == "wheel":
        # By way of the source distribution, so that it is proved complete too.
        call(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source)
        (package,) = tmp_path.glob("*.whl")
    else:
        for step in (["init", "-q"], ["add", "."], ["-c", "user.name=t", "-c", "user.email=t@t", "commit", "-qm", "t"]):
            call("git", *step, cwd=source)
        package = f"git+{source.as_uri()}"
    call(
        sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--no-index", "-t", target, package
    )
    shutil.rmtree(source)

    environment = {**os.environ, "PYTHONPATH": str(target)}
    where = "from spcaccept.resources import folder; print(*map(folder, ['dashboards', 'migrations', 'sample_data']))"
    assert call(sys.executable, "-c", where, env=environment).count(str(target)) == 3
    if way == "git":
        assert "accept" in call(sys.executable, "-m", "spcaccept", "demo", "--no-dashboard", env=environment)
        return
    with serving(sys.executable, "-m", "spcaccept", "demo", env=environment) as address, chromium() as page:
        page.goto(address)
        expect(page.locator(".tile").first).to_contain_text("PIN-4")
        expect(page.locator(".tile").first).to_have_css("border-top-color", "rgb(213, 94, 0)")
        page.get_by_role("link", name="Assemblies").click()
        expect(page.get_by_text("No other pairing")).to_be_visible()


def test_the_sample_data_is_what_its_script_writes(root, tmp_path):
    call(sys.executable, root / "sample_data/generate.py", tmp_path)
    written, kept = (
        {p.relative_to(f): p.read_bytes() for p in f.rglob("*.csv")} for f in (tmp_path, root / "sample_data")
    )
    assert written == kept
