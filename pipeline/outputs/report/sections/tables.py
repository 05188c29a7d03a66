"""The one table builder: released rows, under the headings that their models' headers give them."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from numbers import Real

from ....core.table_layout import Field
from ...published import REASONS, remarks
from ..content import Cell, Table
from ..number import Number
from ..released import TOTAL
from ..result import MEASURE, ROUNDED, Result, Row, codes_of
from ..wording import band, capital, day, joined, spoken
from .context import Context

YEAR_COLUMNS = ("year", "year_from", "year_to")  # reporting years, except in a cohort's tables
Labeller = Callable[[Row], dict[str, Cell]]  # a row's labels, by their headings
Column = tuple[Result, str]  # a table, and a heading of one of its figures


def tabulate(
    context: Context,
    rows: Sequence[Row],
    title: str = "",
    sheet: str = "",
    labels: Sequence[str] | Labeller | None = None,
    across: Callable[[Row], str] | None = None,
    without: Collection[str] = (),
    unit: str = "",
    note: str = "",
    scope: dict[str, str] | None = None,
    has_total: bool = False,
) -> Table:
    """A line for each row of the first table, with the figures of other tables' rows that have the same labels.

    `labels` stands in for the header's `rows`, and `without` drops some of its `columns`. `across` gives each row a
    heading, under which its first estimate goes. Another table's column is left out if it has no value."""
    main = rows[0].result
    lines: dict[tuple[tuple[Cell, ...], int], dict[Column, Cell]] = defaultdict(dict)
    repeats: Counter[object] = Counter()  # rows that their labels do not tell apart keep a line each
    headings: list[str] = []
    for row in rows:
        named = labels(row) if callable(labels) else _labels(context, main, row, labels)
        figures = {(row.result, across(row)): row.number()} if across else _figures(row, without)
        headings, cells = list(named), tuple(named.values())
        repeats[cells, *figures] += 1
        key = cells, repeats[cells, *figures]
        if row.result is main or key in lines:
            lines[key] |= figures
    is_list = not headings and len(lines) == 1 and bool(main.layout.columns)
    columns = [
        column
        for column in dict.fromkeys(column for line in lines.values() for column in line)
        if (column[0] is main and not is_list) or any(_has_value(line.get(column)) for line in lines.values())
    ]
    totals = int(has_total and len(lines) > 1)
    body: list[list[Cell]] = [
        [*cells, *(line.get(column, "" if place < totals else Number(None)) for column in columns)]
        for place, ((cells, _), line) in enumerate(lines.items())
    ]
    headings += [heading for _, heading in columns]
    if is_list:
        headings, body = ["Measure", "Estimate"], [[*pair] for pair in zip(headings, body[0], strict=True)]
    layouts = [result.layout for result in dict.fromkeys([main, *(result for result, _ in columns)])]
    unit = unit or next((layout.unit for layout in reversed(layouts) if layout.unit), "")
    has_counts = any((main, _heading(f)) in columns for f in main.fields if f.name in main.counts)
    rounded = codes_of(*rows) & {*ROUNDED} and "Some figures are rounded: see Confidentiality, under Methods."
    note = joined(
        *(layout.footnote for layout in layouts), note, has_counts and context.counts_moved, rounded
    )
    title = title or caption(context, rows[0])
    return Table(title, unit, sheet or title, headings, body, scope or {}, note, totals)


def caption(context: Context, row: Row, result: Result | None = None) -> str:
    """The header's, with the year if the table is of one."""
    result = result or row.result
    is_of_a_year = "year" in row and "year" not in label_columns(result)
    return joined(result.layout.caption or result.title, is_of_a_year and context.period(), by=", ")


def label_columns(result: Result) -> list[str]:
    """The header's `rows`, or else every label but those that the table's place or its `columns` account for."""
    if result.layout.rows or result.lists_measures:
        return [field.name for field in result.layout.rows]
    settled = {"year", "years_pooled"}.intersection(result.grain) | {result.layout.each}
    return [name for name in dict.fromkeys([*result.grain, *result.labels]) if name not in settled]


def row_notes(rows: Sequence[Row], of: str = "rows") -> str:
    """Why a row is hidden stays in the warehouse."""
    notes = [row["note"] for row in rows if row.get("note") and codes_of(row).isdisjoint(REASONS)]
    pieces = dict.fromkeys(piece for note in notes for piece in remarks(note))
    return f"Notes on some {of}: {'; '.join(pieces)}." if pieces else ""


def _heading(field: Field) -> str:
    return field.heading or capital(spoken(field.name))


def _labels(context: Context, main: Result, row: Row, names: Sequence[str] | None) -> dict[str, Cell]:
    declared = {field.name: field for field in main.layout.rows}
    fields = [declared.get(name, Field(name)) for name in (label_columns(main) if names is None else names)]
    return {_heading(field): _label(context, main, row, field.name) for field in fields}


def _label(context: Context, main: Result, row: Row, column: str) -> Cell:
    rates = context.settings.rates
    match column, row.get(column):
        case "sex", sex if main.is_built_in and "condition" in row:
            return context.population(row["condition"], sex or TOTAL)
        case _, int(year) if column in YEAR_COLUMNS and "outcome" not in row:
            return context.year_cell(year)
        case "years_pooled", int(years) if "year" in row:
            return context.span(row["year"] - years + 1, row["year"])
        case "standard", standard if standard in rates.standards:
            return capital(rates.standard_name(standard))
        case "age_group" | "band" | "period", str(label) if main.is_built_in:
            return band(label)
        case "week_start", datetime.date() as date:
            return day(date)
        case "week", int(week):
            return week
        case _, label:
            return "" if label is None else str(label)


def _figures(row: Row, without: Collection[str]) -> dict[Column, Cell]:
    result = row.result
    if result.lists_measures:
        return {(result, _heading(f)): row.number() for f in result.fields if f.name == row[MEASURE]}
    fields = [field for field in result.fields if field.name in result.columns and field.name not in without]
    return {(result, _heading(field)): _figure(row, field.name) for field in fields}


def _figure(row: Row, column: str) -> Cell:
    """An unrounded estimate need not be a number."""
    value, declared = row.get(column), row.result.estimates.get(column)
    is_text = declared.rounding == "unrounded" if declared else not isinstance(value, Real | Decimal)
    return str(value) if is_text and value is not None else row.number(column)


def _has_value(cell: Cell | None) -> bool:
    return cell.value is not None if isinstance(cell, Number) else bool(cell)
