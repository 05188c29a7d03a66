"""Excel and OpenDocument workbooks."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import reduce
from itertools import chain, islice
from pathlib import Path
from typing import IO, TYPE_CHECKING

from ..core.errors import ConfigError, DataError, MidyearError, did_you_mean
from ..core.text_table import TextTable
from ..settings.sources import SourceEntry
from . import limits
from .cells import cell_text
from .convert import write_rows
from .decode import head
from .layout import Body, IsKnown, Row, filled, find_header, header_at, known_headers, note_text
from .text import fold
from .workbook_parts import Merged, epoch_of, ods_layout

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0)


def _sheet_cells(xml: IO[bytes], most: int) -> int:
    """The size of the grid that reading an xlsx sheet would lay out in memory."""
    block = xml.read(1 << 20)
    # The declared size can be wrong, so it is believed only of a sheet that would be slow to search.
    declared = len(block) == 1 << 20 and re.search(rb'dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,9})"', block)
    if declared and (cells := _column_number(declared[1]) * int(declared[2])) <= most:
        return cells
    rows = columns = 0  # it also counts cells that are formatted but empty
    while block:
        places = re.findall(rb' r="([A-Z]{1,3})(\d{1,9})"[^>/]*>', block)
        rows = max([rows, *(int(row) for _, row in places)])
        columns = max([columns, *map(_column_number, {letters for letters, _ in places})])
        block = (more := xml.read(1 << 20)) and block[-200:] + more
    return rows * columns


def _check_size(path: Path, name: str) -> None:
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise DataError(
                f"{name} unpacks to over {limits.WORKBOOK_BYTES:,} bytes, the limit. Save it as CSV."
            )
        for part in filter(re.compile(r"(xl/worksheets/.*|content)\.xml$").match, archive.namelist()):
            # A filled cell takes many bytes, so a sheet with more cells than bytes is nearly empty.
            most = min(limits.SHEET_CELLS, max(limits.SPARSE_CELLS, archive.getinfo(part).file_size))
            with archive.open(part) as xml:
                if (ods_layout(path)[1] if part == "content.xml" else _sheet_cells(xml, most)) > most:
                    raise DataError(
                        f"{name} has a sheet that spans over {most:,} cells, the limit for one of its size. "
                        "Delete any stray cell far from the table, or save the sheet as CSV."
                    )


def _sheet(book: "CalamineWorkbook", path: Path, name: str) -> tuple["CalamineSheet", Sequence[Merged]]:
    from python_calamine import MergedCellsNotSupported

    try:
        sheet = book.get_sheet_by_name(name, load_merged_cells=True)
    except MergedCellsNotSupported:
        return book.get_sheet_by_name(name, load_merged_cells=False), ods_layout(path, name)[0]
    return sheet, sheet.merged_cell_ranges


def _rows(
    sheet: "CalamineSheet", merges: Sequence[Merged], figures: list[tuple[int, int]] | None = None
) -> Iterator[Row]:
    """A cell merged down several rows gives its value to each of them. Merged numbers are noted in `figures`."""
    if sheet.start is None:
        return
    left = sheet.start[1]
    merged: dict[int, list[tuple[int, int]]] = {}
    for (first_row, column), (last_row, _) in merges:
        if last_row > first_row and 0 <= column - left < sheet.width:
            merged.setdefault(first_row, []).append((column - left, last_row))
    carried: dict[int, tuple[int, str]] = {}
    for index, values in enumerate(sheet.to_python(), sheet.start[0]):
        cells = [cell_text(value) for value in values]
        if carried and any(cells):
            for column, (last_row, text) in carried.items():
                if index <= last_row:
                    cells[column] = text
                    if figures is not None and re.fullmatch(r"[\d., ]*[1-9][\d., ]*", text):
                        figures.append((column, index + 1))
        carried |= {column: (last_row, cells[column]) for column, last_row in merged.get(index, ())}
        yield index + 1, cells


def _shown_sheets(book: "CalamineWorkbook") -> list[str]:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    return [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]


def _choose_sheet(
    book: "CalamineWorkbook", path: Path, name: str, wanted: str | None, is_known: IsKnown
) -> str:
    listed = ", ".join(f"'{sheet}'" for sheet in book.sheet_names)
    if wanted is not None:
        for sheet in sorted(book.sheet_names, key=lambda sheet: sheet != wanted):
            if fold(sheet) == fold(wanted):
                return sheet
        hint = did_you_mean(wanted, book.sheet_names)
        raise ConfigError(f"{name} has no sheet '{wanted}'.{hint} Its sheets are {listed}.")
    shown = _shown_sheets(book)
    if len(shown) == 1:
        return shown[0]
    scores = {}
    for sheet in shown:
        sample = list(islice(_rows(*_sheet(book, path, sheet)), limits.HEADER_SEARCH_ROWS))
        if (index := find_header(sample, is_known)) is not None:
            scores[sheet] = known_headers(sample[index][1], is_known)
    # A second sheet with most of the same headers may well hold more of the records.
    fitting = [sheet for sheet, score in scores.items() if 2 * score >= max(scores.values())]
    if not fitting:
        raise DataError(f"{name} has no sheet with anything in it.")
    if len(fitting) > 1:
        raise ConfigError(f"{name} has several sheets: {listed}. Choose one with `sheet` under [sources.*].")
    return fitting[0]


@contextmanager
def _opened(path: Path, name: str) -> Iterator["CalamineWorkbook"]:
    from python_calamine import CalamineWorkbook

    try:
        _check_size(path, name)
        with path.open("rb") as file:  # by content, since a name can end in the wrong suffix
            yield CalamineWorkbook.from_filelike(file)
    except (MidyearError, OSError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # calamine reports some damage as a Rust panic, which is no Exception
        raise DataError(f"{name} is a damaged or password-protected workbook: {error}") from error


def open_workbook(path: Path, name: str, entry: SourceEntry, is_known: IsKnown, scratch: Path) -> TextTable:
    with _opened(path, name) as book:
        chosen = _choose_sheet(book, path, name, entry.sheet, is_known)
        if entry.sheet is not None:
            name = f"{name} [{chosen.strip()}]"
        sheet, merges = _sheet(book, path, chosen)
        limits.check_columns(name, sheet.width)
        figures: list[tuple[int, int]] = []
        rows = _rows(sheet, merges, figures)
        sample = list(islice(rows, limits.HEADER_SEARCH_ROWS))
        index = find_header(sample, is_known)
        if index is None:
            raise DataError(f"{name} is empty. A sheet with no records still needs its header row.")
        headers, last = header_at(sample, index)
        if entry.header:
            if len(entry.header) != sheet.width:
                raise DataError(f"{name} has {sheet.width} columns, but `header` names {len(entry.header)}.")
            sample, headers, index, last = [(0, entry.header), *sample], entry.header, 0, 0
        body = Body(headers, chain(sample[last + 1 :], rows))
        titles = [note_text(cells) for _, cells in sample[:index] if filled(cells)]
        text = body.described(write_rows(name, headers, body, scratch), titles)
        merged = tuple((place, line) for place, line in figures if line > sample[last][0])
        return replace(text, merged_figures=merged, epoch=epoch_of(path))


def sheet_names(path: Path, name: str) -> list[str]:
    """The visible sheets of a workbook; none for another kind of file."""
    if head(path, 4) not in WORKBOOK_MARKS:
        return []
    with _opened(path, name) as book:
        return _shown_sheets(book)
