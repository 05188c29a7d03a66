import random

import numpy as np
import pytest
from pytest import approx
from scipy import stats

POPULATION = "year,area,population\n2020,A,1000\n2020,B,1000"


def described(values):
    q1, median, q3 = np.quantile(values, [0.25, 0.5, 0.75])
    return approx(
        {
            "n": len(values),
            "mean": np.mean(values),
            "sd": np.std(values, ddof=1),
            "q1": q1,
            "median": median,
            "q3": q3,
            "iqr": q3 - q1,
            "mode": stats.mode(values).mode,
            "skewness": stats.skew(values, bias=False),
            "kurtosis": stats.kurtosis(values, bias=False),
        }
    )


def summary(project, where, column="estimate"):
    return dict(project.rows(f"select measure, {column} from summaries where {where}"))


def test_counted_rows_agree_with_numpy_on_the_rows_written_out(project):
    draw = random.Random(6)
    cases = [
        (draw.choice("AB"), draw.randint(0, 99), draw.randint(0, 20), draw.randint(0, 4)) for _ in range(60)
    ]
    people = [
        (draw.choice("xy"), draw.randint(1, 40) / 4, 1e6 + draw.random(), draw.randint(1, 3))
        for _ in range(40)
    ]
    project.write(
        'keep_records = false\n[measures]\nsummaries_by = ["area"]\n[cohort]\nby = ["mode"]\nsummarise = ["weight"]',
        population=POPULATION,
        cases="area,age,event_date,report_date,count\n"
        + "\n".join(f"{area},{age},2020-05-01,2020-05-{1 + delay:02},{n}" for area, age, delay, n in cases),
        cohort="mode,time,weight,count\n" + "\n".join(",".join(map(str, row)) for row in people),
    ).run("summaries")
    for rows, by, variables in [
        (cases, "area", ["age_at_onset", "reporting_delay"]),
        (people, "mode", ["follow_up", "weight"]),
    ]:
        for group in ("All", rows[0][0]):
            for place, variable in enumerate(variables, start=1):
                values = [row[place] for row in rows if group in ("All", row[0]) for _ in range(row[3])]
                where = f"variable = '{variable}' and {by} = '{group}'"
                assert summary(project, where) == described(values)
                limits = stats.ttest_1samp(values, 0).confidence_interval()
                assert summary(project, where, "[ci_lower, ci_upper]")["mean"] == approx(list(limits))


def test_the_limits_of_the_median_are_order_statistics(project):
    """Of 100 values, ranks 50 ∓ 9.8 round up to 41 and 60."""
    project.write(cohort="time\n" + "\n".join(map(str, range(1, 101)))).run("summaries")
    assert summary(project, "true", "[ci_lower, estimate, ci_upper]")["median"] == [41, 50.5, 60]


@pytest.mark.slow
def test_too_few_equal_banded_and_hidden_values(project):
    project.write(
        population="year,population\n2020,1000",
        cases="""
            year,condition,age,count
            2020,One,30,1
            2020,One,40-49,5
            2020,Equal,30,9
            2020,Ageless,,2
            2020,Hidden,30,Suppressed
            2020,Hidden,35,20
        """,
    ).run("summaries")
    assert project.rows("from summaries where estimate is null and note is null") == []
    one, equal = summary(project, "condition = 'One'"), summary(project, "condition = 'Equal'")
    assert (one["n"], one["median"], one["sd"]) == (1, 30, None)
    assert "inexact_values" in project.codes(
        "select note from summaries where condition = 'One' and measure = 'mean'"
    )
    assert (equal["sd"], equal["iqr"], equal["skewness"], equal["kurtosis"]) == (0, 0, None, None)
    assert set(summary(project, "condition = 'Ageless'").values()) == {0, None}
    assert set(summary(project, "condition = 'Hidden'").values()) == {None}
