"""Handing a CSV file's records straight to the engine. Only its titles and footnotes are read in Python."""

import re
from codecs import BOM_UTF8
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import BinaryIO, NamedTuple

from ..core.errors import DataError
from ..core.text_table import Span, TextTable
from . import limits
from .clean import check_clean, is_text
from .layout import RULES_AND_COMMENTS, Body, Row, filled
from .splitting import split

TAIL_LINES = 1_000


class _Tail(NamedTuple):
    """What follows the last record."""

    content: bytes
    notes: list[str]
    first_cells: list[str]  # of the notes. One that starts a record too may be a record cut short


def _rows(lines: Sequence[bytes], text: TextTable, first_line: int = 0) -> list[Row]:
    decoded = (line.decode(errors="replace").rstrip("\x1a") for line in lines)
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
    if body.repeated_headers or not is_text(content) or (last < 0 and not is_whole_body):
        return None
    firsts = [next(filter(None, map(str.strip, cells))) for _, cells in after if filled(cells)]
    return _Tail(content, body.notes, firsts)


def for_engine(text: TextTable, header_line: int, body_line: int, scratch: Path) -> TextTable | None:
    """The table with the span of its records, and its footnotes.

    None if some row needs judging: it is ragged, oddly quoted, or may be no record.
    """
    size = text.path.stat().st_size
    with text.path.open("rb") as file:
        head = list(islice(iter(lambda: file.readline(limits.LINE_LENGTH), b""), body_line - 1))
        start = file.tell() or len(BOM_UTF8) * file.peek().startswith(BOM_UTF8)
        ending = b"\r\n" if (head or [file.readline(limits.LINE_LENGTH)])[-1].endswith(b"\r\n") else b"\n"
        tail = _tail(file, start, size, text)
    if not tail or not is_text(b"".join(head)):
        return None
    width, delimiter = len(text.headers), text.delimiter.encode()
    span = Span(text.path, start, size - len(tail.content), body_line, delimiter, width, ending, scratch)
    header = (
        b"".join(head[header_line - 1 :]).removeprefix(BOM_UTF8) or text.delimiter.join(text.headers).encode()
    )
    clean = check_clean(span, [header, *(cell.encode() for cell in (*tail.first_cells, *RULES_AND_COMMENTS))])
    if not clean:
        return None
    line, record = clean.last_record or (0, b"")
    is_alone = len(head) == header_line == 1 and not tail.content.replace(ending, b"")
    is_unbroken = not (clean.has_empty_rows or clean.has_quoted_breaks)
    return replace(
        text,
        span=span,
        is_plain=is_alone and is_unbroken and _is_full(header, span),
        is_unbroken=is_unbroken,
        has_quoted_breaks=clean.has_quoted_breaks,
        iso_shaped=clean.iso_shaped,
        notes=(*text.notes, *tail.notes),
        last_row=_rows([record], text, line)[0] if record else None,
    )


def _is_full(header: bytes, span: Span) -> bool:
    """Whether any engine can step over the header as it would a record."""
    cell = rb'(?:"(?:[^"]|"")*"|[^"%b]*)' % re.escape(span.delimiter)
    return bool(
        re.fullmatch(
            rb"%b(?:%b%b){%d}" % (cell, re.escape(span.delimiter), cell, span.width - 1),
            header.rstrip(b"\r\n"),
        )
    )
