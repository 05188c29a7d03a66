"""A label that few records have could be a name, so it is not published."""

import datetime
import json
import zipfile

import pytest
from support import Project, command

POPULATION = "year,sex,population\n2024,F,9000\n2024,M,9000"
RARE = "Secretname"


def lines(header, *counted):
    return "\n".join([header, *(line for line, times in counted for _ in range(times))])


def holding(project, schema, text=RARE):
    """The schema's tables that have the text in some cell."""
    listed = f"select table_name from duckdb_tables() where schema_name = '{schema}' order by 1"
    return [
        name
        for (name,) in project.rows(listed)
        if project.value(f"select count(*) from {schema}.{name} t where t::varchar ilike '%{text}%'")
    ]


def strays(project):
    project.run("intermediate.stray_labels")
    return project.rows("select label_column, label_text from intermediate.stray_labels order by all")


SEXES = lines(
    "year,sex",
    ("2024,F", 1),
    ("2024,Other", 1),
    ("2024,", 1),
    ("2024,Nine", 9),
    ("2024,Ten", 10),
    ("2024,q", 1),
)


@pytest.mark.parametrize(
    ("config", "expected"),
    [
        ("", ["Nine", "q"]),
        ("release.threshold = 11", ["Nine", "Ten", "q"]),
        ("release.threshold = 1", []),
        ("sources.cases.values.sex = { q = 'Questioning' }", ["Nine"]),
    ],
)
def test_a_sex_is_stray_unless_it_is_known_or_has_enough_cases(in_memory, config, expected):
    in_memory.write(config, population=POPULATION, cases=SEXES)
    assert strays(in_memory) == [("sex", label) for label in expected]


def test_a_table_of_counts_is_judged_by_its_cases_and_not_its_rows(in_memory):
    cases = lines("year,condition,count", ("2024,Flu,10", 1), ("2024,Mumps,9", 1))
    in_memory.write(population=POPULATION, cases=cases)
    assert strays(in_memory) == [("condition", "Mumps")]


def test_a_defined_condition_is_never_stray(in_memory):
    config = "conditions.Mumps.codes = ['B26']"
    in_memory.write(config, population=POPULATION, cases="year,condition\n2024,B26")
    assert strays(in_memory) == []


def test_one_persons_many_rows_count_once(in_memory):
    people = "\n".join(f"{n},2020-01-01,2022-01-01" for n in range(10))
    own = "\n".join(f"0,2020-{month:02}-02,{RARE}" for month in range(1, 13))
    common = "\n".join(f"{n},2021-06-01,Common" for n in range(10))
    in_memory.write(
        "cohort.by = ['dust']",
        cohort=f"person_id,entry_date,exit_date\n{people}",
        exposures=f"person_id,date,dust\n{own}\n{common}",
        events=f"person_id,event_date,outcome\n{own}\n{common}",
    )
    assert strays(in_memory) == [("dust", RARE), ("outcome", RARE)]


OWN_MODEL = """
    -- Cases by status.
    -- title: Statuses
    -- records: no
    -- grain: kind, sex
    -- counts: cases
    -- release: count_with_measures()
    -- report: table
    select case when area = 'South' then 'Southern' else status end as kind,
        coalesce(sex, 'All') as sex, count(*) as cases
    from staging.cases group by 1, rollup (staging.cases.sex)
"""
FOLLOWER = """
    -- Twice the cases.
    -- grain: kind, sex
    -- estimates: twice
    -- release: shown_only_if('by_status')
    select kind, sex, 2e0 * cases as twice from by_status
"""


def plant(folder, config=""):
    """Two datasets and a cohort, with the name in every column of every source of records."""

    def spoilt(header, good, row):
        cells = row.split(",")
        bad = [",".join([*cells[:i], f"{RARE} {i}", *cells[i + 1 :]]) for i in range(len(cells))]
        return "\n".join([header, *good, *(line.replace("#", str(900 + i)) for i, line in enumerate(bad))])

    days = [datetime.date(2024, 1, 1) + datetime.timedelta(n) for n in range(360)]
    header = "case_id,event_date,sex,area,age,condition,status"
    good = [f"{n},{day},{'FM'[n % 2]},North,40,Flu,confirmed" for n, day in enumerate(days)]
    odd = [f"70{n},2024-12-24,F,North,40,{RARE} pox,confirmed" for n in range(8)]
    odd += [f"80{n},2024-03-0{n + 1},M,North,40,Flu,confirmed by {RARE}" for n in range(6)]
    odd += ["810,2024-03-01,M,South,40,Flu,confirmed", f"811,2024-03-01,M,North,40,Flu,confirmed: {RARE}"]
    cases = spoilt(header, good + odd, "#,2024-05-05,F,North,40,Flu,confirmed")
    members = [
        f"{n},1950-01-0{n % 9 + 1},2020-01-01,2023-01-01,{'FM'[n % 2]},{n // 30},{'AB'[n // 2 % 2]}"
        for n in range(60)
    ]
    project = Project(folder).write(
        f"""
        {config}
        max_rejected = 1
        sources.cases = [{{ path = "cases.csv" }}, {{ path = "deaths.csv", dataset = "mortality" }}]
        cases.statuses = ["confirmed", "confirmed by {RARE[:3]}"]
        cohort = {{ by = ["sex", "job", "dust"], reference = {{ job = "A", dust = "Low" }} }}
        """,
        population="year,sex,area,age,population\n"
        + "\n".join(f"2024,{sex},{area},0+,9000" for sex in "FM" for area in ("North", "South")),
        cases=cases,
        deaths=cases,
        reference_rates="condition,age,rate\nFlu,0+,10",
        cohort=spoilt(
            "person_id,birth_date,entry_date,exit_date,sex,outcome,job",
            [*members, f"800,1950-01-01,2020-01-01,2023-01-01,F,lost to {RARE},A"],
            "#,1950-01-01,2020-01-01,2023-01-01,F,0,A",
        ),
        exposures=spoilt(
            "person_id,date,dust", [f"{n},2020-01-01,Low" for n in range(60)], "1,2021-01-01,Low"
        ),
        events=spoilt(
            "person_id,event_date,outcome", [f"{n},2021-01-01,Fall" for n in range(30)], "1,2022-01-01,Fall"
        ),
    )
    return project.file("sql/by_status.sql", OWN_MODEL).file("sql/twice.sql", FOLLOWER)


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    return plant(tmp_path_factory.mktemp("planted")).run(as_of="2024-12-27", report=True)


@pytest.mark.slow
def test_no_name_is_in_the_release_or_a_summary(planted):
    assert {"crude_rates", "associations", "person_time", "summaries", "twice"} <= set(
        holding(planted, "main")
    )
    assert holding(planted, "release") == []
    assert planted.rows(f"from meta.warnings where summary like '%{RARE}%'") == []
    assert RARE in planted.warning("status-not-counted")


@pytest.mark.slow
def test_no_name_is_in_a_public_output(planted):
    for arguments in (["export"], ["explore"], ["report", "--format", "xlsx"]):
        assert command(arguments[0], planted.folder, *arguments[1:]).returncode == 0
    output = planted.folder / "output"
    for file in [planted.result.report, output / "explorer.html", *output.glob("release/*")]:
        assert RARE.encode() not in file.read_bytes(), file
    [workbook] = output.glob("*.xlsx")
    with zipfile.ZipFile(workbook) as parts:
        assert not any(RARE.encode() in parts.read(name) for name in parts.namelist())


@pytest.mark.slow
def test_the_cases_stay_in_the_totals_and_the_run_says_what_is_left_out(planted):
    # 360, the one in the south, and those with the name as their identifier or their sex.
    whole = "condition = 'Flu' and sex = 'All' and area = 'All' and years_pooled = 1"
    assert planted.value(f"select cases from release.crude_rates where {whole}") == 363
    assert "2 labels of sex" in planted.warning("stray-labels")
    [line] = planted.result.unreleased
    assert all(
        part in line for part in ("4 labels of condition", "1 label of job", "1 label of dust", "by_status")
    )
    assert RARE not in line + planted.warning("stray-labels")


@pytest.mark.slow
def test_the_rows_keep_their_order(planted):
    keys = "select condition, year, years_pooled, sex, area from release.crude_rates"
    grain = planted.value("select grain from meta.catalogue where table_name = 'crude_rates'")
    assert planted.rows(keys) == planted.rows(f"{keys} order by {grain}")


@pytest.mark.slow
def test_a_projects_own_table_is_judged_by_its_count_without_its_totals(project):
    # Six cases would pass as twelve if their total were added to them.
    cases = lines(
        "year,sex,area,status",
        ("2024,F,North,confirmed", 20),
        (f"2024,F,North,{RARE}", 6),
        ("2024,F,South,a", 1),
    )
    project.write(population="year,sex,area,population\n2024,F,North,90\n2024,F,South,90", cases=cases)
    project.file("sql/by_status.sql", OWN_MODEL).file("sql/twice.sql", FOLLOWER).run("release.twice")
    assert project.rows("select distinct kind from release.by_status order by 1") == [
        ("Southern",),
        ("confirmed",),
    ]
    assert project.rows("select distinct kind from release.twice order by 1") == [
        ("Southern",),
        ("confirmed",),
    ]
    assert "2 rows of by_status; 2 rows of twice" in project.result.unreleased[0]


@pytest.mark.slow
def test_a_name_that_has_been_mended_is_not_in_the_revisions(project):
    project.write(
        population=POPULATION, cases=lines("year,condition", ("2024,Flu", 20), (f"2024,{RARE}", 1))
    ).run()
    project.write(cases=lines("year,condition", ("2024,Flu", 21))).run()
    assert holding(project, "meta") == ["revisions"]
    assert project.rows("select condition, previous_cases, cases from release.revisions") == [("Flu", 20, 21)]


@pytest.mark.slow
def test_without_records_no_name_is_in_the_runs_own_records(tmp_path):
    project = plant(tmp_path, "keep_records = false").run(as_of="2024-12-27")
    assert [holding(project, schema) for schema in ("meta", "staging", "release")] == [[], [], []]
    assert "(withheld)" in project.warning("status-not-counted")
    assert any(alert["condition"].startswith("(withheld ") for alert in project.result.alerts)
    for name in ("history.json", "bulletin.html"):
        assert RARE not in (tmp_path / "output" / name).read_text(encoding="utf-8")
    assert RARE not in command("status", tmp_path).stdout


STATUSES = lines(
    "year,status", ("2024,confirmed", 1), ("2024,Confirmed case", 10), (f"2024,confirmed {RARE}", 9)
)


@pytest.mark.slow
def test_without_records_a_common_cell_is_still_quoted_and_a_rare_one_can_be_accepted(project):
    config = (
        f"keep_records = false\ncases.statuses = ['confirmed']\nwarnings.accept = [\"*: {RARE}' are not\"]"
    )
    project.write(config, population=POPULATION, cases=STATUSES).run()
    found = project.rows(
        "select message, accepted from meta.warnings where code = 'status-not-counted' order by 2"
    )
    assert [(message.split("'")[1], accepted) for message, accepted in found] == [
        ("Confirmed case", False),
        ("(withheld)", True),
    ]


@pytest.mark.slow
def test_without_records_a_condition_that_grows_common_is_compared_with_its_alias(project):
    for cases in (9, 10):
        counts = f"year,condition,count\n2024,Flu,50\n2024,Mumps,{cases}"
        project.write("keep_records = false", population=POPULATION, cases=counts).run()
        history = (project.folder / "output/history.json").read_text()
        assert ("Flu" in history, "Mumps" in history) == (True, cases == 10)
    assert project.result.revisions == [("Mumps", 2024, 9, 10)]


def test_without_records_a_failed_run_keeps_no_cell(project):
    project.write("keep_records = false", population=POPULATION, cases="event_date\n03/04/2024")
    assert "03/04/2024" in command("run", project.folder).stderr
    [run] = json.loads((project.folder / "output/history.json").read_text())["runs"]
    assert "date_format" in run["error"] and "03/04" not in run["error"]


@pytest.mark.slow
def test_without_records_a_rare_outcome_is_not_listed_as_censoring(project):
    cohort = lines(
        "time,outcome", ("1,1", 10), ("2,alive", 1), ("2,moved away", 10), (f"2,went to {RARE}'s", 1)
    )
    project.write("keep_records = false\ncohort.outcomes.Death = ['1']", cohort=cohort).run()
    message = project.value("select message from meta.warnings where code = 'censoring-values'")
    assert ": alive, moved away, (withheld)." in message


@pytest.mark.slow
@pytest.mark.parametrize(
    "sources",
    [
        {"population": POPULATION, "cases": f"event_date,sex,condition\n2024-03-01,F,{RARE}"},
        {"cohort": f"time,outcome\n1,{RARE}\n2,0"},
    ],
)
def test_the_outputs_are_made_when_every_row_is_left_out(project, sources):
    project.write(**sources).run(as_of="2025-02-01", report=True)
    for arguments in (["export"], ["explore"], ["report", "--format", "xlsx"], ["report", "--format", "pdf"]):
        done = command(arguments[0], project.folder, *arguments[1:])
        assert done.returncode == 0, done.stderr
    for file in (project.result.report, project.folder / "output/explorer.html"):
        assert RARE.encode() not in file.read_bytes()
