"""Trends through hidden years, against a separate fit."""

import numpy as np
import pytest
from scipy import stats

pytestmark = pytest.mark.slow  # whole runs

YEARS = np.arange(2015, 2025)


def as_read(counts, step):
    """The APC and its limits, in steps. With a constant population, the weights are the counts."""
    (slope, _), variances = np.polyfit(YEARS, np.log(counts), 1, w=np.sqrt(counts), cov=True)
    margin = stats.t.ppf(0.975, len(counts) - 2) * np.sqrt(variances[0, 0])
    apc, lower, upper = 100 * np.expm1([slope, slope - margin, slope + margin]) / step
    return [np.round(apc), np.floor(lower), np.ceil(upper)]


def test_a_trend_gives_no_hidden_year_away(project):
    random = np.random.default_rng(1)
    series = {f"c{n}": random.poisson(random.choice([4, 12, 18]), len(YEARS)) + 1 for n in range(40)}
    project.write(
        cases="year,condition,age,count\n"
        + "".join(
            f"{y},{c},30,{n}\n" for c, counts in series.items() for y, n in zip(YEARS, counts, strict=True)
        ),
        population="year,age,population\n"
        + "".join(f"{year},{age},9000\n" for year in YEARS for age in (0, 65)),
    ).run()
    coarse = project.rows("""
        select condition, regexp_extract(note, 'nearest ([0-9.]+)', 1)::double, [apc, ci_lower, ci_upper],
            cases, p_value
        from release.trends where apc is not null and contains(note, 'nearest')""")
    with_small_years = {name for name, counts in series.items() if counts.min() < 10}
    assert len(coarse) > len(with_small_years) / 2
    whole = project.rows("select condition from release.trends where p_value is not null")
    assert {name for (name,) in whole} == set(series) - with_small_years
    for name, step, printed, cases, p_value in coarse:
        counts = series[name]
        assert (cases, p_value) == (None, None)
        assert np.allclose(np.array(printed) / step, as_read(counts, step))
        for one in np.eye(len(YEARS), dtype=int)[counts < 10]:
            others = [other for other in (counts + one, counts - one) if other.all()]
            assert as_read(counts, step) in [as_read(other, step) for other in others]


def test_a_hidden_year_of_zero_is_not_told(project):
    project.write(
        cases="year,age,count\n2020,30,40\n2021,30,0\n2022,30,3",
        population="year,age,population\n"
        + "".join(f"{y},{age},9000\n" for y in (2020, 2021, 2022) for age in (0, 65)),
    ).run()
    assert project.rows("select cases, suppression, contains(note, 'zero') from release.trends") == [
        (None, "complementary", False)
    ]
