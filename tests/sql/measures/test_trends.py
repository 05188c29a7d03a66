import datetime

import pytest
from pytest import approx

COUNTS = {
    "Falls": [120, 100, 131, 90, 70, 1],
    "Flat": [10, 11, 12, 13, 14, 1],
    "Zero": [5, 0, 5, 5, 5, 1],
    "Hidden": [5, "Suppressed", 5, 5, 5, 1],
}


def write(project, config):
    """With everyone in one of the age bands, the weight (rate / se)² is the count."""
    years = list(enumerate(range(2016, 2022)))
    return project.write(
        config,
        population="year,age,population\n"
        + "\n".join(f"{y},0,0\n{y},50,{10000 + 1000 * i}" for i, y in years),
        cases="condition,year,age,count\n"
        + "\n".join(f"{name},{y},60,{counts[i]}" for name, counts in COUNTS.items() for i, y in years),
    ).run("trends", as_of=datetime.date(2021, 12, 30))


def test_the_fit_leaves_out_the_running_year(project):
    write(project, "[rates]\nconfidence = 0.9\npooled_years = [2]")
    # R: lm(log(rate) ~ year, weights = count)
    assert project.rows(
        "select year_from, year_to, apc, ci_lower, ci_upper, p_value from trends where condition = 'Falls'"
    ) == [approx((2016, 2020, -17.37535519902, -28.94997682166, -3.91513439269, 0.058779035373))]
    assert project.rows("select apc, p_value from trends where condition = 'Flat'") == [
        (approx(0, abs=1e-9), None)
    ]
    assert project.noted("select condition, note from trends where apc is null order by 1") == [
        ("Hidden", {"year_without_rate"}),
        ("Zero", {"year_with_zero_rate"}),
    ]


@pytest.mark.slow
def test_two_years_are_no_trend(project):
    write(project, "[measures]\ntrend_years = [2019, 2021]")
    assert project.noted("select distinct years, apc, note from trends") == [(2, None, {"few_trend_years"})]
