"""A project and its output folder, as each release left them, open whole and run on.

Between them, the projects' own models call every macro and template name of those releases, and read every working
table that a model may rely on. They must give what they gave then.
"""

import json
import os
import shutil
import tarfile
from pathlib import Path

import pytest
from support import Project, command

pytestmark = pytest.mark.slow  # whole runs

COLUMNS = "select schema_name, table_name, column_name, data_type from duckdb_columns() where not internal"


def unpacked(release, tmp_path):
    project = Project(shutil.copytree(Path(__file__).with_name(release), tmp_path / "project"))
    output = project.folder / "output"
    with tarfile.open(project.folder / "output.tar.xz") as archive:
        archive.extractall(output, filter="data")
    # The history knows its warehouse by size and time, and an archive rounds the time.
    written = int(json.loads((output / "history.json").read_text())["runs"][-1]["fingerprint"].split(":")[1])
    os.utime(output / "warehouse.duckdb", ns=(written, written))
    return project


def check_opens(old, condition, cases):
    """`cases` are those of 2020."""
    status = json.loads(command("status", old.folder, "--json").stdout)
    assert (status["ok"], status["warehouse_edited"], len(status["runs"])) == (True, False, 2)
    total = "select cases from crude_rates where region = 'All' and sex = 'All'"
    total += f" and condition = '{condition}' and year = 2020 and years_pooled = 1"
    assert command("query", total, "--project", old.folder, "--format", "csv").stdout == f"cases\n{cases}\n"
    for done in (command("export", old.folder), command("report", old.folder)):
        assert done.returncode == 0 and "Run `midyear run` again before you publish" in done.stderr
    assert "standard error" not in (old.folder / "output/release/README.txt").read_text()
    assert f",All,All,All,{cases}," in (old.folder / "output/release/crude_rates.csv").read_text()
    page = (old.folder / "output/report-2020.html").read_text(encoding="utf-8")
    assert "weighted by the WHO 2000–2025 world standard population" in page
    assert "Kaplan–Meier estimates by years" in page


def test_the_first_releases_output_can_be_read_exported_and_reported(tmp_path):
    check_opens(unpacked("first_release", tmp_path), "Flu", 199)


def test_the_second_releases_output_can_also_be_asked_and_explored(tmp_path):
    old = unpacked("second_release", tmp_path)
    check_opens(old, "Flu", 63)
    assert command("explore", old.folder).returncode == 0
    assert "Cervix" in (old.folder / "output/explorer.html").read_text(encoding="utf-8")

    def ask(*options):
        return command("rates", *options, "--project", old.folder, "--format", "json")

    cases = (old.folder / "cases.csv").read_text().splitlines()
    in_oak = sum(",J1" in line and ",Oak," in line for line in cases)
    assert [row["cases"] for row in json.loads(ask("Flu", "--where", "county=Oak").stdout)] == [in_oak]
    assert sum(row["weight"] for row in json.loads(ask("Flu", "--worksheet").stdout)) == pytest.approx(1)
    for later in (ask("Flu", "--smr-worksheet"), ask("--follow-up", "1")):
        assert (later.returncode, "an earlier version" in later.stderr) == (2, True)


@pytest.mark.parametrize(
    ("release", "as_of", "others", "rel"),
    [
        ("first_release", "2021-06-02", "meta.revisions", 0),
        ("second_release", "2021-01-21", "release.older", 1e-12),
    ],
)
def test_it_runs_on_with_its_history_its_columns_and_its_own_models(tmp_path, release, as_of, others, rel):
    old = unpacked(release, tmp_path)
    columns, tables = old.rows(COLUMNS), {}
    for name in [others, *(f"main.{file.stem}" for file in old.folder.glob("sql/*.sql"))]:
        own = ", ".join(f'"{column}"' for *table, column, _ in columns if ".".join(table) == name)
        query = f"select {own} from {name} order by all"
        tables[query] = old.rows(query)
    old.run(as_of=as_of)
    for query, rows in tables.items():
        then = [tuple(pytest.approx(x, rel, 0) if isinstance(x, float) else x for x in row) for row in rows]
        assert then and old.rows(query) == then, query
    assert set(columns) <= set(old.rows(COLUMNS))
    assert old.rows("select run_id, compared_with from meta.runs order by 1") == [(1, None), (2, 1), (3, 2)]
    assert not list(old.folder.glob("output/*edited*"))


@pytest.mark.parametrize("column", ["risk", "years_each", "dataset"])
def test_a_later_table_gives_way_to_the_name_of_a_by_column(project, column):
    project.write(
        f'[rates]\nby = ["{column}"]\n[measures]\ndeaths = ["All cases"]',
        cases=f"year,{column},age,count\n2020,high,30,40",
        population=f"year,{column},age,population\n2020,high,0,1000\n2020,high,75,1000",
    ).run()
    assert project.value(f"select rate from crude_rates where {column} = 'high'") == 2000
    assert f"column of its own called '{column}'" in project.warning("model-skipped")


def test_a_working_table_of_the_projects_may_have_the_name_of_a_later_one(project):
    project.write(cases="year,count\n2020,40", population="year,population\n2020,1000")
    project.file("sql/intermediate/gaps.sql", "select rate - 1000 as gap from crude_rates")
    assert (
        project.file("sql/widest.sql", "select gap from intermediate.gaps").run().value("from widest") == 3000
    )
