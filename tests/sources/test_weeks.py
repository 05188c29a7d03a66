import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from midyear.sources.values import parse_dates

POPULATION = "year,population\n2020,1000\n2021,1000"
STYLES = ["year,week,count\n2020,10,3", "Week,count\n2020-W10,3", "week,count\n202010,3"]
WEEKS = (
    "select cast(week_start as varchar), week_year, week, cases from weekly_counts where cases > 0 order by 1"
)


@given(
    st.dates(datetime.date(1900, 1, 1), datetime.date(2100, 1, 1)),
    st.sampled_from(["{}-W{:02}", "{}w{}", "{} KW {}"]),
)
def test_an_iso_week_stands_for_its_monday(day, style):
    year, week, _ = day.isocalendar()
    assert parse_dates([style.format(year, week)])[0].value == datetime.date.fromisocalendar(year, week, 1)


def test_mmwr_weeks_follow_the_calendar_of_the_cdc():
    # Week 53 of 2014 ended on 3 January 2015, and 2015 had 52 weeks. The ISO calendar has it the other way about.
    assert parse_dates(["2014-W53"], weeks="mmwr")[0].value == datetime.date(2014, 12, 28)
    assert parse_dates(["2015-W53"], weeks="mmwr")[0].state == parse_dates(["2014-W53"])[0].state == "bad"


@pytest.mark.parametrize("cases", STYLES)
def test_a_week_lands_as_its_first_day(landing, cases):
    assert landing.write(cases=cases).land().value("select event_date from landed.cases") == datetime.date(
        2020, 3, 2
    )


@pytest.mark.slow
@pytest.mark.parametrize("cases", STYLES)
@pytest.mark.parametrize(("weeks", "start"), [("iso", "2020-03-02"), ("mmwr", "2020-03-01")])
def test_a_week_is_in_the_projects_calendar(project, cases, weeks, start):
    project.write(f'cases.weeks = "{weeks}"', cases=cases, population=POPULATION).run("weekly_counts")
    assert project.rows(WEEKS) == [(start, 2020, 10, 3)]


@pytest.mark.slow
def test_a_row_that_states_its_year_stays_in_it(project):
    cases = "year,week,count\n2020,1,3\n2020,W53,4\n2020,Unknown,1\n2020,Total,8\n2021,1,5"
    project.write(cases=cases, population=POPULATION).run("weekly_counts", "crude_rates")
    assert project.rows(WEEKS) == [
        ("2019-12-30", 2020, 1, 3),
        ("2020-12-28", 2020, 53, 4),
        ("2021-01-04", 2021, 1, 5),
    ]
    assert project.rows("select year, cases from crude_rates order by 1") == [(2020, 8), (2021, 5)]


def test_a_row_whose_week_is_not_in_the_calendar_keeps_its_year(project):
    project.write(cases="year,week,count\n2021,53,3\n2021,2,4", population=POPULATION).run(
        "weekly_counts", "crude_rates"
    )
    assert (project.value("select cases from crude_rates"), project.rows(WEEKS)) == (
        7,
        [("2021-01-11", 2021, 2, 4)],
    )
    assert "2021, week 53" in project.warning("unread-weeks")


@pytest.mark.slow
def test_a_date_comes_before_a_week(project):
    project.write(cases="event_date,week\n2020-06-03,10", population=POPULATION).run("weekly_counts")
    assert project.rows(WEEKS) == [("2020-06-01", 2020, 23, 1)]
