"""Stated gaps, against a day-by-day count."""

import datetime
import random
from collections import Counter

import pytest
from support import Project, first_quick

from midyear.core.notes import note_codes
from midyear.errors import ConfigError

DAY = datetime.timedelta(1)
COUNTIES = {"Ash": ("North", 1000), "Birch": ("North", 2000), "Cedar": ("South", 4000)}
BY = '[rates]\nby = [["region", "county"], "sex"]\n'


def days(first, last):
    first, last = (datetime.date.fromisoformat(str(day)) for day in (first, last))
    return [first + DAY * n for n in range((last - first).days + 1)]


def population(years):
    return "year,region,county,sex,population\n" + "\n".join(
        f"{year},{region},{county},{sex},{people}"
        for year in years
        for county, (region, people) in COUNTIES.items()
        for sex in ("Female", "Male")
    )


def daily(first, last, counts=lambda day, county: 2):
    return "event_date,county,sex,count\n" + "\n".join(
        f"{day},{county},Female,{counts(day, county)}" for day in days(first, last) for county in COUNTIES
    )


def stated(gaps):
    def entry(place, first, last):
        return "{ " + "".join(f'{k} = "{v}", ' for k, v in place.items()) + f"from = {first}, to = {last} }}"

    return f"[cases]\ngaps = [{', '.join(entry(*gap) for gap in gaps)}]\n"


@pytest.mark.parametrize("seed", first_quick(range(4)))
def test_time_cases_and_coverage_agree_with_a_count_of_days(project, seed):
    draw, calendar = random.Random(seed), days("2019-01-01", "2020-12-31")
    places = [
        {},
        {"county": "Ash"},
        {"county": "Ash"},
        {"region": "North"},
        {"county": "Cedar", "sex": "Male"},
    ]
    gaps = [({"county": "Birch"}, calendar[0] - DAY * 9, calendar[364])]
    for place in places:
        first = draw.choice(calendar)
        gaps.append((place, first, first + DAY * draw.randrange(120)))
    time, cases, covered = Counter(), Counter(), set()
    for day in calendar:
        for county, (region, people) in COUNTIES.items():
            for sex in ("Female", "Male"):
                labels = {"region": region, "county": county, "sex": sex}
                if not any(
                    first <= day <= last and place.items() <= labels.items() for place, first, last in gaps
                ):
                    covered.add((county, sex, day))
                    for group in ((region, county), (region, "All"), ("All", "All")):
                        time[day.year, *group] += people / (365 + (day.year == 2020))
                        cases[day.year, *group] += 2 * (sex == "Female")
    project.write(
        'warnings.accept = ["population-unit"]\n' + stated(gaps) + BY,
        population=population([2019, 2020]),
        cases=daily(calendar[0], calendar[-1]),
    )
    project.run("crude_rates", "facts.coverage")
    rows = project.rows(
        "select year, region, county, cases, person_years, rate, note from crude_rates where sex = 'All'"
    )
    assert len(rows) == 12
    for *key, counted, person_years, rate, note in rows:
        assert (counted, person_years) == (
            cases[tuple(key)] if person_years else None,
            pytest.approx(time[tuple(key)]),
        )
        whole = 2 * sum(
            people
            for name, (region, people) in COUNTIES.items()
            if key[1] in ("All", region) and key[2] in ("All", name)
        )
        codes = {"whole_gap"} if person_years == 0 else {"gap"} if person_years < whole - 1e-6 else set()
        assert (note_codes(note), rate is None) == (codes, person_years == 0)
    spans = project.rows("select county, sex, first_day, last_day from facts.coverage")
    listed = [(county, sex, day) for county, sex, first, last in spans for day in days(first, last)]
    assert sorted(listed) == sorted(covered)
    set_aside = sum((county, "Female", day) not in covered for day in calendar for county in COUNTIES)
    assert project.result.attrition["cases"]["dated in a gap"] == set_aside
    assert project.result.warnings == []


SILENT = days("2020-03-04", "2020-04-14")  # from a Wednesday to a Tuesday


def with_a_silent_county(project, config="", usual=lambda day: 10):
    cases = daily(
        "2016-01-01",
        "2020-12-31",
        lambda day, county: 0 if county == "Cedar" and day in SILENT else usual(day),
    )
    config += stated([({"county": "cedar"}, SILENT[0], SILENT[-1])]) + BY
    return project.write(config, population=population(range(2016, 2021)), cases=cases)


@pytest.mark.slow
@pytest.mark.parametrize("alerts", ["ears", "farrington"])
def test_a_silent_county_causes_no_alert_and_no_excess(project, alerts):
    config = f'[nightly]\nalerts = "{alerts}"\n[measures]\nexcess_baseline = [2016, 2019]\n'
    with_a_silent_county(project, config).run("weekly_counts", "excess", "yearly_excess", as_of="2020-12-31")
    touched = "week_start between '2020-03-02' and '2020-04-13' and sex = 'All'"
    weeks = project.rows(
        f"select county, cases, note from weekly_counts where {touched} and region <> 'North'"
    )
    assert len(weeks) == 21
    for county, cases, note in weeks:
        assert note_codes(note) & {"week_in_gap", "week_has_gap", "masked_count"} == {
            "week_in_gap" if cases is None else "week_has_gap"
        }
        assert cases is None or county == "All"
    whole_feed = f"select cases from weekly_counts where {touched} and region = 'All' order by week_start"
    assert project.rows(whole_feed) == [(160,), *[(140,)] * 5, (190,)]
    assert project.value("select count(*) from weekly_counts where alert") == 0
    assert project.value(f"select count(excess) from excess where {touched} and region <> 'North'") == 0
    yearly = (
        "select region, whole_weeks, excess, note from yearly_excess "
        "where county = 'All' and sex = 'All' order by 1"
    )
    assert [
        (region, weeks, round(excess, 6), "gap_weeks_left_out" in note_codes(note))
        for region, weeks, excess, note in project.rows(yearly)
    ] == [
        ("All", 45, 0, True),
        ("North", 52, 0, False),
        ("South", 45, 0, True),
    ]


@pytest.mark.slow
def test_a_total_is_judged_again_once_a_long_gap_fills_its_baseline(project):
    cases = daily("2020-01-01", "2020-12-31", lambda day, county: 90 if str(day) == "2020-11-03" else 10)
    gap = stated([({"county": "Cedar"}, "2020-03-02", "2099-12-31")])
    project.write(gap + BY, population=population([2020]), cases=cases).run("weekly_counts")
    assert project.rows(
        "select week_start::text from weekly_counts where alert and region = 'All' and sex = 'All'"
    ) == [("2020-11-02",)]


@pytest.mark.slow
def test_a_gap_in_the_baseline_does_not_lower_the_expected_count(project):
    with_a_silent_county(project, "[measures]\nexcess_baseline = [2017, 2020]\n")
    project.file(
        "cases.csv",
        (project.folder / "cases.csv").read_text()
        + daily("2021-01-01", "2021-12-31", lambda *_: 10).partition("\n")[2],
    )
    project.run("excess")
    assert project.rows(
        "select distinct round(expected, 6) from excess where region = 'All' and sex = 'All' "
        "and week_year = 2021 and week < 52"
    ) == [(210,)]


@pytest.mark.slow
def test_a_week_with_no_count_does_not_give_a_small_one_away(tmp_path):
    """Cedar has two cases on the Monday and the Tuesday before its gap. They are in the totals of that week."""
    cases = daily(
        "2020-01-06",
        "2020-05-31",
        lambda day, county: 1 if county == "Cedar" and str(day) in ("2020-03-02", "2020-03-03") else 10,
    )
    config = (
        stated([({"county": "Cedar"}, SILENT[0], SILENT[-1])])
        + 'covers = [2020-01-06, 2020-05-31]\n[rates]\nby = ["county"]'
    )
    people = "year,county,population\n" + "\n".join(f"2020,{county},90000" for county in COUNTIES)
    project = Project(tmp_path).write(config, population=people, cases=cases).run()
    shown = dict(
        project.rows("select county, cases from release.weekly_counts where week_start = '2020-03-02'")
    )
    assert shown.pop("Cedar") is None and None in shown.values()
    note = project.value(
        "select note from release.weekly_counts where week_start = '2020-03-16' and county = 'All'"
    )
    assert "week_has_gap" in note_codes(note)
    assert project.rows(
        "select person_years, note from rates('All cases', county := 'Cedar')"
    ) == project.rows(
        "select person_years, adjusted.note from crude_rates join adjusted_rates as adjusted using (county) "
        "where county = 'Cedar'"
    )


@pytest.mark.slow
def test_no_nowcast_is_made_of_a_week_that_lacks_reports(project):
    cases = "event_date,report_date,county,sex,count\n" + "\n".join(
        f"{day},{day + DAY * delay},{county},Female,5"
        for day in days("2020-01-01", "2020-12-16")
        for county in COUNTIES
        for delay in (1, 9)
    )
    config = stated([({"county": "Cedar"}, "2020-12-10", "2020-12-31")]) + BY
    project.write(config, population=population([2020]), cases=cases).run("nowcast", as_of="2020-12-16")
    found = project.rows(
        "select region, nowcast, note from nowcast where county = 'All' and sex = 'All' "
        "and week_start = '2020-12-07' order by 1"
    )
    assert [
        (region, nowcast is None, "gap_in_week" in note_codes(note)) for region, nowcast, note in found
    ] == [
        ("All", True, True),
        ("North", False, False),
        ("South", True, True),
    ]


@pytest.mark.slow
def test_a_count_of_people_is_not_given_for_a_year_with_a_gap(project):
    cases = "event_date,end_date,county,sex\n" + "\n".join(
        f"{year}-06-01,{year}-08-01,{county},Female" for year in (2019, 2020) for county in COUNTIES
    )
    project.write(
        stated([({"county": "Ash"}, "2019-02-01", "2019-02-28")]) + BY,
        population=population([2019, 2020]),
        cases=cases,
    )
    found = project.run("occurrence").rows(
        "select county, year, estimate, note from occurrence where measure = 'point_prevalence' "
        "and sex = 'All' and county in ('Ash', 'Birch') order by 1, 2"
    )
    assert [
        (estimate, note_codes(note) & {"gap_uncorrected", "earlier_gap"}) for *_, estimate, note in found
    ] == [
        (None, {"gap_uncorrected"}),
        (1 / 2000, {"earlier_gap"}),
        (1 / 4000, set()),
        (1 / 4000, set()),
    ]


@pytest.mark.parametrize(
    ("gap", "message"),
    [
        (
            'county = "Ceder", from = 2020-03-02, to = 2020-03-09',
            "has no county 'Ceder'. Did you mean 'Cedar'",
        ),
        (
            'county = "Cedar", region = "North", from = 2020-03-02, to = 2020-03-09',
            "no county 'Cedar' in region North",
        ),
        (
            'conty = "Cedar", from = 2020-03-02, to = 2020-03-09',
            "'conty' is not a `by` column. Did you mean 'county'",
        ),
        ("from = 2020-02-30, to = 2020-03-09", "there is no day 2020-02-30. Did you mean 2020-02-29"),
        ('from = "2020-31-01", to = 2020-03-09', "there is no day 2020-31-01. Did you mean 2020-01-31"),
        ("from = 2020-03-09, to = 2020-03-02", "ends before it begins"),
        ("form = 2020-03-02, to = 2020-03-09", "a gap needs `from`.* Is 'form' meant"),
    ],
)
def test_a_gap_that_cannot_be_is_refused(project, gap, message):
    project.write(
        f"[cases]\ngaps = [{{ {gap} }}]\n{BY}",
        population=population([2020]),
        cases=daily("2020-01-01", "2020-01-02"),
    )
    with pytest.raises(ConfigError, match=message):
        project.run("crude_rates")


@pytest.mark.slow
def test_stray_early_onsets_do_not_lengthen_the_coverage(project):
    counts = {2009: 1, 2015: 2, 2016: 90, 2017: 100, 2018: 100, 2019: 100, 2020: 80}
    cases = "year,count\n" + "\n".join(f"{year},{count}" for year, count in counts.items())
    project.write(
        "[rates]\nyears = [2018, 2019]", population="year,population\n2018,9000\n2019,9000", cases=cases
    )
    assert project.run("facts.coverage").rows(
        "select first_day::text, last_day::text from facts.coverage"
    ) == [("2016-01-01", "2020-12-31")]


@pytest.mark.slow
def test_a_registry_whose_areas_joined_in_different_years(tmp_path):
    """Every area has the same rates, so every table of those that report must be as if the others were not there."""
    areas, years, ages = (
        [f"A{n}" for n in range(12)],
        range(2016, 2021),
        ("0", "1-39", "40-74", "75-84", "85+"),
    )
    strata = [f"{year},{area},{age}" for year in years for area in areas for age in ages]
    reported = [stratum for stratum in strata if not stratum.startswith(("2016,A0,", "2017,A0,"))]
    config = stated([({"area": "A0"}, "2000-01-01", "2017-12-31")])
    config += '[rates]\npooled_years = [3]\nstandards = ["us2000"]\n'
    config += f'[measures]\ntotal_deaths = "All cases"\ninequality.area = {areas}'
    project = Project(tmp_path).write(
        config,
        population="\n".join(["year,area,age_group,population", *(f"{stratum},9000" for stratum in strata)]),
        cases="\n".join(["year,area,age_group,count", *(f"{stratum},90" for stratum in reported)]),
    )
    project.run(report=True)
    assert project.result.warnings == []
    for table, count, figure, usual in [
        ("crude_rates", "cases", "rate", 1000),
        ("specific_rates", "cases", "rate", 1000),
        ("release.adjusted_rates", "cases", "rate", 1000),
        ("smr", "observed", "smr", 1),
        ("smoothed_smr", "observed", "smr", 1),
    ]:
        found = project.rows(
            f"select distinct area = 'A0' and year < 2018, {count} is null, round({figure}, 6) "
            f"from {table} where area <> 'All' order by 1"
        )
        assert found == [(False, False, usual), (True, True, None)], table
    assert project.rows("select years_lost from years_lost where area = 'A0' and year = 2016") == [(None,)]
    assert project.rows("select year_from, round(apc, 6) from trends where area = 'A0'") == [(2018, 0)]
