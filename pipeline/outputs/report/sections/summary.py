"""The key findings, and every condition on one page."""

from collections.abc import Iterator
from dataclasses import replace

from ..content import Finding, Findings, Headlines, Section, Table, present
from ..number import Number
from ..released import TOTAL
from ..wording import digits, joined, listed, value_of
from .conditions import ConditionResults
from .context import Context
from .tables import tabulate
from .trend import Trend

MOST_DESCRIBED = 8
LARGEST = 4


def key_findings(context: Context, conditions: list[ConditionResults], others: list[Section]) -> Section:
    findings = list(_of_conditions(conditions))
    for section in others:
        findings += section.findings[:MOST_DESCRIBED]
    findings = findings or [Finding("The data give no rate or other result that can be published.")]
    blocks = present(*_headlines(context, conditions), Findings(findings), _overview(context, conditions))
    return Section("Key findings", "Summary", blocks)


def _headlines(context: Context, conditions: list[ConditionResults]) -> Iterator[Headlines]:
    if not conditions:
        return
    entries, people = [], joined("people", context.ages)
    population = context.data.rows("denominators", {"year": context.year}, "sum(population) as people")
    if population and population[0]["people"]:
        entries.append((digits(population[0]["people"]), f"{people} in mid-{context.period()}"))
    if len(conditions) > 1:
        entries.append((digits(len(conditions)), "conditions reported"))
    if len(context.years) > 1:
        entries.append((context.span(context.years[0], context.year), "years covered"))
    if len(entries) > 1:
        yield Headlines(entries)


def _of_conditions(conditions: list[ConditionResults]) -> Iterator[Finding]:
    if len(conditions) <= MOST_DESCRIBED:
        yield from (condition.key_finding() for condition in conditions)
        return
    for condition in sorted(conditions, key=lambda condition: -(condition.cases.value or 0))[:LARGEST]:
        yield condition.key_finding()
    for direction, subject, verb in ((1, "Rising", "rose"), (-1, "Falling", "fell")):
        moved = [c for c in conditions if c.trend.latest.change.against(0) == direction]
        moved.sort(key=lambda condition: -abs(condition.trend.latest.change.value or 0))
        if moved:
            names = listed([f"{c.name} ({_pace(c.trend)})" for c in moved])
            yield Finding(f"The age-adjusted rate clearly {verb} for {names}.", subject)


def _pace(trend: Trend) -> str:
    return joined(f"{value_of(trend.latest.change)}% a year", trend.turns and f"over {trend.latest.years}")


def _overview(context: Context, conditions: list[ConditionResults]) -> Table | None:
    absent = [condition.name for condition in conditions if not context.covers(condition.name)]
    conditions = [condition for condition in conditions if condition.name not in absent]
    rows = [row for condition in conditions for row in condition.both_rates([context.year], [TOTAL])]
    if len(conditions) < (1 if absent else 2) or not rows:
        return None
    spans = sorted({c.trend.latest.years for c in conditions if not c.trend.turns} - {""})
    turned = [f"{c.name} ({c.trend.latest.years})" for c in conditions if c.trend.turns]
    when = joined(
        spans and f"over {' or '.join(spans)}",
        turned and f"since its last turn for {listed(turned, 20)}",
        by=", and ",
    )
    note = joined(
        when and f"Trend: the yearly change in the adjusted rate {when}.",
        absent and f"Left out, with no data for {context.period()}: {listed(absent, 20)}.",
    )
    title = f"Every condition, {context.period()}"
    table = tabulate(context, rows, title, labels=["condition"], without=["person_years"], note=note)
    trends: dict[object, Number] = {c.name: c.trend.latest.change for c in conditions}
    with_trends = [[*cells, trends[cells[0]]] for cells in table.rows]
    return replace(table, headings=[*table.headings, "Trend, %"], rows=with_trends) if when else table
