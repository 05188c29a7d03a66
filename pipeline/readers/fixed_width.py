"""Text whose fields stand at the same places on every line."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from ..core.errors import DataError
from ..core.names import header_key
from ..core.text_table import TextTable
from . import decode, limits
from .convert import write_batches

BATCH_LINES = 100_000
Positions = Mapping[str, tuple[int, int]]


def _counts_bytes(path: Path, name: str) -> bool:
    """SAS and COBOL pad a field to so many bytes, which leaves a line with an accent short of characters."""
    characters, octets = set(), set()
    for text in filter(str.strip, decode.lines(path, name)):
        characters.add(len(text := text.rstrip("\r\n")))
        octets.add(len(text) if text.isascii() else len(text.encode()))
        if len(octets) > 1:
            return False
    return len(characters) > 1


def _check(text: str, positions: Positions, place: str, *, is_cut: bool) -> None:
    if "\t" in text:
        raise DataError(f"{place}: a tab has no fixed width. If tabs separate the fields, use `header`.")
    for header, (first, last) in positions.items():
        # Trailing blanks are often dropped, but a figure that is padded on the left ends with its field.
        if first <= len(text) < last and (is_cut or re.fullmatch(r"(?: +|0)\d+", text[first - 1 :])):
            raise DataError(
                f"{place}: the line ends at character {len(text)}, inside {header} = [{first}, {last}]. "
                "Check `positions`, and that the file is whole."
            )


def open_fixed_width(path: Path, name: str, positions: Positions, scratch: Path) -> TextTable:
    import pyarrow as pa
    import pyarrow.compute as pc

    limits.check_columns(name, len(positions))
    by_bytes = not all(map(bytes.isascii, decode.blocks(path))) and _counts_bytes(path, name)
    end = max(last for _, last in positions.values())
    names = list(map(header_key, positions))

    def records() -> Iterator[tuple[int, str]]:
        longest = 0
        for line, written in enumerate(decode.lines(path, name), 1):
            text = written.rstrip("\r\n")
            if not text.strip() or (
                not longest and [header_key(text[a - 1 : b]) for a, b in positions.values()] == names
            ):
                continue
            if len(text) < end or "\t" in text:
                as_counted = text.encode().decode("latin-1") if by_bytes else text
                _check(
                    as_counted,
                    positions,
                    f"{name}, line {line}",
                    is_cut=text == written and len(text) < longest,
                )
            longest = max(longest, len(text))
            yield line, text
        if not longest:
            raise DataError(f"{name} is empty, as a failed export leaves it.")
        if beyond := [header for header, (first, _) in positions.items() if longest < first]:
            raise DataError(f"{name}: no line reaches {beyond[0]} in `positions`; the longest has {longest}.")

    def field(texts: Any, first: int, last: int) -> Any:
        if by_bytes:
            cells = pc.binary_slice(texts.cast(pa.binary()), first - 1, last).to_pylist()
            return [cell.decode(errors="backslashreplace").strip() for cell in cells]
        return pc.utf8_trim_whitespace(pc.utf8_slice_codeunits(texts, first - 1, last))

    def batches(remaining: Iterator[tuple[int, str]]) -> Iterator[list[Any]]:
        while batch := dict(islice(remaining, BATCH_LINES)):
            texts = pa.array(list(batch.values()))
            yield [list(batch), *(field(texts, *ends) for ends in positions.values())]

    return write_batches(name, list(positions), batches(records()), scratch)
