"""Nothing is counted twice or lost without a word."""

import pytest

from midyear import DataError

POPULATION = "year,area,population\n" + "".join(
    f"{y},{a},90000\n" for y in range(2015, 2023) for a in ("Oak", "Elm")
)
COUNTS = "year,area,count\n"


def run(project, *files, config=""):
    project.write(config, population=POPULATION)
    for number, content in enumerate(files, 1):
        project.file(f"cases/{number}.csv", content)
    return project.run("crude_rates")


@pytest.mark.slow
def test_two_files_that_give_one_stratum(project):
    run(project, f"{COUNTS}2020,Oak,9\n2021,Oak,7", f"{COUNTS}2021,Oak,8\n2022,Oak,6")
    assert (
        "2.csv gives strata that cases/1.csv gives too, the first on line 2. Its cases there are added on top: 8"
        in project.warnings
    )
    assert project.rows("select distinct year from crude_rates where note like '%more than once%'") == [
        (2021,)
    ]
    assert run(project, config='[sources.cases]\nrepeated = "sum"').warning("overlapping-counts") == ""


@pytest.mark.slow
def test_files_for_different_hospitals_are_parts(project):
    assert (
        run(project, *(f"year,hospital,count\n2020,{name},9" for name in ("St A", "St B"))).warning(
            "overlapping-counts"
        )
        == ""
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("second", "said"),
    [
        (f"{COUNTS}2020,Oak,3\n2020,Elm,4", "under the header on line 4"),
        ("2020,Oak,3\n2020,Elm,4", "most of the strata of 2020 more than once"),
        (f"{COUNTS}2021,Oak,3\n2021,Elm,4", None),
    ],
    ids=["stacked", "pasted", "next page"],
)
def test_two_tables_in_one_file(project, second, said):
    found = run(project, f"{COUNTS}2020,Oak,9\n2020,Elm,8\n{second}").warning("overlapping-counts")
    assert said in found if said else not found


def line_list(days, shift=0):
    return "event_date,age\n" + "".join(f"2020-03-{day:02},{(7 * day + shift) % 80}\n" for day in days)


@pytest.mark.slow
def test_two_extracts_that_overlap(project):
    run(project, line_list(range(1, 20)), line_list(range(15, 30)))
    assert "2.csv seems to repeat cases of cases/1.csv: 5, the first on line 2" in project.warning(
        "overlapping-extracts"
    )
    assert not run(project, line_list(range(1, 20)), line_list(range(15, 30), shift=1)).warning(
        "overlapping-extracts"
    )


def test_two_cohort_files_that_overlap(project):
    for name, years in [("a", range(1950, 1956)), ("b", range(1953, 1958))]:
        rows = "".join(f"{year}-05-06,2001-01-01,2002-01-01\n" for year in years)
        project.file(f"cohort/{name}.csv", f"birth_date,entry_date,exit_date\n{rows}")
    assert "repeat people of cohort/a.csv: 3" in project.write().run("person_time").warning(
        "overlapping-cohorts"
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "twice"),
    [
        ({"I21": 12, "I21.0": 5, "I21.9": 7}, 12),
        ({"I21": 12, "I21.0": 5, "I21.01": 5, "I21.9": 7}, 12),
        ({"I21": 40, '"I21, first episode"': 25}, 25),
        ({"Heart": 50, "Infarct": 30, "Angina": 20}, 50),
        ({"I21": 4, "I21.9": 7}, None),
    ],
)
def test_a_code_beside_its_parts(project, rows, twice):
    cases = "year,condition,count\n" + "".join(f"2020,{code},{count}\n" for code, count in rows.items())
    found = run(project, cases, config='[conditions]\nAny = { codes = ["*"] }').warning("code-beside-parts")
    assert f"counted twice: {twice}." in found if twice else not found


def monthly(*counts):
    return "event_date,count\n" + "".join(
        f"{2020 + i // 12}-{i % 12 + 1:02}-15,{n}\n" for i, n in enumerate(counts)
    )


def yearly(*counts):
    return "year,count\n" + "".join(f"{year},{n}\n" for year, n in enumerate(counts, 2015))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cases", "is_warned"),
    [
        (monthly(3, 9, 9, 14, 22, 23, 30), True),
        (monthly(*range(5, 65, 5), *range(4, 52, 4)), True),
        (yearly(20, 43, 61, 85, 102, 125), True),
        (monthly(3, 9, 14, 22, 30, 41, 28, 12), False),
        (monthly(2, 9, 31, 120, 410, 980, 2100), False),
        (monthly(100, 102, 103, 107, 108, 111, 112), False),
        (
            "year,month,count\n"
            + "".join(f"2020,{m},{10 * i}\n" for i, m in enumerate("Jan Feb Mar Apr May Jun".split(), 1)),
            True,
        ),
        (yearly(200, 210, 215, 230, 244, 250), False),
    ],
    ids=[
        "monthly",
        "reset each year",
        "yearly",
        "an epidemic",
        "its start",
        "a slow rise",
        "by month",
        "a rising trend",
    ],
)
def test_running_totals(project, cases, is_warned):
    assert bool(run(project, cases).warning("running-totals")) == is_warned


def test_max_rejected_holds_for_cases_as_well_as_rows(project):
    rows = "".join(f"{year},Oak,2\n" for year in range(2015, 2020))
    with pytest.raises(DataError, match="hold 90 of 100 cases. That is 90.0%"):
        run(project, f"{COUNTS}{rows}2020,Elmm,90", config="max_rejected = 0.5")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("2020-03-04 09:00:00", "2020-03-04T16:30"),
        ("14/03/2020 9:05 AM", "14/03/2020 12:01 PM"),
        ("14/03/2020 12:30 AM", "14/03/2020 1:00 AM"),
        ("2020-03-04T10:00:00+02:00", "2020-03-04T09:30:00Z"),
        ("43894.25", "43894.5"),
        ("20200304T0959", "20200304T100001"),
        ("04MAR2020:09:00:00", "04MAR2020:09:00:01"),
    ],
)
def test_the_later_report_of_a_day_wins_whatever_its_line(project, earlier, later):
    run(project, f"case_id,year,report_date,area\n1,2020,{later},Elm\n1,2020,{earlier},Oak")
    assert project.rows("select area from staging.cases") == [("Elm",)]


@pytest.mark.slow
def test_a_report_with_no_time_leaves_the_day_to_the_order_of_lines(project):
    run(project, "case_id,year,report_date,area\n1,2020,2020-03-04 16:30,Oak\n1,2020,2020-03-04,Elm")
    assert project.rows("select area from staging.cases") == [("Elm",)]


@pytest.mark.slow
def test_a_few_rejected_cases_of_a_rare_disease_stop_nothing(project):
    rows = "".join(
        f"{year},{area},{int(area == 'Oak')}\n" for year in range(2015, 2020) for area in ("Oak", "Elm")
    )
    assert (
        "hold 1 of 6 cases"
        in run(project, f"{COUNTS}{rows}2020,Elmm,1", config="max_rejected = 0.1").warnings
    )


@pytest.mark.slow
def test_files_for_different_months_are_parts(project):
    assert not run(project, *(f"year,month,count\n2020,{month},9" for month in (1, 2))).warning(
        "overlapping-counts"
    )


def test_two_versions_in_one_file(project):
    cases = "year,area,version,count\n2020,Oak,draft,9\n2020,Elm,draft,8\n2020,Oak,final,10\n2020,Elm,final,8"
    assert run(project, cases).warning("overlapping-counts")


@pytest.mark.slow
def test_the_same_cases_divided_in_two_ways(project):
    run(project, f"{COUNTS}2020,Oak,9\n2020,Elm,8", "year,age,count\n2020,30,5\n2020,70,12")
    assert "same number of cases in 2020: 17" in project.warning("overlapping-counts")


@pytest.mark.slow
@pytest.mark.parametrize("copies", [1, 2])
def test_a_list_pasted_in_twice(project, copies):
    project.write(population=POPULATION, cases=line_list([*range(1, 30), 3, 4] * copies)).run(
        "crude_rates", "meta.freshness"
    )
    assert bool(project.warning("overlapping-extracts")) == (copies == 2)


@pytest.mark.slow
def test_identifiers_that_start_again_each_year(project):
    run(project, *("case_id,year\n" + "".join(f"{n},{year}\n" for n in range(5)) for year in (2020, 2021)))
    assert "5 of 5 superseded" in project.warning("unrelated-corrections")
