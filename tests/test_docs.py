import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.helpers import lot
from tests.reference import reference


@pytest.fixture
def read(root):
    shutil.copytree(root / "sample_data", "sample_data")
    return lambda name: (root / name).read_text(encoding="utf-8")


def examples_in(page):
    blocks = "".join(re.findall(r"```(?:sh|text)\n(.*?)```", page, re.S))
    return [tuple(shlex.split(line, True)) for line in re.findall(r"(?m)^ *spcaccept (.*)", blocks)]


def ends_by_itself(example):
    """The other examples run until they are stopped, and have tests of their own."""
    return example[0] not in ("watch", "demo", "dashboard") or "--once" in example or "--no-dashboard" in example


def test_the_readme_and_then_the_walk_print_what_they_show(read, run, monkeypatch):
    for page in map(read, ["README.md", "docs/how-to/walk.md", "docs/how-to/resolve-a-hold.md"]):
        for name, value in re.findall(r"(?m)^export (\w+)=(\S+)", page):
            monkeypatch.setenv(name, value)
        sessions = "".join(re.findall(r"```console\n(.*?)```", page, re.S)).split("$ spcaccept ")[1:]
        assert len(sessions) >= 4
        for session in sessions:
            command, *shown = session.splitlines()
            printed = run(*shlex.split(command)).stdout
            assert all(line in printed for line in shown), printed


def test_the_examples_of_the_manual_and_the_help_work_on_the_demo(root, read, run):
    run("demo", "--no-dashboard", "--db", "demo.db")
    names = ("--part", "SHAFT-10", "--characteristic", "diameter", "--supplier", "Birch Turning")
    run("import", "sample_data/lot.csv", *names, "--db", "demo.db")
    for name in ("lot.csv", "specifications.csv"):
        shutil.copy(f"sample_data/{name}", name)
    for name in ("march", "april"):
        lot(Heat=name).drop(columns=["lot", "part"]).to_excel(f"{name}.xlsx", index=False)
    Path("gauge-drop").mkdir()
    pages = "".join(read(page) for page in sorted(root.glob("docs/**/*.md")))
    examples = dict.fromkeys(examples_in(pages))
    assert len(examples) > 40
    for example in filter(ends_by_itself, examples):
        Path("copy.db").unlink(missing_ok=True)
        if "--mapping" not in example:
            shutil.copy("demo.db", "spcaccept.db")
        run(*example)


def test_the_steps_of_each_guide_work_in_their_order(root, read, run):
    run("demo", "--no-dashboard", "--db", "demo.db")
    Path("gauge-drop").mkdir()
    lot().to_csv("gauge-drop/lot.csv", index=False)
    guides = sorted(root.glob("docs/how-to/*.md"))
    assert len(guides) > 10
    for guide in guides:
        shutil.copy("demo.db", "spcaccept.db")
        for example in filter(ends_by_itself, examples_in(read(guide))):
            run(*example)


def test_the_readme_lists_every_page(root, read):
    listed = set(re.findall(r"(?m)^\| \[.*?\]\((.*?)\)", read("README.md")))
    assert listed == {page.relative_to(root).as_posix() for page in root.glob("docs/**/*.md")}


def test_the_reference_is_the_help(read):
    assert read("docs/reference.md") == reference(), "run: make docs"


def test_every_link_leads_somewhere(root, read):
    for page in (root / "README.md", *root.glob("docs/**/*.md")):
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", read(page)):
            target = page.parent / file if file else page
            assert target.is_file(), (page, file)
            headings = re.findall(r"(?m)^#+ (.*)", read(target)) if anchor else [""]
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings], (page, anchor)


def test_the_python_examples_are_true(root):
    failed, tried = doctest.testfile(str(root / "docs/python.md"), module_relative=False, encoding="utf-8")
    assert (failed, tried > 10) == (0, True)
