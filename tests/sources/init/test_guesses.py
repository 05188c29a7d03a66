import re
import sqlite3
import zipfile
from contextlib import closing

import pytest
from harness import empty_engine
from support import command

from midyear import ConfigError
from midyear.settings import load_settings
from midyear.sources.init.scaffold import write_project

POPULATION = "year,area,sex,population\n2021,North,F,1000\n2021,North,M,3000"


def config_of(project):
    write_project(project.folder, lambda _: empty_engine())
    load_settings(project.folder)
    return (project.folder / "midyear.toml").read_text(encoding="utf-8")


def overall(project):
    return project.run("crude_rates").rows("select max(cases), max(person_years) from crude_rates")[0]


@pytest.mark.slow
def test_an_empty_folder_gets_templates_that_run_once_filled(project):
    assert command("init", project.folder).returncode == 0
    for name, row in (("cases", "1,Flu,2021-03-04,7,F,North"), ("population", "2021,North,F,0+,1000")):
        with (project.folder / f"{name}.csv").open("a") as file:
            file.write(row)
    assert overall(project) == (1, 1000)


def test_a_config_is_never_overwritten(project):
    project.write('title = "Mine"')
    with pytest.raises(ConfigError, match="already exists"):
        write_project(project.folder, lambda _: empty_engine())
    assert load_settings(project.folder).title == "Mine"


def test_other_names_are_mapped_and_areas_matched_by_their_labels(project):
    project.file("export.csv", "Report\nPatient ID;Onset date;Gender;County\nP77;25/12/2021;F;north")
    project.file("pop 2021.csv", "Region,Name,Sex,Est2020,Est2021\nUp,North,F,9,10\nUp,South,F,19,20")
    config = config_of(project)
    assert "P77" not in config
    assert overall(project) == (1, 30)
    assert project.value("select max(cases) from crude_rates where area = 'North'") == 1


@pytest.mark.slow
def test_one_table_may_give_cases_and_population(project):
    config_of(project.file("wonder.txt", "Notes\tYear\tDeaths\tPopulation\n\t2021\t7\t900"))
    assert overall(project) == (7, 900)


@pytest.mark.slow
def test_a_drop_folder_and_sexes_across_the_columns(project):
    project.file("cases/a.csv", "year\n2021").file("cases/b.csv", "year\n2021\n2021")
    config = config_of(
        project.file("population.txt", "Year  Age  Female  Male  Total\n2021  0+   10  20  30")
    )
    assert 'path = "cases"' in config
    assert overall(project) == (3, 30)


def test_what_cannot_be_settled_is_marked_with_its_setting(project):
    project.file("cases.csv", "event_date,sex\n03/04/2021,1").file("noise.xlsx", b"PK\3\4broken")
    project.file("population.csv", "Name,0,1,2\nCountry,15,70,33\nTown,5,7,3").file(
        "menu.csv", "dish,price\nsoup,3"
    )
    config = config_of(project)
    for line in ("# date_format = ", '# values.sex = { "1" = ', "# constants.year = ", "# repeated = "):
        assert line in config
    stopped = command("run", project.folder)
    assert stopped.returncode == 2
    for words in ("noise.xlsx", "menu.csv fits no source", "tells the day from the month"):
        assert words in stopped.stderr


def test_each_table_goes_to_the_source_that_its_headers_fit(project):
    project.file("workers.csv", "ID,DOB,Entry,Exit,Deaths\n1,1950-01-01,2000-01-01,2001-01-01,1")
    project.file("exposures.csv", "ID,Date,Smoking\n1,2000-06-01,yes").file(
        "live.csv", "Year,Live births\n2021,40"
    )
    project.file("tests.csv", "Study,True positive,False positive,False negative,True negative\nA,1,2,3,4")
    config_of(project)
    sources = load_settings(project.folder).sources
    assert {name: entry.path for name, [entry] in sources.items()} == {
        "cohort": "workers.csv", "exposures": "exposures.csv", "births": "live.csv", "screening": "tests.csv",
    }  # fmt: skip
    assert set(sources["cohort"][0].columns) == {"person_id", "birth_date", "entry_date", "exit_date"}


@pytest.mark.slow
def test_odd_names_stay_text(project):
    project.file('cases "x".csv', 'year,"a\n[rates]\nper = 1"\n2021,b').file("population.csv", POPULATION)
    config_of(project)
    assert load_settings(project.folder).rates.per == 100_000
    assert overall(project) == (1, 4000)


def init(project, **files):
    for name, content in files.items():
        project.file(f"{name}.csv", content)
    return "\n".join(write_project(project.folder, lambda _: empty_engine()))


@pytest.mark.parametrize(
    ("cases", "question"),
    [
        ("year,sex,Admitted\n2021,F,40\n2021,M,52", "Each row is taken as one case, but 'Admitted'"),
        ("year,Malaria (Number)\n2021,1325.12", "Each row is taken as one case, but 'Malaria"),
        ("year,Value\n2021,12 [10-14]", "Each row is taken as one case"),
        ("year,deaths\n2021,55.25", "The counts have fractions"),
        ("year,metric,deaths\n2021,Rate per 100k,55", "speaks of 'Rate per 100k'"),
        ("case_id,year,deaths\nA,2021,0\nB,2021,1", "each row may be one case"),
        ("N,year\n1,2021\n2,2021\n3,2021", "each row may be one case"),
        ("year,Age (months)\n2021,7\n2021,9", "No age is read"),
        ("_id,year,Admitted\n1,2021,40\n2,2021,52", "Each row is taken as one case"),
        ("year,area,cases,deaths\n2021,North,40,2", "'cases' is taken as count, but 'deaths'"),
        ("year,area,basis,count\n2021,North,occurred,40\n2021,North,registered,38", "differ in 'basis'"),
        ("area,seen\nNorth,2021-03-04", "'seen' is taken as the date"),
        ("id,year,area\n7,2021,North\n7,2021,North", "count as one case"),
        ("year,status\n2021,confirmed\n2021,discarded", "Every status counts"),
        ("area,A 2020,A 2021,B 2020,B 2021\nNorth,1,2,3,4", "Several sets of columns"),
    ],
)
@pytest.mark.slow
def test_a_guess_that_could_change_a_number_stops_the_run(project, cases, question):
    assert question in init(project, cases=cases, population=POPULATION)
    stopped = command("run", project.folder)
    assert (stopped.returncode, question in stopped.stderr) == (2, True)
    assert not (project.folder / "output/warehouse.duckdb").exists()


@pytest.mark.parametrize(
    ("population", "question"),
    [
        ("Population in thousands\nyear,population\n2021,4", "unscaled-figures"),
        ("year,OBS_VALUE,UNIT_MULT\n2021,4,3", "unscaled-figures"),
        ("Habitants (en milliers)\nyear,population\n2021,4", "unscaled-figures"),
        ("Mid-year estimates: Females\nyear,population\n2021,4000", "speaks of one sex"),
        ("Residents on 1 January\nyear,population\n2021,4000", "read as mid-year"),
        ("year,area,population\n2021,North,10\n2021,South,30", "set against all 2"),
        ("year,variant,population\n2021,low,10\n2021,high,30", "differ in 'variant'"),
    ],
)
@pytest.mark.slow
def test_so_does_one_about_the_population(project, population, question):
    init(project, cases="year\n2021", population=population)
    assert question in command("run", project.folder).stderr


@pytest.mark.parametrize(
    ("names", "header", "question"),
    [
        (("cases", "notifications"), "note", "2 tables are added together"),
        (("in/measles", "in/mumps"), "note", "2 tables are added together"),
        (("cases_2020", "cases_2021"), "ID", "across files too"),
        (("cases_2020", "cases_2021"), "case_id", "If the totals are right"),
    ],
)
@pytest.mark.slow
def test_several_tables_are_one_series_only_if_their_names_say_so(project, names, header, question):
    lists = {name: f"{header},year,area\nA{i},2021,North" for i, name in enumerate(names)}
    assert question in init(project, **lists, population=POPULATION)


@pytest.mark.slow
def test_a_settled_guess_lets_the_run_go_on(project):
    init(project, cases="year,sex,Admitted\n2021,F,40\n2021,M,52", population=POPULATION)
    config = project.folder / "midyear.toml"
    config.write_text(
        re.sub(r"(?s)unsettled = \[\n.*?\n\]", 'columns.count = "Admitted"', config.read_text())
    )
    assert overall(project) == (92, 4000)


@pytest.mark.slow
def test_counts_under_ages_are_told_from_the_rates_beside_them(project):
    counts, rates = (
        "CountAgeUnder5,CountAge5To64,CountAge65AndOver",
        "RateAgeUnder5,RateAge5To64,RateAge65AndOver",
    )
    said = init(
        project,
        incidence=f"Year,{rates},{counts},CountAgeUnknown,CountAllAges\n2021,0.5,1.25,9.5,3,40,200,7,250",
        population="year,age_group,population\n2021,0-4,100\n2021,5-64,700\n2021,65+,200",
    )
    assert "250 cases in 2021" in said
    assert "1,000 people in 2021" in said
    assert overall(project) == (250, 1000)


@pytest.mark.slow
def test_totals_and_wider_bands_are_left_out_and_a_shared_group_is_kept(project):
    ages = {"0-14": 10, "15-64": 60, "65+": 30, "15+": 90, "0-64": 70}
    rows = [
        f"2021,{race},{born},{age},{people * times}"
        for race in ("A", "B")
        for born, times in (("Total", 3), ("Here", 2), ("Abroad", 1))
        for age, people in ages.items()
    ]
    init(
        project,
        cases="year,age,race\n2021,70,A",
        population="\n".join(["year,race,born,age_group,population", *rows]),
    )
    rates = project.run("crude_rates").rows("select race, cases, person_years from crude_rates order by 1")
    assert rates == [("A", 1, 300), ("All", 1, 600), ("B", 0, 300)]


@pytest.mark.slow
def test_tables_are_found_in_archives_and_databases(project):
    with zipfile.ZipFile(project.folder / "download.zip", "w") as archive:
        archive.writestr("pop.csv", POPULATION)
        archive.writestr("README.txt", "About these files")
    with closing(sqlite3.connect(project.folder / "registry.db")) as db:
        db.executescript(
            "create table deaths (year, area); insert into deaths values (2021, 'North'); create table users (name)"
        )
    assert "TO SETTLE" not in init(project)
    assert overall(project) == (1, 4000)
