"""Proving with Arrow's strict reader that each record of a CSV file is whole, and finding its line."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, BinaryIO

from ..core.arrays import as_arrow, as_numpy
from ..core.text_table import Block, TextTable, read_block
from . import limits

if TYPE_CHECKING:
    import pyarrow as pa

BLOCK = 750_000
BLANK = r"[ \t]*$"


def whole_blocks(
    file: BinaryIO, stop: int, line: int, text: TextTable, doubtful: Sequence[str]
) -> tuple[list[Block], set[bytes]] | None:
    """The blocks from the file's place, which is on `line`, up to `stop`; and the ways in which their lines end.

    None if a row needs judging: it is ragged, is oddly quoted, is the header again, or starts like one of
    the `doubtful`.
    """
    blocks, endings = [], set()
    for content in _cut(file, stop):
        start = file.tell() - len(content)
        endings |= line_endings(content)
        if b"\r" in endings or (not content.endswith(b"\n") and file.tell() < stop):
            return None
        if not (
            found := _lines(content if content.endswith(b"\n") else content + b"\n", line, text, doubtful)
        ):
            return None
        lines, next_line = found
        is_unbroken = len(lines) == next_line - line and lines.all()
        blocks.append(Block(start, file.tell(), line, range(line, next_line) if is_unbroken else lines))
        line = next_line
    return blocks, endings


def _cut(file: BinaryIO, stop: int) -> Iterator[bytes]:
    """Whole rows, some at a time. A row that passes the limit on a line's length is cut short."""
    while content := file.read(min(BLOCK, stop - file.tell())):
        parts, quotes = [content], content.count(b'"') if b'"' in content else 0
        end = min(stop, file.tell() + limits.LINE_LENGTH - BLOCK)
        while (quotes % 2 or not parts[-1].endswith(b"\n")) and (line := file.readline(end - file.tell())):
            parts.append(line)
            quotes += line.count(b'"')
        yield b"".join(parts)


def _lines(content: bytes, first: int, text: TextTable, doubtful: Sequence[str]) -> tuple[Any, int] | None:
    """Each row's line, or 0 if it is empty; and the line after the last."""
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
    lines = (heights.cumsum(dtype=np.uint32) - heights + first)[rows]
    lines[suspects] = 0
    return lines, first + int(heights.sum())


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
