"""Real files from gauges and their makers, against facts worked out apart from this code."""

import json

import pytest

from spcaccept import InputError, ReadOptions, check
from tests.helpers import said

ONE_LOT = ReadOptions(lot="all")


@pytest.fixture
def public(shared):
    expected = json.loads((shared / "public/EXPECTED.json").read_text(encoding="utf-8"))

    def read(name, *others):
        report = check([shared / "public" / each for each in (name, *others)], options=ONE_LOT)
        return expected[name], report, [result for lot in report.lots for result in lot.characteristics]

    return read


def agrees(results, first, **corrected):
    result = next(result for result in results if result.name == first["name"])
    sigma = result.statistics["sigma"]
    ours = {key: getattr(result, key) for key in ("n", "mean", "lower", "upper", "out_of_limits")}
    expected = first | {"out_of_limits": first["out_of_limits"] or 0} | corrected
    assert ours | {"sd": sigma and sigma.estimate} == pytest.approx({key: expected[key] for key in (*ours, "sd")})
    return result


@pytest.mark.parametrize(
    ("name", "warning", "corrected"),
    [
        ("aqdefreader_testmeasures.dfq", "doubtful-limits", {}),
        ("diribet_three_parts.dfq", None, {}),
        ("powerinspect_empb.DFD", None, {}),
        ("qdas_attr255.dfq", "missing-readings", {}),
        ("qdas_linearity_attr304.dfq", "excluded-readings", {}),
        # Its lower limit is a natural bound.
        ("qdas_position_groups.dfq", None, {"lower": None}),
        ("qdas_test_all.dfq", None, {}),
        ("qdasparser_pc.dfd", None, {}),
    ],
)
def test_aqdef(public, name, warning, corrected):
    facts, report, results = public(f"dfq/{name}")
    measured = facts["n_per_characteristic"][: len(results)]
    assert ([result.n for result in results], sum(measured)) == (measured, facts["valid_values"])
    assert [lot.part for lot in report.lots] == facts["part_numbers"]
    assert agrees(results, facts["first_characteristic"], **corrected).unit == facts["first_characteristic"]["unit"]
    assert warning is None or said(report, warning)


def test_counts_and_bare_verdicts_are_judged(public):
    facts, _, results = public("dfq/extracted_short_blocks.dfq")
    agrees(results, facts["first_characteristic"])
    assert [result.n for result in results] == [11, 11, 1100]
    assert public("dfq/qdas_attributive.dfq")[2][0].n == 20 * 100
    assert [(result.n, result.verdict) for result in public("qif/qif3_pass_fail_only.QIF")[2]] == [(1, "accept")]


def test_aqdef_batches_become_lots_and_dotted_dates_are_day_first(shared):
    lots = check(shared / "public/dfq/qdas_test_all.dfq").lots
    assert {lot.lot for lot in lots} == {"Charge Nummer1", "Charge Nummer2", "Charge Nummer3", "qdas_test_all"}
    assert lots[0].measured_at == "1992-05-07T13:43:08"


def test_aqdef_group_head_without_readings_is_no_characteristic(public):
    _, _, results = public("dfq/extracted_3d_decimal_comma.dfq")
    assert [(result.n, result.verdict) for result in results] == [(1, "accept")] * 3
    assert (results[0].name, results[0].mean, results[0].lower, results[0].upper) == ("X-Achse", 10.023, 9.8, 10.2)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("qif/Exploded_Plan.QIF", "only describes"),
        # The plan lies right beside it, where its URI points.
        ("qif/Exploded_Results1.QIF", "Exploded_Plan.QIF.*Give that file too"),
    ],
)
def test_files_without_readings_of_their_own_are_refused_with_the_cause(public, name, message):
    with pytest.raises(InputError, match=message):
        public(name)


def test_qif_results_find_their_plan_among_the_files_given(public):
    facts, _, results = public("qif/Exploded_Results1.QIF", "qif/Exploded_Plan.QIF")
    agrees(results, facts["first_characteristic"])
    assert [result.verdict for result in results] == ["reject"] * facts["valid_values"]


def test_qif_limits_written_as_deviations_are_taken_literally_and_warned_of(public):
    facts, report, results = public("qif/qif21_capability_30_parts.QIF")
    agrees(results, facts["first_characteristic"])
    assert "passes 29 readings" in said(report, "status-differs")
    assert "look like limits" in said(report, "doubtful-limits")


def test_qif_tells_the_holes_of_one_callout_apart(public):
    facts, report, results = public("qif/qif21_nist_cover_incoming_20_parts.QIF")
    assert agrees(results, facts["first_characteristic"]).unit == "mm"
    assert sorted(result.n for result in results) == [1] + [20] * 27
    assert len({result.name.partition(" (")[0] for result in results}) == facts["characteristics"]
    assert "passes 20 readings" in said(report, "status-differs")
    assert "negative tolerance" in said(report, "doubtful-limits")


def test_qif_point_profiles_lose_their_padding_and_then_agree_with_the_files_verdicts(public):
    facts, report, results = public("qif/qif3_results_sample.QIF")
    agrees(results, facts["first_characteristic"], n=1, mean=-0.020323885, sd=None)
    assert len(results) == facts["characteristics"]
    assert [result.verdict for result in results].count("reject") == 3
    assert (said(report, "status-differs"), bool(said(report, "excluded-readings"))) == ("", True)


def test_calypso(public):
    facts, report, results = public("cmm/calypso_gate_chr.txt")
    agrees(results, facts["first_characteristic"])
    assert (len(results), sum(result.out_of_limits for result in results)) == (32, facts["out_of_limits"])
    assert (report.lots[0].part, report.lots[0].measured_at) == (facts["plan"], "2023-01-12T13:23:41")
    assert said(report, "deviation-differs")


def test_a_wide_table_of_a_real_experiment(public):
    facts, _, results = public("tables/grinding.csv")
    agrees(results, facts["first_characteristic"])
