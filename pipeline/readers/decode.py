"""Getting from a text file's bytes to UTF-8, with every line left where it was."""

import codecs
import math
from collections import deque
from collections.abc import Iterator
from functools import partial
from itertools import filterfalse, islice
from pathlib import Path

from ..core.errors import DataError
from ..core.warning import RunWarning
from . import limits
from .convert import scratch_file

BLOCK = 1 << 20
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8": (codecs.BOM_UTF8,),
}
_WIDE = ("utf_16_le", "utf_16_be", "utf_32_le", "utf_32_be")
_ASK = 'Name the encoding under [sources.*], as in encoding = "cp1250", or save the file as UTF-8.'


class _Undecodable(DataError):
    pass


def head(path: Path, size: int) -> bytes:
    with path.open("rb") as file:
        return file.read(size)


def blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(BLOCK):
            yield block


def _likeliest(sample: bytes, *candidates: str) -> str | None:
    from charset_normalizer import from_bytes

    # At its usual threshold, it takes some short tables of Western names for noise.
    best = from_bytes(sample, cp_isolation=list(candidates), threshold=1, preemptive_behaviour=False).best()
    return best.encoding if best else None


def marked_encoding(path: Path) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 and UTF-32 without one."""
    start = head(path, 4096)
    for encoding, marks in _MARKS.items():
        if start.startswith(marks):
            return encoding
    found = _likeliest(start, "utf_8", "cp1252", *_WIDE) if b"\0" in start else None
    return found if found in _WIDE else None


def _decoded(path: Path, name: str, encoding: str) -> Iterator[str]:
    decoder, start = codecs.getincrementaldecoder(encoding)(), 0
    try:
        for block in blocks(path):
            text = decoder.decode(block)
            if "\0" in text:
                line = _line_at(path, start) + text.partition("\0")[0].count("\n")
                raise DataError(
                    f"{name}, line {line} holds zero bytes: the file is damaged, or is not a table."
                )
            yield text
            start += len(block)
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:
        before = error.object[: error.start] if isinstance(error, UnicodeDecodeError) else b""
        line = _line_at(path, start) + before.count(b"\n")
        raise _Undecodable(f"{name}, line {line}: this is not {encoding} text. {_ASK}") from error


def _line_at(path: Path, place: int) -> int:
    return 1 + sum(block.count(b"\n") for block in islice(blocks(path), math.ceil(place / BLOCK)))


def _recoded(path: Path, name: str, encoding: str, scratch: Path) -> Path:
    if encoding == "utf-8":
        deque(_decoded(path, name, encoding), maxlen=0)
        return path
    target = scratch_file(scratch, ".csv")
    with target.open("w", encoding="utf-8", errors="replace", newline="") as file:
        file.writelines(_decoded(path, name, encoding))
    return target


def as_utf8(
    path: Path, name: str, encoding: str | None, scratch: Path
) -> tuple[Path, tuple[RunWarning, ...]]:
    """The file, or a copy of it, as valid UTF-8 with no zero bytes; and a warning if its encoding was guessed."""
    stated = marked_encoding(path) or encoding
    try:
        return _recoded(path, name, stated or "utf-8", scratch), ()
    except _Undecodable:
        # Western letters that are valid as UTF-8 show a file that was joined from two encodings.
        western = (block.decode(errors="ignore").encode("cp1252", "ignore") for block in blocks(path))
        sample = next(filterfalse(bytes.isascii, blocks(path)), b"")
        if stated or not all(map(bytes.isascii, western)) or not _likeliest(sample, "cp1252"):
            raise
    message = f"{name} is not UTF-8 and was read as Windows-1252. Set `encoding` to confirm or change that."
    return _recoded(path, name, "cp1252", scratch), (RunWarning("encoding-guessed", message),)


def lines(path: Path, name: str) -> Iterator[str]:
    most = limits.LINE_LENGTH
    with path.open(encoding="utf-8-sig", newline="") as file:
        for number, line in enumerate(iter(partial(file.readline, most + 1), ""), 1):
            if len(line) > most:
                raise DataError(
                    f"{name}, line {number}: the line is longer than the limit of {most:,} characters."
                )
            yield line.rstrip("\x1a")  # the end-of-file mark of DOS programs


def ends_mid_line(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(-1, 2)
        return file.read() not in b"\r\n\x1a"
