"""What a condition's rate did over the years: one line, or joined segments where it turned."""

import math
from dataclasses import dataclass, replace

from ..content import Table
from ..number import Number
from ..result import Row, codes_of
from ..wording import joined, listed, with_interval
from .context import Context
from .topic import Topic


@dataclass(frozen=True)
class Stretch:
    years: str
    change: Number  # which is clear only if it also stands out from Poisson error

    @staticmethod
    def of(context: Context, row: Row) -> "Stretch":
        change = row.number()
        if not row["beyond_chance"]:
            change = replace(change, tolerance=math.inf)
        return Stretch(context.span(row["year_from"], row["year_to"]), change)

    def estimated(self, level: str) -> str:
        change = replace(self.change, reliable=True, tolerance=0)
        text = with_interval(change, level, unit="% a year")
        return f"{text}, which chance in the counts could explain" if change.against(0) else text

    def described(self, level: str) -> str:
        if not self.change.against(0):
            return f"had no clear trend over {self.years}"
        size = with_interval(self.change.size(), level, "% a year")
        return f"{'rose' if self.change.against(0) > 0 else 'fell'} by {size} over {self.years}"


class Trend:
    def __init__(self, topic: Topic) -> None:
        self.topic = topic
        context = self.context = topic.context
        lines, segments = (self._fitted(table) for table in ("trends", "joinpoint"))
        segments.sort(key=lambda row: row["year_from"])
        self.turns = [context.label(row["year_from"]) for row in segments if row["turned"]]
        self.segments = segments if self.turns else []
        # After a turn, one line through all the years would hide where the rate is going.
        rows = self.segments or lines
        self.lacks_ages = "trend_lacks_ages" in codes_of(*rows)
        self.stretches = [Stretch.of(context, row) for row in rows]
        self.latest = self.stretches[-1] if rows else Stretch("", Number(None, hidden=self._is_hidden()))

    def _is_hidden(self) -> bool:
        return any(row["suppression"] for row in self.topic.rows("trends"))

    def _fitted(self, table: str) -> list[Row]:
        """A fit that runs past the report's year would tell of years that the report does not show."""
        rows = [row for row in self.topic.rows(table) if row["apc"] is not None]
        return rows if all(row["year_to"] <= self.context.year for row in rows) else []

    @property
    def is_notable(self) -> bool:
        return bool(self.turns or self.latest.change.against(0))

    def finding(self) -> str:
        course = self._course()
        return joined(
            course, course and self.lacks_ages and "Many cases are of unknown age, which can bias this."
        )

    def _course(self) -> str:
        level, latest = self.context.level, self.latest
        if self.turns:
            *earlier, last = (stretch.described(level) for stretch in self.stretches)
            course = f"{', '.join(earlier)}, and then {last}"
            return f"The trend turned in {listed(self.turns, 10)}: the age-adjusted rate {course}."
        if latest.change.lower is None or latest.change.upper is None:
            return ""
        if latest.change.against(0):
            return f"The age-adjusted rate {latest.described(level)}."
        return f"There was no clear trend over {latest.years}: the estimated change was {latest.estimated(level)}."

    def line(self) -> list[tuple[int, float]]:
        """The first year of each segment with its fitted rate, and the last's end."""
        starts = [(row["year_from"], row["rate_from"]) for row in self.segments]
        return [*starts, *((row["year_to"], row["rate_to"]) for row in self.segments[-1:])]

    def chart_note(self) -> str:
        bends = [self.context.label(row["year_from"]) for row in self.segments[1:] if not row["turned"]]
        return joined(
            self.segments and "The dark line is the joinpoint fit.",
            bends and f"Chance could explain its bend in {listed(bends, 10)}.",
        )

    def table(self) -> Table | None:
        if not self.turns:
            return None
        span, first = self.context.span, self.segments[0]
        table = self.topic.table(
            self.segments,
            "Joinpoint trend",
            "Joinpoints",
            labels=lambda row: {"Years": span(row["year_from"], row["year_to"])},
        )
        years = f"{span(first['year_from'], self.segments[-1]['year_to'])}, on average"
        return replace(table, rows=[(years, first.number("aapc")), *table.rows], totals=1)
