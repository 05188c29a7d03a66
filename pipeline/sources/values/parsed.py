"""What a parser makes of one label."""

from typing import Any, Literal, NamedTuple

# The exclusive upper bound of an open age band such as 85+.
OPEN_AGE = 200
UNKNOWN = "Unknown"
REJECTED, TOTAL = "rejected", "total_row"  # reasons to set a row aside

State = Literal["ok", "blank", "unknown", "masked", "total", "bad"]


class Parsed(NamedTuple):
    state: State
    value: Any = None  # set when the state is ok
    problem: str | None = None  # why it is bad; never repeats the label


class Meaning(NamedTuple):
    """What a label does to its row."""

    value: Any = None
    set_aside: str | None = None
    problem: str | None = None


class Labels(NamedTuple):
    """One column's labels in one entry, with the number of rows that hold each."""

    rows: dict[str, int]
    parsed: dict[str, Parsed]
    sql: str = ""  # gives a row's label

    @property
    def values(self) -> dict[str, Any]:
        """Of the labels that have one."""
        return {label: parsed.value for label, parsed in self.parsed.items() if parsed.state == "ok"}


class AgeBand(NamedTuple):
    age_from: int
    age_to: int | None  # exclusive; None for a bare age, which is exact in cases and a bound in population


class ColumnError(Exception):
    """The column as a whole cannot be read. The caller adds the file, the column and the label's line."""

    def __init__(self, label: str, message: str) -> None:
        super().__init__(message)
        self.label = label
