"""Landing a source: every row typed, with its file, its line and any reason to set it aside."""

from collections.abc import Mapping
from dataclasses import replace

from ...core.columns import union_all
from ...core.engine import Engine
from ...core.names import ident, literal
from ...settings import Settings
from ..checks.every import check_source
from ..checks.overlooked import about_columns
from ..labels.columns import read_columns
from ..labels.typed import SQL_TYPES
from ..opening.schema import WORDS, Column
from ..opening.source import Entry, Source, Typed
from ..templates import render
from ..text.raw import NOT_ISO, raw_entries
from ..values.parsed import UNKNOWN

BARE_YEAR = r"^\s*\d{4}([.]0+)?\s*$"


def land(engine: Engine, source: Source, sources: Mapping[str, Source], settings: Settings) -> None:
    source.warnings.extend(about_columns(source))
    entries, population = raw_entries(engine, source), sources.get(source.schema.labels_from or "")
    read_columns(engine, source, population, nets=source.name == "cases" and settings.cases.counts == "net")
    # A view costs each reader only the columns that it uses, so the records are held once.
    engine.create(f"landed.{source.name}", union_all([_select(source, e) for e in entries]), view=True)
    if source.schema.records and "count" in source.given and not settings.keep_records:
        _count_words(engine, source)
    source.warnings.extend(check_source(engine, source, population, settings))


def _count_words(engine: Engine, source: Source) -> None:
    """In a table of counts, a label on a single row may have many cases."""
    for name in (ident(column.name) for column in source.schema.columns if column.kind in WORDS):
        select = (
            f'select {name}, sum("count") from landed.{source.name} where {name} is not null group by {name}'
        )
        source.words.update({word: int(cases or 0) for word, cases in engine.fetch(select)})


def _select(source: Source, entry: Entry) -> str:
    typed, outputs = dict(entry.typed), {name: f"cells.{name}" for name in source.schema.carries}
    ages = [column.name for column in source.schema.columns if column.kind == "age"]
    if "age" in ages and typed.keys() >= {"age", "birth_date"}:
        typed["birth_date"] = _unless_bare_year(typed["birth_date"], typed["age"])
    for column in (column for column in source.schema.columns if column.kind != "age"):
        outputs[column.name] = _value(source, entry, column, typed.get(column.name, Typed()))
        if column.name == "report_date":
            outputs["report_date_text"] = "cells.report_date"
    if ages:
        outputs |= _age_band([typed[name] for name in ages if name in typed])
    return render("landed_rows", source=source, entry=entry, typed=typed, outputs=outputs)


def _value(source: Source, entry: Entry, column: Column, typed: Typed) -> str:
    value = typed.value or f"cast(cells.{ident(column.name)} as {SQL_TYPES[column.kind]})"
    if column.kind in ("label", "sex") and column.name not in entry.everywhere:
        value = f"coalesce({value}, {literal(UNKNOWN)})"
    if column.name == source.figure and entry.options.multiply:
        value = f"({value}) * {entry.options.multiply}"
    # Fractions are rounded so that their sums can be compared exactly.
    return f"round({value}, 6)" if column.name == "count" and source.is_fractional else value


def _age_band(ages: list[Typed]) -> dict[str, str]:
    """From the first column that knows the age: an exact age comes before an age group."""
    unknown = "cast(null as integer)"
    ends = "".join(f"when {age.value} is not null then {age.age_to or unknown} " for age in ages)
    return {
        "age_from": f"coalesce({', '.join([*(str(age.value) for age in ages), unknown])})",
        "age_to": f"case {ends}end" if any(age.age_to for age in ages) else unknown,
    }


def _unless_bare_year(birth: Typed, age: Typed) -> Typed:
    """A stated age beats a date of birth that is only a year."""
    is_year = f"regexp_matches(cells.{ident('birth_date' + NOT_ISO)}, {literal(BARE_YEAR)})"
    test = f"not coalesce({is_year} and {age.value} is not null, false)"
    set_aside = birth.set_aside and f"case when {test} then {birth.set_aside} end"
    return replace(birth, value=f"case when {test} then {birth.value} end", set_aside=set_aside)
