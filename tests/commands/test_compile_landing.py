import contextlib

import duckdb
import pytest
from support import command, first_quick

from midyear.core import text_table

POPULATION = "year,sex,population\n2021,F,1000\n2021,M,1000"
HEADER = "case_id,event_date,birth_date,sex,age\n"


def compiled(project, table):
    run = command("compile", project.folder, table)
    assert run.returncode == 0, run.stderr
    return run.stdout


def test_the_printed_queries_land_a_plain_file(project):
    project.write(population=POPULATION, cases="case_id,event_date\n7,2021-03-04\n8,2021-05-06")
    sql, db = compiled(project, "landed.cases"), duckdb.connect()
    assert max(map(len, sql.splitlines())) <= 120 and str(project.folder) not in sql
    db.execute("create schema raw; create schema landed")
    with contextlib.chdir(project.folder):
        for query in sql.split(";")[:-1]:
            name = [line for line in query.splitlines() if line.startswith("-- ")][-1].removeprefix("-- ")
            db.execute(f"create table {name} as {query}")
    found = db.sql("select file, line, case_id, month(event_date) from landed.cases").fetchall()
    assert found == [("cases.csv", 2, "7", 3), ("cases.csv", 3, "8", 5)]


@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize(
    "people", first_quick([3, 30, 300])
)  # odd cells go in a CASE, in VALUES, or through Arrow
@pytest.mark.slow
def test_no_cell_of_a_record_is_printed(project, monkeypatch, people, is_large):
    if is_large:
        monkeypatch.setattr(text_table, "LEAST_BYTES_IN_BLOCKS", 0)
    rows = [
        f"NHS{n},2021-03-04,{13 + n % 15}/{1 + n // 15 % 12}/{1953 + n // 180},F,O'Neil{n}) as given( Neil"
        for n in range(people)
    ]
    project.write(population=POPULATION, cases=HEADER + "\n".join([*rows, rows[0]]))
    for table in ("landed.cases", "landed.cases_repeated_case_ids"):
        sql = compiled(project, table)
        assert f"-- {table}\n" in sql and "birth_date" in sql
        assert not [cell for cell in ("nhs", "1953", "1954", "neil") if cell in sql.lower()]


def test_a_working_copy_is_not_named_by_its_path(project):
    project.write(population=POPULATION.replace(",", "  "), cases="year\n2021")
    sql = compiled(project, "landed.population")
    assert "<a working copy of the files>" in sql and ".compiling" not in sql


def test_a_source_that_is_absent_is_refused(project):
    run = command("compile", project.write(population=POPULATION, cases="year\n2021").folder, "landed.cohort")
    assert run.returncode == 2 and "there is no cohort source" in run.stderr
