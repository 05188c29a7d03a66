"""The chart of each week's count against the one expected."""

from collections.abc import Sequence
from dataclasses import dataclass

from .canvas import BLUE, INK, Canvas, round_ticks
from .charts import SIDES
from .number import Number


@dataclass(frozen=True)
class ObservedAndExpected:
    x_title: str
    y_title: str
    ticks: dict[float, str]
    weeks: Sequence[int]  # each one's place in the year
    observed: Sequence[float | None]
    expected: Sequence[Number]  # with its prediction limits
    sides: Sequence[int]  # the side of those on which the count lies

    def draw(self, canvas: Canvas) -> None:
        canvas.key("Observed", color=INK, linewidth=1)
        canvas.key("Expected", color=BLUE)
        marked = {side: SIDES[side] for side in (1, -1) if side in self.sides}
        for label, colour, marker in marked.values():
            canvas.key(f"{label} than expected", color=colour, marker=marker)
        top = max(value or 0 for value in (*self.observed, *(n.upper for n in self.expected)))
        canvas.frame(
            (self.x_title, self.ticks),
            (self.y_title, round_ticks(0, top, 4, whole=True)),
            xlim=(0.3, max(52, *self.weeks) + 0.7),
            height=96,
        )
        canvas.band(self.weeks, self.expected, color=BLUE, alpha=0.16)
        canvas.line(self.weeks, [n.value for n in self.expected], color=BLUE)
        canvas.line(self.weeks, self.observed, color=INK, linewidth=1, marker="o", markersize=1)
        for side, (_, colour, marker) in marked.items():
            points = zip(self.weeks, self.observed, self.sides, strict=True)
            canvas.dots([(x, y) for x, y, at in points if at == side], color=colour, marker=marker)
