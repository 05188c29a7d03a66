"""A section for each released table whose header asks to be printed as it is."""

from collections.abc import Iterator
from dataclasses import replace

from ...published import REASONS
from ..content import Cell, Column, Section, Table
from ..released import TOTAL, Row, codes_of, estimate, estimates_of, names_of, number
from ..wording import capital, spoken
from .context import Context

MOST_PRINTED = 60  # rows on the page; the web page and the workbook have them all
YEAR_COLUMNS = ("year", "year_from", "year_to")  # reporting years, except in a cohort's tables
DECIMALS = {"rate": 1, "one_decimal": 1, "ratio": 2, "proportion": 3}


def title_of(entry: Row) -> str:
    return entry["title"] or capital(spoken(entry["table_name"]))


def declared_sections(context: Context) -> Iterator[Section]:
    for entry in context.data.catalogue.values():
        if entry["report"] == "table":
            yield Section(title_of(entry), "Other results", [_table(context, entry)])


def _table(context: Context, entry: Row) -> Table:
    """A table by year gives the report's year."""
    grain, title = names_of(entry, "grain"), title_of(entry)
    now = {name: value for name, value in (("year", context.year), ("years_pooled", 1)) if name in grain}
    labels = [
        name for name in dict.fromkeys(names_of(entry, "grain", "labels")) if name not in (*now, "note")
    ]
    numbers, estimates = names_of(entry, "counts", "denominators"), estimates_of(entry)
    columns = [Column(capital(spoken(name))) for name in labels]
    columns += [Column(capital(spoken(name)), "number") for name in numbers]
    for e in estimates:
        header, decimals = capital(spoken(e["column"])), DECIMALS.get(e["rounding"], 0)
        columns.append(Column(header, "estimate" if e["lower"] else "number", decimals))
    found = context.data.rows(entry["table_name"], now)
    rows: list[list[Cell]] = [
        [
            *(_label(context, row, name) for name in labels),
            *(number(row, name) for name in numbers),
            *(_estimate(row, declared) for declared in estimates),
        ]
        for row in found
    ]
    notes = dict.fromkeys(
        row["note"] for row in found if row.get("note") and codes_of(row).isdisjoint(REASONS)
    )
    note = f"Notes on some rows: {'; '.join(notes)}." if notes else ""
    table = Table(
        f"{title}, {context.period()}" if "year" in now else title, "", title, columns, rows, note=note
    )
    if len(rows) <= MOST_PRINTED:
        return table
    broadest = sorted(rows, key=lambda cells: -cells[: len(labels)].count(TOTAL))[:MOST_PRINTED]
    note = f"The first {MOST_PRINTED} of {len(rows):,} rows, totals first. {note}"
    return replace(table, excerpt=replace(table, rows=broadest, note=note))


def _label(context: Context, row: Row, name: str) -> str:
    if name in YEAR_COLUMNS and isinstance(row[name], int) and "outcome" not in row:
        return context.label(row[name])
    return "" if row[name] is None else str(row[name])


def _estimate(row: Row, declared: Row) -> Cell:
    value = row[declared["column"]]
    if value is not None and declared["rounding"] == "unrounded":
        return str(value)
    return estimate(row, declared["column"], limits=(declared["lower"], declared["upper"]))
