"""The command and the form are built from the schemes."""

import inspect

import click
import pytest
from click.testing import CliRunner
from streamlit.testing.v1 import AppTest

from spcaccept import InputError, plan_by_aql, plan_by_ratio, plan_for_lot
from spcaccept.cli import plans
from spcaccept.stats.schemes import SCHEMES, Field, Parameter, Scheme


@pytest.fixture
def _by_margin(monkeypatch):
    margin = Parameter("safety-margin", "Plan by a margin.", Field("Safety margin", example=0.5), required=True)
    scheme = Scheme("By a margin", (margin,), lambda safety_margin: plan_by_ratio(1 + safety_margin))
    monkeypatch.setitem(SCHEMES, "margin", scheme)


def form():
    return AppTest.from_string("from dashboards import plan_form; plan_form.show()", default_timeout=60).run()


@pytest.mark.parametrize(
    ("name", "function"), [("guarded", plan_for_lot), ("k-method", plan_by_aql), ("inertial", plan_by_ratio)]
)
def test_the_stated_defaults_are_those_that_the_plan_takes(name, function):
    arguments = inspect.signature(function).parameters
    for one in SCHEMES[name].parameters:
        if one.default is not None:
            assert one.default == (arguments[one.keyword].default or 0)


@pytest.mark.usefixtures("_by_margin")
def test_a_new_scheme_gets_its_options():
    def callback(**asked):
        plans.plan.callback(as_json=False, **asked)

    command = click.command()(plans._scheme_options(callback))
    assert f"Measure {plan_by_ratio(1.5).n} pieces" in CliRunner().invoke(command, ["--safety-margin", "0.5"]).output
    assert "or --ratio, or --safety-margin;" in CliRunner().invoke(command, []).output


@pytest.mark.usefixtures("_by_margin")
def test_a_new_scheme_gets_its_form():
    page = form().radio[0].set_value("By a margin").run()
    assert [field.label for field in page.number_input] == ["Safety margin"]
    assert page.text[0].value.startswith(f"Measure {plan_by_ratio(1.5).n} pieces")


def test_the_form_waits_for_what_the_scheme_requires():
    page = form()
    assert [field.label for field in page.number_input] == ["Mean", "Sigma", "Power"]
    assert page.markdown[0].value == "Give a callout, and the sigma that you expect."
    page.text_input[0].set_value("10 <ST> I<=0.0071")
    page.number_input[1].set_value(0.004).run()
    assert page.text[0].value.startswith(f"Measure {plan_for_lot('10 <ST> I<=0.0071', sigma=0.004).n} pieces")


def test_a_front_end_without_the_offset_still_asks_for_the_mean():
    with pytest.raises(InputError) as refusal:
        plan_for_lot("<=5 <ST> Ppk>=1", sigma=0.1)
    assert refusal.value.wording.worded(lambda option: {"mean": "“Mean”"}.get(option.name)) == "Give the lot's “Mean”."


def test_two_rejections_tighten_the_guarded_scheme():
    assert SCHEMES["guarded"].switching(["reject", "accept", "reject"])[0] == "tightened"
