"""A project's own models, macros and audits join the built-in graph."""

import pytest

from midyear import ConfigError, DataError


@pytest.fixture
def small(project):
    return project.write(
        population="year,area,population\n2020,A,1000\n2020,B,1000",
        cases="year,area,person_id\n2020,A,Ada Secret\n2020,A,Bo Secret\n2020,B,Cy Secret",
    )


def test_models_run_in_dependency_order_with_macros_and_comments(small):
    small.file("sql/macros/mine.sql", "{% macro doubled(x) %}2 * {{ x }}{% endmacro %}")
    small.file(
        "sql/a_last.sql", "-- The highest.\nselect max(twice) as top -- Twice the top rate\nfrom z_first;"
    )
    small.file(
        "sql/areas/z_first.sql",
        """
        -- grain: {{ keys }}
        with crude_rates as (select * from crude_rates)
        select {{ keys }}, {{ doubled('rate') }} as twice from crude_rates
        """,
    )
    small.run("a_last")
    assert small.value("from a_last") == 400
    assert small.value("select comment from duckdb_tables() where table_name = 'a_last'") == "The highest."
    assert (
        small.value("select comment from duckdb_columns() where column_name = 'top'") == "Twice the top rate"
    )


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        (
            "select * from crude_rate",
            r"sql/mine.sql reads an unknown table, crude_rate\. Did you mean 'crude_rates'",
        ),
        ("select * from mine", "cycle: sql/mine.sql → sql/mine.sql"),
        ("select nothing from crude_rates", "sql/mine.sql: Binder Error.*nothing"),
        ("select (1 from crude_rates", "sql/mine.sql: SQL error"),
        ("select 'open", "sql/mine.sql: SQL error"),
        ("select {{ missing }}", "sql/mine.sql: 'missing' is undefined"),
        ("select 1\n{% if %}", "sql/mine.sql, line 2"),
        ("drop table crude_rates", "exactly one SELECT"),
        ("-- grain: absent\nselect 1 as one", "sql/mine.sql.*absent"),
    ],
)
def test_a_faulty_model_is_named(small, sql, message):
    with pytest.raises(ConfigError, match=message):
        small.file("sql/mine.sql", sql).run("mine")


def test_a_cycle_names_every_file_in_it(small):
    small.file("sql/a.sql", "from b").file("sql/b.sql", "from a")
    with pytest.raises(ConfigError, match="sql/a.sql → sql/b.sql → sql/a.sql"):
        small.run("a")


def test_a_model_cannot_replace_a_built_in_one(small):
    with pytest.raises(ConfigError, match="both define main.smr"):
        small.file("sql/smr.sql", "select 1").run()


@pytest.mark.parametrize(
    ("file", "sql", "message"),
    [
        (
            "mine",
            "-- grain: year\nselect year from crude_rates",
            r"sql/mine.sql: the grain \(year\) is not unique",
        ),
        ("mine", "select rate / 0 as r from crude_rates", "r is NaN or infinite in 3 rows"),
        ("mine", "select 'nan'::double as r", "r is NaN or infinite"),
        (
            "audits/low",
            "-- Rates are low.\nfrom crude_rates where rate > 120",
            "low.sql found 2 bad rows. Rates are low",
        ),
        ("audits/low", "select area || ' is high' as message from crude_rates where rate > 160", "A is high"),
    ],
)
@pytest.mark.slow
def test_a_failed_audit_stops_the_run_and_publishes_nothing(small, file, sql, message):
    with pytest.raises(DataError, match=message):
        small.file(f"sql/{file}.sql", sql).run(*(["mine"] if file == "mine" else ["crude_rates"]))
    assert not (small.folder / "output/warehouse.duckdb").exists()


@pytest.mark.slow
def test_a_warning_audit_lets_the_run_finish(small):
    small.file("sql/audits/low.sql", "-- severity: warning\nselect 'Look' as message from crude_rates")
    assert small.run("crude_rates").result.warnings == ["Look"]


@pytest.mark.slow
def test_a_model_whose_source_is_absent_is_skipped_with_a_warning(small):
    small.file("sql/mine.sql", "from staging.reference_rates").run()
    assert "mine" not in small.result.tables
    assert "mine was skipped: there is no reference_rates source" in small.warnings


def test_an_engine_error_does_not_quote_a_record(small):
    small.file("sql/mine.sql", "select person_id::int from staging.cases")
    with pytest.raises(DataError, match="sql/mine.sql: Conversion Error") as raised:
        small.run("mine")
    assert "Secret" not in str(raised.value)


@pytest.mark.slow
def test_person_level_models_are_withheld_unless_records_are_kept(small):
    small.file("midyear.toml", "keep_records = false")
    small.file("sql/people.sql", "from staging.cases")
    small.file("sql/counted.sql", "-- records: no\nselect count(*) as people from staging.cases")
    small.run("people", "counted")
    assert "counted" in small.result.tables and "people" not in small.result.tables
    assert "withholds" in small.warnings


@pytest.mark.slow
def test_a_model_finds_a_file_in_the_project_from_any_folder(project):
    project.write(population="year,population\n2020,1", targets="target\n7")
    project.file("sql/targets.sql", "select * from read_csv('targets.csv')")
    assert project.run("targets").value("from targets") == 7


@pytest.mark.slow
def test_a_failed_audit_stops_the_work_that_has_run_ahead_of_it(project):
    project.write(population="year,population\n2020,1")
    project.file("sql/audits/no.sql", "select 'refused' as message from denominators")
    project.file(
        "sql/endless.sql",
        "select max(hash(range, year)) as x from denominators cross join range(10000000000000)",
    )
    with pytest.raises(DataError, match="refused"):
        project.run("endless", threads=2)


@pytest.mark.slow
def test_names_that_a_later_release_adds_do_not_clash_with_a_projects_own(small):
    small.file("sql/macros/mine.sql", "{% macro cases_where(n) %}{{ n }} + {{ divide(1, 2) }}{% endmacro %}")
    small.file("sql/known_rates.sql", "select {{ cases_where(1) }} as mine").run()
    assert small.rows("from known_rates") == [(1.5,)] and small.warning("model-replaces-built-in")


@pytest.mark.slow
def test_a_working_step_may_share_a_name_with_a_newer_built_in_one(small):
    small.file("sql/intermediate/known_strata.sql", "select 7 as mine")
    small.file("sql/intermediate/code_ranges.sql", "select 2 as more")
    small.file(
        "sql/mine.sql",
        'select known_strata.mine + more from "intermediate".known_strata, Intermediate.code_ranges',
    )
    small.run("mine", "smr")
    assert small.value("from mine") == 9
    assert small.value("select smr from smr where area = 'A'") == pytest.approx(2 / 1.5)


@pytest.mark.slow
def test_what_needs_a_replaced_table_is_skipped(small):
    small.file("sql/meta/catalogue.sql", "select 1 as mine").file("sql/known_rates.sql", "select 2 as mine")
    small.file("sql/attrition.sql", "select 3 as mine").run()
    assert small.rows("from meta.catalogue, known_rates, attrition") == [(1, 2, 3)]
    assert "release.known_rates" not in small.result.tables
    assert small.value("select count(*) from release.attrition where source = 'cases'") == 2


@pytest.mark.parametrize(
    ("sql", "warning"),
    [
        (
            "select year, cases, 2 * rate + 900 as rate, ci_lower, ci_upper from crude_rates",
            "bracket rate in 3 rows",
        ),
        ("-- estimates: x (a, b)\nselect 5 as x, 1 as y, 0 as a, 2 as b", "bracket x in 1 row"),
        ("select 5 as odds, 6 as odds_lower, 7 as odds_upper", "bracket odds in 1 row"),
        ("select * from crude_rates", ""),
        ("select year, area, ci_lower, ci_upper from crude_rates", ""),
        ("-- estimates: provisional (see, notes)\n-- source: our registry\nselect 1 as one", ""),
    ],
)
@pytest.mark.slow
def test_limits_that_miss_their_estimate_are_a_warning(small, sql, warning):
    found = small.file("sql/mine.sql", sql).run("mine").warning("limits-miss-estimate")
    assert warning in found and bool(found) == bool(warning)
