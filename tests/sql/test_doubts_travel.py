"""Silent ages and years, one message for one cause, and notes on the rows that rest on a doubt."""

import datetime

import pytest
from support import first_quick

AGES = (0, 1, *range(5, 90, 5))
BY_AGE = "year,age,population\n" + "".join(f"2020,{age},100000\n" for age in AGES)
YEARS = range(2016, 2022)
BY_AREA = "year,area,population\n" + "".join(f"{y},{a},90000\n" for y in YEARS for a in ("Oak", "Elm"))
ALL_DEATHS = '[measures]\ntotal_deaths = "All cases"'


@pytest.mark.parametrize(
    ("config", "lacking", "count", "is_warned"),
    first_quick(
        [
            (ALL_DEATHS, AGES[:5], None, True),
            (ALL_DEATHS, [0], None, True),
            (ALL_DEATHS, [85], None, True),
            ("", [50], None, True),
            (ALL_DEATHS, [10], None, False),  # 100,000 children can have no death
            (ALL_DEATHS, AGES[:5], 0, False),
            ("", AGES[:5], None, False),  # a disease of adults
        ]
    ),
)
def test_ages_that_never_have_a_row(project, config, lacking, count, is_warned):
    counts = {age: count if age in lacking else 150 if age == 0 else round(5 * 1.09**age) for age in AGES}
    cases = "year,age,count\n" + "".join(f"2020,{age},{n}\n" for age, n in counts.items() if n is not None)
    project.write(config + "\n[rates]\nage_breaks = " + str(list(AGES)), population=BY_AGE, cases=cases)
    project.run("crude_rates", *["life_expectancy"] * bool(config))
    assert project.result.warning_codes.count("absent-cases") == is_warned
    table = "life_expectancy" if config else "crude_rates"
    assert project.noting("absent-cases", "distinct year", table) == [(2020,)] * is_warned


def by_area(lacking=(), conditions=lambda year: ["Flu"]):
    cells = [(y, a, c) for y in YEARS for a in ("Oak", "Elm") for c in conditions(y) if (y, a) not in lacking]
    return "year,area,condition,count\n" + "".join(f"{y},{a},{c},{50 + y % 3}\n" for y, a, c in cells)


def test_twelve_renamed_diseases_are_one_message(project):
    cases = by_area(conditions=lambda year: [f"{'Old' if year < 2019 else 'New'} {n}" for n in range(12)])
    project.write(population=BY_AREA, cases=cases).run("crude_rates")
    [message] = project.result.warnings
    assert all(f"'{age} {n}'" in message for age in ("Old", "New") for n in range(12))
    assert len(project.noting("absent-cases", "distinct condition, year", "crude_rates")) == 24 * 3


@pytest.mark.parametrize(("count", "noted"), first_quick([(None, [("All", 2018), ("Elm", 2018)]), (0, [])]))
def test_one_sex_of_one_place(project, count, noted):
    cells = [(year, area, sex) for year in YEARS for area in ("Oak", "Elm") for sex in "FM"]
    counts = {cell: count if cell == (2018, "Elm", "M") else 50 + cell[0] % 3 for cell in cells}
    project.write(
        population="year,area,sex,population\n" + "".join(f"{y},{a},{s},90000\n" for y, a, s in cells),
        cases="year,area,sex,count\n"
        + "".join(f"{y},{a},{s},{n}\n" for (y, a, s), n in counts.items() if n is not None),
    )
    assert (
        sorted(project.run("crude_rates").noting("absent-cases", "distinct area, year", "crude_rates"))
        == noted
    )


@pytest.mark.parametrize(
    ("deaths", "is_warned"), first_quick([((60, 55, 58), True), ((200, 60, 18), False), ((6, 5, 6), False)])
)
def test_a_cohort_whose_deaths_stop(project, deaths, is_warned):
    """A thousand others are followed to the end of 2015, and nobody dies after 2012."""
    rows = [f"2010-01-01,{year}-07-01,died,{n}" for year, n in enumerate(deaths, 2010)]
    cohort = "\n".join(["entry_date,exit_date,outcome,count", *rows, "2010-01-01,2015-12-31,alive,1000"])
    project.write(cohort=cohort).run("cohort_rates")
    assert (
        "absent-events" in project.codes("select note from cohort_rates where scale = 'All'")
    ) == is_warned


def test_one_fault_in_several_years_is_one_message(project):
    project.write(population=BY_AREA, cases=by_area(conditions=lambda year: ["Flu", "Flu"])).run(
        "crude_rates"
    )
    assert project.result.warning_codes == ["overlapping-counts"] and "2017 to 2021" in project.warnings


def test_two_conditions_that_lack_an_age_are_both_named(project):
    rows = [f"2020,{name},{age},100\n" for name in ("Flu", "Mumps") for age in AGES if age != 50]
    project.write(population=BY_AGE, cases="year,condition,age,count\n" + "".join(rows))
    [message] = project.run("crude_rates").warning("absent-cases").splitlines()
    assert "'Flu'" in message and "'Mumps'" in message


def test_accepting_one_year_of_a_cause_accepts_no_other(project):
    cases = by_area([(2018, "Elm"), (2019, "Elm")])
    project.write('[warnings]\naccept = ["absent-cases: Elm in 2018"]', population=BY_AREA, cases=cases)
    assert "Elm in 2019" in project.run("crude_rates").warning("absent-cases")
    assert project.noting("absent-cases", "distinct year", "crude_rates") == [(2019,)]


@pytest.mark.slow
def test_a_projects_own_table_has_the_doubts_of_the_results_that_it_reads(project):
    project.write(population=BY_AREA, cases=by_area([(2018, "Elm")]))
    project.file("sql/doubled.sql", "select area, year, 2 * rate as rate, note from crude_rates")
    project.file("sql/of_elm.sql", "select * from doubled where area = 'Elm'").run("of_elm")
    assert project.noting("absent-cases", "year", "of_elm") == [(2018,)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "noted_rows"),
    [
        ("-- stored: view\nselect * from crude_rates where area = 'Elm'", 1),
        (
            "select 'in ' || year as year, 1 as area, years_pooled, note from crude_rates where area = 'Elm'",
            6,
        ),
        ("select year, 7 as note from crude_rates", 0),
    ],
    ids=["view", "other meanings", "no note"],
)
def test_any_table_of_a_projects_own_still_builds(project, model, noted_rows):
    project.write(population=BY_AREA, cases=by_area([(2018, "Elm")])).file("sql/own.sql", model).run("own")
    assert project.value("select count(*) from own where note::varchar like '%missing%'") == noted_rows


@pytest.mark.slow
def test_a_share_of_all_deaths_has_the_doubts_of_all_deaths(project):
    cases = by_area(conditions=lambda year: ["Flu", "Any", "Any"] if year != 2018 else ["Flu"])
    config = '[measures]\ntotal_deaths = "Any"\n[sources.cases]\nrepeated = "sum"'
    project.write(config, population=BY_AREA, cases=cases).run("occurrence")
    assert project.noting("absent-cases", "distinct condition, year", "occurrence") == [("Flu", 2018)]


def onsets(days_to_death=None, skipped_year=None):
    days = [datetime.date(2016, 1, 1) + datetime.timedelta(n) for n in range(0, 6 * 365, 4)]
    deaths = [days_to_death and day + datetime.timedelta(days_to_death) for day in days]
    rows = [
        (day, death if death and death.year < 2022 else "") for day, death in zip(days, deaths, strict=True)
    ]
    return "event_date,death_date\n" + "".join(f"{a},{b}\n" for a, b in rows if a.year != skipped_year)


@pytest.mark.slow
def test_prevalence_has_the_doubts_of_earlier_years(project):
    project.write(population=BY_AREA, cases=onsets(skipped_year=2018)).run("crude_rates", "occurrence")
    noted = project.noting("absent-cases", "measure, year", "occurrence")
    years = {name: sorted(y for m, y in noted if m == name) for name in ("point_prevalence", "case_fatality")}
    assert years == {"point_prevalence": [2018, 2019, 2020, 2021], "case_fatality": [2018]}


@pytest.mark.parametrize(
    ("days", "last_years"),
    first_quick(
        [
            (300, [(True, set()), (False, {"deaths_to_come"})]),
            (500, [(True, {"may_yet_die"}), (False, {"deaths_to_come"})]),
            (60, [(True, set()), (True, {"may_yet_die"})]),
            (5, [(True, set()), (True, set())]),
        ]
    ),
)
def test_fatality_whose_follow_up_has_not_ended(project, days, last_years):
    """Everyone dies so many days after onset, and the extract ends with 2021."""
    project.write(population=BY_AREA, cases=onsets(days)).run("occurrence")
    query = (
        "select estimate is not null, note from occurrence where measure = 'case_fatality' and year > 2019"
    )
    assert project.noted(f"{query} order by year") == last_years


@pytest.mark.parametrize(
    ("row", "noted"),
    first_quick(
        [
            ("2018,Elm,Flu,-9", [("All", 2018), ("Elm", 2018)]),
            ("2018,Elm,Flu,-4", []),
            ("2O18,Elm,Flu,30", [(area, year) for area in ("All", "Elm") for year in YEARS]),
        ]
    ),
)
def test_rejected_rows_are_noted_where_they_matter(project, row, noted):
    """Elm has about 50 cases a year."""
    config = 'max_rejected = 0.5\nsources.cases.repeated = "sum"'
    project.write(config, population=BY_AREA, cases=by_area() + row).run("crude_rates")
    assert project.result.warning_codes == ["rejected-rows"] and ("'Flu' in Elm" in project.warnings) == bool(
        noted
    )
    assert sorted(project.noting("rejected-rows", "area, year", "crude_rates")) == noted


@pytest.mark.slow
def test_a_by_column_with_the_name_of_a_working_column(project):
    project.write(
        'rates.by = ["first_age"]',
        population="year,first_age,age,population\n2020,Early,0,1000\n2020,Early,65,1000",
        cases="year,first_age,age,count\n2020,Early,30,1\n2020,Early,70,3",
    )
    assert project.run("crude_rates").rows("select distinct rate from crude_rates") == [(200,)]
