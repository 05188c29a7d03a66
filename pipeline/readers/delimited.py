"""Text files: CSV and its relatives, and tables aligned with spaces."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from ..core.errors import DataError, plural
from ..core.names import header_key
from ..core.text_table import TextTable
from ..core.warning import RunWarning
from ..settings.sources import SourceEntry
from . import decode, limits
from .convert import write_rows
from .direct import for_engine
from .layout import Body, IsKnown, Row, filled, find_header, header_at, known_headers, note_text
from .row_names import Answer, has_row_names
from .splitting import ANY_GAP, DELIMITERS, WIDE_GAP, split

_SAMPLE_CHARACTERS = 1_000_000
_DECLARED = re.compile(r'"?sep=([^"\r\n ])"?\s*')


@dataclass(frozen=True)
class _Layout:
    delimiter: str
    header_line: int  # 0 if there is none
    body_line: int
    headers: list[str]
    titles: list[str]
    rank: tuple[int, bool, float, int]
    row_names: Answer


def _try_layout(
    sample: list[str], delimiter: str, name: str, is_known: IsKnown, row_names: bool | None
) -> _Layout | None:
    rows: list[Row] = []
    with suppress(DataError):  # the wrong delimiter, or the sample ends inside a field
        for row in split(sample, delimiter, name):
            rows.append(row)
    index = find_header([(line, cells[: limits.COLUMNS]) for line, cells in rows], is_known)
    if index is None:
        return None
    headers, last = header_at(rows, index)
    body = [row for row in rows[last + 1 :] if filled(row[1])]
    answer: Answer = "yes" if row_names else "no"
    if row_names is None and body:
        answer = has_row_names(headers, [cells for _, cells in body], sample[body[0][0] - 1])
    if answer == "yes":
        headers = ["", *headers]
    below = [len(cells) == len(headers) for _, cells in rows[last + 1 : last + 21] if filled(cells)]
    known = known_headers(headers[: limits.COLUMNS], is_known)
    rank = (known, len(headers) > 1, sum(below) / len(below) if below else 1.0, len(headers))
    titles = [note_text(cells) for _, cells in rows[:index] if filled(cells)]
    body_line = rows[last + 1][0] if rows[last + 1 :] else len(sample) + 1
    return _Layout(delimiter, rows[last][0], body_line, headers, titles, rank, answer)


def _is_eurostat(headers: list[str]) -> bool:
    """Eurostat's TSV packs its dimensions into the first column: freq,sex,age,geo\\TIME_PERIOD."""
    return bool(re.fullmatch(r"\w+(,\w+)+\\\w+ *", headers[0]))


def _sample(path: Path, name: str, most: int) -> list[str]:
    sample: list[str] = []
    size = 0
    for line in islice(decode.lines(path, name), most):
        sample.append(line)
        if (size := size + len(line)) > _SAMPLE_CHARACTERS:
            break
    return sample


def _under_given_header(sample: list[str], name: str, headers: list[str]) -> _Layout:
    """The separator is the one that gives the most rows a field for each header."""
    splits: dict[str, list[Row]] = {}
    for delimiter in (*DELIMITERS, WIDE_GAP, ANY_GAP):
        rows = splits[delimiter] = []
        with suppress(DataError):
            rows.extend(row for row in split(sample, delimiter, name) if filled(row[1]))
    fitting = {
        mark: sum(len(cells) >= len(headers) and not filled(cells[len(headers) :]) for _, cells in rows)
        for mark, rows in splits.items()
    }
    best = max(fitting, key=fitting.__getitem__)
    if not fitting[best] and splits[best]:
        line, cells = max(
            (rows[-1] for mark, rows in splits.items() if rows and mark in DELIMITERS),
            key=lambda row: len(row[1]),
        )
        raise DataError(
            f"{name}, line {line}: {plural(len(cells), 'field')}, but `header` names {len(headers)}."
        )
    names = list(map(header_key, headers))
    own = [line for line, cells in splits[best][:2] if list(map(header_key, cells[: len(names)])) == names]
    declared = 1 if sample and _DECLARED.fullmatch(sample[0]) else 0
    header_line = own[0] if own else declared
    return _Layout(best, header_line, header_line + 1, headers, [], (0, False, 0, 0), "no")


def _find_layout(sample: list[str], name: str, is_known: IsKnown, row_names: bool | None) -> _Layout:
    if not "".join(sample).strip():
        raise DataError(f"{name} is empty. A file with no records still needs its header row.")

    def best(delimiters: Iterable[str]) -> _Layout | None:
        layouts = (_try_layout(sample, delimiter, name, is_known, row_names) for delimiter in delimiters)
        return max(filter(None, layouts), key=lambda layout: layout.rank, default=None)

    if declared := _DECLARED.fullmatch(sample[0]):
        layout = best([declared[1]])
    elif _is_eurostat(sample[0].split("\t")):
        layout = best(["\t"])
    else:
        layout = best([mark for mark in DELIMITERS if any(mark in line for line in sample)] or [","])
    if layout is None:
        list(split(sample, ",", name))
        raise DataError(f"{name} has no header row.")
    if layout.rank[0] < 2 and (aligned := best((WIDE_GAP, ANY_GAP))):
        undelimited = not set(DELIMITERS) & set(sample[aligned.header_line - 1])
        if undelimited and aligned.rank[2] > 0.5 and aligned.rank[:2] > layout.rank[:2]:
            return aligned
    return layout


def _unpack_eurostat(rows: Iterable[Row]) -> Iterator[Row]:
    return ((line, cells[0].split(",") + cells[1:] if cells else []) for line, cells in rows)


def _convert(text: TextTable, layout: _Layout, scratch: Path) -> TextTable:
    first = max(1, layout.header_line)
    rows = split(
        islice(decode.lines(text.path, text.name), first - 1, None), layout.delimiter, text.name, first
    )
    if layout.header_line:
        next(rows)
    headers = layout.headers
    if _is_eurostat(headers):
        headers, rows = headers[0].split("\\")[0].split(",") + headers[1:], _unpack_eurostat(rows)
    aligned = layout.delimiter in (WIDE_GAP, ANY_GAP)
    if aligned:
        rows = ((line, _rejoin_prose(cells, len(headers))) for line, cells in rows)
    body, width = Body(headers, rows), len(headers)
    named = max(i for i, header in enumerate(headers, 1) if header.strip())
    short: list[int] = []
    long: list[int] = []

    def squared() -> Iterator[Row]:
        line = 0
        for line, cells in body:
            if len(cells) != width:
                if filled(cells[width:]):
                    long.append(line)
                if aligned or len(long) > limits.MISSHAPEN_ROWS:
                    raise DataError(
                        f"{text.name}, line {line}: {len(cells)} fields under a header of {width}. "
                        "A value that holds the separator needs quotation marks around it."
                    )
                if len(cells) < named:
                    short.append(line)
                cells = (cells + [""] * width)[:width]
            yield line, cells
        if short == [line] and not body.notes and decode.ends_mid_line(text.path):
            raise DataError(f"{text.name}, line {line}: the file stops in mid-record. Was it cut short?")

    converted = write_rows(text.name, headers, squared(), scratch)
    warnings = text.warnings
    if short:
        message = (
            f"{text.name}: {len(short):,} rows have fewer fields than the header, the first on line "
            f"{short[0]}. Their last columns are read as blank."
        )
        warnings += (RunWarning("short-rows", message),)
    converted = replace(converted, delimiter=layout.delimiter, misshapen=tuple(long), warnings=warnings)
    return body.described(converted, layout.titles)


def _rejoin_prose(cells: list[str], width: int) -> list[str]:
    """In an aligned table, spaces also split a footnote. A record is mostly figures."""
    words = sum(1 for cell in cells if re.search(r"[^\W\d_]{2}", cell))
    prose = cells and (cells[0].endswith(":") or (len(cells) != width and 2 * words > len(cells)))
    return [" ".join(cells)] if prose else cells


def _direct(text: TextTable, layout: _Layout) -> TextTable | None:
    if layout.delimiter not in DELIMITERS or len(layout.headers) < 2 or _is_eurostat(layout.headers):
        return None
    return for_engine(text, layout.body_line)


def _described(path: Path, name: str, layout: _Layout) -> TextTable:
    limits.check_columns(name, len(layout.headers))
    return TextTable(
        name,
        tuple(layout.headers),
        path,
        "csv",
        "",
        layout.delimiter,
        notes=tuple(layout.titles),
        warnings=_about_row_names(name, layout),
        header_line=layout.header_line,
    )


def _like(earlier: TextTable, path: Path, name: str, is_known: IsKnown) -> TextTable | None:
    """A file with the last one's header on the same line, over whole records, needs no wider search."""
    sample = _sample(path, name, earlier.header_line + 1)
    layout = _try_layout(sample, earlier.delimiter, name, is_known, row_names=False)
    if layout and (layout.header_line, tuple(layout.headers)) == (earlier.header_line, earlier.own_headers):
        return _direct(_described(path, name, layout), layout)
    return None


def _about_row_names(name: str, layout: _Layout) -> tuple[RunWarning, ...]:
    message = (
        f"{name}, line {layout.header_line + 1}: every row has one more field than the header, and the last is blank. "
        "If the first is a row name, as R writes, set row_names = true under [sources.*]; if not, row_names = false."
    )
    if layout.row_names == "ambiguous":
        raise DataError(message)
    return (RunWarning("row-names", message),) if layout.row_names == "perhaps" else ()


def open_delimited(
    path: Path, name: str, entry: SourceEntry, is_known: IsKnown, scratch: Path, earlier: TextTable | None
) -> TextTable:
    """`earlier` is the entry's file before this one."""
    if (
        earlier
        and earlier.header_line
        and not entry.header
        and (alike := _like(earlier, path, name, is_known))
    ):
        return alike
    sample = _sample(path, name, limits.HEADER_SEARCH_ROWS)
    if entry.header and not "".join(sample).strip():
        raise DataError(f"{name} is empty, as a failed export leaves it.")
    if entry.header:
        layout = _under_given_header(sample, name, entry.header)
    else:
        layout = _find_layout(sample, name, is_known, entry.row_names)
    text = _described(path, name, layout)
    return _direct(text, layout) or _convert(text, layout, scratch)
