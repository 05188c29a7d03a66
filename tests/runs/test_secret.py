import datetime
import errno
import json
import os
import stat
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from support import command

from midyear import ConfigError, DataError
from midyear.core.engine import EngineError
from midyear.demo import project as demo_project
from midyear.engines.duckdb.engine import DuckEngine
from midyear.readers import find_files
from midyear.release.tables import SECRET
from midyear.runs import secret
from midyear.runs.history import DETAILED_RUNS, FAILED, PUBLISHED, History
from midyear.runs.secret import SECRET_FILE, VARIABLE, secret_step, with_checked_secret
from midyear.settings import load_settings

PERTURB = '[release]\nmethod = "perturb"'
SOURCES = {"population": "year,population\n2020,1000", "cases": "event_date,count\n2020-06-01,50"}
TODAY = datetime.date.today()


@pytest.fixture(autouse=True)
def no_variable(monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)


@pytest.fixture
def perturbed(project):
    return project.write(PERTURB, **SOURCES)


class Loaded:
    def load(self, _table, rows):
        [self.row] = rows.read_all().to_pylist()


def used(step):
    step.build(db := Loaded())
    return db.row["secret"]


def release(project, output="output", *, accept=False, status=PUBLISHED):
    """What a run does about the secret, with nothing built. Returns the secret."""
    (project.folder / output).mkdir(exist_ok=True)
    history = History(project.folder / output)
    run = history.begin(TODAY, "duckdb", [])
    [step] = with_checked_secret([secret_step(project.folder)], project.folder, history, accept)
    run.status = status
    history.save()
    return used(step)


def test_the_first_run_makes_a_file_for_its_owner_alone(project):
    first = release(project)
    path = project.folder / SECRET_FILE
    assert len(first) == 64 and path.read_text().startswith("#") and release(project, "other") == first
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert sorted(os.listdir(project.folder)) == ["other", "output", SECRET_FILE]


def test_runs_that_start_together_agree(project):
    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(secret._make, [project.folder] * 8))) == 1


def refusing(code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    return refuse


def test_a_file_system_without_links(project, monkeypatch):
    monkeypatch.setattr(os, "link", refusing(errno.EPERM))
    assert secret._make(project.folder) == secret._make(project.folder)


def test_a_read_only_project_needs_the_variable(project, monkeypatch):
    monkeypatch.setattr(os, "mkdir", refusing(errno.EROFS))  # chmod would not stop root
    with pytest.raises(ConfigError, match=f"cannot be written.*Set {VARIABLE}"):
        used(secret_step(project.folder))
    monkeypatch.setenv(VARIABLE, "x")
    assert used(secret_step(project.folder)) == "x"


@pytest.mark.parametrize("text", ["a#é", " a#é \r\n\r\n", "\ufeffa#é", "\ufeff# note\r\n\ta#é\r\n # more"])
def test_what_surrounds_the_secret_is_ignored(project, monkeypatch, text):
    monkeypatch.setenv(VARIABLE, " ")
    for encoding in ("utf-8", "utf-16"):
        project.file(SECRET_FILE, (text if encoding == "utf-8" else text.lstrip("\ufeff")).encode(encoding))
        assert used(secret_step(project.folder)) == "a#é"
    project.file(SECRET_FILE, "another")
    monkeypatch.setenv(VARIABLE, text)
    assert used(secret_step(project.folder)) == "a#é"


@pytest.mark.parametrize("content", [b"", b"# only a comment\n"])
def test_an_empty_file_is_an_error(project, content):
    with pytest.raises(ConfigError, match=f"{SECRET_FILE} holds no secret"):
        release(project.file(SECRET_FILE, content), accept=True)


def test_a_broken_link_is_not_replaced(project):
    (project.folder / SECRET_FILE).symlink_to("unmounted")
    with pytest.raises(ConfigError, match="cannot be read"):
        release(project)


def test_the_variable_makes_no_file_and_can_move_to_one(project, monkeypatch):
    monkeypatch.setenv(VARIABLE, "first")
    assert release(project) == "first" and not (project.folder / SECRET_FILE).exists()
    monkeypatch.setenv(VARIABLE, "second")
    with pytest.raises(DataError, match=f"{VARIABLE} is different"):
        release(project)
    monkeypatch.delenv(VARIABLE)
    assert release(project.file(SECRET_FILE, "first")) == "first"


@pytest.mark.slow
@pytest.mark.parametrize("accepted_in", ["output", "other"])
def test_another_output_shares_the_secret(project, accepted_in):
    release(project.file(SECRET_FILE, "first"))
    release(project, "other")
    project.file(SECRET_FILE, "second")
    for output in ("output", "other", "fresh"):
        with pytest.raises(DataError, match="is different"):
            release(project, output)
    release(project, accepted_in, accept=True)
    assert release(project, "other") == release(project, "other") == "second"
    with pytest.raises(DataError, match="is different"):
        release(project.file(SECRET_FILE, "first"), "other")


def test_a_damaged_history_elsewhere_does_not_stop_a_run(project):
    assert release(project.file("output/history.json", "{"), "other")


def test_other_runs_in_between_do_not_make_it_forgotten(project):
    release(project.file(SECRET_FILE, "first"))
    release(project.file(SECRET_FILE, "second"), accept=True, status=FAILED)
    history = History(project.folder / "output")
    for _ in range(DETAILED_RUNS + 2):
        history.begin(TODAY, "duckdb", []).status = PUBLISHED
    with pytest.raises(DataError, match="is different"):
        release(project)


def test_a_traceback_with_locals_does_not_show_it(project, tmp_path):
    step = secret_step(project.file(SECRET_FILE, "hush-hush").folder)
    with closing(DuckEngine(tmp_path)) as db:
        step.build(db)
        assert (db.columns(SECRET), db.fetch(f"from {SECRET}")) == ({"secret": "varchar"}, [("hush-hush",)])
        with pytest.raises(EngineError) as caught:
            step.build(db)
    shown = traceback.TracebackException.from_exception(caught.value, capture_locals=True)
    shown.stack.pop(0)  # this test's own frame
    assert "hush-hush" not in "".join(shown.format())


@pytest.mark.slow
@pytest.mark.parametrize("file", [None, "sql/mine.sql", "sql/intermediate/mine.sql", "sql/audits/mine.sql"])
def test_it_cannot_be_stored(perturbed, file):
    if file:
        perturbed.file(file, f"select * from {SECRET.upper()}")
    with pytest.raises(ConfigError, match=f"{file or '--select'} asks for {SECRET}"):
        perturbed.run(*([] if file else [SECRET.upper()]))
    assert not (perturbed.folder / SECRET_FILE).exists()


@pytest.mark.slow
def test_only_a_perturbed_release_needs_it(perturbed):
    assert SECRET in command("compile", perturbed.folder).stdout
    assert command("compile", perturbed.folder, SECRET).stdout == f"-- {SECRET} is built by Python.\n"
    perturbed.run("crude_rates")
    perturbed.write("").run()
    assert not (perturbed.folder / SECRET_FILE).exists()


@pytest.mark.slow
def test_a_lost_secret_stops_the_run_until_told_to_go_on(perturbed):
    warehouse = perturbed.run().result.warehouse
    before, path = warehouse.read_bytes(), perturbed.folder / SECRET_FILE
    path.unlink()
    stopped = command("run", perturbed.folder)
    assert stopped.returncode == 1 and "is missing" in stopped.stderr and "--new-secret" in stopped.stderr
    assert "reading" not in stopped.stderr and not path.exists() and warehouse.read_bytes() == before
    assert command("run", perturbed.folder, "--new-secret", "--no-report").returncode == 0 and path.exists()
    perturbed.run()
    perturbed.file(SECRET_FILE, "another").run(new_secret=True)


@pytest.mark.slow
def test_it_reaches_no_output(perturbed):
    folder, output = perturbed.folder, perturbed.folder / "output"
    commands = [["run"], ["run"], ["export"], ["explore"], ["compile"], ["status"], ["status", "--json"]]
    results = [command(*words, folder) for words in commands]
    assert [result.returncode for result in results] == [0] * len(commands)
    written = {path.name: path.read_bytes() for path in output.rglob("*") if path.is_file()}
    written["console"] = "".join(result.stdout + result.stderr for result in results).encode()
    # The warehouse compresses its text, so its bytes alone prove little.
    tables = perturbed.rows("select schema_name, table_name from duckdb_tables()")
    written["rows"] = repr([perturbed.rows(f'from {schema}."{name}"') for schema, name in tables]).encode()
    [mark] = json.loads(written["history.json"])["runs"][-1]["details"]["secret"]
    value = (folder / SECRET_FILE).read_bytes().split()[-1]
    assert [name for name, content in written.items() if value in content] == []
    assert [name for name, content in written.items() if mark.encode() in content] == ["history.json"]


def test_init_chooses_perturb_and_neither_makes_nor_reads_a_secret(project):
    config = project.write(**SOURCES).folder / "midyear.toml"
    config.unlink()
    first = command("init", project.folder).stdout
    assert load_settings(project.folder).release.method == "perturb"
    assert not (project.folder / SECRET_FILE).exists()
    config.unlink()
    assert command("init", project.file(SECRET_FILE, "hush").folder).stdout == first


def test_a_pattern_does_not_take_it_for_data(project):
    project.file(SECRET_FILE, "hush").file("reports.csv", "event_date")
    assert [path.name for path in find_files(project.folder, "cases", "re*")] == ["reports.csv"]


def test_the_demo_has_a_fixed_secret_and_says_so(tmp_path, monkeypatch):
    for subject in ("region", "cases", "cohort", "studies", "outlines"):
        monkeypatch.setattr(getattr(demo_project, subject), "write", lambda _: None)
    demo_project.write_demo(tmp_path)
    assert used(secret_step(tmp_path)) == "aldermere"
    assert all("public" in (tmp_path / name).read_text() for name in (SECRET_FILE, demo_project.NOTICE))
