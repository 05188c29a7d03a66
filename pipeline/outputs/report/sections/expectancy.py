"""Life expectancy by sex, year and group."""

from collections.abc import Iterator
from itertools import islice, product, starmap
from typing import Any

from ..charts import Curves, Ranking
from ..content import Cell, Figure, Table
from ..number import Number
from ..released import TOTAL, UNKNOWN
from ..result import NO_ROW, Row, any_shown
from ..wording import joined, listed, spoken, value_of, with_interval
from .context import SEXES, best_window, in_best_window, label_order, sex_of
from .figures import curves_figure
from .tables import tabulate
from .topic import Topic

EXPECTANCY = "life_expectancy"
LATER_AGE = 65


class Expectancy:
    def __init__(self, topic: Topic) -> None:
        self.topic = topic
        context = self.context = topic.context
        found = topic.rows(EXPECTANCY, *context.sex)
        self.age = min((row["age_from"] for row in found), default=0)
        self.at = f"at {self.age or 'birth'}"
        now = [row for row in found if row["year"] == context.year and row["age_from"] == self.age]
        window = best_window(now)
        self.period = context.period(window)
        self.rows = {
            (row["year"], sex_of(row), row["age_from"]): row
            for row in found
            if row["years_pooled"] == window and any_shown(now)
        }
        shown = [sex for sex in SEXES if self._of(sex).value is not None]
        # A project of one sex has it again as its total.
        self.sexes = [] if [self._of(sex) for sex in shown] == [self._of(TOTAL)] else shown
        self.rankings = {
            name: rows for levels in context.hierarchies for name, rows in islice(self._rankings(levels), 1)
        }

    def _of(self, sex: str, year: int | None = None) -> Number:
        return self.rows.get((year or self.context.year, sex, self.age), NO_ROW).number()

    def _rankings(self, levels: list[str]) -> Iterator[tuple[str, list[Row]]]:
        """Each column and its groups' rows, finest first, if half of the groups have a figure."""
        found = in_best_window(
            self.topic.rows(EXPECTANCY, *levels, year=self.context.year, age_from=self.age)
        )
        for depth, column in reversed(list(enumerate(levels))):
            groups = [row for row in found if all(row[finer] == TOTAL for finer in levels[depth + 1 :])]
            groups = [row for row in groups if row[column] not in (TOTAL, UNKNOWN)]
            shown = [row for row in groups if row[EXPECTANCY] is not None]
            if len(shown) >= max(2, len(groups) / 2):
                yield column, sorted(shown, key=lambda row: (-row[EXPECTANCY], label_order(row[column])))

    def findings(self) -> Iterator[str]:
        if (overall := self._of(TOTAL)).value is not None:
            years = with_interval(overall, self.context.level, unit=" years")
            sexes = listed([f"{value_of(self._of(sex))} for {SEXES[sex]}" for sex in self.sexes])
            yield joined(f"Life expectancy {self.at} in {self.period} was {years}", sexes, by=": ") + "."
        for column, (top, *_, bottom) in self.rankings.items():
            highest, lowest, period = top.number(), bottom.number(), self.context.period(top["years_pooled"])
            doubt = "" if highest.against(lowest) else ", a gap that may be chance"
            yield (
                f"By {spoken(column)}, life expectancy in {period} ran from {value_of(lowest)} years in "
                f"{bottom[column]} to {value_of(highest)} in {top[column]}{doubt}."
            )

    def figures(self) -> list[Figure | None]:
        return [self._by_year(), *starmap(self._by_group, self.rankings.items())]

    def _by_year(self) -> Figure | None:
        context, sexes = self.context, self.sexes if self.sexes[1:] else [TOTAL]
        years = [year for year in context.years if (year, TOTAL, self.age) in self.rows]
        series = {sex: [self._of(sex, year) for year in years] for sex in sexes}
        if any(sum(n.value is not None for n in numbers) < 2 for numbers in series.values()):
            return None

        def labels(row: Row) -> dict[str, Cell]:
            return {axis: context.year_cell(row["year"]), "Population": sex_of(row)}

        partial = [year for year in context.partial_years(self.topic.name) if year in years]
        axis = "Year" if self.period == context.period() else "Last year of the period"
        title = f"Life expectancy {self.at}, {context.span(years[0], years[-1])}"
        rows = [
            self.rows[y, sex, self.age] for sex in sexes for y in years if (y, sex, self.age) in self.rows
        ]
        ticks: dict[float, str] = {year: context.label(year) for year in years}
        return curves_figure(
            context,
            title,
            f"Line chart of life expectancy {self.at} by year. Its numbers follow.",
            Curves(axis, "Years", ticks, dict(series), partial, from_zero=False),
            self._table(rows, title, "Life expectancy by year", labels=labels),
        )

    def _by_group(self, column: str, rows: list[Row]) -> Figure:
        context, name, groups = self.context, spoken(column), [(row[column], row.number()) for row in rows]
        title = f"Life expectancy {self.at} by {name}, {context.period(rows[0]['years_pooled'])}"
        return Figure(
            title,
            f"Lines are {context.level} confidence intervals. Groups with no figure are left out.",
            f"Ranked chart of life expectancy {self.at} by {name}, from {groups[0][0]} to {groups[-1][0]}.",
            Ranking("Years", groups, from_zero=False),
            self._table(rows, title, f"Life expectancy by {name}", labels=[column]),
        )

    def table(self) -> Table | None:
        keys = product([self.context.year], [TOTAL, *self.sexes], dict.fromkeys([self.age, LATER_AGE]))
        rows = [self.rows[key] for key in keys if key in self.rows]
        title = f"Life expectancy, {self.period}"
        return self._table(rows, title, "Life expectancy", has_total=True) if rows else None

    def _table(self, rows: list[Row], title: str, sheet: str, **details: Any) -> Table:
        return tabulate(self.context, rows, title, sheet, across=_age_heading, **details)


def _age_heading(row: Row) -> str:
    return f"At {row['age_from'] or 'birth'}"
