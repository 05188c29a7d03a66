"""Weeks with no rows, cases of unknown week and dates that are not true days: what is said, and what is noted."""

import datetime

import numpy as np
import pytest
from support import first_quick

WEEK = datetime.timedelta(7)
MONDAYS = [datetime.date(2017, 1, 2) + WEEK * n for n in range(209)]  # to the last week of 2020
AREAS = ("Oak", "Elm", "Yew")
POPULATION = "year,area,population\n" + "".join(f"{y},{a},500000\n" for y in range(2016, 2022) for a in AREAS)
COVERS = "[cases]\ncovers = [2017-01-02, 2021-01-03]\n"
BASELINE = "[measures]\nexcess_baseline = [2017, 2019]\n"


def weekly(count, conditions=("Flu",), mondays=MONDAYS):
    """`count` takes the week's number, the area and the condition. None is no row."""
    cells = [(day, a, c, count(n, a, c)) for n, day in enumerate(mondays) for a in AREAS for c in conditions]
    return "event_date,area,condition,count\n" + "".join(
        f"{day},{area},{condition},{cases}\n" for day, area, condition, cases in cells if cases is not None
    )


def varying(n):
    return 100 + (n * 7) % 11


def test_a_silent_county_is_named_once_and_noted_on_all_that_rests_on_it(project):
    cases = weekly(lambda n, area, _: None if area == "Elm" and 170 <= n < 172 else varying(n))
    project.write(COVERS + BASELINE, population=POPULATION, cases=cases)
    project.run("crude_rates", "weekly_counts", "excess", "yearly_excess")
    assert project.result.warning_codes == ["absent-days"]
    assert "area Elm" in project.warnings and str(MONDAYS[170]) in project.warnings
    for table in ("crude_rates", "yearly_excess"):
        assert sorted(project.noting("absent-days", "area, year", table)) == [("All", 2020), ("Elm", 2020)]
    # The two weeks, and for alerts the nine that have them in their baseline.
    for table, weeks in [("excess", MONDAYS[170:172]), ("weekly_counts", MONDAYS[170:181])]:
        noted = project.noting("absent-days", "area, week_start", table)
        assert sorted(noted) == [(area, week) for area in ("All", "Elm") for week in weeks]


SILENCES = {
    "the whole feed": (lambda n, a, c: None if n == 90 else 40, "the whole feed"),
    "a condition": (lambda n, a, c: None if c == "Mumps" and 90 <= n < 93 else 20, "'Mumps'"),
    "a condition that stops": (lambda n, a, c: None if c == "Mumps" and n > 180 else 20, "'Mumps'"),
    "a place that joins late": (lambda n, a, c: None if a == "Yew" and n < 9 else 20, "area Yew"),
    "a place that stops for years": (lambda n, a, c: None if a == "Yew" and n > 80 else 20, "area Yew"),
    "two places": (lambda n, a, c: None if a != "Oak" and 60 < n < 64 else 20, "area Yew"),
    "a condition in one place": (
        lambda n, a, c: None if (a, c) == ("Yew", "Mumps") and 60 < n < 64 else 20,
        "'Mumps' in",
    ),
    "waves": (lambda n, a, c: 20 if a != "Yew" else round(150 * 0.7 ** abs(n % 40 - 20)) or None, None),
    "stated zeros": (lambda n, a, c: 0 if a == "Yew" and n < 30 else 20, None),
    "a new disease": (lambda n, a, c: None if c == "Mumps" and n < 130 else 20, None),
    "an outbreak": (lambda n, a, c: 20 if c == "Flu" or (a == "Oak" and 60 < n < 80) else None, None),
    "a season": (lambda n, a, c: 20 if c == "Flu" else max(0, 60 - 4 * abs(n % 52 - 26)) or None, None),
    "a place that reports by the month": (lambda n, a, c: 20 if a != "Yew" else None if n % 4 else 80, None),
}


@pytest.mark.parametrize("name", first_quick(SILENCES))
def test_one_message_for_each_shape_of_silence(project, name):
    count, named = SILENCES[name]
    project.write(COVERS, population=POPULATION, cases=weekly(count, ("Flu", "Mumps")))
    project.run("crude_rates", "weekly_counts")
    said = [message for message in project.result.warnings if "`gaps`" in message]
    assert [str(named) in message for message in said] == [True] * bool(named)


@pytest.mark.slow
@pytest.mark.parametrize(("closed", "is_warned"), [((51, 103, 155), False), ((103,), True)])
def test_a_clinic_that_closes_every_christmas(project, closed, is_warned):
    cases = "event_date,area\n" + "".join(
        f"{day},Oak\n" * 40 for n, day in enumerate(MONDAYS) if n not in closed
    )
    project.write(COVERS, population=POPULATION, cases=cases).run("weekly_counts")
    assert bool(project.warning("absent-days")) == is_warned


@pytest.mark.slow
def test_an_age_band_of_a_weekly_table(project):
    rows = [f"{day},{age},60" for n, day in enumerate(MONDAYS) for age in (0, 65) if (n, age) != (70, 65)]
    population = "year,age,population\n" + "".join(
        f"{y},{a},900000\n" for y in range(2017, 2022) for a in (0, 65)
    )
    project.write(COVERS, population=population, cases="\n".join(["event_date,age,count", *rows]))
    assert "age 65" in project.run("weekly_counts").warning("absent-days")
    assert project.noting("absent-days", "min(week_start)", "weekly_counts") == [(MONDAYS[70],)]


@pytest.mark.slow
@pytest.mark.parametrize("gap", ['area = "Elm", ', ""])
def test_a_stated_gap_is_no_silence(project, gap):
    cases = weekly(lambda n, area, _: None if (area == "Elm" or not gap) and 170 <= n < 172 else 100)
    config = f"{COVERS}gaps = [{{ {gap}from = {MONDAYS[170]}, to = {MONDAYS[172] - WEEK / 7} }}]"
    assert project.write(config, population=POPULATION, cases=cases).run("weekly_counts").warnings == ""


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_seasonal_and_overdispersed_counts_of_any_size_are_quiet(project, seed):
    random, sizes = np.random.default_rng(seed), dict(zip(AREAS, (0.4, 6, 150), strict=True))

    def count(n, area, condition):
        mean = sizes[area] * np.exp((5 if condition == "Flu" else 0.5) * (np.cos(n / 8.3) - 1))
        return random.negative_binomial(3, 3 / (3 + mean)) or None

    project.write(COVERS, population=POPULATION, cases=weekly(count, ("Flu", "Mumps")))
    assert not project.run("weekly_counts").warning("absent-days")


@pytest.mark.parametrize(("unknown", "noted"), first_quick([(900, ["All", "Elm"]), (9, [])]))
def test_cases_of_unknown_week_are_noted_on_the_weeks_and_not_on_the_rates(project, unknown, noted):
    rows = [
        f"{day.isocalendar().year},{day.isocalendar().week},{area},{varying(n)}"
        for n, day in enumerate(MONDAYS)
        for area in AREAS
    ]
    cases = "\n".join(["year,week,area,count", *rows, f"2020,99,Elm,{unknown}"])
    project.write(BASELINE, population=POPULATION, cases=cases).run("crude_rates", "yearly_excess")
    assert sorted(project.noting("weeks-left-out", "area", "yearly_excess")) == [(area,) for area in noted]
    assert project.noting("weeks-left-out", "year", "crude_rates") == []


@pytest.mark.parametrize("day", first_quick([1, 15]))
def test_months_are_not_compared_as_weeks(project, day):
    months = [datetime.date(year, month, day) for year in range(2017, 2021) for month in range(1, 13)]
    project.write(BASELINE, population=POPULATION, cases=weekly(lambda n, *_: varying(n), mondays=months))
    project.run("crude_rates", "weekly_counts", "excess", "yearly_excess")
    for table, figure in [("weekly_counts", "alert"), ("excess", "excess"), ("yearly_excess", "excess")]:
        assert project.rows(f"select distinct {figure} from {table}") == [(None,)]
        assert "dated_by_month" in project.codes(f"select min(note) from {table}")
    assert project.warnings == ""
    in_2020 = 3 * sum(map(varying, range(36, 48)))
    assert project.value("select cases from crude_rates where area = 'All' and year = 2020") == in_2020


PILES = {
    "the last of the year": ({"2019-12-31": 150}, True),
    "the 15th of each month": ({f"2019-{month:02}-15": 30 for month in range(1, 13)}, True),
    "a backlog": ({"2019-03-07": 400}, True),
    "a point source": ({"2019-03-07": 90}, False),
    "an outbreak on the 1st": ({"2019-03-01": 60}, False),
    "an outbreak with a tail": ({"2019-06-14": 8, "2019-06-15": 170, "2019-06-16": 35}, False),
    "New Year": ({"2019-01-01": 12}, False),
}


@pytest.mark.parametrize("name", first_quick(PILES))
def test_a_pile_on_one_day(project, name):
    extra, is_pile = PILES[name]
    days = [str(datetime.date(2018, 1, 1) + WEEK / 7 * n) for n in range(1096)]
    cases = "event_date,area,count\n" + "".join(
        f"{day},{area},{3 + extra.get(day, 0) * (area == 'Oak')}\n" for day in days for area in AREAS
    )
    project.write(population=POPULATION, cases=cases).run("crude_rates", "weekly_counts")
    assert project.result.warning_codes == ["piled-dates"] * is_pile
    weeks = [week for (week,) in project.noting("piled-dates", "distinct week_start", "weekly_counts")]
    first = datetime.date.fromisoformat(min(extra).replace("-15", "-01"))  # all of such a month is in doubt
    assert min(weeks, default=None) == (first - WEEK / 7 * first.weekday() if is_pile else None)
    assert project.noting("piled-dates", "year", "crude_rates") == []


@pytest.mark.slow
@pytest.mark.parametrize(("elm", "has_nowcast"), [(100, False), (15, True)])
def test_a_nowcast_of_a_total_whose_county_has_stopped(project, elm, has_nowcast):
    """Each week's reports come on its Sunday and the next two. Elm misses the last delivery."""
    last = MONDAYS[60] + WEEK / 7 * 6
    reports = [
        (day, day + WEEK / 7 * 6 + WEEK * delay, area, elm if area == "Elm" else varying(n + delay))
        for n, day in enumerate(MONDAYS[:61])
        for delay in range(3)
        for area in AREAS
    ]
    rows = [",".join(map(str, row)) for row in reports if row[1] < last or row[1:3] != (last, "Elm")]
    project.write(population=POPULATION, cases="\n".join(["event_date,report_date,area,count", *rows]))
    project.run("nowcast", as_of=str(last))
    latest = f"select nowcast is not null, note from nowcast where week_start = '{MONDAYS[60]}' and area = "
    [(is_given, codes)], [(oak_is_given, of_oak)] = (project.noted(f"{latest}'{a}'") for a in ("All", "Oak"))
    assert is_given == has_nowcast and "part_is_silent" in codes
    assert oak_is_given and "part_is_silent" not in of_oak
