"""Parsing a large CSV file with Arrow, which is quicker than DuckDB and finds the distinct labels as it goes."""

from collections.abc import Collection, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from typing import TYPE_CHECKING

from ...core.arrays import as_arrow, as_numpy
from ...core.engine import EngineError
from ...core.text_table import TextTable

if TYPE_CHECKING:
    import pyarrow as pa

BLOCK = 4_000_000
MOST_BLOCKS = 16  # at once, since they are held outside the engine's memory limit
MOST_KEYS = 50_000
Keys = dict[int, dict[str, int]]  # by place: each label's key, from 1


class TooManyLabelsError(Exception):
    """Its argument is the column's place."""


def parsed(
    text: TextTable, positions: Collection[int], dates: Collection[int], keys: Keys, threads: int
) -> Iterator["pa.Table"]:
    """The records, some at a time, as `c<i>`. A column that is in `keys` adds its labels there, and has their keys."""
    import pyarrow as pa
    from pyarrow import csv

    kinds = {i: pa.date32() for i in dates} | {i: pa.dictionary(pa.int32(), pa.string()) for i in keys}
    types = {"file_index": pa.int32(), "line": pa.int64()} if text.format == "numbered" else {}
    names = [*types, *(f"c{i}" for i in range(len(text.own_headers)))]
    types |= {f"c{i}": kinds.get(i, pa.string()) for i in positions or [0]}
    options = (
        csv.ReadOptions(column_names=names, block_size=2 * BLOCK, use_threads=False),
        csv.ParseOptions(delimiter=text.delimiter, newlines_in_values=text.has_quoted_breaks),
        csv.ConvertOptions(
            column_types=types, include_columns=list(types), null_values=[""], check_utf8=False
        ),
    )
    blocks = map(pa.py_buffer, _blocks(text))
    with ThreadPoolExecutor(threads) as pool:

        def start() -> list[Future[pa.Table]]:
            some = islice(blocks, min(2 * threads, MOST_BLOCKS))
            return [pool.submit(csv.read_csv, block, *options) for block in some]

        coming = start()
        while coming:
            current, coming = coming, start()  # the next are parsed while the engine stores these
            try:
                table = pa.concat_tables(block.result() for block in current)
            except pa.ArrowInvalid as error:
                raise EngineError(f"Conversion Error: {error}") from error
            yield pa.table({name: table[name] for name in types} | dict(_keyed(table, keys)))


def _blocks(text: TextTable) -> Iterator[bytes]:
    """Whole records, at least once. They follow a line feed, or Arrow would drop a U+FEFF from the first cell."""
    span = text.span if text.format == "csv" else None
    start, stop = (span.start, span.stop) if span else (0, text.path.stat().st_size)
    with text.path.open("rb") as file:
        file.seek(start)
        while True:
            content = file.read(min(BLOCK, stop - file.tell()))
            lines = [b"\n", content, file.readline(stop - file.tell())]
            quotes = sum(line.count(b'"') for line in lines) if text.has_quoted_breaks else 0
            while quotes % 2 and (line := file.readline(stop - file.tell())):
                lines.append(line)
                quotes += line.count(b'"')
            yield b"".join(lines)
            if not content or file.tell() >= stop:
                return


def _keyed(table: "pa.Table", keys: Keys) -> Iterator[tuple[str, "pa.ChunkedArray"]]:
    """Arrow numbers the labels of each block anew."""
    import numpy as np
    import pyarrow as pa

    for i, known in keys.items():
        blocks = []
        for block in table[f"c{i}"].chunks:
            ours = [known.setdefault(label, len(known) + 1) for label in block.dictionary.to_pylist()]
            if len(known) > MOST_KEYS:
                raise TooManyLabelsError(i)
            blocks.append(as_arrow(np.array(ours, np.uint16).take(as_numpy(block.indices))))
        yield f"c{i}", pa.chunked_array(blocks, pa.uint16())
