"""Who can read what a command writes, with Windows simulated."""

import os
import stat
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from support import command

from midyear.core import folders
from midyear.runs import disk, run

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="reads POSIX modes")


def is_owner_only(path, output):
    """As Windows would have it: a folder made with mode 0o700 passes an owner-only list to all that is made in it."""
    inside = [folder for folder in (path, *path.parents) if output in folder.parents and folder.is_dir()]
    return any(stat.S_IMODE(folder.stat().st_mode) == 0o700 for folder in inside)


@pytest.fixture(params=["win32", "linux"])
def system(request, monkeypatch):
    monkeypatch.setattr(folders, "sys", SimpleNamespace(platform=request.param))
    usual = os.umask(0o022)
    yield request.param
    os.umask(usual)


@pytest.mark.slow
def test_every_output_is_drafted_under_the_folder_s_list_on_windows_and_in_private_elsewhere(
    small, system, monkeypatch
):
    closed = {}

    def watched(real):
        def rename(old, new):
            if Path(new).parent == small.output:  # a rename keeps the list that the file was made with
                closed.setdefault(Path(new).name, set()).add(is_owner_only(Path(old), small.output))
            real(old, new)

        return rename

    monkeypatch.setattr(os, "replace", watched(os.replace))
    monkeypatch.setattr(os, "rename", watched(os.rename))
    small.file("cases.csv", "year,count\n2020,30").run(report=True)
    for arguments in (["report", "--format", "pdf"], ["report", "--format", "xlsx"], ["export"]):
        assert command(*arguments, small.folder).returncode == 0
    assert command("run", small.file("cases.csv", "year\nsoon").folder).returncode == 1
    reports = [f"report-2020.{format}" for format in ("html", "pdf", "xlsx")]
    names = ["warehouse.duckdb", "history.json", "rejects.csv", "release", *reports]
    assert closed == dict.fromkeys(names, {system != "win32"})
    assert {path.name for path in small.output.iterdir()} - {".lock"} == set(names)


@pytest.mark.slow
def test_converted_records_and_spill_are_owner_only_everywhere(small, system, monkeypatch):
    closed, real = {}, run.build_warehouse

    def build(project, options, backend, *rest):
        [part] = project.sources["population"].parts
        closed["copy"] = is_owner_only(part.text.path, small.output)
        closed["spill"] = is_owner_only(backend.scratch, small.output)
        return real(project, options, backend, *rest)

    monkeypatch.setattr(run, "build_warehouse", build)
    small.file("population.csv", "year,population\n2020,100\n".encode("utf-16")).run("denominators")
    assert closed == {"copy": True, "spill": True}


def test_a_warehouse_built_elsewhere_is_private_and_a_killed_run_s_is_cleared(tmp_path, system, monkeypatch):
    monkeypatch.setattr(disk.tempfile, "tempdir", str(tmp_path))
    draft = tmp_path / "warehouse.duckdb"
    killed, other = (disk.built_elsewhere(draft, tmp_path / output) for output in ("a", "b"))
    left, busy = killed.__enter__(), other.__enter__()
    with disk.built_elsewhere(draft, tmp_path / "a") as place:
        assert is_owner_only(place, tmp_path)
        place.write_text("whole")
    assert (left.parent.exists(), place.parent.exists(), busy.parent.exists()) == (False, False, True)
    assert draft.read_text() == "whole"


def test_windows_removes_a_file_marked_read_only(tmp_path, monkeypatch):
    def unlink(path, *, dir_fd=None, real=os.unlink):
        if not os.stat(path, dir_fd=dir_fd).st_mode & stat.S_IWRITE:
            raise PermissionError(13, "Access is denied")
        real(path, dir_fd=dir_fd)

    monkeypatch.setattr(folders, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(os, "unlink", unlink)
    with folders.draft_folder(tmp_path, ".exporting-") as drafts:
        (drafts / "old.csv").touch(0o444)
    assert not drafts.exists()
