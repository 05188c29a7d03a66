"""A warning: something that might be right, but would make a figure wrong if it is not."""

import datetime
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from .resources import shipped_toml


class Scope(NamedTuple):
    """Result rows that a warning touches. None stands for any."""

    condition: str | None = None
    year: int | None = None
    by_column: str | None = None
    label: str | None = None  # with a column, None is each of its groups, and 'All' their total alone
    first_day: datetime.date | None = None  # these two narrow the year, for tables by week
    last_day: datetime.date | None = None


@dataclass(frozen=True)
class RunWarning:
    code: str
    message: str
    scopes: tuple[Scope, ...] = (Scope(),)
    source: str | None = None  # whose files it is about
    note: str | None = None  # in place of the code's own
    built_in: bool = True
    unabridged: str = ""  # the message before cells were withheld from it, which `accept` may quote
    cause: str = ""  # warnings that share one are said in one message
    subject: str = ""  # how that message names this one

    @property
    def kind(self) -> dict[str, Any]:
        """What config/warnings.toml says of its code."""
        return warning_kinds()[self.code] if self.built_in else {}

    @property
    def public_note(self) -> str | None:
        """Words for result rows and the report. They hold no count."""
        return self.note or self.kind.get("note")

    @property
    def touches(self) -> str | None:
        """What a result must rest on, as its header says, for its rows to get the note."""
        touches = self.kind.get("touches")
        return self.source if touches == "source" else touches


def warning_kinds() -> dict[str, Any]:
    return shipped_toml("config", "warnings")["codes"]


@cache
def doubts() -> frozenset[str]:
    """The codes that put a note on result rows."""
    return frozenset(code for code, kind in warning_kinds().items() if "touches" in kind)


def as_code(name: str) -> str:
    """An audit of the project's own warns under its file's name."""
    return name.strip().lower().replace("_", "-")


def without_examples(message: str) -> str:
    """Indented lines quote cells, which are records too."""
    return "\n".join(line for line in message.splitlines() if not line.startswith("  "))
