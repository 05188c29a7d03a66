"""Warnings as data: their codes, `accept` and `stop`, the notes on rows, and the report."""

import json
import re
from pathlib import Path

import pytest
from report_support import content_of, findings
from support import command

from midyear import ConfigError, DataError
from midyear.core.warning import warning_kinds

ROOT = Path(__file__).parents[2]
YEARS = range(2019, 2023)
PLACES = [("Hill", "Oak"), ("Hill", "Elm"), ("Vale", "Yew")]
POPULATION = "year,region,county,population\n" + "".join(
    f"{y},{r},{c},9000\n" for y in YEARS for r, c in PLACES
)
CONFIG = '[rates]\nby = [["region", "county"]]\npooled_years = [2]\n[warnings]\n'


def write(project, rules="", missing=((2020, "Elm"),)):
    rows = "".join(f"{y},{c},77\n" for y in YEARS for _, c in PLACES if (y, c) not in missing)
    return project.write(CONFIG + rules, population=POPULATION, cases=f"year,county,count\n{rows}")


@pytest.mark.slow
def test_a_warning_reaches_the_table_the_rows_that_it_touches_the_report_and_status(project):
    write(project).run()
    [(code, message, accepted)] = project.rows("select code, message, accepted from meta.warnings")
    assert (code, accepted) == ("absent-cases", False) and "county Elm in 2020" in message
    for schema in ("main", "release"):
        noted = project.rows(
            f"select year, years_pooled, region, county from {schema}.crude_rates where note like '%missing%'"
        )
        assert set(noted) == {
            (*window, *place)
            for window in [(2020, 1), (2020, 2), (2021, 2)]
            for place in [("Hill", "Elm"), ("Hill", "All"), ("All", "All")]
        }
    assert "missing" in project.value(
        "select note from smr where year = 2020 and years_pooled = 1 and county = 'Yew'"
    )
    report = content_of(project)
    [line] = [line for line in findings(report, "Data quality") if "missing" in line]
    assert "Elm; 2020" in line and "77" not in line and "Data quality" in report.provisional
    assert f"Warning: [absent-cases] {message}" in command("status", project.folder).stdout
    published = json.loads(command("status", project.folder, "--json").stdout)["published"]
    assert (published["warnings"], published["warning_codes"]) == ([message], [code])


@pytest.mark.slow
def test_an_accepted_warning_is_kept_but_otherwise_silent(project):
    write(project, 'accept = ["absent-cases"]\nstop = ["*"]').run()
    assert project.rows("select code, accepted from meta.warnings") == [("absent-cases", True)]
    assert project.warnings == "" and project.value("select count(note) from crude_rates") == 0
    report = content_of(project)
    assert not report.provisional and not findings(report, "Data quality")


@pytest.mark.slow
def test_what_was_checked_is_accepted_and_anything_new_stops_the_run(project):
    rules = 'accept = ["absent-cases: Elm in 2020"]\nstop = ["*"]'
    write(project, rules).run()
    write(project, rules, missing=[(2020, "Elm"), (2021, "Oak")])
    with pytest.raises(DataError, match=r"\[absent-cases\].*Oak in 2021") as stopped:
        project.run(accept_fall=True)
    assert "Elm" not in str(stopped.value) and "fall" not in str(stopped.value)
    assert (
        project.value(
            "select cases from crude_rates where year = 2021 and years_pooled = 1 and county = 'Oak'"
        )
        == 77
    )


@pytest.mark.slow
def test_stop_names_only_some_codes(project):
    assert write(project, 'stop = ["running-totals"]').run("crude_rates").warning("absent-cases")


def test_a_misspelt_code_is_refused(project):
    with pytest.raises(ConfigError, match="warnings.stop.*Did you mean 'running-totals'"):
        write(project, 'stop = ["runing-totals"]').run("crude_rates")


@pytest.mark.slow
def test_an_audit_of_the_projects_own_warns_under_its_name(project):
    project.file(
        "sql/audits/my_check.sql",
        "-- severity: warning\nselect 'Look' as message, 'C34' as code from crude_rates",
    )
    with pytest.raises(DataError, match=r"\[my-check\] Look"):
        write(project, 'stop = ["my-check"]').run("crude_rates")


@pytest.mark.slow
def test_without_records_the_table_quotes_no_cell(project):
    project.write(
        "keep_records = false\nmax_rejected = 1",
        population="year,population\n2020,9",
        cases="year\n2020\nRoe",
    )
    assert "Roe" in project.run("crude_rates").warning("rejected-rows")
    assert project.rows("select code, contains(message, 'Roe') from meta.warnings") == [
        ("rejected-rows", False)
    ]


@pytest.mark.slow
def test_a_history_from_before_the_codes_still_shows_its_warnings(project):
    write(project).run("crude_rates")
    path = project.folder / "output/history.json"
    history = json.loads(path.read_text())
    del history["runs"][0]["details"]["warning_codes"]
    path.write_text(json.dumps(history))
    assert "Warning: No cases for county Elm" in command("status", project.folder).stdout


def test_every_code_is_raised_catalogued_and_documented():
    sql = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "sql").rglob("*.sql"))
    python = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "pipeline").rglob("*.py"))
    codes = set(warning_kinds())
    in_sql = set(re.findall(r"'([a-z-]+)' as code", sql))
    assert in_sql | set(re.findall(r'RunWarning\(\s*"([a-z-]+)"', python)) <= codes
    assert {code for code in codes - in_sql if f'"{code}"' not in python} == set()
    page = (ROOT / "docs/warnings.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `([a-z-]+)` \|[ •]+\|", page, re.MULTILINE)) == codes
