import io
import json
import os
import subprocess
import sys

import pytest
from support import command, process

import midyear
from midyear import cli
from midyear.cli import spread_select

SOURCES = {"cases": "year,count\n2020,3", "population": "year,population\n2020,1000"}


def test_help_loads_no_heavy_library():
    script = "import sys, midyear.cli; print(*{name.partition('.')[0] for name in sys.modules})"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "typer" in loaded
    assert not loaded & {
        "duckdb",
        "jinja2",
        "matplotlib",
        "numpy",
        "pandas",
        "pyarrow",
        "pydantic",
        "sqlglot",
    }


@pytest.mark.slow
def test_a_run_ends_with_a_summary_and_can_be_queried(project):
    project.write(**SOURCES)
    run = process("run", project.folder, "--select", "crude_rates", "denominators")
    assert run.returncode == 0
    assert "cases: 1 rows read, 1 used, 0 set aside" in run.stdout and "warehouse.duckdb" in run.stdout
    assert "building crude_rates" in run.stderr and "\x1b" not in run.stderr

    def query(*options):
        return command(
            "query", "select cases, rate, note from crude_rates", "--project", project.folder, *options
        )

    assert query().stdout.split() == ["cases", "rate", "note", "-----", "----", "----", "3", "300", "NULL"]
    assert query("--format", "csv").stdout == "cases,rate,note\n3,300.0,\n"
    assert json.loads(query("--format", "json").stdout) == [{"cases": 3, "rate": 300, "note": None}]
    assert midyear.query(project.folder, "from crude_rates").rate.tolist() == [300]
    refused = command("query", "drop table crude_rates", "--project", project.folder)
    assert refused.returncode == 2 and "read-only" in refused.stderr


@pytest.mark.parametrize(
    ("config", "cases", "arguments", "code", "message"),
    [
        ("", "year\nsoon", [], 1, "cases.csv, line 2"),
        ("nonsense = 1", "year\n2020", [], 2, "unknown key"),
        ("", "year\n2020", ["--select", "crude"], 2, "no table called crude"),
        ("", "year\n2020", ["--as-of", "yesterday"], 2, "not a date"),
    ],
)
def test_a_mistake_gives_its_exit_code_and_no_traceback(project, config, cases, arguments, code, message):
    project.write(config, cases=cases, population=SOURCES["population"])
    run = command("run", project.folder, *arguments)
    assert run.returncode == code and message in run.stderr and "Traceback" not in run.stderr


def test_compile_prints_the_order_or_one_model(project):
    project.write(**SOURCES)
    order = [line.split()[0] for line in command("compile", project.folder).stdout.splitlines()]
    assert order.index("landed.cases") < order.index("intermediate.strata") < order.index("crude_rates")
    sql = command("compile", project.folder, "crude_rates").stdout
    assert sql.startswith("-- Crude rates") and "{{" not in sql


def test_select_takes_several_tables():
    assert spread_select(["run", "--select", "a", "b", "./here", "--output", "out"]) == (
        ["run", "--select", "a", "--select", "b", "./here", "--output", "out"]
    )


@pytest.mark.parametrize(
    "folder", [r"C:\project", r".\project", r"\\server\share\p", "D:", "C:/p", "a/b", ".."]
)
def test_a_folder_after_select_is_the_project(folder):
    assert spread_select(["run", "--select", "a", "meta.runs", folder]) == (
        ["run", "--select", "a", "--select", "meta.runs", folder]
    )


@pytest.mark.parametrize(
    "locale",
    [
        {"PYTHONIOENCODING": "cp1252"},  # what a pipe gets on a western Windows
        {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
    ],
)
@pytest.mark.slow
def test_piped_output_is_utf_8_in_any_locale(project, locale):
    project.write(population="year,population\n2020,1").file(
        "sql/own.sql", "select 'Åland 東京' as area"
    ).run("own")

    def piped(*arguments):
        return process(*arguments, cwd=project.folder, env=os.environ | locale, encoding="utf-8").stdout

    assert piped("query", "from own", "--format", "csv") == "area\nÅland 東京\n"
    assert json.loads(piped("query", "from own", "--format", "json")) == [{"area": "Åland 東京"}]
    assert "'Åland 東京'" in piped("compile", "own")


def test_a_terminal_keeps_its_encoding(project, monkeypatch):
    class Terminal(io.BytesIO):
        def isatty(self):
            return True

    screen = io.TextIOWrapper(Terminal(), encoding="latin-1", write_through=True)
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(sys, "argv", ["midyear", "status", "Å東"])
    with pytest.raises(SystemExit):
        cli.main()
    assert screen.buffer.getvalue().startswith(b"Error: \xc5\\u6771 is not a folder.")


def test_the_demo_refuses_a_folder_with_other_files(project):
    project.write(**SOURCES)
    assert command("demo", project.folder).returncode == 2
    assert (project.folder / "cases.csv").read_text() == SOURCES["cases"] + "\n"


@pytest.mark.slow
def test_odd_queries_and_an_export_from_another_folder(project, tmp_path):
    project.write(**SOURCES).run(output=tmp_path / "elsewhere")

    def query(sql):
        return command("query", sql, "--project", tmp_path / "elsewhere", "--format", "json")

    assert json.loads(query("select 1 / 0 as x, map([date '2020-01-01'], [true]) as m").stdout) == [
        {"x": None, "m": {"2020-01-01": True}}
    ]
    assert [query(sql).returncode for sql in (" ; ", "select 1 as a, 2 as a", " -- nothing")] == [2, 2, 0]
    assert command("export", project.folder, "--output", tmp_path / "elsewhere").returncode == 0
    assert (tmp_path / "elsewhere/release/crude_rates.csv").is_file()
