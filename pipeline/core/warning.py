"""A warning: something that might be right, but would make a figure wrong if it is not."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from .resources import shipped_toml


class Scope(NamedTuple):
    """Result rows that a warning touches. None stands for any."""

    condition: str | None = None
    year: int | None = None
    by_column: str | None = None
    label: str | None = None  # with a column and no label: each of its groups, but not their total


@dataclass(frozen=True)
class RunWarning:
    code: str
    message: str
    scopes: tuple[Scope, ...] = (Scope(),)
    source: str | None = None  # whose files it is about
    note: str | None = None  # in place of the code's own
    built_in: bool = True
    unabridged: str = ""  # the message before cells were withheld from it, which `accept` may quote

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


def as_code(name: str) -> str:
    """An audit of the project's own warns under its file's name."""
    return name.strip().lower().replace("_", "-")


def without_examples(message: str) -> str:
    """Indented lines quote cells, which are records too."""
    return "\n".join(line for line in message.splitlines() if not line.startswith("  "))
