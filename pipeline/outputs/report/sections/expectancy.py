"""Life expectancy by sex, year and group."""

from collections.abc import Iterator

from ..charts import Curves, Ranking
from ..content import Column, Figure, Table, TableRow
from ..number import Number
from ..released import TOTAL, UNKNOWN, Row, codes_of, estimate
from ..wording import capital, joined, listed, spoken, value_of, with_interval
from .context import SEXES, Context, best_window, curve_note, label_order

EXPECTANCY = "life_expectancy"
LATER_AGE = 65
COARSE = "A figure that rests on a hidden age band is rounded to about its standard error."


def coarse_note(rows: list[Row]) -> str:
    return COARSE if "coarse" in codes_of(*rows) else ""


class Expectancy:
    def __init__(self, context: Context, condition: str) -> None:
        self.context, self.condition = context, condition
        found = context.rows(EXPECTANCY, condition, *(["sex"] if context.by_sex else []))
        self.age = min((row["age_from"] for row in found), default=0)
        self.at = f"at {self.age or 'birth'}"
        now = [row for row in found if row["year"] == context.year and row["age_from"] == self.age]
        window = best_window(now, EXPECTANCY)
        self.period = context.period(window)
        self.rows = {
            (row["year"], row["sex"] if context.by_sex else TOTAL, row["age_from"]): row
            for row in found
            if row["years_pooled"] == window and any(row[EXPECTANCY] is not None for row in now)
        }
        shown = [sex for sex in SEXES if self._of(sex).value is not None]
        # A project of one sex has it again as its total.
        self.sexes = [] if [self._of(sex) for sex in shown] == [self._of(TOTAL)] else shown
        hierarchies = [levels for levels in context.dimensions if levels != ["sex"]]
        self.rankings = [ranking for levels in hierarchies for ranking in self._ranking(levels)]

    def _of(self, sex: str, year: int | None = None, age: int | None = None) -> Number:
        return estimate(self.rows.get((year or self.context.year, sex, age or self.age)), EXPECTANCY)

    def _ranking(self, levels: list[str]) -> Iterator[tuple[str, str, list[tuple[str, Number]]]]:
        """The column, the period and the groups, at the finest level of which half have a figure."""
        context = self.context
        found = context.rows(EXPECTANCY, self.condition, *levels, year=context.year, age_from=self.age)
        window = best_window(found, EXPECTANCY)
        for depth in reversed(range(len(levels))):
            groups = [
                (row[levels[depth]], estimate(row, EXPECTANCY))
                for row in found
                if row["years_pooled"] == window
                and row[levels[depth]] not in (TOTAL, UNKNOWN)
                and all(row[finer] == TOTAL for finer in levels[depth + 1 :])
            ]
            shown = [group for group in groups if group[1].value is not None]
            if len(shown) >= max(2, len(groups) / 2):
                shown.sort(key=lambda group: (-(group[1].value or 0), label_order(group[0])))
                yield spoken(levels[depth]), context.period(window), shown
                return

    def findings(self) -> Iterator[str]:
        if (overall := self._of(TOTAL)).value is not None:
            years = with_interval(overall, self.context.level, unit=" years")
            sexes = listed([f"{value_of(self._of(sex), 1)} for {SEXES[sex]}" for sex in self.sexes])
            yield joined(f"Life expectancy {self.at} in {self.period} was {years}", sexes, by=": ") + "."
        for name, period, ((top, highest), *_, (bottom, lowest)) in self.rankings:
            yield (
                f"By {name}, life expectancy in {period} ran from {value_of(lowest, 1)} years in {bottom} to "
                f"{value_of(highest, 1)} in {top}{'' if highest.against(lowest) else ', a gap that may be chance'}."
            )

    def figures(self) -> Iterator[Figure]:
        context, title = self.context, f"Life expectancy {self.at}"
        years = [year for year in context.years if (year, TOTAL, self.age) in self.rows]
        series = {
            sex: [self._of(sex, year) for year in years]
            for sex in (self.sexes if self.sexes[1:] else [TOTAL])
        }
        if all(sum(n.value is not None for n in numbers) > 1 for numbers in series.values()):
            partial = [year for year in context.partial_years(self.condition) if year in years]
            axis = "Year" if self.period == context.period() else "Last year of the period"
            chart = Curves(
                axis, "Years", {y: context.label(y) for y in years}, dict(series), partial, from_zero=False
            )
            title_by_year = f"{title}, {context.span(years[0], years[-1])}"
            rows: list[TableRow] = [
                {axis: context.year_cell(year), "Population": sex, Column(title, "estimate", 1): figure}
                for sex, numbers in series.items()
                for year, figure in zip(years, numbers, strict=True)
            ]
            alt = f"Line chart of life expectancy {self.at} by year. Its numbers follow."
            data = Table.of(title_by_year, "Years", "Life expectancy by year", rows)
            yield Figure(title_by_year, curve_note(context.level, chart), alt, chart, data)
        for name, period, groups in self.rankings:
            title_by_group = f"{title} by {name}, {period}"
            rows = [{capital(name): label, Column(title, "estimate", 1): figure} for label, figure in groups]
            yield Figure(
                title_by_group,
                f"Lines are {context.level} confidence intervals. Groups with no figure are left out. {COARSE}",
                f"Ranked chart of life expectancy {self.at} by {name}, from {groups[0][0]} to {groups[-1][0]}.",
                Ranking("Years", groups, from_zero=False),
                Table.of(title_by_group, "Years", f"Life expectancy by {name}", rows),
            )

    def table(self) -> Iterator[Table]:
        ages = [
            age
            for age in dict.fromkeys([self.age, LATER_AGE])
            if (self.context.year, TOTAL, age) in self.rows
        ]
        rows: list[TableRow] = [
            {"Population": "All people" if sex == TOTAL else sex}
            | {Column(f"At {age or 'birth'}", "estimate", 1): self._of(sex, age=age) for age in ages}
            for sex in (TOTAL, *self.sexes)
        ]
        if ages:
            title, unit = f"Life expectancy, {self.period}", "Further years of life"
            note = coarse_note(list(self.rows.values()))
            yield Table.of(title, unit, "Life expectancy", rows, note=note, totals=int(bool(self.sexes)))
