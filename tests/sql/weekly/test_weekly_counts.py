import datetime
import random
import statistics
from collections import Counter

import pytest

DAY = datetime.timedelta(1)
MONDAY = datetime.date(2020, 10, 5)
POPULATION = "year,population\n2020,1000\n2021,1000"
COUNTIES = {"a": "North", "b": "North", "c": "South"}


def mmwr_week(sunday):
    """Week 1 is the Sunday-to-Saturday week that holds 4 January."""
    for year in (sunday.year + 1, sunday.year, sunday.year - 1):
        fourth = datetime.date(year, 1, 4)
        first = fourth - DAY * (fourth.isoweekday() % 7)
        if first <= sunday:
            return year, (sunday - first).days // 7 + 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("weeks", "first", "number"),
    [
        ("iso", datetime.date(1998, 12, 28), lambda monday: monday.isocalendar()[:2]),
        ("mmwr", datetime.date(1998, 12, 27), mmwr_week),
    ],
)
def test_every_week_of_a_28_year_cycle(project, weeks, first, number):
    cases = "event_date\n1999-01-01\n2026-05-05"
    project.write(f'[cases]\nweeks = "{weeks}"', population=POPULATION, cases=cases)
    found = project.run("weekly_counts", as_of="2030-01-01").rows(
        "select week_start, week_year, week from weekly_counts"
    )
    starts = [first + DAY * days for days in range(0, (datetime.date(2026, 12, 31) - first).days + 1, 7)]
    assert found == [(start, *number(start)) for start in starts]


def random_weeks(project, config=""):
    """The rows of weekly_counts, and the same cases counted by group and week in Python."""
    draw = random.Random(5)
    cases = [
        (
            draw.choice("XY"),
            draw.choice("ab"),
            draw.choice(["Female", "Male", "Unknown"]),
            MONDAY + DAY * day,
            count,
        )
        for day in [0, *draw.choices(range(140), k=300)]
        for count in draw.choices([1, 2, 30], [80, 18, 2])
    ]
    counts = Counter()
    for condition, county, sex, day, count in cases:
        for place in [(COUNTIES[county], county), (COUNTIES[county], "All"), ("All", "All")]:
            for either in (sex, "All"):
                counts[condition, *place, either, (day - MONDAY).days // 7] += count
    people = [f"2020,{r},{c},{sex},10" for c, r in COUNTIES.items() for sex in ("Female", "Male")]
    project.write(
        f'[rates]\nby = [["region", "county"], "sex"]\n{config}',
        population="\n".join(["year,region,county,sex,population", *people]),
        cases="\n".join(["condition,county,sex,event_date,count", *(",".join(map(str, c)) for c in cases)]),
    )
    query = "select condition, region, county, sex, week_start, cases, threshold, alert from weekly_counts"
    return project.run("weekly_counts", as_of="2021-03-01").rows(query), counts


def test_groups_thresholds_and_alerts_agree_with_a_count_in_python(project):
    full, counts = random_weeks(project)
    # Six places by three sexes, and unknown sex in the four places that have it; 22 weeks to the as-of date.
    assert len(full) == 2 * (6 * 3 + 4) * 22
    for *group, start, found, threshold, alert in full:
        week = (start - MONDAY).days // 7
        assert found == counts[*group, week]
        if week < 9:
            assert (threshold, alert) == (None, None)
            continue
        baseline = [counts[*group, week - back] for back in range(3, 10)]
        expected = statistics.mean(baseline) + 3.0902 * max(statistics.stdev(baseline), 0.5)
        assert threshold == pytest.approx(expected, rel=2e-5)
        assert alert == (found > expected)
    assert any(row[-1] for row in full)


@pytest.mark.slow
def test_a_limit_on_rows_keeps_the_latest_weeks_and_the_whole_total(project):
    full, _ = random_weeks(project)
    short, _ = random_weeks(project, "[nightly]\nmax_weekly_rows = 50")
    assert short == [row for row in full if row[1:4] == ("All",) * 3 or row[4] >= MONDAY + DAY * 7 * 9]
    assert "13 of 22 weeks" in project.warning("weeks-left-out")


@pytest.mark.slow
def test_hidden_counts_partial_weeks_and_cases_without_a_date(project):
    cases = "event_date,year,count\n2021-01-06,,3\n2021-01-12,,Suppressed\n,2021,5\n2021-04-20,,1"
    project.write("[cases]\ncovers = [2021-01-06, 2021-03-30]", population=POPULATION, cases=cases)
    project.run("weekly_counts")
    assert project.rows("select week, cases from weekly_counts where cases is distinct from 0") == [
        (1, 3),
        (2, None),
    ]
    assert project.rows("select week from weekly_counts where threshold is not null") == [(12,), (13,)]
    assert project.noting("partial_week", "week", "weekly_counts") == [(1,), (13,)]
    assert project.warning("weeks-left-out")


@pytest.mark.slow
def test_no_cases_give_no_weeks(project):
    project.write("[rates]\nyears = [2020, 2020]", population=POPULATION, cases="event_date\n2021-05-05")
    assert project.run("weekly_counts").rows("from weekly_counts") == []
