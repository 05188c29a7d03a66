"""A warehouse with an older catalogue, or with none, still gives the whole report."""

import shutil
import tarfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from report_support import content_of


@pytest.mark.parametrize("release", ["first_release", "second_release"])
def test_its_findings_tables_and_figures(release, tmp_path, snapshot):
    kept = Path(__file__).parents[1] / "promises" / release
    shutil.copy(kept / "midyear.toml", tmp_path)
    with tarfile.open(kept / "output.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    result = SimpleNamespace(warehouse=tmp_path / "warehouse.duckdb")
    snapshot(release, content_of(SimpleNamespace(folder=tmp_path, result=result)))
