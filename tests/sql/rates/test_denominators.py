import pytest
from support import first_quick

from midyear import DataError


def test_estimates_are_interpolated_on_a_scale_of_months(project):
    project.write(
        "[rates]\nyears = [2010, 2013]",
        population="""
            date,population
            2010-04-01,1000
            2011-04-01,1400
            2012-06-30,2000
            2012-12-31,3000
            2013-12-31,5000
        """,
    ).run("denominators")
    assert project.rows("select year, population, method from denominators") == [
        (2010, 1100, "interpolated"),  # a quarter of a year after 1 April
        (2011, pytest.approx(1400 + 600 * 0.25 / 1.25), "interpolated"),
        (2012, 2000, "given"),
        (2013, 4000, "interpolated"),
    ]


def test_an_estimate_is_carried_two_years_each_way_and_no_further(project):
    project.write(
        "[rates]\nyears = [2007, 2013]",
        population="year,population\n2010,500",
        cases="year,count\n2007,3\n2012,1",
    ).run("crude_rates")
    assert [
        (*row, "carried_population" in note)
        for *row, note in project.noted("select year, cases, rate, note from crude_rates where cases > 0")
    ] == [
        (2007, 3, None, False),
        (2012, 1, 200, True),
    ]
    assert project.rows("select year from crude_rates where rate is null") == [(2007,), (2013,)]
    assert "2 years" in project.warning("population-carried")


@pytest.mark.slow
def test_one_area_out_of_reach_leaves_the_total_unknown(project):
    project.write(
        population="year,area,population\n2010,A,100\n2010,B,100\n2015,A,100", cases="year,area\n2015,A"
    ).run("crude_rates")
    assert project.rows("select area, rate from crude_rates") == [("A", 1000), ("All", None), ("B", None)]
    assert project.warning("population-gaps")


def test_groups_that_are_not_reported_are_added_up(project):
    project.write("rates.by = []", population="year,sex,population\n2020,F,70\n2020,M,50").run("denominators")
    assert project.value("select population from denominators") == 120


def test_bands_are_the_finest_that_every_year_and_the_cases_allow(project):
    project.write(
        population="""
            year,age,population
            2020,0,10
            2020,5,10
            2020,10,10
            2020,15,10
            2020,20,10
            2021,0,10
            2021,5,10
            2021,10,10
            2021,15,20
        """,
        cases="year,age_group\n2020,0-9\n2021,12",
    ).run("denominators")
    assert project.rows("select age_group, population from denominators where year = 2020") == [
        ("0-9", 20),
        ("10-14", 10),
        ("15+", 20),
    ]


@pytest.mark.slow
def test_a_row_without_a_figure_still_ends_the_band_below_it(project):
    project.write(
        population="year,age,population\n2020,75,10\n2020,80,10\n2020,85,Not Applicable",
        cases="year,age\n2020,82\n2020,90",
    ).run("specific_rates")
    assert project.rows("select age_group, cases from specific_rates") == [("75-79", 0), ("80-84", 1)]
    assert project.warning("ages-not-covered")


@pytest.mark.parametrize(
    ("config", "rows", "message"),
    first_quick(
        [
            ("", "2020,0-14,1\n2020,10-19,1\n2020,20+,1", "0-14 and 10-19 overlap"),
            ("", "2020,0-14,1\n2020,20+,1", "ages 15 to 19"),
            ("", "2020,0-14,1\n2020,15+,-4", "population.csv, line 3"),
            ("", "2020,0-14,1\n2020,15+,", "line 3, population: is blank"),
            ("", "2020,0+,1\n2020,0+,1", "repeated"),
            (
                '[sources.population]\nrepeated = "same"',
                "2020,0+,1\n2020,0+,2",
                "differs from population.csv, line 2",
            ),
            ("[rates]\nage_breaks = [0, 10]", "2020,0-14,1\n2020,15+,1", "0-14 cannot be split at 10"),
        ]
    ),
)
def test_a_faulty_population_stops_the_run(project, config, rows, message):
    project.write(f"max_rejected = 1\n{config}", population=f"year,age_group,population\n{rows}")
    with pytest.raises(DataError, match=message):
        project.run("denominators")


@pytest.mark.parametrize(("repeated", "people"), [("sum", 140), ("same", 70)])
def test_repeated_rows_mean_what_the_config_says(project, repeated, people):
    project.write(
        f'[sources.population]\nrepeated = "{repeated}"',
        population="year,race,population\n2020,a,70\n2020,b,70",
    ).run("denominators")
    assert project.value("select population from denominators") == people


def test_a_repeated_stratum_is_shown_as_the_file_has_it(project):
    project.write(population="year,population\n2020,1102471\n2020,1102471", cases="year\n2020")
    with pytest.raises(DataError, match="population '1102471': repeats"):
        project.run("denominators")
