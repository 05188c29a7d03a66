"""Whole runs on Spark."""

import datetime
import shutil
import socket
import sqlite3
from contextlib import closing

import pytest
from both_engines import differences
from support import Project, process

from midyear import ConfigError, DataError

pytestmark = pytest.mark.spark

SCREENING = "study,true_positive,false_positive,false_negative,true_negative\nA,90,30,10,70\n"
COHORT = "person_id,time,outcome\nJane Roe,1,death\nJohn Doe,2,\n"
SENSITIVITY = "select estimate from screening where measure = 'sensitivity'"


def state_of(spark):
    return {
        "settings": spark.conf.getAll,
        "views": spark.sql("show views").collect(),
        "functions": spark.sql("show user functions").collect(),
        "stored": spark.sparkContext._jsc.getPersistentRDDs().size(),
    }


def test_the_demo_is_the_same_on_both_engines(demo, spark, tmp_path):
    copy = Project(tmp_path / "demo")
    shutil.copytree(demo.folder, copy.folder, ignore=shutil.ignore_patterns("output"), dirs_exist_ok=True)
    as_of = demo.value("select max(as_of) from meta.runs")
    before = state_of(spark)
    copy.run(spark=spark, as_of=as_of, report=True)
    person_level = ("staging.cases", "staging.cohort", "staging.exposures", "staging.events")
    person_level += ("staging.outcome_lists",)  # it quotes their cells
    assert differences(demo.result.warehouse, copy.result.warehouse, person_level) == {}
    assert copy.result.warnings == demo.result.warnings
    assert copy.result.report.is_file()
    asked = (
        "select adjusted_upper from rates('Pertussis', ages := [40, 64], county := ['Ironford', 'Kestrel'])"
    )
    assert copy.value(asked) == pytest.approx(demo.value(asked))
    assert state_of(spark) == before


def test_the_command_starts_a_spark_of_its_own_and_leaves_nothing_behind(project):
    project.write(screening=SCREENING)
    done = process("run", "--engine", "spark", "--no-report", cwd=project.folder)
    assert done.returncode == 0, done.stderr
    assert project.value(SENSITIVITY) == pytest.approx(0.9)
    assert {path.name for path in project.folder.iterdir()} == {"midyear.toml", "screening.csv", "output"}
    assert not [path for path in (project.folder / "output").iterdir() if path.is_dir()]


def test_a_catalogue_table_is_a_source_and_keeps_its_own_dates(project, spark):
    spark.sql("""
        select * from values
            ('a', timestamp '2020-01-01 00:30:00', date '2020-01-11', 1.0d, 'kept'),
            ('b', timestamp '2020-01-01 23:30:00', date '2020-01-21', 0.0d, 'kept'),
            ('c', timestamp '2020-01-01 12:00:00', date '2020-12-31', 1.0d, 'test')
        as people(`Person ID`, joined, exit_date, outcome, kind)
    """).repartition(2).createOrReplaceTempView("people")
    project.write("""
        [sources.cohort]
        table = "people"
        columns = { entry_date = "joined" }
        where = "kind = 'kept'"
    """).run("person_time", spark=spark)
    [(events, years)] = project.rows("select sum(events), sum(person_years) from person_time")
    assert (events, years) == (1, pytest.approx(30 / 365.25))
    assert project.result.attrition["cohort"] == {"read": 3, "used": 2, "left out by where": 1}


def test_a_missing_catalogue_table_is_named(project, spark):
    with pytest.raises(ConfigError, match=r"sources\.cohort\.table.*nowhere"):
        project.write('[sources.cohort]\ntable = "nowhere"').run(spark=spark)


def test_a_failure_on_records_shows_none_and_tidies_the_session(project, spark, capfd):
    project.write(cohort=COHORT).file("sql/oops.sql", "select error(person_id) as x from landed.cohort")
    before = state_of(spark)
    with pytest.raises(DataError, match="sql/oops.sql.*withheld") as caught:
        project.run("oops", spark=spark)
    assert "Jane" not in str(caught.value) + "".join(capfd.readouterr())
    assert state_of(spark) == before


def test_an_audit_of_the_projects_own_stops_the_run(project, spark):
    project.write(screening=SCREENING).file(
        "sql/audits/few.sql", "select 'too few' as message from screening"
    )
    with pytest.raises(DataError, match="too few"):
        project.run("screening", spark=spark)


def test_the_spark_schema_follows_the_latest_good_run(project, spark):
    def tables():
        return {table.name for table in spark.catalog.listTables("results") if not table.isTemporary}

    project.write('[engine]\nspark_schema = "results"', screening=SCREENING)
    project.file("sql/people.sql", "-- records: yes\nselect 'Jane Roe' as person").run(spark=spark)
    assert "people" not in project.result.tables
    assert "people" in project.warning("model-withheld")
    assert {"screening", "people", "meta_attrition", "meta_runs"} <= tables()
    assert spark.sql(SENSITIVITY.replace("from ", "from results.")).first()[0] == pytest.approx(0.9)
    assert spark.catalog.getTable("results.screening").description
    assert all(column.description for column in spark.catalog.listColumns("results.screening"))

    spark.sql("create table results.mine using parquet as select 1 as kept")
    project.write('keep_records = false\n[engine]\nspark_schema = "results"').run(spark=spark)
    assert "people" not in tables()
    assert spark.table("results.meta_runs").count() == 2

    with pytest.raises(ConfigError, match="results.mine was not written by Midyear"):
        project.file("sql/mine.sql", "select 2 as kept").run(spark=spark)
    assert spark.table("results.mine").first()[0] == 1
    assert project.value("select count(*) from meta.runs") == 2


def test_a_connect_server_that_is_down_is_named_without_its_parameters(project):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        server = f"sc://127.0.0.1:{closed.getsockname()[1]}"
        project.write(f'[engine]\nconnect = "{server}/;user_id=secret"', screening=SCREENING)
        done = process("run", project.folder, "--engine", "spark", timeout=120)
    assert done.returncode == 1
    assert f"{server} is down" in done.stderr
    assert "secret" not in done.stderr


AWKWARD = """
    [cases]
    statuses = ["confirmed"]
    episode_days = 30
    [conditions]
    Cancer = { codes = ["C00-D48"], ages = [0, 120] }
    Any = { codes = ["*"] }
    [rates]
    reference = "reference_rates"
"""


def test_awkward_files_are_read_and_doubted_alike(tmp_path, spark):
    header = "case_id,person_id,condition,event_date,birth_date,age,status,level,part,count\n"
    tail = "2020-03-01,1900-01-01,30,confirmed,Up,a,2\n"
    runs = []
    for options in ({}, {"spark": spark}):
        project = Project(tmp_path / str(len(runs))).write(
            AWKWARD,
            population="year,age,population\n2020,0,1000\n2020,1,100\n2020,2,200\n2020,5,50",
            reference_rates="age,rate\n0,0.001\n1,0.02\n2,0.03\n5,0.1",
        )
        project.file(
            "cases/1.csv", f"{header}007,NA,C00-97,{tail}100000,NA,D00-D48,{tail}3,1,All causes,{tail}"
        )
        project.file(
            "cases/2.csv",
            f"{header}7,2,C00-97,{tail}1e+05,NA,D00-D48,{tail}3.0,1,All causes,{tail.replace('med', 'med case')}"
            f"4,3,All causes,{tail}5,4,All causes,{tail.replace('Up,a', 'Up Total,')}",
        )
        runs.append(project.run("crude_rates", "smr", **options))
    assert runs[1].rows("select condition, cases from crude_rates") == [("Any", 2), ("Cancer", 6)]
    assert differences(runs[0].result.warehouse, runs[1].result.warehouse, ["staging.cases"]) == {}
    assert runs[1].warnings == runs[0].warnings and runs[0].warning("leading-zeros")


def test_the_checks_on_tables_of_counts_agree(tmp_path, spark):
    """Two deliveries of monthly running totals with several codes, over places that move and are redrawn."""
    config = """
        [sources.cases]
        code_separator = ";"
        [conditions]
        Opioid = { codes_by_year = { 1999 = ["T40.0-T40.4"] } }
        [rates]
        by = [["region", "county"]]
    """
    places = [
        "2020,Hill,Oak",
        "2020,Hill,Elm",
        "2020,Vale,Fir",
        "2021,Hill,Oak",
        "2021,Vale,Elm",
        "2021,Vale,Yew",
    ]
    rows = "".join(
        f"{year},{month},Elm,X42;T40.1,{20 * month}\n" for year in (2020, 2021) for month in range(1, 9)
    )
    runs = []
    for options in ({}, {"spark": spark}):
        project = Project(tmp_path / str(len(runs)))
        project.write(
            config, population="year,region,county,population\n" + "".join(f"{p},90000\n" for p in places)
        )
        for name, more in (("a", ""), ("b", "2021,1,Oak,T40,3")):
            project.file(f"cases/{name}.csv", f"year,month,county,condition,count\n{rows}{more}")
        runs.append(project.run("crude_rates", **options))
    assert differences(runs[0].result.warehouse, runs[1].result.warehouse, ["staging.cases"]) == {}
    assert runs[1].warnings == runs[0].warnings
    assert {"running-totals", "overlapping-counts", "places-redrawn", "absent-days", "short-codes"} <= set(
        runs[1].result.warning_codes
    )


def test_weeks_and_fractions_from_a_database(project, spark):
    with closing(sqlite3.connect(project.folder / "cases.db")) as db:
        db.executescript(
            "create table t (year, week, count); insert into t values (2020, 10, 0.1), (2020, '2020-11', 0.2)"
        )
    project.write(population="year,population\n2020,1000").run("weekly_counts", "rates", spark=spark)
    assert project.rows("select week, cases from weekly_counts where cases > 0") == [(10, 0.1), (11, 0.2)]
    assert project.value("select cases from rates('All cases')") == 0.3


GAPS_AND_YEARS = """
sources.cases = [{ path = "cases.csv" }, { path = "deaths.csv", dataset = "mortality" }]
datasets.mortality = { deaths = true, gaps = [] }
cases.gaps = [{ area = "A", from = 2019-09-04, to = 2019-10-15 }, { from = 2019-10-10, to = 2019-10-22 }]
rates = { year_starts = "07-01", by = ["area"], pooled_years = [2] }
"""


def test_datasets_gaps_and_years_that_start_in_july(tmp_path, spark):
    days = [datetime.date(2018, 7, 1) + datetime.timedelta(n) for n in range(731)]
    tables = ("crude_rates", "rate_ratios", "weekly_counts", "facts.coverage")
    runs = [
        Project(tmp_path / str(number))
        .write(
            GAPS_AND_YEARS,
            population="year,area,population\n"
            + "".join(f"{y},A,9000\n{y},B,{y * 5}\n" for y in range(2018, 2021)),
            cases="event_date,area\n" + "".join(f"{day},A\n{day},B\n" for day in days),
            deaths="year,count\n2019/20,40",
        )
        .run(*tables, **options)
        for number, options in enumerate([{}, {"spark": spark}])
    ]
    assert runs[1].result.attrition["cases"]["dated in a gap"] == 49 + 13
    assert differences(runs[0].result.warehouse, runs[1].result.warehouse, ["staging.cases"]) == {}


def test_a_list_column_gives_its_codes(tmp_path, spark):
    lists = """select 2020 as year,
        explode(array(array('Flu, avian', null, "Crohn's"), array("Crohn's"))) as condition"""
    spark.sql(lists).createOrReplaceTempView("listed")
    project = Project(tmp_path).write(
        'sources.cases = { table = "listed", code_separator = "," }', population="year,population\n2020,900"
    )
    found = project.run("crude_rates", spark=spark).rows("select condition, cases from crude_rates")
    assert dict(found) == {"Flu, avian": 1, "Crohn's": 2}
    spark.catalog.dropTempView("listed")
