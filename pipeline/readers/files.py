"""Choosing the reader for a file, by its content where that can tell."""

import codecs
import hashlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from ..core.errors import ConfigError, DataError
from ..core.names import header_key
from ..core.text_table import TextTable
from ..settings.sources import SourceEntry
from .decode import BLOCK, as_utf8, head
from .delimited import open_delimited
from .find import JSON_SUFFIXES
from .fixed_width import open_fixed_width
from .json_records import is_json, open_json
from .layout import IsKnown
from .parquet import open_parquet
from .statistical import STATISTICAL_READERS, open_statistical
from .workbook import WORKBOOK_MARKS, open_workbook

NULL_PARTITIONS = ("__HIVE_DEFAULT_PARTITION__", "NULL")
# Sound files that no reader here takes, by their first bytes or their suffix.
OTHER_FORMATS = {
    "an R data file": ((b"X\n\0\0\0", b"RDX2\n", b"RDX3\n"), (".rds", ".rdata", ".rda", ".fst", ".qs")),
    "an Arrow file": ((b"ARROW1", b"FEA1"), (".feather", ".arrow")),
    "an archive other than zip": ((b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd"), (".tar", ".tgz")),
    "an Access database": ((b"\0\1\0\0Standard ",), (".mdb", ".accdb")),
    "a dBase file": ((), (".dbf", ".dbc")),
    "a PDF": ((b"%PDF-",), ()),
    "a web page or XML": ((b"<?xml", b"<!DOCTYPE", b"<!doctype", b"<html", b"<HTML", b"<table"), ()),
    "an encrypted Parquet file": ((b"PARE\0",), ()),
}


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _refuse_text_keys(name: str, kind: str, entry: SourceEntry) -> None:
    if entry.header or entry.positions:
        raise ConfigError(
            f"{name} is {kind}, which names its own columns. `header` and `positions` are for text."
        )


def _open(
    path: Path, name: str, entry: SourceEntry, is_known: IsKnown, scratch: Path, earlier: TextTable | None
) -> TextTable:
    """WONDER, for one, names its text files .xls."""
    start = head(path, 16)
    suffixes = [
        suffix for suffix in PurePosixPath(name.lower()).suffixes if suffix not in (".gz", ".bz2", ".xz")
    ]
    suffix = suffixes[-1] if suffixes else ""
    if start[:4] in WORKBOOK_MARKS:
        if entry.positions:
            _refuse_text_keys(name, "a workbook", entry)
        return open_workbook(path, name, entry, is_known, scratch)
    if start[:4] == b"PAR1":
        _refuse_text_keys(name, "Parquet", entry)
        return open_parquet(path, name, is_known, scratch)
    if suffix in STATISTICAL_READERS:
        _refuse_text_keys(name, f"a {suffix} file", entry)
        return open_statistical(path, name, suffix, entry.encoding, scratch)
    for kind, (marks, endings) in OTHER_FORMATS.items():
        if start.removeprefix(codecs.BOM_UTF8).startswith(marks) or suffix in endings:
            raise DataError(
                f"{name} is {kind}, which Midyear does not read. Save its table as CSV or Parquet."
            )
    path, warnings = as_utf8(path, name, entry.encoding and codecs.lookup(entry.encoding).name, scratch)
    if suffix in JSON_SUFFIXES or is_json(path):
        _refuse_text_keys(name, "JSON", entry)
        table = open_json(path, name, is_known, scratch)
    elif entry.positions:
        table = open_fixed_width(path, name, entry.positions, scratch)
    else:
        table = open_delimited(path, name, entry, is_known, scratch, earlier)
    return replace(table, warnings=(*warnings, *table.warnings))


def _with_partitions(table: TextTable, name: str) -> TextTable:
    """Spark, Arrow and DuckDB move a column out of the files and into folder names such as sex=F."""
    own = {header_key(header) for header in table.headers}
    folders = (folder.partition("=") for folder in PurePosixPath(name).parent.parts)
    found = {
        unquote(key): unquote(value)
        for key, mark, value in folders
        if mark and header_key(key) not in {"", *own}
    }
    cells = tuple("" if value in NULL_PARTITIONS else value for value in found.values())
    return replace(table, headers=(*table.headers, *found), partitions=cells)


def open_table(
    path: Path,
    name: str,
    entry: SourceEntry,
    is_known_header: IsKnown,
    scratch: Path,
    earlier: TextTable | None = None,
) -> TextTable:
    """Find the table in a plain file. `is_known_header` helps to tell its header row from titles."""
    with ThreadPoolExecutor(1) as pool:
        # A small file is hashed sooner than a thread starts.
        digest = (
            pool.submit(sha256_of, path).result if path.stat().st_size > BLOCK else partial(sha256_of, path)
        )
        table = _open(path, name, entry, is_known_header, scratch, earlier)
        return _with_partitions(replace(table, sha256=digest()), name)
