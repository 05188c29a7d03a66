"""What to tell a user about the headers of a file."""

from collections.abc import Sequence
from difflib import get_close_matches
from functools import cache

from ...core.names import header_key
from ...readers.layout import is_record
from ..values.spellings import spellings
from .schema import SourceSchema

MOST_SHOWN = 40


@cache
def other_names(column: str) -> list[str]:
    return [header_key(name) for name in spellings()["headers"].get(column, ())]


def likely_headers(schema: SourceSchema, column: str, headers: Sequence[str]) -> list[str]:
    """The headers that may be this column under another name or misspelt, likeliest first."""
    if column == "count" and not schema.number:  # in a cohort it counts people, so "deaths" is another thing
        return []
    by_key = {header_key(header): header for header in reversed(headers)}
    # A short name is near too many other words, as count is to county.
    misspelt = get_close_matches(header_key(column), by_key, cutoff=0.86) if len(column) > 5 else []
    return [by_key[key] for key in dict.fromkeys([*other_names(column), *misspelt]) if key in by_key]


def headers_found(headers: Sequence[str], *, private: bool) -> str:
    """A sentence for a message about a missing column."""
    if private and is_record(headers):
        return (
            " Its first row reads as a record: the file needs a header row, or its columns named in `header`."
        )
    named = [header.strip()[:60] for header in headers if header.strip()]
    return f" Its headers are: {', '.join(named[:MOST_SHOWN])}{' …' if len(named) > MOST_SHOWN else ''}."


@cache
def unread_names(kind: str) -> list[str]:
    """The keys of the headers that config/spellings.toml lists under [unread]."""
    ours = ["area", *other_names("area")] if kind == "places" else []
    return [*ours, *map(header_key, spellings()["unread"][kind])]


def periods_in_year(header: str) -> int | None:
    """12 for a column of months."""
    for number, names in spellings()["unread"]["periods"].items():
        if header_key(header) in map(header_key, names):
            return int(number)
    return None
