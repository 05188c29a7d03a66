"""What a reader hands to the engine."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal

from .warning import RunWarning

LINE_COLUMN = "midyear_line"
MOST_BYTES_COPIED = 20_000_000  # a larger CSV file is worth a scan of its own
LEAST_BYTES_IN_BLOCKS = (
    20_000_000  # in a smaller file, planning the keys' lookups takes longer than they save
)
NO_EPOCH = date.min  # each program that writes to a database or to JSON counts days from a day of its own


@dataclass(frozen=True)
class Span:
    """The bytes of a CSV file between its header and its footnotes."""

    path: Path
    start: int
    stop: int
    first_line: int
    delimiter: bytes
    width: int
    ending: bytes
    scratch: Path  # where a copy may go


@dataclass(frozen=True)
class TextTable:
    """A rectangle of cells under one header row, in a form that an engine can scan.

    csv        `path` is plain UTF-8, and each record in `span` has a field for each header. An engine can scan it
               only if it `is_plain`: record i, from 0, is on line 2 + i, and nothing follows the last.
               One that reads `in_blocks` needs only that it `is_unbroken`: each record is on the next line.
    numbered   `path` is a scratch copy of such records, each led by its file's index and its line.
    parquet    `path` is the user's own Parquet file. Its "lines" are row numbers from 1.
    converted  `path` is a scratch Parquet file with text columns c0, c1, … and LINE_COLUMN.
    catalogue  `name` is a table in Spark's catalogue.
    """

    name: str  # as messages and the warehouse show it: relative to the project
    headers: tuple[str, ...]
    path: Path
    format: Literal["csv", "numbered", "parquet", "converted", "catalogue"]
    sha256: str  # of the user's file, or the fingerprint of a database's rows
    delimiter: str = ","
    notes: tuple[str, ...] = ()  # title and footnote lines
    misshapen: tuple[int, ...] = ()  # lines with more fields than the header, whose cells cannot be trusted
    last_row: tuple[int, list[str]] | None = None  # its line and cells, where a sum may stand
    repeated_headers: tuple[int, ...] = ()  # lines on which the header stands again
    merged_figures: tuple[tuple[int, int], ...] = ()  # the place and line of each number merged downwards
    descriptions: tuple[str, ...] = ()  # of each column, in a format that has them
    partitions: tuple[str, ...] = ()  # the cells of the last headers, which its folders' names give
    epoch: date | None = None  # day 0 of its day numbers, unless that is a spreadsheet's usual one
    ordered: bool = True  # false if its rows may come in another order next time
    warnings: tuple[RunWarning, ...] = ()
    iso_shaped: frozenset[int] = frozenset()  # places where every cell is blank or shaped like 2024-12-31
    labelled: frozenset[int] = frozenset()  # places that an engine may give keys: see Engine.scan
    span: Span | None = None
    is_plain: bool = False
    is_unbroken: bool = False
    has_quoted_breaks: bool = False  # some record takes several lines
    header_line: int = 0  # in a text file that has one
    types: tuple[str, ...] = ()  # of a Parquet file's columns

    @property
    def own_headers(self) -> tuple[str, ...]:
        """Without those that its folders give."""
        return self.headers[: len(self.headers) - len(self.partitions)]

    @property
    def in_blocks(self) -> bool:
        """Whether a CSV file is worth parsing in blocks."""
        return self.path.stat().st_size >= LEAST_BYTES_IN_BLOCKS

    @property
    def layout(self) -> tuple[object, ...]:
        """Files that share this can be scanned together."""
        is_large = self.span and self.span.stop > MOST_BYTES_COPIED
        # A column of this name would hide DuckDB's own, which tells Parquet files apart.
        stays_alone = is_large or (self.types and "file_index" in map(str.lower, self.headers))
        kind = self.format, self.delimiter, self.span and self.span.ending, self.types
        return *kind, self.own_headers, self.headers, self.name if stays_alone else None

    @property
    def folder_cells(self) -> dict[int, str]:
        """Each of `partitions`, by its place among the headers."""
        return dict(enumerate(self.partitions, len(self.own_headers)))
