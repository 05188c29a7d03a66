import datetime

import pytest
from pytest import approx

from midyear import DataError

POPULATION = "year,region,county,sex,population\n" + "\n".join(
    f"{year},{place},{sex},10000"
    for year in (2019, 2020)
    for place in ("East,A", "East,B", "West,C")
    for sex in "FM"
)
BY = '[rates]\nby = [["region", "county"], "sex"]\n'


def found(project, measure, columns, where="true"):
    read = project.noted if columns.endswith("note") else project.rows
    return read(f"select {columns} from occurrence where measure = '{measure}' and {where} order by all")


def test_births_by_region_serve_cases_by_county(project):
    project.write(
        BY + '[measures]\ndeaths = ["Death"]\nagainst_births = ["Maternal"]',
        population=POPULATION,
        births="year,region,sex,births\n2020,East,F,400\n2020,East,M,600\n2020,West,F,0\n2020,West,M,0",
        cases="""
            year,condition,county,sex,age,count
            2020,Death,A,F,0,1
            2020,Death,B,M,6 months,2
            2020,Death,B,M,1,50
            2020,Maternal,A,F,30,4
        """,
    ).run("occurrence")
    assert found(project, "birth_rate", "condition, region, county, sex, estimate") == [
        ("Live births", "All", "All", "All", 1000 / 60000),
        ("Live births", "East", "All", "All", 1000 / 40000),
        ("Live births", "West", "All", "All", 0),
    ]
    assert found(
        project, "infant_mortality", "condition, sex, numerator, denominator", "region = 'East'"
    ) == [
        ("Death", "All", 3, 1000),
        ("Death", "Female", 1, 400),
        ("Death", "Male", 2, 600),
    ]
    # R: epitools::pois.exact(3, 1000)
    assert found(project, "infant_mortality", "ci_lower, ci_upper", "region = 'All' and sex = 'All'") == [
        approx((0.000618671217879, 0.00876727658848), rel=1e-4)
    ]
    assert found(project, "per_live_birth", "region, sex, estimate, note") == [
        ("All", "All", 0.004, set()),
        ("East", "All", 0.004, set()),
        ("West", "All", None, {"no_births"}),
    ]


@pytest.mark.slow
def test_missing_rows_and_partial_years_give_no_rate(project):
    project.write(
        BY,
        population=POPULATION,
        births="year,county,births\n2019,A,100\n2019,B,300\n2020,A,1\n2020,B,1\n2020,C,1",
    ).run("occurrence", as_of=datetime.date(2020, 6, 1))
    assert found(project, "birth_rate", "year, region, estimate, note", "county = 'All'") == [
        (2019, "All", None, {"missing_births"}),
        (2019, "East", 0.01, set()),
        (2019, "West", None, {"missing_births"}),
        *((2020, region, None, {"partial_year_births"}) for region in ("All", "East", "West")),
    ]
    assert "region West, county C, year 2019" in project.warning("births-missing")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cases", "expected"),
    [
        ("year,age_group\n2020,0-4", (None, {"infants_with_children"})),
        ("year,age\n2020,", (0, {"every_age_unknown"})),
        ("year,age\n2020,0\n2020,3", (1, {"cases_as_deaths"})),
        ("year,age,death_date\n2019,0,2020-01-04\n2021,1,2020-12-28\n2018,0,2020-01-01", (1, set())),
        (
            """
            birth_date,event_date,death_date
            2019-06-01,2019-12-20,2020-01-05
            2019-06-01,2020-05-01,2020-06-01
            2020-01-01,2020-05-01,
            """,
            (1, set()),
        ),
    ],
)
def test_which_cases_are_infant_deaths(project, cases, expected):
    project.write(population="year,population\n2020,9000", births="year,births\n2020,100", cases=cases)
    assert found(project.run("occurrence"), "infant_mortality", "numerator, note", "year = 2020") == [
        expected
    ]


def test_repeated_births_are_refused(project):
    project.write(population="year,population\n2020,9000", births="year,births\n2020,100\n2020,50")
    with pytest.raises(DataError, match="births.csv, line 3.*repeats the stratum"):
        project.run("occurrence")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("config", "reports", "deaths"),
    [
        ("", "1,2020-01-01,2020-09-01\n1,2020-03-01,2020-09-01", 1),
        ("[cases]\nepisode_days = 90", "1,2020-01-01,\n1,2020-03-01,2020-09-01", 1),
        ("", "1,2019-01-01,2020-09-01\n2,2020-01-01,", 0),
        ('[measures]\ntotal_deaths = "Other"', "1,2020-01-01,", 0),
    ],
    ids=["two episodes", "on a later report", "no longer an infant", "survived"],
)
def test_an_ill_infant_dies_once_or_not_at_all(project, config, reports, deaths):
    rows = "".join(f"Flu,0,{row}\n" for row in reports.splitlines())
    project.write(
        config,
        population="year,population\n2020,9000",
        births="year,births\n2020,100",
        cases=f"condition,age,person_id,event_date,death_date\n{rows}Other,50,9,2020-01-01,",
    ).run("occurrence")
    assert found(project, "infant_mortality", "numerator", "year = 2020 and condition = 'Flu'") == [(deaths,)]
