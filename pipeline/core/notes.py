"""Notes on result rows. sql/notes.toml gives each code its wording, and a stored note is wordings joined by "; "."""

import re
from difflib import get_close_matches
from functools import cache

from .names import literal
from .resources import shipped_toml
from .warning import warning_kinds

PART = re.compile(r"{(\w+)}")


@cache
def wordings() -> dict[str, str]:
    of_warnings = {code: kind["note"] for code, kind in warning_kinds().items() if "note" in kind}
    return shipped_toml("sql", "notes") | of_warnings


def note_words(code: str) -> str:
    """The wording as plain text."""
    if code not in wordings():
        nearest = "".join(f" Did you mean '{near}'?" for near in get_close_matches(code, wordings(), 1))
        raise ValueError(f"no note has the code '{code}'.{nearest}")
    return wordings()[code]


def note_text(code: str, /, **parts: object) -> str:
    """The wording as SQL. Each part is SQL too."""
    pieces = PART.split(note_words(code))
    if set(parts) != set(pieces[1::2]):
        wanted, given = (", ".join(names) or "none" for names in (pieces[1::2], parts))
        raise ValueError(f"the parts of the note '{code}' are: {wanted}. It was given: {given}.")
    sql = [str(parts[piece]) if i % 2 else literal(piece) for i, piece in enumerate(pieces) if piece]
    return f"concat({', '.join(sql)})" if parts else sql[0]


def has_note(column: str, code: str) -> str:
    """SQL that is true if the note has this code, and otherwise false."""
    return f"coalesce(regexp_matches({column}, {literal(_pattern(code))}), false)"


@cache
def note_codes(note: str | None) -> frozenset[str]:
    """The codes in a stored note. A project's own words have none."""
    return frozenset(code for code in wordings() if note and re.search(_pattern(code), note))


@cache
def _pattern(code: str) -> str:
    """A whole piece, or the reason that ends one. Python, DuckDB and Spark all read it alike."""
    openings = [words.removesuffix("{reason}") for words in wordings().values() if words.endswith("{reason}")]
    escaped = re.sub(r"[.?*+()|$]", r"[\g<0>]", note_words(code))
    return f"(^|; )({'|'.join(openings)})?{PART.sub('[^;]+', escaped)}($|; )"
