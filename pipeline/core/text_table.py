"""What a reader hands to the engine."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Literal

from .warning import RunWarning

LINE_COLUMN = "midyear_line"
LEAST_BYTES_IN_BLOCKS = 20_000_000  # in less, planning the keys' lookups takes longer than they save
NO_EPOCH = date.min  # each program that writes to a database or to JSON counts days from a day of its own


@dataclass(frozen=True, eq=False)
class Block:
    """Some whole rows of a CSV file."""

    start: int  # in bytes
    stop: int
    first_line: int
    lines: Any  # of each row that `read_block` gives: a range, or else an array with 0 for an empty row


@dataclass(frozen=True)
class TextTable:
    """A rectangle of cells under one header row, in a form that an engine can scan.

    csv        `path` is plain UTF-8, and each record in its `blocks` has a field for each header.
               If it `is_plain`, any CSV reader will do: record i, from 0, is on line 2 + i, and nothing follows.
    parquet    `path` is the user's own Parquet file. Its "lines" are row numbers from 1.
    converted  `path` is a scratch Parquet file with text columns c0, c1, … and LINE_COLUMN.
    catalogue  `name` is a table in Spark's catalogue.
    """

    name: str  # as messages and the warehouse show it: relative to the project
    headers: tuple[str, ...]
    path: Path
    format: Literal["csv", "parquet", "converted", "catalogue"]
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
    labelled: frozenset[int] = frozenset()  # places that an engine may give keys: see Engine.scan
    blocks: tuple[Block, ...] = ()
    is_plain: bool = True
    header_line: int = 0  # in a text file that has one
    types: tuple[str, ...] = ()  # of a Parquet file's columns

    @property
    def own_headers(self) -> tuple[str, ...]:
        """Without those that its folders give."""
        return self.headers[: len(self.headers) - len(self.partitions)]

    @property
    def layout(self) -> tuple[object, ...]:
        """Files that share this can be scanned together."""
        # A column of this name would hide DuckDB's own, which tells Parquet files apart.
        stays_alone = self.types and "file_index" in map(str.lower, self.headers)
        kind = self.format, self.delimiter, self.types
        return *kind, self.own_headers, self.headers, self.name if stays_alone else None

    @property
    def folder_cells(self) -> dict[int, str]:
        """Each of `partitions`, by its place among the headers."""
        return dict(enumerate(self.partitions, len(self.own_headers)))


def is_large(texts: Sequence[TextTable]) -> bool:
    return sum(text.blocks[-1].stop for text in texts if text.blocks) > LEAST_BYTES_IN_BLOCKS


def needs_blocks(texts: Sequence[TextTable]) -> bool:
    """Whether these are CSV files whose lines an engine's own reader could not number."""
    return texts[0].format == "csv" and (len(texts) > 1 or not texts[0].is_plain)


def read_block(content: bytes, text: TextTable, types: Mapping[int, Any]) -> tuple[Any, list[int]]:
    """An Arrow table of some columns as `c<i>`, and the indices of the rows left out for being blank and ragged.

    Any other ragged row raises ArrowInvalid, whose words quote it. An empty line is a row of empty cells.
    """
    import pyarrow as pa
    from pyarrow import csv

    skipped = []

    def skip_if_blank(row: Any) -> str:
        skipped.append(row.number - 2)
        cells = (cell.removeprefix('"').removesuffix('"') for cell in row.text.split(text.delimiter))
        return "error" if "".join(cells).strip(" \t") else "skip"

    names, kinds = [f"c{i}" for i in range(len(text.own_headers))], {f"c{i}": types[i] for i in types}
    table = csv.read_csv(
        pa.py_buffer(b"\n" + content),  # or Arrow would drop a U+FEFF from the first cell
        csv.ReadOptions(column_names=names, block_size=len(content) + 2, use_threads=False),
        csv.ParseOptions(
            delimiter=text.delimiter, ignore_empty_lines=False, invalid_row_handler=skip_if_blank
        ),
        csv.ConvertOptions(
            column_types=kinds, include_columns=list(kinds), null_values=[""], check_utf8=False
        ),
    )
    return table.slice(1), skipped
