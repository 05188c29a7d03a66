"""Which files make up a source."""

import glob
import re
from pathlib import Path

from ..core.errors import ConfigError, did_you_mean

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab", ".psv", ".dat")
JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
TABLE_SUFFIXES = (
    *TEXT_SUFFIXES,
    *(f"{suffix}.gz" for suffix in TEXT_SUFFIXES),
    *(".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".sas7bdat", ".xpt", ".dta", ".sav", ".zsav"),
)
# Beside one of the above, such a file is as likely to be its backup or its description.
SECOND_SUFFIXES = (
    *(".zip", ".gz", ".db", ".sqlite", ".sqlite3", ".duckdb", ".xlsb", ".asc", ".prn", ".fwf"),
    *(suffix + packing for suffix in JSON_SUFFIXES for packing in ("", ".gz")),
    *(suffix + packing for suffix in TEXT_SUFFIXES + JSON_SUFFIXES for packing in (".zip", ".bz2", ".xz")),
)
SUFFIXES = TABLE_SUFFIXES + SECOND_SUFFIXES
_NOT_DATA = ("thumbs.db", "desktop.ini", "_success", "__macosx", "release.secret")
_ABOUT_DATA = re.compile(
    r"^(read_?me|licen[cs]e)|metadata|codebook|-(wal|shm|journal)$"
    r"|\.(bak|bat|dic|docx?|do|geojson|html?|ipynb|jpe?g|log|md|pdf|png|pptx?|ps1|py|[qr]md|r|rtf|sas|sh|sps|sql|svg"
    r"|toml|wal|ya?ml)$",
    re.IGNORECASE,
)


def is_litter(name: str) -> bool:
    return name.startswith(("~$", ".")) or name.lower() in _NOT_DATA


def is_about_data(name: str) -> bool:
    """A document, a script, a backup or a database's journal."""
    return bool(_ABOUT_DATA.search(name))


def is_named_like(name: str, source: str) -> bool:
    """As cases.rds, Cases (1).csv and cases_2024.xlsx are like cases."""
    return bool(re.match(rf"{source}(?![^\W\d_])", name, re.IGNORECASE))


def is_data_file(path: Path) -> bool:
    return path.is_file() and not is_litter(path.name)


def expand(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path] if is_data_file(path) else []
    inside = (found for found in path.rglob("*") if is_data_file(found))
    return [found for found in inside if not any(part[0] == "." for part in found.relative_to(path).parts)]


def _by_name(folder: Path, source: str) -> list[Path]:
    named = {path: path.name.lower() for path in sorted(folder.iterdir())}

    def with_suffix(suffixes: tuple[str, ...]) -> list[Path]:
        names = {source + suffix for suffix in suffixes}
        return [
            path
            for path, name in named.items()
            if (name == source if path.is_dir() else name in names) and expand(path)
        ]

    places = with_suffix(TABLE_SUFFIXES) or with_suffix(SECOND_SUFFIXES)
    if len(places) > 1:
        raise ConfigError(
            f"{' and '.join(path.name for path in places)} could each be the source '{source}'. "
            f"Remove one, or choose with `path` under [sources.{source}]."
        )
    return expand(places[0]) if places else []


def find_files(folder: Path, source: str, pattern: str | None) -> list[Path]:
    """The source's files in order of name. With no pattern, those named after it, which may be none."""
    if pattern is None:
        return sorted(_by_name(folder, source), key=Path.as_posix)
    exact = folder / pattern
    matches = [pattern] if exact.exists() else glob.glob(pattern, root_dir=folder, recursive=True)
    if not matches and exact.parent.is_dir():  # a config written on Windows, where case does not matter
        alike = (path.name for path in exact.parent.iterdir() if path.name.lower() == exact.name.lower())
        matches = [str(Path(pattern).with_name(name)) for name in alike]
    files = {file for match in matches for file in expand(folder / match)}
    if not files:
        beside = [path.name for path in exact.parent.iterdir()] if exact.parent.is_dir() else []
        hint = "" if exact.exists() else did_you_mean(exact.name, beside)
        raise ConfigError(f"sources.{source}: no file matches path = '{pattern}'.{hint}")
    return sorted(files, key=Path.as_posix)
