"""The rows in a stretch of a CSV file, found a block at a time with no loop over them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from ..core.arrays import as_arrow
from ..core.text_table import Span, TextTable
from . import limits
from .convert import scratch_file

if TYPE_CHECKING:
    import numpy as np

BLOCK = 750_000  # small enough for the processor's cache
LF, CR, QUOTE = b'\n\r"'


class Rows(NamedTuple):
    """A block's rows, which a quoted line break does not end."""

    block: bytes  # after a line feed, so that every field follows a mark
    codes: "np.ndarray"
    quoted: "np.ndarray | None"  # for each byte, if any is a quotation mark
    breaks: "np.ndarray"  # before each row, and after the last
    lines: "np.ndarray"  # before each row, and before the next block
    is_record: "np.ndarray"  # and not an empty row


def among(characters: bytes, codes: "np.ndarray") -> "np.ndarray":
    import numpy as np

    table = np.zeros(256, bool)
    table[list(characters)] = True
    return table.take(codes)


def _blocks(span: Span) -> Iterator[bytes]:
    """Whole rows, unless a quotation mark is left open for longer than a row may be."""
    with span.path.open("rb") as file:
        file.seek(span.start)
        while (left := span.stop - file.tell()) > 0 and (block := file.read(min(BLOCK, left))):
            parts, quotes = [b"\n", block], block.count(b'"') if b'"' in block else 0
            end = min(span.stop, file.tell() + limits.LINE_LENGTH - BLOCK)
            while (quotes % 2 or not parts[-1].endswith(b"\n")) and (
                more := file.readline(end - file.tell())
            ):
                parts.append(more)
                quotes += more.count(b'"')
            lacks_ending = file.tell() == span.stop and not parts[-1].endswith(b"\n")
            yield b"".join([*parts, span.ending * lacks_ending])


def _rows(block: bytes, span: Span) -> Rows:
    import numpy as np

    codes, quoted = np.frombuffer(block, np.uint8), None
    breaks = np.flatnonzero(codes == LF)
    lines = np.arange(len(breaks))
    if b'"' in block:
        stretches = np.diff(np.flatnonzero(codes == QUOTE), prepend=0, append=len(codes))
        quoted = np.repeat(np.arange(len(stretches)) % 2 == 1, stretches)
        breaks, lines = breaks[~quoted[breaks]], lines[~quoted[breaks]]
    is_record, filler = np.ones(len(breaks) - 1, bool), b" \t" + span.delimiter
    edges = filler + b'"\r\n'
    may_be_empty = among(edges, codes[breaks[:-1] + 1])
    if among(edges, codes[breaks[1:][may_be_empty] - len(span.ending)]).any():
        empty_rows = re.finditer(rb'\n(?:[%b]|"[ \t]*"(?!"))*+\r?(?=\n)' % re.escape(filler), block)
        is_record = ~np.isin(breaks[:-1], [found.start() for found in empty_rows])
    return Rows(block, codes, quoted, breaks, lines, is_record)


def each_block(span: Span) -> Iterator[tuple[int, Rows]]:
    """Each block's first line, and its rows."""
    line = span.first_line
    for block in _blocks(span):
        yield line, (rows := _rows(block, span))
        line += int(rows.lines[-1])


def as_one(texts: Sequence[TextTable], *, reads_blocks: bool = False) -> Sequence[TextTable]:
    """What an engine is to scan. CSV files are copied into a numbered one, unless one stands alone and needs none."""
    first, spans = texts[0], [text.span for text in texts if text.span]
    if not spans or (
        len(spans) == 1 and (first.is_plain or (reads_blocks and first.is_unbroken and first.in_blocks))
    ):
        return texts
    target = scratch_file(spans[0].scratch, ".csv")
    with target.open("wb") as file:
        for index, span in enumerate(spans):
            for line, rows in each_block(span):
                file.write(_numbered(rows, index, line, span.delimiter))
    iso_shaped = first.iso_shaped.intersection(*(text.iso_shaped for text in texts))
    has_breaks = any(text.has_quoted_breaks for text in texts)
    return [
        replace(first, path=target, format="numbered", iso_shaped=iso_shaped, has_quoted_breaks=has_breaks)
    ]


def _numbered(rows: Rows, file_index: int, first_line: int, delimiter: bytes) -> memoryview:
    import numpy as np
    import pyarrow as pa
    import pyarrow.compute as pc

    def texts(content: bytes, starts: Any) -> pa.Array:
        offsets = pa.py_buffer(np.asarray(starts, np.int64))
        return pa.LargeStringArray.from_buffers(len(starts) - 1, offsets, pa.py_buffer(content))

    index, mark = (texts(text, [0, len(text)])[0] for text in (b"%d" % file_index, delimiter))
    lines = as_arrow(first_line + rows.lines[:-1])
    joined = pc.binary_join_element_wise(
        index, lines.cast(mark.type), texts(rows.block, rows.breaks + 1), mark
    )
    _, offsets, content = joined.buffers()
    lengths: Any = np.diff(np.frombuffer(offsets, np.int64, len(joined) + 1))
    return np.frombuffer(content, np.uint8, lengths.sum())[np.repeat(rows.is_record, lengths)].data
