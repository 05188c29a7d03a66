"""Finding a source's files, and turning each into a rectangle of text."""

import codecs
import hashlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache
from pathlib import Path

from ...errors import DataError
from ...settings.sources import SourceEntry
from .convert import scratch_file
from .decode import unzip
from .delimited import open_text
from .find import find_files
from .layout import IsKnown
from .table import TextTable
from .typed import STATISTICAL_READERS, open_parquet, open_statistical
from .workbook import WORKBOOK_MARKS, open_workbook

__all__ = ["TextTable", "find_files", "open_table"]


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(8)


def _open(path: Path, name: str, entry: SourceEntry, is_known: IsKnown, scratch: Path) -> TextTable:
    """The content decides the format where it can: WONDER, for one, names its text files .xls."""
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    if _head(path).startswith(b"\x1f\x8b"):
        path = unzip(path, name, scratch_file(scratch, ".unpacked"))
    head = _head(path)
    if head.startswith(WORKBOOK_MARKS):
        return open_workbook(path, name, entry.sheet, is_known, scratch)
    if head.startswith(b"PAR1"):
        return open_parquet(path, name, is_known, scratch)
    if suffix in STATISTICAL_READERS:
        return open_statistical(path, name, suffix, entry.encoding, scratch)
    encoding = entry.encoding and codecs.lookup(entry.encoding).name
    return open_text(path, name, encoding, is_known, scratch)


def open_table(
    path: Path, name: str, entry: SourceEntry, is_known_header: IsKnown, scratch: Path
) -> TextTable:
    """Find the table in a file. `is_known_header` helps to tell its header row from titles."""
    try:
        with ThreadPoolExecutor(1) as pool:
            digest = pool.submit(_sha256, path)
            table = _open(path, name, entry, cache(is_known_header), scratch)
            return replace(table, sha256=digest.result())
    except OSError as error:
        raise DataError(f"{name} cannot be read: {error.strerror or error}.") from error
