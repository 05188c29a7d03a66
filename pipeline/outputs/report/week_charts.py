"""The charts of a year's weeks."""

from collections.abc import Sequence
from dataclasses import dataclass

from .canvas import BLUE, INK, NEUTRAL, VERMILION, Canvas, round_ticks
from .charts import DASHED, HIDDEN_POINT, SIDES, THIN_LINE, Style
from .number import Number
from .wording import is_unreported


@dataclass(frozen=True)
class WeekAxes:
    x_title: str
    y_title: str
    ticks: dict[float, str]
    weeks: Sequence[int]  # each one's place in the year

    def frame(self, canvas: Canvas, top: float, height: float) -> float:
        """Draw the axes, and give the highest tick."""
        y_ticks, xlim = round_ticks(0, top, 4, whole=True), (0.3, max(52, *self.weeks) + 0.7)
        canvas.frame((self.x_title, self.ticks), (self.y_title, y_ticks), xlim=xlim, height=height)
        return max(y_ticks)


@dataclass(frozen=True)
class Weeks:
    axes: WeekAxes
    cases: Sequence[Number]
    thresholds: Sequence[float | None]
    alerts: Sequence[int]
    expected: Sequence[float | None]

    def draw(self, canvas: Canvas) -> None:
        weeks = self.axes.weeks
        cases = dict(zip(weeks, self.cases, strict=True))
        hidden = [week for week, n in cases.items() if n.hidden]
        silent = [week for week, n in cases.items() if is_unreported(n)]
        dashed: Style = THIN_LINE | {"color": BLUE, "linestyle": DASHED}
        arrow: Style = {"color": VERMILION, "marker": "v"}
        square: Style = {"color": NEUTRAL, "marker": "s", "markersize": 2.4}
        for label, drawn, style in (
            ("Expected", self.expected, dashed),
            ("Alert", self.alerts, arrow),
            ("Alert threshold", self.thresholds, THIN_LINE),
            ("Count hidden", hidden, HIDDEN_POINT | {"markersize": 3}),
            ("No reports", silent, square),
        ):
            if any(drawn):
                canvas.key(label, **style)
        bars = {week: n.value for week, n in cases.items() if n.value}
        top = max(max(bars.values(), default=0) * 1.1, *(threshold or 0 for threshold in self.thresholds))
        offset = self.axes.frame(canvas, top, 84) * 0.05
        for alert, colour in ((False, "#9cc4de"), (True, VERMILION)):
            lines = [((week, week), (0, n)) for week, n in bars.items() if alert == (week in self.alerts)]
            canvas.segments(lines, color=colour, linewidth=canvas.inner / 53 * 0.8)
        canvas.line(weeks, self.thresholds, drawstyle="steps-mid", **THIN_LINE)
        canvas.dots([(week, offset) for week in silent], **square)
        canvas.dots([(week, offset) for week in hidden], markersize=2.4, markeredgewidth=0.6, **HIDDEN_POINT)
        arrows = [(week, bars.get(week, offset) + offset) for week in self.alerts]
        canvas.dots(arrows, markersize=3.4, **arrow)
        canvas.line(weeks, self.expected, **dashed)


@dataclass(frozen=True)
class ObservedAndExpected:
    axes: WeekAxes
    observed: Sequence[float | None]
    expected: Sequence[Number]  # with its prediction limits
    sides: Sequence[int]  # the side of those on which the count lies

    def draw(self, canvas: Canvas) -> None:
        weeks = self.axes.weeks
        canvas.key("Observed", color=INK, linewidth=1)
        canvas.key("Expected", color=BLUE)
        marked = {side: SIDES[side] for side in (1, -1) if side in self.sides}
        for label, colour, marker in marked.values():
            canvas.key(f"{label} than expected", color=colour, marker=marker)
        top = max(value or 0 for value in (*self.observed, *(n.upper for n in self.expected)))
        self.axes.frame(canvas, top, 96)
        canvas.band(weeks, self.expected, color=BLUE, alpha=0.16)
        canvas.line(weeks, [n.value for n in self.expected], color=BLUE)
        canvas.line(weeks, self.observed, color=INK, linewidth=1, marker="o", markersize=1)
        for side, (_, colour, marker) in marked.items():
            points = zip(weeks, self.observed, self.sides, strict=True)
            canvas.dots([(x, y) for x, y, at in points if at == side], color=colour, marker=marker)
