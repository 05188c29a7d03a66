"""A condition's excess over its baseline: a finding, the years' totals, and the year's weeks."""

from ..content import Figure, Table
from ..number import Number
from ..result import NO_ROW, Row, any_shown, codes_of
from ..week_charts import ObservedAndExpected
from ..wording import counted, gap_note, gap_sentences, joined, with_interval
from .topic import Topic


class Excess:
    def __init__(self, topic: Topic) -> None:
        context = self.context = topic.context
        self.topic, self.noun = topic, topic.noun
        rows = sorted(topic.rows("yearly_excess"), key=lambda row: row["year"])
        self.years = {row["year"]: row for row in rows if row["year"] <= context.year}
        self.row = self.years.get(context.year, NO_ROW)
        self.excess, self.side = self.row.number(), _side(self.row)
        years = context.settings.measures.excess_baseline
        self.baseline = f"the seasons and trend of {context.span(*years)}" if years else ""
        self.is_main = (
            context.conditions == [topic.name] or topic.name == context.settings.measures.total_deaths
        )

    def finding(self) -> str:
        context, row, gaps = self.context, self.row, gap_sentences([self.excess]).values()
        if self.excess.value is None:
            why = "is hidden to protect confidentiality" if self.excess.hidden else "cannot be computed"
            return joined(f"The excess in {context.period()} {why}.", *gaps) if self.is_main and row else ""
        when = f"In {counted(row['whole_weeks'], 'whole weeks')} of {context.period()}"
        observed = context.count(row["observed"], self.noun)
        level = "not clearly more than" if _is_open(row) else "not clearly different from"
        verdict = {1: "more than", 0: level, -1: "fewer than"}[self.side]
        return joined(
            f"{when} there were {observed}, {verdict} the {round(row['expected']):,} expected from {self.baseline}:",
            f"an excess of {with_interval(self.excess, context.level)}.",
            _is_open(row) and "Late reports may raise it.",
            *gaps,
        )

    def key_finding(self) -> str:
        return self.finding() if self.side else ""

    def blocks(self) -> list[Figure | Table | None]:
        """To keep the report short, only for all deaths, a sole condition, or a clear excess or deficit."""
        return [self._by_week(), self._by_year()] if self.is_main or self.side else []

    def _by_year(self) -> Table | None:
        rows, system = list(self.years.values()), self.topic.week_system
        kind = "calendar" if self.context.settings.rates.has_calendar_years else "reporting"
        note = f"Each year is made of whole {system} weeks, so its count can differ from the {kind} year's."
        title, unit = f"Excess {self.noun} by year", f"Numbers, against {self.baseline}"
        return (
            self.topic.table(rows, title, "Excess by year", unit=unit, note=note) if any_shown(rows) else None
        )

    def _by_week(self) -> Figure | None:
        context, weeks = self.context, self.topic.weeks("excess")
        if not any_shown(rows := list(weeks.values())):
            return None
        sides, title = [_side(row) for row in rows], f"Observed and expected {self.noun}, {context.period()}"
        # A part week would look like a fall.
        observed = [None if row["excess"] is None else row["observed"] for row in rows]
        return Figure(
            title,
            joined(
                f"Shading is the {context.level} prediction interval, from {self.baseline}.",
                "A few weeks fall outside it by chance.",
                any(map(_is_open, rows)) and "Late reports may raise the latest weeks.",
                any(row["suppression"] for row in rows) and "Hidden weeks leave gaps.",
                gap_note(row.number("observed") for row in rows),
            ),
            f"Line chart of observed and expected {self.noun} of {self.topic.name} by week. The count is above "
            f"its prediction interval in {counted(sides.count(1), 'weeks')}, and below it in {sides.count(-1)}.",
            ObservedAndExpected(self.topic.week_axes(weeks), observed, [*map(_expected, rows)], sides),
            self.topic.week_table(rows, title, "Excess by week"),
            wide=True,
        )


def _expected(row: Row) -> Number:
    """With the prediction limits from which those of the excess were made."""
    if row["excess"] is None:
        return Number(None)
    return Number(row["expected"], row["observed"] - row["ci_upper"], row["observed"] - row["ci_lower"])


def _side(row: Row) -> int:
    """A shortfall means nothing while reports are still arriving."""
    side = row.number().against(0)
    return max(side, 0) if _is_open(row) else side


def _is_open(row: Row) -> bool:
    return "still_arriving" in codes_of(row)
