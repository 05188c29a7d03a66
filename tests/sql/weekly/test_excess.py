import datetime
from itertools import product

import numpy as np
import pytest
from scipy import stats
from support import first_quick

from midyear import ConfigError, DataError

DAY = datetime.timedelta(1)
POPULATION = "year,population\n2018,1000000"
BASELINE = "[measures]\nexcess_baseline = [2017, 2019]\n"
MONDAYS = [datetime.date(2017, 1, 2) + 7 * DAY * week for week in range(209)]  # to week 53 of 2020


def by_week(count=lambda monday: 100):
    return "\n".join(["event_date,count", *(f"{monday},{count(monday)}" for monday in MONDAYS)])


@pytest.mark.parametrize(("weeks", "shift"), first_quick([("iso", 0), ("mmwr", 1)]))
def test_weeks_and_years_agree_with_least_squares_by_matrix(project, weeks, shift):
    """The baseline starts with a part week and has a week 53, as has a year after it. The data end midweek."""
    first, last = datetime.date(2014, 1, 2), datetime.date(2021, 3, 10)
    days = [first + DAY * n for n in range((last - first).days + 1)]
    counts = np.random.RandomState(2).poisson([30 + n / 300 + 3 * np.sin(n / 23) for n in range(len(days))])
    by_start = {}
    for day, count in zip(days, counts, strict=True):
        by_start.setdefault(day - DAY * ((day.weekday() + shift) % 7), []).append(count)
    middles = np.array([(start + 3 * DAY).timetuple() for start, week in by_start.items() if len(week) == 7])
    year, week = middles[:, 0], (middles[:, 7] - 1) // 7 + 1
    y = np.array([sum(week) for week in by_start.values() if len(week) == 7])
    x = np.column_stack([np.eye(52)[np.minimum(week, 52) - 1], year - 2014])
    fitted = (year <= 2018) & (week <= 52)
    inverse = np.linalg.inv(x[fitted].T @ x[fitted])
    errors = y - x @ inverse @ x[fitted].T @ y[fitted]
    residuals, freedom = errors[fitted], fitted.sum() - 53
    r = residuals[1:] @ residuals[:-1] / (residuals @ residuals)

    def expected_row(rows, inflation=1):
        weights = x[rows].sum(axis=0)
        variance = residuals @ residuals / freedom * (len(rows) + weights @ inverse @ weights) * inflation
        excess, margin = errors[rows].sum(), stats.t.ppf(0.975, freedom) * np.sqrt(variance)
        return y[rows].sum(), y[rows].sum() - excess, excess, excess - margin, excess + margin

    project.write(
        f'[cases]\nweeks = "{weeks}"\ncovers = [{first}, 2030-01-01]\n[nightly]\nmax_weekly_rows = 20\n'
        "[measures]\nexcess_baseline = [2014, 2018]",
        population=POPULATION,
        cases="\n".join(["event_date,count", *(f"{d},{n}" for d, n in zip(days, counts, strict=True))]),
    ).run("excess", "yearly_excess", as_of=last)
    columns = "observed, expected, excess, ci_lower, ci_upper"
    *whole, part = project.rows(f"select {columns} from excess order by week_start")
    assert np.array(whole) == pytest.approx(
        np.array([expected_row([i]) for i in np.flatnonzero(year > 2018)])
    )
    assert part[1:] == (None,) * 4 and r > 0.1 and 53 in week[year == 2020]
    years = [expected_row(np.flatnonzero(year == n), (1 + r) / (1 - r)) for n in (2019, 2020, 2021)]
    assert np.array(project.rows(f"select {columns} from yearly_excess")) == pytest.approx(np.array(years))
    assert project.noting("partial_year_of_weeks", "year", "yearly_excess") == [(2021,)]


@pytest.mark.slow
def test_a_baseline_that_cannot_bear_a_fit_says_why(project):
    """Each condition is named for the note that it should get."""
    counts = {
        "masked_baseline": lambda monday: "Suppressed" if monday == MONDAYS[9] else 100,
        "empty_baseline_year": lambda monday: 0 if monday.isocalendar().year == 2018 else 100,
        "baseline_below_zero": lambda monday: {2017: 200, 2018: 100}.get(monday.isocalendar().year, 10),
    }
    rows = "".join(f"{why},{monday},{count(monday)}\n" for why, count in counts.items() for monday in MONDAYS)
    project.write(BASELINE, population=POPULATION, cases=f"condition,event_date,count\n{rows}")
    project.run("excess", "yearly_excess")
    for table, why in product(("excess", "yearly_excess"), counts):
        [(excess, note)] = project.noted(
            f"select distinct excess, note from {table} where condition = '{why}'"
        )
        assert excess is None and why in note


@pytest.mark.slow
def test_a_masked_week_has_no_excess_and_nor_has_its_year(project):
    cases = by_week(lambda monday: "Suppressed" if monday == MONDAYS[-2] else 100.5)
    project.write(BASELINE, population=POPULATION, cases=cases).run("excess", "yearly_excess")
    assert project.rows("select expected, excess from excess where week > 50") == [
        (100.5, e) for e in (0, None, 0)
    ]
    assert project.rows("select whole_weeks, excess from yearly_excess") == [(53, None)]


@pytest.mark.slow
def test_the_weeks_after_the_reports_end_are_no_deficit(project):
    cases = "\n".join(by_week().splitlines()[:-3])
    project.write(BASELINE, population=POPULATION, cases=cases).run("excess", "yearly_excess")
    assert project.rows("select week from excess where excess is null") == [(51,), (52,), (53,)]
    assert project.rows("select whole_weeks, excess from yearly_excess") == [(50, 0)]


@pytest.mark.slow
def test_weeks_whose_reports_are_still_arriving_are_noted(project):
    rows = [f"{monday},{monday + 7 * DAY * delay},50" for monday in MONDAYS for delay in (0, 1)]
    project.write(BASELINE, population=POPULATION, cases="\n".join(["event_date,report_date,count", *rows]))
    project.run("excess", "yearly_excess", as_of="2020-06-07")
    assert project.noting("still_arriving", "week, excess", "excess") == [(23, -50)]
    assert "still_arriving" in project.codes("select note from yearly_excess")


@pytest.mark.slow
def test_a_doubt_about_a_baseline_year_reaches_the_later_weeks(project):
    days = [datetime.date(2017, 1, 1) + DAY * n for n in range(4 * 365)]
    cases = "\n".join(["event_date", *(str(day) for day in days if (day.year, day.month) != (2018, 5))])
    project.write(BASELINE, population=POPULATION, cases=cases).run("excess", "yearly_excess")
    assert "absent-days" in project.codes("select note from yearly_excess")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("years", "cases", "error", "message"),
    [
        (
            [2015, 2019],
            by_week(),
            DataError,
            "only 0 whole weeks of 2015. The cases run from the week of 2017-01-02",
        ),
        ([2018, 2021], by_week(), DataError, "only 0 whole weeks of 2021"),
        ([2018, 2019], by_week(), ConfigError, "at least three years"),
        ([2017, 2019], "year,count\n2018,5", DataError, "needs cases by week"),
    ],
    ids=["early", "late", "short", "undated"],
)
def test_a_baseline_that_the_data_cannot_give_is_refused(project, years, cases, error, message):
    project.write(f"[measures]\nexcess_baseline = {years}", population=POPULATION, cases=cases)
    with pytest.raises(error, match=message):
        project.run("crude_rates", *(["excess"] if "event_date" in cases else []))


@pytest.mark.slow
def test_a_replay_from_within_the_baseline_has_no_excess_yet(project):
    project.write(BASELINE, population=POPULATION, cases=by_week()).run("excess", as_of="2019-05-01")
    assert project.rows("from excess") == []


@pytest.mark.slow
def test_a_last_week_that_the_daily_reports_end_within_has_no_excess(project):
    days = [MONDAYS[0] + DAY * n for n in range(7 * 180 + 2)]
    cases = "\n".join(["event_date,count", *(f"{day},100" for day in days)])
    project.write(BASELINE, cases=cases, population=POPULATION).run("yearly_excess", "excess")
    assert project.value(f"select excess from excess where week_start = '{MONDAYS[180]}'") is None
    assert project.rows("select whole_weeks, round(excess, 6) from yearly_excess") == [(24, 0)]


@pytest.mark.slow
def test_the_zeros_before_a_condition_was_reported_are_no_baseline(project):
    cases = by_week(lambda monday: 100 * (monday > MONDAYS[38]))
    project.write(BASELINE, cases=cases, population=POPULATION).run("yearly_excess")
    [(excess, note)] = project.noted("select excess, note from yearly_excess")
    assert excess is None and "baseline_began_late" in note
