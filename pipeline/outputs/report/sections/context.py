"""What the sections of one year's report share: the year, the groups, the units and their names."""

import datetime
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from ....settings.cases import UNNAMED
from ....settings.rates import RatesSection
from ....settings.report import ReportSection
from ..charts import Curves
from ..content import Block, Column, Finding, Findings, Headlines, Paragraph, TableRow
from ..mapped import Maps
from ..number import Number
from ..released import TOTAL, UNKNOWN, Released, Row, estimate, number, totals_but
from ..wording import MONTHS, aged, counted, day, gap_note, joined, listed, paragraphs, per, span, spoken

WHOLE_POPULATION = "the whole population"
SEXES = {"Female": "females", "Male": "males"}
CASES, PERSON_YEARS = Column("Number", "number"), Column("Person-years", "number")
EVENTS = Column("Events", "number")
CRUDE, ADJUSTED = Column("Crude rate", "estimate", 1), Column("Adjusted rate", "estimate", 1)
RATE, RATIO = Column("Rate", "estimate", 1), Column("Ratio", "estimate", 2)
TO_FOURTH_DAY = datetime.timedelta(3)


class Context:
    def __init__(self, data: Released, year: int, report_settings: ReportSection, maps: Maps) -> None:
        self.data, self.year, self.report_settings, self.maps = data, year, report_settings, maps
        self.settings = data.settings
        self.label = self.settings.rates.year_label
        self.level = f"{self.settings.rates.confidence * 100:g}%"
        self.per = per(self.settings.rates.per)
        self.standard = self.settings.rates.standards[0]
        self.dimensions = data.dimensions("rates")
        self.by = [column for levels in self.dimensions for column in levels]
        self.by_sex = ["sex"] in self.dimensions
        self.years = [y for y in data.years if y <= year]
        found = data.distinct("crude_rates", "condition") if year in data.years else []
        defined = [name for name in data.definitions if name in found]
        self.conditions = defined + sorted(set(found) - set(defined), key=label_order)

    @cached_property
    def ages(self) -> str | None:
        """The ages of the population, unless it has them all."""
        bands = self.data.rows("denominators", select="distinct age_from, age_group")
        bands.sort(key=lambda band: band["age_from"])
        if not bands:
            return None
        first, top = bands[0]["age_from"], bands[-1]["age_group"]
        return aged(first, None if top.endswith("+") else int(top.rpartition("-")[2]))

    def reporting_gaps(self) -> dict[str, list[int]]:
        """A sentence for each end at which the reports fall short of the time counted, with the years affected."""
        year_of = self.settings.rates.year_of
        return {
            f"The {self.of_dataset(row.get('dataset'), 'reports')} {row['side']} in "
            f"{MONTHS[row['edge'].month - 1]} {row['edge'].year}, but the rates "
            f"count the time {'from' if row['side'] == 'start' else 'up to'} {day(row['assumed'])}. "
            "They may be too low, and any trend misleading.": sorted(
                map(year_of, (row["edge"], row["assumed"]))
            )
            for row in self.data.rows("meta.silences")
        }

    def of_dataset(self, dataset: str | None, what: str) -> str:
        """As in 'mortality data', if there are other datasets to tell it from."""
        name = "main" if dataset == UNNAMED else spoken(dataset or "")
        return joined(len(self.data.datasets) > 1 and name, what)

    def covers(self, condition: str) -> bool:
        """Whether its dataset has the year, where only other datasets might."""
        return self.year in self.data.years_of(condition) or self.year not in self.data.years

    def partial_years(self, condition: str) -> list[int]:
        return [year for year, covered in self.data.years_of(condition).items() if not covered.complete]

    def when(self, condition: str) -> str:
        is_partial = self.year in self.partial_years(condition)
        return f"in the part of {self.period()} covered" if is_partial else f"in {self.period()}"

    def first_day(self, year: int) -> datetime.date:
        return datetime.date.fromisoformat(f"{year:04}-{self.settings.rates.year_starts}")

    def week_system(self, condition: str) -> str:
        return self.settings.cases_of(self.data.dataset_of(condition)).weeks.upper()

    def weeks(self, table: str, condition: str) -> dict[int, Row]:
        """The weeks whose fourth day is in the year, in order, by their place in it."""
        first = self.first_day(self.year)
        rows = [
            row for year in (self.year, self.year + 1) for row in self.rows(table, condition, week_year=year)
        ]
        return {
            (row["week_start"] + TO_FOURTH_DAY - first).days // 7 + 1: row
            for row in sorted(rows, key=lambda row: row["week_start"])
            if self.settings.rates.year_of(row["week_start"] + TO_FOURTH_DAY) == self.year
            and self.covers(condition)
        }

    def noun(self, condition: str) -> str:
        return self.data.noun(condition, self.report_settings)

    def count(self, value: float, noun: str) -> str:
        """A released count, which is approximate if the release rounds, or if it is a fraction."""
        text = counted(round(value), noun)
        return f"about {text}" if value % 1 or (value and self.settings.release.method == "round") else text

    def opening(self, name: str, headlines: list[tuple[str, str]], findings: list[str]) -> Iterator[Block]:
        """The head of a condition's or an outcome's section."""
        if headlines:
            yield Headlines(headlines)
        yield from map(Paragraph, paragraphs(self.report_settings.commentary.get(name)))
        yield Findings([Finding(text) for text in findings if text])

    def rows(self, table: str, condition: str, *free: str, **where: object) -> list[Row]:
        """A condition's rows that are totals in all but the free columns, on the first standard."""
        if not self.data.is_built_in(table) or ("year" in where and not self.covers(condition)):
            return []
        standard = {"standard": self.standard} if "standard" in self.data.columns.get(table, ()) else {}
        return self.data.rows(
            table, {"condition": condition, **totals_but(self.by, *free), **standard, **where}
        )

    def period(self, years_pooled: int = 1) -> str:
        return self.span(self.year - years_pooled + 1, self.year)

    def span(self, first: int, last: int) -> str:
        return year_span(self.settings.rates, first, last)

    def year_cell(self, year: int) -> int | str:
        """A calendar year stays a number in the workbook."""
        return year if self.settings.rates.has_calendar_years else self.label(year)

    def unit(self, adjusted: bool) -> str:
        unit = f"Rates {self.per} person-years"
        return (
            f"{unit}, adjusted to the {self.settings.rates.standard_name(self.standard)}"
            if adjusted
            else unit
        )

    def comparator(self) -> str:
        """What expected counts are worked out from, to follow 'the rates of'."""
        if self.settings.rates.reference == "reference_rates":
            return "the reference population"
        labels = [f"{spoken(c)} {label}" for c, label in self.settings.rates.reference_labels.items()]
        return listed(labels) or WHOLE_POPULATION

    def is_compared(self, levels: Sequence[str]) -> bool:
        """Whether the SMRs set this hierarchy's groups against one population."""
        rates = self.settings.rates
        return rates.reference == "reference_rates" or (
            rates.comparator(self.dimensions).get(levels[0]) in ("all", "named")
            and rates.reference_labels.keys() <= set(levels)
        )


def year_span(rates: RatesSection, first: int, last: int) -> str:
    if rates.has_calendar_years:
        return span(first, last)
    return rates.span_label(sorted({first, last}))


def week_ticks(weeks: dict[int, Row]) -> dict[float, str]:
    """Week 1 and every fifth, at their places in the year, whether or not they have a row."""
    place, row = next(iter(weeks.items()))
    fourth_days = {
        p: row["week_start"] + TO_FOURTH_DAY + datetime.timedelta(weeks=p - place) for p in range(1, 53)
    }
    numbers = {p: (day.timetuple().tm_yday + 6) // 7 for p, day in fourth_days.items()}
    return {float(p): str(week) for p, week in numbers.items() if week == 1 or week % 5 == 0}


def best_window(rows: Sequence[Row], column: str = "rate") -> int:
    """The number of pooled years that shows the most rates; the fewest, of those that show as many."""
    shown = Counter(row["years_pooled"] for row in rows if row[column] is not None)
    return min(shown, key=lambda years: (-shown[years], years), default=1)


def label_order(label: str) -> tuple[bool, bool, str, str]:
    """All, then by name with Ward 2 before Ward 10, then Unknown."""
    padded = re.sub(r"\d+", lambda digits: digits[0].zfill(12), label.casefold())
    return label != TOTAL, label == UNKNOWN, padded, label


def any_shown(numbers: Iterable[Number]) -> bool:
    return any(number.value is not None for number in numbers)


def person_years(row: Row | None) -> Number:
    """Whole years, unless there are few."""
    years = number(row, "person_years")
    return Number(round(years.value)) if years.value and years.value >= 100 else years


def rate_cells(row: Row | None, count: str, rate: Column = RATE) -> TableRow:
    """A row's count of cases or events, its person-years and its rate."""
    heading = CASES if count == "cases" else EVENTS
    return {heading: number(row, count), PERSON_YEARS: person_years(row), rate: estimate(row)}


def curve_note(level: str, chart: Curves) -> str:
    numbers = [number for series in chart.series.values() for number in series]
    unreliable = any(n.value is not None and not n.reliable for n in numbers)
    hollow = joined(unreliable and "an unreliable figure", chart.partial and "an incomplete year", by=" or ")
    return joined(
        f"Shading is the {level} confidence interval.",
        hollow and f"An open point is {hollow}.",
        any(n.hidden for n in numbers) and "Hidden figures leave gaps.",
        gap_note(numbers),
    )
