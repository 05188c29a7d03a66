"""An outcome's net survival: Pohar Perme's estimates over time, by age and by group."""

from collections.abc import Iterator, Sequence

from ..charts import Curves
from ..content import Block, Figure, Paragraph, Table
from ..number import Number
from ..released import TOTAL
from ..result import Row, any_shown
from ..wording import band, capital, joined, span, with_interval
from .context import label_order
from .figures import curves_figure, groups_figure
from .tables import row_notes
from .topic import Topic

STANDARDISED = "Standardised"
ALL_AGES, AGE_STANDARDISED, EDERER = "All ages", "Age-standardised", "All ages, by Ederer II"
SUFFIXES = {TOTAL: "", STANDARDISED: ", age-standardised"}  # of a group's label
TABLE, ESTIMATOR = "net_survival", "pohar-perme"
MOST_TIMES = 4  # as columns of one table


class NetSurvival:
    def __init__(self, topic: Topic) -> None:
        self.topic, self.context = topic, topic.context
        ages = sorted(topic.rows(TABLE, estimator=ESTIMATOR), key=lambda row: label_order(row["age_group"]))
        groups = [row for column in topic.by for row in topic.groups(TABLE, column, estimator=ESTIMATOR)]
        self.rows = [row for row in ages if row["age_group"] in SUFFIXES]
        self.rows += topic.rows(TABLE, estimator="ederer2", age_group=TOTAL)
        self.rows += [row for row in ages if row["age_group"] not in SUFFIXES]
        self.rows += [row for row in groups if row["age_group"] in SUFFIXES]
        self.has_groups = bool(groups)
        self.curves: dict[str, dict[float, Number]] = {}
        for row in self.rows:
            self.curves.setdefault(self._label(row), {})[row["time"]] = row.number()
        # The finding is for the longest time at which the whole cohort has an estimate.
        whole = self.curves.get(ALL_AGES, {})
        self.time = max((time for time, n in whole.items() if n.value is not None), default=None)

    def _label(self, row: Row) -> str:
        age = row["age_group"]
        if group := self.topic.group_of(row):
            return group + SUFFIXES[age]
        names = {TOTAL: ALL_AGES if row["estimator"] == ESTIMATOR else EDERER, STANDARDISED: AGE_STANDARDISED}
        return names.get(age, f"Age at entry: {band(age)}")

    def _after(self, time: float) -> str:
        unit = self.context.settings.cohort.time_unit
        return f"{time:,g} {unit.removesuffix('s') if time == 1 else unit}"

    def _period(self) -> str:
        asked = self.context.settings.cohort.net_survival
        return f", from follow-up in {span(*asked.period)}" if asked and asked.period else ""

    def finding(self) -> str:
        if self.time is None:
            return ""
        whole, standardised = (
            self.curves.get(label, {}).get(self.time, Number(None)) for label in (ALL_AGES, AGE_STANDARDISED)
        )
        level = self.context.level
        return joined(
            f"Net survival, which leaves aside the deaths expected in the population, was "
            f"{with_interval(whole, level, unit='%')} at {self._after(self.time)}{self._period()}.",
            standardised.value is not None
            and f"Standardised for age, it was {with_interval(standardised, level, unit='%')}.",
        )

    def blocks(self) -> Iterator[Block | None]:
        if self.time is not None:
            yield from (self._over_time(), self._ranking(self.time))
        if any_shown(self.rows):
            yield from self._tables()
        elif any(row.number().hidden for row in self.rows):
            yield Paragraph("Net survival is not shown, as it would reveal small counts.")

    def _over_time(self) -> Figure:
        series: dict[str, Sequence[Number]] = {
            label: [Number(100, 100, 100), *self.curves[label].values()]
            for label in (ALL_AGES, AGE_STANDARDISED)
            if any(n.value is not None for n in self.curves.get(label, {}).values())
        }
        axis = f"{capital(self.context.settings.cohort.time_unit)} since entry"
        chart = Curves(axis, "Net survival, %", {t: f"{t:,g}" for t in (0, *self.curves[ALL_AGES])}, series)
        return curves_figure(
            self.context, f"Net survival{self._period()}", f"Line chart. {self.finding()}", chart
        )

    def _ranking(self, time: float) -> Figure | None:
        rows = [row for row in self.rows if row["time"] == time and row["age_group"] != STANDARDISED]
        found = {self._label(row): row.number() for row in rows}
        groups = {label: n for label, n in found.items() if label not in (ALL_AGES, EDERER)}
        title = f"Net survival at {self._after(time)} by group"
        caveat = "The groups are not standardised for age." if self.has_groups else ""
        return groups_figure(self.context, title, "Net survival, %", groups, caveat)

    def _tables(self) -> Iterator[Table]:
        times = list(self.curves[ALL_AGES])
        for first in range(0, len(times), MOST_TIMES):
            rows = [row for row in self.rows if row["time"] in times[first : first + MOST_TIMES]]
            name = joined("Net survival", first and f"from {self._after(times[first])}")
            yield self.topic.table(
                rows,
                joined(name, AGE_STANDARDISED in self.curves and "by age and group"),
                name,
                labels=lambda row: {"Group": self._label(row)},
                across=lambda row: self._after(row["time"]),
                unit=f"Per cent, by Pohar Perme's method{self._period()}",
                note=row_notes([row for row in rows if not row["suppression"]], "estimates"),
                has_total=True,
            )
