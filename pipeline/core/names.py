"""The one place where users' text becomes SQL, and where headers become column names."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache


def column_name(header: str) -> str:
    """'Event Date ' and 'event-date' are both event_date."""
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", header).casefold()).strip("_")


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """What two headers share when they differ only in case, spaces or punctuation."""
    return column_name(header).replace("_", "")


def ident(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def table_ident(table: str) -> str:
    """Quote a `schema.table` name."""
    return ".".join(ident(part) for part in table.split(".", 1))


def texts_in(sql: str) -> list[str]:
    """The strings that a piece of SQL spells out."""
    found = re.findall(r"""--.*|/\*[\s\S]*?\*/|"[^"]*"|'((?:[^']|'')*)'""", sql)
    return [text.replace("''", "'") for text in found if text]


def literal(value: object) -> str:
    """A Python value, or a list of them, as SQL."""
    match value:
        case None:
            return "null"
        case bool():
            return str(value).lower()
        case int():
            return str(value)
        case float():
            # The exponent makes it a double. A bare 0.1 is a decimal, whose arithmetic rounds or overflows.
            return repr(value) if "e" in repr(value) else f"{value!r}e0"
        case datetime.date():
            return f"date '{value:%Y-%m-%d}'"
        case str():
            return "'" + value.replace("'", "''") + "'"
        case Iterable():
            return ", ".join(literal(item) for item in value)
    raise TypeError(f"cannot write a {type(value).__name__} as SQL")
