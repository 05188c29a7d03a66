"""Trends through hidden years, against a separate fit."""

import numpy as np
import pytest
from scipy import stats

pytestmark = pytest.mark.slow  # whole runs

YEARS = np.arange(2015, 2025)


def as_read(counts):
    """The APC and its larger error, by scatter or by chance. With a constant population, the counts are the weights."""
    (slope, _), variances = np.polyfit(YEARS, np.log(counts), 1, w=np.sqrt(counts), cov=True)
    margin = stats.t.ppf(0.975, len(counts) - 2) * np.sqrt(variances[0, 0])
    apc, lower, upper = 100 * np.expm1([slope, slope - margin, slope + margin])
    by_chance = 100 / np.sqrt(counts @ (YEARS - np.average(YEARS, weights=counts)) ** 2)
    return apc, max(by_chance, (upper - lower) / 2 / stats.norm.ppf(0.975))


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
    shown = project.rows("select condition, apc, cases, p_value from release.trends where apc is not null")
    whole = {name for name, counts in series.items() if counts.min() >= 10}
    assert {name for name, *_, p_value in shown if p_value is not None} == whole
    coarse = [row for row in shown if row[0] not in whole]
    assert (
        {name for name, *_ in coarse}
        == {name for name in series.keys() - whole if series[name].sum() >= 60}
        != set()
    )
    for name, printed, cases, _ in coarse:
        counts = series[name]
        apc, error = as_read(counts)
        step = max(step for step in (0.5, 1, 2, 5, 10) if step <= error)
        assert (printed, cases) == (round(apc / step) * step, None)
        for one in np.eye(len(YEARS), dtype=int)[counts < 10]:
            others = [as_read(other)[0] for other in (counts + one, counts - one) if other.all()]
            assert printed in [round(other / step) * step for other in others]


def test_a_hidden_year_of_zero_is_not_told(project):
    project.write(
        cases="year,age,count\n2020,30,40\n2021,30,0\n2022,30,3",
        population="year,age,population\n"
        + "".join(f"{y},{age},9000\n" for y in (2020, 2021, 2022) for age in (0, 65)),
    ).run()
    assert project.rows("select cases, suppression, contains(note, 'zero') from release.trends") == [
        (None, "complementary", False)
    ]
