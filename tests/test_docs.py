import doctest
import re
import shlex
import shutil


def test_the_readmes_commands_print_what_it_shows(root, run, tmp_path):
    shutil.copytree(root / "sample_data", tmp_path / "sample_data")
    blocks = "".join(re.findall(r"```console\n(.*?)```", (root / "README.md").read_text(encoding="utf-8"), re.S))
    sessions = blocks.split("$ spcaccept ")[1:]
    assert len(sessions) >= 4
    for session in sessions:
        command, *shown = session.splitlines()
        printed = run(*shlex.split(command)).stdout
        assert all(line in printed for line in shown), printed


def test_the_python_examples_are_true(root):
    failed, tried = doctest.testfile(str(root / "docs/python.md"), module_relative=False, encoding="utf-8")
    assert (failed, tried > 10) == (0, True)
