"""A wheel holds only what pyproject.toml lists, and an editable install would not show an omission."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
SETUP = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]


def folder_of(package):
    mapped = SETUP["package-dir"].get(package)
    return ROOT / mapped if mapped else ROOT.joinpath("pipeline", *package.split(".")[1:])


def test_every_shipped_file_is_packaged():
    packaged = set()
    for package in SETUP["packages"]:
        for pattern in ["*.py", *SETUP["package-data"].get(package, [])]:
            packaged.update(folder_of(package).glob(pattern))
    files = {path for top in SETUP["package-dir"].values() for path in (ROOT / top).rglob("[!.]*.*")}
    assert {path for path in files if path.suffix != ".pyc"} - packaged == set()
