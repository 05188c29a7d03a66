"""What a stopped command, a lost history or a full disk leaves, and files that are past a limit."""

import errno
import json
import os
import signal
import subprocess
import sys
import zipfile

import duckdb
import pytest
import xlsxwriter
from support import command

from midyear import ConfigError, DataError
from midyear.core.folders import draft_folder
from midyear.readers.workbook import sheet_names
from midyear.runs import disk
from midyear.runs.history import History
from midyear.runs.status import read_status
from midyear.settings import load_settings

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
STOPPED_EXPORT = """
import os, signal, sys
from midyear import cli
from midyear.outputs import export
project, number, nohup = sys.argv[1:]
signal.signal(signal.SIGHUP, signal.SIG_IGN if nohup == "True" else signal.SIG_DFL)
export.protection = lambda *_: os.kill(os.getpid(), int(number))
sys.argv = ["midyear", "export", project]
cli.main()
"""


@posix
@pytest.mark.slow
def test_a_stopped_export_tidies_up_and_a_killed_one_is_tidied_by_the_next_run(small):
    small.run()
    for name, nohup, code, left in [
        ("SIGHUP", False, 129, 0),
        ("SIGHUP", True, 0, 0),
        ("SIGTERM", False, 143, 0),
        ("SIGKILL", False, -9, 1),
    ]:
        arguments = map(str, (small.folder, int(getattr(signal, name)), nohup))
        assert subprocess.run([sys.executable, "-c", STOPPED_EXPORT, *arguments]).returncode == code
        assert len(list(small.output.glob(".exporting-*"))) == left
    assert not list(small.run().output.glob(".exporting-*"))


def test_only_an_abandoned_folder_of_ours_is_cleared(tmp_path):
    for name in (".reporting-0123abcd", ".mine-0123abcd"):
        (tmp_path / name).mkdir()
    with draft_folder(tmp_path, ".exploring-") as one, draft_folder(tmp_path, ".exploring-") as other:
        assert set(tmp_path.iterdir()) == {one, other, tmp_path / ".mine-0123abcd"}


@pytest.mark.slow
def test_without_its_history_only_a_warehouse_that_was_edited_is_kept(small):
    small.run().run()
    (small.output / "history.json").unlink()
    assert not list(small.run().output.glob("*-edited-*"))
    with duckdb.connect(small.warehouse) as db:
        db.execute("create table mine as select 7 as n")
    (small.output / "history.json").unlink()
    assert len(list(small.run().output.glob("*-edited-*"))) == 1


def test_status_knows_of_a_run_that_could_write_nothing(small, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    small.run("denominators")
    with monkeypatch.context() as patch, pytest.raises(DataError):
        patch.setattr(disk, "write", full)
        small.run("denominators")
    status = read_status(small.output, 5)
    assert (status["ok"], status["last_run"]["status"], status["published"]["run_id"]) == (False, "failed", 1)
    assert command("status", small.folder).returncode == 1
    assert read_status(small.run("denominators").output, 5)["ok"]


RUN = {"run_id": 1, "started_at": "2024-01-01T00:00:00Z", "as_of": "2024-01-01", "error": "caf\udce9"}


@pytest.mark.parametrize(
    "wrong",
    [
        {"run_id": "1"},
        {"started_at": 5},
        {"as_of": "yesterday"},
        {"totals": [["A", 2020, "7"]]},
        {"revisions": [3]},
        {"sizes": {"cases": None}},
        {"details": []},
        {"details": {"attrition": {"cases": 3}}},
        {"details": {"feeds": {"cases": [1, [], []]}}},
    ],
    ids=str,
)
def test_a_wrong_type_in_the_history_is_called_damage(tmp_path, wrong):
    (tmp_path / "history.json").write_text(json.dumps({"version": 1, "runs": [RUN]}))
    assert History(tmp_path).runs
    (tmp_path / "history.json").write_text(json.dumps({"version": 1, "runs": [RUN | wrong]}))
    with pytest.raises(DataError, match="history.json is damaged"):
        History(tmp_path)


@pytest.mark.parametrize(
    "config",
    [
        "title = " + "[" * 5000 + "]" * 5000,
        "title = " + "{ a = " * 5000 + "1" + "}" * 5000,
        "[title" + ".a" * 1500 + "]",
        "[rates.years" + ".a" * 1500 + "]",
        "max_rejected = " + "9" * 5000,
        "rates.years = [2020, 20210]",
        "rates.pooled_years = [100000000000]",
    ],
    ids=lambda config: config[:20],
)
def test_a_config_past_a_limit_is_refused(project, config):
    with pytest.raises(ConfigError, match="midyear.toml"):
        load_settings(project.write(config).folder)


def xlsx(path, far_cell, declared=None):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "year")
        sheet.write(far_cell, "x")
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text.replace(f"A1:{far_cell}", f"A1:{declared or far_cell}"))
    return path


@pytest.mark.parametrize("declared", [None, "B2"])
def test_a_sheet_that_is_vast_and_nearly_empty_is_refused(tmp_path, declared):
    assert sheet_names(xlsx(tmp_path / "near.xlsx", "CQ5000", declared), "near.xlsx") == ["Sheet1"]
    with pytest.raises(DataError, match="stray cell"):
        sheet_names(xlsx(tmp_path / "far.xlsx", "CQ1048576", declared), "far.xlsx")


def test_so_is_such_a_sheet_of_opendocument(tmp_path):
    rows = (
        '<t:table-row t:number-rows-repeated="1048575"/><t:table-row>'
        '<t:table-cell t:number-columns-repeated="94"/><t:table-cell><p>x</p></t:table-cell></t:table-row>'
    )
    with zipfile.ZipFile(tmp_path / "far.ods", "w") as archive:
        space = "urn:oasis:names:tc:opendocument:xmlns:table:1.0"
        archive.writestr("content.xml", f'<t:table xmlns:t="{space}">{rows}</t:table>')
    with pytest.raises(DataError, match="stray cell"):
        sheet_names(tmp_path / "far.ods", "far.ods")
