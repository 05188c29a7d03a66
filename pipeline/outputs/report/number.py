"""A released number, and how it compares with another."""

import math
from dataclasses import dataclass, replace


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
    step: float = 0  # the most that it was rounded to. Its limits keep their side of 0 and 1 alone
    gap: str = ""  # the code of its row's note, if a stated gap in the reports touches it
    in_doubt: bool = False  # a warning has put a note on its row

    def size(self) -> "Number":
        """Without its sign, for an interval that lies to one side of zero."""
        least, most = sorted([abs(self.lower or 0), abs(self.upper or 0)])
        return Number(abs(self.value or 0), least, most, decimals=self.decimals, in_doubt=self.in_doubt)

    def against(self, other: "Number | float") -> int:
        """1 or -1 if the whole interval lies above or below the other's (or a fixed value); otherwise 0."""
        if not isinstance(other, Number):
            return replace(self, step=0).against(Number(other, other, other))
        return self._is_above(other) - other._is_above(self)

    def _is_above(self, other: "Number") -> bool:
        if (
            self.lower is None
            or other.upper is None
            or self.lower - self.tolerance <= other.upper + other.tolerance
        ):
            return False
        # Rounding can part two intervals. So the difference must also exceed its own margin of error at the worst,
        # with each value and each margin out by half a step.
        high, low, up, down = self.value or 0, other.value or 0, self.step / 2, other.step / 2
        margin = math.hypot(high - self.lower + up, other.upper - low + down)
        return not (up or down) or high - low - up - down > margin
