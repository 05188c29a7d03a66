"""Parsing CSV files with Arrow, which is quicker than DuckDB and finds the distinct labels as it goes."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from typing import TYPE_CHECKING

from ...core.arrays import as_arrow, as_numpy
from ...core.engine import EngineError
from ...core.text_table import Block, TextTable, read_block

if TYPE_CHECKING:
    import pyarrow as pa

BATCH = 4_000_000  # bytes that one thread parses at a time
MOST_BATCHES = 16  # at once, since they are held outside the engine's memory limit
MOST_KEYS = 50_000
Keys = dict[int, dict[str, int]]  # by place: each label's key, from 1
Batch = list[tuple[int, Block]]  # each with its file's index


class OnlyText(Exception):
    """The column at this place has too many labels for keys, or a cell that is no date."""


def parsed(
    texts: Sequence[TextTable],
    positions: Collection[int],
    dates: Collection[int],
    keys: Keys,
    is_numbered: bool,
    threads: int,
) -> Iterator["pa.Table"]:
    """The records, some at a time, as `c<i>`. A column that is in `keys` adds its labels there, and has their keys."""
    import pyarrow as pa

    kinds = {i: pa.date32() for i in dates} | {i: pa.dictionary(pa.int32(), pa.string()) for i in keys}
    types = {i: kinds.get(i, pa.string()) for i in positions or [0]}
    batches = _batches(texts)
    with ThreadPoolExecutor(threads) as pool:

        def start() -> list[Future[pa.Table]]:
            some = islice(batches, min(2 * threads, MOST_BATCHES))
            return [pool.submit(_read, texts, batch, types, is_numbered) for batch in some]

        coming = start()
        while coming:
            current, coming = coming, start()  # the next are parsed while the engine stores these
            table = pa.concat_tables(batch.result() for batch in current)
            yield pa.table({name: table[name] for name in table.column_names} | dict(_keyed(table, keys)))


def _batches(texts: Sequence[TextTable]) -> Iterator[Batch]:
    """At least one, so that files with no records give a table too."""
    batch: Batch = []
    size = 0
    for index, text in enumerate(texts):
        for block in text.blocks:
            if size >= BATCH:
                yield batch
                batch, size = [], 0
            batch.append((index, block))
            size += block.stop - block.start
    yield batch


def _read(
    texts: Sequence[TextTable], batch: Batch, types: Mapping[int, "pa.DataType"], is_numbered: bool
) -> "pa.Table":
    import numpy as np
    import pyarrow as pa

    contents = []
    for index, block in batch:
        with texts[index].path.open("rb") as file:
            file.seek(block.start)
            content = file.read(block.stop - block.start)
        contents.append(content if content.endswith(b"\n") else content + b"\n")
    try:
        table, _ = read_block(b"".join(contents), texts[0], types)
    except pa.ArrowInvalid as error:
        if column := re.match(r"In CSV column #(\d+):.* to date32", str(error)):
            raise OnlyText(int(column[1])) from None
        table = None
    counts = [len(block.lines) for _, block in batch]
    if table is None or len(table) != sum(counts):
        raise EngineError(
            f"{texts[batch[0][0]].name} or a later file changed while it was read.", may_quote_data=False
        )
    if not is_numbered:
        return table
    each = (
        np.arange(b.lines.start, b.lines.stop) if isinstance(b.lines, range) else b.lines for _, b in batch
    )
    lines = np.concatenate([np.empty(0, np.int64), *each])
    indices = np.repeat(np.array([index for index, _ in batch], np.int32), counts)
    table = table.append_column("file_index", as_arrow(indices)).append_column("line", as_arrow(lines))
    return table if lines.all() else table.take(as_arrow(np.flatnonzero(lines)))


def _keyed(table: "pa.Table", keys: Keys) -> Iterator[tuple[str, "pa.ChunkedArray"]]:
    """Arrow numbers the labels of each batch anew."""
    import numpy as np
    import pyarrow as pa

    for i, known in keys.items():
        blocks = []
        for block in table[f"c{i}"].chunks:
            ours = [known.setdefault(label, len(known) + 1) for label in block.dictionary.to_pylist()]
            if len(known) > MOST_KEYS:
                raise OnlyText(i)
            blocks.append(as_arrow(np.array(ours, np.uint16).take(as_numpy(block.indices))))
        yield f"c{i}", pa.chunked_array(blocks, pa.uint16())
