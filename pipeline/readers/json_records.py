"""JSON and JSON Lines. A nested object gives columns such as patient.sex."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from ..core.errors import DataError
from ..core.text_table import NO_EPOCH, TextTable
from ..core.warning import RunWarning
from . import decode, limits
from .cells import values_text
from .convert import write_batches
from .json_shapes import TOO_DEEP, Fault, as_object, flat, tables_in
from .layout import IsKnown, known_headers

BATCH_ROWS = 5_000
MORE_PAGES = ("next", "next_page", "has_more", "@odata.nextLink", "exceededTransferLimit")
# A line or a record's number, and the record.
Numbered = Iterator[tuple[int, Any]]


_DECODER = json.JSONDecoder(object_pairs_hook=as_object, parse_int=str)


def is_json(path: Path) -> bool:
    start = decode.head(path, 4096).decode("utf-8", "ignore")
    return bool(re.match(r'\ufeff?\s*(\[\s*)*\{\s*"|\ufeff?\s*\[\s*\[\s*"', start))


def _parse(text: str, name: str, line: int | None = None) -> Any:
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        place = f"line {line or error.lineno}, column {error.colno}"
        raise DataError(f"{name}, {place}: this is not JSON ({error.msg}). Was it cut short?") from None
    except (Fault, RecursionError) as error:
        problem = error if isinstance(error, Fault) else TOO_DEEP
        raise DataError(f"{name}{f', line {line}' if line else ''}: {problem}.") from None


def _about_pages(document: Any, place: str, records: int, name: str) -> Iterator[RunWarning]:
    """An API answers a page at a time, and says so beside the records."""
    for key in place.split(".")[:-1]:
        document = document.get(key, {})
    beside = document if place and isinstance(document, dict) else {}
    totals = (str(beside.get(key)) for key in ("count", "total", "total_count"))
    if any(map(beside.get, MORE_PAGES)) or any(
        total.isdecimal() and int(total) > records for total in totals
    ):
        message = (
            f"{name} says that its {records:,} records are one page of more. Are the other pages read too?"
        )
        yield RunWarning("one-page", message)


def _in_document(document: Any, name: str, is_known: IsKnown, warnings: list[RunWarning]) -> Numbered:
    try:
        tables = dict(tables_in(document))
        own = (
            {key for key in document if isinstance(document[key], str)} if isinstance(document, dict) else ()
        )
        scores = {
            place: known_headers(
                [header for record in rows[:100] if isinstance(record, dict) for header in flat(record)],
                is_known,
            )
            for place, rows in tables.items()
        }
    except Fault as error:
        raise DataError(f"{name}: {error}.") from None
    if known_headers(list(own), is_known) > max(scores.values(), default=0):
        return iter([(1, document)])
    # A second list with some of the source's columns may well hold more of the records.
    fitting = [place for place, score in scores.items() if score] or list(tables)
    if not fitting:
        raise DataError(f"{name} holds no list of records, so its columns are not known.")
    if len(fitting) > 1:
        raise DataError(
            f"{name} holds several lists of records: {', '.join(fitting[:10])}. Save each in its own file."
        )
    warnings += _about_pages(document, fitting[0], len(tables[fitting[0]]), name)
    return enumerate(tables[fitting[0]], 1)


def _has_a_value_a_line(path: Path) -> bool:
    with path.open(encoding="utf-8-sig") as file:
        filled = filter(str.strip, iter(lambda: file.readline(limits.LINE_LENGTH), ""))
        start = list(islice(filled, 2))
    return len(start) == 2 and bool(re.fullmatch(r"\s*\{.*\}\s*\n", start[0]))


def _records(path: Path, name: str, is_known: IsKnown, warnings: list[RunWarning]) -> Numbered:
    if _has_a_value_a_line(path):
        lines = enumerate(decode.lines(path, name), 1)
        return ((line, _parse(text, name, line)) for line, text in lines if text.strip())
    if path.stat().st_size > limits.JSON_BYTES:
        raise DataError(
            f"{name} is over {limits.JSON_BYTES:,} bytes, the limit for JSON. Save it as JSON Lines."
        )
    if not (text := path.read_text(encoding="utf-8-sig").rstrip("\x1a")).strip():
        raise DataError(f"{name} is empty, so its columns are not known.")
    return _in_document(_parse(text, name), name, is_known, warnings)


def open_json(path: Path, name: str, is_known: IsKnown, scratch: Path) -> TextTable:
    """A key that a record lacks is a blank cell, so the headers are known only after the last record."""
    import pyarrow as pa

    warnings: list[RunWarning] = []
    records = _records(path, name, is_known, warnings)
    headers: dict[str, None] = {}
    batches = []
    while batch := list(islice(records, BATCH_ROWS)):
        rows = []
        for line, record in batch:
            try:
                if not isinstance(record, dict):
                    raise Fault("a record must be an object")
                rows.append(flat(record))
            except Fault as error:
                raise DataError(f"{name}, line {line}: {error}.") from None
        headers |= dict.fromkeys(header for row in rows for header in row)
        limits.check_columns(name, len(headers))
        try:
            columns = [values_text([row.get(header) for row in rows]) for header in headers]
        except UnicodeEncodeError:
            raise DataError(
                f"{name}, from line {batch[0][0]}: a \\u escape is half of a character."
            ) from None
        batches.append([pa.array([line for line, _ in batch]), *columns])
    if not headers:
        raise DataError(f"{name} has no records, so its columns are not known.")
    padded = (
        cells + [pa.nulls(len(cells[0]), pa.string())] * (1 + len(headers) - len(cells)) for cells in batches
    )
    return replace(
        write_batches(name, list(headers), padded, scratch), epoch=NO_EPOCH, warnings=tuple(warnings)
    )
