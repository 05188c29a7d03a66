"""A released number, and how it compares with another."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Number:
    """A released number, with its limits if it has any. `value` is None if it is hidden or has no value."""

    value: float | None
    lower: float | None = None
    upper: float | None = None
    hidden: bool = False
    reliable: bool = True
    has_limits: bool = False  # whether its kind has them, though this one may be hidden
    decimals: int = 0  # the fewest to print
    figures: int = 0  # the significant figures that it was released with, if not with fixed decimals
    tolerance: float = 0  # how far the limits may be out, as when they come from a rounded count
    gap: str = ""  # the code of its row's note, if a stated gap in the reports touches it

    def size(self) -> "Number":
        """Without its sign, for an interval that lies to one side of zero."""
        least, most = sorted([abs(self.lower or 0), abs(self.upper or 0)])
        return Number(abs(self.value or 0), least, most, decimals=self.decimals)

    def against(self, other: "Number | float") -> int:
        """1 or -1 if the whole interval lies above or below the other's (or a fixed value); otherwise 0."""
        other = other if isinstance(other, Number) else Number(other, other, other)
        tolerance = self.tolerance + other.tolerance
        if self.lower is not None and other.upper is not None and self.lower - tolerance > other.upper:
            return 1
        if self.upper is not None and other.lower is not None and self.upper + tolerance < other.lower:
            return -1
        return 0
