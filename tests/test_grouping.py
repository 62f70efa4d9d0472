import numpy as np
import pandas as pd
import pytest

from spcaccept.grouping import as_text, coded, groups_by, renamed, stacked


@pytest.mark.parametrize("rows", [0, 1, 300])
@pytest.mark.parametrize("run", [1, 9])
def test_groups_are_those_of_pandas_whether_or_not_rows_come_in_runs(rows, run):
    random = np.random.default_rng(0)
    table = pd.DataFrame(
        {
            "text": pd.array(random.choice(["", "b", "a"], rows), dtype="str"),
            "same": 1,
            "category": pd.Categorical(random.choice(["y", "x"], rows), ["unused", "x", "y"]),
            "number": random.integers(-2, 2, rows),
        }
    ).iloc[np.repeat(np.arange(rows), run)]
    found, values = groups_by(table, list(table)), random.normal(size=len(table))
    expected = table.groupby(list(table), sort=False).ngroup().to_numpy()
    assert (found.of.tolist(), found.first.tolist()) == (expected.tolist(), (~table.duplicated()).tolist())
    assert found.reduced(np.fmin, values).tolist() == pd.Series(values).groupby(expected).min().tolist()


def test_texts_that_become_equal_are_one_category_and_stay_so_when_stacked():
    lots = renamed(coded(np.array([0, 1, 2]), ["a", "b", "a"], pd.RangeIndex(3)), "b", "a")
    other = coded(np.array([0, 1]), ["z", "a"], pd.RangeIndex(2))
    table = stacked([pd.DataFrame({"lot": lots}), pd.DataFrame({"lot": other})])
    assert (as_text(table)["lot"].tolist(), groups_by(table, ["lot"]).of.tolist()) == (list("aaaza"), [0, 0, 0, 1, 0])
