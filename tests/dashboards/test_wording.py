import pytest

from dashboards.wording import worded
from spcaccept import Database, InputError, check, plan_by_ratio


def refusal(call, *arguments):
    with pytest.raises(InputError) as caught:
        call(*arguments)
    return caught.value


def test_a_page_names_its_own_fields_and_leaves_users_text_alone(write):
    error = refusal(check, write("date,value\n03/04/2026,1\n", "lot 7 --copy.csv"))
    cause = "lot 7 --copy.csv, line 2: '03/04/2026' could have the day or the month first."
    assert str(error) == f"{cause} Give --date-order dmy or --date-order mdy."
    assert worded(error, {"date-order": "Order"}) == f"{cause} Give “Order: dmy” or “Order: mdy”."
    assert worded(error, {}) == cause


def test_a_page_names_no_command():
    assert worded(refusal(Database().show, "L7"), {}) == f"There is no lot 'L7' in {Database()}."


def test_a_refusal_is_never_worded_away():
    assert worded(refusal(plan_by_ratio, 0.5), {}).startswith("the ratio 0.5 is out of range")
