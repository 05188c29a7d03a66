"""Splitting lines of text into rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator

from ..core.errors import DataError
from . import limits
from .layout import Row

DELIMITERS = (",", "\t", ";", "|")
# Aligned tables: labels may hold single spaces where columns are two or more apart.
WIDE_GAP, ANY_GAP = "  ", " "


def split(lines: Iterable[str], delimiter: str, name: str, first_line: int = 1) -> Iterator[Row]:
    if delimiter in (WIDE_GAP, ANY_GAP):
        cell = re.compile(r'"([^"]*)"|(\S+(?: \S+)*)' if delimiter == WIDE_GAP else r'"([^"]*)"|(\S+)')
        for number, text in enumerate(lines, first_line):
            yield number, [quoted or bare for quoted, bare in cell.findall(text)]
        return
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_LENGTH))
    record: list[str] = []

    def remembered() -> Iterator[str]:
        for text in lines:
            record.append(text)
            yield text

    number = first_line
    try:
        for cells in csv.reader(remembered(), delimiter=delimiter, skipinitialspace=True):
            if len(record) > 1 or (cells and cells[-1].endswith(("\n", "\r"))):
                # A stray quote would swallow the records after it, so one of several lines must be exact.
                next(csv.reader(record, delimiter=delimiter, skipinitialspace=True, strict=True))
            yield number, cells
            number += len(record)
            record.clear()
    except csv.Error as error:
        raise DataError(
            f"{name}, line {number}: a quotation mark opens a field and is not closed where the field ends. "
            "Close it, or double it if it is part of the text."
        ) from error
