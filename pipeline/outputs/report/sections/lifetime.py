"""The section on life expectancy and years of life lost, and a condition's risk before 75."""

from collections.abc import Iterator

from ..content import Block, Column, Finding, Findings, Section, Table, TableRow
from ..number import Number
from ..released import Row, codes_of, estimate, number
from ..wording import digits, joined, with_interval
from .context import ADJUSTED, Context, any_shown
from .expectancy import Expectancy, coarse_note

PART = "Deaths and inequality"


def risk_finding(context: Context, condition: str) -> str:
    rows = context.rows("cumulative_risk", condition, year=context.year, years_pooled=1)
    risk = estimate(rows[0], "risk", 100) if rows else Number(None)
    if not risk.value:
        return ""
    one_in = f", or about 1 in {_about(100 / risk.value, 2)}" if risk.value <= 10 else ""
    rivals = "" if _is_total(context, condition) else ", for someone who does not die of another cause"
    size = with_interval(risk, context.level, 0, "%")
    return joined(f"At these rates the risk before age 75 is {size}{one_in}{rivals}.", _age_note(rows))


def _is_total(context: Context, condition: str) -> bool:
    return condition.lower() == (context.settings.measures.total_deaths or "").strip().lower()


def lifetime_sections(context: Context) -> Iterator[Section]:
    total = next((name for name in context.conditions if _is_total(context, name)), "")
    expectancy = Expectancy(context, total)
    lost_table, lost_finding = _years_lost(context, total)
    blocks: list[Block] = [*expectancy.figures(), *expectancy.table(), *lost_table]
    if blocks:
        title = "Life expectancy" if expectancy.rows or expectancy.rankings else "Years of life lost"
        texts = [text for text in (*expectancy.findings(), lost_finding) if text]
        findings = [Findings([Finding(text) for text in texts])] if texts else []
        yield Section(title, PART, [*findings, *blocks], [Finding(text, title) for text in texts[:1]])


def _age_note(rows: list[Row]) -> str:
    return (
        "Those of unknown age are left out."
        if codes_of(*rows) & {"unknown_ages", "every_age_unknown"}
        else ""
    )


def _years_lost(context: Context, total: str) -> tuple[list[Table], str]:
    """A table of the causes of death, and a finding."""
    before = context.settings.measures.years_lost_before
    found = {
        name: row
        for name in sorted(context.conditions, key=lambda name: name != total)
        for row in context.rows("years_lost", name, year=context.year, years_pooled=1)
    }
    lost = {name: number(row, "years_lost") for name, row in found.items()}
    if not any_shown(lost.values()):
        return [], ""
    rows: list[TableRow] = [
        {
            "Cause": name,
            Column(f"Deaths before {before}", "number"): number(row, "deaths"),
            Column("Years lost", "number"): lost[name],
            Column("Crude rate", "number"): number(row, "crude_rate"),
            Column(ADJUSTED.heading, "estimate"): estimate(row),
        }
        for name, row in found.items()
    ]
    title = f"Years of life lost before {before}, {context.period()}"
    unit = context.unit(True).replace("person-years", f"person-years under {before}", 1)
    ages = _age_note(list(found.values()))
    note = joined(coarse_note(list(found.values())), ages)
    table = Table.of(
        title, unit, "Years of life lost", rows, note=note, totals=int(total in found and len(rows) > 1)
    )
    finding = _loss_finding(context, {name: n.value for name, n in lost.items() if n.value}, total)
    return [table], joined(finding, finding and ages)


def _loss_finding(context: Context, years: dict[str, float], total: str) -> str:
    causes = sorted((name for name in years if name != total), key=lambda name: -years[name])[:2]
    parts = " and ".join(f"{_about(years[name], 3)} to {name}" for name in causes)
    leading = total if total in years or not causes else causes[0]
    when = f"before {context.settings.measures.years_lost_before} {context.when(leading)}"
    if total in years:
        return (
            joined(
                f"About {_about(years[total], 3)} years of life were lost {when}", parts, by=", including "
            )
            + "."
        )
    return parts and f"The years of life lost {when} were about {parts}."


def _about(value: float, figures: int) -> str:
    return digits(float(f"{value:.{figures}g}"))
