import os
import stat
import sys

import duckdb
import pytest

import midyear
from midyear import ConfigError, DataError
from midyear.runs import disk, run, warehouse
from midyear.runs.status import read_status

PEOPLE = "select population from denominators"
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX modes")


def people_in(path):
    return midyear.query(path, PEOPLE).population[0]


def write_to(path):
    with duckdb.connect(path) as db:
        db.execute("create table mine as select 7 as n")


def refuse(monkeypatch, name, times):
    """Refuse renames onto `name`, as Windows does while a program has it open."""
    real, refusals = os.replace, iter(range(times))

    def replace(old, new):
        if os.path.basename(new) == name and next(refusals, None) is not None:
            raise PermissionError(13, "Access is denied")
        real(old, new)

    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr(disk, "RETRY_SECONDS", (0, 0))


@pytest.mark.slow
def test_the_previous_warehouse_is_kept_and_edited_ones_are_never_discarded(small):
    previous = small.output / "warehouse-previous.duckdb"
    small.run().people(200).run()
    assert (people_in(previous), people_in(small.warehouse)) == (100, 200)
    duckdb.connect(small.warehouse).close()
    assert not read_status(small.output, 1)["warehouse_edited"]
    write_to(previous)
    write_to(small.warehouse)
    assert read_status(small.output, 1)["warehouse_edited"]
    small.people(300).run().people(400).run()
    assert sorted(map(people_in, small.output.glob("*-edited-*"))) == [100, 200]
    assert (people_in(previous), people_in(small.warehouse)) == (300, 400)


@pytest.mark.slow
def test_a_file_system_without_hard_links_still_keeps_the_previous(small, monkeypatch):
    def link(*_):
        raise OSError("not supported")

    monkeypatch.setattr(os, "link", link)
    small.run().people(200).run().people(300).run()
    assert people_in(small.output / "warehouse-previous.duckdb") == 200
    assert not list(small.output.glob("*-edited-*"))


@pytest.mark.slow
def test_a_refused_rename_is_retried_and_then_the_new_file_is_kept(small, monkeypatch):
    small.run().people(200)
    refuse(monkeypatch, "warehouse.duckdb", times=5)
    with pytest.raises(DataError, match="The new warehouse is .*warehouse-new.duckdb"):
        small.run()
    assert (people_in(small.warehouse), people_in(small.output / "warehouse-new.duckdb")) == (100, 200)
    assert small.run().value(PEOPLE) == 200  # the third try
    assert {path.name for path in small.output.glob("*.duckdb")} == {
        "warehouse.duckdb",
        "warehouse-previous.duckdb",
    }


@pytest.mark.slow
def test_a_report_that_is_held_open_is_left_beside_the_new_one(small, monkeypatch):
    def report(project, settings, built, folder):
        (folder / "report-2020.html").write_text("new")
        return folder / "report-2020.html"

    monkeypatch.setattr(run, "write_latest_report", report)
    refuse(monkeypatch, "report-2020.html", times=3)
    assert small.run(report=True).result.report == small.output / "report-2020-new.html"
    assert "out of date" in small.warnings


def test_the_file_is_synced_before_it_is_renamed(small, monkeypatch):
    synced, renamed, real = set(), {}, os.replace

    def replace(old, new):
        renamed[os.path.basename(new)] = os.stat(old).st_ino in synced
        synced.discard(os.stat(old).st_ino)
        real(old, new)

    monkeypatch.setattr(os, "fsync", lambda file: synced.add(os.fstat(file).st_ino))
    monkeypatch.setattr(os, "replace", replace)
    small.run("denominators")
    assert renamed == {"history.json": True, "warehouse.duckdb": True}


@pytest.mark.slow
def test_a_failed_audit_release_or_report_leaves_the_warehouse(small, monkeypatch):
    def fail(*_):
        raise ValueError("patient 123")

    small.run().people(200)
    for module, name in [(warehouse, "left_out"), (run, "write_latest_report")]:
        with monkeypatch.context() as patch, pytest.raises(ValueError):
            patch.setattr(module, name, fail)
            small.run(report=True)
    with pytest.raises(DataError, match="too many"):
        small.file("sql/audits/few.sql", "select 'too many' as message from denominators").run()
    assert small.value(PEOPLE) == 100
    assert [r["status"] for r in read_status(small.output, 9)["runs"]] == ["failed"] * 3 + ["published"]
    assert "patient" not in (small.output / "history.json").read_text()
    assert not list(small.output.glob(".building-*"))


@pytest.mark.parametrize("step", ["open_project", "build_warehouse"])
@pytest.mark.parametrize("content", ["year,population\n2020,2000", "year,population\n2020,x,y"])
def test_a_file_that_changes_while_it_is_read_stops_the_run(small, monkeypatch, step, content):
    real = getattr(run, step)

    def changed(*arguments):
        small.file("population.csv", content)
        return real(*arguments)

    monkeypatch.setattr(run, step, changed)
    with pytest.raises(DataError, match="population.csv changed while it was being read"):
        small.run("denominators")
    assert not small.warehouse.exists()


@pytest.mark.slow
def test_select_replaces_only_a_partial_warehouse(small, tmp_path):
    small.run("denominators").run("denominators").run().people(200)
    for output in (None, small.output):
        with pytest.raises(ConfigError, match="--output"):
            small.run("denominators", output=output)
    assert small.value(PEOPLE) == 100
    assert read_status(small.output, 1)["ok"]
    assert small.run("denominators", output=tmp_path / "side").value(PEOPLE) == 200


def test_with_output_elsewhere_nothing_is_written_to_the_project(small, tmp_path):
    small.run("denominators", output=tmp_path / "side")
    assert {path.name for path in small.folder.iterdir()} == {"midyear.toml", "population.csv"}


@posix
@pytest.mark.slow
def test_records_start_closed_to_others_and_then_keep_the_old_file_s_permissions(small):
    small.run("denominators")
    assert small.warehouse.stat().st_mode & stat.S_IRWXO == 0
    group = 4321 if os.geteuid() == 0 else max([os.getegid(), *os.getgroups()])
    os.chown(small.warehouse, -1, group)
    small.warehouse.chmod(0o464)
    found = small.run("denominators").warehouse.stat()
    assert (stat.S_IMODE(found.st_mode), found.st_gid) == (0o464, group)


@pytest.mark.slow
def test_threads_and_memory_limit_reach_the_engine_and_spill_stays_in_the_output(small):
    settings = ", ".join(
        f"current_setting('{s}') as {s}" for s in ("threads", "memory_limit", "temp_directory")
    )
    small.file("sql/limits.sql", f"select {settings}").run("limits", threads=1, memory_limit="512MiB")
    [(threads, memory, spill)] = small.rows("from limits")
    assert (threads, memory) == (1, "512.0 MiB")
    assert spill.startswith(str(small.output / ".building-"))


def test_options_that_make_no_sense_are_refused(small):
    with pytest.raises(ConfigError, match="such as 4GB"):
        small.run(memory_limit="lots")
    with pytest.raises(ConfigError, match="needs a folder"):
        small.run(output=small.folder / "population.csv")
