"""The slope and relative indices of every condition, for each ranked column."""

from collections.abc import Iterator

from ..content import Block, Column, Finding, Findings, Section, Table, TableRow
from ..number import Number
from ..released import Row, codes_of, estimate
from ..wording import joined, listed, spoken, with_interval
from .context import Context, best_window
from .lifetime import PART

SLOPE, RELATIVE = Column("Slope index", "estimate", 1), Column("Relative index", "estimate", 2)
MOST_DESCRIBED = 4
EXPLAINED = (
    "On a line fitted through the groups, the slope index is the rate at the last rank less that at the first, "
    "and the relative index is their ratio. A condition is left out if a group's rate is hidden or not known."
)


def inequality_sections(context: Context) -> Iterator[Section]:
    findings, tables = [], []
    for column, labels in context.settings.measures.inequality.items():
        rows = [row for name in context.conditions for row in _rows(context, name, column)]
        ranked = f"Ranked by {spoken(column)} ({labels[0]} first, {labels[-1]} last)"
        findings.append(f"{ranked}, {_finding(context, rows)}")
        if rows:
            title, unit = f"Inequality by {spoken(column)}", f"{context.unit(True)}. {ranked}"
            notes = [f"{row['condition']}: {row['note']}." for row in rows if row["note"]]
            cells = [_cells(context, row) for row in rows]
            tables.append(Table.of(title, unit, title, cells, note=joined(EXPLAINED, *notes)))
    if findings and context.conditions:
        blocks: list[Block] = [Findings([Finding(text) for text in findings]), *tables]
        offered = [Finding(text, "Inequality") for text in findings[: len(tables)]]
        yield Section("Inequality", PART, blocks, offered)


def _rows(context: Context, condition: str, column: str) -> list[Row]:
    found = context.rows("inequality", condition, year=context.year, dimension=column)
    window = best_window(found, "sii")
    return [row for row in found if row["years_pooled"] == window and row["sii"] is not None]


def _index(row: Row, name: str) -> Number:
    return estimate(row, name, limits=(f"{name}_lower", f"{name}_upper"))


def _cells(context: Context, row: Row) -> TableRow:
    period = context.period(row["years_pooled"])
    return {
        "Condition": row["condition"],
        "Period": period,
        SLOPE: _index(row, "sii"),
        RELATIVE: _index(row, "rii"),
    }


def _finding(context: Context, rows: list[Row]) -> str:
    clear = [row for row in rows if _index(row, "sii").against(0)]
    if not clear:
        return "no published rate changed clearly with rank." if rows else "no index can be published."
    gaps = listed([_gap(context, row) for row in clear], MOST_DESCRIBED)
    is_doubtful = "many_unranked_cases" in codes_of(*clear)
    return joined(
        f"the fitted rate at the last rank was, against that at the first, {gaps}.",
        is_doubtful and "Many cases have no rank or no age, which can bias this.",
    )


def _gap(context: Context, row: Row) -> str:
    """The steepest lines reach zero, and have no ratio."""
    if row["rii_upper"] is not None:
        return (
            f"{with_interval(_index(row, 'rii'), context.level, 2, ' times as high')} for {row['condition']}"
        )
    least, most = sorted([abs(row["sii_lower"]), abs(row["sii_upper"])])
    unit = f" {context.per} {'higher' if row['sii'] > 0 else 'lower'}"
    return f"{with_interval(Number(abs(row['sii']), least, most), context.level, unit=unit)} for {row['condition']}"
