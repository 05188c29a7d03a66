"""Every command, in folders whose names mean something to DuckDB, a shell or a pattern."""

import json
import os
import shlex
import sys
import tempfile
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import Project, command

import midyear
from midyear.commands import demo

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows forbids several of these names")
EVERYTHING = "~md:a, b?c=*[d] #%20'\";{e,f} Åland 東京"
CASES, POPULATION = "year,count\n2020,30", "year,population\n2020,1000"


@pytest.fixture(autouse=True)
def temporary(tmp_path, monkeypatch):
    """The system's temporary folder. Paths are relative, so that a leading ~ is one."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    return tmp_path / "temporary"


def succeeds(*arguments):
    done = command(*arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.slow
def test_every_command_in_a_folder_with_every_odd_character(tmp_path, temporary):
    project = Project(EVERYTHING).file("cases.csv", CASES)
    pq.write_table(
        pa.table({"year": [2020], "population": [1000]}), tmp_path / EVERYTHING / "population.parquet"
    )
    assert "population: population.parquet" in succeeds("init", EVERYTHING)
    assert "crude_rates" in succeeds("compile", EVERYTHING)
    succeeds("run", EVERYTHING)
    rate = "select rate from crude_rates"
    assert succeeds("query", rate, "--project", EVERYTHING, "--format", "csv") == "rate\n3000.0\n"
    assert midyear.query(EVERYTHING, rate).rate.tolist() == [3000]
    output = tmp_path / project.folder / "output"
    for format, start in [("html", b"<!"), ("pdf", b"%PDF"), ("xlsx", b"PK")]:
        succeeds("report", EVERYTHING, "--format", format)
        assert (output / f"report-2020.{format}").read_bytes().startswith(start)
    for format in ("csv", "parquet"):
        succeeds("export", EVERYTHING, "--format", format)
        assert (output / f"release/crude_rates.{format}").stat().st_size > 0
    status = json.loads(succeeds("status", EVERYTHING, "--json"))
    assert (status["warehouse"], status["warehouse_edited"]) == (str(output / "warehouse.duckdb"), False)
    assert {path.name for path in tmp_path.iterdir()} == {EVERYTHING, "temporary"}
    assert list(temporary.iterdir()) == []


@pytest.mark.parametrize("name", ["a,b", "a?b", "a*", "[a]b", "~", "md:a", "a\\b", "a,b/c", EVERYTHING])
@pytest.mark.slow
def test_a_project_and_an_output_read_their_own_files_and_no_neighbour_s(name, temporary):
    for neighbour in ("a", "ab", "axb"):  # which the name would match as a list or a pattern
        Project(neighbour).write(population="year,population\n2020,1", targets="n\n1")
    project = Project(name).write(population=POPULATION, targets="n\n7").file("more/x.csv", "n\n8")
    project.file(
        "sql/own.sql", "select t.n, m.n as m from read_csv('targets.csv') t, read_csv('more/*.csv') m"
    )
    project.run("own", "denominators", output=f"{name} out")
    found = midyear.query(f"{name} out", "select population, n, m from denominators, own")
    assert found.values.tolist() == [[1000, 7, 8]]
    assert list(temporary.iterdir()) == []


def test_a_model_finds_its_file_past_a_comma_where_no_link_can_be_made(monkeypatch):
    def refuse(*_, **__):
        raise OSError("A required privilege is not held by the client")

    monkeypatch.setattr(Path, "symlink_to", refuse)
    project = Project("OneDrive - Health, Dept of/rates").write(population=POPULATION, targets="n\n7")
    assert (
        project.file("sql/own.sql", "select n from read_csv('targets.csv')").run("own").value("from own") == 7
    )


@pytest.mark.slow
def test_a_link_to_a_folder_with_a_question_mark(tmp_path):
    Project("why?").write(population=POPULATION)
    (tmp_path / "plain").symlink_to("why?")
    assert Project("plain").run("denominators").value("select population from denominators") == 1000


def test_a_name_that_is_not_utf_8_is_explained():
    if sys.platform != "linux":
        pytest.skip("the file system may refuse the name")
    with pytest.raises(midyear.ConfigError, match="not UTF-8"):
        Project(os.fsdecode(b"caf\xe9")).write(population=POPULATION).run("denominators")


@pytest.mark.slow
def test_the_demo_s_next_step_can_be_pasted(monkeypatch):
    """Its files are written for real, and one table stands in for the long run."""
    monkeypatch.setattr(demo, "run_and_summarise", lambda folder, _: Project(folder).run("adjusted_rates"))
    monkeypatch.setattr(demo.explore, "command", lambda folder: None)
    _, *arguments = shlex.split(succeeds("demo", EVERYTHING).partition("Next: ")[2])
    assert len(succeeds(*arguments).splitlines()) == 2 + 5
