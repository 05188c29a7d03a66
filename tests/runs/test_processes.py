"""Real processes: killed, starved of disk, racing, and holding the warehouse open."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support import command

from midyear.runs.status import read_status

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits"),
]
PEOPLE = "select population from denominators"
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
NOTEBOOK = """
import sys, duckdb
with duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "reader") as db:
    for statement in sys.stdin:
        print(db.execute(statement).fetchall(), flush=True)
"""


def start(project, point, how):
    script = Path(__file__).with_name("stopped_run.py")
    return subprocess.Popen([sys.executable, script, project.folder, point, how], **PIPES)


def notebook(project, role):
    return subprocess.Popen([sys.executable, "-c", NOTEBOOK, project.warehouse, role], **PIPES)


def ask(process, statement):
    print(statement, file=process.stdin, flush=True)
    return process.stdout.readline().strip()


@pytest.fixture
def second_night(small):
    small.run()
    (small.output / "report-2020.html").write_text("old")
    return small.people(200)


def published(project):
    return project.value(PEOPLE), (project.output / "report-2020.html").read_text()


def test_a_kill_at_any_stage_leaves_whole_output_and_the_next_run_clears_up(second_night):
    for point, expected, status in [
        ("building", (100, "old"), "interrupted"),
        ("saving", (100, "old"), "interrupted"),
        ("before warehouse.duckdb", (100, "old"), "interrupted"),
        ("after warehouse.duckdb", (200, "old"), "published"),
    ]:
        process = start(second_night, point, "SIGKILL")
        process.communicate()
        assert process.returncode == -signal.SIGKILL
        assert published(second_night) == expected
        assert read_status(second_night.output, 1)["last_run"]["status"] == status
        assert len(list(second_night.output.glob(".building-*"))) == 1
    second_night.run()
    assert {path.name for path in second_night.output.iterdir()} - {".lock"} == {
        "history.json",
        "report-2020.html",
        "warehouse.duckdb",
        "warehouse-previous.duckdb",
    }
    statuses = [status for (status,) in second_night.rows("select status from meta.runs order by run_id")]
    assert statuses == ["published", *["interrupted"] * 3, "published", "published"]


@pytest.mark.parametrize(
    ("point", "how", "code", "says"),
    [("saving", "full", 1, "could not be written"), ("reporting", "SIGTERM", 143, "interrupted")],
)
def test_a_failed_write_or_a_scheduler_s_stop_is_tidy(second_night, point, how, code, says):
    process = start(second_night, point, how)
    _, said = process.communicate()
    assert process.returncode == code
    assert says in said and "Traceback" not in said
    assert published(second_night) == (100, "old")
    assert not list(second_night.output.glob(".building-*"))
    status = read_status(second_night.output, 1)
    assert (status["ok"], status["last_run"]["status"]) == (False, "failed" if code == 1 else "interrupted")


def test_a_second_run_exits_3_and_the_first_finishes(second_night):
    with start(second_night, "reporting", "wait") as first:
        assert first.stdout.readline() == "waiting\n"
        second = command("run", second_night.folder)
        assert (second.returncode, "Another run" in second.stderr) == (3, True)
        status = read_status(second_night.output, 5)
        assert status["running"] and status["ok"]
        assert published(second_night) == (100, "old")
        first.communicate("\n")
    assert first.returncode == 0
    assert published(second_night) == (200, "new")
    assert second_night.value("select count(*) from meta.runs") == 2


@pytest.mark.parametrize("role", ["reader", "writer"])
def test_an_open_connection_keeps_its_view_and_blocks_nothing(second_night, role):
    with notebook(second_night, role) as analyst:
        assert ask(analyst, PEOPLE) == "[(100.0,)]"
        assert second_night.run().value(PEOPLE) == 200
        assert ask(analyst, PEOPLE) == "[(100.0,)]"
    assert not list(second_night.output.glob("*edited*"))


def test_a_connection_that_writes_after_the_run_is_noticed_and_loses_nothing(second_night):
    with notebook(second_night, "writer") as analyst:
        ask(analyst, PEOPLE)
        second_night.run()
        ask(analyst, "update denominators set population = 7")
        assert read_status(second_night.output, 1)["warehouse_edited"]
        assert second_night.people(300).run().value(PEOPLE) == 300
    second_night.result.warehouse = second_night.output / "warehouse-edited-2.duckdb"
    assert second_night.value(PEOPLE) == 7


@pytest.mark.parametrize("ending", ["closes", "crashes"])
@pytest.mark.filterwarnings("ignore:Someone has written to")
def test_an_open_writer_s_changes_stay_with_the_old_file(second_night, ending):
    with notebook(second_night, "writer") as analyst:
        ask(analyst, "create table mine as select 7 as n")
        second_night.run()
        assert second_night.value(PEOPLE) == 200
        assert second_night.rows("select 1 from duckdb_tables() where table_name = 'mine'") == []
        if ending == "crashes":
            analyst.kill()
    assert "warehouse-edited-1.duckdb" in second_night.warnings
    second_night.result.warehouse = second_night.output / "warehouse-edited-1.duckdb"
    assert second_night.rows("select n, population from mine, denominators") == [(7, 100)]
