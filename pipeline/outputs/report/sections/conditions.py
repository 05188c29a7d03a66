"""A section for each condition: its rates by sex, over time and by age, then its weeks and its groups."""

from collections.abc import Iterator

from ..charts import Curves
from ..content import Block, Column, Figure, Finding, Section, Table, TableRow
from ..released import TOTAL, UNKNOWN, Row, estimate, number
from ..wording import ages_of, capital, counted, gap_sentences, is_unreported, joined, value_of, with_interval
from .context import (
    ADJUSTED,
    CRUDE,
    SEXES,
    Context,
    any_shown,
    best_window,
    curve_note,
    label_order,
    rate_cells,
)
from .excess import Excess
from .groups import Comparison
from .lifetime import risk_finding
from .studies import other_measures
from .trend import Trend
from .weekly import weekly_curve

POINTS_KEPT = 0.85  # a chart splits the sexes only if they keep this share of its points
FEW_UNKNOWN = 0.05  # a larger share of unknown ages is said beside the adjusted rate


class ConditionResults:
    def __init__(self, context: Context, name: str) -> None:
        self.context, self.name, self.noun = context, name, context.noun(name)
        self.scope = {"Condition": name}
        self._free = ["sex"] if context.by_sex else []
        self.crude, self.adjusted = (
            {
                (row["year"], self._sex(row)): row
                for row in context.rows(table, name, *self._free, years_pooled=1)
                if row["year"] != context.year or context.covers(name)
            }
            for table in ("crude_rates", "adjusted_rates")
        )
        self.is_adjusted = any(row["rate"] is not None for row in self.adjusted.values())
        self.rates = self.adjusted if self.is_adjusted else self.crude
        self.kind = "age-adjusted" if self.is_adjusted else "crude"
        self.unit = context.unit(self.is_adjusted)
        definition = context.data.definitions.get(name)
        self.only_sex = definition.sex if definition else None
        self.ages = ages_of(definition) or context.ages
        sexes = {sex for _, sex in self.crude}
        self.curves = [TOTAL] if self.only_sex or not sexes >= SEXES.keys() else list(SEXES)
        self.now = (context.year, TOTAL)
        self.cases = number(self.crude.get(self.now), "cases")
        self.rate = estimate(self.rates.get(self.now))
        self.trend = Trend(context, name)
        hierarchies = [levels for levels in context.dimensions if levels != ["sex"]]
        self.comparisons = [Comparison(context, name, levels, self.is_adjusted) for levels in hierarchies]
        self.excess = Excess(context, name)

    def _sex(self, row: Row) -> str:
        return row["sex"] if self.context.by_sex else TOTAL

    def section(self) -> Section:
        weekly_figures, alerts = weekly_curve(self.context, self.name)
        findings = [self._level_finding(), self._sex_finding(), self.trend.finding()]
        findings += [text for comparison in self.comparisons for text in comparison.findings()]
        findings += [risk_finding(self.context, self.name), alerts, self.excess.finding()]
        blocks: list[Block] = [
            *self.context.opening(self.name, self._headlines(), findings),
            *self._by_sex(),
            *self._other_standards(),
            *self._over_time(),
            *self._by_age(),
            *weekly_figures,
            *self.trend.table(),
            *self.excess.blocks(),
            *(block for comparison in self.comparisons for block in comparison.blocks()),
            *other_measures(self.context, self.name),
        ]
        return Section(self.name, "Conditions", blocks)

    def key_finding(self) -> Finding:
        """The level, and only those differences that the intervals support."""
        trend = self.trend.finding() if self.trend.is_notable else ""
        groups = [comparison.key_finding() for comparison in self.comparisons]
        return Finding(joined(self._level_finding(), trend, *groups, self.excess.key_finding()), self.name)

    def _headlines(self) -> list[tuple[str, str]]:
        if self.cases.value is None:
            return []
        entries = [(value_of(self.cases), f"{self.noun} in {self.context.period()}")]
        for kind, rows in (("crude", self.crude), ("adjusted", self.adjusted)):
            rate = estimate(rows.get(self.now))
            if rate.value is not None:
                meaning = f"{kind} rate {self.context.per}"
                entries.append((value_of(rate, 1), meaning if rate.reliable else f"{meaning} (unreliable)"))
        latest = self.trend.latest
        if side := latest.change.against(0):
            sign = "+" if side > 0 else ""
            entries.append((f"{sign}{value_of(latest.change, 1)}%", f"a year over {latest.years}"))
        return entries

    def _level_finding(self) -> str:
        context = self.context
        if not context.covers(self.name):
            data = context.of_dataset(context.data.dataset_of(self.name), "data")
            return f"The {data} do not cover {context.period()}."
        if is_unreported(self.cases):
            return (
                f"No reports were received for {context.period()}, so the number of {self.noun} is not known."
            )
        return joined(self._level(), *gap_sentences([self.cases]).values())

    def _level(self) -> str:
        when = self.context.when(self.name)
        if self.only_sex or self.ages:
            when += f" among {joined(SEXES[self.only_sex] if self.only_sex else 'people', self.ages)}"
        if self.cases.value is None:
            why = "is hidden to protect confidentiality" if self.cases.hidden else "is not known"
            return f"The number of {self.noun} {when} {why}."
        if self.cases.value == 0:
            return f"There were no {self.noun} {when}."
        verb = "was" if self.cases.value == 1 else "were"
        count = f"There {verb} {self.context.count(self.cases.value, self.noun)} {when}"
        if self.rate.value is None:
            return f"{count}."
        rate = with_interval(self.rate, self.context.level, unit=f" {self.context.per}")
        return f"{count}, {'an' if self.is_adjusted else 'a'} {self.kind} rate of {rate}.{self._age_caveat()}"

    def _age_caveat(self) -> str:
        rows = self.context.rows(
            "specific_rates", self.name, year=self.context.year, years_pooled=1, age_group=UNKNOWN
        )
        unknown = number(rows[0] if rows else None, "cases").value or 0
        if not self.is_adjusted or unknown <= FEW_UNKNOWN * (self.cases.value or 0):
            return ""
        return f" That rate leaves out {counted(round(unknown), self.noun)} of unknown age, so it is too low."

    def _sex_finding(self) -> str:
        female, male = (estimate(self.rates.get((self.context.year, sex))) for sex in SEXES)
        if female.lower is None or male.lower is None or not (female.value or male.value):
            return ""
        females, males = f"females ({value_of(female, 1)})", f"males ({value_of(male, 1)})"
        if not male.against(female):
            return f"The {self.kind} rates in {females} and {males} were not clearly different."
        higher, lower = (males, females) if male.against(female) > 0 else (females, males)
        return f"The {self.kind} rate was higher in {higher} than in {lower}."

    def _cells(self, year: int, sex: str) -> TableRow:
        cells: TableRow = {"Population": self._sex_label(sex)}
        cells |= rate_cells(self.crude[year, sex], "cases", CRUDE)
        if self.is_adjusted:
            cells[ADJUSTED] = estimate(self.adjusted.get((year, sex)))
        return cells

    def _sex_label(self, sex: str) -> str:
        everyone = f"People {self.ages}" if self.ages else "All people"
        return self.only_sex or (everyone if sex == TOTAL else sex)

    def _by_sex(self) -> Iterator[Table]:
        year = self.context.year
        sexes = sorted((sex for y, sex in self.crude if y == year), key=label_order)
        sexes = [sex for sex in sexes if sex == TOTAL or not self.only_sex]
        sexes = [sex for sex in sexes if sex != UNKNOWN or self.crude[year, sex]["cases"] != 0]
        if any_shown(number(self.crude[year, sex], "cases") for sex in sexes):
            split = len(sexes) > 1
            title = f"{capital(self.noun)} and rates{' by sex' if split else ''}, {self.context.period()}"
            rows = [self._cells(year, sex) for sex in sexes]
            yield Table.of(
                title,
                self.unit,
                f"By sex, {self.context.period()}",
                rows,
                scope=self.scope,
                totals=int(split),
            )

    def _other_standards(self) -> Iterator[Table]:
        context, rates, rows = self.context, self.context.settings.rates, []
        for standard in list(dict.fromkeys(rates.standards))[1:]:
            where = {"standard": standard, "year": context.year, "years_pooled": 1}
            rows += [
                (capital(rates.standard_name(standard)), self._sex_label(self._sex(row)), estimate(row))
                for row in context.rows("adjusted_rates", self.name, *self._free, **where)
                if self._sex(row) in (TOTAL, *self.curves)
            ]
        if any_shown(rate for _, _, rate in rows):
            columns = [Column("Standard"), Column("Population"), ADJUSTED]
            title = f"Rates adjusted to other standards, {context.period()}"
            yield Table(title, context.unit(False), "Other standards", columns, rows, self.scope)

    def _over_time(self) -> Iterator[Figure]:
        context = self.context
        years = [year for year in context.data.years_of(self.name) if year <= context.year]
        sexes = dict.fromkeys([TOTAL, *self.curves])
        series = {sex: [estimate(self.rates.get((year, sex))) for year in years] for sex in sexes}
        shown = {sex: sum(n.value is not None for n in numbers) for sex, numbers in series.items()}
        fewest = min(shown[sex] for sex in self.curves)
        fit = self.trend.line()
        curves = self.curves if fewest >= POINTS_KEPT * shown[TOTAL] and not fit else [TOTAL]
        if shown[TOTAL] < 2:
            return
        partial = [year for year in context.partial_years(self.name) if year in years]
        rows: list[TableRow] = [
            {"Year": context.year_cell(year), **self._cells(year, sex)}
            for sex in sexes
            for year in years
            if (year, sex) in self.crude
        ]
        title = f"{capital(self.kind)} rate by year, {context.span(years[0], years[-1])}"
        overall = zip(years, series[TOTAL], strict=True)
        first, *_, last = (
            f"{value_of(n, 1)} in {context.label(year)}" for year, n in overall if n.value is not None
        )
        chart = Curves(
            "Year",
            f"Rate {context.per}",
            {y: context.label(y) for y in years},
            {s: series[s] for s in curves},
            partial,
            fit=fit,
        )
        yield Figure(
            title,
            joined(curve_note(context.level, chart), self.trend.chart_note()),
            f"Line chart of the {self.kind} rate of {self.name} by year. "
            f"Overall it was {first} and {last}, {context.per}.",
            chart,
            Table.of(title, self.unit, "By year", rows, scope=self.scope),
        )

    def _by_age(self) -> Iterator[Figure]:
        context = self.context
        found = context.rows("specific_rates", self.name, *self._free, year=context.year)
        found = [row for row in found if row["age_from"] is not None]

        def window(sexes: list[str]) -> int:
            return best_window([row for row in found if self._sex(row) in sexes])

        def points(sexes: list[str]) -> float:
            """The mean number of rates above zero on each of these curves."""
            years = window(sexes)
            rates = [row["rate"] for row in found if self._sex(row) in sexes and row["years_pooled"] == years]
            return sum(map(bool, rates)) / len(sexes)

        curves = self.curves if points(self.curves) >= POINTS_KEPT * points([TOTAL]) else [TOTAL]
        if points(curves) < 2:
            return
        years = window(curves)
        rows = {(self._sex(row), row["age_from"]): row for row in found if row["years_pooled"] == years}
        bands = dict(sorted((age, row["age_group"].replace("-", "–")) for (_, age), row in rows.items()))
        series = {sex: [estimate(rows.get((sex, age))) for age in bands] for sex in curves}
        _, peak = max(
            (n.value or 0, bands[age]) for s in series.values() for n, age in zip(s, bands, strict=True)
        )
        period = context.period(years)
        title = f"Rate by age, {period}"
        cells: list[TableRow] = [
            {"Age": band, "Population": self._sex_label(sex), **rate_cells(row, "cases")}
            for sex in dict.fromkeys([TOTAL, *curves])
            for age, band in bands.items()
            if (row := rows.get((sex, age)))
        ]
        chart = Curves("Age in years", f"Rate {context.per}", dict(enumerate(bands.values())), dict(series))
        yield Figure(
            title,
            curve_note(context.level, chart),
            f"Line chart of the rate of {self.name} by age. The highest rate shown is at ages {peak}.",
            chart,
            Table.of(title, context.unit(False), "By age", cells, scope={**self.scope, "Period": period}),
        )
