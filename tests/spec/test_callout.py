from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcaccept.errors import CalloutError
from spcaccept.spec.callout import Callout, Limits, MaximalTerm, Term
from spcaccept.spec.parse import parse_callout


@pytest.mark.parametrize(
    ("text", "lower", "target", "upper"),
    [
        ("10 ±0.021", 9.979, 10, 10.021),
        ("24 +0.01/-0.05", 23.95, 23.98, 24.01),
        ("24 0/-0.05", 23.95, 23.975, 24),
        ("20 -0.02/-0.04", 19.96, 19.97, 19.98),
        ("20+0.04/+0.02", 20.02, 20.03, 20.04),
        ("9.98..10.02", 9.98, 10, 10.02),
        ("-2..-1", -2, -1.5, -1),
        ("-5 ±0.1", -5.1, -5, -4.9),
        ("0 ±1e-3", -0.001, 0, 0.001),
        ("<=0.05", None, None, 0.05),
        ("<=0", None, None, 0),
        (">=120", 120, None, None),
        ("10", None, 10, None),
        ("24 0/-0.05 <ST> T=23.98", 23.95, 23.98, 24),
        ("<=0.05 <ST> I<=0.02 / T=0", None, 0, 0.05),
        ("0.7 ±0.1", 0.6, 0.7, 0.8),
    ],
)
def test_limits_and_target_are_added_in_decimal(text, lower, target, upper):
    callout = parse_callout(text)
    assert (callout.lower, callout.target, callout.upper) == (lower, target, upper)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("Ø10 +/- 0,021 ⟨ST⟩ i ≤ 0,0071; CPI ≥ 1,33", "10 ±0.021 <ST> I<=0.0071 / Cpi>=1.33"),
        ("10±0.021(st)I<0.0071", "10 ±0.021 <ST> I<=0.0071"),
        ("24 +0,01 / −0,05", "24 +0.01/-0.05"),
        ("10 <ST> I(w,0.056)<=0.0032", "10 <ST> I(w=0.056)<=0.0032"),
        ("10 <ST> I( W ,0,056 ) < 0,0032", "10 <ST> I(w=0.056)<=0.0032"),
        ("10 <ST> offset<=0.012 / SIGMA<=0.0014", "10 <ST> δ<=0.012 / σ<=0.0014"),
        ("10 <ST> Delta<0.012;Σ<0.0014", "10 <ST> δ<=0.012 / σ<=0.0014"),
        ("10 <ST> |Δ|<0.012", "10 <ST> δ<=0.012"),
        ("10 <ST> sm(2,0,03,delta<0,00975,cpk=1,33)", "10 <ST> SM(2, 0.03, δ<=0.00975, Cpk=1.33)"),
        ("9,98..10,02 <ST> cpk>1,33 / pp>1.5", "9.98..10.02 <ST> Cpk>=1.33 / Pp>=1.5"),
        ("<0.05<ST>Ppk>1", "<=0.05 <ST> Ppk>=1"),
        ("\u00a0≥ 120\t", ">=120"),
        ("<ST> sigma<=.002", "<ST> σ<=0.002"),
    ],
)
def test_other_spellings_print_in_the_usual_form(text, printed):
    assert str(parse_callout(text)) == printed


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("^", "expected limits"),
        ("^10.02..9.98", "swapped"),
        ("24 ^-0.05/+0.01", "swapped"),
        ("10 ±^0", "greater than 0"),
        ("10 ±^-0.1", "greater than 0"),
        ("0..^.5", "two dots"),
        ("10.0^.1/0", "expected <ST>"),
        ("10 ±0.021 ^I<=0.0071", "<ST>"),
        ("10 <ST>^", "a clause"),
        ("10 <ST> I<=0.1 /^", "a clause"),
        ("10 <ST> ^Foo<=1", "unknown statistic 'Foo'"),
        ("10 <ST> I<=^0", "greater than 0"),
        ("10 <ST> I<=^nan", "expected the limit"),
        ("10 <ST> I<=^1e999", "out of range"),
        ("10 <ST> I^>=0.1", "<="),
        ("10 ±1 <ST> Ppk^<=1", ">="),
        ("10 <ST> I(w=^0)<=1", "weight"),
        ("10 <ST> I<=0.1 ^σ<=1", "between clauses"),
        ("<=0.05 <ST> ^I<=0.01", "needs a target"),
        (">=1 <ST> ^δ<=0.01", "needs a target"),
        (">=1 <ST> ^SM(2, 0.03, δ<=0.01)", "needs a target"),
        ("10 <ST> ^Ppk>=1", "needs a limit"),
        ("<=1 <ST> ^Pp>=1", "two limits"),
        ("10 ±1 <ST> ^Cpi>=1.33", "needs an inertia"),
        ("10 ±1 <ST> T=^0.5", "outside the limits"),
        ("10 ±1 <ST> T=10 / ^T=10.1", "twice"),
        ("10 <ST> SM(^2.5, 0.03, δ<=0.01)", "whole number"),
        ("10 <ST> SM(^0, 0.03, δ<=0.01)", "whole number"),
    ],
)
def test_a_bad_callout_is_refused_at_its_place(marked, words):
    with pytest.raises(CalloutError) as caught:
        parse_callout(marked.replace("^", ""))
    assert caught.value.position == marked.index("^")
    assert words in str(caught.value)


numbers = st.decimals(-1000, 1000, places=4)
sizes = st.decimals(Decimal("0.000001"), 50, places=6)


def term_on(statistic, limit, weight=None):
    return Term(statistic, limit, weight, limit_is_minimum=statistic not in ("I", "δ", "σ"))


@st.composite
def callouts(draw):
    low, high = sorted(draw(st.lists(numbers, min_size=2, max_size=2, unique=True)))
    nominal, half = draw(numbers), draw(sizes)
    forms = [(nominal, low, high), (nominal, -half, half), (None, low, high), (None, low), (None, None, high)]
    limits = Limits(*draw(st.sampled_from([*forms, (nominal,)])))
    target = draw(st.sampled_from([None, limits.lower, limits.upper]))
    names = ["σ"]
    if limits.low is not None or limits.high is not None:
        names += ["Ppk", "Cpk"]
    if limits.low is not None and limits.high is not None:
        names += ["Pp", "Cp"]
    term = st.builds(term_on, st.sampled_from(names), sizes)
    if target is not None or limits.middle is not None:
        term |= st.builds(term_on, st.just("I"), sizes, st.none() | sizes) | st.builds(term_on, st.just("δ"), sizes)
        term |= st.builds(MaximalTerm, st.integers(1, 30), sizes, sizes, st.none() | sizes)
    terms = draw(st.lists(term, max_size=3))
    if any(getattr(t, "statistic", "") == "I" for t in terms) and draw(st.booleans()):
        terms.append(term_on("Cpi", draw(sizes)))
    return Callout(limits, tuple(terms), target)


@settings(max_examples=300)
@given(callouts())
def test_a_callout_prints_to_text_that_parses_to_itself(callout):
    text = str(callout)
    assert parse_callout(text) == callout
    assert parse_callout(text.upper().replace("<=", " ≤ ").replace("-", "−")) == callout


@settings(max_examples=300)
@given(callouts(), st.integers(0, 80), st.integers(0, 3), st.text("0123.,/<>=()±+-eIσw ٣²İ", max_size=3))
def test_damaged_text_gives_a_callout_that_round_trips_or_a_placed_error(callout, at, cut, insert):
    text = str(callout)[:at] + insert + str(callout)[at + cut :]
    try:
        parsed = parse_callout(text)
    except CalloutError as error:
        position = error.position
    else:
        position = 0
        assert parse_callout(str(parsed)) == parsed
    assert 0 <= position <= len(text)
