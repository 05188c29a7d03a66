"""What a workbook says of itself that calamine does not pass on."""

import re
import zipfile
from datetime import date
from pathlib import Path
from xml.etree.ElementTree import iterparse

from .decode import head

# The row and column, from 0, of a merged range's first and last cell.
Merged = tuple[tuple[int, int], tuple[int, int]]

MAC_EPOCH = date(1904, 1, 1)
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_HEAD_BYTES = 4_000_000  # each format gives its settings before its cells
_MARKS_1904 = {
    "xl/workbook.xml": rb"""date1904=["'](1|true)""",
    "content.xml": rb"""null-date[^>]*date-value=["']1904-01-01""",
}
# In .xls, the Date1904 record set to 1, and then the CalcPrecision record.
_XLS_1904 = b"\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00"


def epoch_of(path: Path) -> date | None:
    """1 January 1904 if the workbook counts its days from then. This decides a date with no date format."""
    if not zipfile.is_zipfile(path):
        return MAC_EPOCH if _XLS_1904 in head(path, _HEAD_BYTES) else None
    with zipfile.ZipFile(path) as archive:
        for part in _MARKS_1904.keys() & set(archive.namelist()):
            with archive.open(part) as xml:
                if re.search(_MARKS_1904[part], xml.read(_HEAD_BYTES)):
                    return MAC_EPOCH
    return None


def ods_layout(path: Path, sheet: str | None = None) -> tuple[list[Merged], int]:
    """An OpenDocument sheet's merged ranges, and the size of a grid that holds every sheet's filled cells."""
    merges: list[Merged] = []
    with zipfile.ZipFile(path) as archive:
        row, rows, columns, name = 0, 0, 0, None
        with archive.open("content.xml") as xml:
            for event, element in iterparse(xml, ("start", "end")):
                if event == "start" and element.tag == f"{_TABLE}table":
                    row, name = 0, element.get(f"{_TABLE}name")
                elif event == "end" and element.tag == f"{_TABLE}table-row":
                    column, next_row = 0, row + int(element.get(f"{_TABLE}number-rows-repeated", 1))
                    for cell in element:
                        end = column + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                        if len(cell):
                            rows, columns = max(rows, next_row), max(columns, end)
                        if name == sheet and (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                            merges += [((row, c), (row + height - 1, c)) for c in range(column, end)]
                        column = end
                    row = next_row
                    element.clear()
    return merges, rows * columns
