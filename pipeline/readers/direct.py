"""Handing a CSV file's records straight to the engine. Only its titles and footnotes are read in Python."""

from codecs import BOM_UTF8
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import BinaryIO, NamedTuple

from ..core.errors import DataError
from ..core.text_table import Block, TextTable
from . import limits
from .clean import is_well_quoted, line_endings, whole_blocks
from .layout import RULES_AND_COMMENTS, Body, Row, filled
from .splitting import split

TAIL_LINES = 1_000


class _Tail(NamedTuple):
    """What follows the last record."""

    content: bytes
    notes: list[str]
    first_cells: list[str]  # of the notes. One that starts a record too may be a record cut short


def _rows(lines: Sequence[bytes], text: TextTable, first_line: int = 0) -> list[Row]:
    decoded = (line.decode().rstrip("\x1a") for line in lines)
    return list(split(decoded, text.delimiter, text.name, first_line))


def _is_no_footnote(line: bytes, text: TextTable) -> bool:
    """Even if it were set apart, under a heading."""
    with suppress(DataError):  # part of a quoted cell
        return any(Body(text.headers, [(0, []), (0, ["Notes:"]), *_rows([line], text)]))
    return False


def _tail(file: BinaryIO, start: int, size: int, text: TextTable) -> _Tail | None:
    """None if the last lines cannot be told from records without reading all the others."""
    place = file.seek(max(start, size - limits.LINE_LENGTH))
    lines = file.read().splitlines(keepends=True)
    is_whole_body = place == start and len(lines) <= TAIL_LINES
    lines = lines if is_whole_body else lines[1:][-TAIL_LINES:]
    lines = lines[next((i for i in reversed(range(len(lines))) if _is_no_footnote(lines[i], text)), 0) :]
    try:
        rows = _rows(lines, text)
    except DataError:
        return None
    body = Body(text.headers, rows)
    last = max((line for line, _ in body), default=-1)
    after = [row for row in rows if row[0] > last]
    content = b"".join(lines[after[0][0] :]) if after else b""
    if body.repeated_headers or b"\r" in line_endings(content) or (last < 0 and not is_whole_body):
        return None
    firsts = [next(filter(None, map(str.strip, cells))) for _, cells in after if filled(cells)]
    return _Tail(content, body.notes, firsts)


def for_engine(text: TextTable, body_line: int) -> TextTable | None:
    """The table with the blocks of its records, and its footnotes.

    None if some row needs judging: it is ragged, oddly quoted, or may be no record.
    """
    size = text.path.stat().st_size
    with text.path.open("rb") as file:
        head = b"".join(islice(iter(lambda: file.readline(limits.LINE_LENGTH), b""), body_line - 1))
        start = file.tell() or len(BOM_UTF8) * file.peek().startswith(BOM_UTF8)
        if b"\r" in line_endings(head) or not (tail := _tail(file, start, size, text)):
            return None
        file.seek(start)
        doubtful = [*tail.first_cells, *RULES_AND_COMMENTS]
        body = whole_blocks(file, size - len(tail.content), body_line, text, doubtful)
        if not body:
            return None
        blocks, endings = body
        last_row = _last_row(file, blocks, text)
    is_plain = (
        _is_full_header(head, text)
        and not tail.content.strip(b"\r\n")
        and len(endings | line_endings(head + tail.content)) < 2
        and all(isinstance(block.lines, range) for block in blocks)
    )
    notes = (*text.notes, *tail.notes)
    return replace(text, blocks=tuple(blocks), is_plain=is_plain, notes=notes, last_row=last_row)


def _last_row(file: BinaryIO, blocks: Sequence[Block], text: TextTable) -> Row | None:
    for block in reversed(blocks):
        if line := next(filter(None, reversed(block.lines)), 0):
            file.seek(block.start)
            lines = file.read(block.stop - block.start).splitlines(keepends=True)
            rest = (each.decode() for each in lines[line - block.first_line :])
            return next(split(rest, text.delimiter, text.name, int(line)))
    return None


def _is_full_header(head: bytes, text: TextTable) -> bool:
    """Whether any engine can step over what precedes the records as it would over a record."""
    header = head.removeprefix(BOM_UTF8).removesuffix(b"\n")
    if text.header_line != 1 or b"\n" in header or not is_well_quoted(header + b"\n", text.delimiter):
        return False
    return len(_rows([header], text)[0][1]) == len(text.headers)
