"""The slope and relative indices of every condition, for each ranked column."""

from collections.abc import Iterator
from dataclasses import replace

from ...published import remarks
from ..content import Finding, Section, findings_of, present
from ..result import Row, codes_of
from ..wording import joined, listed, spoken, with_interval
from .context import Context, in_best_window
from .lifetime import PART
from .tables import tabulate
from .topic import Topic

MOST_DESCRIBED = 4


def inequality_sections(context: Context) -> Iterator[Section]:
    findings, tables = [], []
    topics = [Topic(context, "condition", name) for name in context.conditions]
    for column, labels in context.settings.measures.inequality.items():
        found = [topic.rows("inequality", year=context.year, dimension=column) for topic in topics]
        rows = [row for own in found for row in in_best_window(own) if row["sii"] is not None]
        ranked = f"Ranked by {spoken(column)} ({labels[0]} first, {labels[-1]} last)"
        findings.append(f"{ranked}, {_finding(context, rows)}")
        if rows:
            said = {row["condition"]: "; ".join(remarks(row["note"])) for row in rows}
            notes = joined(*(f"{condition}: {note}." for condition, note in said.items() if note))
            table = tabulate(context, rows, f"Inequality by {spoken(column)}", note=notes)
            tables.append(replace(table, unit=f"{table.unit}. {ranked}"))
    if findings and topics:
        offered = [Finding(text, "Inequality") for text in findings[: len(tables)]]
        yield Section("Inequality", PART, present(findings_of(findings), *tables), offered)


def _finding(context: Context, rows: list[Row]) -> str:
    clear = [row for row in rows if row.number("sii").against(0)]
    if not clear:
        return "no published rate changed clearly with rank." if rows else "no index can be published."
    gaps = listed([f"{_gap(context, row)} for {row['condition']}" for row in clear], MOST_DESCRIBED)
    is_doubtful = "many_unranked_cases" in codes_of(*clear)
    return joined(
        f"the fitted rate at the last rank was, against that at the first, {gaps}.",
        is_doubtful and "Many cases have no rank or no age, which can bias this.",
    )


def _gap(context: Context, row: Row) -> str:
    """The steepest lines reach zero, and have no ratio."""
    if row["rii_upper"] is not None:
        return with_interval(row.number("rii"), context.level, " times as high")
    unit = f" {context.per} {'higher' if row['sii'] > 0 else 'lower'}"
    return with_interval(row.number("sii").size(), context.level, unit)
