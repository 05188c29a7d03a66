"""Telling a table's header and records from the titles and footnotes around them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest
from statistics import median_low

from ..core.text_table import TextTable

# A line number and the cells on that line.
Row = tuple[int, list[str]]
IsKnown = Callable[[str], bool]

_RULE_MARKS = "-=_*+`~"
_RULE = re.compile(rf"[{_RULE_MARKS} ]{{3,}}")
RULES_AND_COMMENTS = ("# ", *(3 * mark for mark in _RULE_MARKS))  # how such rows start
_CAPTION = re.compile(
    r"(?:data )?(?:sources?|(?:foot)?notes?|renvois|fußnoten|quellen?|fuente|n\.?b\.?|key|legend|caveats?|copyright)"
    r"\b ?\d* ?(?:[:.]|$)|©",
    re.IGNORECASE,
)
# These open a footnote, but could also open a label.
_LEAD_IN = re.compile(
    r"(?:generated|exported|extracted|printed|downloaded|last updated?|end of)\b"
    r"|\(?\d+ (?:rows?|records?)\b|(?:#+|\*+|†|‡|\(\w\)|\[\w+\]|\d\d?[.)]) +[^\W\d]",
    re.IGNORECASE,
)
_FIRST_CELLS_KEPT = 20_000


def filled(cells: Sequence[str]) -> int:
    return sum(1 for cell in cells if cell.strip())


def known_headers(cells: Sequence[str], is_known: IsKnown) -> int:
    """Bare numbers do not count: a pattern for ages across the columns also fits every row of figures."""
    return sum(1 for cell in set(cells) if re.search(r"[^\W\d_]", cell) and is_known(cell))


def is_record(headers: Sequence[str]) -> bool:
    """Whether a row holds dates, identifiers or figures other than a run of years or ages."""
    cells = [cell.strip() for cell in headers]
    figures = [cell for cell in cells if re.fullmatch(r"[\d./: T-]+|[A-Za-z]{0,3}-?\d{5,}", cell)]
    steps = [int(cell) for cell in figures if cell.isdecimal() and len(cell) <= 4]
    across = len(steps) == len(figures) > 1 and all(0 < abs(b - a) <= 10 for a, b in pairwise(steps))
    return bool(figures and not across) or any(re.search(r"\d[-/.]\d\d?[-/.]\d", cell) for cell in cells)


def find_header(rows: Sequence[Row], is_known: IsKnown) -> int | None:
    """The index of the first row with the most known headers, passing over rows too narrow for the table."""
    widths = [filled(cells) for _, cells in rows]
    if not any(widths):
        return None
    usual = median_low([width for width in widths if width > 1] or [1])
    ranks = [
        (known_headers(cells, is_known), 2 * width > usual, width > 0)
        for (_, cells), width in zip(rows, widths, strict=True)
    ]
    # Above a header of years, Statistics Canada has rows such as Sex, Females.
    highest = max(ranks)
    ties = [i for i, rank in enumerate(ranks) if rank == highest]
    best = max(
        ties, key=lambda i: ranks[i][0] and not is_record(rows[i][1]) and sum(map(is_known, rows[i][1]))
    )
    if ranks[best][0] == 1 and is_record(rows[best][1]):  # one of its values happens to be a header's name
        return next((i for i in range(best) if ranks[i][1] and not is_record(rows[i][1])), best)
    return best


def header_at(rows: Sequence[Row], index: int) -> tuple[list[str], int]:
    """The header, and the index of its last row. Years over Male and Female give 2020 Male, 2020 Female …"""
    for last in (index + 1, index):
        if 0 < last < len(rows) and (joined := _joined(rows[last - 1][1], rows[last][1])):
            return joined, last
    return rows[index][1], index


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str] | None:
    """None unless two cells above each span the same labels below."""
    pairs = [(above.strip(), below.strip()) for above, below in zip_longest(upper, lower, fillvalue="")]
    spans: dict[int, list[str]] = {}  # by first column
    start = None
    for place, (above, below) in enumerate(pairs):
        if not re.search(r"[^\W\d_]|^(19|20)\d\d$|^\d+ ?([-–] ?\d+|\+)$", below):
            start = None
            continue
        if above and (start is None or above != pairs[start][0]):
            start = place
        if start is not None:
            spans.setdefault(start, []).append(below)
    times = Counter(tuple(labels) for labels in spans.values() if len(set(labels)) == len(labels) > 1)
    headers = [below or above for above, below in pairs]
    repeated = {start: labels for start, labels in spans.items() if times[tuple(labels)] > 1}
    for start, labels in repeated.items():
        headers[start : start + len(labels)] = [f"{pairs[start][0]} {label}" for label in labels]
    return headers if repeated else None


def note_text(cells: Sequence[str]) -> str:
    return " ".join(cell.strip() for cell in cells if cell.strip())


def _words(text: str) -> int:
    return len(re.findall(r"[^\W\d_]{2,}", text))


def _is_rule_or_comment(cells: Sequence[str]) -> bool:
    return bool(_RULE.fullmatch(note_text(cells))) or cells[0].startswith("# ")


def may_be_note(cells: Sequence[str], width: int) -> bool:
    """A cheap test that nearly every record fails."""
    return len(cells) < width or not cells[-1].strip() or (width <= 3 and bool(_CAPTION.match(cells[0])))


class Body:
    """The records under a header. Footnotes gather in `notes` as the records are read.

    A row is a footnote only if no record follows it and it reads as a caption or as prose. Anything
    ambiguous stays a record, to be rejected in the open.
    """

    def __init__(self, headers: Sequence[str], rows: Iterable[Row]) -> None:
        self.notes: list[str] = []
        self.last_row: Row | None = None
        self.repeated_headers: list[int] = []
        self._headers = list(headers)
        self._rows = rows
        self._first_cells: set[str] = set()

    def __iter__(self) -> Iterator[Row]:
        width = len(self._headers)
        held: list[Row] = []
        after_gap = False
        for row in self._rows:
            cells = row[1]
            if not "".join(cells).strip():
                after_gap = True
            elif cells == self._headers:
                self.repeated_headers.append(row[0])
            elif (held or after_gap or may_be_note(cells, width)) and self._is_note(cells, after_gap, held):
                held.append(row)
            else:
                if held:
                    yield from (row for row in held if not _is_rule_or_comment(row[1]))
                    held = []
                after_gap = False
                if len(self._first_cells) < _FIRST_CELLS_KEPT:
                    self._first_cells.add(cells[0].strip())
                self.last_row = row
                yield row
        self.notes = [note_text(cells) for _, cells in held]

    def described(self, text: TextTable, titles: Sequence[str]) -> TextTable:
        """The table with what was found while its records were read."""
        notes, repeated = (*titles, *self.notes), tuple(self.repeated_headers)
        return replace(text, notes=notes, last_row=self.last_row, repeated_headers=repeated)

    def _is_note(self, cells: Sequence[str], after_gap: bool, held: Sequence[Row]) -> bool:
        text, width = note_text(cells), len(self._headers)
        first, *rest = (cell.strip() for cell in cells if cell.strip())
        if _RULE.fullmatch(text):
            return True
        # Under a heading, a note is a mark and a sentence, which stray quotation marks may split anywhere.
        is_marked = len(first) <= 4 and rest and _words(rest[0]) > 1 and not rest[-1][-1].isdecimal()
        if is_marked and any(_CAPTION.fullmatch(note_text(c)) for _, c in held[:20]):
            return True
        if first in self._first_cells:
            return False
        if held and not rest and _RULE.fullmatch(note_text(held[0][1])):
            return True
        # Commas split a sentence into cells, but hardly ever into bare figures or dates.
        figures = sum(1 for cell in rest if re.search(r"\d", cell) and _words(cell) < 2)
        has_gaps = len(rest) + 1 < width
        if _CAPTION.match(text):
            return figures <= 1 and (has_gaps or width <= 2 or not figures)
        apart, words = after_gap or bool(held), _words(first)
        if rest and (figures or not has_gaps or not (apart or max(map(_words, rest)) > 1)):
            return False
        prose = words >= 4 or (words >= 2 and (apart or ": " in text)) or bool(held and words and width > 1)
        cut_short = any(seen.startswith(first) for seen in self._first_cells)
        return (prose or bool(_LEAD_IN.match(text))) and not cut_short
