"""Proving with Arrow's strict reader that each record of a CSV file is whole, and finding its line."""

import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import islice, starmap
from typing import TYPE_CHECKING, Any, BinaryIO

from ..core.arrays import as_arrow, as_numpy
from ..core.text_table import Block, TextTable, read_block
from . import limits

if TYPE_CHECKING:
    import pyarrow as pa

BLOCK = 750_000
THREADS, BLOCKS_AT_ONCE = 2, 32
BLANK = r"[ \t]*$"


def whole_blocks(
    file: BinaryIO, stop: int, line: int, text: TextTable, doubtful: Sequence[str]
) -> tuple[list[Block], set[bytes]] | None:
    """The blocks from the file's place, which is on `line`, up to `stop`; and the ways in which their lines end.

    None if a row needs judging: it is ragged, is oddly quoted, is the header again, or starts like one of
    the `doubtful`.
    """

    def check(start: int, content: bytes) -> tuple[Any, int] | None:
        is_ended = content.endswith(b"\n")
        if b"\r" in line_endings(content) or (not is_ended and start + len(content) < stop):
            return None
        return _lines(content if is_ended else content + b"\n", text, doubtful)

    blocks, endings, pieces = [], set(), _cut(file, stop)
    with ThreadPoolExecutor(THREADS) as pool:
        while some := dict(islice(pieces, BLOCKS_AT_ONCE)):
            # A small file is checked sooner than a thread starts.
            checked = pool.map(check, some, some.values()) if len(some) > 1 else starmap(check, some.items())
            for (start, content), found in zip(some.items(), checked, strict=True):
                if not found:
                    return None
                places, height = found
                is_unbroken = len(places) == height and places.all()
                lines = range(line, line + height) if is_unbroken else (places + (line - 1)) * (places > 0)
                blocks.append(Block(start, start + len(content), line, lines))
                endings |= line_endings(content)
                line += height
    return blocks, endings


def _cut(file: BinaryIO, stop: int) -> Iterator[tuple[int, bytes]]:
    """Whole rows, some at a time, after their place. A row that passes the limit on a line's length is cut short."""
    while content := file.read(min(BLOCK, stop - file.tell())):
        start = file.tell() - len(content)
        parts, quotes = [content], content.count(b'"') if b'"' in content else 0
        end = min(stop, file.tell() + limits.LINE_LENGTH - BLOCK)
        while (quotes % 2 or not parts[-1].endswith(b"\n")) and (line := file.readline(end - file.tell())):
            parts.append(line)
            quotes += line.count(b'"')
        yield start, b"".join(parts)


def _lines(content: bytes, text: TextTable, doubtful: Sequence[str]) -> tuple[Any, int] | None:
    """Each row's line in the block, from 1, or 0 if it is empty; and the number of lines."""
    import numpy as np
    import pyarrow as pa
    import pyarrow.compute as pc

    if not is_well_quoted(content, text.delimiter):
        return None
    try:
        table, skipped = read_block(content, text, {0: pa.string()})
    except pa.ArrowInvalid:
        return None
    header = [rf" *{re.escape(cell.lstrip(' '))}$" for cell in text.headers]
    opening = rf'[ "]*(?:{"|".join(map(re.escape, doubtful))})'
    heights = np.ones(len(table) + len(skipped), np.uint32)
    rows = np.delete(np.arange(len(heights)), skipped)
    has_breaks = b'"' in content and content.count(b"\n") > len(heights)
    suspects = _matching(table.column(0), f"{BLANK}|{header[0]}|{opening}")
    if has_breaks or len(suspects):  # most blocks need only their first column
        table, _ = read_block(content, text, dict.fromkeys(range(len(header)), pa.string()))
        if len(_rows_like(table, suspects, header)) or len(_rows_like(table, suspects, [opening])):
            return None
        suspects = _rows_like(table, suspects, [BLANK] * len(header))
    for column in table.columns if has_breaks else ():
        heights[rows] += as_numpy(pc.count_substring(column, "\n")).astype(np.uint32)
    lines = (heights.cumsum(dtype=np.uint32) - heights + 1)[rows]
    lines[suspects] = 0
    return lines, int(heights.sum())


def line_endings(content: bytes) -> set[bytes]:
    if b"\r" not in content:
        return {b"\n"} if b"\n" in content else set()
    pairs = content.count(b"\r\n")
    return {end for end in (b"\r", b"\n") if content.count(end) > pairs} | ({b"\r\n"} if pairs else set())


def is_well_quoted(content: bytes, delimiter: str) -> bool:
    """Arrow lets stray and unclosed quotation marks pass, and each engine would read them its own way."""
    import numpy as np
    import pyarrow as pa

    if b'"' not in content:
        return True
    buffers = [None, pa.py_buffer(np.array([0, len(content)], np.int32)), pa.py_buffer(content)]
    cell = rf'(?:"(?:[^"]|"")*"|[^"{delimiter}\r\n]*)'
    return bool(
        len(_matching(pa.Array.from_buffers(pa.binary(), 1, buffers), rf"(?:{cell}[{delimiter}\r\n])*$"))
    )


def _matching(cells: Any, pattern: str) -> Any:
    """The indices of the cells that start with the pattern."""
    import pyarrow.compute as pc

    return as_numpy(pc.indices_nonzero(pc.match_substring_regex(cells, f"^(?:{pattern})")))


def _rows_like(table: "pa.Table", rows: Any, patterns: Sequence[str]) -> Any:
    """Those of the rows whose first cells match a pattern each."""
    for column, pattern in zip(table.columns, patterns, strict=False):
        if len(rows):
            rows = rows[_matching(column.take(as_arrow(rows)), pattern)]
    return rows
