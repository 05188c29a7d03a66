"""What `midyear explore` writes, and what it leaves."""

import base64
import csv
import gzip
import json
import re
import subprocess
import sys
import tarfile
from collections import Counter
from pathlib import Path

import duckdb
import pytest
from support import command

from midyear.outputs.explorer import page


def unpacked(path):
    """The page's menu, and its pieces by name."""
    text = path.read_text(encoding="utf-8")
    pieces = re.findall(r'id="piece-(\w+)">([^<]*)<', text)
    menu = json.loads(re.search(r'id="menu">([^<]*)<', text)[1])
    return menu, {name: json.loads(gzip.decompress(base64.b64decode(packed))) for name, packed in pieces}


def listing(project):
    return sorted(path.name for path in (project.folder / "output").glob("*explor*"))


@pytest.mark.slow
def test_the_file_holds_the_exports_rows_and_no_others(isles):
    menu, pieces = unpacked(isles.page)
    held = {}
    for table, name in (item for topic in menu["topics"] for item in topic["pieces"].items()):
        columns = [[column["values"][code] or "" for code in column["codes"]] for column in pieces[name]]
        held.setdefault(table, Counter()).update(zip(*columns, strict=True))
    for table, rows in held.items():
        with (isles.folder / f"output/release/{table}.csv").open(encoding="utf-8", newline="") as file:
            exported = [tuple(cell.removeprefix("'") for cell in row) for row in csv.reader(file)]
        assert rows == Counter(exported[1:]), table
    assert {"adjusted_rates", "trends", "older_cases"} <= held.keys()
    assert pieces.keys() == {
        *menu["maps"].values(),
        *(n for t in menu["topics"] for n in t["pieces"].values()),
    }
    assert not re.search("never_released|private remark|primary|complementary", json.dumps([menu, pieces]))


@pytest.mark.slow
def test_the_kind_of_a_hidden_row_its_place_and_give_reasons_change_no_byte(isles, copy):
    assert isles.value("select count(distinct suppression) from release.crude_rates") == 2
    with duckdb.connect(copy.folder / "output/warehouse.duckdb") as db:
        db.execute("""
            create temp table sorted as from release.crude_rates order by suppression, cases;
            delete from release.crude_rates;
            insert into release.crude_rates from sorted;
            update release.crude_rates set suppression = 'primary', note = 'hidden: rests on a count from 1 to 9'
            where suppression = 'complementary';
            update meta.settings set json = json_merge_patch(json, '{"release": {"give_reasons": true}}')
        """)
    (copy.folder / "output/explorer.html").unlink()
    command("explore", copy.folder)
    assert (copy.folder / "output/explorer.html").read_bytes() == isles.page.read_bytes()


def test_an_area_with_no_shape_is_named(isles):
    assert isles.explored.stderr == (
        "Warning: midyear.toml: report.maps.area: 'areas.json' has no shape whose NAME is '<img src=x> @y'.\n"
    )


@pytest.mark.slow
def test_a_failed_attempt_leaves_the_last_file(isles, copy):
    config = (copy.folder / "midyear.toml").read_text()
    copy.file("midyear.toml", config.replace("maps.area", "maps.areas"))
    done = command("explore", copy.folder)
    assert (
        done.returncode and "report.maps: 'areas' is not a `by` column. Did you mean 'area'?" in done.stderr
    )
    assert listing(copy) == ["explorer.html"]
    assert (copy.folder / "output/explorer.html").read_bytes() == isles.page.read_bytes()


@pytest.mark.slow
def test_each_form_removes_the_other_and_stale_pieces(copy, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(page, "MOST_IN_A_FILE", 0)
        command("explore", copy.folder)
        assert listing(copy) == ["explorer"]
        copy.file("output/explorer/piece-old.js", "")
        assert "publish its whole folder" in command("explore", copy.folder).stdout
        assert not (copy.folder / "output/explorer/piece-old.js").exists()
    command("explore", copy.folder)
    assert listing(copy) == ["explorer.html"]


@pytest.mark.slow
def test_someone_elses_folder_of_that_name_is_left_alone(copy, monkeypatch):
    copy.file("output/explorer/notes.txt", "mine")
    assert command("explore", copy.folder).returncode == 0
    monkeypatch.setattr(page, "MOST_IN_A_FILE", 0)
    assert "is not an earlier explorer" in command("explore", copy.folder).stderr
    assert (
        listing(copy) == ["explorer", "explorer.html"]
        and (copy.folder / "output/explorer/notes.txt").exists()
    )


@pytest.mark.slow
def test_output_finds_a_warehouse_elsewhere(copy, tmp_path):
    elsewhere = (copy.folder / "output").rename(tmp_path / "elsewhere")
    (elsewhere / "explorer.html").unlink()
    assert "There is no warehouse in" in command("explore", copy.folder).stderr
    command("explore", copy.folder, "--output", elsewhere)
    assert (elsewhere / "explorer.html").is_file()


def test_a_warehouse_of_the_first_release_is_asked_to_run_again(project):
    with tarfile.open(Path(__file__).parents[1] / "promises/first_release/output.tar.xz") as archive:
        archive.extractall(project.write().folder / "output", filter="data")
    done = command("explore", project.folder)
    assert (
        done.returncode and "an earlier version of Midyear built it. Run `midyear run` again." in done.stderr
    )


@pytest.mark.slow
def test_a_run_imports_nothing_of_the_explorer(copy):
    script = "import sys, midyear.cli; midyear.run(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script, copy.folder], text=True).split()
    assert "midyear.outputs.report.html" in modules
    assert not {"bokeh", "midyear.outputs.explorer"} & set(modules)
