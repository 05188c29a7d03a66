"""A condition's excess over its baseline: a finding, the years' totals, and the year's weeks."""

from collections.abc import Iterator

from ..content import Block, Column, Figure, Table, TableRow
from ..excess_chart import ObservedAndExpected
from ..number import Number
from ..released import Row, codes_of, estimate, number
from ..wording import capital, counted, day, gap_note, gap_sentences, joined, with_interval
from .context import Context, week_ticks


class Excess:
    def __init__(self, context: Context, condition: str) -> None:
        self.context, self.condition, self.noun = context, condition, context.noun(condition)
        self.scope = {"Condition": condition}
        rows = context.rows("yearly_excess", condition)
        self.years = {row["year"]: row for row in rows if row["year"] <= context.year}
        row = self.years.get(context.year)
        self.excess, self.side = estimate(row, "excess"), _side(row) if row else 0
        years = context.settings.measures.excess_baseline
        self.baseline = f"the seasons and trend of {context.span(*years)}" if years else ""
        self.is_main = (
            context.conditions == [condition] or condition == context.settings.measures.total_deaths
        )

    def finding(self) -> str:
        if self.excess.value is None:
            why = "is hidden to protect confidentiality" if self._is_withheld() else "cannot be computed"
            return (
                joined(
                    f"The excess in {self.context.period()} {why}.", *gap_sentences([self.excess]).values()
                )
                if self.is_main and self.context.year in self.years
                else ""
            )
        context, row = self.context, self.years[self.context.year]
        when = f"In {counted(row['whole_weeks'], 'whole weeks')} of {context.period()}"
        observed = context.count(row["observed"], self.noun)
        level = "not clearly more than" if _is_open(row) else "not clearly different from"
        verdict = {1: "more than", 0: level, -1: "fewer than"}[self.side]
        return joined(
            f"{when} there were {observed}, {verdict} the {round(row['expected']):,} expected from {self.baseline}:",
            f"an excess of {with_interval(self.excess, context.level, 0)}.",
            _is_open(row) and "Late reports may raise it.",
            *gap_sentences([self.excess]).values(),
        )

    def _is_withheld(self) -> bool:
        return self.excess.hidden or "withheld" in codes_of(self.years.get(self.context.year, {}))

    def key_finding(self) -> str:
        return self.finding() if self.side else ""

    def blocks(self) -> Iterator[Block]:
        """To keep the report short, only for all deaths, a sole condition, or a clear excess or deficit."""
        if self.is_main or self.side:
            yield from self._by_week()
            yield from self._by_year()

    def _by_year(self) -> Iterator[Table]:
        if all(row["excess"] is None for row in self.years.values()):
            return
        rows: list[TableRow] = [
            {
                "Year": self.context.year_cell(year),
                Column("Weeks", "number"): number(row, "whole_weeks"),
                **_cells(row, 0),
            }
            for year, row in sorted(self.years.items())
        ]
        system = self.context.week_system(self.condition)
        kind = "calendar" if self.context.settings.rates.has_calendar_years else "reporting"
        yield Table.of(
            f"Excess {self.noun} by year",
            f"Numbers, against {self.baseline}",
            "Excess by year",
            rows,
            scope=self.scope,
            note=f"Each year is made of whole {system} weeks, so its count can differ from the {kind} year's.",
        )

    def _by_week(self) -> Iterator[Figure]:
        context, year = self.context, self.context.period()
        weeks = context.weeks("excess", self.condition)
        rows = list(weeks.values())
        if all(row["excess"] is None for row in rows):
            return
        sides = [_side(row) for row in rows]
        system, title = context.week_system(self.condition), f"Observed and expected {self.noun}, {year}"
        chart = ObservedAndExpected(
            f"{system} week of {year}",
            f"{capital(self.noun)} a week",
            week_ticks(weeks),
            [*weeks],
            # A part week would look like a fall.
            [None if row["excess"] is None else row["observed"] for row in rows],
            [_expected(row) for row in rows],
            sides,
        )
        cells: list[TableRow] = [
            {"Week": row["week"], "Starting": day(row["week_start"]), **_cells(row, 1)} for row in rows
        ]
        yield Figure(
            title,
            joined(
                f"Shading is the {context.level} prediction interval, from {self.baseline}.",
                "A few weeks fall outside it by chance.",
                any(map(_is_open, rows)) and "Late reports may raise the latest weeks.",
                any(row["suppression"] for row in rows) and "Hidden weeks leave gaps.",
                gap_note(number(row, "observed") for row in rows),
            ),
            f"Line chart of observed and expected {self.noun} of {self.condition} by week. The count is above "
            f"its prediction interval in {counted(sides.count(1), 'weeks')}, and below it in {sides.count(-1)}.",
            chart,
            Table.of(
                title, f"Numbers in each {system} week", f"Excess by week, {year}", cells, scope=self.scope
            ),
            wide=True,
        )


def _cells(row: Row, decimals: int) -> TableRow:
    return {
        Column("Observed", "number"): number(row, "observed"),
        Column("Expected", "number", decimals): number(row, "expected"),
        Column("Excess", "estimate", decimals): estimate(row, "excess"),
    }


def _expected(row: Row) -> Number:
    """With the prediction limits from which those of the excess were made."""
    if row["excess"] is None:
        return Number(None)
    return Number(row["expected"], row["observed"] - row["ci_upper"], row["observed"] - row["ci_lower"])


def _side(row: Row) -> int:
    """A shortfall means nothing while reports are still arriving."""
    side = estimate(row, "excess").against(0)
    return max(side, 0) if _is_open(row) else side


def _is_open(row: Row) -> bool:
    return "still_arriving" in codes_of(row)
