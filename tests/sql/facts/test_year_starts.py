"""Years that start in another month."""

import datetime

import pytest

from midyear.errors import ConfigError

APRIL = '[rates]\nyear_starts = "04-01"\n'
POPULATION = "year,population\n" + "\n".join(
    f"{year},{1000 + 400 * (year - 2018)}" for year in range(2014, 2023) if year >= 2016
)


def test_a_year_runs_from_its_first_day_and_takes_the_people_at_its_midpoint(project):
    """1 October is a quarter of the way from one mid-year estimate to the next. 2019/20 has a leap day."""
    cases = "event_date\n2018-04-01\n2019-03-31\n2019-04-01\n2020-01-15\n2020-03-31"
    project.write(APRIL, population=POPULATION, cases=cases).run("crude_rates", as_of="2020-01-31")
    assert project.rows("select year, cases, person_years from crude_rates order by 1") == [
        (2018, 2, 1100),
        (2019, 2, pytest.approx(1500 * 306 / 366)),
    ]
    assert project.rows(
        "select first_day::text, last_day::text, midpoint from facts.periods where year = 2019"
    ) == [("2019-04-01", "2020-03-31", 2019.75)]


@pytest.mark.slow
@pytest.mark.parametrize("labels", [["2016/17", "2017-18", "2018-2019", "2019/2020"], ["2019"]])
def test_the_cases_may_name_such_a_year(project, labels):
    years = [int(label[:4]) for label in labels]
    population = "year,population\n" + "".join(
        f"{year},{1490 + 40 * (year - 2019)}\n" for year in range(2016, 2023)
    )
    cases = "year,count\n" + "".join(f"{label},30\n" for label in labels)
    project.write(APRIL, population=population, cases=cases).run("crude_rates")
    assert project.rows("select year, rate from crude_rates") == [
        (year, pytest.approx(30e5 / (1500 + 40 * (year - 2019)))) for year in years
    ]
    assert project.result.warnings == []


def test_calendar_months_without_a_date_are_refused(project):
    with pytest.raises(ConfigError, match="has a year and 'month', but no date"):
        project.write(APRIL, population=POPULATION, cases="year,month,count\n2019,1,30").run("crude_rates")


@pytest.mark.slow
def test_the_prevalence_day_is_the_one_within_the_year(project):
    cases = "event_date,end_date\n2018-05-01,2018-05-02\n2019-01-20,2019-02-10\n2019-12-01,2020-01-10"
    project.write(APRIL + '[measures]\nprevalence_day = "02-01"', population=POPULATION, cases=cases).run(
        "occurrence"
    )
    found = project.rows(
        "select year, measure, numerator from occurrence "
        "where measure in ('point_prevalence', 'period_prevalence') order by all"
    )
    assert [row[2] for row in found] == [2, 1, 1, 0]


@pytest.mark.slow
def test_a_winters_excess_falls_in_one_year(project):
    first = datetime.date(2016, 4, 1)
    days = [first + datetime.timedelta(n) for n in range(1461)]
    cases = "event_date,count\n" + "\n".join(
        f"{day},{13 if '2019-12-22' <= str(day) <= '2020-01-10' else 10}" for day in days
    )
    project.write(APRIL + "[measures]\nexcess_baseline = [2016, 2018]", population=POPULATION, cases=cases)
    assert project.run("yearly_excess").rows("select year, round(excess, 6) from yearly_excess") == [
        (2019, 60)
    ]
