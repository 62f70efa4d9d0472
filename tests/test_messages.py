import ast
import dataclasses
import pickle
import re

from spcaccept import CalloutError, InputError, Notice
from spcaccept.messages import Command, Message, Option

REASON = Option("reason", "TEXT")


def fields(part):
    """A front end that has a field for each option, and no commands."""
    return f"[{part.name}]" if isinstance(part, Option) else None


def test_each_front_end_has_its_own_words():
    message = Message("It needs a reason. Add {reason}.", reason=REASON)
    assert str(message) == "It needs a reason. Add --reason TEXT."
    assert message.worded(fields) == "It needs a reason. Add [reason]."


def test_options_as_the_command_line_writes_them():
    assert str(Option("column", "HEADER", of="value")) == "--column value=HEADER"
    assert str(Option("column", of="measured_at")) == "--column measured_at="
    assert str(Option("decimal", value="point")) == "--decimal point"
    assert str(Option("unit", command="spec set")) == "spec set --unit"
    assert str(Command("show", "L7", Option("readings"))) == "spcaccept show L7 --readings"


def test_only_the_sentence_that_a_front_end_cannot_follow_is_left_out():
    inner = Message(
        "There is no {lot!r}. See: {lots}. Or add {reason}.", lot="a. b", lots=Command("lots"), reason=REASON
    )
    assert ("Sorry. " + inner + " Bye.").worded(fields) == "Sorry. There is no 'a. b'. Or add [reason]. Bye."


def test_users_text_is_never_a_template_or_an_option():
    name = "lot 7 --copy {reason} {0}.csv"
    for message in (Message("{name}: add {reason}.", name=name, reason=REASON), name + Message(": add {r}.", r=REASON)):
        assert message.worded(fields) == f"{name}: add [reason]."
    assert InputError(name).wording.worded(fields) == name


def test_errors_and_notices_are_still_text_to_a_program():
    message = Message("Add {reason}.", reason=REASON)
    error, notice = InputError(message, code="reason-required"), Notice("short", message)
    assert (str(error), error.args, InputError("text").code) == ("Add --reason TEXT.", (str(message),), "bad-input")
    assert dataclasses.asdict(notice) == {"code": "short", "message": "Add --reason TEXT."}
    assert notice == Notice("short", "Add --reason TEXT.")
    for original in (error, notice, CalloutError("1 ±", 3, "expected a number.")):
        copy = pickle.loads(pickle.dumps(original))
        assert (copy.code, copy.wording.worded(fields)) == (original.code, original.wording.worded(fields))


def nodes(root, *folders):
    """Each node of these folders' source, but for docstrings."""
    for path in (path for folder in folders for path in sorted(root.glob(f"{folder}/**/*.py"))):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        yield from ((path.relative_to(root), node) for node in ast.walk(tree) if node not in docstrings)


def test_only_the_command_line_spells_a_flag(root):
    spelt = [
        f"{path}:{node.lineno}"
        for path, node in nodes(root, "spcaccept", "dashboards")
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and "cli" not in path.parts
        if re.search(r"(?:^|[ (])--(?:[a-z]|$)|: spcaccept ", node.value)
        and path.name not in ("messages.py", "numbers.py")
    ]
    assert spelt == []


def test_every_error_has_its_own_code_and_no_template_is_made_of_users_text(root):
    calls = [(path, node) for path, node in nodes(root, "spcaccept", "dashboards") if isinstance(node, ast.Call)]
    errors = [(path, node) for path, node in calls if ast.unparse(node.func) in ("InputError", "StoreError")]
    assert len(errors) > 150
    assert [f"{path}:{node.lineno}" for path, node in errors if "code" not in (k.arg for k in node.keywords)] == []
    templates = [(path, node.args[0]) for path, node in calls if ast.unparse(node.func) == "Message"]
    assert [f"{path}:{node.lineno}" for path, node in templates if isinstance(node, ast.JoinedStr | ast.BinOp)] == []
