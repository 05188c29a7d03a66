"""Tidying labels, and the special words of config/spellings.toml."""

import tomllib
import unicodedata
from functools import cache
from typing import Any

from ...resources import shipped
from .parsed import Parsed, State

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_TYPOGRAPHY = str.maketrans("‘’ʼ‐‑‒–—−", "'''------") | {
    full: full - 0xFEE0 for full in range(0xFF01, 0xFF5F)
}


def tidy(label: str) -> str:
    """The label as it is shown: trimmed, single-spaced and in composed Unicode."""
    if not label.isascii():
        label = unicodedata.normalize("NFC", label.translate(_INVISIBLE))
    return " ".join(label.split())


def fold(label: str) -> str:
    """What two labels share when they differ only in case, padding, width or the style of dashes and apostrophes."""
    return tidy(label).casefold().translate(_TYPOGRAPHY)


@cache
def spellings() -> dict[str, Any]:
    return tomllib.loads((shipped("config") / "spellings.toml").read_text(encoding="utf-8"))


@cache
def special_words(section: str = "") -> dict[str, Parsed]:
    """The verdict on each folded word that is not a value, in any column or in those of one section."""
    words = {"": Parsed("blank")}
    states: tuple[State, ...] = ("unknown", "hidden", "total")
    for lists in (spellings(), spellings().get(section, {})):
        words |= {fold(word): Parsed(state) for state in states for word in lists.get(state, ())}
    return words


def bad(problem: str) -> Parsed:
    return Parsed("bad", problem=problem)
