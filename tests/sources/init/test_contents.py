"""`init` tells a table's source, and its column of counts, from what the columns hold and what stands beside it."""

import pytest
from harness import empty_engine

from midyear.settings import load_settings
from midyear.sources.init.scaffold import write_project

pytestmark = pytest.mark.slow

PEOPLE = "year,population\n2020,50000\n2021,51000"
LIST = "event_date,sex,age\n2020-03-14,F,70\n2021-05-20,M,30"


def init(project, **files):
    for name, content in files.items():
        project.file(f"{name}.csv", content)
    return "\n".join(write_project(project.folder, lambda _: empty_engine()))


def questions(said):
    return " ".join(line for line in said.splitlines() if line.startswith("TO SETTLE"))


def read(project, **files):
    """Cases and person-years by year, with nothing to settle."""
    assert not questions(init(project, **files))
    return project.run("crude_rates").rows(
        "select year, max(cases), max(person_years) from crude_rates group by 1 order by 1"
    )


def paths(project):
    return {
        name: [e.path for e in entries] for name, entries in load_settings(project.folder).sources.items()
    }


def weekly(header, cells):
    return f"year,week,{header}\n" + "\n".join(f"2021,{i},{row}" for i, row in enumerate(cells, 1))


@pytest.mark.parametrize(
    "table",
    [
        "year,count_of_cases\n2020,7\n2021,9",
        "year,NumDeaths,Age-adjusted rate\n2020,7,1.5\n2021,9,2.5",
        "year,dengue_cases,cumulative_cases\n2020,7,7\n2021,9,16",
        "Jahr,Fallzahl,Inzidenz\n2020,7,14\n2021,9,18",
        "Time,Population,Indicator,NumValue\n2020,Anyone,Reported cases,7.000000\n2021,Anyone,Reported cases,9.000000",
        "year,Value\n2020,7\n2021,9",
        "year,cases,population\n2020,7,10\n2021,9,10",
        "year,Male,Female\n2020,3,4\n2021,4,5",
    ],
)
def test_a_table_of_counts_beside_a_population(project, table):
    assert read(project, export=table, population=PEOPLE) == [(2020, 7, 50000), (2021, 9, 51000)]


@pytest.mark.parametrize(
    ("name", "header"), [("burden_estimates", "deaths"), ("incidence_estimates", "count")]
)
def test_a_word_in_the_name_does_not_make_cases_a_population(project, name, header):
    found = read(project, people=PEOPLE, **{name: f"year,{header}\n2020,7\n2021,9"})
    assert found == [(2020, 7, 50000), (2021, 9, 51000)]


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("counties", "YEAR,TOT_MALE,TOT_FEMALE\n2020,20000,30000\n2021,20500,30500"),
        ("counties", "CTYNAME,YEAR,TOT_MALE,TOT_FEMALE\nAsh,2020,20000,30000\nAsh,2021,20500,30500"),
        ("cc-est2023", "CTYNAME,YEAR,TOT_POP,TOT_MALE,TOT_FEMALE\nAsh,2,50000,20000,30000\nAsh,3,51000,20500,30500"),
        ("cc-est2023", "CTYNAME,YEAR,TOT_POP\nAsh,2020,50000\nAsh,2021,51000"),
        ("table", "year,PopMale,PopFemale\n2020,20000,30000\n2021,20500,30500"),
        ("table", "Jahr,Einwohner insgesamt\n2020,50000\n2021,51000"),
        ("table", "year,Resident population,Density\n2020,50000,70\n2021,51000,71"),
        ("population", "year,Folkmängd\n2020,50000\n2021,51000"),
    ],
)  # fmt: skip
def test_a_population_beside_a_list_of_cases(project, name, table):
    assert read(project, cases=LIST, **{name: table}) == [(2020, 1, 50000), (2021, 1, 51000)]


@pytest.mark.parametrize(
    "table",
    [
        "year,Male,Female\n2020,20000,30000\n2021,9000,8000",  # as an epidemic's would, they change too fast
        "year,Male,Female\n2020,20,30\n2021,20,30",
        "year,Value\n2020,50000\n2021,51000",
        "year,Folkmängd\n2020,50000\n2021,51000",
    ],
)
def test_figures_that_may_be_no_population_are_asked_about(project, table):
    assert "table.csv" in questions(init(project, cases=LIST, table=table))
    assert paths(project)["population"] == ["table.csv"]


def test_sexes_that_add_up_to_a_stated_population_are_one(project):
    table = "YEAR,TOT_POP,TOT_MALE,TOT_FEMALE\n2020,5000,2000,3000"
    assert read(project, cases="year\n2020", table=table) == [(2020, 1, 5000)]


def test_of_two_nameless_tables_the_larger_is_the_population(project):
    said = init(project, a="year,Male,Female\n2020,3,4", b="year,Male,Female\n2020,3000,4000")
    assert paths(project) == {"cases": ["a.csv"], "population": ["b.csv"]}
    assert questions(said)


@pytest.mark.parametrize(
    ("table", "named"),
    [
        ("event_date,age,household_cases\n2021-01-20,5,2\n2021-02-20,40,3\n2021-03-20,61,0", "household_cases"),
        ("event_date,Value\n2021-01-20,22\n2021-01-20,31", "Value"),
        ("year,confirmed_cases,probable_cases\n2021,7,2", "probable_cases"),
        ("year,Hospital cases,Community cases\n2021,7,2", "Community cases"),
        (weekly("Cases,This week", ["90,4", "90,2", "90,7", "90,3"]), "This week"),
        (weekly("Total cases,This week", ["90,4", "91,2"]), "This week"),
        (weekly("Cases 2020,This week", ["90,4", "91,2"]), "but 'This week'"),
    ],
)  # fmt: skip
def test_a_question_names_the_columns_that_could_be_the_count(project, table, named):
    assert named in questions(init(project, cases=table, population=PEOPLE))


def test_a_row_number_is_no_column_of_unknown_ages(project):
    assert "  7 cases in 2020" in init(
        project, cases="Nr,year,0-14,15-64,65+\n50,2020,1,2,4", population=PEOPLE
    )


def test_a_column_of_identifiers_is_no_count(project):
    init(project, cases="Number,year\nAB7,2020\nAB8,2020", population=PEOPLE)
    assert "count" not in load_settings(project.folder).sources["cases"][0].columns


@pytest.mark.parametrize(
    "table",
    [
        "year,0-14,15-64,65+,Not stated,Total\n2020,1,2,4,8,15",
        "year,Age unknown,Age 0-14,Age 15-64,Age 65+\n2020,8,1,2,4",
        "year,age_0_14,age_15_64,age_65_plus,not_stated\n2020,1,2,4,8",
        "year,0-14,15-64,65+,Cases of unknown age\n2020,1,2,4,8",
        "year,0-14,15-64,65+,NK\n2020,1,2,4,8",
        "year,Male,Female,Other,Unknown\n2020,1,2,4,8",
        "year,cases_m,cases_f,cases_u\n2020,3,4,8",
        "year,M 0-14,M 15-64,M 65+,M unknown,F 0-14,F 15-64,F 65+,F unknown\n2020,1,1,1,4,1,1,1,5",
        "year,M 0-14,M 15-64,M 65+,F 0-14,F 15-64,F 65+,Unknown 0-14,Unknown 15-64,Unknown 65+\n"
        "2020,1,1,1,2,2,2,3,3,0",
    ],
)
def test_columns_for_unknown_ages_and_sexes_are_read(project, table):
    assert read(project, cases=table, population="year,population\n2020,900") == [(2020, 15, 900)]


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("year,Male,Female,Total\n2020,30,40,90", "totals-differ"),
        ("year,Infants,1-14,15-64,65+\n2020,8,10,20,40", "Infants"),
        ("year,0-14,15-64,65+,Visitors\n2020,10,20,40,8", "columns-left-out"),
    ],
)
def test_figures_that_the_columns_read_do_not_account_for_are_asked_about(project, table, code):
    assert code in questions(init(project, cases=table, population=PEOPLE))


@pytest.mark.parametrize(
    "header",
    ["2021-03-01,2021-03-02,2021-03-03", "X3.12.21,X3.13.21,X3.14.21", "2021-W07,2021-W08,2021-W09"],
)
def test_dates_across_the_columns(project, header):
    people = "year,area,population\n2021,North,900"
    init(project, deaths=f"Place,{header}\nNorth,4,1,2", population=people)
    assert project.run("staging.cases").rows('select area, sum("count") from staging.cases group by 1') == [
        ("North", 7)
    ]


def test_running_totals_across_the_columns_are_asked_about(project):
    said = init(project, deaths="Place,1/12/21,1/13/21,1/14/21\nNorth,1,4,16", population=PEOPLE)
    assert "running totals" in questions(said)


def test_a_record_with_several_dates_is_no_header(project):
    rows = "Zoe,2021-03-01,2021-03-02,2021-03-09\nBob,2021-04-01,2021-04-02,2021-04-09"
    assert (
        "Zoe"
        not in init(project, cases=rows, population=PEOPLE) + (project.folder / "midyear.toml").read_text()
    )


@pytest.mark.parametrize(
    ("table", "calendar"),
    [
        ("week,cases\n2014-W52,3\n2014-W53,4", "mmwr"),
        ("year,week,cases\n2015,52,3\n2016,1,4", "mmwr"),
        ("year,week,cases\n2015,52,3\n2015,53,4", "iso"),
        ("year,week,cases\n2020,52,3\n2020,53,4", "iso"),  # both have that week
        ("year,MMWR week,cases\n2020,52,3\n2020,53,4", "mmwr"),
    ],
)
def test_the_calendar_is_the_one_whose_53rd_weeks_fit(project, table, calendar):
    init(project, cases=table, population=PEOPLE)
    assert load_settings(project.folder).cases.weeks == calendar


@pytest.mark.parametrize(
    "names", [("popF", "popM"), ("population_women", "population_men"), ("population/f", "population/m")]
)
def test_two_files_whose_names_differ_in_a_sex(project, names):
    tables = {name: f"year,population\n2020,{n}\n2021,{n}" for name, n in zip(names, (300, 200), strict=True)}
    read(project, cases=LIST, **tables)
    found = project.rows("select sex::text, person_years from crude_rates where year = 2020 order by 1")
    assert found == [("All", 500), ("Female", 300), ("Male", 200)]


def test_a_lone_letter_in_a_name_is_no_sex(project):
    read(project, cases=LIST, population_table_f=PEOPLE)
    assert not load_settings(project.folder).sources["population"][0].constants


@pytest.mark.parametrize(
    ("files", "reference"),
    [
        ({"cases": LIST, "national": "age_group,rate\n0-49,0.001\n50+,0.01"}, "reference_rates"),
        ({"export": "year,age_group,deaths,population\n2020,0+,7,900"}, None),
    ],
)
def test_reference_rates_are_used_unless_they_are_the_cases_own(project, files, reference):
    init(project, population="year,age_group,population\n2020,0-49,600\n2020,50+,300", **files)
    assert load_settings(project.folder).rates.reference == reference
