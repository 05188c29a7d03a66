"""Proving that each record of a CSV file is whole, so that the engine can scan it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..core.text_table import Span
from .spans import CR, QUOTE, Rows, among, each_block

if TYPE_CHECKING:
    import numpy as np

_HYPHEN, _ZERO, _NINE = b"-09"


@dataclass
class Clean:
    iso_shaped: frozenset[int]  # columns in which every cell is blank or shaped like 2024-12-31
    has_empty_rows: bool = False
    has_quoted_breaks: bool = False
    last_record: tuple[int, bytes] | None = None  # its line, and itself


def is_text(content: bytes) -> bool:
    """Valid UTF-8, with no zero byte and no line that a carriage return alone ends."""
    if b"\0" in content or (b"\r" in content and content.count(b"\r") != content.count(b"\r\n")):
        return False
    try:
        return content.isascii() or bool(content.decode())
    except UnicodeDecodeError:
        return False


def _marks(rows: Rows, span: Span) -> "list[np.ndarray] | None":
    """Where the marks around each record's fields are, if each has `width` well-quoted fields."""
    import numpy as np

    block, codes, quoted, breaks, _, is_record = rows
    if breaks[-1] != len(block) - 1 or not is_text(block):
        return None
    if ((codes[breaks[1:] - 1] == CR) != (span.ending == b"\r\n")).any():
        return None
    is_separator = codes == span.delimiter[0]
    if quoted is not None:
        quotes = np.flatnonzero(codes == QUOTE)
        if not among(span.delimiter + b'\r\n"', codes[np.append(quotes[0::2] - 1, quotes[1::2] + 1)]).all():
            return None
        is_separator &= ~quoted
    starts, ends = breaks[:-1], breaks[1:] - (len(span.ending) - 1)
    if not is_record.all():
        is_separator[:-1] &= np.repeat(is_record, np.diff(breaks))
        starts, ends = starts[is_record], ends[is_record]
    found = np.flatnonzero(is_separator)
    if len(found) != (span.width - 1) * len(ends):
        return None
    separators = found.reshape(len(ends), span.width - 1).T
    return None if ((separators[0] < starts) | (separators[-1] > ends)).any() else [starts, *separators, ends]


def _is_iso_shaped(codes: "np.ndarray", before: "np.ndarray", after: "np.ndarray") -> bool:
    """Whether the cells between these positions are all blank or shaped like a year-first date."""
    spans = after - before
    if not (filled := spans == 11).all():
        if not (filled | (spans == 1)).all():
            return False
        before = before[filled]
    if not len(before):
        return True
    last = codes[10:][before]
    hyphens = (codes[5:][before] == _HYPHEN) & (codes[8:][before] == _HYPHEN)
    return bool((hyphens & (last >= _ZERO) & (last <= _NINE)).all())


def _has_opening(rows: Rows, openings: Sequence[bytes]) -> bool:
    """Whether a line starts with one of these, after any spaces and quotation marks."""
    openings = [opening.lstrip(b' "') for opening in openings]
    if not among(
        b' "' + b"".join(opening[:1] for opening in openings), rows.codes[rows.breaks[:-1] + 1]
    ).any():
        return False
    return bool(re.search(rb'\n[ "]*(?:%b)' % b"|".join(map(re.escape, openings)), rows.block))


def check_clean(span: Span, doubtful: Sequence[bytes]) -> Clean | None:
    """None unless each row is empty or a full record, and none starts with any of the `doubtful`."""
    clean = Clean(frozenset(range(span.width)))
    for line, rows in each_block(span):
        marks = _marks(rows, span)
        if marks is None or _has_opening(rows, doubtful):
            return None
        clean.iso_shaped = frozenset(
            i for i in clean.iso_shaped if _is_iso_shaped(rows.codes, *marks[i : i + 2])
        )
        clean.has_empty_rows |= not rows.is_record.all()
        clean.has_quoted_breaks |= bool(rows.lines[-1] > len(rows.is_record))
        if rows.is_record.any():
            record = rows.block[marks[0][-1] + 1 : marks[-1][-1]]
            clean.last_record = line + int(rows.lines[:-1][rows.is_record][-1]), record
    return clean
